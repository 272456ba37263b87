// A duplicate class as plain data: a line of `--json`, a value of the library, and a row that the editor saves.
import { formatAddress } from '../../archive/address';
import { dottedName } from '../../java/className';
import { type DuplicateClass, copyAt, isIdentical } from './groupDuplicates';
import type { Provider } from './providedClasses';

export interface DuplicateRecord {
  /** Dotted: `a.b.C$Inner`. */
  readonly class: string;
  readonly identical: boolean;
  /** Of every copy, in the order of the walk. */
  readonly addresses: readonly string[];
  /** For each address, a number that identical copies share. */
  readonly variants: readonly number[];
}

/** @internal */
export function duplicateRecord(providers: readonly Provider[], found: DuplicateClass): DuplicateRecord {
  const addresses = providers.map((_, position) => formatAddress(copyAt(providers, found, position)));
  return { class: dottedName(found.name), identical: isIdentical(found), addresses, variants: found.variants };
}
