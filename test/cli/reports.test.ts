import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import { JsonStrictValidator } from '@cyclonedx/cyclonedx-library/Validation';
import { classFile } from '../support/classFile';
import { jardive } from '../support/cli';
import { classEntry, jarOf, pomEntry } from '../support/libraries';
import { scratch } from '../support/scratch';
import { rawZip, zipOf } from '../support/zip';

const foo = (minor) => jarOf(pomEntry(`g:foo:1.${minor}`), classEntry('f/Same'), classEntry('f/Answer', minor));
const FILES = {
  'both.war': jarOf({ 'WEB-INF/lib/foo-1.2.jar': foo(2), 'WEB-INF/lib/foo-1.3.jar': foo(3) }),
  'old.war': jarOf({ 'lib/foo-1.2.jar': foo(2), 'gone.txt': 'bye\n' }),
  'new.war': jarOf({ 'lib/foo-1.3.jar': foo(3), 'come.txt': 'hello\n' }),
};

test('duplicates prints one finding for two versions, and exits with 1 because copies differ', async () => {
  const folder = await scratch(FILES);
  const text = await jardive(folder, 'duplicates', 'both.war');
  assert.deepEqual(text.lines, [
    '2 classes in 2 places, 1 differs:',
    '  both.war#WEB-INF/lib/foo-1.2.jar',
    '  both.war#WEB-INF/lib/foo-1.3.jar',
    '    differs    f.Answer',
    '    identical  f.Same',
  ]);
  assert.equal(text.status, 1);
  const [first, second] = (await jardive(folder, 'duplicates', '--json', 'both.war')).rows();
  assert.deepEqual(first, {
    class: 'f.Answer',
    identical: false,
    addresses: ['2', '3'].map((minor) => `both.war#WEB-INF/lib/foo-1.${minor}.jar#f/Answer.class`),
    variants: [0, 1],
  });
  assert.equal(second.identical, true);
});

test('identical copies exit with 0, and a long finding is cut short unless --all is given', async () => {
  const jar = jarOf(...Array.from({ length: 12 }, (_, at) => classEntry(`a/C${at}`)));
  const folder = await scratch({ 'a.jar': jar, 'b.jar': jar });
  const { status, lines } = await jardive(folder, 'duplicates');
  assert.deepEqual([status, lines[0]], [0, '12 classes in 2 places, identical:']);
  assert.equal(lines.at(-1), '    and 2 more; --all names them');
  assert.equal((await jardive(folder, 'duplicates', '--all')).lines.length, 3 + 12);
});

test('diff shows an upgrade with its inner changes, and exits with 1', async () => {
  const folder = await scratch(FILES);
  const { status, lines } = await jardive(folder, 'diff', 'old.war', 'new.war');
  assert.deepEqual(lines, [
    'added      come.txt',
    'removed    gone.txt',
    'upgraded   lib/foo-1.2.jar -> lib/foo-1.3.jar',
    'changed    lib/foo-1.3.jar#META-INF/maven/g/foo/pom.properties',
    'changed    lib/foo-1.3.jar#f/Answer.class',
  ]);
  assert.equal(status, 1);
  assert.match((await jardive(folder, 'diff', 'new.war', 'old.war')).stdout, /^downgraded lib\/foo-1.3.jar -> /m);
  assert.deepEqual((await jardive(folder, 'diff', '--json', 'old.war', 'new.war')).rows().slice(1, 3), [
    { change: 'removed', chain: ['gone.txt'], old: 'old.war#gone.txt', new: null },
    {
      change: 'changed',
      chain: ['lib/foo-1.3.jar'],
      old: 'old.war#lib/foo-1.2.jar',
      new: 'new.war#lib/foo-1.3.jar',
      from: '1.2',
      to: '1.3',
    },
  ]);
});

test('diff of equal sides prints nothing and exits with 0', async () => {
  const folder = await scratch(FILES);
  const result = await jardive(folder, 'diff', 'old.war#lib/foo-1.2.jar', 'both.war!/WEB-INF/lib/foo-1.2.jar');
  assert.deepEqual([result.status, result.stdout, result.stderr], [0, '', '']);
});

