// The libraries of a Gradle project by its lock file, each with its jar, and a gap for all that such a file cannot tell.
import { basename, dirname, join } from 'node:path';
import { fileAddress } from '../../archive/address';
import { fileText } from '../../archive/fileText';
import { groupBy } from '../../archive/groupBy';
import { childrenOf, isFile } from '../../archive/onDisk';
import { classifierOf, fileNameOf, isWellFormed } from '../maven/artifact';
import { coordinatesOf, readPom } from '../maven/pom';
import { localRepository } from '../maven/repository';
import { mavenRepositories } from '../maven/settings';
import { type ProjectFiles, foldersUpFrom, readSmallFile } from '../projectFiles';
import {
  type Dependency,
  type Gap,
  type ResolvedClassPath,
  type ResolvedEntry,
  formatCoordinates,
  gapIn,
} from '../resolution';
import type { Resolving } from '../resolving';
import { childAt, textAt } from '../xml';
import { filesOfVersion, folderOfVersion, gradleCaches } from './gradleCache';
import { buildRootOf, byAsking } from './gradleCommand';
import { type Lock, type Locked, lockOf } from './lockFile';
import { APPLIES_SCRIPT, BUILD_FILES, SETTINGS_FILES, scriptIn } from './subprojects';

const CAVEAT = "A lock file gives the versions, but not Gradle's order.";

