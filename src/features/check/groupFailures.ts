// Groups failures by the library that needs and the library that lacks, and finds the copies that would mend each group.
import { type Address, fileAddress } from '../../archive/address';
import { groupBy } from '../../archive/groupBy';
import type { ClassLoader } from '../../classes/classLoader';
import { type SymbolicReference, parseMemberKey } from '../../java/classFile/symbolicReferences';
import { dottedName, packageOf } from '../../java/className';
import type { LeftOut } from '../../projects/resolution';
import type { Blame, Failure } from './failures';
import type { Fault } from './fault';
import { faultsOf } from './faultsOf';
import type { Finding, FindingGroup, Library, Remedy } from './finding';
import type { Program } from './loadedProgram';
import { type OtherCopies, copyIn } from './otherCopies';
import { classOf } from './referenceRules';

/** An excused group gets its findings only `withExcused`, and never a remedy. */
export async function groupFailures(
  program: Program,
  failures: readonly Failure[],
  copies: OtherCopies,
  withExcused: boolean,
): Promise<FindingGroup[]> {
  const absent = absentLibraries(program, failures);
  const positions = new Map(program.entries.map((entry, position) => [entry, position]));
  const groups = groupBy(failures, ({ entry, lacker, excuse, blamed, fault, release }) => {
    const isClosed = closedPackageOf({ fault, entry }) !== undefined;
    const lacking = lacker === 'jdk' ? lacker : lacker ? positions.get(lacker) : `-${absent.get(packageOf(blamed))}`;
    return `${positions.get(entry)} ${excuse} ${fault.error === 'UnsupportedClassVersionError'} ${lacking} ${release} ${isClosed}`;
  });
  const result: FindingGroup[] = [];
  for (const members of groups.values()) {
    const [{ entry, lacker, excuse, blamed, release }] = members;
    const { remedies, elsewhere } = await tryOtherCopies(excuse ? [] : members, copies, (failure, loader) =>
      isMended(failure, loader, program),
    );
    const declared = members.find((it) => it.declared)?.declared;
    const shown = excuse && !withExcused ? [] : members.toSorted((a, b) => doubtOf(a) - doubtOf(b));
    const findings = shown.map((it) => findingOf(it, elsewhere.get(it) ?? []));
    result.push({
      classPath: program.resolved.name,
      needer: entry.library,
      lacker: libraryOf(lacker, program, release),
      absent: lacker ? undefined : absent.get(packageOf(blamed)),
      declared,
      leftOut: lacker ? undefined : leftOutOf(entry.library, [declared?.library ?? [], remedies].flat(), program),
      excuse,
      remedies,
      count: members.length,
      findings: closedPackageOf(members[0]) && findings.length > 0 ? [asOne(findings, members)] : findings,
    });
  }
  return result;
}

/** The user's own class path is in the order of its classes, which is the order to read them in. */
function doubtOf({ arrival, entry, linked }: Failure): number {
  return entry.isOwn(linked.outline) ? 0 : (arrival?.doubt ?? Number.MAX_SAFE_INTEGER);
}

function closedPackageOf({ fault: { error, owner }, entry }: Pick<Failure, 'fault' | 'entry'>): string | undefined {
  const module = error === 'IllegalAccessError' ? entry.loader.get(owner)?.copy.hiddenIn : undefined;
  return module && `${module}/${dottedName(packageOf(owner).slice(0, -1))}`;
}

/** One option of the JVM mends them all. */
function asOne(findings: readonly Finding[], failures: readonly Failure[]): Finding {
  const [first] = findings;
  const closed = [...new Set(failures.map((it) => closedPackageOf(it)!))].sort();
  const reason = `${first.reason}: it needs ${closed.map((it) => `--add-exports ${it}=ALL-UNNAMED`).join(' ')}`;
  return { ...first, reason, sites: findings.flatMap(({ sites }) => sites) };
}

/** By what the needer declares, before what any other library does. */
function leftOutOf(
  needer: Library,
  holders: readonly { artifact?: string }[],
  { resolved }: Program,
): LeftOut | undefined {
  const all = resolved.leftOut?.filter((it) => holders.some(({ artifact }) => artifact === it.artifact)) ?? [];
  const name = needer.via && `${needer.group}:${needer.artifact}:${needer.version}`;
  return (
    all.find(({ declaredBy }) => declaredBy === name) ??
    all.find(({ reason }) => reason === 'excluded' || reason === 'scope')
  );
}

export function libraryOf(
  lacker: Blame['lacker'],
  { platform: { jdk } }: Program,
  release?: number,
): Library | undefined {
  if (lacker !== 'jdk') return lacker?.library;
  const label = release || jdk?.ownRelease ? `Java ${release ?? jdk?.release}` : jdk ? `JDK ${jdk.release}` : 'the JDK';
  return { address: fileAddress(jdk?.home ?? ''), label, isJdk: true, ...(release && { release }) };
}

