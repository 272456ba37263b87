// One project's class path by Gradle's answer, as far as its files are there now.
import { basename, join } from 'node:path';
import { fileAddress } from '../../archive/address';
import { isFolder } from '../../archive/onDisk';
import { lacksClasses } from '../compiled';
import {
  type Dependency,
  type Gap,
  type ResolvedClassPath,
  type ResolvedEntry,
  formatCoordinates,
  gapIn,
} from '../resolution';
import type { Resolving } from '../resolving';
import { resourceClassesOf } from './android';
import type { Answer, Project, StoredPath } from './answer';
import { coordinatesOf, dependencyTree } from './dependencyTree';
import { byAsking, gradleCommandLine } from './gradleCommand';
import type { Component, SourceSet } from './initScript';

/** `test` has every library, so what is only compiled against follows what the tests run with. */
const PATHS_OF_SCOPE = {
  compile: ['compile'],
  runtime: ['runtime'],
  test: ['testRuntime', 'testCompile', 'runtime', 'compile'],
} as const;
/** Gradle puts whatever a dependency publishes on a class path, and Java passes over it. */
const NO_CLASSES = /\.(?:pom|module|xml|json|properties|txt|so|dll|dylib|jnilib|exe|gz)$/i;
const ANDROID_CAVEAT = "Other Android modules of the build come first, which may not be Gradle's order.";

/** A file or a folder on one of Gradle's class paths. */
interface Place {
  readonly path: string;
  readonly component?: Component;
}

/** The files of an answer: what each stands for, and whether it is there. All of its projects share them. */
export class AnsweredFiles {
  private readonly jars: ReadonlyMap<string, readonly string[]>;
  private readonly outputs: ReadonlyMap<string, { project: Project; set: SourceSet }>;
  private readonly projects: ReadonlyMap<string, Project>;
  private readonly states = new Map<string, 'present' | 'absent' | 'refused'>();
  private readonly uncompiled = new Map<SourceSet, boolean>();

  constructor(
    readonly answer: Answer,
    readonly resolving: Resolving,
  ) {
    const { projects } = answer;
    this.projects = new Map(projects.map((it) => [it.path, it]));
    this.jars = new Map(projects.flatMap(({ jars }) => Object.entries(jars)));
    this.outputs = new Map(
      projects.flatMap((project) =>
        project.sourceSets.flatMap((set) => set.outputs.map((path) => [path, { project, set }] as const)),
      ),
    );
  }

  /** In Gradle's order. A project's jar stands for the folders that it is made of, which are fresher. */
  placesOn({ files, components }: StoredPath): Place[] {
    const byId = new Map(components.map((at) => [this.answer.components[at].id, this.answer.components[at]]));
    return files.flatMap((at) => {
      const { path, component: id = '' } = this.answer.files[at];
      const component = byId.get(id);
      const paths = path
        ? (this.jars.get(path) ?? [path])
        : outputsOf(this.projects.get(component?.project ?? ''), 'main');
      return paths.filter((it) => !NO_CLASSES.test(it) || this.outputs.has(it)).map((it) => ({ path: it, component }));
    });
  }

  makerOf(path: string): { project: Project; set: SourceSet } | undefined {
    return this.outputs.get(path);
  }

  stateOf(path: string): 'present' | 'absent' | 'refused' {
    const { files } = this.resolving;
    if (!this.states.has(path)) {
      const state = !files.mayRead(path) ? 'refused' : files.hasFile(path) || isFolder(path) ? 'present' : 'absent';
      this.states.set(path, state);
    }
    return this.states.get(path)!;
  }

  isUncompiled(set: SourceSet): boolean {
    if (!this.uncompiled.has(set))
      this.uncompiled.set(set, lacksClasses(set.sources, set.outputs, this.resolving.files));
    return this.uncompiled.get(set)!;
  }
}

