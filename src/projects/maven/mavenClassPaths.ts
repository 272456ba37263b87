// The class paths of a Maven project and its modules, and that of a published jar by its own POM.
import { basename, dirname, resolve } from 'node:path';
import { fileAddress } from '../../archive/address';
import { isFolder } from '../../archive/onDisk';
import { gradleCacheOf, gradleCaches, gradleRepository } from '../gradle/gradleCache';
import { parseRelease } from '../jdk';
import type { Resolving } from '../resolving';
import { type Gap, type ResolvedClassPath, type ResolvedEntry, formatCoordinates, unresolved } from '../resolution';
import { shellWord } from '../shellWord';
import { childAt, childrenAt, textAt } from '../xml';
import { collect } from './collect';
import { Descriptors, validDependencies } from './descriptors';
import type { Module } from './inherit';
import { kept } from './kept';
import { layOut } from './layOut';
import { buildFolder, isUncompiled } from './locate';
import { type Model, Models, mavenCommand } from './models';
import { readPom } from './pom';
import { modulesNamedBy, modulesOf, openReactor } from './reactor';
import { mavenSettings } from './settings';
import { localRepository, rootAbove } from './repository';

/** One for the project, or one for each module below it that is more than a list of modules. */
export function mavenClassPaths(file: string, resolving: Resolving): ResolvedClassPath[] {
  const models = modelsFor(file, resolving);
  return models.settings.privateValues.printable(classPathsOfBuild(file, models, resolving));
}

/** The jar, and what its classes were compiled against. */
export function libraryClassPath(jar: string, pomFile: string, resolving: Resolving): ResolvedClassPath {
  const models = modelsFor(undefined, resolving, pomFile);
  return models.settings.privateValues.printable(classPathOfLibrary(jar, pomFile, models, resolving));
}

function classPathsOfBuild(file: string, models: Models, resolving: Resolving): ResolvedClassPath[] {
  const pom = models.read(file);
  resolving.files.watched.add(file);
  if (!('file' in pom)) return [brokenProject(pom, file)];
  const reactor = openReactor(pom, models);
  const descriptors = new Descriptors(models);
  const { modules, gaps: broken } = pom === reactor.modules[0].pom ? reactor : modulesOf(pom, models);
  const leaves = modules.filter((it) => modulesNamedBy(it, models).length === 0 || packagingOf(it, models) !== 'pom');
  // Maven can download for a module only once the modules that it needs are compiled.
  const goal = reactor.modules.length > 1 ? 'test-compile' : 'dependency:resolve';
  const withMends = mending(({ kind }) => models.command(kind === 'not-found' ? goal : 'validate'));
  const resolved = leaves.map((leaf): ResolvedClassPath => {
    const model = models.build(leaf.pom, 'project');
    const own = outputOf(model, models, resolving);
    const { entries, gaps, ...rest } = resolveModel(model, descriptors, resolving, 'maven');
    return {
      ...rest,
      needsCompiling: needsCompiling(model, own.entries, models, resolving),
      entries: [...own.entries, ...entries],
      gaps: withMends([...own.gaps, ...gaps]),
    };
  });
  const unread = broken.map((gap) => brokenProject(gap, gap.address.file));
  return resolved.length + unread.length > 0
    ? [...resolved, ...unread]
    : [{ ...resolveModel(models.build(pom, 'project'), descriptors, resolving, 'maven'), needsCompiling: false }];
}

function classPathOfLibrary(jar: string, pomFile: string, models: Models, resolving: Resolving): ResolvedClassPath {
  const pom = models.read(pomFile);
  const self = { address: fileAddress(jar), isOwn: true, via: [] };
  if (!('file' in pom)) return { ...brokenProject(pom, jar), kind: 'library', name: basename(jar), entries: [self] };
  const built = models.build(pom, 'library');
  const { group, artifact, version } = built;
  const isTests = jar.endsWith('-tests.jar');
  const needed = built.dependencies.filter(({ scope }) => isTests || scope !== 'test');
  const main = isTests ? [{ group, artifact, version, type: 'jar', exclusions: [] }] : [];
  const model = { ...built, dependencies: [...main, ...needed] };
  const { entries, gaps, ...rest } = resolveModel(model, new Descriptors(models), resolving, 'library');
  const mend = `mvn dependency:get ${shellWord(`-Dartifact=${formatCoordinates({ group, artifact, version })}`)}`;
  return {
    ...rest,
    origin: self.address,
    entries: [{ ...self, group, artifact, version }, ...entries],
    gaps: mending(({ kind }) => (kind === 'not-found' ? mend : undefined))(gaps),
  };
}

export function modelsFor(pomFile: string | undefined, resolving: Resolving, libraryPom?: string): Models {
  const { machine, files, context } = resolving;
  const chosen = resolving.repository ?? (libraryPom && repositoryAround(libraryPom, resolving));
  const settings = mavenSettings(pomFile, { machine, files, jdk: resolving.jdkFor(undefined), repository: chosen });
  for (const { path } of settings.repositories) if (!isFolder(path)) files.watched.add(path);
  const roots = settings.repositories.map(({ path, shown }) => (isFolder(path) ? path : shown));
  const repository = localRepository(roots, files);
  const cache = libraryPom && gradleCacheOf(libraryPom);
  return new Models(
    cache ? gradleRepository([cache, ...gradleCaches(machine)], repository, files) : repository,
    settings,
    files,
    context.checkpoint,
  );
}

