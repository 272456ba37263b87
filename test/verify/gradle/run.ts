// Compares the class paths that Jardive gets by asking Gradle with those that Gradle gives to javac, a JVM and the tests.
//
//   npm run verify:gradle -- GRADLE... [--only groovy,kotlin,imitated] [--modules N] [--seed N] [--repository FOLDER]
//
// Each GRADLE is a `gradle` program, which is run offline. The libraries are those of ~/.m2/repository.
import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, resolve, sep } from 'node:path';
import { parseArgs } from 'node:util';
import JSZip from 'jszip';
import { runScript } from '../../../scripts/runScript';
import type { ClassPathRecord } from '../../../src/features/classpath/record';
import { shellWord } from '../../../src/projects/shellWord';
import { seeded } from '../../fuzz/random';
import { jardive } from '../../support/cli';
import { scratch, writeFiles } from '../../support/scratch';
import { realLibraries } from '../classPath/projects';
import { IMITATED, type Language, generatedBuild, imitatedBuild, pluginSource } from './builds';

const { values, positionals } = parseArgs({
  options: {
    only: { type: 'string', default: 'groovy,kotlin,imitated' },
    modules: { type: 'string', default: '12' },
    seed: { type: 'string', default: '1' },
    repository: { type: 'string', default: join(homedir(), '.m2/repository') },
  },
  allowPositionals: true,
});
const [modules, repository] = [Math.max(4, Number(values.modules)), resolve(values.repository)];
const CANDIDATES = 150;
let differences = 0;

/** One Gradle, with a home and a daemon of its own. */
class Trial {
  readonly env: Record<string, string>;

  constructor(
    readonly program: string,
    readonly home: string,
  ) {
    this.env = { GRADLE_USER_HOME: home, XDG_CACHE_HOME: home, WITNESS: home };
  }

  gradle(cwd: string, ...args: string[]): string {
    const env = { ...process.env, ...this.env };
    const { stdout, stderr, status } = spawnSync(this.program, ['--offline', ...args], { cwd, env, encoding: 'utf8' });
    if (status !== 0) throw new Error(`gradle ${args.join(' ')} failed`, { cause: stderr });
    return stdout;
  }

  async build(files: Record<string, unknown>): Promise<string> {
    const app = join(await scratch(), 'app');
    await writeFiles(app, { ...files, gradlew: `exec ${shellWord(this.program)} "$@"\n` });
    return app;
  }

  async classPath(
    app: string,
    ...args: string[]
  ): Promise<{ rows: ClassPathRecord[]; status: number; stderr: string }> {
    const { rows, status, stderr } = await jardive(app, 'classpath', '--json', ...args, { env: this.env });
    return { rows: rows(), status, stderr };
  }
}

runScript(async () => {
  if (positionals.length === 0) throw new Error('name at least one gradle program');
  for (const program of positionals) {
    const properties =
      'org.gradle.jvmargs=-Xmx1g -XX:TieredStopAtLevel=1 -XX:+UseSerialGC\norg.gradle.daemon.idletimeout=300000\n';
    const trial = new Trial(
      program.includes(sep) ? resolve(program) : program,
      await scratch({ 'gradle.properties': properties }),
    );
    try {
      const [version] = /^Gradle \S+/m.exec(trial.gradle(trial.home, '--version'))!;
      let libraries: string[] | undefined;
      for (const kind of values.only.split(',')) {
        if (kind !== 'imitated' && kind !== 'groovy' && kind !== 'kotlin') throw new Error(`no kind of build ${kind}`);
        const result =
          kind === 'imitated' ? imitated(trial) : generated(trial, kind, (libraries ??= await usableLibraries(trial)));
        console.log(`${version}, ${kind}: ${await result}`);
      }
    } finally {
      trial.gradle(trial.home, '--stop');
    }
  }
  if (differences > 0) throw new Error(`${differences} differ from Gradle`);
});

/** Maven has downloaded only the versions that it chose, so Gradle can resolve just some of the libraries offline. */
async function usableLibraries(trial: Trial): Promise<string[]> {
  const all = realLibraries(repository).map(({ groupId, library }) => `${groupId}:${library}`);
  const { pick } = seeded(Number(values.seed));
  const app = await trial.build({
    'settings.gradle': '',
    'build.gradle': `plugins { id 'java' }
      repositories { maven { url = uri(${JSON.stringify(repository)}) } }
      ${JSON.stringify(Array.from({ length: CANDIDATES }, () => pick(all)))}.each { name ->
        try { configurations.detachedConfiguration(dependencies.create(name)).files; println name } catch (Exception ignored) {}
      }`,
  });
  return trial
    .gradle(app, '-q', 'help')
    .split('\n')
    .filter((line) => all.includes(line));
}

