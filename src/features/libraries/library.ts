// `libraries` in the library.
import type { LibrariesOptions } from '../../library/options';
import { runOperation } from '../../library/runOperation';
import type { Source } from '../../library/types';
import { librariesOperation } from './operation';
import type { LibraryRecord, LicenseRecord } from './record';

export type { LibrariesOptions, LibraryRecord, LicenseRecord };

/** The libraries at any depth, in the order of the walk. A shaded one follows the one that holds it. */
export function libraries(
  sources: Source | readonly Source[],
  options: LibrariesOptions = {},
): AsyncGenerator<LibraryRecord, void> {
  return runOperation(librariesOperation, sources, options);
}
