import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { test } from 'node:test';
import { classPath, compare, find, which } from '../../dist/index.js';
import { classFile } from '../support/classFile';
import { filesIn, jardive } from '../support/cli';
import { buildJimage } from '../support/jimage';
import { dependency, inRepository, leaves, manages, needs, pom, published } from '../support/maven';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';

const SHARED = { 'p/Shared.class': classFile({ name: 'p/Shared' }) };

/** `z` is first on the class path, though last by name. Of `x`, version 1 wins. */
const project = scratch({
  ...leaves('x:1 2', 'm:1 2', 't:1'),
  ...published('z:1', needs('x:2', 'm:1')),
  [inRepository('z/1/z-1.jar')]: zipOf(SHARED),
  [inRepository('x/1/x-1.jar')]: zipOf({ ...SHARED, 'x.txt': 'one' }),
  [inRepository('x/2/x-2.jar')]: zipOf({ ...SHARED, 'x.txt': 'two' }),
  'app/pom.xml': pom('app:1', manages('m:2'), needs('z:1', 'x:1', dependency('t:1', { scope: 'test' }))),
  'app/target/classes/p/Shared.class': SHARED['p/Shared.class'],
  'next/pom.xml': pom('app:2', needs('z:1')),
  'next/target/classes/p/Shared.class': SHARED['p/Shared.class'],
  'broken/pom.xml': pom('broken:1', needs('absent:1', 'x:1')),
  'gradle/build.gradle': '',
  'app.war': zipOf({
    'WEB-INF/lib/b.jar': zipOf(SHARED),
    'WEB-INF/classes/p/Shared.class': SHARED['p/Shared.class'],
    'unused.jar': zipOf(SHARED),
  }),
  'jdk/lib/modules': buildJimage({ 'java.base/java/lang/String.class': classFile({ name: 'java/lang/String' }) }),
  'jdk/release': 'JAVA_VERSION="21"',
});

/** With a home folder of its own, and paths relative to the project's folder. */
async function run(command: string, ...more: string[]) {
  const folder = await project;
  const env = {
    HOME: folder,
    USERPROFILE: folder,
    JARDIVE_JDK: 'jdk',
    MAVEN_HOME: folder,
    MAVEN_ARGS: '',
    MAVEN_OPTS: '',
  };
  const result = await jardive(folder, ...command.split(' '), ...more, '--repository', 'repository', { env });
  const short = (text: string) =>
    text
      .replaceAll(folder + sep, '')
      .replaceAll(sep, '/')
      .replace(/repository\/\S*\/(?=[\w-]+\.jar)/g, '');
  return { ...result, lines: result.lines.map(short), stderr: short(result.stderr) };
}

test('classpath gives a pipe the addresses in order, and a program the coordinates', async () => {
  assert.deepEqual((await run('classpath app')).lines, [
    'app/target/classes',
    'z-1.jar',
    'm-2.jar',
    'x-1.jar',
    't-1.jar',
  ]);
  assert.deepEqual((await run('classpath --scope runtime --with-jdk app')).lines.slice(3), [
    'x-1.jar',
    'jdk/lib/modules',
  ]);
  const { address, chain, ...fields } = (await run('classpath --json app')).rows()[2];
  assert.deepEqual([basename(address), chain], ['m-2.jar', [address]]);
  assert.deepEqual(fields, {
    ...{ group: 'example.group', artifact: 'm', version: '2', classifier: null, scope: 'compile' },
    ...{ via: ['example.group:z:1'], own: false, project: 'app' },
  });
});

test('the tree shows what brought each library in, and which versions lost', async () => {
  assert.deepEqual((await run('classpath --tree app')).lines, [
    'app',
    '├─ app/target/classes (own classes)',
    '├─ example.group:z:1',
    '│  ├─ example.group:x:2 (lost to 1, which is nearer)',
    '│  └─ example.group:m:2 (asked for as 1)',
    '├─ example.group:x:1',
    '├─ example.group:t:1 (test)',
    '└─ JDK 21 (jdk)',
  ]);
  assert.deepEqual((await run('classpath --why :m: app')).lines, [
    'app',
    '└─ example.group:z:1',
    '   └─ example.group:m:2 (asked for as 1)',
  ]);
  assert.equal((await run('classpath --why nothing app')).status, 1);
});

