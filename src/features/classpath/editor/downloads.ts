// Download and Download Sources: the user's own Maven or Gradle fetches what is missing, as a visible task.
import { homedir } from 'node:os';
import { basename, dirname, extname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import * as vscode from 'vscode';
import { groupBy } from '../../../archive/groupBy';
import { isFile } from '../../../archive/onDisk';
import { ProblemError } from '../../../archive/problem';
import { runBuildTask } from '../../../editor/buildTask';
import type { Services } from '../../../editor/services';
import { resolveOptions } from '../../../editor/settings';
import { askGradle } from '../../../engine/askGradle';
import { machineOf } from '../../../projects/machine';
import type { Artifact } from '../../../projects/maven/artifact';
import { type MavenBuild, commandToGet, commandToResolve } from '../../../projects/maven/mavenDownloads';
import { parseCoordinates } from '../../../projects/parseCoordinates';
import { foldersUpFrom } from '../../../projects/projectFiles';
import { type Gap, type ResolvedClassPath, type ResolvedEntry, formatCoordinates } from '../../../projects/resolution';
import { type BuildCommand, type BuildListener, runBuildTool } from '../../../projects/runBuildTool';
import { coordinatesOf } from '../record';

const MAX_CAUSE_LENGTH = 400;

/** The file whose absence a gap tells of. Coordinates with any but plain characters reach no command line. */
export function missingFile({ kind, message, address }: Gap): Artifact | undefined {
  const named = kind === 'not-found' && /(?:^| )(\S+) is not downloaded/.exec(message)?.[1];
  const library = named ? parseCoordinates(named) : undefined;
  return library?.text === named ? { ...library!, extension: extname(address.file).slice(1) } : undefined;
}

export function isOfBuild({ kind }: ResolvedClassPath): boolean {
  return kind === 'maven' || kind === 'gradle';
}

/** Outside a build, only for a jar that Maven has downloaded, since it would put the sources of any other elsewhere. */
export function canGetSources(classPath: ResolvedClassPath, entry: ResolvedEntry): boolean {
  const [{ file }, named] = [entry.address, coordinatesOf(entry) ?? ''];
  if (!/\.[ja]ar$/.test(file) || parseCoordinates(named)?.text !== named) return false;
  return isOfBuild(classPath) || isFile(join(dirname(file), '_remote.repositories'));
}

/** One library and what that turns out to need, or else all that the builds of these modules lack. */
export async function download(services: Services, modules: readonly ResolvedClassPath[], gap?: Gap): Promise<void> {
  const missing = gap && missingFile(gap);
  for (const [module] of byBuild(modules)) {
    const name = `Download ${missing ? formatCoordinates(missing) : `the libraries of ${topOf(module)}`}`;
    await run(services, name, async (listener) => {
      if (module.build) return askGradle(services.engine, module.build, listener);
      const before = new Set((await missingIn(services, module)).map(formatCoordinates));
      if (missing) {
        const isSame = (it: Artifact): boolean => formatCoordinates(it) === formatCoordinates(missing);
        // A jar brings its POM along.
        const jar = (await missingIn(services, module)).find((it) => isSame(it) && it.extension !== 'pom');
        await runMaven(commandToGet(jar ?? missing, module.origin.file, mavenBuild(module), machineOf()), listener);
        if ((await missingIn(services, module)).every((it) => before.has(formatCoordinates(it)))) return;
      }
      await resolveAll(services, module, false, listener);
    });
  }
}

/** Those of one library, or else of all in the builds of these modules. */
export async function downloadSources(
  services: Services,
  modules: readonly ResolvedClassPath[],
  entry?: ResolvedEntry,
): Promise<void> {
  const library = entry && parseCoordinates(coordinatesOf(entry)!)!;
  const named = library && formatCoordinates({ ...library, classifier: undefined });
  for (const [module] of byBuild(modules)) {
    await run(services, `Download the sources of ${named ?? topOf(module)}`, (listener) => {
      if (module.build)
        return askGradle(services.engine, module.build, { ...listener, sources: named ? [named] : 'all' });
      if (!library) return resolveAll(services, module, true, listener);
      const classifier = library.classifier === 'tests' ? 'test-sources' : 'sources';
      const pom = module.kind === 'maven' ? module.origin.file : undefined;
      const wanted = { ...library, classifier, extension: 'jar' };
      return runMaven(commandToGet(wanted, pom, mavenBuild(module), machineOf()), listener);
    });
  }
}

/** A run that fails may still have fetched something. */
async function run(services: Services, name: string, work: (listener: BuildListener) => Promise<void>): Promise<void> {
  await runBuildTask(name, work).finally(() => services.roots.projects.all());
}

function byBuild(modules: readonly ResolvedClassPath[]): ResolvedClassPath[][] {
  return [...groupBy(modules, topOf).values()];
}

function topOf(module: ResolvedClassPath): string {
  return module.build ?? mavenBuild(module).top;
}

/** Nothing above the workspace's folder is trusted. For a jar that no project has, Maven runs in the home folder. */
function mavenBuild({ kind, origin: { file } }: ResolvedClassPath): MavenBuild {
  const { repository } = resolveOptions();
  const trusted = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(file))?.uri.fsPath;
  if (kind !== 'maven' || !trusted) return { top: homedir(), trusted: '', repository };
  const inside = foldersUpFrom(dirname(file)).filter((folder) => folder.length >= trusted.length);
  return { top: inside.findLast((folder) => isFile(join(folder, 'pom.xml'))) ?? dirname(file), trusted, repository };
}

async function modulesBeside({ roots }: Services, module: ResolvedClassPath): Promise<ResolvedClassPath[]> {
  return (await roots.projects.all()).filter((it) => it.kind === 'maven' && topOf(it) === topOf(module));
}

async function missingIn(services: Services, module: ResolvedClassPath): Promise<Artifact[]> {
  return (await modulesBeside(services, module)).flatMap(({ gaps }) => gaps.flatMap((gap) => missingFile(gap) ?? []));
}

async function resolveAll(
  services: Services,
  module: ResolvedClassPath,
  sources: boolean,
  listener: BuildListener,
): Promise<void> {
  const hasModules = (await modulesBeside(services, module)).length > 1;
  await runMaven(commandToResolve({ hasModules, sources }, mavenBuild(module), machineOf()), listener);
}

async function runMaven(command: BuildCommand, { onLine, signal }: BuildListener): Promise<void> {
  let cause: string | undefined;
  let hasFailed = false as boolean;
  onLine([basename(command.program), ...command.args].join(' '), false);
  const status = await runBuildTool(command, {
    signal,
    onLine(line, isError) {
      const plain = stripVTControlCharacters(line);
      cause ??= /^\[ERROR\] (?:Failed to execute goal .*?on project \S+ )?(.*\w.*)/.exec(plain)?.[1];
      // Told never to fail, it ends with status 0 all the same.
      hasFailed ||= plain === '[INFO] BUILD FAILURE';
      onLine(line, isError);
    },
  });
  if (status === 0 && !hasFailed) return;
  throw new ProblemError(
    'failed',
    `Maven failed${cause ? `: ${cause.slice(0, MAX_CAUSE_LENGTH)}` : ` with status ${status}`}`,
  );
}
