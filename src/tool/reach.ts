// What the server reads at one moment: its PATHs, and of the user's repositories and JDK what their class paths have.
import { basename, dirname, resolve } from 'node:path';
import { isReadable, throughLinks } from '../archive/confinement';
import { distinctBy } from '../archive/groupBy';
import { childrenOf, isFile } from '../archive/onDisk';
import type { Problem } from '../archive/problem';
import { type Jdk, ctSymOf } from '../classes/classPath';
import { filesOfVersion, gradleCacheOf } from '../projects/gradle/gradleCache';
import type { ResolveOptions, ResolvedClassPath } from '../projects/resolution';
import { readableWith, spellingsOf } from '../projects/resolving';

export interface Reach {
  /** The PATHs, absolute. */
  readonly roots: readonly string[];
  /** For whatever else a tool resolves. */
  readonly options: ResolveOptions;
  readonly classPaths: readonly ResolvedClassPath[];
  readonly jdks: readonly Jdk[];
  /** The files outside the PATHs that may be read, as the class paths spell them. */
  readonly granted: readonly string[];
  /** For `ReadSettings`. */
  readonly readable: ReadonlySet<string>;
  /** Why a PATH has no class path. */
  readonly problems: readonly Problem[];
}

const SOURCES = /^-(?:sources|src)\.(?:jar|zip)$/;

/** A class path only chooses among what `readableWith` allows. What it names beyond that is a gap already. */
export function reachOf(
  roots: readonly string[],
  classPaths: readonly ResolvedClassPath[],
  options: ResolveOptions,
  ownJdk: Jdk | undefined,
  problems: readonly Problem[] = [],
  chosen: readonly string[] = [],
): Reach {
  const [ownPaths, allowed] = [spellingsOf(roots), readableWith([...roots, ...chosen], options.repository, ownJdk)];
  const entries = classPaths.flatMap(({ entries }) => entries.filter(({ isAbsent }) => !isAbsent));
  const libraries = [...new Set(entries.map(({ address }) => address.file))].filter((it) => !isReadable(it, ownPaths));
  const sources = [...libraries, ...roots.filter(isFile)].flatMap(sourcesOf);
  const named = [...classPaths.map(({ jdk }) => jdk), ownJdk].filter((jdk) => jdk !== undefined);
  const jdks = distinctBy(named, (jdk) => jdk.home);
  const granted = [
    ...[...libraries, ...sources].filter((file) => isReadable(file, allowed)),
    ...jdks.flatMap((jdk) => [...jdk.classes, ctSymOf(jdk), jdk.sources ?? []].flat()),
  ];
  // By their real paths only, since a link among the PATHs' files may be turned elsewhere later.
  const readable = new Set([...ownPaths, ...granted.map(throughLinks)]);
  return { roots, options, classPaths, jdks, granted, readable, problems };
}

/** Those that a build tool describes. Searches cover their JDK too. */
export function isProject({ kind }: ResolvedClassPath): boolean {
  return ['maven', 'gradle', 'listed', 'library'].includes(kind);
}

function sourcesOf(jar: string): string[] {
  const stem = basename(jar)
    .replace(/\.\w+$/, '')
    .replace(/-tests$/, '-test');
  const beside = gradleCacheOf(jar) ? filesOfVersion(resolve(jar, '../..')) : childrenOf(dirname(jar));
  return beside.filter((path) => {
    const name = basename(path);
    return name.startsWith(stem) && SOURCES.test(name.slice(stem.length));
  });
}
