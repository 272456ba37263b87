// Checks that decompiled code means what its class means.
//
//   npm run verify:decompiling -- [--only libraries|programs]... [--programs 200] [--seed 1] [--sample 40]
//                                 [--jdk FOLDER] [--keep FOLDER] [JAR...]
//
// `libraries` decompiles a sample of the classes of real jars, compiles them again, and compares each method with the
// original. The jars default to seven of the local Maven repository, and `--jdk` adds that JDK's `java.util`.
// `programs` does the same to random classes, with and without debug information and a JDK, and runs both versions.
// It needs `javac` and `java`.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { DOUBT_MARK } from '../../src/decompiler/protocol';
import { seeded } from '../fuzz/random';
import { CLI } from '../support/cli';
import { scratch } from '../support/scratch';
import { RUNNER, randomConversions, randomFlow } from './randomPrograms';
import { filesIn, recompile } from './recompile';

const REPOSITORY = join(homedir(), '.m2/repository');
const LIBRARIES = [
  'com/google/code/gson/gson/2.11.0/gson-2.11.0.jar',
  'commons-io/commons-io/2.11.0/commons-io-2.11.0.jar',
  'org/jsoup/jsoup/1.16.1/jsoup-1.16.1.jar',
  'junit/junit/4.13.2/junit-4.13.2.jar',
  'com/google/guava/guava/33.4.0-jre/guava-33.4.0-jre.jar',
  'com/h2database/h2/2.3.232/h2-2.3.232.jar',
  'org/eclipse/platform/org.eclipse.osgi/3.23.100/org.eclipse.osgi-3.23.100.jar',
];
/** What those need to compile. */
const DEPENDENCIES = [
  'com/google/errorprone/error_prone_annotations/2.27.0/error_prone_annotations-2.27.0.jar',
  'com/google/code/findbugs/jsr305/3.0.2/jsr305-3.0.2.jar',
  'org/hamcrest/hamcrest-core/1.3/hamcrest-core-1.3.jar',
  'com/google/guava/failureaccess/1.0.2/failureaccess-1.0.2.jar',
  'com/google/j2objc/j2objc-annotations/3.0.0/j2objc-annotations-3.0.0.jar',
  'org/checkerframework/checker-qual/3.43.0/checker-qual-3.43.0.jar',
];
/** With time enough for a busy machine. */
const DECOMPILE = ['extract', '--decompile', '--max-decompile-time', '600'];
/** What does not compile is mostly a lost generic type, which Guava, H2 and OSGi have in one class of six. */
const MIN_COMPILING_SHARE = 0.8;
/** The differences that were read, and why each means the same. */
const HARMLESS: Readonly<Record<string, string>> = {
  'org/jsoup/nodes/EntitiesData#<clinit>()V': 'strings that a static block assigned are now constants',
  'org/jsoup/nodes/Entities$EscapeMode#<clinit>()V': 'those constants are copied in',
  'org/junit/rules/TemporaryFolder#createTemporaryFolderWithFileApi(Ljava/io/File;)Ljava/io/File;':
    'javac joins two literals',
  'org/h2/tools/Upgrade#loadH2(I)Ljava/sql/Driver;': 'a character is now part of a literal',
  'org/eclipse/osgi/internal/framework/legacy/PackageAdminImpl#getBundles(Ljava/lang/String;Ljava/lang/String;)[Lorg/osgi/framework/Bundle;':
    'javac joins two literals',
  'org/eclipse/osgi/internal/signedcontent/SignedBundleHook#getTrustEngines()[Lorg/eclipse/osgi/service/security/TrustEngine;':
    'javac joins two literals',
};

function claim(holds: boolean, text: string): void {
  console.log(`${holds ? 'ok  ' : 'FAIL'} ${text}`);
  if (!holds) process.exitCode = 1;
}

function run(folder: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28, timeout: 3_600_000 });
}

function emptyFolder(path: string): string {
  rmSync(path, { recursive: true, force: true });
  mkdirSync(path, { recursive: true });
  return path;
}

interface Samples {
  readonly size: number;
  readonly seed: number;
  readonly jdk?: string;
}

