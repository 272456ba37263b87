// Tells the faults that a working program has from those that break it. The JVM links lazily, and libraries count on that.
import { groupBy } from '../../archive/groupBy';
import type { ReadContext } from '../../archive/readContext';
import { ancestry, missingSupertypes } from '../../classpath/linker/linker';
import type { SymbolicReference } from '../../java/classFile/symbolicReferences';
import type { Failure, Linkage } from './failures';
import { type ClassPathCopy, type Copy, type Linked, classesUsedBy } from './fault';
import type { Excuse } from './finding';
import type { Program } from './loadedProgram';
import { classOf } from './referenceRules';
import { type CodeSite, isCaught, sitesIn } from './sites';

/** The standards, and Tomcat's own classes, which it lets every web application see. */
const SERVER_API = /^(?:javax|jakarta|org\/eclipse\/microprofile|org\/apache\/(?:catalina|coyote|juli|tomcat))\//;

/** Gives each failure its excuse, if it has one, and its sites, unless it is excused and `withAllSites` is false. */
export async function excuseFailures(
  program: Program,
  linkage: Linkage,
  withAllSites: boolean,
  context: ReadContext,
): Promise<void> {
  if (linkage.failures.length === 0) return;
  const isOwn = (copy: Copy): boolean => program.entryOf(copy)?.isOwn(copy.outline.name) ?? false;
  const needed = await neededBy(linkage.loaded.filter(isOwn), program);
  for (const linked of tooNewAndNeeded(linkage, program)) needed.add(linked);
  findCallers(linkage, program);
  let last: { copy: Copy; sites: CodeSite[] } | undefined;
  const sitesOf = (copy: Copy): CodeSite[] => {
    context.checkpoint();
    if (last?.copy !== copy) last = { copy, sites: sitesIn(copy) };
    return last.sites;
  };
  for (const failure of linkage.failures) {
    const { fault, linked, callers } = failure;
    const isNeeded = isOwn(linked.copy) || (fault.stage === 'loading' && needed.has(linked));
    failure.excuse = isNeeded ? ownExcuse(failure, program) : libraryExcuse(failure, program, needed);
    if (failure.excuse && !withAllSites) continue;
    failure.sites = [];
    let isEveryCaught = true;
    for (const user of fault.stage === 'code' ? [linked.copy] : (callers ?? [])) {
      const sites = sitesOf(user).filter(({ reference }) => raises(reference, failure));
      failure.sites.push(...sites);
      isEveryCaught &&= sites.every((site) => isCaught(fault.error, site, isOwn(user)));
    }
    if (isEveryCaught && failure.sites.length > 0) failure.excuse ??= 'caught';
  }
}

function ownExcuse({ fault, lacker, callers }: Failure, program: Program): Excuse | undefined {
  // The JDK calls the methods of its own interfaces, and its code is not looked at.
  if (callers?.length === 0 && lacker !== 'jdk') return 'uncalled';
  return lacker ? undefined : absenceExcuse(fault.owner, program);
}

function absenceExcuse(name: string, { resolved, entries }: Program): Excuse | undefined {
  if ((resolved.kind === 'war' || resolved.kind === 'ear-module') && SERVER_API.test(name)) return 'server';
  return resolved.gaps.length > 0 || entries.some(({ isWhole }) => !isWhole) ? 'incomplete' : undefined;
}

function libraryExcuse(failure: Failure, program: Program, needed: ReadonlySet<Linked>): Excuse | undefined {
  const { fault, linked, entry, lacker, callers } = failure;
  if (!lacker) return 'optional';
  if (callers?.length === 0) return 'uncalled';
  if (fault.error === 'UnsupportedClassVersionError') return 'other-jdk';
  const isAbsent = (name: string): boolean => !program.platform.cannotTell(name) && !absenceExcuse(name, program);
  if (fault.stage !== 'loading' && missingSupertypes(linked).some(isAbsent)) return 'unused';
  // Whoever publishes a library has tried it by itself, and on several JDKs, between which its code chooses as it runs.
  const { isPublished } = entry;
  const mayBeTrimmed = fault.error === 'NoClassDefFoundError' && entry.manifest && entry.library.version !== undefined;
  if (lacker === entry && (isPublished || mayBeTrimmed)) return 'as-released';
  const isPlainUse = needed.has(linked) && fault.owner.startsWith('java/') && fault.stage !== 'call';
  return lacker === 'jdk' && isPublished && !isPlainUse ? 'other-jdk' : undefined;
}

