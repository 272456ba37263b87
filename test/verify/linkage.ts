// Compares `check`, `check --error` and `diff --api` with what each installed JDK does after a change.
//
//   npm run verify:linkage [-- JDK…]      with the homes of more JDKs, from 8 on
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { runScript } from '../../scripts/runScript';
import { fileAddress } from '../../src/archive/address';
import { jdkAt, jdkFolders } from '../../src/projects/jdk';
import type { Jdk } from '../../src/classes/classPath';
import { machineOf } from '../../src/projects/machine';
import { readClassPaths } from '../../src/engine/classPaths';
import { Engine } from '../../src/engine/engine';
import { compareApi } from '../../src/features/diff/diff';
import { check } from '../../src/features/check/check';
import { scratch } from '../support/scratch';
import { CHANGES } from './linkageChanges';

type Changes = [name: string, change: (typeof CHANGES)[string]][];

/** The changes are written for this one. */
const NEWEST_RELEASE = 17;

/** Where Java 8 departs from the specification. These are printed, and do not count. */
const OTHERWISE_IN_JAVA_8 = [
  'class now an interface, called',
  'interface now a class, called',
  'new interface method meets a private one',
];

/** These programs use what has changed, and happen to survive it. `--used-by` does not follow their code that far. */
const SURVIVED = [
  'protected members of this, as its superclass',
  'new method that nothing calls',
  'removed method, with the error caught',
  'removed enum constant in a switch',
  'marker interface dropped',
];

/** Older JVMs wrap what fails in a lambda's linking, and leave final classes and methods to the verifier. */
function errorOf(trace: string): string | undefined {
  if (/^java\.lang\.VerifyError: .*\bfinal (?:class|method)/.test(trace)) return 'IncompatibleClassChangeError';
  return /^(?:java\.lang\.BootstrapMethodError: )?java\.lang\.(\w+)/.exec(trace)?.[1];
}

/** Prints a stack trace, or nothing, for each program. */
const RUNNER = `public class Runner { public static void main(String[] args) {
  for (int i = 0; i < Integer.parseInt(args[0]); i++) {
    try { Class.forName("app" + i + ".Main").getMethod("main").invoke(null); }
    catch (java.lang.reflect.InvocationTargetException e) { e.getCause().printStackTrace(System.out); }
    catch (Throwable e) { e.printStackTrace(System.out); }
    System.out.print("\\f");
  } } }`;

/** Each change has packages of its own, so one run of the compiler serves all. */
function sources(changes: Changes): Record<string, string> {
  const files: Record<string, string> = { 'app/Runner.java': RUNNER };
  for (const [index, [, [library, program]]] of changes.entries()) {
    for (const [side, choice] of Object.entries({ old: '$1', new: '$2' })) {
      for (const type of topLevelTypes(library.replace(/\[([^[\]|]*)\|([^[\]|]*)\]/g, choice))) {
        const [, name] = /(?:class|interface|enum|record) (\w+)/.exec(type)!;
        files[`${side}/lib${index}/${name}.java`] = `package lib${index}; ${type}`;
      }
    }
    const [body, members = ''] = program.split(' // ');
    const main = `public class Main {\n${members}\npublic static void main() throws Throwable {\n${body}\n} }`;
    files[`app/app${index}/Main.java`] = `package app${index}; import lib${index}.*; ${main}`;
  }
  return files;
}

function* topLevelTypes(text: string): Generator<string> {
  let [start, depth] = [0, 0];
  for (const { 0: brace, index } of text.matchAll(/[{}]/g)) {
    depth += brace === '{' ? 1 : -1;
    if (depth === 0) yield text.slice(start, (start = index + 1));
  }
}

/** Leaves out the changes that an older release has no words for, such as records. */
async function compile(
  compiler: Jdk,
  release: number,
  changes: Changes,
): Promise<{ folder: string; changes: Changes }> {
  const files = sources(changes);
  const cwd = await scratch(files);
  const tool = (name: string, ...args: string[]) =>
    spawnSync(join(compiler.home, 'bin', name), args, { cwd, encoding: 'utf8' });
  for (const side of ['old', 'new', 'app']) {
    const names = Object.keys(files).filter((name) => name.startsWith(`${side}/`));
    const classPath = side === 'app' ? 'old.jar' : side;
    const { status, stderr } = tool(
      'javac',
      '-g',
      '--release',
      `${release}`,
      '-cp',
      classPath,
      '-d',
      `${side}-classes`,
      ...names,
    );
    const refused = new Set([...stderr.matchAll(/(\d+)[\\/]\w+\.java:\d+: error/g)].map((match) => Number(match[1])));
    if (refused.size > 0 && release < NEWEST_RELEASE)
      return compile(
        compiler,
        release,
        changes.filter((_, index) => !refused.has(index)),
      );
    if (status !== 0) throw new Error(stderr);
    tool('jar', 'cf', `${side}.jar`, '-C', `${side}-classes`, '.');
  }
  return { folder: cwd, changes };
}

