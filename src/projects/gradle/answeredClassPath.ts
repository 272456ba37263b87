// One project's class path by Gradle's answer.
import { join } from 'node:path';
import { fileAddress } from '../../archive/address';
import { distinctProblems } from '../../archive/problem';
import { kept } from '../maven/kept';
import { type Dependency, type Gap, type ResolvedClassPath, type ResolvedEntry, gapIn } from '../resolution';
import { resourceClassesOf } from './android';
import type { Answer, Project, StoredPath } from './answer';
import type { AnsweredFiles } from './answeredFiles';
import { dependencyTree } from './dependencyTree';
import { byAsking } from './gradleCommand';
import type { Component, Request } from './initScript';

/** `test` has every library, so what is only compiled against follows what the tests run with. */
const PATHS_OF_SCOPE = {
  compile: ['compile'],
  runtime: ['runtime'],
  test: ['testRuntime', 'testCompile', 'runtime', 'compile'],
} as const;
const ANDROID_CAVEAT = "Other Android modules of the build come first, which may not be Gradle's order.";

const keys = new WeakMap<Component | Request, string>();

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
  const ways = new Map<string, readonly string[]>();
  for (const path of PATHS_OF_SCOPE[scope].flatMap((name) => project.paths[name] ?? [])) {
    const components = path.components.map((at) => answer.components[at]);
    const byId = new Map(components.map((it) => [it.id, it]));
    const places = path.files.flatMap((at) => build.placesOf(at, byId));
    const fresh = librariesAmong(components).filter((it) => !taken.has(keyOf(it)));
    if (fresh.length > 0) {
      const firstPlaces = new Map(places.toReversed().map((it) => [it.component?.id, it.path]));
      const tree = dependencyTree(components, (library) => {
        const file = 'id' in library ? firstPlaces.get(library.id) : undefined;
        const isFile = file !== undefined && !(library as Component).project;
        const isMissing = !('id' in library) || library.lacksFile || (isFile && build.stateOf(file) !== 'present');
        const state = isMissing ? 'missing' : file ? 'used' : 'no-classes';
        const address = isFile && !isMissing ? fileAddress(file) : undefined;
        return { scope: scopeOf(keyOf(library)), state, address, isShown: taken.has(keyOf(library)) };
      });
      dependencies.push(...tree.direct);
      for (const [id, way] of tree.ways) ways.set(id, way);
    }
    for (const place of places) {
      const { path: file, component } = place;
      const isHidden = component && (taken.get(keyOf(component)) ?? component.version) !== component.version;
      if (isHidden || entries.has(file)) continue;
      const { entry, gap } = build.find(place, project, origin);
      if (gap) gaps.push(gap);
      if (!entry) continue;
      const { address, isOwn, group, artifact, version, classifier, isAbsent } = entry;
      const [scope, via] = [
        entry.scope ?? scopeOf(component ? keyOf(component) : file),
        ways.get(component?.id ?? '') ?? [],
      ];
      // Spreading would take several times the memory.
      entries.set(file, {
        address,
        isOwn,
        group,
        artifact,
        version,
        classifier,
        scope,
        via: isOwn ? [] : via,
        isAbsent,
      });
    }
    gaps.push(...failuresOn(path, components, project, build));
    for (const it of fresh) taken.set(keyOf(it), it.version);
  }

  const sets = project.sourceSets
    .filter(({ name }) => name === 'main' || (name === 'test' && scope === 'test'))
    .reverse();
  // A compiler's class path lacks the classes that it makes.
  const own = sets.flatMap(({ outputs }) => outputs).filter((path) => !entries.has(path));
  const found = own.map((path) => build.find({ path }, project, origin));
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
    gaps: distinctProblems(gaps),
    caveat: project.variant ? `For ${project.variant}.${project.isAndroid ? ` ${ANDROID_CAVEAT}` : ''}` : undefined,
    // Where there is a `src` with no code in it, a plugin may make some of what is there.
    needsCompiling: isUncompiled || (files.hasFolder(join(project.folder, 'src')) ? undefined : false),
    release: project.release ?? undefined,
  };
}

function failuresOn(path: StoredPath, components: readonly Component[], project: Project, build: AnsweredFiles): Gap[] {
  const { root } = build.answer;
  const gap = (kind: Gap['kind'], message: string, file = root): Gap => ({
    ...gapIn(file, kind, message),
    ...byAsking(root),
  });
  const gaps = librariesAmong(components).flatMap((library) => {
    const failure = 'id' in library ? library.lacksFile && 'absent' : library.failure;
    if (!failure) return [];
    const name = [library.group, library.artifact, library.version].filter(Boolean).join(':');
    return failure === 'absent'
      ? gap('not-found', `${name} is not downloaded`)
      : gap('failed', `Gradle could not resolve ${name}; it says why when it is asked`);
  });
  const message = `Gradle could not resolve the whole class path of ${project.name}; it says why when it is asked`;
  return path.hasFailed ? [...gaps, gap('failed', message, project.folder)] : gaps;
}

/** Maven's word for the class paths that have a library, by its key, or a local file, by its path. */
function scopesIn({ paths }: Project, answer: Answer): (key: string) => string {
  const [compile, runtime] = [paths.compile, paths.runtime].map((path) => {
    const libraries = librariesAmong(path?.components.map((at) => answer.components[at]) ?? []);
    return new Set([...libraries.map(keyOf), ...(path?.files.map((at) => answer.files[at].path) ?? [])]);
  });
  return (key) =>
    compile.has(key) ? (runtime.has(key) ? 'compile' : 'provided') : runtime.has(key) ? 'runtime' : 'test';
}

/** The components, and the requests that led to none. */
function librariesAmong(components: readonly Component[]): (Component | Request)[] {
  return [...components, ...components.flatMap(failedRequestsOf)];
}

function failedRequestsOf({ requests }: Component): Request[] {
  return requests.filter(({ failure }) => failure);
}

function keyOf(library: Component | Request): string {
  return kept(keys, library, () => `${library.group}:${library.artifact}`);
}