test('--patch shows text, unfolded manifests, source, and bytecode where the source is the same', async () => {
  const build = (number) =>
    jarOf(classEntry('a/Answer', number), {
      'META-INF/MANIFEST.MF': `Class-Path: a.j\r\n ar b${number}.jar\r\n`,
      'a/Recompiled.class': classFile({ name: 'a/Recompiled', sourceFile: `From${number}.java` }),
      'image.png': Buffer.of(0, number),
      'marked.txt': number === 1 ? 'same' : '\ufeffsame',
      [`only${number}.txt`]: 'text\n',
    });
  const folder = await scratch({ '1.jar': build(1), '2.jar': build(2) });
  const { status, stdout, stderr } = await jardive(folder, 'diff', '--patch', '1.jar', '2.jar');
  assert.deepEqual([status, stderr], [1, '']);
  assert.match(stdout, /^-Class-Path: a.jar b1.jar\r\n\+Class-Path: a.jar b2.jar\r$/m);
  assert.match(
    stdout,
    /^--- 1.jar#a\/Answer.class\n\+\+\+ 2.jar#a\/Answer.class\n@@[^]*^- +return 1;\n\+ +return 2;$/m,
  );
  assert.match(stdout, /^-Compiled from "From1.java"\n\+Compiled from "From2.java"$/m);
  assert.match(stdout, /^Binary files 1.jar#image.png and 2.jar#image.png differ$/m);
  assert.match(stdout, /^Files 1.jar#marked.txt and 2.jar#marked.txt read the same, but their bytes differ$/m);
  assert.match(stdout, /^--- 1.jar#only1.txt\n\+\+\+ \/dev\/null\n@@ -1,1 \+0,0 @@\n-text$/m);
});

test("--patch prints a class's source once, however many of its nested classes changed", async () => {
  const innerClasses = [{ name: 'a/A$B', outerName: 'a/A', simpleName: 'B', access: 'public static' }];
  const nested = (name, answer) => {
    const methods = [{ name: 'answer', descriptor: '()I', code: [['ldc', answer], 'ireturn'] }];
    return { [`${name}.class`]: classFile({ name, innerClasses, methods }) };
  };
  const build = (number) => jarOf(nested('a/A', number), nested('a/A$B', 10 * number));
  const { lines } = await jardive(
    await scratch({ '1.jar': build(1), '2.jar': build(2) }),
    'diff',
    '-p',
    '1.jar',
    '2.jar',
  );
  const added = lines.filter((line) => line.startsWith('+')).map((line) => line.replace(/\s+/g, ' '));
  assert.deepEqual(added, ['+++ 2.jar#a/A.class', '+ return 2;', '+ return 20;']);
});

test('libraries marks guesses, unknown jars, shaded libraries and other versions', async () => {
  const folder = await scratch({
    'app.zip': zipOf({
      'foo-1.2.jar': foo(2),
      'fat-1.jar': jarOf(pomEntry('g:foo:1.3'), classEntry('f/A', 1, { version: 61 })),
      'mystery.jar': jarOf({ a: '' }),
    }),
  });
  const { status, lines } = await jardive(folder, 'libraries');
  assert.deepEqual(lines, [
    'g:foo:1.2  Java 8    app.zip#foo-1.2.jar  (also at version 1.3; pom.properties)',
    'fat:1      Java 17   app.zip#fat-1.jar  (guess from file name)',
    'g:foo:1.3  -         app.zip#fat-1.jar  (also at version 1.2; shaded; pom.properties)',
    'unknown    -         app.zip#mystery.jar  (no evidence)',
  ]);
  assert.equal(status, 0);
  const rows = (await jardive(folder, 'libraries', '--json')).rows();
  assert.deepEqual(rows[0], {
    address: 'app.zip#foo-1.2.jar',
    group: 'g',
    artifact: 'foo',
    version: '1.2',
    classifier: null,
    purl: 'pkg:maven/g/foo@1.2',
    evidence: 'pom.properties',
    guess: false,
    shaded: false,
    unpacked: false,
    java: 8,
    otherVersions: ['1.3'],
    licenses: [],
    licenseEvidence: [],
  });
  assert.deepEqual([rows[3].artifact, rows[3].purl, rows[3].evidence], [null, null, 'none']);
});

test('libraries --json says which library is a folder', async () => {
  const folder = await scratch({ 'foo/META-INF/maven/g/foo/pom.properties': 'version=1' });
  const [{ address, unpacked }] = (await jardive(folder, 'libraries', '--json', 'foo')).rows();
  assert.deepEqual([address, unpacked], ['foo', true]);
});

test('libraries looks for equal files in the --repository that it is given', async () => {
  const jar = await jarOf(classEntry('a/A'));
  const folder = await scratch({ 'renamed.jar': jar, 'mine/org/acme/foo/1/foo-1.jar': jar });
  const { lines } = await jardive(folder, 'libraries', '--repository', 'mine', 'renamed.jar');
  assert.deepEqual(lines, ['org.acme:foo:1  Java 8    renamed.jar  (local cache)']);
});

test('--cyclonedx is valid by the official 1.6 schema, with hashes, also when something is unreadable', async () => {
  const jar = await jarOf(pomEntry('g:foo:1.2'), pomEntry('o:inner:3'));
  const folder = await scratch({
    'app.war': jarOf({
      'foo-1.2.jar': jar,
      'odd #1.jar': jarOf({}),
      'x-1.jar': jarOf({}),
      'cut.jar': jar.subarray(0, 50),
    }),
  });
  const { status, stdout } = await jardive(folder, 'libraries', '--cyclonedx', 'app.war', 'app.war');
  const validator = new JsonStrictValidator('1.6');
  assert.equal(await validator.validate(stdout), null);
  assert.notEqual(await validator.validate(stdout.replace('"SHA-256"', '"SHA-0"')), null);

  const { components, dependencies, compositions } = JSON.parse(stdout);
  const names = components.map(({ name, purl }) => purl ?? name);
  assert.deepEqual(names, ['app.war', 'pkg:maven/g/foo@1.2', 'pkg:maven/o/inner@3', 'odd #1.jar', 'x']);
  const content = createHash('sha256').update(jar).digest('hex');
  assert.deepEqual(components[1].hashes.at(-1), { alg: 'SHA-256', content });
  assert.equal(components[2].hashes, undefined);
  assert.deepEqual(dependencies[1], { ref: 'app.war#foo-1.2.jar', dependsOn: [components[2]['bom-ref']] });
  assert.deepEqual([status, compositions], [2, [{ aggregate: 'incomplete' }]]);
});

test('something unreadable is one line on stderr and status 2, or a warning with -x', async () => {
  const locked = rawZip([{ name: 'a/A.class', content: 'secret', flags: 1, crc: 0 }]);
  const folder = await scratch({ 'locked.jar': locked });
  for (const args of [['duplicates'], ['libraries'], ['diff', 'locked.jar', '.']]) {
    const { status, stderr } = await jardive(folder, ...args);
    assert.equal(status, 2, args[0]);
    assert.match(stderr, /^(jardive: locked.jar#a\/A.class: encrypted.*\n)+$/);
    assert.match((await jardive(folder, ...args, '-x')).stderr, /^jardive: warning: /);
  }
});

test('bad usage is status 2 with the cause', async () => {
  const folder = await scratch({ ...FILES, 'a.txt': 'a' });
  for (const [args, cause] of [
    [['diff', 'old.war'], /expected OLD and NEW/],
    [['diff', 'old.war', 'none.war'], /none.war: no such file/],
    [['diff', 'old.war', 'a.txt'], /a.txt: not an archive or a folder, as old.war is/],
    [['diff', '--json', '--patch', 'old.war', 'new.war'], /cannot be used together/],
    [['libraries', '--json', '--cyclonedx'], /cannot be used together/],
  ]) {
    const { status, stdout, stderr } = await jardive(folder, ...args);
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, cause);
  }
});

test('names from an archive cannot steer a terminal', async () => {
  const jar = (number) => jarOf(pomEntry('g:a\x1b[2J\x9b:1'), { 'a/\x1b[2J.class': String(number) });
  const folder = await scratch({ '1.jar': jar(1), '2.jar': jar(2) });
  for (const args of [['duplicates'], ['libraries'], ['libraries', '--cyclonedx'], ['diff', '1.jar', '2.jar']]) {
    const { stdout } = await jardive(folder, ...args);
    assert.match(stdout, /\[2J/);
    assert.doesNotMatch(stdout.replaceAll('\n', ''), /\p{Cc}/u);
  }
});
