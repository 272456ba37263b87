// The short cuts through a zip that a check takes, against the long ways.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bufferSource } from '../../../src/archive/byteSource';
import { nameIndex } from '../../../src/archive/nameIndex';
import { resourcesOf } from '../../../src/archive/resourcesOf';
import { DeflatedBatch, inflateBatch, withPublicApi } from '../../../src/archive/zip/deflatedBatch';
import { readZip } from '../../../src/archive/zip/readZip';
import { rawZip } from '../../support/zip';

function opened(entries) {
  const source = bufferSource(rawZip(entries));
  return { source, listing: readZip(source, { nameEncoding: 'cp437', salvage: false, maxEntries: 100 })! };
}

const deflated = (name: string, more = {}) => ({ name, method: 8, content: `${name};`.repeat(9), ...more });

for (const inflate of [inflateBatch, withPublicApi]) {
  const contentsOf = (middle) => {
    const entries = [
      deflated('a', { descriptor: 'signed' }),
      deflated('left out'),
      deflated('b', middle),
      deflated('c'),
    ];
    const { source, listing } = opened(entries);
    const spans = [0, 2, 3].map((index) => listing.deflatedSpan!(index)!);
    const { stream, size } = DeflatedBatch.read(spans, source)!;
    const into = Buffer.alloc(size + 1000);
    return inflate(stream, size, into) ? into.toString('latin1', 0, size) : undefined;
  };

  test(`${inflate.name} gives the chosen entries end to end, and nothing if one is wrong`, () => {
    for (const wrong of [{ crc: 1 }, { size: 17 }, { size: 19 }, { packed: Buffer.alloc(9, 0xff) }]) {
      assert.equal(contentsOf(wrong), undefined, JSON.stringify(wrong));
      assert.equal(contentsOf({}), 'a;'.repeat(9) + 'b;'.repeat(9) + 'c;'.repeat(9));
    }
  });
}

test('a name is found alike by searching the directory, among the resources, and in the table', () => {
  const stored = [
    'a/A.class',
    'META-INF\\x.xml',
    './a//A.class',
    'b/A.class/',
    'META-INF/x.xml',
    'WEB-INF/classes/A.class',
  ];
  const expected: [string, number[]][] = [
    ['a/A.class', [0, 2]],
    ['META-INF/x.xml', [1, 4]],
    ['b/A.class', [3]],
    ['WEB-INF/classes/A.class', [5]],
    ['A.class', []],
  ];
  const ways = [() => undefined, resourcesOf, (listing) => nameIndex(listing).indexOf({ name: 'größe' })];
  for (const prepare of ways) {
    for (const [name, indexes] of expected) {
      const { listing } = opened(stored.map((it) => ({ name: it, content: 'x' })));
      prepare(listing);
      const index = nameIndex(listing);
      assert.deepEqual(
        [1, 2, 3].flatMap((copy) => index.indexOf({ name, copy }) ?? []),
        indexes,
        name,
      );
      assert.deepEqual(
        indexes.map((it) => index.stepOf(it, name).copy),
        [undefined, 2].slice(0, indexes.length),
        name,
      );
    }
  }
});

test("a jar's resources are all but its ordinary classes and directories", () => {
  const names = ['a/', 'a/A.class', 'a/b.txt', 'BOOT-INF/classes/A.class', 'meta-inf/manifest.mf'];
  const { listing } = opened(names.map((name) => ({ name })));
  assert.deepEqual(
    resourcesOf(listing).map(({ name }) => name),
    names.slice(2),
  );
});
