// Groups what several providers have by that set of providers, so that two versions of a library are one finding.
import { join, resolve } from 'node:path';
import {
  type Address,
  type Step,
  archiveOf,
  childAddress,
  fileAddress,
  formatAddress,
  pathOf,
} from '../../archive/address';
import { addTo, distinctBy, groupBy } from '../../archive/groupBy';
import { type SharedJson, toSharedJson } from '../../engine/sharedJson';
import type { Content, Kind, Offer, Provided, Provider } from './provided';

export interface Duplicate {
  /** A class's internal name, such as `a/b/C$Inner`, or a resource's path. */
  readonly name: string;
  /** For each provider, which content it has, counted from 0. Equal numbers are identical copies. */
  readonly variants: readonly number[];
  /** For each provider, the entry of its copy, where that is not simply its name. Absent if none is such. */
  readonly steps?: readonly (Step | null)[];
}

export interface DuplicateGroup {
  readonly kind: Kind;
  /** Two or more, in the order of the walk. */
  readonly providers: readonly Provider[];
  /** The providers are identical copies of one archive, and this group is the only one that has them all. */
  readonly isCopies: boolean;
  readonly count: number;
  /** How many of the duplicates have copies that differ. */
  readonly differing: number;
  /** Those that differ first, then by name. */
  readonly duplicates: SharedJson<readonly Duplicate[]>;
}

/** All that one provider has. */
interface Stock {
  readonly provider: Provider;
  readonly fingerprint?: Content;
  readonly offers: Readonly<Record<Kind, Map<string, Offer>>>;
  /** The container images that have it. */
  readonly images: Set<string>;
}

/** The CRCs of the copies that a CRC cannot tell apart, and likewise the fingerprints. Sorted, and in shared memory. */
export function suspectsAmong(all: Iterable<Provided>): Uint32Array {
  const seen = new Set<string>();
  const suspects = new Set<Content>();
  const meet = (key: string, content: Content): void => void (seen.has(key) ? suspects.add(content) : seen.add(key));
  for (const stock of stocksOf(all)) {
    if (stock.fingerprint !== undefined) meet(keyOfCopies(stock), stock.fingerprint);
    for (const offers of Object.values(stock.offers)) {
      for (const [name, size, crc] of offers.values()) meet(`${name}\0${size}\0${crc}`, crc);
    }
  }
  const shared = new Uint32Array(new SharedArrayBuffer(4 * suspects.size));
  shared.set([...suspects].map(Number));
  return shared.sort();
}

/** Groups with copies that differ come first, and among them the one with the most. */
export function groupDuplicates(all: Iterable<Provided>): DuplicateGroup[] {
  const stocks = [...stocksOf(all)];
  const images = [...new Set(stocks.flatMap(({ images }) => [...images]))];
  // No container sees the files of two images. What images have in common is told once.
  const together = images.map((image) => stocks.filter(({ images }) => images.size === 0 || images.has(image)));
  const groups = (images.length > 0 ? together : [stocks]).flatMap(groupsOf);
  const keyOf = ({ kind, providers, count }: DuplicateGroup): string => JSON.stringify([kind, providers, count]);
  const distinct = images.length > 1 ? distinctBy(groups, keyOf) : groups;
  return distinct.sort(
    (a, b) => b.differing - a.differing || Number(a.isCopies) - Number(b.isCopies) || b.count - a.count,
  );
}

function groupsOf(stocks: readonly Stock[]): DuplicateGroup[] {
  const alike = groupBy(stocks, (stock) => (stock.fingerprint === undefined ? stock : keyOfCopies(stock)));
  const originals = [...alike.values()].map(([first, ...rest]) => {
    const copies = rest.map(({ provider }) => provider.address);
    return copies.length > 0 ? { ...first, provider: { ...first.provider, copies } } : first;
  });
  const copies = [...alike.values()]
    .filter(({ length }) => length > 1)
    .flatMap((stocks) => groupsAmong(stocks, stocks[0].offers.class.size > 0 ? 'class' : 'resource'))
    .map((group) => ({ ...group, isCopies: true }));
  return [...groupsAmong(originals, 'class'), ...groupsAmong(originals, 'resource'), ...copies];
}

export function isIdentical({ variants }: Duplicate): boolean {
  return variants.every((variant) => variant === 0);
}

/** Where the copy of the provider at `position` is. */
export function copyAt({ kind, providers }: DuplicateGroup, { name, steps }: Duplicate, position: number): Address {
  const { address, isFolder } = providers[position];
  const step = steps?.[position];
  if (step) return childAddress(isFolder ? archiveOf(address)! : address, step);
  const path = kind === 'class' ? `${name}.class` : name;
  if (!isFolder) return childAddress(address, { name: path });
  const folder = address.steps.at(-1);
  if (!folder) return fileAddress(join(address.file, path));
  return { file: address.file, steps: [...address.steps.slice(0, -1), { name: folder.name + path }] };
}

/** The folders of one archive have its fingerprint, and are no copies of each other. */
function keyOfCopies({ fingerprint, provider: { address, isFolder } }: Stock): string {
  return `${fingerprint}:${isFolder ? pathOf(address) : ''}`;
}

function stocksOf(all: Iterable<Provided>): Iterable<Stock> {
  const stocks = new Map<string, Stock>();
  for (const { provider, kind, offers, fingerprint, image } of all) {
    // Starts may overlap, and a jar that is reached twice is no duplicate of itself.
    const key = formatAddress({ ...provider.address, file: resolve(provider.address.file) });
    const stock = stocks.get(key) ?? {
      provider,
      fingerprint,
      images: new Set(),
      offers: { class: new Map(), resource: new Map() },
    };
    stocks.set(key, stock);
    if (image) stock.images.add(image);
    for (const offer of offers) stock.offers[kind].set(offer[0], offer);
  }
  return stocks.values();
}

function groupsAmong(stocks: readonly Stock[], kind: Kind): DuplicateGroup[] {
  const holdersByName = new Map<string, number[]>();
  for (const [number, { offers }] of stocks.entries()) {
    for (const name of offers[kind].keys()) addTo(holdersByName, name, number);
  }
  const namesByHolders = new Map<string, string[]>();
  for (const [name, holders] of holdersByName) if (holders.length > 1) addTo(namesByHolders, holders.join(), name);
  return [...namesByHolders.values()].map((names) => {
    const holders = holdersByName.get(names[0])!.map((number) => stocks[number]);
    const duplicates = names
      .map((name) => describe(holders.map(({ offers }) => offers[kind].get(name)!)))
      .sort((a, b) => Number(isIdentical(a)) - Number(isIdentical(b)) || (a.name < b.name ? -1 : 1));
    return {
      kind,
      providers: holders.map(({ provider }) => provider),
      isCopies: false,
      count: duplicates.length,
      differing: duplicates.filter((found) => !isIdentical(found)).length,
      duplicates: toSharedJson(duplicates),
    };
  });
}

function describe(copies: readonly Offer[]): Duplicate {
  const [[name]] = copies;
  const contents = new Map<string, number>();
  const variants = copies.map(([, size, crcOrDigest]) => {
    const content = `${size}:${crcOrDigest}`;
    return contents.get(content) ?? contents.set(content, contents.size).size - 1;
  });
  const steps = copies.map((offer) => offer[3] ?? null);
  return steps.some(Boolean) ? { name, variants, steps } : { name, variants };
}
