import assert from 'node:assert/strict';
import { join, normalize } from 'node:path';
import { before, test } from 'node:test';
import { which } from '../../dist/index.js';
import { classFile } from '../support/classFile';
import { jardive } from '../support/cli';
import { patchedBundles } from '../support/patchedBundles';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';

const CART = classFile({ name: 'a/b/Cart' });

let folder;
before(async () => {
  folder = await scratch({
    'app.war': zipOf({
      'WEB-INF/classes/a/b/Cart.class': CART,
      'WEB-INF/classes/a/b/Cart$Item.class': classFile({ name: 'a/b/Cart$Item' }),
      'WEB-INF/lib/l.jar': zipOf({
        'META-INF/versions/11/a/b/Cart.class': CART,
        'shaded/a/b/Cart.class': classFile({ name: 'shaded/a/b/Cart' }),
        'a/b/GoCart.class': classFile({ name: 'a/b/GoCart' }),
      }),
    }),
    'm.jmod': zipOf({ 'classes/a/b/Cart.class': CART }),
    'target/classes/a/b/Cart.class': CART,
  });
});

test('which finds a class under every kind of root, and not its shaded copy', async () => {
  const { status, lines } = await jardive(folder, 'which', 'a.b.Cart');
  assert.equal(status, 0);
  assert.deepEqual(lines, [
    'app.war#WEB-INF/classes/a/b/Cart.class',
    'app.war#WEB-INF/lib/l.jar#META-INF/versions/11/a/b/Cart.class',
    'm.jmod#classes/a/b/Cart.class',
    normalize('target/classes/a/b/Cart.class'),
  ]);
});

test('a simple name is found in any package, and --json says which class and release it is', async () => {
  const { rows } = await jardive(folder, 'which', '--json', 'Cart', 'app.war#WEB-INF/lib/l.jar');
  const described = rows().map((row) => [row.class, row.release, row.kind, row.chain.length]);
  assert.deepEqual(described, [
    ['a.b.Cart', 11, 'file', 3],
    ['shaded.a.b.Cart', undefined, 'file', 3],
  ]);
});

test('the library says which class a copy is, its release, and whether Java ignores it', async () => {
  const described = [];
  for await (const copy of which(join(folder, 'app.war#WEB-INF/lib/l.jar'), 'Cart')) {
    described.push([copy.class, copy.release, copy.ignored !== undefined]);
  }
  assert.deepEqual(described, [
    ['a.b.Cart', 11, true],
    ['shaded.a.b.Cart', undefined, false],
  ]);
});

test('a copy that Java ignores is marked, in JSON and for a person at a terminal', async () => {
  const args = ['which', 'a.b.Cart', 'app.war'];
  const [loaded, versioned] = (await jardive(folder, ...args, '--json')).rows();
  assert.equal(loaded.ignored, undefined);
  assert.match(versioned.ignored, /Multi-Release/);
  const bundles = await patchedBundles({ 'cli.js': 'process.stderr.isTTY = true;' });
  const { stderr } = await jardive(folder, ...args, { bundles, env: { TERM: 'dumb' } });
  assert.deepEqual(stderr.trimEnd().split('\n'), [
    `jardive: ${versioned.address}: Java ignores this copy: ${versioned.ignored}`,
    'jardive: app.war#WEB-INF/lib/l.jar#shaded/a/b/Cart.class: a relocated copy, shaded.a.b.Cart',
  ]);
});

test('a nested class is found by its source name', async () => {
  const { lines } = await jardive(folder, 'which', 'a.b.Cart.Item');
  assert.deepEqual(lines, ['app.war#WEB-INF/classes/a/b/Cart$Item.class']);
});

test('when nothing is found, which suggests near names and says no', async () => {
  const { status, stdout, stderr } = await jardive(folder, 'which', 'a.b.Catr');
  assert.deepEqual([status, stdout], [1, '']);
  assert.equal(stderr, 'jardive: no class a.b.Catr was found; did you mean a.b.Cart or shaded.a.b.Cart?\n');
});
