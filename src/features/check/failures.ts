// Links every class of a program, and says of each fault which library is to blame.
import type { Problem } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import type { Copy, LinkedClass } from '../../classes/linkedClass';
import type { Arrival } from '../../classes/reached';
import type { WholeCopy } from '../../classes/summary';
import type { SymbolicReference } from '../../java/classFile/symbolicReferences';
import { packageOf } from '../../java/className';
import type { Fault } from './fault';
import { faultsOf } from './faultsOf';
import type { Declaration, Excuse, Site } from './finding';
import type { Program, ProgramEntry } from './loadedProgram';
import { referencesOf } from './readEntry';
import type { CodeSite } from './sites';

export interface Blame {
  /** The class of which another copy is wanted. */
  blamed: string;
  /** Missing for a library that is absent altogether. */
  lacker?: ProgramEntry | 'jdk';
}

/** A fault of one class. The later steps of a check fill in the rest. */
export interface Failure extends Blame {
  readonly fault: Fault;
  readonly linked: LinkedClass;
  readonly entry: ProgramEntry;
  /** For a fault that shows at a call: the classes that make such a call. */
  callers?: Copy[];
  /** How the program comes to it, if it does, and that as calls, if they are all in the code. */
  arrival?: Arrival;
  path?: Site[];
  isRemote?: boolean;
  /** The verifier needs the missing class, so the error comes before any code of this class runs. */
  stopsVerifier?: boolean;
  /** For an absent library: what the one that needs it says of it. */
  declared?: Declaration;
  sites?: CodeSite[];
  excuse?: Excuse;
  /** The project's Java release, if it fails only there. */
  readonly release?: number;
}

export interface Linkage {
  /** The classes of the class path that are not hidden by others. */
  readonly loaded: readonly WholeCopy[];
  readonly failures: readonly Failure[];
  /** How many faults would be none if the JDK had the class or member. */
  readonly undecided: number;
  readonly problems: readonly Problem[];
}

/** By name: the copies of an entry that are hidden or have a fault, each with the references that fail. */
type Unsound = ReadonlyMap<string, readonly SymbolicReference[]>;

/** What a thread keeps of linking the libraries of a program. */
interface LibraryVerdict {
  /** Every class that was looked for. */
  readonly asked: ReadonlySet<string>;
  /** What the other entries had of those. */
  readonly borrowed: string;
  /** For each entry that is a library. */
  readonly unsound: readonly (Unsound | undefined)[];
}

/**
 * After a build only the folders have changed, or the jar that was built. The libraries link as they did, unless they
 * look for one of those classes, and its outline has changed.
 */
export async function linkProgram(program: Program, context: ReadContext): Promise<Linkage> {
  const { entries, loader, platform } = program;
  // An ear's loaders each look for classes of their own.
  const libraries = new Set(entries.filter((it) => it.whole.key && !it.isProgram && !loader.delegation.parent));
  const others = entries.filter((it) => !libraries.has(it));
  const places = entries.map((it) => libraries.has(it) && [it.whole.key, it.conversions.size, it.classes.size]);
  const kept = await context.cache.remember<{ verdict?: LibraryVerdict }>(
    JSON.stringify(['verdict', platform.key, places]),
    () => entries.reduce((sum, { classes }) => sum + 60 * classes.size, 1),
    () => Promise.resolve({}),
  );

  const linked = new Map<ProgramEntry, EntryLinkage>();
  let { verdict } = kept;
  if (!verdict || verdict.borrowed !== borrowedFrom(others, verdict.asked)) {
    for (const entry of libraries) linked.set(entry, await linkEntry(entry, program, context));
    const asked = new Set(loader.names());
    verdict = { asked, borrowed: borrowedFrom(others, asked), unsound: entries.map((it) => linked.get(it)?.unsound) };
    // A problem must be met again to be told again.
    kept.verdict = loader.circles.length + platform.problems.length === 0 ? verdict : undefined;
  }
  const all: EntryLinkage[] = [];
  for (const [position, entry] of entries.entries())
    all.push(linked.get(entry) ?? (await linkEntry(entry, program, context, verdict.unsound[position])));

  return {
    loaded: all.flatMap((it) => it.loaded),
    failures: all.flatMap((it) => it.failures),
    undecided: all.reduce((sum, it) => sum + it.undecided, 0),
    problems: [...new Set(entries.map((it) => it.loader))].flatMap(({ circles }) => circles),
  };
}

