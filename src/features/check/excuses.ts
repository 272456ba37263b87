// Tells the faults that a working program has from those that break it. The JVM links lazily, and libraries count on that.
import { groupBy } from '../../archive/groupBy';
import type { CallGraph } from '../../classes/callGraph';
import { CATCHING } from '../../classes/guards';
import type { Copy, LinkedClass } from '../../classes/linkedClass';
import type { OpenFiles } from '../../classes/openFiles';
import { DOUBT, isUnder, wayBackFrom } from '../../classes/reached';
import { Ways, isShown } from '../../classes/ways';
import { CIRCUMSTANCE } from '../../java/classFile/codeSummary';
import { makerOf, packageOf } from '../../java/className';
import { absenceExcuse, judgeAbsences } from './absences';
import { arriveAtVerifier, findArrivals, markRemote } from './arrivals';
import type { DeclaredNeeds } from './declaredNeeds';
import type { Failure, Linkage } from './failures';
import { findCallers, sitesOf } from './failureSites';
import type { Excuse } from './finding';
import type { Program, ProgramEntry } from './loadedProgram';
import { failuresByName, loadsByName } from './namedClasses';
import { reachOf, startsAtApi } from './programReach';
import { classesUsedBy } from './readEntry';
import { CLASS_CHANGES, isCaught } from './sites';

export interface Judging {
  readonly files: OpenFiles;
  readonly needs: DeclaredNeeds;
  /** The internal names of the classes that the user has named as starts. */
  readonly mains: readonly string[];
  /** Finds the sites and ways of the excused failures too. */
  readonly withAllSites: boolean;
}

/**
 * Gives each failure its excuse, if it has one, and otherwise its sites and the way there. It returns those that only
 * the call graph shows.
 */
export async function excuseFailures(program: Program, linkage: Linkage, judging: Judging): Promise<Failure[]> {
  const { files, needs, mains, withAllSites } = judging;
  const { failures } = linkage;
  if (failures.length === 0 && !linkage.loaded.some(loadsByName)) return [];
  const isOwn = (copy: Copy): boolean => program.entryOf(copy)?.isOwn(copy.outline) ?? false;
  const inQuestion = new Set(failures.map(({ linked }) => linked.package));
  const missing = failures.flatMap(({ fault }) => (fault.error === 'NoClassDefFoundError' ? fault.owner : []));
  const graph = await reachOf(program, files, { mains, inQuestion, missing });
  findArrivals(failures, graph);
  await arriveAtVerifier(failures, graph, files);
  const ownPackages = program.entries.flatMap(({ isProgram, packages }) => (isProgram ? [...packages] : []));
  markRemote(failures, new Set([...mains, ...program.launch.mains, ...ownPackages].map(makerOf)));
  await findCallers(linkage, files);
  await judgeAbsences(failures, program, graph, needs);
  const isFromApi = startsAtApi(program, mains);
  const tooNew = new Set(tooNewAndNeeded(linkage, program));
  for (const failure of failures) {
    const { linked, lacker, callers, fault } = failure;
    if (!lacker || (fault.stage === 'loading' && tooNew.has(linked))) continue;
    if (!isOwn(linked.copy)) failure.excuse = libraryExcuse(failure, program, graph, isFromApi);
    // The JDK calls the methods of its own interfaces, and its code is not looked at.
    else if (callers?.length === 0 && lacker !== 'jdk') failure.excuse = 'uncalled';
    if (mayBeCaughtOnTheWay(failure)) failure.excuse ??= 'undecided';
    if (program.resolved.isUnordered && hasRival(failure, program)) failure.excuse ??= 'incomplete';
  }

  // What is undecided is looked at only to see whether it is caught, as its first use then is.
  const mayBeCaught = ({ lacker, arrival, linked }: Failure): boolean =>
    !!lacker || (arrival ? isUnder(arrival, CATCHING) : linked.copy.code!.acts.some((act) => act & CATCHING));
  const shown = failures.filter((it) => withAllSites || !it.excuse || (it.excuse === 'undecided' && mayBeCaught(it)));
  const sites = await sitesOf(shown, program, files);
  const ways = new Ways(files);
  for (const failure of shown) {
    const { arrival, excuse } = failure;
    failure.sites = [];
    let [isRaised, isEveryCaught] = [false, !failure.stopsVerifier];
    for (const [user, raising] of sites.get(failure)!) {
      if (mayGetReceiver(user, failure, program)) failure.sites.push(...raising);
      isRaised ||= raising.length > 0;
      isEveryCaught &&= raising.every((site) => isCaught(failure.fault.error, site, isOwn(user)));
    }
    if (isRaised && isEveryCaught && (!excuse || excuse === 'undecided')) failure.excuse = 'caught';
    if (arrival && (withAllSites || !failure.excuse) && isShown(arrival)) failure.path = await ways.to(arrival);
  }
  return failuresByName(program, graph, ways);
}

