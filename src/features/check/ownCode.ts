// Which classes of a class path are the program's own, and what its manifests say about starting it.
import type { Outline } from '../../classes/outline';
import { supertypesOf } from '../../java/classFile/parseClassFile';
import { makerOf } from '../../java/className';
import { type Launch, launchOf } from '../../java/launch';
import { gradleCacheOf } from '../../projects/gradle/gradleCache';
import { pomBeside } from '../../projects/maven/repository';
import type { ResolvedClassPath, ResolvedEntry } from '../../projects/resolution';
import type { ReadEntry } from './readEntry';

type OwnTest = (outline: Outline) => boolean;

export interface OwnCode {
  /** The entries that are given as the program's, or are taken for it. */
  readonly own: ReadonlyMap<ResolvedEntry, OwnTest>;
  readonly launch: Launch;
  /** The main classes of a folder's published jars that no other uses. They may be programs, or libraries with a tool. */
  readonly otherMains: readonly string[];
}

export function ownCodeOf(resolved: ResolvedClassPath, all: ReadonlyMap<ResolvedEntry, ReadEntry>): OwnCode {
  const entries = [...all.values()];
  // Many a published library can also serve as an agent.
  const isLaunched = ({ manifest, isReleased }: ReadEntry): boolean =>
    isReleased ? !!manifest?.get('Main-Class') : launchOf(manifest).mains.length > 0;
  const programs = unusedAmong(resolved.kind === 'folder' ? entries.filter(isLaunched) : [], entries);
  // Among libraries, a published jar with a main class may be one more. Without any, it is what the folder is for.
  const hasLibraries = programs.size < entries.length;
  const own = new Map<ResolvedEntry, OwnTest>();
  const launches = resolved.launch ? [resolved.launch] : [];
  for (const [entry, read] of all) {
    if (!entry.isOwn && (!programs.has(read) || (read.isReleased && hasLibraries))) continue;
    const isOwn = ownTest(entry, read);
    own.set(entry, isOwn);
    if ([...read.classes.values()].some(({ outline }) => isOwn(outline))) launches.push(launchOf(read.manifest));
  }
  const others = [...programs].map(({ manifest }) => launchOf(manifest));
  return {
    own,
    launch: {
      mains: launches.flatMap(({ mains }) => mains),
      exports: [...launches, ...others].flatMap(({ exports }) => exports),
    },
    otherMains: others.flatMap(({ mains }) => mains),
  };
}

/** The entries of `some` that no other entry uses. */
export function unusedAmong<Entry extends ReadEntry>(some: readonly Entry[], all: readonly Entry[]): Set<Entry> {
  const unused = new Set(some);
  const holders = new Map<string, Entry>();
  for (const entry of some.toReversed()) for (const name of entry.classes.keys()) holders.set(name, entry);
  for (const user of some.length > 0 ? all : []) {
    const use = (name: string): unknown => !user.classes.has(name) && unused.delete(holders.get(name)!);
    for (const { outline, code } of user.classes.values()) {
      supertypesOf(outline).forEach(use);
      let last;
      for (const { owner } of code.references) if (owner !== last) use((last = owner));
    }
  }
  return unused;
}

/**
 * A jar that is given first may be just another library, with optional dependencies like any. And of a jar that its
 * libraries were merged into, only what is near the main class is the program's own.
 */
function ownTest({ address }: ResolvedEntry, { manifest, isReleased, isShaded }: ReadEntry): OwnTest {
  const main = manifest?.get('Main-Class')?.trim().replaceAll('.', '/');
  const isInRepository = address.steps.length === 0 && (pomBeside(address.file) ?? gradleCacheOf(address.file));
  if ((manifest && isInRepository) || (isReleased && !main)) return () => false;
  if (!main || !(isShaded || isReleased)) return () => true;
  const [twoParts, maker] = [/^(?:[^/]+\/){0,2}/.exec(main)![0], makerOf(main)];
  const top = maker.length > twoParts.length ? maker : twoParts;
  return ({ name }) => (top === '' ? !name.includes('/') : name.startsWith(top));
}
