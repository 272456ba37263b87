// Reads which libraries Gradle has locked for a project, from `gradle.lockfile` or the files that preceded it.
import { basename, join } from 'node:path';
import type { ProjectFiles } from '../projectFiles';
import { type ClassPathScope, type Coordinates, type Gap, gapIn } from '../resolution';

export interface Locked extends Coordinates {
  /** Maven's word for the configurations that have it. */
  readonly scope: string;
}

export interface Lock {
  /** In the file's order. None if the file is at fault. */
  readonly libraries: readonly Locked[];
  readonly fault?: Gap;
  /** Gradle's names of the class paths that this scope is made of, and that the file does not have. */
  readonly unlocked: readonly string[];
  readonly isAndroid: boolean;
}

interface Line {
  readonly file: string;
  readonly id: string;
  readonly configurations: string[];
}

const [COMPILE, RUNTIME] = ['compileClasspath', 'runtimeClasspath'];
const [TEST_COMPILE, TEST_RUNTIME] = ['testCompileClasspath', 'testRuntimeClasspath'];
/** Where they lock different versions of one library, the first one counts. */
const CONFIGURATIONS = { compile: [COMPILE], runtime: [RUNTIME], test: [TEST_RUNTIME, TEST_COMPILE, RUNTIME, COMPILE] };
/** Android and Kotlin Multiplatform have no plain class path, but one for each variant. */
const VARIANTS = ['jvm', 'debug', 'release'];

const MERGE_MARKER = /^(?:<{7}|>{7}|\|{7})/;

/** Nothing if no class path of this scope is locked. */
export function lockOf(project: string, scope: ClassPathScope, files: ProjectFiles): Lock | undefined {
  const lines = lockLines(project, files);
  const fault = faultIn(lines);
  if (fault) return { libraries: [], fault, unlocked: [], isAndroid: false };
  const named = new Set(lines.flatMap(({ configurations }) => configurations));
  const variant = ['', ...VARIANTS].find((it) => CONFIGURATIONS[scope].some((name) => named.has(inVariant(it, name))));
  if (variant === undefined) return undefined;

  const libraries = lines.flatMap(({ id, configurations }) => {
    const [group, artifact = '', version = ''] = id.split(':');
    const isIn = (name: string): boolean => configurations.includes(inVariant(variant, name));
    const rank = CONFIGURATIONS[scope].findIndex(isIn);
    const own = isIn(COMPILE) ? (isIn(RUNTIME) ? 'compile' : 'provided') : isIn(RUNTIME) ? 'runtime' : 'test';
    return id === 'empty' || rank < 0 ? [] : [{ rank, library: { group, artifact, version, scope: own } }];
  });
  const best = new Map<string, (typeof libraries)[number]>();
  for (const it of libraries) {
    const name = `${it.library.group}:${it.library.artifact}`;
    if (it.rank < (best.get(name)?.rank ?? Infinity)) best.set(name, it);
  }
  // What only the tests are compiled against is seldom anything, and is never loaded.
  const wanted = CONFIGURATIONS[scope].filter((name) => name !== TEST_COMPILE).map((name) => inVariant(variant, name));
  return {
    libraries: [...best.values()].map(({ library }) => library),
    unlocked: wanted.filter((name) => !named.has(name)),
    isAndroid: variant === 'debug' || variant === 'release',
  };
}

/** Gradle builds with no such file, so no part of it is an answer. */
function faultIn(lines: readonly Line[]): Gap | undefined {
  const marker = lines.find(({ id }) => MERGE_MARKER.test(id));
  if (marker) return gapIn(marker.file, 'invalid', 'it has the markers of a merge that is not finished');
  const versions = new Map<string, string>();
  for (const { file, id, configurations } of lines.filter(({ id }) => id !== 'empty')) {
    const [group, artifact, version] = id.split(':');
    if (!version || configurations.every((name) => name === ''))
      return gapIn(file, 'invalid', `"${id.slice(0, 100)}" is not group:artifact:version=configurations`);
    for (const key of configurations.map((name) => `${group}:${artifact} for ${name}`)) {
      if ((versions.get(key) ?? version) !== version) return gapIn(file, 'invalid', `it locks two versions of ${key}`);
      versions.set(key, version);
    }
  }
  return undefined;
}

function inVariant(variant: string, configuration: string): string {
  if (variant === '') return configuration;
  const name = configuration[0].toUpperCase() + configuration.slice(1);
  return variant + (variant !== 'jvm' && name.startsWith('Test') ? 'Unit' : '') + name;
}

/** Before Gradle 7, each configuration had a file of its own. */
function lockLines(project: string, files: ProjectFiles): Line[] {
  const linesOf = (text = ''): string[] =>
    text.split(/[\r\n]/).flatMap((line) => line.replace(/#.*/s, '').trim() || []);
  const file = join(project, 'gradle.lockfile');
  const single = files.textOf(file);
  if (single !== undefined) {
    return linesOf(single)
      .map((line) => line.split('='))
      .map(([id, names = '']) => ({
        file,
        id: id.trim(),
        configurations: names.split(',').map((name) => name.trim()),
      }));
  }
  const folder = join(project, 'gradle/dependency-locks');
  const found = new Map<string, Line>();
  const all = files.hasFolder(folder) ? files.childrenOf(folder) : [];
  for (const file of all.filter((it) => it.endsWith('.lockfile'))) {
    for (const id of new Set(['empty', ...linesOf(files.textOf(file))])) {
      if (!found.has(id)) found.set(id, { file, id, configurations: [] });
      found.get(id)!.configurations.push(basename(file, '.lockfile'));
    }
  }
  return [...found.values()];
}
