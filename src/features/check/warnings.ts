// Finds the uses of what the JDK is about to remove, and of its internals, as `jdeprscan` and `jdeps` do.
import { groupBy } from '../../archive/groupBy';
import type { ClassLoader } from '../../classes/classLoader';
import { isFormerInternal } from '../../classes/classPath';
import type { Copy, LinkedClass } from '../../classes/linkedClass';
import type { OpenFiles } from '../../classes/openFiles';
import { THE_CLASS } from '../../classes/outline';
import { isVirtual, resolveMember } from '../../classes/resolveMember';
import type { WholeCopy } from '../../classes/summary';
import { supertypesOf } from '../../java/classFile/parseClassFile';
import {
  type SymbolicReference,
  classesInDescriptor,
  isMethodKey,
  parseMemberKey,
} from '../../java/classFile/symbolicReferences';
import type { Acceptance } from './baseline';
import type { Failure } from './failures';
import type { Finding, LinkageError, Warning, WarningGroup } from './finding';
import { libraryOf } from './groupFailures';
import type { Program, ProgramEntry } from './loadedProgram';
import { classOf } from './referenceRules';
import { sitesIn } from './sites';

/** A thread keeps these for libraries, so it holds names and no classes. */
interface JdkUse {
  readonly warning: Warning;
  readonly from: string;
  readonly owner: string;
  readonly key?: string;
  /** The classes by which the code names the member, which may inherit it. */
  readonly named: string[];
}

/** In a descriptor. The commonest classes are left out for speed. */
const JDK_CLASS =
  /L((?!java\/lang\/(?:String|Object|Class);|java\/util\/(?:List|Map);)(?:javax?|jdk|sun|com\/sun|org\/omg)\/[^;]+)/g;

/** A library's groups get their findings only with `all`. What is an error already is no warning as well. */
export async function warningsOf(
  program: Program,
  failures: readonly Failure[],
  acceptance: Acceptance,
  all: boolean,
  files: OpenFiles,
): Promise<WarningGroup[]> {
  if (!program.platform.jdk) return [];
  const failing = failures.filter(({ excuse }) => !excuse || excuse === 'accepted');
  const errors = new Set(
    failing.map(({ linked, fault }) => `${linked.outline.name} ${fault.owner} ${fault.key ?? ''}`),
  );
  const groups: WarningGroup[] = [];
  for (const [entry, uses] of await usesByEntry(program, files)) {
    const told = [];
    for (const use of uses) {
      const { warning, from, owner, key = '' } = use;
      const copy = entry.classes.get(from)!;
      if (errors.has(`${from} ${owner} `) || errors.has(`${from} ${owner} ${key}`)) continue;
      if ((await entry.loader.locate(from)) !== copy) continue;
      const isOwn = entry.isOwn(copy.outline);
      told.push({ use, copy, isOwn, isAccepted: isOwn && acceptance.accepts(from, warning, owner, use.key) });
    }
    for (const same of groupBy(told, (it) => `${it.use.warning} ${it.isOwn} ${it.isAccepted}`).values()) {
      const [{ use, isOwn, isAccepted }] = same;
      const findings: Finding[] = [];
      for (const [copy, own] of groupBy(all || (isOwn && !isAccepted) ? same : [], (it) => it.copy)) {
        const ofClass = own.map((it) => it.use);
        findings.push(...(await findingsOf(copy, ofClass, program, files)));
      }
      groups.push({
        classPath: program.resolved.name,
        needer: entry.library,
        lacker: libraryOf('jdk', program),
        warning: use.warning,
        isOwn,
        excuse: isAccepted ? 'accepted' : undefined,
        count: same.length,
        findings,
      });
    }
  }
  return groups;
}

