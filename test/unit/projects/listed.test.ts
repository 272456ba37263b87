// Class paths as other build tools print them, and the projects of those tools.
import assert from 'node:assert/strict';
import { symlinkSync, utimesSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { findProjects } from '../../../src/projects/findProjects';
import { parseClassPaths } from '../../../src/projects/listed/parseClassPath';
import { classFile } from '../../support/classFile';
import { contextOf } from '../../support/inProcess';
import { diskWith } from '../../support/resolve';
import { writeFiles } from '../../support/scratch';
import { zipOf } from '../../support/zip';

const JAR = zipOf({ 'a.txt': '' });
const CLASS = classFile({ name: 'p/Main' });

function parsed(text: string, platform: NodeJS.Platform = 'linux'): string[] {
  const { lists } = parseClassPaths(text, platform);
  return lists.map(({ name, entries }) => (name ? `${name}: ` : '') + entries.map(({ path }) => path).join('|'));
}

test('what each tool prints gives the same two entries', () => {
  const printed = {
    java: '/my app/out:/r/a.jar\r\n',
    lines: '# Saved by hand\n/my app/out\n\n  /r/a.jar  \n',
    'argument file': '-cp "/my app/out:/r/a.jar"',
    script: 'export CLASSPATH="/my app/out":/r/a.jar',
    'sbt export':
      '\x1b[0m[\x1b[0m\x1b[0minfo\x1b[0m] \x1b[0mwelcome to sbt 1.10.7 (Debian Java 17)\x1b[0m\n' +
      '[info] loading project definition from /my app/project\n[info] set current project to app (in build file:/my%20app/)\n' +
      '[info] /my app/src/A.java: Recompile with -Xlint:unchecked for details.\n[warn] /r/old.jar is evicted\n' +
      '/my app/out:/r/a.jar\n[success] Total time: 1 s\n\x1b[0J',
    'sbt show': '[info] * Attributed(/my app/out)\n[info] * Attributed(/r/a.jar)\n',
    'sbt list': '[info] List(Attributed(/my app/out), Attributed(/r/a.jar))\n',
    'sbt 2': 'List(/my app/out, /r/a.jar>sha256-0f3a/812)\n',
    mill: '[1/1] show\n[\n  "ref:v0:1a2b3c4d:/my app/out",\n  "qref:v1:5e6f7a8b:/r/a.jar"\n]\n',
    'mill in one line': '["ref:1a2b3c4d:/my app/out","qref:5e6f7a8b:/r/a.jar"]',
    bazel:
      'OpenJDK 64-Bit Server VM warning: Options -Xverify:none\nLoading: \nLoading: 0 packages loaded\nINFO: Found 1 target...\n/my app/out\n/r/a.jar\n',
    ant:
      'Buildfile: /my app/build.xml\n\nbuild:\n      [jar] Building jar: /my app/b.jar\n\nshow:\n     [echo] Here it comes\n' +
      '     [echo] Class path: /my app/out:/r/a.jar\n\nBUILD SUCCESSFUL\nTotal time: 0 seconds\n',
    maven:
      '[INFO] Building app 1\n[INFO] ---[ jar ]---\nDownloaded from here: file:/r/a.jar\n[INFO] Dependencies classpath:\n' +
      '/my app/out:/r/a.jar\n[INFO] BUILD SUCCESS\n',
  };
  for (const [tool, text] of Object.entries(printed)) assert.deepEqual(parsed(text), ['/my app/out|/r/a.jar'], tool);
});

test("Windows' separator and drives are read on every system", () => {
  for (const platform of ['linux', 'win32'] as const) {
    assert.deepEqual(parsed('C:\\a b\\out;d:\\a.jar;lib\\*', platform), ['C:\\a b\\out|d:\\a.jar|lib\\*']);
    assert.deepEqual(parsed('C:/a.jar\nsrc:lib/b.jar', platform), ['C:/a.jar|src|lib/b.jar']);
    assert.deepEqual(parsed('["qref:v1:5e6f7a8b:C:\\\\r\\\\a.jar"]', platform), ['C:\\r\\a.jar']);
  }
  assert.deepEqual(parsed('c:/r/a.jar'), ['c|/r/a.jar']);
});

test('the class paths of several modules stay apart', () => {
  const both = ['core: /a.jar', 'web: /b.jar'];
  assert.deepEqual(parsed('core / Test / fullClasspath\n/a.jar\nweb / Test / fullClasspath\n/b.jar'), both);
  assert.deepEqual(parsed('{\n "core.runClasspath": [\n "/a.jar"\n ],\n "web.runClasspath": ["/b.jar"]\n}'), both);
  const goal = (name: string) => `[INFO] --- dependency:3.6.1:build-classpath (default-cli) @ ${name} ---`;
  assert.deepEqual(parsed([goal('top'), goal('core'), '/a.jar', goal('web'), '/b.jar'].join('\n')), both);
});

async function listed(text: string | Buffer, files: object, within?: string[]) {
  const disk = await diskWith({ 'app/cp.txt': text, ...files });
  return disk.resolve('app', { classPath: `@${join(disk.root, 'app/cp.txt')}`, within });
}

test('a wildcard has the jars of one folder, a manifest is followed, and folders are the own classes', async () => {
  const files = {
    'app/out/p/Main.class': CLASS,
    'app/z.jar': zipOf({ 'META-INF/MANIFEST.MF': 'Class-Path: named.jar\n' }),
    ...Object.fromEntries(
      ['named.jar', 'lib/b.JAR', 'lib/a.jar', 'lib/c.zip', 'lib/d/e.jar'].map((it) => [`app/${it}`, JAR]),
    ),
  };
  const utf16 = Buffer.from('\ufeffz.jar;out;lib\\*;z.jar\r\n', 'utf16le');
  const { addresses, own, messages } = await listed(utf16, files);
  assert.deepEqual(addresses, ['app/z.jar', 'app/named.jar', 'app/out', 'app/lib/a.jar', 'app/lib/b.JAR']);
  assert.deepEqual([own, messages], [['app/out'], []]);
});

test("without a folder of classes, the program is a build's own jar, or else the first that is no library", async () => {
  const library = 'home/.m2/repository/org/x/a/1/a-1.jar';
  const jars = [library, 'app/main.jar', 'app/lib/b.jar', 'app/target/out/jvm/app.jar'];
  const files = { 'app/conf/log.xml': '', ...Object.fromEntries(jars.map((it) => [it, JAR])) };
  assert.deepEqual((await listed('conf:main.jar:lib/*', files)).own, ['app/conf', 'app/main.jar']);
  assert.deepEqual((await listed('lib/*', files)).own, []);
  assert.deepEqual((await listed('List(${BASE}/lib/b.jar, ${OUT}/jvm/app.jar)', files)).own, [jars[3]]);
  const { own, entries } = await listed('~/.m2/repository/org/x/a/1/a-1.jar', files);
  assert.deepEqual([own, entries[0].group, entries[0].version], [[], 'org.x', '1']);
});

test("Bazel's relative paths lead to its outputs and its downloads", async () => {
  const names = ['bazel-out/k8/bin/app/libapp.jar', 'bazel-out/k8/bin/external/maven/a.jar', 'external/b/b.jar'];
  const { root, resolve } = await diskWith({
    'app/': '',
    [`base/execroot/_main/${names[0]}`]: JAR,
    [`base/execroot/_main/${names[1]}`]: JAR,
    [`base/${names[2]}`]: JAR,
  });
  symlinkSync(join(root, 'base/execroot/_main/bazel-out'), join(root, 'app/bazel-out'), 'junction');
  const { addresses, own } = await resolve('app', { classPath: names.join('\n') });
  assert.deepEqual([addresses, own], [[`app/${names[0]}`, `app/${names[1]}`, `base/${names[2]}`], [`app/${names[0]}`]]);
});

test('relative entries start in the folder, or beside their file if more of them are there', async () => {
  const { root, resolve } = await diskWith({ 'src/': '', 'app/src/': '', 'app/a.jar': JAR, 'app/cp.txt': 'src:a.jar' });
  const options = { classPath: `@${join(root, 'app/cp.txt')}` };
  assert.deepEqual((await resolve('.', options)).addresses, ['app/src', 'app/a.jar']);
  await writeFiles(root, { 'a.jar': JAR });
  assert.deepEqual((await resolve('.', options)).addresses, ['src', 'a.jar']);
});

test('nothing is left out without a word', async () => {
  const text = 'a.jar::gone.jar:none/*:*.jar\n"ref:v0:c984eca8:resources"\n[error] Compilation failed';
  const { addresses, messages, passedOver } = await listed(text, { 'app/a.jar': JAR });
  assert.deepEqual(addresses, ['app/a.jar']);
  assert.match(
    messages.join('\n'),
    /^app\/cp\.txt: .*Compilation failed.*\n.*gone\.jar .*\n.*none\/\* .*\n.*lone \*.*$/,
  );
  assert.match(passedOver.map(({ message }) => message).join('\n'), /^an empty entry.*\nresources, .*$/);
  await assert.rejects(listed('[info] welcome to sbt\n', {}), /it has no entry/);
  await assert.rejects(listed('[error] Not a valid key', {}), /has failed \(\[error\] Not a valid key/);
  const crash = 'Exception in thread "main" a.Error: b\n\tat a.B.c(B.java:1)\n\t... 2 more';
  await assert.rejects(listed(crash, {}), /has failed \(Exception/);
  await assert.rejects(listed(await JAR, {}), /it is binary/);
});

test('a wildcard without a jar is told, and is a gap if there is nothing else', async () => {
  const files = { 'app/a.jar': JAR, 'app/lib/deeper/b.jar': JAR };
  const [alone, beside] = [await listed('lib/*', files), await listed('a.jar:lib/*', files)];
  assert.deepEqual(alone.messages, ['app/cp.txt: lib/* matches no jar, so the class path is empty']);
  assert.deepEqual([beside.messages, beside.passedOver.length], [[], 1]);
});

test('a list that is older than its build file has a gap', async () => {
  const { root, resolve } = await diskWith({ 'app/build.sbt': '', 'app/a.jar': JAR, 'app/cp.txt': 'a.jar' });
  const file = join(root, 'app/cp.txt');
  const messages = async () => (await resolve('app', { classPath: `@${file}` })).messages;
  utimesSync(join(root, 'app/build.sbt'), 1000, 1000);
  utimesSync(file, 999, 999);
  assert.deepEqual(await messages(), []);
  utimesSync(file, 900, 900);
  assert.match((await messages()).join(), /^app\/cp\.txt: .*out of date, since build\.sbt has changed/);
});

test('a typed wildcard leads to the jars that may be read, though their folder may not', async () => {
  const { resolve } = await diskWith({ 'app/': '', 'far/a.jar': JAR, 'far/b.jar': JAR });
  const { addresses, messages } = await resolve('app', { classPath: '../far/*', within: ['app', 'far/a.jar'] });
  assert.deepEqual(addresses, ['far/a.jar']);
  assert.match(messages.join(), /b\.jar is outside the folders/);
});

test('a file that is not trusted leads only where a POM could', async () => {
  const outside = { 'cache/a.jar': JAR, 'cache/b.jar': JAR, 'cache/secret.txt': 'password' };
  const { root, resolve } = await diskWith({ ...outside, 'repository/r.jar': JAR });
  const entries = ['../cache/a.jar', '../cache/gone.jar', '../cache/*', 'link/b.jar', '../repository/r.jar'];
  await writeFiles(root, { 'app/cp.txt': entries.join(delimiter) });
  symlinkSync(join(root, 'cache'), join(root, 'app/link'), 'junction');
  const from = (file: string) => resolve('app', { classPath: `@${join(root, file)}`, within: ['app'] });
  const { addresses, messages } = await from('app/cp.txt');
  assert.deepEqual(addresses, ['repository/r.jar']);
  assert.ok(messages.length > 0 && messages.every((it) => it.includes('outside the folders')), messages.join('\n'));
  await assert.rejects(from('app/link/secret.txt'), /it is outside the folders/);
});

test('a project of another tool is told the command that prints its class path', async () => {
  const tools = {
    'build.sbt': /only sbt .*export Test\/fullClasspath/,
    'build.mill': /only Mill .*mill show __\.runClasspath/,
    'MODULE.bazel': /only Bazel .*bazel cquery/,
    'deps.edn': /only Clojure .*clojure -Spath/,
    'project.clj': /only Leiningen .*lein classpath/,
    'build.xml': /only Ant .*ant TARGET/,
  };
  for (const [file, told] of Object.entries(tools)) {
    const { root, resolve } = await diskWith({ [`top/app/${file}`]: '', 'top/app/out/p/Main.class': CLASS });
    for (const path of ['top/app', `top/app/${file}`, ...(file === 'build.xml' ? [] : ['top'])]) {
      const { messages, mends } = await resolve(path);
      assert.match(`${messages.join()} ${mends.join()}`, told, path);
      assert.match(messages[0], /--class-path @classpath\.txt/);
    }
    assert.deepEqual(await findProjects({ folders: [root], exclude: [] }, contextOf()), [join(root, 'top/app')]);
  }
});

test('an Ant project with its jars, and an unpacked jar with a build file, keep their class paths', async () => {
  const { resolve } = await diskWith({
    ...{ 'ant/build.xml': '', 'ant/lib/a.jar': JAR },
    ...{ 'unpacked/project.clj': '', 'unpacked/META-INF/MANIFEST.MF': '', 'unpacked/p/Main.class': CLASS },
  });
  const [ant, unpacked] = [await resolve('ant'), await resolve('unpacked')];
  assert.deepEqual([ant.addresses, ant.messages], [['ant/lib/a.jar'], []]);
  assert.match(ant.passedOver[0].message, /--class-path/);
  assert.deepEqual([unpacked.own, unpacked.messages], [['unpacked'], []]);
});
