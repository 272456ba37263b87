import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import fs, { linkSync, lstatSync, readFileSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import JSZip from 'jszip';
import { bufferSource } from '../../../src/archive/byteSource';
import { readZip } from '../../../src/archive/zip/readZip';
import { FLAG } from '../../../src/archive/zip/records';
import { extract } from '../../../src/features/extract/extract';
import { scopeOf } from '../../../src/search/scope';
import { filesIn } from '../../support/cli';
import { addressIn, relativeAddress, testEngine } from '../../support/engine';
import { scratch } from '../../support/scratch';
import { buildTar, sparseMember, tarMember } from '../../support/tar';
import { rawZip, zipOf } from '../../support/zip';

const LISTING_OPTIONS = { nameEncoding: 'cp437', salvage: false, maxEntries: 1e6 };
const engine = testEngine({ threads: 1 });

async function run(folder, addresses, { target = 'out', archiveDepth, ...options } = {}) {
  const problems = [];
  const notices = [];
  const into = (list) => (told) => list.push(`${relativeAddress(folder, told.address)}: ${told.message}`);
  const starts = addresses.map((address) => addressIn(folder, address));
  const path = join(folder, target);
  const listeners = { onProblem: into(problems), onNotice: into(notices) };
  const count = await extract(engine, scopeOf(starts, { looseFiles: true, archiveDepth }), path, {
    ...listeners,
    ...options,
  });
  return { count, problems, notices, files: target.endsWith('.zip') ? await unzip(path) : filesIn(path) };
}

async function unzip(path) {
  const { files } = await JSZip.loadAsync(readFileSync(path), { checkCRC32: true });
  const contents = Object.values(files).map(async (file) => [file.name, await file.async('binarystring')]);
  return Object.fromEntries(await Promise.all(contents));
}

const named = (...names) =>
  rawZip(names.map((name, position) => ({ name, content: name.endsWith('/') ? '' : `${position}` })));

test('paths begin at the innermost archive or folder that holds every address', async () => {
  const inner = named('p/q/A', 'p/B', 'C');
  const folder = await scratch({ 'd/app.war': zipOf({ 'lib/a.jar': inner, w: 'w' }), 'd/e/loose': 'l' });
  for (const [position, [addresses, expected]] of [
    [['d/app.war#lib/a.jar#p/q/A'], ['p/q/A']],
    [['d/app.war#lib/a.jar#p/q/'], ['p/q/A']],
    [
      ['d/app.war#lib/a.jar#p/', 'd/app.war#lib/a.jar#p/B'],
      ['p/B', 'p/q/A'],
    ],
    [
      ['d/app.war#w', 'd/app.war#lib/a.jar#C'],
      ['lib/a.jar/C', 'w'],
    ],
    [
      ['d/app.war#w', 'd/e/loose'],
      ['app.war/w', 'e/loose'],
    ],
    [['d/e/loose'], ['loose']],
    [['d/e'], ['loose']],
  ].entries()) {
    const { files, problems, notices } = await run(folder, addresses, { target: `out${position}` });
    assert.deepEqual([Object.keys(files), problems, notices], [expected, [], []]);
  }
});

test('archives stay packed below the archive depth, and so do documents and those that do not open', async () => {
  const inner = named('x');
  const folder = await scratch({
    'a.war': zipOf({ 'b.jar': inner, 'c.docx': inner, 'cut.jar': inner.subarray(0, 40) }),
  });
  const bytes = inner.toString('latin1');
  assert.equal((await run(folder, ['a.war'], { target: '1', archiveDepth: 1 })).files['b.jar'], bytes);
  assert.deepEqual((await run(folder, ['a.war#b.jar'], { target: '2', archiveDepth: 0 })).files, { 'b.jar': bytes });
  assert.deepEqual((await run(folder, ['a.war#c.docx'], { target: '3' })).files, { 'c.docx': bytes });
  const { files, problems } = await run(folder, ['a.war']);
  assert.deepEqual(files, { 'b.jar/x': '0', 'c.docx': bytes, 'cut.jar': bytes.slice(0, 40) });
  assert.match(problems.join(), /^a.war#cut.jar: truncated/);
  const asked = await run(folder, ['a.war#cut.jar'], { target: '4' });
  assert.deepEqual([asked.files, asked.problems.length], [{}, 1]);
});

for (const target of ['out', 'out.zip']) {
  test(`no name leads out of ${target}`, async () => {
    const folder = await scratch({ 'a.jar': named('../../up', 'a/../../b', '/etc/abs', 'C:\\win\\c', '..') });
    const { files, notices } = await run(folder, ['a.jar'], { target });
    assert.deepEqual(files, { '__/__/up': '0', 'a/__/__/b': '1', 'etc/abs': '2', 'C_/win/c': '3', '__~2': '4' });
    assert.equal(notices[0], 'a.jar#../../up: written as __/__/up');
    assert.deepEqual(readdirSync(folder), ['a.jar', target]);
  });

  test(`duplicates, and a file and a folder of one name, all reach ${target}`, async () => {
    const folder = await scratch({ 'a.jar': named('a.txt', 'a.txt', 'a~2.txt', 'b', 'b/c', 'empty/', '__proto__/7') });
    const { files, count, notices } = await run(folder, ['a.jar'], { target, existing: 'overwrite' });
    const expected = { 'a.txt': '0', 'a~3.txt': '1', 'a~2.txt': '2', 'b~2': '3', 'b/c': '4', 'empty/': '' };
    assert.deepEqual([files, count], [{ ...expected, '__proto__/7': '6' }, 6]);
    assert.deepEqual(notices, ['a.jar#a.txt%~2: written as a~3.txt', 'a.jar#b: written as b~2']);
  });

  test(`entries of any size are streamed to ${target}, and one that fails its CRC leaves nothing`, async () => {
    const large = Buffer.concat([randomBytes(2 ** 16), Buffer.alloc(5 * 2 ** 20)]);
    const entries = [
      { name: 'bad', content: large, crc: 1 },
      { name: 'good', content: large, method: 8 },
      { name: 'nil' },
    ];
    const folder = await scratch({ 'a.jar': rawZip(entries) });
    let progress;
    const { files, problems } = await run(folder, ['a.jar'], { target, onProgress: (latest) => (progress = latest) });
    assert.deepEqual(Object.keys(files), ['good', 'nil']);
    assert.ok(files.good === large.toString('latin1'));
    assert.match(problems.join(), /^a.jar#bad: wrong CRC[^,]*, but it is \w+$/);
    const bytes = 2 * large.length;
    assert.deepEqual(progress, { filesDone: 3, files: 3, bytesDone: bytes, bytes, isTotalKnown: true });
  });
}

test('a link entry becomes a plain file, and modes and the dates of folders are kept', async () => {
  const tar = buildTar([
    { name: 'bin/', mtime: 1e9 },
    { name: 'bin/run', content: 'r', mode: 0o4755 },
    { name: 'link', type: '2', link: '..' },
    { name: 'link/through', content: 't' },
  ]);
  const folder = await scratch({ 'a.tgz': gzipSync(tar) });
  const { files, notices } = await run(folder, ['a.tgz']);
  assert.deepEqual(files, { 'bin/run': 'r', 'link/through': 't', 'link~2': '..' });
  assert.match(notices.at(-1), /^a.tgz#link: a symbolic link/);
  assert.equal(statSync(join(folder, 'out/bin')).mtimeMs, 1e12);
  assert.equal(statSync(join(folder, 'out/bin/run')).mode & 0o4100, process.platform === 'win32' ? 0 : 0o100);
});

test('nothing is written through a link that is in the target', async () => {
  const folder = await scratch({ 'a.jar': named('dir/x', 'dir/y', 'file'), 'out/': '', 'elsewhere/file': 'mine' });
  symlinkSync(join(folder, 'elsewhere'), join(folder, 'out/dir'), 'junction');
  // A symbolic link to a file takes a privilege on Windows. Opening a hard link would write through it just as well.
  (process.platform === 'win32' ? linkSync : symlinkSync)(join(folder, 'elsewhere/file'), join(folder, 'out/file'));
  const problems = [];
  const options = { existing: 'overwrite', onProblem: ({ message }) => problems.push(message) };
  await extract(engine, scopeOf([addressIn(folder, 'a.jar')]), join(folder, 'out'), options);
  assert.deepEqual(filesIn(join(folder, 'elsewhere')), { file: 'mine' });
  assert.ok(lstatSync(join(folder, 'out/file')).isFile());
  assert.deepEqual(problems, [`cannot write anything into ${join(folder, 'out/dir')}: it is a symbolic link`]);
});

test('the archive that is being read is never overwritten', async () => {
  const bytes = named('a.zip');
  const folder = await scratch({ 'a.zip': bytes });
  const { problems } = await run(folder, ['a.zip#a.zip'], { target: '.', existing: 'overwrite', archiveDepth: 0 });
  assert.match(problems.join(), /cannot write .*a.zip: it is being read$/);
  await assert.rejects(run(folder, ['a.zip'], { target: 'a.zip', existing: 'overwrite' }), /it is being read/);
  assert.deepEqual(filesIn(folder), { 'a.zip': bytes.toString('latin1') });
});

test('a caller can be asked about existing files before anything is written', async () => {
  for (const [answer, expected] of [
    ['cancel', { old: 'mine' }],
    ['keep', { new: '0', old: 'mine' }],
    ['overwrite', { new: '0', old: '1' }],
  ]) {
    const folder = await scratch({ 'a.jar': named('new', 'old'), 'out/old': 'mine' });
    const asked = [];
    const existing = async (paths) => (asked.push(paths, readdirSync(join(folder, 'out'))), answer);
    const { files, problems } = await run(folder, ['a.jar'], { existing });
    assert.deepEqual([asked, files, problems], [[[join(folder, 'out/old')], ['old']], expected, []]);
  }
});

test('a link to nowhere counts as a file that exists', async () => {
  const folder = await scratch({ 'a.jar': named('link'), 'out/': '' });
  for (const link of ['out/link', 'out.zip']) symlinkSync(join(folder, 'nowhere'), join(folder, link), 'junction');
  const asked = [];
  const options = { existing: async (paths) => (asked.push(...paths), 'cancel'), onProblem: assert.fail };
  for (const target of ['out', 'out.zip']) {
    await extract(engine, scopeOf([addressIn(folder, 'a.jar')]), join(folder, target), options);
  }
  assert.deepEqual(asked, [join(folder, 'out/link'), join(folder, 'out.zip')]);
});

test('a cancelled extraction leaves no half-written file', async () => {
  // More chunks than a worker may get ahead of its caller, so it cannot finish before the signal however slow that is.
  const folder = await scratch({ 'a.tar': sparseMember({ name: 'big', size: 2 ** 30, pieces: [] }, '1.0') });
  const controller = new AbortController();
  const onProgress = ({ bytesDone }) => bytesDone > 0 && controller.abort();
  await assert.rejects(run(folder, ['a.tar'], { signal: controller.signal, onProgress }), { name: 'AbortError' });
  assert.deepEqual(readdirSync(join(folder, 'out')), []);
});

test('an entry that a zip cannot hold is refused unread, and the others are written', async () => {
  const members = [
    tarMember({ name: `${'d'.repeat(255)}/`.repeat(256) + 'long' }),
    tarMember({ name: 'small', content: 'text' }),
  ];
  const folder = await scratch({ 'a.tar': Buffer.concat(members) });
  const { files, problems } = await run(folder, ['a.tar'], { target: 'out.zip' });
  assert.deepEqual([files, problems.length], [{ small: 'text' }, 1]);
  assert.match(problems[0], /long: cannot write it to a zip: its name has 65540 bytes/);
});

test("a zip suits Java's streaming reader: the manifest stays first, and no stored entry has a descriptor", async () => {
  const entries = [{ name: 'META-INF/' }, { name: 'META-INF/MANIFEST.MF' }, { name: '404', content: 'x' }];
  const folder = await scratch({ 'a.jar': rawZip(entries) });
  await run(folder, ['a.jar'], { target: 'out.zip' });
  const source = bufferSource(readFileSync(join(folder, 'out.zip')));
  const listing = readZip(source, LISTING_OPTIONS);
  const written = entries.map((_, index) => {
    const { codec, flags } = listing.locate(index, source);
    return [listing.name(index), codec === 'store' && (flags & FLAG.dataDescriptor) !== 0];
  });
  assert.deepEqual(
    written,
    entries.map(({ name }) => [name, false]),
  );
});

test('a zip of more than 65,535 entries is written whole', async () => {
  const folders = Array.from({ length: 65_536 }, (_, number) => ({ name: `${number}/` }));
  const folder = await scratch({ 'a.jar': rawZip([...folders, { name: 'last', content: 'end' }], { zip64: true }) });
  const target = join(folder, 'out.zip');
  const count = await extract(engine, scopeOf([addressIn(folder, 'a.jar')]), target, { onProblem: assert.fail });
  const bytes = readFileSync(target);
  const listing = readZip(bufferSource(bytes), LISTING_OPTIONS);
  assert.equal(bytes.readBigUInt64LE(bytes.lastIndexOf('PK\x06\x06') + 32), 65_537n);
  assert.deepEqual([count, listing.count, listing.name(65_536)], [1, 65_537, 'last']);
});

test('a folder that exists is not made again, which Windows refuses for the root of a drive', async (context) => {
  const folder = await scratch({ 'a.jar': named('a'), 'out/': '' });
  context.mock.method(fs, 'mkdirSync', () => assert.fail(Object.assign(new Error('EPERM'), { code: 'EPERM' })));
  assert.deepEqual((await run(folder, ['a.jar'])).files, { a: '0' });
  assert.deepEqual((await run(folder, ['a.jar'], { target: 'out/a.zip' })).files, { a: '0' });
});
