// Where the bytes of an archive or of one of its folders go, by library and package.
import type { Step } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { withArchivesByContent } from '../../archive/listFolder';
import { nameIndex } from '../../archive/nameIndex';
import { baseName, isDirectoryName } from '../../archive/names';
import type { Folder } from '../../archive/openAddress';
import { classAt, dottedName, isClassName, makerOf } from '../../java/className';

interface Total {
  /** Unpacked. An archive inside counts as the file that it is. */
  size: number;
  packedSize: number;
  files: number;
}

export interface Part extends Readonly<Total> {
  /** A `package` and a `folder` count with all that is below them. A `library` is any archive. */
  readonly kind: 'library' | 'package' | 'folder' | 'class' | 'file';
  /** A package's name, a library's or a class's file name, or else the path below the folder that was asked about. */
  readonly name: string;
  readonly step: Step;
}

export interface Sizes extends Readonly<Total> {
  /** Of the whole archive, with its headers. */
  readonly archiveSize: number;
  /** The largest first, as packed. Each file is in exactly one. */
  readonly parts: readonly Part[];
}

interface Tree extends Total {
  readonly path: string;
  readonly folders: Map<string, Tree>;
  /** The indexes of its own files. */
  readonly own: number[];
  hasLibrary?: boolean;
  /** The path of some class below it. */
  someClass?: string;
}

/** No real path is deeper, and a name of nothing but slashes would otherwise cost a folder for each. */
const MAX_DEPTH = 32;

/** Only the listing is read. */
export function sizesOf({ archive, prefix }: Folder, isArchive: (name: string) => boolean): Sizes {
  const { listing, item } = archive;
  const treeAt = (path: string): Tree => ({ path, folders: new Map(), own: [], size: 0, packedSize: 0, files: 0 });
  const top = treeAt(prefix);
  for (let index = 0; index < listing.count; index++) {
    const name = listing.name(index);
    if (isDirectoryName(name) || !name.startsWith(prefix)) continue;
    const [size, packedSize, isClass] = [listing.size(index), listing.packedSize(index), isClassName(name)];
    const isLibrary = !isClass && isArchive(name);
    for (let tree = top, depth = 0; ; depth++) {
      tree.size += size;
      tree.packedSize += packedSize;
      tree.files++;
      tree.hasLibrary ||= isLibrary;
      if (isClass) tree.someClass ??= name;
      const slash = name.indexOf('/', tree.path.length);
      if (slash < 0 || depth === MAX_DEPTH) {
        tree.own.push(index);
        break;
      }
      const key = name.slice(tree.path.length, slash);
      if (!tree.folders.has(key)) tree.folders.set(key, treeAt(name.slice(0, slash + 1)));
      tree = tree.folders.get(key)!;
    }
  }

  const parts: Part[] = [];
  /** The part of a folder's path that is a package: empty for a root of classes and above it. */
  const packageAt = ({ path, someClass }: Tree): string | undefined => {
    const location = someClass === undefined ? undefined : classAt(someClass, item.name);
    return location && path.slice(someClass!.length - `${location.name}.class`.length);
  };
  const addPartsOf = (tree: Tree): void => {
    for (const index of tree.own) {
      const path = listing.name(index);
      const kind = isClassName(path) ? 'class' : isArchive(path) && !listing.entry(index).link ? 'library' : 'file';
      const name = kind === 'file' ? path.slice(prefix.length) : baseName(path);
      const step = nameIndex(listing).stepOf(index, path);
      parts.push({ kind, name, step, size: listing.size(index), packedSize: listing.packedSize(index), files: 1 });
    }
    for (let folder of tree.folders.values()) {
      while (folder.own.length === 0 && folder.folders.size === 1) [folder] = folder.folders.values();
      const { path, size, packedSize, files } = folder;
      const name = path.includes('META-INF/') ? undefined : packageAt(folder);
      // `WEB-INF`, `org` or the one package that has nearly all would fill the picture, and say nothing.
      const isDomain = name !== undefined && makerOf(`${name}_/`).length > name.length && folder.own.length === 0;
      const isMost = packedSize > top.packedSize / 2 && folder.folders.size > 0;
      if (folder.hasLibrary || name === '' || isDomain || isMost) addPartsOf(folder);
      else {
        const label = name ? dottedName(name.slice(0, -1)) : path.slice(prefix.length, -1);
        parts.push({ kind: name ? 'package' : 'folder', name: label, step: { name: path }, size, packedSize, files });
      }
    }
  };
  addPartsOf(top);
  parts.sort((a, b) => b.packedSize - a.packedSize);
  return { archiveSize: item.size, size: top.size, packedSize: top.packedSize, files: top.files, parts };
}

/** Marks the archives whose names do not give them away, such as the layers of an image. */
export async function withLibrariesByContent(archive: Archive, parts: readonly Part[]): Promise<Part[]> {
  const files = parts.filter(({ kind }) => kind === 'file');
  const children = files.map(({ step }) => ({ kind: 'file', step, entry: archive.find(step)!.entry }) as const);
  const marked = await withArchivesByContent(archive, children);
  const libraries = new Set(files.filter((_, at) => marked[at].kind === 'archive'));
  return parts.map((part) => (libraries.has(part) ? { ...part, kind: 'library' } : part));
}
