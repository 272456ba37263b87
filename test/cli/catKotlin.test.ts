// `cat`, the library and the agents' `read` on Kotlin, and on source that is not what was compiled.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { readClass } from '../../dist/index.js';
import { jardive } from '../support/cli';
import { classesOf, languageFiles, sourcesOf } from '../support/languages';
import { startServer } from '../support/mcp';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';

const SOURCES = sourcesOf('kotlin');
const OTHER = SOURCES['commonMain/Cart.kt'].replace('fun pay', 'fun settle');
const made = scratch({
  ...languageFiles(),
  'other/kotlin.jar': classesOf('kotlin'),
  'other/kotlin-sources.jar': zipOf({ 'Cart.kt': OTHER }),
});
const cat = async (...args) => jardive(await made, 'cat', ...args);
const read = async (path, name, options) => readClass(join(await made, path), name, options);

test('every face gives the outline of a Kotlin class as Kotlin', async () => {
  const { stdout, stderr } = await cat('--outline', 'Cart#pay', 'bare');
  assert.match(
    stdout,
    /^\/\/ Declarations from Kotlin's.*\n {4}suspend fun pay\(block: suspend Cart<T>.\(Int\) -> Boolean\).*\n$/,
  );
  assert.equal(stderr, '');
  assert.deepEqual(await read('bare', 'Cart#pay', { view: 'outline' }), { text: stdout, isRealSource: false });
  const { answer } = await startServer(await made, ['bare']);
  assert.equal(await answer('read', { address: 'Cart#pay', view: 'outline' }), stdout.trimEnd());
});

test('a member is found as it was written, as it was compiled, in a companion, and in each file of a facade', async () => {
  for (const [name, view, expected] of [
    ['Cart#getTotal', 'source', /^\/\/ Lines 32-33\n {4}val total: Int\n.*sumOf.*\n$/],
    ['Cart#add(sku: Sku)', 'outline', /^fun add\(sku: Sku\) {2}\/\/ 46\n$/],
    ['Cart#of', 'outline', /^fun of\(name: String\): Cart<String> {2}\/\/ 70-71\n$/],
    ['CartKt', 'outline', /\ntypealias Listener = .*\nfun IntArray.cheapest\(\): Int {2}\/\/ 75\n/],
    [
      'Prices#half',
      'outline',
      /PricesJvmKt\nfun half\(cents: java.*\n.*PricesKt\nfun half\(cents: Int\).*Half of it.\n$/,
    ],
    ['Stock#total', 'outline', /^def total\(all: List\[Stock\]\): Int {2}\/\/ 23-25\n$/],
  ])
    assert.match((await read('with', name, { view })).text, expected);
  const { text } = await read('with', 'Prices');
  assert.ok(text.includes(SOURCES['commonMain/Prices.kt']) && text.includes(SOURCES['jvmMain/PricesJvm.kt']));
  await assert.rejects(
    read('with', 'Prices', { lines: '1-2' }),
    /made of 2 files, so give the class of one: shop.Prices__/,
  );
});

test('every face says that source is not what was compiled', async () => {
  const warning = /he source in \S*kotlin-sources.jar#Cart.kt is not what was compiled: the class has pay, and/;
  const { status, stdout, stderr } = await cat('--source', 'other/kotlin.jar#shop/cart/Cart.class');
  assert.deepEqual([status, stdout], [0, OTHER]);
  assert.match(stderr, warning);
  const notes = [];
  assert.deepEqual(await read('other', 'Cart', { onNote: (note) => notes.push(note) }), {
    text: OTHER,
    isRealSource: true,
  });
  assert.match(notes.join(), warning);
  assert.match(await (await startServer(await made, ['other'])).answer('read', { address: 'Cart#add' }), warning);
});