export function answeredClassPath(project: Project, build: AnsweredFiles): Omit<ResolvedClassPath, 'name'> {
  const { answer, resolving } = build;
  const { files, scope } = resolving;
  const origin = files.hasFile(project.buildFile) ? project.buildFile : project.folder;
  const scopeOf = scopesIn(project, answer);
  const entries = new Map<string, ResolvedEntry>();
  const dependencies: Dependency[] = [];
  const gaps: Gap[] = [];

  // The version of each library on the earlier class paths, which hides any other on a later one.
  const taken = new Map<string, string>();
  const newAmong = (all: readonly Dependency[]): Dependency[] =>
    all
      .map((it) => ({ ...it, children: newAmong(it.children) }))
      .filter((it) => !taken.has(keyOf(it)) || it.children.length > 0);
  for (const path of PATHS_OF_SCOPE[scope].flatMap((name) => project.paths[name] ?? [])) {
    const components = path.components.map((at) => answer.components[at]);
    const places = build.placesOn(path);
    const firstPlaces = new Map(places.toReversed().map((it) => [it.component, it.path]));
    const { direct, ways } = dependencyTree(components, (library) => {
      const scope = scopeOf(keyOf(library));
      if (!('id' in library) || library.lacksFile) return { scope, state: 'missing' };
      const file = firstPlaces.get(library);
      if (!file || library.project) return { scope, state: file ? 'used' : 'no-classes' };
      return build.stateOf(file) === 'present'
        ? { scope, state: 'used', address: fileAddress(file) }
        : { scope, state: 'missing' };
    });
    dependencies.push(...newAmong(direct));
    for (const place of places) {
      const { path: file, component } = place;
      if (entries.has(file) || (component && (taken.get(keyOf(component)) ?? component.version) !== component.version))
        continue;
      const { entry, gap } = entryAt(place, project, origin, build);
      const via = (component && ways.get(component.id)) ?? [];
      if (entry) entries.set(file, { scope: scopeOf(component ? keyOf(component) : file), via, ...entry });
      if (gap) gaps.push(gap);
    }
    gaps.push(...failuresOn(path, components, project, build));
    for (const it of [...components, ...components.flatMap(({ requests }) => requests)]) {
      if (!taken.has(keyOf(it))) taken.set(keyOf(it), it.version);
    }
  }

  const sets = project.sourceSets
    .filter(({ name }) => name === 'main' || (name === 'test' && scope === 'test'))
    .reverse();
  // A compiler's class path lacks the classes that it makes.
  const own = sets.flatMap(({ outputs }) => outputs).filter((path) => !entries.has(path));
  const found = own.map((path) => entryAt({ path }, project, origin, build));
  const resources = resourceClassesOf(project, origin, files);
  const all = [
    ...found.flatMap(({ entry }) => (entry ? { via: [], ...entry } : [])),
    ...entries.values(),
    ...resources.entries,
  ];
  gaps.push(...found.flatMap(({ gap }) => gap ?? []), ...resources.gaps);
  const hasClasses = all.some(({ isOwn }) => isOwn);
  const isUncompiled = sets.some((set) => (set.name === 'main' || !hasClasses) && build.isUncompiled(set));
  return {
    kind: 'gradle',
    origin: fileAddress(origin),
    build: answer.root,
    entries: all,
    dependencies,
    gaps: [...new Map(gaps.map((gap) => [`${gap.address.file}\0${gap.message}`, gap])).values()],
    caveat: project.variant ? `For ${project.variant}.${project.isAndroid ? ` ${ANDROID_CAVEAT}` : ''}` : undefined,
    // Where there is a `src` with no code in it, a plugin may make some of what is there.
    needsCompiling: isUncompiled || (files.hasFolder(join(project.folder, 'src')) ? undefined : false),
    release: project.release ?? undefined,
  };
}

