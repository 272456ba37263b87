// The command lines with which the user's own Maven downloads libraries and their sources.
import { dirname, join, relative } from 'node:path';
import { isFile } from '../../archive/onDisk';
import type { Machine } from '../machine';
import { foldersUpFrom } from '../projectFiles';
import { type BuildCommand, toolCommand } from '../runBuildTool';
import type { Artifact } from './artifact';

export interface MavenBuild {
  /** The folder that Maven runs in. */
  readonly top: string;
  /** A folder at or above `top`, beyond which no wrapper is looked for. */
  readonly trusted: string;
  /** If the user has named one. */
  readonly repository?: string;
}

/** Only that file, from the repositories that the module with this POM knows. What it needs is the project's choice. */
export function commandToGet(
  wanted: Artifact,
  pom: string | undefined,
  build: MavenBuild,
  machine: Machine,
): BuildCommand {
  const { group, artifact, version, extension, classifier } = wanted;
  const module = pom ? relative(build.top, dirname(pom)) : '';
  const named = [group, artifact, version, extension, classifier].filter(Boolean).join(':');
  const goal = ['dependency:get', `-Dartifact=${named}`, '-Dtransitive=false'];
  return mavenCommand([...(module ? ['--projects', `./${module}`] : ['--non-recursive']), ...goal], build, machine);
}

/** Every library of every module, or their sources. */
export function commandToResolve(
  { hasModules, sources }: { readonly hasModules: boolean; readonly sources: boolean },
  build: MavenBuild,
  machine: Machine,
): BuildCommand {
  // Maven takes a module for another's library only after its turn to be compiled, in which nothing need be compiled.
  // One module that fails must not keep the others from their downloads.
  const phase = hasModules ? ['--fail-never', 'test-compile', '-Dmaven.main.skip', '-Dmaven.test.skip'] : [];
  return mavenCommand([...phase, 'dependency:resolve', ...(sources ? ['-Dclassifier=sources'] : [])], build, machine);
}

function mavenCommand(
  args: readonly string[],
  { top, trusted, repository }: MavenBuild,
  machine: Machine,
): BuildCommand {
  const folders = foldersUpFrom(top);
  const wrapper = folders
    .slice(0, folders.indexOf(trusted) + 1)
    .map((folder) => join(folder, machine.platform === 'win32' ? 'mvnw.cmd' : 'mvnw'))
    .find(isFile);
  // Maven would otherwise remember for a day that a download has failed.
  const general = ['--batch-mode', '--update-snapshots', ...(repository ? [`-Dmaven.repo.local=${repository}`] : [])];
  return toolCommand('mvn', wrapper, [...general, ...args], top, machine);
}
