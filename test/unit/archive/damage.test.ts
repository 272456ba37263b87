import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { readAll } from '../../support/inProcess';
import { buildTar } from '../../support/tar';
import { fields, rawZip } from '../../support/zip';

const ENTRIES = [
  { name: 'a', content: 'alpha' },
  { name: 'empty' },
  { name: 'b', content: 'beta beta beta', method: 8 },
];
const TEXTS = { a: 'alpha', empty: '', b: 'beta beta beta' };
const latin1 = (text) => Buffer.from(text, 'latin1');
const withoutDirectory = (zip) => zip.subarray(0, zip.lastIndexOf('PK\x01\x02'));
const fromLastHeader = (zip) => zip.subarray(zip.lastIndexOf('PK\x01\x02'));

/** APPNOTE 7.3.4. Sevens stand in for the packed directory. */
function withPackedDirectory(method, algorithm) {
  const extension = fields([2, method], [8, 0], [8, 0], [2, algorithm], [8, 0]);
  const zip = rawZip([{ name: '1', flags: algorithm ? 0x2041 : 0 }], { zip64: true, extension });
  return zip.fill(7, zip.indexOf('PK\x01\x02'), zip.indexOf('PK\x06\x06'));
}

const NOT_ARCHIVES = [
  ['', /not-an-archive: .*empty/],
  ['version https://git-lfs.github.com/spec/v1\noid sha256:0\n', /not-an-archive: .*Git LFS pointer/],
  ['\n<!DOCTYPE html>\n<title>404</title>', /not-an-archive: .*HTML page/],
  ['<?xml version="1.0"?><Error/>', /not-an-archive: .*XML/],
  ['\0'.repeat(2000), /not-an-archive: .*zeros/],
  ['\x01\x02\x03', /not-an-archive: .*starts with 010203/],
  [`Rar!\x1a\x07\0${rawZip(ENTRIES).toString('latin1')}`, /not-an-archive: .*WinRAR/],
  [withoutDirectory(rawZip(ENTRIES)), /damaged: truncated/],
  [`PK\x07\x08${withoutDirectory(rawZip(ENTRIES)).toString('latin1')}`, /damaged: .*first.*split archive.* is missing/],
  [rawZip(ENTRIES, { disk: 2 }).subarray(10), /damaged: .*number 3.*split archive.* is missing/],
  [fromLastHeader(rawZip(ENTRIES, { disk: 3, comment: 'last' })), /damaged: .*number 4.*split archive.* is missing/],
  [fromLastHeader(rawZip(ENTRIES, { disk: 4, zip64: true })), /damaged: .*number 5.*split archive.* is missing/],
  [rawZip(ENTRIES, { disk: 5, zip64: true }).subarray(-42), /damaged: .*the last.*split archive.* is missing/],
  [`\x01PK\x05\x06${'\x01'.repeat(30)}`, /not-an-archive: .*starts with 01504b0506/],
  [withPackedDirectory(8, 0x6610), /encrypted: its list of entries is encrypted/],
  [withPackedDirectory(8, 0), /unsupported: a compressed central directory/],
  [buildTar([{ name: 'a.jar', content: rawZip(ENTRIES) }]).fill('b', 0, 1), /damaged: damaged tar: .*checksum/],
  ['\x1f\x9d\x90abc', /unsupported: .*\.Z/],
  [`\x5d\0\0\x80\0${'\xff'.repeat(8)}\0abc`, /damaged: .*\.lzma/],
  ['\x04\x22\x4d\x18abc', /unsupported: .*LZ4/],
  ['LZIP\x01abc', /unsupported: .*lzip/],
];

for (const [content, message] of NOT_ARCHIVES) {
  test(`what cannot be opened says why: ${message.source}`, async () => {
    const { names, problems } = await readAll(latin1(content));
    assert.deepEqual([names, problems.length], [[], 1]);
    assert.match(problems[0], message);
  });
}

test('a middle part of a split archive is known by its name', async () => {
  for (const part of [withoutDirectory(rawZip(ENTRIES)), latin1('\x01\x02')]) {
    const { problems } = await readAll(part, { name: 'a.z02', suffixes: ['z02'] });
    assert.match(problems.join(), /damaged: one part \(number 2\) of a split archive/);
  }
});

