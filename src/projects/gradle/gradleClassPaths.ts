// The class paths of a Gradle project and its subprojects: from Gradle's own answer, or else from their lock files. A
// build script is a program, so without either there is only the way to get an answer.
import { basename, join } from 'node:path';
import { fileAddress } from '../../archive/address';
import { LANGUAGES, lacksClasses, usualSources } from '../compiled';
import { parseRelease } from '../jdk';
import { listOrNothing } from '../projectFiles';
import { type Gap, type ResolvedClassPath, type ResolvedEntry, gapIn, unresolved } from '../resolution';
import type { Resolving } from '../resolving';
import { answerAbout, answeredClassPaths, isLeftOutOf } from './answeredBuild';
import { gradleCache } from './gradleCache';
import { buildRootOf, byAsking, gradleCommandLine } from './gradleCommand';
import { lockedClassPath } from './lockedClassPath';
import { BUILD_FILES, SETTINGS_FILES, subprojectsOf } from './subprojects';

export const GRADLE_FILES = [...BUILD_FILES, ...SETTINGS_FILES, 'gradle.lockfile'];

const RELEASE =
  /(?:JavaLanguageVersion\.of|jvmToolchain|release(?:\.set)?|(?:target|source)Compatibility)[\s=("']{1,9}(?:JavaVersion\.VERSION_)?(\d[\d._]*)/;

/** Nothing if the folder is no Gradle project. */
export function gradleClassPaths(folder: string, resolving: Resolving): ResolvedClassPath[] | undefined {
  const { files } = resolving;
  const hasScript = GRADLE_FILES.some((name) => files.hasFile(join(folder, name)));
  // A subproject needs no script of its own.
  if (!hasScript && !listOrNothing(folder).some(({ name }) => name === 'src')) return undefined;
  const answer = answerAbout(folder, resolving);
  if (typeof answer === 'object') return answeredClassPaths(folder, answer, resolving);
  const build = buildRootOf(folder, files);
  if (!hasScript && !subprojectsOf(build, files).folders.includes(folder)) return undefined;

  const cause = answer
    ? `Gradle's answer about this build ${answer}`
    : 'only Gradle knows the class paths of this build, and it has not been asked';
  const unasked =
    build !== folder && isLeftOutOf(build, resolving)
      ? gapIn(
          folder,
          'invalid',
          `the build in ${build} does not include this, and it has no settings script of its own`,
        )
      : { ...gapIn(build, 'unsupported', cause), ...byAsking(build) };
  const { folders: subprojects, unfound } = subprojectsOf(folder, files);
  const hasCode = subprojects.length === 0 || files.hasFolder(join(folder, 'src'));
  const all = [folder, ...subprojects].map((project) => gradleClassPath(project, unasked, resolving));
  // The top of a build often has no class path of its own, and then nothing to lock.
  const found = all.filter(({ wholeCache }, at) => at > 0 || hasCode || !wholeCache);
  // Where Gradle has to be asked anyway, it also tells of the subprojects that were not found.
  const isUnasked = found.some(({ wholeCache }) => wholeCache);
  const others = unfound
    .filter(({ gap }) => !isUnasked || gap.kind === 'unreadable')
    .map(({ name, gap }) =>
      unresolved('gradle', name, gap.address, gap.kind === 'unreadable' ? gap : { ...gap, ...byAsking(build) }),
    );
  return [...found, ...others].map((it) => ({ ...it, build }));
}

function gradleClassPath(project: string, unasked: Gap, resolving: Resolving): ResolvedClassPath {
  const { files, machine, scope } = resolving;
  const origin = GRADLE_FILES.map((name) => join(project, name)).find((file) => files.hasFile(file)) ?? project;
  const release = parseRelease(RELEASE.exec(files.textOf(origin) ?? '')?.[1].replace('_', '.'));
  const sets = scope === 'test' ? ['test', 'main'] : ['main'];
  const entries = outputOf(project, sets, resolving);
  const [sources, outputs] = [sets.flatMap((set) => usualSources(project, set)), entries.map((it) => it.address.file)];
  const needsCompiling = lacksClasses(sources, outputs, files) || undefined;
  const known = {
    name: basename(project),
    kind: 'gradle',
    origin: fileAddress(origin),
    release,
    needsCompiling,
  } as const;
  const locked = lockedClassPath(origin, project, gradleCommandLine(project, resolving), resolving);
  if (!locked) return { ...known, entries, dependencies: [], gaps: [unasked], wholeCache: gradleCache(machine) };
  return { ...known, ...locked, entries: [...entries, ...locked.entries] };
}

function outputOf(project: string, sourceSets: readonly string[], { files }: Resolving): ResolvedEntry[] {
  return sourceSets.flatMap((set) =>
    [...LANGUAGES.map((language) => `classes/${language}`), 'resources']
      .map((folder) => join(project, 'build', folder, set))
      .filter((path) => files.hasFolder(path))
      .map((path) => ({ address: fileAddress(path), isOwn: true, scope: set === 'test' ? set : 'compile', via: [] })),
  );
}
