// An entry of a class path that is opened only when a search gets that far, and gives only the classes that are wanted.
import { sep } from 'node:path';
import { type Address, archiveOf, childAddress, nameOf, pathOf } from '../archive/address';
import { Item } from '../archive/item';
import { isDirectoryName } from '../archive/names';
import { statOnDisk } from '../archive/openFile';
import type { Problem } from '../archive/problem';
import { readClassFile } from '../java/classFile/parseClassFile';
import { packageOf } from '../java/className';
import { classFileIn, classFilesIn, releasesFor } from './classFiles';
import { type EntryClasses, type Found, UNREADABLE } from './classLoader';
import type { OpenFiles } from './openFiles';
import { type Outline, memoryOf, markedOutlineOf } from './outline';

/** With its own address, since `item.address` would index the names of the whole JDK. */
type Lookup = (name: string) => Promise<{ item: Item; address: Address } | undefined>;

/** It is valid as long as its `files` are open. */
export class LazyEntry implements EntryClasses {
  /** What could not be read. */
  readonly problems: Problem[] = [];
  packages?: ReadonlySet<string>;
  private lookup?: Promise<Lookup | undefined>;
  private readonly found = new Map<string, Found>();

  constructor(
    readonly address: Address,
    private readonly files: OpenFiles,
    /** Of the Java that runs it. Without it, a multi-release jar gives its base classes. */
    private readonly release = 0,
  ) {}

  /** Sets `packages`. It is for an archive that many classes will be looked for in. */
  async list(): Promise<void> {
    const archive = await this.files.archiveAt(this.address);
    const folders = archive.listing.foldersInModules?.();
    const names = folders ? [] : [...classFilesIn(archive, [0]).values()].flatMap((root) => [...root.keys()]);
    this.packages = new Set(folders ? [...folders].map((folder) => `${folder}/`) : names.map(packageOf));
  }

  async find(name: string): Promise<Found> {
    if (!this.found.has(name)) this.found.set(name, await this.read(name));
    return this.found.get(name);
  }

  private async read(name: string): Promise<Found> {
    const { files, problems, address: entry } = this;
    const lookup = await (this.lookup ??= files.attempt(entry, problems, () => this.open()));
    const file = lookup && (await files.attempt(entry, problems, () => lookup(name)));
    if (!file) return undefined;
    const outline = await files.attempt(file.address, problems, () => outlineIn(file.item));
    // The JVM would refuse a class that is not where its name says.
    return outline?.name === name ? { outline, address: file.address, entry } : UNREADABLE;
  }

  private async open(): Promise<Lookup> {
    const { files, address, release } = this;
    const path = pathOf(address);
    if (address.steps.length === 0 && !files.context.held.has(path) && statOnDisk(path).isDirectory()) {
      const folder = { path: path.replaceAll(sep, '/').replace(/\/?$/, '/') };
      return (name) => {
        const item = files.find(folder, `${name}.class`);
        return Promise.resolve(item && { item, address: item.address });
      };
    }
    const isFolder = address.steps.length > 0 && isDirectoryName(path);
    const holder = isFolder ? archiveOf(address)! : address;
    const root = isFolder ? path : nameOf(address).endsWith('.jmod') ? 'classes/' : '';
    // Only its listing is kept until a class is wanted from it, or every library would be held unpacked at once.
    const listing = await files.listingAt(holder);
    const releases = release && !root ? await releasesFor(await files.archiveAt(holder), release, this.problems) : [0];
    return async (name) => {
      const inImage = !isFolder && listing.findInModules !== undefined;
      const file = inImage ? undefined : classFileIn(listing, root, releases, name);
      const index = inImage ? listing.findInModules!(`${name}.class`) : file?.index;
      if (index === undefined) return undefined;
      const item = Item.ofEntry(await files.archiveAt(holder), index);
      return { item, address: childAddress(holder, file?.step ?? { name: item.name }) };
    };
  }
}

export async function outlineIn(item: Item): Promise<Outline> {
  return item.file.context.cache.remember(`outline ${item.key}`, memoryOf, async () =>
    markedOutlineOf(readClassFile(await item.bytes())),
  );
}
