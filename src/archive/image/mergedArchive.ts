// An image's manifest opens as an archive of the files that a container sees, with a top folder for each image:
// `image.tar#manifest.json#rootfs/app/a.jar`. Their content stays in the layers.
import { type Address, type Step, childAddress } from '../address';
import { Archive, type CachePolicy } from '../archive';
import { type ByteSource, bufferSource } from '../byteSource';
import { Item } from '../item';
import { tooManyEntries } from '../limits';
import type { Listing, Packed } from '../listing';
import { nameIndex } from '../nameIndex';
import { ProblemError, type ProblemKind } from '../problem';
import { headOfItem } from '../recognizeItem';
import { isBlank } from '../tar/header';
import { type Layout, layoutAt, partOf } from './layout';
import { RootFileSystem, type Stored, isMarker } from './rootFileSystem';

/** What the layers add up to. Like a listing, it holds no handle, so it can be cached. */
interface Merged {
  readonly listing: Listing;
  /** For each entry of the listing, where its content is. An image's top folder has none. */
  readonly contents: readonly (Stored | undefined)[];
  /** For each layer, its name in the layout, and a 1 for each entry that some image shows. */
  readonly layers: ReadonlyMap<Listing, { readonly name: string; readonly shown: Uint8Array }>;
  readonly roots: ReadonlyMap<string, RootFileSystem>;
}

const NO_CONTENT = { data: bufferSource(Buffer.alloc(0)), codec: 'store', size: 0 } as const;
const BYTES_PER_FILE = 400;
/** What lies in a layer's content. The other layers are still merged. */
const FLAWS: readonly ProblemKind[] = ['damaged', 'unsupported', 'encrypted', 'not-an-archive', 'other-format'];

export class MergedArchive implements Archive {
  readonly key: string;
  readonly depth: number;
  private merged!: Merged;
  private readonly opened = new Map<string, Archive>();

  private constructor(
    readonly item: Item,
    readonly layout: Layout,
    private readonly policy: CachePolicy,
  ) {
    // On disk, each layer is a file with a state of its own.
    const files = item.archive ? [] : [...layout.parts].flatMap((name) => partOf(item, name) ?? []);
    this.key = ['merged', item.key, ...files.map(({ key }) => key)].join('\0');
    item.file.budget.allowFor(files.reduce((sum, { size }) => sum + size, 0));
    this.depth = (item.archive?.depth ?? 0) + 1;
  }

  /** Nothing unless the item is a manifest of images. Several layers are open at once, so the policy is no `pass`. */
  static async open(item: Item, policy: 'browse' | 'lookup'): Promise<MergedArchive | undefined> {
    const layout = await layoutAt(item);
    if (!layout) return undefined;
    const archive = new MergedArchive(item, layout, policy);
    try {
      const memoryOf = ({ listing }: Merged): number => listing.memory;
      archive.merged = await item.file.context.cache.remember(archive.key, memoryOf, () => archive.merge());
      return archive;
    } catch (error) {
      archive.close();
      throw error;
    }
  }

  get address(): Address {
    return this.item.address;
  }

  get listing(): Listing {
    return this.merged.listing;
  }

  get damage(): string | undefined {
    return this.listing.damage;
  }

  source(): Promise<ByteSource> {
    return Promise.resolve(NO_CONTENT.data);
  }

  find(step: Step): Item | undefined {
    const index = nameIndex(this.listing).indexOf(step);
    return index === undefined ? undefined : Item.ofEntry(this, index, step.name);
  }

  async packed(index: number): Promise<Packed> {
    return (await this.storedItem(index))?.packed() ?? NO_CONTENT;
  }

  packedAtOnce(index: number): Packed | undefined {
    const stored = this.merged.contents[index];
    return stored && this.opened.get(this.merged.layers.get(stored.layer)!.name)?.packedAtOnce(stored.index);
  }

  /** The entry of a layer that has this one's content. */
  async storedItem(index: number): Promise<Item | undefined> {
    const stored = this.merged.contents[index];
    return stored && Item.ofEntry(await this.layer(this.merged.layers.get(stored.layer)!.name), stored.index);
  }

  /** For one of the layout's layers: whether later layers remove or replace an entry, in every image that has it. */
  deletionsIn(name: string): (index: number) => boolean {
    const [layer, facts] = [...this.merged.layers].find(([, it]) => it.name === name) ?? [];
    return (index) => facts?.shown[index] === 0 && !isMarker({ layer: layer!, index });
  }