/** What in a script puts something on a class path that is not locked, or may. The first that is found is named. */
const BEYOND_THE_LOCK: readonly (readonly [RegExp, string])[] = [
  [
    /(?<![\w$])project\s?[("']|\bprojects\.\w|\b(?:findProject|rootProject\s?\)|rootProject$)/m,
    'other projects of the build',
  ],
  [/\bincludeBuild\b/, 'included builds'],
  [/(?<!puts\.)\b(?:files|fileTree)\s?\(|\bflatDir\b/, 'local files'],
  [/\b(?:gradleApi|gradleTestKit|gradleKotlinDsl|localGroovy)\b|java-gradle-plugin|kotlin-dsl/, "Gradle's own jars"],
  [/java-test-fixtures|\.output\b/, 'the classes of other source sets'],
  [/\bclassifier\b|["'][\w.-]+:[\w.-]+:[^"':\s]*:[\w$]/, 'classifiers'],
  [/\bignoredDependencies\b|\bLENIENT\b/, 'the libraries that are exempt from locking'],
  [APPLIES_SCRIPT, 'the projects and files that an applied script may add'],
];

/** A library that a script asks for in plain words, and that is on the class paths of every scope. */
const DECLARED = /\b(?:api|implementation)[ (]{1,3}["']([\w.-]+:[\w.-]+)[:"']/g;
/** With these, such a line may be about another project or target, or only limit a version. */
const DECLARES_FOR_OTHERS = /\b(?:constraints|subprojects|configure|multiplatform)\b/;

/** Without the project's own classes. Nothing if no class path of this scope is locked. `gradle` runs the project. */
export function lockedClassPath(
  origin: string,
  project: string,
  gradle: string,
  resolving: Resolving,
): Pick<ResolvedClassPath, 'entries' | 'dependencies' | 'gaps' | 'caveat' | 'isUnordered'> | undefined {
  const { files, machine, scope } = resolving;
  const lock = lockOf(project, scope, files);
  if (!lock) return undefined;
  if (lock.fault)
    return { entries: [], dependencies: [], gaps: [{ ...lock.fault, mend: `${gradle} dependencies --write-locks` }] };
  const root = buildRootOf(project, files);
  const untold = (place: string, message: string): Gap => ({
    ...gapIn(place, 'unsupported', message),
    ...byAsking(root),
  });
  const repository = localRepository(mavenRepositories(machine, resolving.repository), files);
  const entries: ResolvedEntry[] = [];
  const gaps: Gap[] = [];
  const dependencies = lock.libraries.flatMap((library): Dependency[] => {
    const name = formatCoordinates(library);
    if (!isWellFormed({ ...library, extension: 'jar' })) {
      gaps.push(gapIn(join(project, 'gradle.lockfile'), 'invalid', `"${name}" are not valid coordinates`));
      return [];
    }
    const folders = gradleCaches(machine).map((cache) => folderOfVersion(cache, library));
    const found = jarsOf(library, folders, repository.pathOf({ ...library, extension: 'jar' }));
    if (!found) {
      files.watched.add(folders.at(-1)!);
      gaps.push({ ...gapIn(folders.at(-1)!, 'not-found', `${name} is not downloaded`), mend: `${gradle} build` });
    } else if (found.doubtful.length > 0) {
      const jars = found.doubtful.map((jar) => basename(jar)).join(', ');
      gaps.push(
        untold(
          root,
          `a lock file names no classifier, so it does not tell whether ${jars} ${found.doubtful.length > 1 ? 'are' : 'is'} used`,
        ),
      );
    }
    if (!found?.taken.length) return [{ ...library, state: found ? 'no-classes' : 'missing', children: [] }];
    return found.taken.map((jar) => {
      if (!files.mayRead(jar)) {
        gaps.push(files.refusal(origin, name, jar));
        return { ...library, state: 'missing', children: [] };
      }
      const located = { ...library, classifier: classifierOf(jar, library), address: fileAddress(jar) };
      entries.push({ ...located, isOwn: false, via: [] });
      return { ...located, state: 'used', children: [] };
    });
  });
  for (const what of beyond(lock, project, root, files)) gaps.push(untold(root, `a lock file does not name ${what}`));
  return { entries, dependencies, gaps, caveat: CAVEAT, isUnordered: true };
}

/** What the class path may have besides. The scripts of the projects above can configure this one too. */
function beyond(lock: Lock, project: string, root: string, files: ProjectFiles): string[] {
  const { unlocked, isAndroid } = lock;
  const upwards = foldersUpFrom(project);
  const scripts = upwards.slice(0, upwards.indexOf(root) + 1).map((folder) => scriptIn(folder, BUILD_FILES, files));
  // The settings name projects in order to place them.
  const settings = scriptIn(root, SETTINGS_FILES, files)?.code.match(
    /\bincludeBuild\b|\b(?:before|after|all)[pP]rojects?\b[^]*/,
  )?.[0];
  const code = [...scripts.map((it) => it?.code), settings].join('\n');
  const inScripts = BEYOND_THE_LOCK.find(([sign]) => sign.test(code))?.[1];
  const ofPlugins = files.hasFolder(join(root, 'buildSrc'))
    ? 'the projects and files that buildSrc may add'
    : undefined;
  const hasTests = ['src/test', 'build/classes/java/test'].some((folder) => files.hasFolder(join(project, folder)));
  return [
    (isAndroid ? "Android's platform" : undefined) ?? inScripts ?? ofPlugins ?? notLocked(lock, scripts[0]?.code),
    ...unlocked
      .filter((name) => hasTests || !/test/i.test(name))
      .map((name) => `the libraries of ${name}, which is not locked`),
  ].filter((it) => it !== undefined);
}

/** The first library that has been added to the script since the lock file was written. */
function notLocked({ libraries }: Lock, script = ''): string | undefined {
  const locked = new Set(libraries.map(({ group, artifact }) => `${group}:${artifact}`));
  const declared = DECLARES_FOR_OTHERS.test(script) ? [] : [...script.matchAll(DECLARED)].map(([, name]) => name);
  const name = declared.find((it) => !locked.has(it));
  return name && `${name}, which the script asks for`;
}

/**
 * Nothing if it is not downloaded, and no jar for a library that has none, such as a BOM. The caches serve all of the
 * user's projects, so a jar with a classifier need not be this one's. Without a plain jar, those are all that can be meant.
 */
function jarsOf(
  library: Locked,
  folders: readonly string[],
  inRepository: string,
): { taken: string[]; doubtful: string[] } | undefined {
  const cached = folders.flatMap((folder) => filesOfVersion(folder));
  const isJar = (path: string): boolean => /(?<!-sources|-javadoc)\.[ja]ar$/.test(path);
  // Of several files with one name, the first.
  let jars = [...groupBy(cached.filter(isJar), (path) => basename(path)).values()].map(([first]) => first);
  if (jars.length === 0) {
    const pom = join(dirname(inRepository), fileNameOf({ ...library, extension: 'pom' }));
    const reasons = [...cached, pom].map((descriptor) => whyNoJar(descriptor, library));
    if (reasons.includes('moved') || !isFile(inRepository))
      return reasons.some(Boolean) ? { taken: [], doubtful: [] } : undefined;
    const prefix = basename(inRepository, '.jar');
    jars = childrenOf(dirname(inRepository)).filter((path) => isJar(path) && basename(path).startsWith(prefix));
  }
  const plainNames = [
    basename(inRepository),
    ...['jar', 'aar'].map((extension) => fileNameOf({ ...library, extension })),
  ];
  const plain = jars.find((path) => plainNames.includes(basename(path)));
  return { taken: plain ? [plain] : jars, doubtful: jars.length > 1 ? jars.filter((it) => it !== plain) : [] };
}

/** A POM has moved, or says so by its packaging. Gradle's own metadata points to another module, or names no file. */
function whyNoJar(descriptor: string, library: Locked): 'moved' | 'none' | undefined {
  if (!/\.(?:pom|module)$/.test(descriptor) || !isFile(descriptor)) return undefined;
  try {
    if (descriptor.endsWith('.module')) {
      const text = fileText(readSmallFile(descriptor));
      return text.includes('"available-at"') || !text.includes('"files"') ? 'none' : undefined;
    }
    const { xml } = readPom(descriptor);
    const relocation = childAt(xml, 'distributionManagement', 'relocation');
    const { group, artifact } = relocation ? coordinatesOf(relocation) : library;
    if ((group || library.group) !== library.group || (artifact || library.artifact) !== library.artifact)
      return 'moved';
    return textAt(xml, 'packaging') === 'pom' ? 'none' : undefined;
  } catch {
    // Then the jar counts as not downloaded, and downloading it tells what is wrong.
    return undefined;
  }
}
