// The children of one folder of an archive, whether or not the archive has entries for its folders.
import type { Step } from './address';
import { Archive } from './archive';
import type { Item } from './item';
import type { Entry } from './listing';
import { nameIndex } from './nameIndex';
import { inNaturalOrder } from './naturalOrder';
import type { Folder } from './openAddress';
import { isPlainEntryName } from './suffixes';
import { recognize } from './recognize';
import { headOfItem, recognizeItem } from './recognizeItem';

export type Child =
  | { readonly kind: 'file' | 'archive'; readonly step: Step; readonly entry: Entry; readonly isDeleted?: boolean }
  | {
      readonly kind: 'folder';
      readonly step: Step;
      /** The deepest folder that holds everything below this one: `com/acme/shop/` for `com/`. */
      readonly compacted: string;
    };

/** Folders first, then files, each in natural order. */
export function listFolder(
  { archive, prefix }: Folder,
  isCandidate: (name: string) => boolean,
  isDeleted?: (index: number) => boolean,
): Child[] {
  const { listing } = archive;
  const folders = new Map<string, Compaction>();
  const files: Child[] = [];
  const seen = new Set<string>();
  let folder = '';
  let compaction: Compaction | undefined;
  for (let index = 0; index < listing.count; index++) {
    const name = listing.name(index);
    if (name.length === prefix.length || !name.startsWith(prefix)) continue;
    const slash = name.indexOf('/', prefix.length);
    if (slash < 0) {
      const entry = listing.entry(index);
      const step = seen.has(name) ? nameIndex(listing).stepOf(index, name) : { name };
      seen.add(name);
      files.push({
        kind: isCandidate(name) && !entry.link ? 'archive' : 'file',
        step,
        entry,
        ...(isDeleted?.(index) && { isDeleted: true }),
      });
      continue;
    }
    if (!compaction || !name.startsWith(folder)) {
      folder = name.slice(0, slash + 1);
      compaction = folders.get(folder);
      if (!compaction) folders.set(folder, (compaction = { path: folder, isFinal: false }));
    }
    compact(compaction, name);
  }
  const children = [...folders].map(([name, { path }]): Child => ({ kind: 'folder', step: { name }, compacted: path }));
  return [
    ...inNaturalOrder(children, ({ step }) => step.name.slice(prefix.length, -1)),
    ...inNaturalOrder(files, ({ step }) => step.name.slice(prefix.length)),
  ];
}

interface Compaction {
  path: string;
  /** A file or a fork was seen at `path`, so it can only get shorter. */
  isFinal: boolean;
}

function compact(compaction: Compaction, name: string): void {
  const { path, isFinal } = compaction;
  if (name.startsWith(path)) {
    if (isFinal) return;
    compaction.path = name.slice(0, name.lastIndexOf('/') + 1);
    compaction.isFinal = compaction.path !== name;
  } else if (!name.endsWith('/') || !path.startsWith(name)) {
    let common = 0;
    while (path[common] === name[common]) common++;
    compaction.path = path.slice(0, path.lastIndexOf('/', common - 1) + 1);
    compaction.isFinal = true;
  }
}

/** Marks the archives among the children whose names do not give them away. */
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
