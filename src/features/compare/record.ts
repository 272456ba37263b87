// A change as plain data: a line of `--json`, a value of the library, and a row that the editor saves.
import { formatAddress } from '../../archive/address';
import type { Change } from './compareTrees';

export interface ChangeRecord {
  readonly change: 'added' | 'removed' | 'changed';
  /** The path inside each archive, from the two sides down. */
  readonly chain: readonly string[];
  /** The address on each side. */
  readonly old: string | null;
  readonly new: string | null;
  /** For an archive that was paired with one of another name: the two versions. */
  readonly from?: string | null;
  readonly to?: string | null;
}

/** @internal */
export function changeRecord(change: Change): ChangeRecord {
  const replaces = change.change === 'changed' ? change.replaces : undefined;
  return {
    change: change.change,
    chain: change.chain.map(({ name }) => name),
    old: change.old ? formatAddress(change.old) : null,
    new: change.new ? formatAddress(change.new) : null,
    ...(replaces && { from: replaces.from ?? null, to: replaces.to ?? null }),
  };
}
