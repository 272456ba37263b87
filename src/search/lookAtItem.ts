// What a walk has to read of a file or an entry, where its name leaves open what it is.
import { withContent } from '../archive/archive';
import type { Item } from '../archive/item';
import { headOfItem, recognizeItem } from '../archive/recognizeItem';
import { isPlainEntryName } from '../archive/suffixes';
import { asClassName, startsAsClass } from '../java/disguisedClass';
import { digestOfItem } from './checksums';
import { mayBeArchive } from './diskFile';
import type { Rules } from './selectEntries';

export async function looksLikeArchive(item: Item, { isStrict }: Rules): Promise<boolean> {
  if (!isPlainEntryName(item.name) && (await recognizeItem(item))) return true;
  return isStrict === true && withContent(item, (content) => mayBeArchive(content, item.name));
}

export function mayBeWantedClass(path: string, { aboutClasses = false, accepts }: Rules): boolean {
  return aboutClasses && !isPlainEntryName(path) && accepts(asClassName(path));
}

/** For a name that is not accepted as it is. What cannot be read is told by the look for an archive. */
export async function isWantedClass(item: Item, path: string, rules: Rules): Promise<boolean> {
  return mayBeWantedClass(path, rules) && headOfItem(item).then(startsAsClass, () => false);
}

export async function containsItself(item: Item): Promise<boolean> {
  if (!item.archive?.item.archive) return false;
  for (let outer = item.archive.item; outer.archive; outer = outer.archive.item) {
    if (outer.size !== item.size || item.entry.crc === undefined || outer.entry.crc !== item.entry.crc) continue;
    if ((await digestOfItem(outer)) === (await digestOfItem(item))) return true;
  }
  return false;
}