  /** The top folder of the image that has this name. */
  imageOf(name: string): Address {
    return childAddress(this.address, { name: name.slice(0, name.indexOf('/') + 1) });
  }

  /** Where a name leads through the symbolic links of its image, if anything is there. A folder's ends in a slash. */
  realName(name: string): string | undefined {
    const [top] = name.split('/', 1);
    const path = this.merged.roots.get(top)?.realPath(name.slice(top.length));
    return path === undefined ? undefined : `${top}/${path}`;
  }

  close(): void {
    for (const layer of this.opened.values()) layer.close();
  }

  private async layer(name: string): Promise<Archive> {
    if (!this.opened.has(name)) this.opened.set(name, await Archive.open(partOf(this.item, name)!, this.policy));
    return this.opened.get(name)!;
  }

  private async merge(): Promise<Merged> {
    const { checkpoint, settings } = this.item.file.context;
    const flaws: string[] = [];
    const listings = new Map<string, Listing | undefined>();
    const layers = new Map<Listing, { name: string; shown: Uint8Array }>();
    const roots = new Map<string, RootFileSystem>();
    const names: string[] = [];
    const contents: (Stored | undefined)[] = [];
    let spent = 0;
    const spend = (): void => {
      if (++spent > settings.limits.maxEntries) throw tooManyEntries(settings.limits.maxEntries);
      if (spent % 1024 === 0) checkpoint();
    };

    for (const image of this.layout.images) {
      const root = new RootFileSystem(spend);
      roots.set(image.name, root);
      for (const { name } of image.layers) {
        if (!listings.has(name)) listings.set(name, await this.listLayer(name, flaws));
        const layer = listings.get(name);
        if (!layer) continue;
        if (!layers.has(layer)) layers.set(layer, { name, shown: new Uint8Array(layer.count) });
        root.apply(layer);
      }
      names.push(`${image.name}/`);
      contents.push(undefined);
      // In the order of the layers, so that a walk reads each from its start to its end.
      for (const { path, entries } of [...root.files()].sort((a, b) => a.order - b.order)) {
        names.push(`${image.name}/${path}`);
        contents.push(entries.at(-1));
        for (const { layer, index } of entries) layers.get(layer)!.shown[index] = 1;
      }
    }

    const memory = [...layers.keys()].reduce((sum, layer) => sum + layer.memory, BYTES_PER_FILE * (spent + 1));
    const damage = flaws.length > 0 ? `the image's files are not all known: ${flaws.join('; ')}` : undefined;
    const passedOver = [...layers.keys()].find((layer) => layer.passedOver)?.passedOver;
    return { listing: listingOf(names, contents, { memory, damage, passedOver }), contents, layers, roots };
  }

  /** Nothing for a layer that is empty, or whose flaw is added to `flaws`. */
  private async listLayer(name: string, flaws: string[]): Promise<Listing | undefined> {
    const item = partOf(this.item, name);
    if (!item) return void flaws.push(`its layer ${name} is missing`);
    try {
      // An empty tar is nothing but zeros, which say nothing of their format.
      if (isBlank(await headOfItem(item))) return undefined;
      const layer = await this.layer(name);
      if (layer.damage) flaws.push(`its layer ${name}: ${layer.damage}`);
      if (layer.listing.link) return layer.listing;
      if (layer.listing.count === 1 && isBlank(await headOfItem(Item.ofEntry(layer, 0)))) return undefined;
      flaws.push(`its layer ${name} is not a tar`);
    } catch (error) {
      if (!(error instanceof ProblemError) || !FLAWS.includes(error.kind)) throw error;
      flaws.push(`its layer ${name}: ${error.message}`);
    }
    return undefined;
  }
}

function listingOf(
  names: readonly string[],
  contents: Merged['contents'],
  facts: Pick<Listing, 'memory' | 'damage' | 'passedOver'>,
): Listing {
  const size = (index: number): number => contents[index]?.layer.size(contents[index].index) ?? 0;
  return {
    ...facts,
    count: names.length,
    name: (index) => names[index],
    size,
    packedSize: size,
    entry: (index) => contents[index]?.layer.entry(contents[index].index) ?? { size: 0 },
    locate: (index, source) => contents[index]?.layer.locate(contents[index].index, source) ?? NO_CONTENT,
  };
}