async function generated(trial: Trial, language: Language, libraries: readonly string[]): Promise<string> {
  const app = await trial.build(
    generatedBuild(
      language,
      modules,
      libraries,
      repository,
      seeded(Number(values.seed) + language.length * language.charCodeAt(0)),
    ),
  );
  const written = (): string[] =>
    filesBelow(app).filter((it) => !/(?:^|\/)\.gradle\/|^(?:buildSrc|logic)\/build\//.test(it));
  const before = written();
  const asked = await trial.classPath(app, '--ask-build', '--offline');
  if (asked.rows.length === 0) throw new Error('Jardive got no answer', { cause: asked.stderr });
  same('the files of the project', before, written());
  trial.gradle(app, 'show', 'test');

  const answers = await Promise.all(
    ['compile', 'runtime', 'test'].map((scope) => trial.classPath(app, '--scope', scope)),
  );
  same(
    'the gaps',
    ['', '', ''],
    answers.map(({ stderr }) => stderr),
  );
  let [paths, agreed, jars] = [0, 0, 0];
  for (let at = 0; at < modules; at++) {
    const name = `m${at}`;
    const [compile, runtime, test] = answers.map(({ rows }) => rows.filter(({ project }) => project === name));
    const seen = (task: string): string[] => readFileSync(join(trial.home, `${name}.${task}`), 'utf8').split(delimiter);
    const ours = (rows: ClassPathRecord[]): Promise<string[]> =>
      contentsOf(
        rows.map(({ address }) => address),
        app,
      );
    const [ofTests, ofTestCompiler] = await Promise.all([
      contentsOf(seen('test'), app),
      contentsOf(seen('compileTestJava'), app),
    ]);
    const all = await ours(test);
    const withoutVersion = (path: string): string => path.replace(/\/[^/]+\/[^/]+\.jar$/, '');
    const results = [
      same(
        `${name}, compile`,
        await contentsOf(seen('compileJava'), app),
        await ours(compile.filter(({ own }) => !own)),
      ),
      same(`${name}, runtime`, await contentsOf(seen('show'), app), await ours(runtime)),
      // What is only compiled against follows what the tests run with.
      same(`${name}, test`, ofTests, all.slice(0, ofTests.length)) &&
        same(
          `${name}, compiled against in tests`,
          [],
          ofTestCompiler.filter((it) => !all.map(withoutVersion).includes(withoutVersion(it))),
        ),
    ];
    paths += results.length;
    agreed += results.filter(Boolean).length;
    jars += [...compile, ...runtime, ...test].filter(({ address }) => address.endsWith('.jar')).length;
  }

  appendFileSync(join(app, pluginSource(language)), '\n');
  const { stderr } = await trial.classPath(app);
  same(
    'after a change to the plugin',
    ['Witness.java has changed'],
    /Witness.java has changed/.exec(stderr) ?? [stderr],
  );
  return `${agreed} of ${paths} class paths are the same, with ${jars} jars`;
}

async function imitated(trial: Trial): Promise<string> {
  const { rows, stderr } = await trial.classPath(await trial.build(await imitatedBuild()), '--ask-build', '--offline');
  const gaps = stderr.match(/(?<=^jardive: (?!Gradle: )\S+: )[^;\n]*/gm) ?? [];
  const results = Object.entries(IMITATED).map(([name, expected]) => {
    const found = rows
      .filter(({ project }) => project === name)
      .map(({ address }) => address.split('/').slice(-2).join('/'));
    return same(name, expected, [...found, ...(name === 'lacking' ? gaps.toSorted() : [])]);
  });
  if (results.includes(false)) console.log(stderr);
  return `${results.filter(Boolean).length} of ${results.length} modules are as expected`;
}

/** Gradle gives a module's jar where Jardive gives its folders, so what the build has made counts by the files in it. */
async function contentsOf(paths: readonly string[], app: string): Promise<string[]> {
  const contents = paths.filter(existsSync).map(async (path) => {
    if (statSync(path).isDirectory()) return filesBelow(path);
    if (!path.startsWith(app) || !/\/(?:build|made)\/libs\//.test(path)) return [path];
    const { files } = await JSZip.loadAsync(readFileSync(path));
    return Object.keys(files)
      .filter((name) => !/\/$|^META-INF/.test(name))
      .sort();
  });
  // With test fixtures, Gradle gives a module's classes both as a folder and as a jar.
  return [...new Set((await Promise.all(contents)).flat())];
}

function filesBelow(folder: string): string[] {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return paths.filter((path) => statSync(join(folder, path)).isFile()).sort();
}

function same(what: string, expected: readonly string[], actual: readonly string[]): boolean {
  if (JSON.stringify(expected) === JSON.stringify(actual)) return true;
  differences++;
  const at = Math.max(
    0,
    [...expected, ''].findIndex((it, at) => it !== actual[at]),
  );
  console.log(
    `${what} differs at ${at}:\n  expected ${expected.slice(at, at + 4).join(' ')}\n  got      ${actual.slice(at, at + 4).join(' ')}`,
  );
  return false;
}
