// What the resolvers of Maven, Gradle and built programs share while they answer one request, and the one rule on
// what they may read for a project that is not trusted.
import { resolve } from 'node:path';
import { fileAddress } from '../archive/address';
import { adviceForServer, throughLinks } from '../archive/confinement';
import { isFolder } from '../archive/onDisk';
import { ProblemError } from '../archive/problem';
import type { ReadContext } from '../archive/readContext';
import type { Jdk } from '../classes/classPath';
import { gradleCaches } from './gradle/gradleCache';
import { findJdk } from './jdk';
import { type Machine, machineOf } from './machine';
import { mavenRepositories } from './maven/settings';
import { ProjectFiles } from './projectFiles';
import type { ClassPathScope, ResolveOptions } from './resolution';

export interface Resolving {
  readonly scope: ClassPathScope;
  /** The Maven repository, if the user has named one. */
  readonly repository?: string;
  readonly machine: Machine;
  readonly files: ProjectFiles;
  /** It opens only what `files` may read. */
  readonly context: ReadContext;
  /** For no release, it is the JDK that Maven would run on. */
  readonly jdkFor: (release: number | undefined) => Jdk | undefined;
}

function adviceForEditor(path: string): string {
  return `to have ${path} read, trust the workspace or add its folder`;
}

/** An engine that is confined, as a server's is, confines every resolution, whatever `within` says. */
export function startResolving(asked: ResolveOptions, context: ReadContext, given?: Partial<Machine>): Resolving {
  const { settings } = context;
  const options = {
    ...asked,
    jdk: asked.jdk ?? settings.jdk,
    jdkCandidates: asked.jdkCandidates ?? settings.jdkCandidates,
  };
  const { repository, scope = 'test' } = options;
  if (repository !== undefined && !isFolder(repository)) {
    throw new ProblemError('not-found', 'no such folder, so no repository', fileAddress(repository));
  }
  const machine = machineOf(given);
  const jdks = new Map<number | undefined, Jdk | undefined>();
  const jdkFor = (release: number | undefined): Jdk | undefined => {
    if (!jdks.has(release)) jdks.set(release, findJdk({ ...options, release }, machine));
    return jdks.get(release);
  };
  const chosen = settings.readable ?? options.within;
  const readable = chosen && readableWith(chosen, repository, jdkFor(undefined), machine);
  const files = new ProjectFiles(
    readable && { readable, advice: settings.readable ? adviceForServer : adviceForEditor },
  );
  const confined = readable ? { ...context, settings: { ...settings, readable } } : context;
  return { scope, repository, machine, files, context: confined, jdkFor };
}

/**
 * All that may be read: the paths that the user has chosen, the user's own Maven repository and Gradle cache, and the
 * JDK. No file of a project has a say in it.
 */
export function readableWith(
  chosen: Iterable<string>,
  repository: string | undefined,
  jdk: Jdk | undefined,
  machine = machineOf(),
): Set<string> {
  const own = [...mavenRepositories(machine, repository), ...gradleCaches(machine), ...(jdk ? [jdk.home] : [])];
  return spellingsOf([...chosen, ...own]);
}

export function spellingsOf(paths: readonly string[]): Set<string> {
  return new Set(paths.map((path) => resolve(path)).flatMap((path) => [path, throughLinks(path)]));
}
