// One class path with all its classes read: which copy of each is loaded, and which are the program's own.
import { formatAddress } from '../../archive/address';
import { groupBy } from '../../archive/groupBy';
import type { Problem } from '../../archive/problem';
import { ClassLoader } from '../../classes/classLoader';
import type { Copy } from '../../classes/linkedClass';
import type { OpenFiles } from '../../classes/openFiles';
import type { Outline } from '../../classes/outline';
import { Platform } from '../../classes/platform';
import type { WholeEntry } from '../../classes/summary';
import type { ResolvedClassPath, ResolvedEntry } from '../../projects/resolution';
import type { Library } from './finding';
import { type OwnCode, ownCodeOf } from './ownCode';
import { type ReadEntry, readEntry } from './readEntry';

export interface ProgramEntry extends ReadEntry {
  readonly loader: ClassLoader;
  /** It has a group or a licence, so it was probably built and tried apart from this program. */
  readonly isPublished: boolean;
  /** The class path calls it the program's own. */
  readonly isProgram: boolean;
  /** Whether one of its classes is the program's own, as opposed to a library's. */
  readonly isOwn: (outline: Outline) => boolean;
}

export interface Program extends Omit<OwnCode, 'own'> {
  readonly resolved: ResolvedClassPath;
  readonly platform: Platform;
  /** In class path order. */
  readonly entries: readonly ProgramEntry[];
  /** As the program's own classes see the others. */
  readonly loader: ClassLoader;
  /** The classes of which an entry has a copy that could not be read. */
  readonly unreadable: ReadonlySet<string>;
  /** For the name of a file that holds another class, the first entry that has one. */
  readonly misplaced: ReadonlyMap<string, ProgramEntry>;
  /** Those that have classes of this package, in class path order. */
  entriesWith(folder: string): readonly ProgramEntry[];
  /** Nothing for a class of the JDK. */
  entryOf(copy: Copy): ProgramEntry | undefined;
}

/** The modules of one build share most of their libraries, which are read once. */
export class ProgramReader {
  private readonly entries = new Map<string, ReadEntry>();
  private readonly platforms = new Map<string, Platform>();

  constructor(private readonly files: OpenFiles) {}

  get problems(): Problem[] {
    const entries = [...this.entries.values()].map(({ whole }) => whole);
    return [...entries, ...this.platforms.values()].flatMap(({ problems }) => problems);
  }

  /** Yields `step` after each entry. */
  async *read<Step>(resolved: ResolvedClassPath, step: Step): AsyncGenerator<Step, Program> {
    const { jdk } = resolved;
    const all = new Map<ResolvedEntry, ReadEntry>();
    for (const entry of resolved.entries) {
      const key = `${jdk?.release} ${formatAddress(entry.address)}`;
      if (!entry.isAbsent) {
        if (!this.entries.has(key)) this.entries.set(key, await readEntry(entry, jdk?.release, this.files));
        all.set(entry, this.entries.get(key)!);
      }
      yield step;
    }
    const ownCode = ownCodeOf(resolved, all);
    const { exports } = ownCode.launch;
    const key = JSON.stringify([jdk?.home, exports]);
    if (!this.platforms.has(key)) this.platforms.set(key, await Platform.open(jdk, this.files, exports));
    return programOf(resolved, all, ownCode, this.platforms.get(key)!);
  }
}

function programOf(
  resolved: ResolvedClassPath,
  all: ReadonlyMap<ResolvedEntry, ReadEntry>,
  { own, launch, otherMains }: OwnCode,
  platform: Platform,
): Program {
  // What an ear shares among its modules has a loader of its own, which does not see into a war.
  const inside = formatAddress(resolved.origin);
  const hasParent = resolved.kind === 'ear-module' && /\.war\/?$/i.test(inside);
  const isShared = ({ address }: ResolvedEntry): boolean =>
    hasParent && !/^[#/\\]./.test(formatAddress(address).replace(inside, ''));
  const classesOf = (shared: boolean): WholeEntry[] =>
    [...all].flatMap(([entry, { whole }]) => (isShared(entry) === shared ? whole : []));
  const parent = new ClassLoader(classesOf(true), { platform });
  const loader = new ClassLoader(classesOf(false), { platform, parent: hasParent ? parent : undefined });

  const entries = [...all].map(([entry, read]) => ({
    ...read,
    library: libraryOf(entry, read.library, resolved),
    loader: isShared(entry) ? parent : loader,
    isPublished: read.isReleased || (entry.group ?? read.library.group) !== undefined,
    isProgram: own.has(entry),
    isOwn: own.get(entry) ?? (() => false),
  }));
  const byAddress = new Map(entries.map((it) => [it.whole.address, it]));
  const byPackage = groupBy(
    entries.flatMap((entry) => [...entry.packages].map((folder) => ({ entry, folder }))),
    ({ folder }) => folder,
  );
  return {
    launch,
    otherMains,
    resolved,
    platform,
    entries,
    loader,
    unreadable: new Set(entries.flatMap(({ whole }) => [...whole.unreadable])),
    misplaced: new Map(
      entries.toReversed().flatMap((entry) => [...entry.whole.misplaced].map((name) => [name, entry])),
    ),
    entriesWith: (folder) => byPackage.get(folder)?.map(({ entry }) => entry) ?? [],
    entryOf: (copy) => copy.entry && byAddress.get(copy.entry),
  };
}

/** What the build calls it goes before what it calls itself. */
function libraryOf(entry: ResolvedEntry, read: Library, { kind, name }: ResolvedClassPath): Library {
  const { address, group, artifact, version, via, isOwn } = entry;
  if (isOwn && kind !== 'jar' && kind !== 'library') return { address, label: read.version ? read.label : name };
  return artifact
    ? { address, label: `${artifact} ${version}`, group, artifact, version, via: isOwn ? undefined : via }
    : read;
}

/** The standards, and Tomcat's own classes, which it lets every web application see. */
const SERVER_API = /^(?:javax|jakarta|org\/eclipse\/microprofile|org\/apache\/(?:catalina|coyote|juli|tomcat))\//;

export function isOfServer(name: string, { resolved: { kind } }: Program): boolean {
  return (kind === 'war' || kind === 'ear-module') && SERVER_API.test(name);
}