function entryAt(
  { path, component }: Place,
  user: Project,
  origin: string,
  build: AnsweredFiles,
): { entry?: Omit<ResolvedEntry, 'via'>; gap?: Gap } {
  const { answer, resolving } = build;
  const [maker, state] = [build.makerOf(path), build.stateOf(path)];
  const isOwn = maker?.project === user;
  const name = component && !component.project ? formatCoordinates(component) : basename(path);
  if (state === 'refused') {
    return { gap: resolving.files.refusal(origin, maker ? `the output of ${maker.project.name}` : name, path) };
  }
  const address = fileAddress(path);
  const isPresent = state === 'present';
  if (isOwn)
    return isPresent ? { entry: { address, isOwn, scope: maker.set.name === 'main' ? 'compile' : 'test' } } : {};

  const entry = {
    address,
    isOwn,
    ...(component && { ...coordinatesOf(component), classifier: classifierOf(path, component) }),
  };
  const mend = (task: string): string => `${gradleCommandLine(answer.root, resolving)} ${task}`;
  if (maker) {
    const { project, set } = maker;
    const gap = build.isUncompiled(set)
      ? { ...gapIn(project.folder, 'not-found', `the module ${project.name} is not compiled`), mend: mend('assemble') }
      : undefined;
    // Of the folders for each language and for resources, most never come to be.
    const standsForAll = path === set.outputs[0] && set.outputs.every((it) => build.stateOf(it) === 'absent');
    return { entry: isPresent ? entry : standsForAll ? { ...entry, isAbsent: true } : undefined, gap };
  }
  if (isPresent) return { entry };
  if (component?.project)
    return { gap: { ...gapIn(path, 'not-found', `${name} is not built`), mend: mend('assemble') } };
  if (component) return { gap: { ...gapIn(path, 'not-found', `${name} is not downloaded`), ...byAsking(answer.root) } };
  return /\.(?:[ja]ar|zip)$/i.test(path)
    ? { gap: gapIn(path, 'not-found', 'no such file, though the build names it') }
    : {};
}

function failuresOn(path: StoredPath, components: readonly Component[], project: Project, build: AnsweredFiles): Gap[] {
  const { root } = build.answer;
  const gap = (kind: Gap['kind'], message: string, file = root): Gap => ({
    ...gapIn(file, kind, message),
    ...byAsking(root),
  });
  const gaps = components.flatMap((component) => [
    ...(component.lacksFile ? [gap('not-found', `${formatCoordinates(component)} is not downloaded`)] : []),
    ...component.requests.flatMap(({ group, artifact, version, failure }) => {
      const name = [group, artifact, version].filter(Boolean).join(':');
      if (failure === 'absent') return gap('not-found', `${name} is not downloaded`);
      return failure ? gap('failed', `Gradle could not resolve ${name}; it says why when it is asked`) : [];
    }),
  ]);
  const message = `Gradle could not resolve the whole class path of ${project.name}; it says why when it is asked`;
  return path.hasFailed ? [...gaps, gap('failed', message, project.folder)] : gaps;
}

/** Maven's word for the class paths that have a library, by its key, or a local file, by its path. */
function scopesIn({ paths }: Project, answer: Answer): (key: string) => string {
  const [compile, runtime] = [paths.compile, paths.runtime].map((path) => {
    const components = path?.components.map((at) => answer.components[at]) ?? [];
    const libraries = [...components, ...components.flatMap(({ requests }) => requests.filter((it) => it.failure))];
    return new Set([...libraries.map(keyOf), ...(path?.files.map((at) => answer.files[at].path) ?? [])]);
  });
  return (key) =>
    compile.has(key) ? (runtime.has(key) ? 'compile' : 'provided') : runtime.has(key) ? 'runtime' : 'test';
}

function keyOf({ group, artifact }: Pick<Component, 'group' | 'artifact'>): string {
  return `${group}:${artifact}`;
}

function outputsOf(project: Project | undefined, set: string): readonly string[] {
  return project?.sourceSets.find(({ name }) => name === set)?.outputs ?? [];
}

function classifierOf(file: string, { artifact, version }: Component): string | undefined {
  const [name, prefix] = [basename(file).replace(/\.\w+$/, ''), `${artifact}-${version}-`];
  return name.startsWith(prefix) ? name.slice(prefix.length) : undefined;
}