function borrowedFrom(entries: readonly ProgramEntry[], asked: ReadonlySet<string>): string {
  const parts = entries.map(({ whole: { classes, unreadable, misplaced } }) => [
    [...unreadable, ...misplaced].filter((name) => asked.has(name)),
    [...classes].flatMap(([name, { outline }]) =>
      asked.has(name) ? { ...outline, members: [...outline.members] } : [],
    ),
  ]);
  return JSON.stringify(parts);
}

type EntryLinkage = Omit<Linkage, 'problems'> & { readonly unsound: Unsound };

/** With `doubted`, all other classes and references are known to be loaded and sound. */
async function linkEntry(
  entry: ProgramEntry,
  program: Program,
  { checkpoint }: ReadContext,
  doubted?: Unsound,
): Promise<EntryLinkage> {
  const { loader } = entry;
  const found = {
    loaded: [] as WholeCopy[],
    failures: [] as Failure[],
    undecided: 0,
    unsound: new Map<string, SymbolicReference[]>(),
  };
  for (const [name, copy] of entry.classes) {
    if (doubted && !doubted.has(name)) {
      found.loaded.push(copy);
      continue;
    }
    checkpoint();
    const linked = loader.has(name) ? loader.get(name) : await loader.load(name);
    const faults =
      linked?.copy === copy
        ? await faultsOf(linked, loader, doubted?.get(name) ?? referencesOf(copy, entry))
        : undefined;
    if (faults) found.loaded.push(copy);
    if (faults?.length !== 0) found.unsound.set(name, faults?.flatMap(({ reference }) => reference ?? []) ?? []);
    for (const fault of faults ?? []) {
      const owner = await loader.load(fault.owner);
      const mayBeInherited = fault.error.startsWith('NoSuch') && owner?.isIncomplete && !fault.key?.startsWith('<');
      if (mayBeInherited) found.undecided += program.platform.jdk ? 0 : 1;
      else if (!owner && program.platform.cannotTell(fault.owner)) found.undecided++;
      else if (owner ?? !program.unreadable.has(fault.owner))
        found.failures.push({ fault, linked: linked!, entry, ...blame(fault, entry, program) });
    }
  }
  return found;
}

/** A class inherits from other libraries what its own library calls, so the nearest of those is taken to lack it. */
export function blame(fault: Fault, needer: ProgramEntry | undefined, program: Program): Blame {
  const owner = fault.holder ?? (needer ?? program).loader.get(fault.owner);
  if (!owner) {
    const folder = packageOf(fault.owner);
    if (program.platform.reserves(fault.owner)) return { blamed: fault.owner, lacker: 'jdk' };
    const having = program.entriesWith(folder);
    const lacker = program.misplaced.get(fault.owner) ?? having.find((it) => it !== needer) ?? having.at(0);
    return { blamed: fault.owner, lacker: lacker ?? (program.platform.packages.has(folder) ? 'jdk' : undefined) };
  }
  const mayBeInherited = fault.error.startsWith('NoSuch') && !fault.key?.startsWith('<');
  const others = mayBeInherited ? [...owner.ancestry].filter((it) => program.entryOf(it.copy) !== needer) : [];
  const blamed =
    others.find((it) => program.entryOf(it.copy)) ??
    others.find(({ outline }) => outline.superName && outline.members.size > 0) ??
    owner;
  return { blamed: blamed.outline.name, lacker: program.entryOf(blamed.copy) ?? 'jdk' };
}