/**
 * A library may have a few classes for a later Java, which it loads by name or after a look at the version. It is too
 * new only if most of its classes are, or if another library names one of them.
 */
function tooNewAndNeeded({ failures, loaded }: Linkage, program: Program): Linked[] {
  const tooNew = failures.filter(({ fault }) => fault.error === 'UnsupportedClassVersionError');
  if (tooNew.length === 0) return [];
  const byEntry = groupBy(tooNew, ({ entry }) => entry);
  const byName = new Map(tooNew.map((it) => [it.linked.outline.name, it]));
  const needed = tooNew.filter(({ entry }) => 2 * byEntry.get(entry)!.length >= entry.classes.size);
  for (const user of needed.length < tooNew.length ? loaded : []) {
    for (const name of classesUsedBy(user)) {
      const failure = byName.get(name);
      if (failure && failure.entry !== program.entryOf(user)) needed.push(failure);
    }
  }
  return needed.map(({ linked }) => linked);
}

/** The classes that the JVM loads for the program's own. */
async function neededBy(own: readonly ClassPathCopy[], program: Program): Promise<Set<Linked>> {
  const needed = new Set<Linked>();
  for (const copy of own) {
    const { linker } = program.entryOf(copy)!.linking;
    for (const name of [copy.outline.name, ...classesUsedBy(copy)]) {
      const linked = linker.has(name) ? linker.get(name) : await linker.load(name);
      if (linked) needed.add(linked);
    }
  }
  for (const { superclass, interfaces } of needed)
    for (const it of superclass ? [superclass, ...interfaces] : interfaces) needed.add(it);
  return needed;
}

/** A method without an implementation does no harm until something calls it. */
function findCallers({ loaded, failures }: Linkage, { scanner }: Program): void {
  const atCalls = failures.filter(({ fault }) => fault.stage === 'call');
  if (atCalls.length === 0) return;
  for (const failure of atCalls) failure.callers = [];
  const byKey = groupBy(atCalls, ({ fault }) => fault.key!);
  const owners = new Set(atCalls.flatMap(({ fault }) => [...ancestry(fault.receiver!)].map((it) => it.outline.name)));
  for (const [caller, references] of scanner.referencesTo({ keys: byKey.keys() }, loaded)) {
    for (const reference of references) {
      const lacking = 'key' in reference && owners.has(reference.owner) ? byKey.get(reference.key) : undefined;
      for (const failure of lacking ?? []) {
        if (failure.callers!.at(-1) !== caller && raises(reference, failure)) failure.callers!.push(caller);
      }
    }
  }
}

/** Whether the fault shows at an instruction with this reference. */
function raises(reference: SymbolicReference, { fault }: Failure): boolean {
  const key = 'key' in reference ? reference.key : undefined;
  if (fault.receiver) {
    const isVirtual = reference.action === 'invokevirtual' || reference.action === 'invokeinterface';
    return (
      isVirtual && key === fault.key && [...ancestry(fault.receiver)].some((it) => it.outline.name === reference.owner)
    );
  }
  const { action } = fault.reference!;
  if (reference.action === 'convert')
    return action === 'convert' && [reference.owner, reference.target].includes(fault.owner);
  if (classOf(reference) !== fault.owner) return false;
  if (fault.error === 'NoClassDefFoundError' || (fault.error === 'IllegalAccessError' && !fault.key)) return true;
  return key === fault.key && (fault.error.startsWith('NoSuch') || reference.action === action);
}
