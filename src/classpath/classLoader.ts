// The classes that one class can see: those of its own archive first, then those of the archives around it.
import { Archive } from '../archive/archive';
import type { Item } from '../archive/item';
import type { Listing } from '../archive/listing';
import { nameIndex } from '../archive/nameIndex';
import { enter } from '../archive/openAddress';
import { ProblemError } from '../archive/problem';
import { type ClassFile, parseClassFile } from '../java/classFile/parseClassFile';
import { classAt, versionFolder } from '../java/className';
import { type Neighbours, type Shelf, namesOnDisk, shelfOf } from './openFiles';

export interface LoadedClass {
  readonly item: Item;
  readonly classFile: ClassFile;
}

type Root = (path: string) => Item | undefined | Promise<Item | undefined>;

const LIBRARY = /(?<!-sources|-javadoc)\.(jar|jmod)$/i;
/** A folder of downloads is no class path. */
const MAX_LIBRARIES_ON_DISK = 500;
/** A compressed library has to be unpacked to be listed, and opening one class must not unpack a whole distribution. */
const MAX_UNPACKED_BYTES = 128 * 1024 * 1024;

export async function loadClass(item: Item): Promise<LoadedClass> {
  return { item, classFile: parseClassFile(await item.bytes()) };
}

export class ClassPath {
  private readonly shelf?: Shelf;
  private readonly ownPackage: string;
  private readonly loaded = new Map<string, LoadedClass | undefined>();
  private readonly roots: Root[] = [];
  private readonly unopened: AsyncGenerator<Root>;
  private unpackedBytes = 0;

  constructor(
    readonly origin: LoadedClass,
    readonly neighbours: Neighbours,
  ) {
    this.shelf = shelfOf(origin.item);
    this.ownPackage = packageOf(origin.classFile.name);
    this.loaded.set(origin.classFile.name, origin);
    this.unopened = this.findRoots();
  }

  /** The folder that the origin's package starts in, if it lies where its name says. */
  get base(): Shelf | undefined {
    const { shelf, ownPackage } = this;
    if (!shelf || !`/${shelf.path}`.endsWith(`/${ownPackage}`)) return undefined;
    return { ...shelf, path: shelf.path.slice(0, shelf.path.length - ownPackage.length) };
  }

  /** From the origin's own folder only. */
  async beside(name: string): Promise<LoadedClass | undefined> {
    if (name === this.origin.classFile.name) return this.origin;
    if (!this.shelf || packageOf(name) !== this.ownPackage) return undefined;
    return this.load(this.neighbours.find(this.shelf, `${name.slice(this.ownPackage.length)}.class`), name);
  }

  /** The nearest class of this name that can be read. */
  async find(name: string): Promise<LoadedClass | undefined> {
    if (!this.loaded.has(name)) this.loaded.set(name, (await this.beside(name)) ?? (await this.search(name)));
    return this.loaded.get(name);
  }

  private async search(name: string): Promise<LoadedClass | undefined> {
    // Every class names some of these. Only a JDK has them, so elsewhere they are not worth opening every library.
    const isOwnOnly = name.startsWith('java/') && !this.origin.item.archive?.item.name.endsWith('.jmod');
    const { base } = this;
    const own = base && (await this.load(this.neighbours.find(base, `${name}.class`), name));
    if (own || isOwnOnly) return own;
    for (let position = 0; ; position++) {
      if (position === this.roots.length) {
        const next = await this.unopened.next();
        if (next.done) return undefined;
        this.roots.push(next.value);
      }
      const found = await this.load(await this.roots[position](`${name}.class`), name);
      if (found) return found;
    }
  }

  /** Outwards from the origin: each archive's own class folders, then the libraries in it. Last, those beside it. */
  private async *findRoots(): AsyncGenerator<Root> {
    let inner = this.origin.item;
    for (; inner.archive; inner = inner.archive.item) {
      const { archive, name: from } = inner;
      const { folders, releases, libraries } = layoutOf(archive);
      // A class for Java N sees the variants for the releases up to N, the newest first.
      const own = classAt(from)?.release ?? 0;
      const versions = releases.filter((release) => release < own).map(versionFolder);
      for (const folder of [...versions, ...folders]) yield (path) => archive.find({ name: folder + path });
      for (const name of nearestFirst(libraries, from)) yield* this.library(archive.find({ name }));
    }
    const shelf = inner === this.origin.item ? undefined : shelfOf(inner);
    if (!shelf) return;
    const names = namesOnDisk(shelf.path).filter((name) => LIBRARY.test(name));
    for (const name of nearestFirst(names, inner.name).slice(0, MAX_LIBRARIES_ON_DISK)) {
      yield* this.library(this.neighbours.find(shelf, name));
    }
  }

  /** Only its listing is kept until a class is wanted from it, or every library would be held unpacked at once. */
  private async *library(item: Item | undefined): AsyncGenerator<Root> {
    if (!item) return;
    const isCompressed = (item.entry.packedSize ?? item.size) !== item.size;
    if (isCompressed && (this.unpackedBytes += item.size) > MAX_UNPACKED_BYTES) return;
    const listed = await this.optional(() => Archive.open(item, 'lookup'));
    if (!listed) return;
    listed.close();
    const folder = item.name.endsWith('.jmod') ? 'classes/' : '';
    let archive: Archive | undefined;
    yield async (path) => {
      const step = { name: folder + path };
      if (nameIndex(listed.listing).indexOf(step) === undefined) return undefined;
      return (archive ??= await this.optional(() => enter(item)))?.find(step);
    };
  }

  private async load(item: Item | undefined, name: string): Promise<LoadedClass | undefined> {
    const loaded = item && (await this.optional(() => loadClass(item)));
    return loaded?.classFile.name === name ? loaded : undefined;
  }

  /** A neighbour that cannot be read is as good as absent: its problem is told to whoever opens it. */
  private async optional<T>(read: () => Promise<T>): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      this.neighbours.context.checkpoint();
      if (error instanceof ProblemError || (error as NodeJS.ErrnoException).syscall) return undefined;
      throw error;
    }
  }
}

export function packageOf(internalName: string): string {
  return internalName.slice(0, internalName.lastIndexOf('/') + 1);
}

interface Layout {
  readonly folders: readonly string[];
  /** Those that have a version folder, the newest first. */
  readonly releases: readonly number[];
  readonly libraries: readonly string[];
}

const layouts = new WeakMap<Listing, Layout>();

function layoutOf({ listing, item }: Archive): Layout {
  let layout = layouts.get(listing);
  if (layout) return layout;
  const folders = new Set<string>();
  const releases = new Set<number>();
  const libraries: string[] = [];
  for (let index = 0; index < listing.count; index++) {
    const name = listing.name(index);
    const location = classAt(name, item.name);
    if (location?.release) releases.add(location.release);
    if (location) folders.add(location.root);
    else if (LIBRARY.test(name)) libraries.push(name);
  }
  layout = { folders: [...folders], releases: [...releases].sort((a, b) => b - a), libraries };
  layouts.set(listing, layout);
  return layout;
}

/** Without `from` itself. */
function nearestFirst(paths: readonly string[], from: string): string[] {
  const components = from.split('/');
  const shared = (path: string): number => path.split('/').findIndex((it, at) => it !== components[at]);
  return paths.filter((path) => path !== from).sort((a, b) => shared(b) - shared(a));
}
