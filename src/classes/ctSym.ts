// What a JDK records of earlier releases in `lib/ct.sym` (JEP 247): their documented classes, without code.
import { type Address, childAddress, fileAddress } from '../archive/address';
import { Item } from '../archive/item';
import type { Listing } from '../archive/listing';
import { isFile } from '../archive/onDisk';
import type { Problem } from '../archive/problem';
import { packageOf } from '../java/className';
import { type EntryClasses, type Found, UNREADABLE } from './classLoader';
import { type Jdk, ctSymOf } from './classPath';
import { outlineIn } from './lazyEntry';
import type { OpenFiles } from './openFiles';

/**
 * The top folder has a digit in base 36 for each release that shares the file: `89A` is 8 to 10. From JDK 12 on the
 * module follows, which unlike a package's folder has a dot.
 */
const SIGNATURE = /^([\dA-Z]+)\/(?:([^/]*\.[^/]*)\/)?(.+\/.+)\.sig$/;

/** Java 9 and 10 had these, and gave them to no class path (JEP 320). */
const JAVA_EE_MODULE = /^java\.(?:activation|corba|transaction|xml\.bind|xml\.ws|xml\.ws\.annotation)$/;

/** Of `jdk.unsupported`, which is recorded from Java 9 on. */
const UNSUPPORTED = /^(?:sun|com\/sun\/nio\/file)\//;

interface Index {
  /** The entry of each class, by its internal name. */
  readonly entries: ReadonlyMap<string, number>;
  readonly packages: ReadonlySet<string>;
  /** All that the file has, from the oldest. */
  readonly releases: readonly number[];
}

/** The classes of one release. It is valid as long as its `files` are open. */
export class RecordedRelease implements EntryClasses {
  readonly problems: Problem[] = [];
  readonly packages: ReadonlySet<string>;

  private constructor(
    readonly address: Address,
    private readonly index: Index,
    private readonly files: OpenFiles,
  ) {
    this.packages = index.packages;
  }

  static async open(jdk: Jdk, files: OpenFiles): Promise<RecordedRelease> {
    return new RecordedRelease(fileAddress(ctSymOf(jdk)), await indexOf(jdk, jdk.release, files), files);
  }

  /** Whether it has the class that this one is written in. The record leaves out private and anonymous ones. */
  hasOuterOf(name: string): boolean {
    return name.includes('$') && this.index.entries.has(name.slice(0, name.indexOf('$')));
  }

  async find(name: string): Promise<Found> {
    const { files, problems } = this;
    const index = this.index.entries.get(name);
    if (index === undefined) return undefined;
    const item = Item.ofEntry(await files.archiveAt(this.address), index);
    const address = childAddress(this.address, { name: item.name });
    const outline = await files.attempt(address, problems, () => outlineIn(item));
    return outline ? { outline, address, isInternal: UNSUPPORTED.test(name) } : UNREADABLE;
  }
}

/** From the oldest, and none for a JRE. `wanted` is the one that will be opened, which is indexed on the way. */
export async function recordedReleases(jdk: Jdk, wanted: number, files: OpenFiles): Promise<readonly number[]> {
  return isFile(ctSymOf(jdk)) ? (await indexOf(jdk, wanted, files)).releases : [];
}

async function indexOf(jdk: Jdk, release: number, files: OpenFiles): Promise<Index> {
  const { key, listing } = await files.archiveAt(fileAddress(ctSymOf(jdk)));
  return files.context.cache.remember(
    `release ${release} ${key}`,
    ({ entries }) => 1 + 150 * entries.size,
    () => Promise.resolve(readIndex(listing, release)),
  );
}

function readIndex(listing: Listing, release: number): Index {
  const digit = release.toString(36).toUpperCase();
  const entries = new Map<string, number>();
  const folders = new Set<string>();
  for (let index = 0; index < listing.count; index++) {
    const match = SIGNATURE.exec(listing.name(index));
    if (!match) continue;
    const [, folder, module = '', name] = match;
    folders.add(folder);
    if (folder.includes(digit) && !(release > 8 && JAVA_EE_MODULE.test(module))) entries.set(name, index);
  }
  const releases = [...new Set([...folders].join(''))].map((it) => parseInt(it, 36)).sort((a, b) => a - b);
  return { entries, packages: new Set([...entries.keys()].map(packageOf)), releases };
}
