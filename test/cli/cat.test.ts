import assert from 'node:assert/strict';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { unsoundClass } from '../support/billing';
import { classFile, defaultConstructor } from '../support/classFile';
import { filesIn, jardive } from '../support/cli';
import { buildJimage } from '../support/jimage';
import { STUCK_DECOMPILER, patchedBundles } from '../support/patchedBundles';
import { scratch } from '../support/scratch';
import { rawZip, zipOf } from '../support/zip';

const innerClasses = [{ name: 'p/A$B', outerName: 'p/A', simpleName: 'B', access: 'public static' }];

let folder;
let inner;
before(async () => {
  inner = await zipOf({
    'META-INF/MANIFEST.MF': 'A: one\r\n two\r\n',
    'p/A$B.class': classFile({ name: 'p/A$B', innerClasses, methods: [defaultConstructor()] }),
    'p/A.class': classFile({ name: 'p/A', innerClasses, methods: [defaultConstructor()] }),
    'p/Broken.class': 'not a class',
  });
  folder = await scratch({
    'app.war': zipOf({ 'lib/a.jar': inner }),
    'bad.jar': rawZip([{ name: 'a.txt', content: 'abc', crc: 1 }]),
  });
});

test('cat prints the bytes as they are, those of an archive too', async () => {
  assert.deepEqual((await jardive(folder, 'cat', 'app.war#lib/a.jar')).bytes, inner);
});

test("cat takes Java's URLs, and --unfold joins a manifest's lines", async () => {
  const url = `jar:${pathToFileURL(join(folder, 'app.war'))}!/lib/a.jar!/META-INF/MANIFEST.MF`;
  assert.equal((await jardive(folder, 'cat', '--unfold', url)).stdout, 'A: onetwo\r\n');
});

test('--unfold refuses binary data, which it would corrupt', async () => {
  const { status, stdout, stderr } = await jardive(folder, 'cat', '--unfold', 'app.war#lib/a.jar#p/A.class');
  assert.deepEqual([status, stdout], [2, '']);
  assert.match(stderr, /A.class: expected a manifest to unfold, but this is binary data\n$/);
});