/** Fills `classes` with all that the library has, and `sources` with a sample of its top-level classes. */
function decompileSample(folder: string, library: string, { size, seed, jdk }: Samples): void {
  const isJdk = library === jdk;
  const root = isJdk ? `${join(library, 'lib/modules')}#java.base/` : `${library}#`;
  run(folder, process.execPath, CLI, 'extract', isJdk ? `${root}java/util/` : library, '-o', 'classes');
  const tops = filesIn(join(folder, 'classes'), '.class').filter((name) => !basename(name).includes('$', 1));
  const random = seeded(seed);
  const sample = Array.from(
    { length: Math.min(size, tops.length) },
    () => tops.splice(random.below(tops.length), 1)[0],
  );
  const addresses = sample.map((name) => root + name.replace(/^java\.base\//, ''));
  run(folder, process.execPath, CLI, ...DECOMPILE, ...(isJdk ? ['--jdk', library] : []), ...addresses, '-o', 'sources');
}

function checkLibraries(top: string, jars: readonly string[], samples: Samples): void {
  const total = { sources: 0, errors: 0, unexplained: 0 };
  const classPath = [...jars, ...DEPENDENCIES.map((it) => join(REPOSITORY, it))];
  for (const jar of samples.jdk ? [...jars, samples.jdk] : jars) {
    const folder = emptyFolder(join(top, basename(jar)));
    decompileSample(folder, jar, samples);
    const jdk = jar === samples.jdk ? jar : undefined;
    const { sources, errors, marked, methods, differences } = recompile(folder, classPath, jdk);
    console.log(
      `     ${basename(jar)}: ${sources - errors.size} of ${sources} compile, ${marked.length} marked, ${differences.size} of ${methods} methods differ`,
    );
    for (const [source, error] of errors) console.log(`       ${source}:${error}`);
    for (const [method, flows] of differences) {
      console.log(
        `       ${method}: ${HARMLESS[method] ?? ['', ...flows.map((flow) => flow.slice(0, 160))].join('\n         ')}`,
      );
    }
    total.sources += sources;
    total.errors += errors.size;
    total.unexplained += [...differences.keys()].filter((method) => !HARMLESS[method]).length;
  }
  const compiling = total.sources - total.errors;
  claim(
    compiling / total.sources >= MIN_COMPILING_SHARE,
    `${compiling} of ${total.sources} top-level classes compile again`,
  );
  claim(total.unexplained === 0, `${total.unexplained} methods differ in a way that is not known to be harmless`);
}

function checkPrograms(top: string, count: number, seed: number): void {
  const random = seeded(seed);
  for (const [debug, jdk] of [
    ['-g', []],
    ['-g:none', ['--jdk', 'none']],
  ] as const) {
    const folder = emptyFolder(join(top, `programs${debug.replace(':', '-')}`));
    const names = Array.from({ length: count / 2 }, (_, at) => `P${at}`);
    writeFileSync(join(folder, 'Run.java'), RUNNER);
    names.forEach((name, at) =>
      writeFileSync(join(folder, `${name}.java`), (at % 2 ? randomFlow : randomConversions)(name, random)),
    );
    run(folder, 'javac', debug, '-nowarn', '-d', 'classes', 'Run.java', ...names.map((name) => `${name}.java`));
    run(folder, process.execPath, CLI, ...DECOMPILE, ...jdk, 'classes', '-o', 'sources');
    rmSync(join(folder, 'sources/Run.java'));
    const { errors, marked } = recompile(folder, []);
    const [before, after] = ['classes', `again${delimiter}classes`].map((path) =>
      run(folder, 'java', '-cp', path, 'Run', ...names).split('\n'),
    );
    const wrong = names.filter((_, at) => before[at] !== after[at]);
    const silent = wrong.filter(
      (name) => !readFileSync(join(folder, `sources/${name}.java`), 'utf8').includes(DOUBT_MARK),
    );
    console.log(
      `     javac ${[debug, ...jdk].join(' ')}: ${names.length - errors.size} of ${names.length} compile, ${marked.length} marked, ${wrong.length} behave differently`,
    );
    for (const [source, error] of errors) console.log(`       ${source}:${error}`);
    claim(silent.length === 0, `${silent.length} random classes behave differently without a mark ${silent.join(' ')}`);
  }
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      only: { type: 'string', multiple: true, default: ['libraries', 'programs'] },
      programs: { type: 'string', default: '200' },
      seed: { type: 'string', default: '1' },
      sample: { type: 'string', default: '40' },
      jdk: { type: 'string' },
      keep: { type: 'string' },
    },
  });
  const top = resolve(values.keep ?? (await scratch()));
  const jars =
    positionals.length > 0 ? positionals.map((jar) => resolve(jar)) : LIBRARIES.map((jar) => join(REPOSITORY, jar));
  const samples = { size: Number(values.sample), seed: Number(values.seed), jdk: values.jdk && resolve(values.jdk) };
  if (values.only.includes('libraries')) checkLibraries(top, jars, samples);
  if (values.only.includes('programs')) checkPrograms(top, Number(values.programs), Number(values.seed));
}

void main();
