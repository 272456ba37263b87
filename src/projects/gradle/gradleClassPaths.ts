// The class paths of a Gradle project and its subprojects, from their lock files. A build script is a program, so
// without a lock file there is no answer, only the way to get one.
import { basename, join } from 'node:path';
import { fileAddress } from '../../archive/address';
import { LANGUAGES, lacksClasses, usualSources } from '../compiled';
import { parseRelease } from '../jdk';
import { isFile } from '../../archive/onDisk';
import { foldersUpFrom } from '../projectFiles';
import { type ResolvedClassPath, type ResolvedEntry, gapIn, unresolved } from '../resolution';
import type { Resolving } from '../resolving';
import { shellWord } from '../shellWord';
import { gradleCache } from './gradleCache';
import { lockedClassPath } from './lockedClassPath';
import { SETTINGS_FILES, subprojectsOf } from './subprojects';

const BUILD_FILES = ['build.gradle.kts', 'build.gradle'];
export const GRADLE_FILES = [...BUILD_FILES, ...SETTINGS_FILES, 'gradle.lockfile'];

const RELEASE =
  /(?:JavaLanguageVersion\.of|jvmToolchain|release(?:\.set)?|(?:target|source)Compatibility)[\s=("']{1,9}(?:JavaVersion\.VERSION_)?(\d[\d._]*)/;

export function gradleClassPaths(folder: string, resolving: Resolving): ResolvedClassPath[] {
  const { files } = resolving;
  const { folders: subprojects, unfound } = subprojectsOf(folder, files);
  const hasCode = subprojects.length === 0 || files.hasFolder(join(folder, 'src'));
  const all = [folder, ...subprojects].map((project) => gradleClassPath(project, resolving));
  // The top of a build often has no class path of its own, and then nothing to lock.
  const found = all.filter(({ wholeCache }, at) => at > 0 || hasCode || !wholeCache);
  const mend = `${gradleCommand(folder, resolving)} projects`;
  return [
    ...found,
    ...unfound.map(({ name, gap }) =>
      unresolved('gradle', name, gap.address, gap.kind === 'unreadable' ? gap : { ...gap, mend }),
    ),
  ];
}

function gradleClassPath(project: string, resolving: Resolving): ResolvedClassPath {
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
  const gradle = gradleCommand(project, resolving);

  const locked = lockedClassPath(origin, project, gradle, resolving);
  if (!locked) {
    const message =
      'only Gradle knows this class path, since no gradle.lockfile has it; ' +
      'add dependencyLocking { lockAllConfigurations() } to the build, and write the file';
    const gap = { ...gapIn(origin, 'unsupported', message), mend: `${gradle} dependencies --write-locks` };
    return { ...known, entries, dependencies: [], gaps: [gap], wholeCache: gradleCache(machine) };
  }
  return { ...known, ...locked, entries: [...entries, ...locked.entries] };
}

function gradleCommand(project: string, { files, machine }: Resolving): string {
  const wrapper = foldersUpFrom(project)
    .map((folder) => join(folder, machine.platform === 'win32' ? 'gradlew.bat' : 'gradlew'))
    .find((file) => files.mayRead(file) && isFile(file));
  return `${shellWord(wrapper ?? 'gradle')} -p ${shellWord(project)}`;
}

function outputOf(project: string, sourceSets: readonly string[], { files }: Resolving): ResolvedEntry[] {
  return sourceSets.flatMap((set) =>
    [...LANGUAGES.map((language) => `classes/${language}`), 'resources']
      .map((folder) => join(project, 'build', folder, set))
      .filter((path) => files.hasFolder(path))
      .map((path) => ({ address: fileAddress(path), isOwn: true, scope: set === 'test' ? set : 'compile', via: [] })),
  );
}
