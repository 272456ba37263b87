import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { compress } from '../../support/compress';
import { rawLzma } from '../../support/encoders/lzma';
import { readAll } from '../../support/inProcess';
import { buildTar } from '../../support/tar';
import { CPIO_FORMS, UNIX_SECONDS, buildAr, buildCpio, buildRpm, buildStrippedRpm } from '../../support/unixArchives';
import { rawZip } from '../../support/zip';

const jar = (content: string): Buffer => rawZip([{ name: 'x', content }]);
const MEMBERS = [
  { name: 'odd', content: '123' },
  { name: 'a name that is too long.jar', content: jar('first') },
  { name: 'another long name, größe', content: '' },
  { name: 'last.jar', content: jar('last') },
];
const TEXTS = {
  odd: '123',
  'a name that is too long.jar#x': 'first',
  'another long name, größe': '',
  'last.jar#x': 'last',
};

test('every form of ar, cpio and rpm gives all of its members, and not just the last jar', async () => {
  const cpio = buildCpio(MEMBERS);
  const archives = [
    buildAr(MEMBERS),
    buildAr(MEMBERS, 'bsd'),
    ...CPIO_FORMS.map((form) => buildCpio(MEMBERS, form)),
    ...[cpio, gzipSync(cpio), await compress('zstd', cpio)].map(buildRpm),
  ];
  for (const bytes of archives) {
    const { texts, entries, problems } = await readAll(bytes);
    assert.deepEqual([texts, problems], [TEXTS, []]);
    assert.deepEqual(entries.odd, { size: 3, modified: 1000 * UNIX_SECONDS, mode: 0o644 });
  }
});

test("a stripped rpm's files get their names, sizes and links from its header", async () => {
  const links = [
    { name: 'first', inode: 7 },
    { name: 'second', inode: 7, content: 'shared' },
    { name: 'link', mode: 0o120777, content: 'odd' },
  ];
  const { texts, problems } = await readAll(buildStrippedRpm([...MEMBERS, ...links]));
  const expected = Object.entries({ ...TEXTS, first: 'shared', second: 'shared', link: 'odd' });
  assert.deepEqual([texts, problems], [Object.fromEntries(expected.map(([name, text]) => [`usr/${name}`, text])), []]);
});

test('a jar is found in a Debian package, also in an old one with LZMA', async () => {
  const tar = buildTar([{ name: './usr/a.jar', content: jar('found') }]);
  const { properties, stream } = rawLzma(tar, true);
  const data = {
    'data.tar.xz': await compress('xz', tar),
    'data.tar.lzma': Buffer.concat([properties, Buffer.alloc(8, 0xff), stream]),
  };
  for (const [name, content] of Object.entries(data)) {
    const { texts } = await readAll(buildAr([{ name, content }]), { name: 'a.deb', suffixes: ['xz', 'lzma', 'jar'] });
    assert.deepEqual(texts, { [`${name}#usr/a.jar#x`]: 'found' });
  }
});

test("a cpio's hard links share their content, and its folders and symbolic links are what they are", async () => {
  const { names, texts, entries } = await readAll(
    buildCpio([
      { name: '.', mode: 0o040755 },
      { name: './dir', mode: 0o040755 },
      { name: 'first', inode: 7 },
      { name: 'second', inode: 7, content: 'shared' },
      { name: 'link.jar', mode: 0o120777, content: 'first' },
    ]),
  );
  assert.deepEqual([names[0], texts], ['dir/', { first: 'shared', second: 'shared', 'link.jar': 'first' }]);
  assert.equal(entries['link.jar'].link, true);
});

test("an overlay's whiteout, a device in a jar's place, is no damaged archive", async () => {
  for (const bytes of [buildTar([{ name: 'old.jar', type: '3' }]), buildCpio([{ name: 'old.jar', mode: 0o020000 }])]) {
    const { names, problems } = await readAll(bytes);
    assert.deepEqual([names, problems], [['old.jar'], []]);
  }
});

test('an ar, cpio or rpm that is cut off says so, and salvage gives the members before the cut', async () => {
  for (const bytes of [buildAr(MEMBERS), buildCpio(MEMBERS), buildRpm(buildCpio(MEMBERS))]) {
    const cut = bytes.subarray(0, bytes.lastIndexOf('PK\x05\x06'));
    assert.match((await readAll(cut)).problems.join(), /^a.zip: damaged: truncated (ar|cpio) archive/);
    assert.equal((await readAll(cut, { salvage: true })).texts['a name that is too long.jar#x'], 'first');
    assert.match((await readAll(bytes, { limits: { maxEntries: 3 } })).problems.join(), /limit: more than 3 entries/);
  }
  const cpio = buildCpio(MEMBERS);
  assert.match((await readAll(cpio.subarray(0, cpio.lastIndexOf('070701')))).problems.join(), /truncated cpio/);
  assert.match((await readAll(buildRpm(cpio).subarray(0, 150))).problems.join(), /truncated rpm/);
});
