// Finds where build tools and JDKs keep their archives on this machine. It reads settings, and never runs a build.
import { basename, join } from 'node:path';
import { gradleCaches } from './gradle/gradleCache';
import { jdkFolders } from './jdk';
import { type Machine, machineOf, variable } from './machine';
import { isFolder, realPath } from '../archive/onDisk';
import { mavenRepositories } from './maven/settings';

export interface DependencyRoot {
  readonly label: string;
  /** A folder, a `src.zip`, or the `lib/modules` of a JDK that has no jmods. */
  readonly path: string;
}

/** Only those that exist, each once however many links lead to it. Whatever is not given is this machine's. */
export function dependencyRoots(given: Partial<Machine> = {}): DependencyRoot[] {
  const machine = machineOf(given);
  const { home, platform } = machine;
  const candidates = [
    ...mavenRepositories(machine).map((path) => ({ label: 'Maven repository', path })),
    ...gradleCaches(machine).map((path) => ({ label: 'Gradle cache', path })),
    { label: 'Coursier cache', path: coursierCache(machine) },
    { label: 'Coursier cache (old location)', path: join(home, '.coursier/cache/v1') },
    { label: 'Ivy cache', path: join(home, '.ivy2/cache') },
    ...jdkFolders(machine)
      .flatMap((folder) => realPath(folder) ?? [])
      .flatMap(jdkRoots),
  ];
  const seen = new Set<string>();
  return candidates.filter(({ path }) => {
    // A variable may spell a folder in another case than the disk does.
    const real = platform === 'win32' || platform === 'darwin' ? realPath(path)?.toLowerCase() : realPath(path);
    return real !== undefined && !seen.has(real) && seen.add(real);
  });
}

export function coursierCache(machine: Machine): string {
  const { home, platform } = machine;
  const chosen = variable(machine, 'COURSIER_CACHE');
  if (chosen) return chosen;
  if (platform === 'darwin') return join(home, 'Library/Caches/Coursier/v1');
  if (platform !== 'win32') return join(variable(machine, 'XDG_CACHE_HOME') ?? join(home, '.cache'), 'coursier/v1');
  return join(variable(machine, 'LOCALAPPDATA') ?? join(home, 'AppData/Local'), 'Coursier/Cache/v1');
}

/** A JDK on macOS is a bundle with its home inside. Up to Java 8, `src.zip` is at the top. */
function jdkRoots(folder: string): DependencyRoot[] {
  const bundle = folder.replace(/[\\/]Contents[\\/]Home$/, '');
  // Homebrew gives every bundle the same name, in a folder named for the version.
  const name = /openjdk[^\\/]*[\\/]([^\\/]+)[\\/]libexec[\\/]/.exec(bundle)?.[1] ?? basename(bundle);
  return [bundle, join(bundle, 'Contents/Home')].flatMap((home) => [
    { label: `JDK modules (${name})`, path: join(home, isFolder(join(home, 'jmods')) ? 'jmods' : 'lib/modules') },
    { label: `JDK sources (${name})`, path: join(home, 'lib/src.zip') },
    { label: `JDK sources (${name})`, path: join(home, 'src.zip') },
  ]);
}
