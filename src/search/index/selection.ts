// What the index leaves of an archive for a walk to look at.
import type { Item } from '../../archive/item';

/** Whatever else the archive holds is sound, gives no notice, and is not what the sweep needs. */
export interface Selection {
  /** Ascending entry indexes, alternately the first of a range and the one after its last. */
  readonly ranges: readonly number[];
  /** By entry index, the archives in it. */
  readonly nested?: ReadonlyMap<number, Selection>;
  /** Its entries, and those of all archives in it. */
  readonly entries: number;
  /** Roughly the packed bytes to read, those of nested archives included. 0 if it need not even be opened. */
  readonly bytes: number;
}

/** For a file in which there is nothing to read. */
export const NOTHING: Selection = { ranges: [], entries: 0, bytes: 0 };

/** The part of a file's selection that is about one archive in it. */
export function selectionOf(item: Item, ofFile: Selection | undefined): Selection | undefined {
  return item.archive ? selectionOf(item.archive.item, ofFile)?.nested?.get(item.index) : ofFile;
}
