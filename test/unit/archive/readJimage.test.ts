import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bufferSource } from '../../../src/archive/byteSource';
import { readJimage } from '../../../src/archive/jimage/readJimage';
import { readAll } from '../../support/inProcess';
import { buildJimage } from '../../support/jimage';

const utf8 = (text: string): string => `\x01\0${String.fromCharCode(text.length)}${text}`;
/** In ASCII throughout, so that it can be compared as text. The long counts for two constants. */
const CLASS = `CAFE\0\0\0=\0\x07${utf8('java/lang/Object')}\x0512345678${utf8('(La/b/C;ILD;)V')}${utf8('x')}\x07\0\x01rest`;
const FILES = {
  'java.base/java/lang/String.class': CLASS,
  'java.base/java/lang/Strings.class': CLASS,
  'java.base/module-info.class': CLASS,
  'java.sql/java/sql/größe.txt': 'text '.repeat(100),
  'java.sql/META-INF/EMPTY': '',
};

test('a JDK image gives each resource under its module, however jlink packed it', async () => {
  for (const layers of [[], ['zip'], ['compact-cp'], ['compact-cp', 'zip']] as const) {
    for (const bigEndian of [false, true]) {
      const { names, texts, problems } = await readAll(buildJimage(FILES, { layers, bigEndian }), { name: 'modules' });
      assert.deepEqual([names, texts, problems], [Object.keys(FILES), FILES, []]);
    }
  }
});

test('a class is found without knowing its module', () => {
  const options = { nameEncoding: 'cp437', salvage: false, maxEntries: 9 };
  const listing = readJimage(bufferSource(buildJimage(FILES)), options);
  const paths = ['java/lang/Strings.class', 'java/sql/größe.txt', 'module-info.class', 'java/lang/Str.class', 'a/B'];
  assert.deepEqual(
    paths.map((path) => listing.findInModules!(path)),
    [1, 3, 2, undefined, undefined],
  );
});

test('a JDK image that is cut off, or has too many entries, says so', async () => {
  const image = buildJimage(FILES);
  for (const length of [10, 100, image.length - 20]) {
    assert.match((await readAll(image.subarray(0, length))).problems.join(), /damaged: truncated JDK image/);
  }
  assert.match((await readAll(image, { limits: { maxEntries: 3 } })).problems.join(), /limit: more than 3 entries/);
});