test('what is missing is named with its command, the rest is given, and the status is 2', async () => {
  for (const command of ['classpath broken', 'which --project p.Shared broken']) {
    const { status, lines, stderr } = await run(command);
    assert.deepEqual([status, lines.length], [2, 1]);
    assert.match(
      stderr,
      /^jardive: absent-1.jar: example.group:absent:1 is not downloaded; run: mvn -f \S*broken\/pom.xml\S* dependency:resolve\n$/,
    );
  }
  const { status, lines, stderr } = await run('classpath gradle');
  assert.deepEqual([status, lines], [2, []]);
  assert.match(stderr, /has not been asked; run: jardive classpath --ask-build \S+\n/);
  mkdirSync(join(await project, '.gradle/caches/modules-2/files-2.1'), { recursive: true });
  assert.match((await run('classpath gradle')).stderr, /--ask-build \S+ \(or search all of Gradle's cache: /);
});

test('--project covers the class path in its order, and nothing else', async () => {
  assert.deepEqual((await run('which --project p.Shared app')).lines, [
    'app/target/classes/p/Shared.class',
    'z-1.jar#p/Shared.class',
    'x-1.jar#p/Shared.class',
  ]);
  assert.deepEqual((await run('which --project --exclude z-* p.Shared app')).lines.slice(1), [
    'x-1.jar#p/Shared.class',
  ]);
  assert.deepEqual((await run('which --project p.Shared app.war')).lines, [
    'app.war#WEB-INF/classes/p/Shared.class',
    'app.war#WEB-INF/lib/b.jar#p/Shared.class',
  ]);
  assert.equal((await run('find --project -a -c two app')).lines.length, 0);
  assert.match((await run('duplicates --project app.war')).lines[0], /^1 class in 2 places/);
});

test("a project's compiled classes are a provider of duplicates", async () => {
  assert.deepEqual((await run('duplicates --project app')).lines, [
    '1 class in 3 places, identical:',
    '  app/target/classes',
    '  z-1.jar',
    '  x-1.jar',
    '    identical  p.Shared',
  ]);
});

test('the JDK serves which and symbols, and a search only on request', async () => {
  const string = 'jdk/lib/modules#java.base/java/lang/String.class';
  assert.deepEqual((await run('which --project String app')).lines, [string]);
  assert.deepEqual((await run('symbols --project --exact String app')).lines, [`${string}: class java.lang.String`]);
  assert.equal((await run('which --project --jdk none String app')).status, 1);
  assert.deepEqual((await run('find --project String.class app')).lines, []);
  assert.deepEqual((await run('find --project --with-jdk String.class app')).lines, [`[0] ${string}`]);
});

test('diff --project compares two class paths, and pairs the versions of a library', async () => {
  assert.deepEqual(
    (await run('diff --project app next')).lines.map((line) => line.replace(/ +/, ' ')),
    [
      'downgraded m-2.jar -> m-1.jar',
      'changed m-1.jar#m.txt',
      'removed t-1.jar',
      'upgraded x-1.jar -> x-2.jar',
      'changed x-2.jar#x.txt',
    ],
  );
  assert.deepEqual((await run('diff --project app.war app.war')).status, 0);
});

test('with --project, each entry of a class path is extracted under its own name', async () => {
  const written = async (command: string) => {
    const out = await scratch();
    await run(command, out);
    return Object.keys(filesIn(out)).sort();
  };
  const own = 'classes/p/Shared.class';
  assert.deepEqual(await written('extract --project -ma 0 next -o'), [own, 'm-1.jar', 'x-2.jar', 'z-1.jar']);
  assert.deepEqual(await written('extract --project app.war -o'), ['b.jar/p/Shared.class', own]);
  assert.deepEqual(await written('find --project Shared app next --extract'), [
    own,
    'classes~2/p/Shared.class',
    ...['x-1', 'x-2', 'z-1'].map((name) => `${name}.jar/p/Shared.class`),
  ]);
});

for (const [command, message] of [
  ['which p.Shared app', '--repository needs --project'],
  ['classpath --scope main app', '--scope: expected one of compile, runtime, test, but got "main"'],
  ['classpath --jdk app app', 'app: not a JDK'],
  ['classpath app next', 'expected one PATH, but got 2'],
  ['classpath jdk', 'jdk: it has no class path: expected a Maven or Gradle project'],
]) {
  test(`jardive ${command} says what is wrong`, async () => {
    const { status, stderr } = await run(command);
    assert.equal(status, 2);
    assert.ok(stderr.startsWith(`jardive: ${message}`), stderr);
  });
}

test('the library has classPath, and the option project', async () => {
  const folder = await project;
  const options = { repository: join(folder, 'repository'), jdk: join(folder, 'jdk'), project: true };
  const namesOf = async (values: AsyncIterable<{ chain: readonly string[] }>) => {
    const names = [];
    for await (const { chain } of values) names.push(basename(chain[0]));
    return names;
  };
  const [app, next, broken] = ['app', 'next', 'broken'].map((name) => join(folder, name));
  assert.deepEqual(await namesOf(classPath(app, { ...options, scope: 'compile' })), [
    'classes',
    'z-1.jar',
    'm-2.jar',
    'x-1.jar',
  ]);
  assert.deepEqual(await namesOf(which(app, 'String', options)), ['modules']);
  assert.deepEqual(await namesOf(find(app, { ...options, name: 'x.txt' })), ['x-1.jar']);
  assert.ok((await namesOf(compare(app, next, options))).includes('t-1.jar'));
  await assert.rejects(namesOf(classPath(broken, options)), {
    name: 'JardiveError',
    message: /absent:1 is not downloaded; run: mvn/,
  });
  await assert.rejects(namesOf(classPath(app, { scope: 'main' })), { kind: 'invalid' });
});
