import assert from 'node:assert/strict';
import { linkSync, mkdirSync, symlinkSync } from 'node:fs';
import { join, normalize } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { classFile } from '../support/classFile';
import { filesIn, jardive } from '../support/cli';
import { scratch } from '../support/scratch';
import { buildTar } from '../support/tar';
import { rawZip } from '../support/zip';

const JAR = rawZip([{ name: 'needle.txt', content: 'the needle' }]);
const CLASS = classFile({ name: 'p/A', superName: 'p/Base' });
const LIBRARY = rawZip([{ name: 'p/A.class', content: CLASS }]);

async function addresses(folder, ...args) {
  const { stderr, rows } = await jardive(folder, ...args, '--json');
  assert.equal(stderr, '');
  return rows().map(({ address }) => address);
}

test('an archive is entered under any name, on disk and nested, stored or deflated', async () => {
  const names = ['a.jar.bak', 'a.jar.txt', 'access', 'unit.par'];
  const nested = names.map((name, at) => ({ name, content: JAR, method: at % 2 ? 0 : 8 }));
  const folder = await scratch({
    ...Object.fromEntries(names.map((name) => [name, JAR])),
    'x.jar': rawZip(nested),
    'y.tar': buildTar([{ name: 'blobs/9f86d0', content: gzipSync(buildTar([{ name: 'l.jar', content: JAR }])) }]),
  });
  const holders = [...names, ...names.map((name) => `x.jar#${name}`), 'y.tar#blobs/9f86d0#l.jar'];
  const expected = holders.map((holder) => `${holder}#needle.txt`);
  assert.deepEqual(await addresses(folder, 'find', '-se', 'needle.txt'), expected);
});

test('a result has the same number with and without -c', async () => {
  const folder = await scratch({ a: JAR, b: 'hay', 'c.jar': rawZip([{ name: 'd', content: JAR }, { name: 'e' }]) });
  const all = (await jardive(folder, 'find', '-a')).lines.filter((line) => line.endsWith('needle.txt'));
  const withHits = (await jardive(folder, 'find', '-a', '-c', 'the needle')).lines;
  assert.deepEqual(all, ['[1] a#needle.txt', '[5] c.jar#d#needle.txt']);
  assert.deepEqual(
    withHits.map((line) => line.replace(/ \[line.*?]/, '')),
    all,
  );
});

test('a document is searched, and extracted whole', async () => {
  const folder = await scratch({ 'a.zip': rawZip([{ name: 'r.docx', content: JAR }]) });
  assert.deepEqual(await addresses(folder, 'find', 'needle'), ['a.zip#r.docx#needle.txt']);
  await jardive(folder, 'find', '-a', '--extract', 'out', 'a.zip');
  assert.deepEqual(filesIn(join(folder, 'out')), { 'r.docx': JAR.toString('latin1') });
});

for (const [stored, listed] of [['p/A.class/', 'p/A.class'], ['inst/p/A.classdata'], ['x/p/A.SCL.lombok']]) {
  test(`${stored} is a class to every command`, async () => {
    const folder = await scratch({ 'a.jar': rawZip([{ name: stored, content: CLASS }]) });
    const questions = [
      ['which', 'p.A'],
      ['refs', 'p.Base'],
      ['symbols', 'A'],
      ['subtypes', 'p.Base'],
      ['find', '-a', '-c', 'p.Base'],
    ];
    for (const question of questions) {
      assert.deepEqual(await addresses(folder, ...question), [`a.jar#${listed ?? stored}`], question[0]);
    }
  });
}

test('a class under a suffix that stands for .class is source to diff and to extraction', async () => {
  const jarWith = (superName) => rawZip([{ name: 'p/A.classdata', content: classFile({ name: 'p/A', superName }) }]);
  const folder = await scratch({ 'a.jar': jarWith('p/Old'), 'b.jar': jarWith('p/New') });
  assert.match((await jardive(folder, 'diff', '--patch', 'a.jar', 'b.jar')).stdout, /^\+.*class A extends New/m);
  await jardive(folder, 'extract', '--decompile', 'a.jar', '-o', 'out');
  assert.match(filesIn(join(folder, 'out'))['p/A.java'], /class A extends Old/);
});

test('a loose class counts under another suffix, and other content under that suffix does not', async () => {
  const folder = await scratch({ 'p/A.esclazz': CLASS, 'q/A.esclazz': 'no class at all' });
  assert.deepEqual(await addresses(folder, 'which', 'A'), [normalize('p/A.esclazz')]);
  assert.deepEqual(await addresses(folder, 'refs', 'p.Base'), [normalize('p/A.esclazz')]);
});

async function linkedJars() {
  const folder = await scratch({ 'store/a-1.0.jar': LIBRARY });
  mkdirSync(join(folder, 'lib'));
  for (const name of ['a.jar', 'b.jar']) symlinkSync(join(folder, 'store/a-1.0.jar'), join(folder, 'lib', name));
  return folder;
}

test('questions about classes follow a link to a file, and count that file once', async () => {
  const folder = await linkedJars();
  const jar = normalize('lib/a.jar');
  for (const question of [
    ['which', 'p.A'],
    ['refs', 'p.Base'],
    ['symbols', 'A'],
  ]) {
    assert.deepEqual(await addresses(folder, ...question, 'lib'), [`${jar}#p/A.class`], question[0]);
  }
  assert.deepEqual(await addresses(folder, 'libraries', 'lib'), [jar]);
  assert.deepEqual(await addresses(folder, 'duplicates', 'lib', 'store', 'store/a-1.0.jar'), []);
});

test('a jar that is reached both by a link and by its own name goes by its own name', async () => {
  assert.deepEqual(await addresses(await linkedJars(), 'libraries'), [normalize('store/a-1.0.jar')]);
});

test('find names the links that it skips, and follows each with -f', async () => {
  const folder = join(await linkedJars(), 'lib');
  const { stdout, stderr } = await jardive(folder, 'find', 'A.class');
  assert.deepEqual([stdout, stderr], ['', 'jardive: passed over 2 symbolic links (-f follows them): a.jar, b.jar\n']);
  assert.deepEqual(await addresses(folder, 'find', '-f', 'A.class'), ['a.jar#p/A.class', 'b.jar#p/A.class']);
});

test('hard links are two jars, and a link to nowhere is passed over', async () => {
  const folder = await scratch({ 'a.jar': LIBRARY });
  linkSync(join(folder, 'a.jar'), join(folder, 'b.jar'));
  symlinkSync(join(folder, 'gone.jar'), join(folder, 'c.jar'));
  const { status, lines, stderr } = await jardive(folder, 'which', 'p.A');
  assert.deepEqual([status, lines], [0, ['a.jar#p/A.class', 'b.jar#p/A.class']]);
  assert.match(stderr, /passed over .*: c\.jar \(a dangling symbolic link\)\n$/);
});
