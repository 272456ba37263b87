// Finds the archives among the children of a folder whose names do not give them away.
import { Archive } from './archive';
import type { Item } from './item';
import type { Child } from './listFolder';
import { isPlainEntryName } from './plainNames';
import { recognize } from './recognize';
import { headOfItem, recognizeItem } from './recognizeItem';

export async function withArchivesByContent(archive: Archive, children: readonly Child[]): Promise<Child[]> {
  const all = [...children];
  for (const [at, child] of children.entries()) {
    if (child.kind !== 'file' || child.entry.link || isPlainEntryName(child.step.name)) continue;
    archive.item.file.context.checkpoint();
    // One that cannot be read stays a file, and says why when it is opened.
    if (await isArchive(archive.find(child.step)!).catch(() => false)) all[at] = { ...child, kind: 'archive' };
  }
  return all;
}

async function isArchive(item: Item): Promise<boolean> {
  if ((await recognizeItem(item))?.type !== 'archive') return false;
  // Whether a zip lies behind a program shows only at its end.
  if (recognize(await headOfItem(item))?.type === 'prefix') (await Archive.open(item, 'lookup')).close();
  return true;
}
