// `cat` with a class's name, and the agents' `read` of the same class.
import assert from 'node:assert/strict';
import { before, test } from 'node:test';
import { jardive } from '../support/cli';
import { inRepository } from '../support/conflict';
import { classEntry, jarOf } from '../support/libraries';
import { jarOf as classesOf, jdkFiles, method } from '../support/linkage';
import { startServer } from '../support/mcp';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';

const SOURCE = `package shop;
public class Cart extends Base {
  /** Adds \x1b one. */
  public void add() { /* first */ }
  public void clear() { return; }
}
`;

let folder;
const cat = (...args) => jardive(folder, 'cat', ...args);

before(async () => {
  const cart = { name: 'shop/Cart', superName: 'shop/Base', methods: [method('add'), method('clear')] };
  folder = await scratch({
    'lib/cart.jar': classesOf([cart]),
    'lib/cart-sources.jar': zipOf({ 'shop/Cart.java': SOURCE }),
    'other/base.jar': jarOf(classEntry('shop/Base', 42), classEntry('a/Twin'), classEntry('b/Twin')),
    ...inRepository('shop', '1', undefined, 'base:2'),
    ...inRepository('base', '1', jarOf(classEntry('shop/Base', 11))),
    ...inRepository('base', '2', jarOf(classEntry('shop/Base', 22))),
    ...jdkFiles(8),
  });
});

test('a class is printed as its real source, exactly', async () => {
  for (const args of [
    'Cart',
    'shop.Cart lib',
    '--source shop/Cart.class lib',
    '--source lib/cart.jar#shop/Cart.class',
  ]) {
    const { status, stdout, stderr } = await cat(...args.split(' '));
    assert.deepEqual([status, stdout, stderr], [0, SOURCE, ''], args);
  }
});

test('without sources it is decompiled, with a word on standard error', async () => {
  const { status, stdout, stderr } = await cat('shop.Base', 'other');
  assert.deepEqual([status, stderr], [0, 'jardive: no real source was found, so this is decompiled\n']);
  assert.match(stdout, /^\/\/ Decompiled by Vineflower from base.jar[^]*return 42;/);
});

test('each part and view is what an agent reads', async () => {
  const paths = ['lib', 'other'];
  const { answer } = await startServer(folder, paths);
  for (const [args, input, expected] of [
    ['Cart#clear', { address: 'Cart#clear' }, /^\/\/ Lines 5-5\n.*return; }$/],
    ['--member clear() Cart', { address: 'Cart', member: 'clear()' }, /return; }$/],
    ['--lines 5-6 Cart', { address: 'Cart', lines: '5-6' }, /^5\t.*\n6\t}$/],
    ['--outline Cart#clear', { address: 'Cart#clear', view: 'outline' }, /^public void clear\(\) {2}\/\/ 5$/],
    ['--bytecode Cart#clear', { address: 'Cart#clear', view: 'bytecode' }, /^\/\/ Bytecode[^]*clear\(\)[^]*return/],
    [
      '--decompile Cart#answer',
      { address: 'Cart#answer', view: 'decompiled' },
      /Inherited from shop.Base[^]*return 42;/,
    ],
  ]) {
    const printed = (await cat(...args.split(' '), ...paths)).stdout.trimEnd();
    assert.match(printed, expected);
    assert.equal(printed, (await answer('read', input)).replace(/^\/\/ Source: .*\n/, ''), args);
  }
});

test("with --project it is the project's version, and the JDK is asked last", async () => {
  assert.match(
    (await cat('--project', '--repository', 'repository', '--bytecode', 'Base', 'project')).stdout,
    /\b22\b/,
  );
  assert.match((await cat('--jdk', 'jdk', '--bytecode', 'java.util.Stack', 'lib')).stdout, /class java.util.Stack/);
});

test('what is not there, or not clear, is an error that says what to try', async () => {
  for (const [args, message] of [
    ['shop.Carts lib', /no class shop.Carts was found; did you mean shop.Cart\?/],
    ['Cart#ad lib', /nearest names: add.* --outline lists all/],
    ['Twin other', /2 classes have that name.*a.Twin, b.Twin/],
    ['README', /README: no such file/],
    ['notes.txt', /notes.txt: no such file/],
    ['lib/cart.jar#README', /no such entry/],
    ['lib/cart.jar other/base.jar', /expected one ADDRESS, but got 2/],
  ]) {
    const { status, stdout, stderr } = await cat(...args.split(' '));
    assert.deepEqual([status, stdout], [2, ''], args);
    assert.match(stderr, message);
  }
});