async function usesByEntry({ entries, platform }: Program, files: OpenFiles): Promise<Map<ProgramEntry, JdkUse[]>> {
  const { cache, checkpoint } = files.context;
  const usesIn = async (some: readonly ProgramEntry[]): Promise<JdkUse[][]> => {
    // Linking has loaded them, unless it had its answer from before.
    for (const { classes, loader } of some)
      for (const name of classes.keys()) if (!loader.has(name)) await loader.load(name);
    const keys = new Set([...platform.names()].flatMap((name) => [...(platform.get(name)?.outline.forRemoval ?? [])]));
    const all: JdkUse[][] = [];
    for (const entry of some) {
      checkpoint();
      const uses = await new UseFinder(entry.loader, keys, entry.isProgram).usesIn(entry);
      const deservesMore = !entry.isProgram && uses.some(({ warning }) => warning === 'internal');
      all.push(deservesMore ? await new UseFinder(entry.loader, keys, true).usesIn(entry) : uses);
    }
    return all;
  };
  const libraries = entries.filter(({ whole, isProgram }) => whole.key && !isProgram);
  const others = entries.filter((it) => !libraries.includes(it));
  const kept = await cache.remember(
    JSON.stringify(['warnings', platform.key, libraries.map(({ whole }) => whole.key)]),
    (all) => (platform.problems.length > 0 ? undefined : 1 + 300 * all.flat().length),
    () => usesIn(libraries),
  );
  const uses = [...(await usesIn(others)), ...kept];
  return new Map([...others, ...libraries].map((entry, at) => [entry, uses[at]]));
}

/**
 * For the classes of one entry. It sees every reference of a class path, so nearly each costs one or two look-ups in
 * small tables, and no wait.
 */
class UseFinder {
  private readonly uses: JdkUse[] = [];
  private readonly verdicts = new Map<string, Warning | false>();
  /** Of the class that is being looked at. */
  private found: Omit<JdkUse, 'from'>[] = [];
  private unloaded: string[] = [];

  constructor(
    private readonly loader: ClassLoader,
    /** Of the members for removal in the JDK's classes that are loaded. */
    private readonly keys: Set<string>,
    /** Also finds an internal class that is only passed to or from another class's member, which takes longer. */
    private readonly withPassed: boolean,
  ) {}

  async usesIn({ classes }: ProgramEntry): Promise<JdkUse[]> {
    for (const copy of classes.values()) {
      for (let unloaded; (unloaded = this.look(copy));) for (const name of unloaded) await this.loader.load(name);
    }
    return this.uses;
  }

