// From a path to its class paths: decides what kind of project or program it is. It reads files, and runs nothing.
import { basename, dirname, join, resolve } from 'node:path';
import { type Address, formatAddress, nameOf } from '../archive/address';
import { distinctBy } from '../archive/groupBy';
import { isFile, isFolder } from '../archive/onDisk';
import { ProblemError } from '../archive/problem';
import type { ReadContext } from '../archive/readContext';
import { withJarsOfAars } from './gradle/android';
import { cachedPomOf } from './gradle/gradleCache';
import { GRADLE_FILES, gradleClassPaths } from './gradle/gradleClassPaths';
import { listedClassPaths } from './listed/listedClassPaths';
import {
  ANT_FILE,
  OTHER_BUILD_FILES,
  besideAntFile,
  otherBuildClassPath,
  otherBuildFileIn,
} from './listed/otherBuilds';
import type { Machine } from './machine';
import { libraryClassPath, mavenClassPaths } from './maven/mavenClassPaths';
import { pomBeside } from './maven/repository';
import { contentsAt } from './programs/contents';
import { type Programs, programsIn, withProblems } from './programs/programClassPaths';
import { type ResolveOptions, type Resolution, type ResolvedClassPath, type Start, unresolved } from './resolution';
import { type Resolving, startResolving } from './resolving';

const EXPECTED = 'a Maven or Gradle project, a war, an ear, a jar, or a folder of jars or classes';
const MAX_NAMED = 5;

/**
 * `start` is a project's folder or build file, a jar in a repository, a built program at any depth, or a folder that
 * holds projects or jars. It throws only if that is none of these; whatever else goes wrong is a gap in the answer.
 */
export async function resolveClassPaths(
  start: Start,
  options: ResolveOptions,
  context: ReadContext,
  given?: Partial<Machine>,
): Promise<Resolution> {
  const resolving = startResolving(options, context, given);
  const { files } = resolving;
  const isHeld = context.held.has(start.file);
  if (!isHeld && !files.mayRead(start.file)) {
    throw new ProblemError('unreadable', files.refusal(start.file, 'it', start.file).message, start);
  }
  const isOnDisk = !isHeld && start.steps.length === 0;
  const ofBuild = start.classPath
    ? await listedClassPaths(start.classPath, resolve(start.file, isFile(start.file) ? '..' : ''), resolving)
    : isOnDisk && buildClassPaths(resolve(start.file), resolving);
  const { classPaths, problems } = ofBuild ? { classPaths: ofBuild, problems: [] } : await programsAt(start, resolving);
  const refused = [...files.refused.values()];
  if (classPaths.length + refused.length === 0) {
    const named = problems.slice(0, MAX_NAMED).map(({ address, message }) => `${formatAddress(address)} (${message})`);
    const rest = problems.length > MAX_NAMED ? `, and ${problems.length - MAX_NAMED} more` : '';
    const left = problems.length > 0 ? `; passed over ${named.join(', ')}${rest}` : '';
    throw new ProblemError('invalid', `it has no class path: expected ${EXPECTED}${left}`, start);
  }
  const found = classPaths.length > 0 ? classPaths : [unresolved('folder', nameOf(start), start, refused.shift()!)];
  return {
    classPaths: withProblems({
      classPaths: await withJarsOfAars(found, resolving),
      problems: [...refused, ...problems],
    }).map((it) => ({
      ...it,
      jdk: resolving.jdkFor(it.release),
    })),
    watched: [...files.watched].map((path) => resolve(path)),
  };
}

/** Nothing if no build tool describes this path. Where a folder has both builds, Maven's gives the exact answer. */
function buildClassPaths(path: string, resolving: Resolving): ResolvedClassPath[] | undefined {
  const { files } = resolving;
  if (isFolder(path)) {
    const pom = join(path, 'pom.xml');
    if (files.hasFile(pom)) return mavenClassPaths(pom, resolving);
    const ofGradle = gradleClassPaths(path, resolving);
    if (ofGradle) return ofGradle;
    const other = otherBuildFileIn(path, files);
    return other && basename(other) !== ANT_FILE ? [otherBuildClassPath(other, resolving.scope)] : undefined;
  }
  if (!isFile(path)) return undefined;
  if (GRADLE_FILES.includes(basename(path))) return gradleClassPaths(dirname(path), resolving);
  if ([...OTHER_BUILD_FILES, ANT_FILE].includes(basename(path))) return [otherBuildClassPath(path, resolving.scope)];
  if (/\.(?:xml|pom)$/.test(path)) return mavenClassPaths(path, resolving);
  const pom = path.endsWith('.jar') ? (pomBeside(path) ?? cachedPomOf(path)) : undefined;
  if (pom && files.mayRead(pom)) return [libraryClassPath(path, pom, resolving)];
  if (pom) files.refused.set(pom, files.refusal(path, 'its POM', pom));
  return undefined;
}

/** A project below a folder stands for its class paths, not for the jars that it has built. */
async function programsAt(address: Address, resolving: Resolving): Promise<Programs> {
  const { files, scope } = resolving;
  const isBuildFile = (path: string): boolean =>
    OTHER_BUILD_FILES.includes(basename(path))
      ? otherBuildFileIn(dirname(path), files) === path
      : ['pom.xml', ...GRADLE_FILES].includes(basename(path)) && files.hasFile(path);
  const contents = await contentsAt(address, resolving, isBuildFile);
  const built = contents.projects.flatMap((folder) => buildClassPaths(resolve(folder), resolving) ?? []);
  const { classPaths, problems } = await programsIn(contents, resolving);
  const all = [...classPaths, ...distinctBy(built, (it) => it.origin.file)];
  const ofAnt = address.steps.length === 0 && isFolder(address.file) && otherBuildFileIn(resolve(address.file), files);
  return { classPaths: ofAnt ? besideAntFile(all, ofAnt, scope) : all, problems };
}
