// Which build a folder belongs to, and which Gradle runs that.
import { basename, join } from 'node:path';
import { isFile } from '../../archive/onDisk';
import type { Machine } from '../machine';
import { type ProjectFiles, foldersUpFrom } from '../projectFiles';
import type { Gap } from '../resolution';
import type { Resolving } from '../resolving';
import { type BuildCommand, toolCommand } from '../runBuildTool';
import { shellWord } from '../shellWord';
import { SETTINGS_FILES } from './subprojects';

/** As Gradle finds it: the nearest folder with a settings script. `buildSrc` is a build even without one. */
export function buildRootOf(project: string, files: ProjectFiles): string {
  const isRoot = (folder: string): boolean =>
    basename(folder) === 'buildSrc' || SETTINGS_FILES.some((name) => files.hasFile(join(folder, name)));
  return foldersUpFrom(project).find(isRoot) ?? project;
}

/** For a gap that closes when Gradle is asked about the build at `root`. */
export function byAsking(root: string): Pick<Gap, 'mend' | 'buildToAsk'> {
  return { mend: `jardive classpath --ask-build ${shellWord(root)}`, buildToAsk: root };
}

/** The gap of an answer that is out of date. */
export interface Outdated extends Gap {
  /** It differs after each further change to the build's files. */
  readonly buildState: string;
}

export function isOutdated(gap: Gap): gap is Outdated {
  return 'buildState' in gap;
}

/** What the user would type to run Gradle on a project. */
export function gradleCommandLine(project: string, { files, machine }: Resolving): string {
  const wrapper = wrapperOf(buildRootOf(project, files), machine, (file) => files.mayRead(file) && isFile(file));
  return `${shellWord(wrapper ?? 'gradle')} -p ${shellWord(project)}`;
}

/** The build's wrapper, or that of a build around it. */
function wrapperOf(root: string, { platform }: Machine, exists = isFile): string | undefined {
  return foldersUpFrom(root)
    .filter((folder) => folder === root || SETTINGS_FILES.some((name) => exists(join(folder, name))))
    .map((folder) => join(folder, platform === 'win32' ? 'gradlew.bat' : 'gradlew'))
    .find((file) => exists(file));
}

/** The wrapper, else `gradle`. Throws if there is neither. */
export function gradleCommand(root: string, args: readonly string[], machine: Machine): BuildCommand {
  return toolCommand('gradle', wrapperOf(root, machine), args, root, machine);
}