/** Every way there has a doubt, and on the least doubtful one a caller is ready for a member to have changed. */
function mayBeCaughtOnTheWay({ arrival, fault }: Failure): boolean {
  if (!arrival || !CLASS_CHANGES.includes(fault.error)) return false;
  return wayBackFrom(arrival).some((step) => step !== arrival && isUnder(step, CIRCUMSTANCE.expectsChange));
}

/** Whether another entry has a copy of the class that may do. */
function hasRival({ blamed, lacker, fault: { key } }: Failure, program: Program): boolean {
  return program.entriesWith(packageOf(blamed)).some((entry) => {
    const members = entry === lacker ? undefined : entry.classes.get(blamed)?.outline.members;
    return members !== undefined && (key === undefined || members.has(key));
  });
}

/** Any library may call a method of the JDK's interfaces, or of a popular library's, on objects of its own. */
function mayGetReceiver(caller: Copy, { fault, entry, lacker }: Failure, program: Program): boolean {
  const place = program.entryOf(caller)!;
  return fault.stage !== 'call' || place === entry || place === lacker || place.isProgram;
}

/** For a library's fault with something that is there. */
function libraryExcuse(failure: Failure, program: Program, graph: CallGraph, isFromApi: boolean): Excuse | undefined {
  const { fault, linked, entry, lacker, callers, arrival } = failure;
  if (callers?.length === 0) return 'uncalled';
  if (arrival?.doubt === DOUBT.none) return undefined;
  if (fault.error === 'UnsupportedClassVersionError') return 'other-jdk';
  const isAbsent = (name: string): boolean => !program.platform.cannotTell(name) && !absenceExcuse(name, program);
  if (fault.stage !== 'loading' && linked.missingSupertypes.some(isAbsent)) return 'unused';
  // Whoever publishes a library has tried it by itself, and on several JDKs, between which its code chooses as it runs.
  const { isPublished } = entry;
  const mayBeTrimmed = fault.error === 'NoClassDefFoundError' && entry.manifest && entry.library.version !== undefined;
  if (lacker === entry && (isPublished || mayBeTrimmed)) {
    // The libraries that were merged into a program's jar were not released together.
    const isMerged =
      entry.isProgram && !isFromApi && (entry.isShaded || makerOf(linked.package) !== makerOf(fault.owner));
    if (!isMerged || !arrival || arrival.doubt === DOUBT.guard) return 'as-released';
    return arrival.doubt <= DOUBT.callback ? undefined : 'undecided';
  }
  if (lacker === 'jdk' && isPublished) {
    const isUsedByProgram = graph.classes.get(linked)?.loaded.from?.owner.isOwn;
    if (arrival && isUsedByProgram && fault.owner.startsWith('java/') && fault.stage !== 'call') return undefined;
    return arrival && arrival.doubt <= DOUBT.condition ? 'undecided' : 'other-jdk';
  }
  if (lacker !== 'jdk' && lacker !== entry && isOneFamily(failure, lacker!)) return undefined;
  if (!arrival) return 'unused';
  // A project or a war was put together for its libraries to be used. A folder may be a program that was trimmed.
  if (isFromApi && program.resolved.kind !== 'folder') return undefined;
  return arrival.doubt === DOUBT.unasked || failure.isRemote ? 'undecided' : undefined;
}

/** Such libraries are released to fit in one version only, and frameworks find them by reflection. */
function isOneFamily({ entry, linked, blamed }: Failure, lacker: ProgramEntry): boolean {
  const [one, other] = [entry.library.group, lacker.library.group].map(
    (group) => group && `${group.replaceAll('.', '/')}/`,
  );
  return one && other
    ? makerOf(one) === makerOf(other)
    : makerOf(linked.package) !== '' && makerOf(linked.package) === makerOf(blamed);
}

/**
 * A library may have a few classes for a later Java, which it loads by name or after a look at the version. It is too
 * new only if most of its classes are, or if another library names one of them.
 */
function tooNewAndNeeded({ failures, loaded }: Linkage, program: Program): LinkedClass[] {
  const tooNew = failures.filter(({ fault }) => fault.error === 'UnsupportedClassVersionError');
  if (tooNew.length === 0) return [];
  const byEntry = groupBy(tooNew, ({ entry }) => entry);
  const byName = new Map(tooNew.map((it) => [it.linked.outline.name, it]));
  const needed = tooNew.filter(({ entry }) => 2 * byEntry.get(entry)!.length >= entry.classes.size);
  for (const user of needed.length < tooNew.length ? loaded : []) {
    for (const name of classesUsedBy(user, program.entryOf(user)!)) {
      const failure = byName.get(name);
      if (failure && failure.entry !== program.entryOf(user)) needed.push(failure);
    }
  }
  return needed.map(({ linked }) => linked);
}