/** The top of the repository that a POM lies in, which is above the folders of its group. */
function repositoryAround(pomFile: string, { files }: Resolving): string | undefined {
  try {
    const names = (readPom(pomFile).group ?? '').split('.');
    const groupFolder = resolve(pomFile, '../../..');
    const top = resolve(groupFolder, ...names.map(() => '..'));
    if (resolve(top, ...names) !== groupFolder || !files.mayRead(top)) return undefined;
    return rootAbove(top, files);
  } catch {
    return undefined;
  }
}

function resolveModel(
  model: Model,
  descriptors: Descriptors,
  resolving: Resolving,
  kind: 'maven' | 'library',
): ResolvedClassPath {
  const { models } = descriptors;
  const { dependencies: direct, faults } = validDependencies(model, models);
  const gaps = [...models.settings.gaps, ...model.gaps, ...faults];
  const graph = collect(model, direct, descriptors, gaps);
  const layout = layOut(graph, resolving.scope, models, kind === 'library');
  return {
    ...layout,
    kind,
    name: model.artifact || basename(dirname(model.pom.file)),
    origin: fileAddress(model.pom.file),
    gaps: [...gaps, ...layout.gaps],
    release: releaseOf(model, models),
  };
}

/** The project's own classes, as far as they are compiled. */
function outputOf(
  model: Model,
  models: Models,
  { files, scope: wanted }: Resolving,
): { entries: ResolvedEntry[]; gaps: Gap[] } {
  const own = { isOwn: true, group: model.group, artifact: model.artifact, version: model.version };
  const folders = [
    ...(wanted === 'test' ? [{ scope: 'test', ...buildFolder(model, 'testOutputDirectory', models) }] : []),
    { scope: 'compile', ...buildFolder(model, 'outputDirectory', models) },
  ];
  return {
    entries: folders
      .filter(({ path }) => files.mayRead(path) && files.hasFolder(path))
      .map(({ scope, path }) => ({ address: fileAddress(path), ...own, scope, via: [] })),
    gaps: folders
      .filter(({ path }) => !files.mayRead(path))
      .map(({ path, shown }) => files.refusal(model.pom.file, 'its output folder', path, shown)),
  };
}

function packagingOf({ interpolate }: Module, { reveal }: Models): string {
  return reveal(interpolate('${project.packaging}'));
}

/** Nothing where no sources are found, since a plugin may make or add some. */
function needsCompiling(
  model: Model,
  own: readonly ResolvedEntry[],
  models: Models,
  { scope }: Resolving,
): boolean | undefined {
  if (['pom', 'bom', 'ear'].includes(packagingOf(model, models))) return false;
  if (isUncompiled(model, 'main', models)) return true;
  return (scope === 'test' && own.length === 0 && isUncompiled(model, 'test', models)) || undefined;
}

/** What the compiler plugin is told, in its configuration by its properties, or by Maven 4's `<sources>`. */
function releaseOf({ sections, interpolate }: Model, { settings }: Models): number | undefined {
  const configurations = sections
    .flatMap(({ xml }) => [
      ...childrenAt(xml, 'build', 'plugins'),
      ...childrenAt(xml, 'build', 'pluginManagement', 'plugins'),
    ])
    .filter((plugin) => textAt(plugin, 'artifactId') === 'maven-compiler-plugin')
    .map((plugin) => childAt(plugin, 'configuration'));
  const ofSources = sections
    .flatMap(({ xml }) => childrenAt(xml, 'build', 'sources'))
    .map((it) => textAt(it, 'targetVersion') ?? '');
  const told = ['release', 'target', 'source'].flatMap((name) => [
    ...configurations.map((it) => textAt(it, name) ?? ''),
    `\${maven.compiler.${name}}`,
  ]);
  // A multi-release jar has sources for several, of which the oldest is the base.
  return [...ofSources.sort((a, b) => Number(a) - Number(b)), ...told]
    .map((text) => parseRelease(settings.privateValues.revealIf(interpolate(text), (it) => /^(?:1\.)?\d\d?$/.test(it))))
    .find(Boolean);
}

function brokenProject(gap: Gap, file: string): ResolvedClassPath {
  const mend = mavenCommand(gap.address.file, 'validate');
  return unresolved('maven', basename(dirname(file)), fileAddress(file), {
    mend: gap.kind === 'unreadable' ? undefined : mend,
    ...gap,
  });
}

/** It gives each gap once, with its command. Maven has nothing to say on what was refused for lack of trust. */
function mending(mendOf: (gap: Gap) => string | undefined): (gaps: readonly Gap[]) => Gap[] {
  const known = new Map<string, Gap>();
  const mended = (gap: Gap): Gap =>
    kept(known, `${gap.address.file}\0${gap.message}`, () => ({
      ...gap,
      mend: gap.mend ?? (gap.kind === 'unreadable' ? undefined : mendOf(gap)),
    }));
  return (gaps) => [...new Set(gaps.map(mended))];
}
