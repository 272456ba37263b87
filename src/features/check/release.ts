// Checks a program against the Java release that it must run on, where the JDK at hand is a later one.
import { fileAddress } from '../../archive/address';
import { isReadable } from '../../archive/confinement';
import { ProblemError } from '../../archive/problem';
import { ClassLoader } from '../../classes/classLoader';
import type { Jdk } from '../../classes/classPath';
import { recordedReleases } from '../../classes/ctSym';
import type { OpenFiles } from '../../classes/openFiles';
import { Platform } from '../../classes/platform';
import type { ResolveOptions, ResolvedClassPath } from '../../projects/resolution';
import { startResolving } from '../../projects/resolving';
import { type Failure, type Linkage, linkProgram } from './failures';
import { faultId } from './fault';
import type { CheckedClassPath } from './finding';
import type { Program, ProgramEntry } from './loadedProgram';
import { listed } from './wording';

type ReleaseLinkage = Linkage & Pick<CheckedClassPath, 'release' | 'releaseLimit'>;

/** The class path with a JDK of that release, or with a later one that stands in for it. Throws if there is neither. */
export async function onRelease(
  resolved: ResolvedClassPath,
  release: number | undefined,
  options: ResolveOptions,
  files: OpenFiles,
): Promise<ResolvedClassPath> {
  if (release === undefined) return resolved;
  const { jdkFor } = startResolving(options, files.context);
  const { readable } = files.context.settings;
  // An engine that is confined may read only its own JDK, and those of its class paths.
  const usable = [jdkFor(release), resolved.jdk, jdkFor(undefined)].filter(
    (it): it is Jdk => it !== undefined && (!readable || isReadable(it.classes[0], readable)),
  );
  const jdk = usable.find((it) => it.release >= release) ?? usable.at(0);
  const refusal = `cannot check against Java ${release}`;
  if (!jdk) throw new ProblemError('not-found', `${refusal} without a JDK`);
  if (jdk.release === release) return { ...resolved, release, jdk };
  const recorded = await recordedReleases(jdk, release, files);
  if (recorded.includes(release)) return { ...resolved, release, jdk: standingIn(jdk, release) };
  const message = `${refusal}, since ${whyUnrecorded(jdk, release, recorded)}; name another JDK`;
  throw new ProblemError('not-found', message, fileAddress(jdk.home));
}

function standingIn(jdk: Jdk, release: number): Jdk {
  return { ...jdk, release, ownRelease: jdk.release };
}

function whyUnrecorded(jdk: Jdk, release: number, recorded: readonly number[]): string {
  if (jdk.release < release) return `JDK ${jdk.release} is older`;
  return recorded.length > 0
    ? `JDK ${jdk.release} has no record of a release before ${recorded[0]}`
    : `JDK ${jdk.release} has no lib/ct.sym with the earlier releases`;
}

/**
 * A project must link on the JDK at hand, which runs it here, and on the release that its build names. So this adds
 * what only that release lacks.
 */
export async function linkForRelease(program: Program, files: OpenFiles): Promise<ReleaseLinkage> {
  const linkage = await linkRecorded(program, files);
  const { jdk, release: wanted, kind } = program.resolved;
  if (jdk?.ownRelease) return { ...linkage, release: jdk.release };
  // What a published library was compiled for says nothing of the Java that its user has.
  if (!jdk || wanted === undefined || wanted === jdk.release || kind === 'library') return linkage;
  const recorded = wanted < jdk.release ? await recordedReleases(jdk, wanted, files) : [];
  const release = recorded.find((it) => it >= wanted);
  const instead = `checked against Java ${release ?? jdk.release} and not the project's ${wanted}`;
  const unrecorded = release === wanted ? [] : [`${instead}, since ${whyUnrecorded(jdk, wanted, recorded)}`];
  if (release === undefined) return { ...linkage, releaseLimit: unrecorded[0] };

  // Many a project is compiled for an old Java and only runs on a later one, as such a library shows.
  const forTests = new Set(program.resolved.entries.flatMap(({ scope, address }) => (scope === 'test' ? address : [])));
  const shipped = program.entries.filter(({ library }) => !forTests.has(library.address));
  const later = shipped.filter((entry) => isMostlyLater(entry, release));
  const held = new Set([...program.entries.filter(({ isProgram }) => isProgram), ...(later.length > 0 ? [] : shipped)]);
  const names = listed([...new Set(later.map(({ library }) => library.label))]);
  const unheld = `only the project's classes for Java ${release} were checked against that, since these are for a later one: ${names}; --release ${release} checks all`;

  const platform = await Platform.open(standingIn(jdk, release), files, program.launch.exports);
  const loader = new ClassLoader(program.loader.entries, { platform });
  const entries = program.entries.map((it) => ({ ...it, loader, ...(!held.has(it) && { classes: new Map() }) }));
  const older = await linkRecorded({ ...program, platform, loader, entries }, files);
  const idOf = ({ linked, fault }: Failure): string => `${linked.outline.name} ${faultId(fault)}`;
  const known = new Set(linkage.failures.map(idOf));
  const failures = [...linkage.failures];
  for (const failure of older.failures) {
    const { fault, blamed } = failure;
    if (fault.error === 'UnsupportedClassVersionError' || known.has(idOf(failure))) continue;
    const linked = await program.loader.load(failure.linked.outline.name);
    const entry = linked && program.entryOf(linked.copy);
    // The later steps know only the classes of the first loader.
    const receiver = fault.receiver === failure.linked ? linked : fault.receiver;
    if (entry) failures.push({ fault: { ...fault, receiver }, linked, entry, blamed, lacker: 'jdk', release });
  }
  return {
    ...linkage,
    failures,
    problems: [...linkage.problems, ...platform.problems],
    release,
    releaseLimit: [...unrecorded, ...(later.length > 0 ? [unheld] : [])].join('; ') || undefined,
  };
}

/** A library may have a few classes for a later Java, which it loads only there. */
function isMostlyLater({ classes }: ProgramEntry, release: number): boolean {
  let count = 0;
  for (const { outline } of classes.values()) if (outline.release > release) count++;
  return 2 * count > classes.size;
}

/** For an internal class, a later JDK's copy stands in. What that lacks, the earlier release may have had. */
async function linkRecorded(program: Program, { context }: OpenFiles): Promise<Linkage> {
  const { platform } = program;
  const linkage = await linkProgram(program, context);
  if (!platform.jdk?.ownRelease) return linkage;
  const failures = linkage.failures.filter(
    ({ lacker, blamed }) => lacker !== 'jdk' || !platform.cannotTell(blamed) || platform.get(blamed)?.copy.hiddenIn,
  );
  return { ...linkage, failures, undecided: linkage.undecided + linkage.failures.length - failures.length };
}