test('the joined parts of a split archive are one problem, and the salvage that it names reads them', async () => {
  const firstPart = 4 + withoutDirectory(rawZip([ENTRIES[0]])).length;
  const zip = rawZip(
    ENTRIES.map((entry, position) => ({ ...entry, disk: Math.min(position, 1) })),
    { disk: 1, base: 4 - firstPart + 2 ** 32 },
  );
  const joined = Buffer.concat([latin1('PK\x07\x08'), zip]);
  joined.writeUInt32LE(4, joined.indexOf('PK\x01\x02') + 42);
  // The directory may open a part of its own.
  const spanning = Buffer.from(joined);
  spanning.writeUInt32LE(0, spanning.length - 6);
  for (const bytes of [joined, spanning]) {
    assert.match((await readAll(bytes)).problems.join(), /^a.zip: unsupported: .*split archive, joined; -x[^#]*$/);
    assert.deepEqual((await readAll(bytes, { salvage: true })).texts, TEXTS);
  }
});

test('salvage does not list the masks that stand for encrypted names', async () => {
  const { names, problems } = await readAll(withPackedDirectory(0, 0x6610), { salvage: true });
  assert.deepEqual([names, problems], [[], ['a.zip: encrypted: its list of entries is encrypted too']]);
});

test('another format that rightly has the suffix is a plain file, and no problem', async () => {
  const files = { 'a.rar': 'Rar!\x1a\x07\x01\0', 'a.har': '{"log": {}}', '__MACOSX/._a.jar': '\0\x05\x16\x07' };
  const entries = Object.entries(files).map(([name, content]) => ({ name, content }));
  const { texts, problems } = await readAll(rawZip([...entries, { name: 'java.rar', content: rawZip([ENTRIES[0]]) }]));
  assert.deepEqual([texts, problems], [{ ...files, 'java.rar#a': 'alpha' }, []]);
});

test('a fat jar cut off anywhere never passes for a jar stored in it', async () => {
  for (const inner of [rawZip(ENTRIES), rawZip([])]) {
    const fat = rawZip([{ name: 'first' }, { name: 'lib.jar', content: inner }, { name: 'last', content: 'x' }]);
    for (let length = 4; length < fat.length; length++) {
      assert.match((await readAll(fat.subarray(0, length))).problems[0], /^a.zip: damaged/, `at ${length}`);
    }
  }
});

test('a directory that breaks off is not taken for a shorter one', async () => {
  const zip = rawZip(ENTRIES);
  zip[zip.lastIndexOf('PK\x01\x02')] = 0;
  assert.match((await readAll(zip)).problems[0], /breaks off after 2 of 3 entries/);
  assert.deepEqual((await readAll(zip, { salvage: true })).texts, TEXTS);
});

for (const descriptor of [undefined, 'signed', 'bare']) {
  test(`salvage finds the entries by their local headers, with ${descriptor ?? 'no'} descriptors`, async () => {
    for (const zip64 of [false, true]) {
      const entries = [...ENTRIES, { name: 'in.jar', content: rawZip([{ ...ENTRIES[0], descriptor }]) }];
      const zip = rawZip(
        entries.map((entry) => ({ ...entry, descriptor })),
        { zip64 },
      );
      const { texts, problems } = await readAll(withoutDirectory(zip), { salvage: true });
      assert.deepEqual(texts, { ...TEXTS, 'in.jar#a': 'alpha' });
      assert.match(problems.join(), /^a.zip: damaged: truncated.*; 4 entries were salvaged$/);
    }
  });
}

test('salvage makes no entry out of a stray signature', async () => {
  const { names, problems } = await readAll(latin1(`text PK\x03\x04${' and more'.repeat(9000)}`), { salvage: true });
  assert.deepEqual(names, []);
  assert.match(problems[0], /not-an-archive/);
});

test('salvage gives the members of a tarball up to the cut', async () => {
  const members = [ENTRIES[0], { name: 'cut', content: 'x'.repeat(5000) }];
  const cut = gzipSync(buildTar(members), { level: 0 }).subarray(0, 3000);
  assert.deepEqual((await readAll(cut, { name: 'a.tgz' })).names, []);
  const { texts, problems } = await readAll(cut, { name: 'a.tgz', salvage: true });
  assert.deepEqual(texts, { a: 'alpha' });
  assert.match(problems[0], /truncated gzip/);
});

test("a wrong CRC or size is that entry's problem, small or streamed", async () => {
  for (const content of ['some text', Buffer.alloc(5_000_000)]) {
    for (const method of [0, 8]) {
      for (const [lie, message] of [
        [{ crc: 1 }, /wrong CRC: expected 00000001/],
        [{ size: content.length - 1 }, /wrong size/],
        [{ size: content.length + 1 }, /wrong size/],
      ]) {
        const { texts, problems } = await readAll(rawZip([{ name: 'bad', content, method, ...lie }, ...ENTRIES]));
        assert.deepEqual([texts, problems.length], [TEXTS, 1]);
        assert.match(problems[0], message);
      }
    }
  }
});