test('cat names what it cannot print, and why', async () => {
  for (const [address, error] of [
    ['app.war#lib/b.jar', /^jardive: app.war#lib\/b.jar: no such entry\n$/],
    ['app.war#lib', /^jardive: app.war#lib\/: a folder, not a file\n$/],
    ['bad.jar#a.txt', /^jardive: bad.jar#a.txt: wrong CRC: expected 00000001/],
  ]) {
    const { status, stdout, stderr } = await jardive(folder, 'cat', address);
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, error);
  }
});

test('--bytecode prints instructions', async () => {
  assert.match((await jardive(folder, 'cat', '--bytecode', 'app.war#lib/a.jar#p/A.class')).stdout, /invokespecial/);
});

test('--decompile prints source', async () => {
  const { status, stdout } = await jardive(folder, 'cat', '--decompile', 'app.war#lib/a.jar#p/A.class');
  assert.equal(status, 0);
  assert.match(stdout, /package p;[^]*public class A[^]*public static class B/);
});

for (const limit of ['--max-decompile-time', '--max-decompile-memory']) {
  test(`past ${limit}, the bytecode is printed and the limit is named`, async () => {
    const bundles = await patchedBundles(STUCK_DECOMPILER);
    const [value, unit] = limit.endsWith('time') ? ['1', 's'] : ['20', 'MiB'];
    const args = ['--decompile', limit, value, 'app.war#lib/a.jar#p/A.class'];
    const { status, stdout, stderr } = await jardive(folder, 'cat', ...args, { bundles });
    assert.equal(status, 2);
    assert.match(stdout, /invokespecial/);
    assert.match(stderr, new RegExp(`not decompiled: Vineflower needs more than ${value} ${unit} .*${limit}`));
  });
}

test('find -dj decompiles classes and leaves other entries as they are', async () => {
  const { stdout } = await jardive(folder, 'find', '-sr', 'MF|^A.class', '-dj', 'all', 'app.war');
  assert.match(stdout, /^\[0\] .*MF\nA: one\r\n two\r\n\n\[1\] .*A.class\n[^]*public class A/);
});

test("where Vineflower fails, an export says that the text is CFR's", async () => {
  const bundles = await patchedBundles({
    'vendor/run-slicer-vf-vf-runtime.js': 'exports.decompile = async () => ({});',
    'vendor/run-slicer-cfr-cfr-runtime.js': "exports.decompile = async () => ({ 'p/A': 'class A {}' });",
  });
  const out = await scratch();
  const args = ['--decompile', 'app.war#lib/a.jar#p/A.class', '-o', out];
  const { stderr } = await jardive(folder, 'extract', ...args, { bundles });
  assert.match(String(Object.values(filesIn(out))[0]), /^\/\/ Jardive: in doubt.*\n.* all of it is CFR's.*\nclass A/);
  assert.match(stderr, /2 method\(s\) are in doubt/);
});

test('extract --decompile writes one source for a family, and the class file where there is no source', async () => {
  const out = await scratch();
  const { status, stderr } = await jardive(folder, 'extract', '--decompile', 'app.war#lib/a.jar#p/', '-o', out);
  assert.deepEqual(Object.keys(filesIn(out)).sort(), ['p/A.java', 'p/Broken.class']);
  assert.match(filesIn(out)['p/A.java'], /public class A[^]*public static class B/);
  assert.equal(status, 2);
  assert.match(stderr, /^jardive: app.war#lib\/a.jar#p\/Broken.class: not decompiled: .*\n$/);
});

test('a nested class that is extracted alone gives the source that holds it', async () => {
  const out = await scratch();
  await jardive(folder, 'find', '$B', 'app.war', '--extract', out, '--decompile');
  assert.deepEqual(Object.keys(filesIn(out)), ['lib/a.jar/p/A.java']);
});

test('a class that is only partly decompiled is written, with a warning', async () => {
  const partly = await scratch({ 'a.jar': zipOf({ 'Unsound.class': unsoundClass() }) });
  const { status, stderr } = await jardive(partly, 'extract', '--decompile', 'a.jar', '-o', 'out');
  assert.deepEqual([status, Object.keys(filesIn(join(partly, 'out')))], [0, ['Unsound.java']]);
  assert.match(stderr, /^jardive: warning: a.jar#Unsound.class: 1 method\(s\) could not be decompiled/);
});

test('--jdk gives the decompiler its overloads, and without a JDK the first line says what may be missing', async () => {
  const descriptor = (type) => `(Ljava/util/${type};)V`;
  const code = ['aload_0', `invokestatic java/util/Sets.copy:${descriptor('Set')}`, 'return'];
  const copies = ['Set', 'SortedSet'].map((type) => ({
    name: 'copy',
    descriptor: descriptor(type),
    access: 'public static native',
  }));
  const own = await scratch({
    'A.class': classFile({
      name: 'A',
      methods: [{ name: 'run', descriptor: descriptor('SortedSet'), access: 'static', code }],
    }),
    'jdk/lib/modules': buildJimage({
      'java.base/java/util/Sets.class': classFile({ name: 'java/util/Sets', methods: copies }),
    }),
  });
  const cat = (...flags) => jardive(own, 'cat', '--decompile', ...flags, 'A.class');
  assert.match((await cat('--jdk', 'jdk')).stdout, /^import [^]*Sets\.copy\(\(Set\)var0\)/);
  assert.match((await cat()).lines[0], /^\/\/ Without a JDK, a cast .* may be missing/);
  const { status, stderr } = await cat('--jdk', '.');
  assert.deepEqual([status, /not a JDK/.test(stderr)], [2, true]);
});
