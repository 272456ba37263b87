// The classes that each provider on one walk offers to a class loader. A zip's directory alone tells them.
import { resolve, sep } from 'node:path';
import { type Address, childAddress, fileAddress, nameOf } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { crc32 } from '../../archive/crc32';
import { Item } from '../../archive/item';
import type { Problem } from '../../archive/problem';
import { classAt } from '../../java/className';
import { whyIgnored } from '../../java/multiRelease';
import type { NameMatcher, NameQuery } from '../../search/nameMatcher';
import type { Visit } from '../../search/walk';
import { attempt } from '../../archive/attempt';

/** An archive, a folder in one such as `WEB-INF/classes/`, or such a folder on disk. */
export interface Provider {
  readonly address: Address;
  readonly isFolder: boolean;
}

/** `release` is N where the provider has the class only in `META-INF/versions/N/`. */
export type ProvidedClass = readonly [name: string, size: number, crc: number, release?: number];

/** A folder on disk comes in many parts. */
export interface Provided {
  readonly provider: Provider;
  readonly classes: readonly ProvidedClass[];
}

/** The loose files worth a look: those of an exploded application. */
export const EXPLODED_CLASSES: NameQuery = {
  term: '(^|-INF/)classes/.+\\.class$',
  mode: 'regex',
  ignoreCase: false,
  wholePath: true,
};

/** Every module and package may have these, so they never conflict. */
const DESCRIPTOR = /(?:^|\/)(?:module|package)-info$/;

export async function* providedClasses(
  visits: AsyncIterable<Visit>,
  isExcluded: NameMatcher | undefined,
  problems: Problem[],
): AsyncGenerator<Provided> {
  for await (const visit of visits) {
    if (visit.type === 'problem') problems.push(visit.problem);
    else if (visit.type === 'item') yield* looseClass(visit.item, problems);
    else {
      const counts = (name: string): boolean => name.startsWith(visit.prefix) && !isExcluded?.(name);
      yield* archiveClasses(visit.archive, counts, problems);
    }
  }
}

async function* archiveClasses(archive: Archive, counts: NameMatcher, problems: Problem[]): AsyncGenerator<Provided> {
  const { listing, address } = archive;
  const archiveName = nameOf(address);
  const roots = new Map<string, Map<string, ProvidedClass>>();
  for (let index = 0; index < listing.count; index++) {
    const path = listing.name(index);
    const location = classAt(path, archiveName);
    if (!location || DESCRIPTOR.test(location.name) || !counts(path)) continue;
    const { root, name, release } = location;
    if (release && (await whyIgnored(archive, location, problems))) continue;
    const classes = roots.get(root) ?? new Map<string, ProvidedClass>();
    roots.set(root, classes);
    // The base class stands for its variants, and failing that the oldest variant does.
    const known = classes.get(name);
    if (known && (known[3] ?? 0) <= (release ?? 0)) continue;
    const { size, crc: listed } = listing.entry(index);
    // A tar lists no CRC, and an AES-encrypted zip lists 0.
    const crc = listed || (await readCrc(Item.ofEntry(archive, index, path), problems));
    if (crc !== undefined) classes.set(name, release ? [name, size, crc, release] : [name, size, crc]);
  }
  for (const [root, classes] of roots) {
    const provider = { address: root ? childAddress(address, { name: root }) : address, isFolder: root !== '' };
    yield { provider, classes: [...classes.values()] };
  }
}

async function* looseClass(item: Item, problems: Problem[]): AsyncGenerator<Provided> {
  if (item.archive) return;
  const { path } = item.file;
  const location = classAt(resolve(path).replaceAll(sep, '/'));
  if (!location?.root || location.release || DESCRIPTOR.test(location.name)) return;
  const crc = await readCrc(item, problems);
  if (crc === undefined) return;
  const folder = path.slice(0, -`/${location.name}.class`.length) || '.';
  yield { provider: { address: fileAddress(folder), isFolder: true }, classes: [[location.name, item.size, crc]] };
}

function readCrc(item: Item, problems: Problem[]): Promise<number | undefined> {
  return attempt(item, problems, async () => crc32(await item.bytes()));
}