async function compareWith(jdk: Jdk, compiler: Jdk): Promise<number> {
  const { folder, changes } = await compile(compiler, Math.min(jdk.release, NEWEST_RELEASE), Object.entries(CHANGES));
  const [app, old, fresh] = ['app', 'old', 'new'].map((name) => join(folder, `${name}.jar`));
  const run = (library: string): string[] =>
    execFileSync(join(jdk.home, 'bin/java'), ['-cp', app + delimiter + library, 'Runner', `${changes.length}`], {
      encoding: 'utf8',
    }).split('\f');
  const before = run(old).findIndex(Boolean);
  if (before >= 0) throw new Error(`"${changes[before][0]}" fails before the change`);
  const traces = run(fresh);

  const engine = new Engine({ bundles: join(__dirname, '../../dist'), mayBlock: true, settings: { jdk: jdk.home } });
  const options = { onlyClassPath: true };
  const findingsOn = async (...jars: string[]) =>
    (await check(engine, jars.map(fileAddress), options)).groups.flatMap(({ findings }) => findings);
  const [healthy, findings] = [await findingsOn(app, old), await findingsOn(app, fresh, old)];
  // Behind the new version, the old one would supply the classes that were removed.
  const alone = await findingsOn(app, fresh);
  const api = await compareApi(engine, fileAddress(old), fileAddress(fresh));
  const usedBy = await readClassPaths(engine, [fileAddress(app)], {}, assert.ifError);
  const used = await compareApi(engine, fileAddress(old), fileAddress(fresh), { usedBy });
  const counts = {
    errors: 0,
    missed: 0,
    falseAlarms: healthy.length,
    unexplained: 0,
    missedByApi: 0,
    missedUses: 0,
    inventedUses: 0,
    withoutRemedy: 0,
  };
  for (const [index, [name]] of changes.entries()) {
    const fail = (count: keyof typeof counts, text: string): void => {
      if (jdk.release > 8 || !OTHERWISE_IN_JAVA_8.includes(name)) counts[count]++;
      console.log(`JDK ${jdk.release}, ${name}: ${text}; the JVM: ${traces[index].split('\n')[0] || 'no error'}`);
    };
    const isHere = (className = ''): boolean => new RegExp(`^(?:app|lib)${index}/`).test(className);
    const expected = errorOf(traces[index]);
    const found = [...new Set(alone.filter(({ from }) => isHere(from?.className)).map(({ error }) => error))];
    if (found.some((error) => error !== expected)) fail('falseAlarms', `we find ${found.join(', ')}`);
    const isUsed = used.changes.some(({ error, users }) => error && users!.some((it) => isHere(it.className)));
    if (isUsed && !traces[index] && !SURVIVED.includes(name)) fail('inventedUses', '--used-by sees a break');
    if (!expected) continue;
    counts.errors++;
    if (!isUsed) fail('missedUses', '--used-by sees no break');
    if (![...api.changes, ...used.changes].some(({ className, error }) => error && isHere(className)))
      fail('missedByApi', 'diff --api sees no break');
    if (!found.some((error) => error === expected)) {
      fail('missed', 'we miss it');
      continue;
    }
    if (findings.some(({ from, elsewhere }) => isHere(from?.className) && elsewhere.length !== 1)) {
      fail('withoutRemedy', 'the old version is not named as one that would do');
    }
    for (const error of [traces[index], traces[index].split('\n')[0]]) {
      const { explanations } = await check(engine, [app, fresh].map(fileAddress), { ...options, error });
      // The first line alone may fit several programs: a field's name is all that older JDKs give.
      const isRight = explanations.some(({ fails, finding }) => fails && isHere(finding.from?.className));
      if (!isRight || (error.includes('\n') && explanations.length > 1))
        fail('unexplained', `--error gives ${explanations.length} answers`);
    }
  }
  await engine.close();
  console.log(`JDK ${jdk.release}: ${changes.length} changes,`, counts);
  return Object.values(counts).reduce((sum, count) => sum + count, -counts.errors);
}

runScript(async () => {
  const given = process.argv.slice(2).map((home) => jdkAt(home) ?? assert.fail(`${home} is no JDK`));
  const installed = jdkFolders(machineOf()).flatMap((it) => jdkAt(it) ?? []);
  const usable = [...installed, ...given].filter(({ release }) => release >= 8);
  const compiler = usable.find(({ release, home }) => release >= NEWEST_RELEASE && existsSync(join(home, 'bin/javac')));
  if (!compiler) throw new Error(`this needs a JDK ${NEWEST_RELEASE} or later`);
  let wrong = 0;
  for (const jdk of new Map(usable.map((it) => [it.release, it])).values()) wrong += await compareWith(jdk, compiler);
  if (wrong > 0) throw new Error(`${wrong} answers differ from the JVM's`);
});
