// Finds the uses of what the JDK is about to remove, and of its internals, as `jdeprscan` and `jdeps` do.
import { groupBy } from '../../archive/groupBy';
import type { ClassLoader } from '../../classes/classLoader';
import { isFormerInternal } from '../../classes/classPath';
import type { LinkedClass } from '../../classes/linkedClass';
import type { OpenFiles } from '../../classes/openFiles';
import { THE_CLASS } from '../../classes/outline';
import { isVirtual, resolveMember } from '../../classes/resolveMember';
import type { WholeCopy } from '../../classes/summary';
import { supertypesOf } from '../../java/classFile/parseClassFile';
import { type SymbolicReference, isMethodKey, parseMemberKey } from '../../java/classFile/symbolicReferences';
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

const REASONS: Readonly<Record<Warning, string>> = {
  'for-removal': 'is deprecated for removal',
  internal: 'is internal to the JDK',
};

/** In a descriptor. The commonest classes are left out for speed. */
const JDK_CLASS =
  /L((?!java\/lang\/(?:String|Object|Class);|java\/util\/(?:List|Map);)(?:javax?|jdk|sun|com\/sun|org\/omg)\/[^;]+);/g;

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

async function usesByEntry(
  { entries, platform }: Program,
  { context }: OpenFiles,
): Promise<Map<ProgramEntry, JdkUse[]>> {
  const finders = new Map(entries.map(({ loader }) => [loader, new UseFinder(loader)]));
  const usesIn = async (entry: ProgramEntry): Promise<JdkUse[]> => {
    const uses: JdkUse[] = [];
    for (const copy of entry.classes.values()) {
      context.checkpoint();
      const finder = finders.get(entry.loader)!;
      for (let found; (found = finder.usesOf(copy, uses));) await finder.study(found);
    }
    return uses;
  };
  const libraries = entries.filter(({ whole, isProgram }) => whole.key && !isProgram);
  const kept = await context.cache.remember(
    JSON.stringify(['warnings', platform.key, libraries.map(({ whole }) => whole.key)]),
    (all) => (platform.problems.length > 0 ? undefined : 1 + 300 * all.flat().length),
    async () => {
      const all: JdkUse[][] = [];
      for (const entry of libraries) all.push(await usesIn(entry));
      return all;
    },
  );
  const byEntry = new Map<ProgramEntry, JdkUse[]>();
  for (const entry of entries) byEntry.set(entry, kept[libraries.indexOf(entry)] ?? (await usesIn(entry)));
  return byEntry;
}

const NONE: readonly Warning[] = [];

/** It goes through every reference of a class path, so nearly each costs two look-ups and no wait. */
class UseFinder {
  /** What there is to say of each class that has been studied. */
  private readonly classes = new Map<string, readonly Warning[]>();
  /** Of the members for removal that those classes declare or inherit. */
  private readonly keys = new Set<string>();

  constructor(private readonly loader: ClassLoader) {}

  async study(names: readonly string[]): Promise<void> {
    for (const name of names) if (!this.loader.has(name)) await this.loader.load(name);
  }

  /** Adds them to `uses`, or else gives the classes that must be loaded first. */
  usesOf({ outline, references }: WholeCopy, uses: JdkUse[]): string[] | undefined {
    const { keys, loader } = this;
    let unloaded: string[] | undefined;
    let found: Map<string, JdkUse> | undefined;
    const add = (warning: Warning, owner: string, key?: string, named = owner): void => {
      const id = `${warning} ${owner} ${key}`;
      const use = found?.get(id) ?? { warning, from: outline.name, owner, key, named: [] };
      use.named.push(named);
      (found ??= new Map()).set(id, use);
    };
    const useClass = (name: string, key?: string, only?: Warning): void => {
      const warnings = this.classes.get(name) ?? this.judge(name);
      if (!warnings) (unloaded ??= []).push(name);
      else if (warnings !== NONE)
        for (const it of warnings) if ((only ?? it) === it) add(it, name, it === 'internal' ? key : undefined);
    };
    const useMember = (name: string, key: string): void => {
      const owner = loader.get(name);
      const holder = owner && resolveMember(owner, key)?.holder.outline;
      if (holder?.forRemoval?.has(key)) add('for-removal', holder.name, key, name);
    };
    const useTypes = (key: string, only?: Warning): void => {
      for (let match; (match = JDK_CLASS.exec(key));) useClass(match[1], undefined, only);
    };

    const supertypes = supertypesOf(outline);
    for (const name of supertypes) useClass(name);
    for (const reference of references) {
      const key = 'key' in reference ? reference.key : undefined;
      useClass(classOf(reference), key);
      if (key === undefined) continue;
      if (keys.has(key)) useMember(reference.owner, key);
      if (key.includes('sun/')) useTypes(key, 'internal');
    }
    for (const [key, access] of outline.members) {
      useTypes(key);
      const mayOverride = keys.has(key) && isVirtual(access) && isMethodKey(key) && !key.startsWith('<');
      if (mayOverride) for (const name of supertypes) useMember(name, key);
    }
    if (unloaded || !found) return unloaded;
    const all = [...found.values()];
    const hasMember = ({ owner }: JdkUse): boolean =>
      all.some((it) => it.warning === 'internal' && it.owner === owner && it.key !== undefined);
    uses.push(...all.filter((it) => it.warning !== 'internal' || it.key !== undefined || !hasMember(it)));
    return undefined;
  }

  /** Nothing if it is not loaded yet. */
  private judge(name: string): readonly Warning[] | undefined {
    const linked = this.loader.get(name);
    if (!linked && !this.loader.has(name)) return undefined;
    for (const { outline } of linked?.ancestry ?? []) for (const key of outline.forRemoval ?? []) this.keys.add(key);
    const warnings = warningsOn(name, linked);
    this.classes.set(name, warnings);
    return warnings;
  }
}

function warningsOn(name: string, linked: LinkedClass | undefined): readonly Warning[] {
  const isInternal = linked ? linked.copy.isInternal : isFormerInternal(name);
  const isForRemoval = linked?.outline.forRemoval?.has(THE_CLASS);
  if (isForRemoval) return isInternal ? ['for-removal', 'internal'] : ['for-removal'];
  return isInternal ? ['internal'] : NONE;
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
    findings.push({
      error: errorToCome(use),
      from: { address, className: use.from },
      className: use.owner,
      member: use.key === undefined ? undefined : parseMemberKey(use.key),
      reason: REASONS[use.warning],
      provider: (await platform.locate(use.owner))?.address,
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
