import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import { parseAddress } from '../../../src/archive/address';
import { Archive } from '../../../src/archive/archive';
import { type Filter, unfilter } from '../../../src/archive/codecs/filters/unfilter';
import { Item } from '../../../src/archive/item';
import { fileAt, withFile } from '../../../src/archive/openAddress';
import { OpenFile } from '../../../src/archive/openFile';
import { contextOf, readAll } from '../../support/inProcess';
import { CODERS, type Encoder, MADE_BY_7_ZIP, SAMPLE_CODE, aes, build7z, wrap7z } from '../../support/sevenZip';
import { rawZip } from '../../support/zip';

const FILES = [
  { name: 'lib/' },
  { name: 'lib/a.jar', content: rawZip([{ name: 'x', content: 'nested' }]) },
  { name: 'empty' },
  { name: 'größe.txt', content: 'text '.repeat(50), mode: 0o100755 },
  { name: 'link', content: 'empty', mode: 0o120777 },
];
const TEXTS = { 'lib/a.jar#x': 'nested', empty: '', 'größe.txt': 'text '.repeat(50), link: 'empty' };
const read = (bytes: Buffer, settings = {}): ReturnType<typeof readAll> =>
  readAll(bytes, { name: 'a.7z', ...settings });

test('a 7z is read with any chain of coders, solid or not, with a plain or a packed header', async () => {
  const chains = [...Object.values(CODERS).map((coder) => [coder]), [CODERS.delta, CODERS.lzma2]];
  for (const coders of chains) {
    for (const filesPerBlock of [1, 2, 9]) {
      const headerCoders = filesPerBlock === 2 ? undefined : [CODERS.lzma];
      const { names, texts, problems } = await read(build7z(FILES, { coders, filesPerBlock, headerCoders }));
      assert.deepEqual([names[0], texts, problems], ['lib/', TEXTS, []]);
    }
  }
});

test("a 7z's entries have their dates and modes, and an empty 7z has no entries", async () => {
  const { entries } = await read(build7z(FILES));
  const { modified, mode } = entries['größe.txt'];
  assert.deepEqual([modified, mode, entries.link.link], [Date.UTC(2013, 3, 28, 10, 21, 34), 0o755, true]);
  const { names, problems } = await read(wrap7z(Buffer.alloc(0), Buffer.alloc(0)));
  assert.deepEqual([names, problems], [[], []]);
});

test("7-Zip's PPMd and BCJ2 are read", async () => {
  for (const bytes of Object.values(MADE_BY_7_ZIP)) {
    assert.deepEqual((await read(bytes)).texts, { s: SAMPLE_CODE.toString() });
  }
});

test('each filter makes of noise what xz makes of it, wherever the chunks end', async () => {
  const noise = Buffer.concat(Array.from({ length: 4096 }, (_, at) => createHash('sha256').update(`${at}`).digest()));
  const chunks = Array.from({ length: Math.ceil(noise.length / 61) }, (_, at) =>
    noise.subarray(61 * at, 61 * (at + 1)),
  );
  const fromXz = {
    delta: '20fa8ff1b602',
    x86: '0dfb77b33745',
    powerPc: 'a77ed07ea536',
    itanium: '701dc6f2c7ae',
    arm: 'c5f40ef90b2d',
    armThumb: '6d59a6ece8de',
    sparc: '3e179d7b8cff',
    arm64: '411f06ed551a',
  };
  for (const [filter, expected] of Object.entries(fromXz)) {
    const hash = createHash('sha1');
    for await (const chunk of unfilter(filter as Filter, Buffer.alloc(0), chunks)) hash.update(chunk);
    assert.equal(hash.digest('hex').slice(0, 12), expected, filter);
  }
});

const MANY = Array.from({ length: 60 }, (_, at) => ({ name: `${at}`, content: Buffer.alloc(50_000, at) }));

test('each solid block is unpacked once, in whatever order its entries are read', async () => {
  const bytes = build7z(MANY, { coders: [CODERS.deflate], filesPerBlock: 6 });
  const file = new OpenFile('a.7z', contextOf({ 'a.7z': bytes }));
  const archive = await Archive.open(Item.ofFile(file), 'lookup');
  const order = MANY.map((_, at) => (at * 7) % MANY.length);
  const contents = await Promise.all(order.map((index) => Item.ofEntry(archive, index).bytes()));
  assert.ok(contents.every((content, at) => content.equals(MANY[order[at]].content)));
  assert.equal(file.budget.spent.bytes, 60 * 50_000);
  file.close();
});

test('browsing unpacks a solid block only about as far as it must, and not again for each click', async () => {
  const context = contextOf({ 'a.7z': build7z(MANY, { coders: [CODERS.deflate] }) });
  const spent: number[] = [];
  for (const { name, content } of MANY) {
    const address = parseAddress(`a.7z#${name}`);
    await withFile(address, context, async (file) => {
      assert.ok((await (await fileAt(file, address.steps)).bytes()).equals(content));
      spent.push(file.budget.spent.bytes);
    });
  }
  assert.ok(spent[0] < 300_000 && spent.reduce((sum, bytes) => sum + bytes) < 3 * 60 * 50_000, `${spent}`);
});

test('damage in a solid block costs only the entries from there on', async () => {
  const cutShort: Encoder = (bytes) => CODERS.deflate(bytes.subarray(0, 59 * 50_000));
  const { texts, problems } = await read(build7z(MANY, { coders: [cutShort] }));
  assert.equal(Object.keys(texts).length, 59);
  assert.match(problems[0], /^a.7z#59: damaged/);
});

test('a 7z that is cut off, unfinished, damaged or too large says so', async () => {
  const bytes = build7z(FILES);
  for (const length of [8, 40, bytes.length - 1]) {
    assert.match(
      (await read(bytes.subarray(0, length))).problems.join(),
      /^a.7z: damaged: truncated 7z: it has \d+ of its/,
    );
  }
  assert.match((await read(Buffer.from(bytes).fill(0, 8, 32))).problems.join(), /truncated 7z: it was never finished/);
  assert.match((await read(Buffer.from(bytes).fill(9, bytes.length - 9))).problems.join(), /header does not match/);
  assert.match((await read(bytes, { limits: { maxEntries: 4 } })).problems.join(), /limit: more than 4 entries/);
});

test('entries in a method that is not read are listed, and the method is named', async () => {
  const { names, problems } = await read(
    build7z([FILES[3]], { coders: [(bytes) => ['04f71104', Buffer.alloc(0), bytes]] }),
  );
  assert.deepEqual(names, ['größe.txt']);
  assert.match(problems.join(), /unsupported: 7z method 04f71104 \(LZ4\)/);
});

test('an encrypted 7z opens with the right password among others, and says when that is missing or wrong', async () => {
  for (const coder of [CODERS.lzma2, CODERS.copy]) {
    for (const headerCoders of [undefined, [coder, aes('sésame')]]) {
      const bytes = build7z(FILES, { coders: [coder, aes('sésame')], headerCoders, filesPerBlock: 2 });
      const { texts, problems } = await read(bytes, { passwords: ['wrong', 'sésame'] });
      assert.deepEqual([texts, problems], [TEXTS, []]);
      const locked = await read(bytes);
      assert.equal(locked.names.length, headerCoders ? 0 : FILES.length);
      assert.match(locked.problems[0], /: encrypted: (its list of entries is )?encrypted/);
      assert.match((await read(bytes, { passwords: ['wrong'] })).problems[0], /: encrypted: wrong password/);
    }
  }
});