  /** Adds to `uses`, or else gives the classes that must be loaded first. */
  private look({ outline, code: { references } }: WholeCopy): string[] | undefined {
    const { keys } = this;
    const supertypes = supertypesOf(outline);
    for (const name of supertypes) this.useClass(name);
    for (const reference of references) {
      const key = 'key' in reference ? reference.key : undefined;
      this.useClass(classOf(reference), key);
      if (key !== undefined && keys.has(key)) this.useMember(reference.owner, key);
      if (key !== undefined && this.withPassed && /sun\/|Ljdk\//.test(key))
        for (const name of classesInDescriptor(parseMemberKey(key).descriptor))
          this.useClass(name, undefined, 'internal');
    }
    for (const key of outline.members.keys()) {
      for (let match; (match = JDK_CLASS.exec(key));) this.useClass(match[1]);
      const mayOverride = keys.has(key) && isVirtual(outline.members.get(key)!) && isMethodKey(key) && key[0] !== '<';
      if (mayOverride) for (const name of supertypes) this.useMember(name, key);
    }
    const { found, unloaded } = this;
    if (found.length + unloaded.length === 0) return undefined;
    [this.found, this.unloaded] = [[], []];
    if (unloaded.length > 0) return unloaded;
    const withMembers = new Set(found.flatMap((it) => (it.warning === 'internal' && it.key ? it.owner : [])));
    for (const same of groupBy(found, ({ warning, owner, key }) => `${warning} ${owner} ${key}`).values()) {
      const [{ warning, owner, key }] = same;
      if (warning === 'internal' && !key && withMembers.has(owner)) continue;
      this.uses.push({ warning, from: outline.name, owner, key, named: [...new Set(same.flatMap((it) => it.named))] });
    }
    return undefined;
  }

  /** A class for removal is one warning, and an internal one a warning for each member. */
  private useClass(owner: string, key?: string, only?: Warning): void {
    if (!mayBeInJdk(owner)) return;
    const warning = this.verdicts.get(owner) ?? this.judge(owner);
    if (warning && (only ?? warning) === warning)
      this.found.push({ warning, owner, key: warning === 'internal' ? key : undefined, named: [owner] });
  }

  private useMember(name: string, key: string): void {
    const owner = this.loader.get(name);
    if (!owner && !this.loader.has(name)) this.unloaded.push(name);
    const holder = owner && resolveMember(owner, key)?.holder;
    if (holder?.outline.forRemoval?.has(key) && !holder.copy.isInternal)
      this.found.push({ warning: 'for-removal', owner: holder.outline.name, key, named: [name] });
  }

  private judge(name: string): Warning | false {
    const linked = this.loader.get(name);
    if (!linked && !this.loader.has(name)) {
      this.unloaded.push(name);
      return false;
    }
    for (const { outline } of linked?.ancestry ?? []) for (const key of outline.forRemoval ?? []) this.keys.add(key);
    const warning = warningOn(name, linked);
    this.verdicts.set(name, warning);
    return warning;
  }
}

/** By a letter or two: `java`, `jdk`, `sun`, `com.sun`, `org.omg`, `org.jcp` and `netscape`. */
function mayBeInJdk(name: string): boolean {
  const first = name[0];
  if (first === 'c') return name[4] === 's';
  if (first === 'o') return (name[4] === 'o' && name[5] === 'm') || (name[4] === 'j' && name[5] === 'c');
  return first === 'j' || (first === 's' && name[1] === 'u') || (first === 'n' && name[3] === 's');
}

/** What is both is told as internal, as by the JDK's tools. */
function warningOn(name: string, linked: LinkedClass | undefined): Warning | false {
  if (linked ? linked.copy.isInternal : isFormerInternal(name)) return 'internal';
  return linked?.outline.forRemoval?.has(THE_CLASS) ? 'for-removal' : false;
}

function reasonOf({ warning, key = THE_CLASS }: JdkUse, provider: Copy | undefined): string {
  if (warning === 'for-removal') return 'is deprecated for removal';
  if (!provider) return 'was internal to the JDK, and is gone';
  return `is internal to the JDK${provider.outline.forRemoval?.has(key) ? ', and deprecated for removal' : ''}`;
}

async function findingsOf(
  { address }: WholeCopy,
  uses: readonly JdkUse[],
  { platform }: Program,
  files: OpenFiles,
): Promise<Finding[]> {
  const isOf = ({ named, key }: JdkUse, reference: SymbolicReference): boolean =>
    named.includes(classOf(reference)) && (key === undefined || ('key' in reference && reference.key === key));
  const owners = new Set(uses.flatMap(({ named }) => named));
  const isWanted = (reference: SymbolicReference): boolean => uses.some((use) => isOf(use, reference));
  const sites = await sitesIn(address, { owners, isWanted, withConversions: false }, files);
  const findings: Finding[] = [];
  for (const use of uses) {
    const provider = await platform.locate(use.owner);
    findings.push({
      error: errorToCome(use),
      from: { address, className: use.from },
      className: use.owner,
      member: use.key === undefined ? undefined : parseMemberKey(use.key),
      reason: reasonOf(use, provider),
      provider: provider?.address,
      elsewhere: [],
      sites: sites.flatMap(({ site, reference }) => (isOf(use, reference) ? site : [])),
    });
  }
  return findings;
}

function errorToCome({ warning, key }: JdkUse): LinkageError {
  if (warning === 'internal') return 'IllegalAccessError';
  return key === undefined ? 'NoClassDefFoundError' : isMethodKey(key) ? 'NoSuchMethodError' : 'NoSuchFieldError';
}