/** `needs` all have one lacker. A remedy mends every one of them. */
export async function tryOtherCopies<Need extends Blame>(
  needs: readonly Need[],
  copies: OtherCopies,
  mends: (need: Need, loader: ClassLoader) => Promise<boolean>,
): Promise<{ remedies: Remedy[]; elsewhere: Map<Need, Address[]> }> {
  const remedies: Remedy[] = [];
  const elsewhere = new Map(needs.map((need) => [need, [] as Address[]]));
  const lacker = needs.at(0)?.lacker;
  if (lacker === 'jdk') return { remedies, elsewhere };
  for (const candidate of copies.of(lacker, [...new Set(needs.map(({ blamed }) => blamed))])) {
    const loader = copies.with(candidate, lacker);
    let mendsAll = true;
    for (const need of needs) {
      const address = (await copyIn(candidate, need.blamed))?.address;
      if (address && (await mends(need, loader))) elsewhere.get(need)!.push(address);
      else mendsAll = false;
    }
    if (mendsAll) remedies.push(candidate.library);
    // To add a library, its newest version that would do is all that one needs to know.
    if (mendsAll && !lacker && !candidate.library.isOnClassPath) break;
  }
  return { remedies, elsewhere };
}

async function isMended(failure: Failure, loader: ClassLoader, program: Program): Promise<boolean> {
  const { fault, linked } = failure;
  const again = await loader.load(linked.outline.name);
  if (!again) return false;
  const all = await faultsOf(again, loader, referencesBehind(failure));
  // With no JDK, a class that was missing gets the benefit of the doubt for what it may inherit from there.
  const mayBeInherited = ({ error, owner, key }: Fault): boolean =>
    error.startsWith('NoSuch') &&
    !key?.startsWith('<') &&
    loader.get(owner)!.missingSupertypes.some((name) => program.platform.cannotTell(name));
  const faults = fault.error === 'NoClassDefFoundError' ? all.filter((it) => !mayBeInherited(it)) : all;
  const isSame = ({ owner, key, stage }: Fault): boolean =>
    stage === 'code' || (fault.stage === 'call' ? key === fault.key : stage === 'loading' && owner === fault.owner);
  return !faults.some((it) => isSame(it) && (!it.isSuspected || fault.isSuspected));
}

/** One failure stands for all that the class asks of a missing one. */
function referencesBehind({ fault, linked }: Failure): SymbolicReference[] {
  if (!fault.reference) return [];
  if (fault.error !== 'NoClassDefFoundError') return [fault.reference];
  return [fault.reference, ...linked.copy.code!.references.filter((it) => classOf(it) === fault.owner)];
}

function findingOf(
  { fault, linked, entry, sites = [], path, release }: Failure,
  elsewhere: readonly Address[],
): Finding {
  const { error, owner, key, reason } = fault;
  return {
    error,
    from: { address: linked.copy.address!, className: linked.outline.name },
    className: owner,
    member: key === undefined ? undefined : parseMemberKey(key),
    reason,
    provider: release ? undefined : entry.loader.get(owner)?.copy.address,
    elsewhere,
    sites: sites.map(({ site }) => site),
    path,
  };
}

/**
 * Names the library of each absent package. Packages belong together if they meet below every package that is there,
 * and the name is what they have in common: `org.osgi` for `org.osgi.framework` and `org.osgi.util.tracker`.
 */
function absentLibraries({ entries, platform }: Program, failures: readonly Failure[]): Map<string, string> {
  const present = new Set(['', 'com/', 'org/', 'net/', 'io/', 'javax/', 'jakarta/', 'org/apache/', 'com/google/']);
  for (const packages of [platform.packages, ...entries.map((it) => it.packages)]) {
    for (let folder of packages)
      for (; !present.has(folder); folder = packageOf(folder.slice(0, -1))) present.add(folder);
  }
  const together = groupBy(
    new Set(failures.flatMap(({ lacker, blamed }) => (lacker ? [] : packageOf(blamed)))),
    (top) => {
      while (!present.has(packageOf(top.slice(0, -1)))) top = packageOf(top.slice(0, -1));
      return top;
    },
  );
  const names = new Map<string, string>();
  for (const folders of together.values()) {
    let common = folders[0];
    while (!folders.every((it) => it.startsWith(common))) common = packageOf(common.slice(0, -1));
    for (const folder of folders) names.set(folder, dottedName(common.slice(0, -1)) || 'the default package');
  }
  return names;
}
