// `info` in the library.
import type { InfoOptions } from '../../library/options';
import { runOperation } from '../../library/runOperation';
import type { Source } from '../../library/types';
import { infoOperation } from './operation';
import type { InfoRecord } from './record';

export type { InfoOptions };
export type { CertificateRecord, InfoRecord, PartRecord, SignatureRecord, SizesRecord } from './record';

/** What each archive is: its library, how it starts, its services, its signature, and where its bytes go. */
export function info(sources: Source | readonly Source[], options: InfoOptions = {}): AsyncGenerator<InfoRecord, void> {
  return runOperation(infoOperation, sources, options);
}
