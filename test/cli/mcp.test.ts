import assert from 'node:assert/strict';
import { once } from 'node:events';
import { symlinkSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import { classFile } from '../support/classFile';
import { jardive, startJardive } from '../support/cli';
import { classEntry, jarOf, manifestEntry } from '../support/libraries';
import { dependency, elements, inRepository, leaves, modules, needs, pom, published } from '../support/maven';
import { startServer } from '../support/mcp';
import { scratch, writeFiles } from '../support/scratch';
import { rawZip, zipOf } from '../support/zip';
import { eventually } from '../ui/eventually';

const REPOSITORY = ['--repository', 'repository'];
const returning = (name, descriptor) => ({ name, descriptor, code: [['ldc', 1], 'ireturn'] });
const CART_SOURCE = `package shop;
/** Holds items. It is not safe for threads. */
public class Cart extends Base {
  /** Adds one. */
  @SuppressWarnings({"a", "b"})
  public int add(int count) { return 1; }
  @Deprecated public int add(java.util.List<String> names) {
    return 1;
  }
${'  // filler\n'.repeat(600)}  int filler;
}
`;

function cartJar() {
  const fields = [{ name: 'filler', descriptor: 'I' }];
  const cart = { name: 'shop/Cart', superName: 'shop/Base', fields, methods: [returning('add', '(I)I')] };
  return jarOf(classEntry('shop/Base', 42), { 'shop/Cart.class': classFile(cart) });
}

function project() {
  const calls = ['invokestatic shop/Cart.add:(I)I', 'ireturn'];
  const main = classFile({
    name: 'app/Main',
    methods: [{ name: 'run', descriptor: '()I', code: [['ldc', 1], ...calls] }],
  });
  return scratch({
    'app/pom.xml': pom('app:1', needs('cart:2', 'old:1')),
    'app/target/classes/app/Main.class': main,
    ...leaves('cart:1 2'),
    ...published('old:1', needs('cart:1')),
    [inRepository('cart/1/cart-1.jar')]: cartJar(),
    [inRepository('cart/2/cart-2.jar')]: cartJar(),
    [inRepository('cart/2/cart-2-sources.jar')]: zipOf({ 'shop/Cart.java': CART_SOURCE }),
  });
}

test('the tools answer for the version that the project uses', async (context) => {
  const { client, answer, error } = await startServer(await project(), [...REPOSITORY, 'app']);

  await context.test('every tool is marked read-only', async () => {
    const { tools } = await client.listTools();
    assert.deepEqual(
      tools
        .filter(({ annotations }) => annotations.readOnlyHint)
        .map(({ name }) => name)
        .sort()
        .join(' '),
      'archive_info check_linkage class_path compare find_entry find_subtypes find_symbol find_text find_usages libraries read which_class',
    );
  });

  await context.test('searches give addresses and names that read takes', async () => {
    assert.match(
      await answer('which_class', { name: 'Cart' }),
      /^shop.Cart\n {2}\S+cart-2.jar#shop\/Cart.class \(\S+:cart:2\)$/,
    );
    assert.equal(await answer('find_entry', { name: '*.txt' }), 'old-1.jar#old.txt');
    assert.equal(await answer('find_text', { text: 'old 1' }), 'old-1.jar#old.txt\n  line 1: old 1');
    assert.equal(await answer('read', { address: 'old-1.jar#old.txt' }), 'old 1');
    assert.equal(await answer('read', { address: 'cart-2.jar' }), 'cart-2.jar#shop/');
    assert.equal(await answer('find_symbol', { name: 'answ' }), 'method shop.Base#answer in cart-2.jar');
    assert.match(await answer('find_subtypes', { name: 'Base' }), /: 1\nshop.Cart in cart-2.jar$/);
    assert.match(await answer('find_usages', { target: 'Cart#add' }), /app\/Main.class\n {2}run\(\): call Cart#add$/);
    assert.match(await answer('find_usages', { target: 'Cart#add', within: 'cart' }), /^No compiled class uses/);
    assert.match(await answer('class_path', { name: 'cart' }), /cart-2.jar \(\S+; 1 was asked for by old, and lost\)$/);
  });

  await context.test('a long class is an outline, from its real source', async () => {
    assert.deepEqual((await answer('read', { address: 'shop.Cart' })).split('\n'), [
      '// Source: cart-2-sources.jar#shop/Cart.java',
      '// Outline of shop.Cart, with line numbers. Pass member or lines for the code.',
      'public class Cart extends Base  // 2-611: Holds items.',
      '  public int add(int count)  // 4-6: Adds one.',
      '  @Deprecated public int add(java.util.List<String> names)  // 7-9',
      '  int filler  // 10-610',
      '// Inherits from shop.Base: answer',
    ]);
  });

  await context.test('read gives one overload, some lines, or an inherited member', async () => {
    const overload = await answer('read', { address: 'shop.Cart#add(int count)' });
    assert.match(overload, /Lines 4-6\n {2}\/\*\* Adds one.*\n.*\n.*return 1; }$/);
    assert.match(await answer('read', { address: 'Cart', lines: '8-9' }), /java\n8\t {4}return 1;\n9\t {2}}$/);
    const inherited = await answer('read', { address: 'shop.Cart.answer' });
    assert.match(inherited, /^\/\/ Decompiled[^]*Inherited from shop.Base[^]*return 42;/);
  });

  await context.test('an error says what to try', async () => {
    assert.match(await error('read', { address: 'shop.Carts' }), /Did you mean shop.Cart\?/);
    assert.match(await error('find_usages', { target: 'Crat#add' }), /No class Crat/);
    assert.match(await error('find_usages', { target: 'Cart#ad', within: 'project' }), /did you mean add\?/);
    assert.match(await error('read', { address: 'Cart', member: 'ad' }), /nearest names: add/);
    assert.match(await error('read', { address: 'Cart', member: 'add(long)' }), /It has add\(int\), add\(List\)/);
    assert.match(await answer('read', { address: 'Cart', member: '', lines: '' }), /Outline of shop.Cart/);
    assert.match(await error('read', { address: 'Cart', lines: '900' }), /within 1-611/);
    assert.match(await error('read', { address: 'old-1.jar#a.txt' }), /no such entry; find_entry/);
    assert.match(await error('find_text', { text: 'a', within: 'nothing' }), /class_path lists them/);
  });
});

test('pages hold everything once, also of a single long line', async () => {
  const names = Array.from({ length: 1500 }, (_, number) => `${number}.txt`);
  const entries = [...names.map((name) => ({ name, content: 'x' })), { name: 'long', content: 'ab'.repeat(20_000) }];
  const { answer, error } = await startServer(await scratch({ 'a.jar': rawZip(entries) }));
  const allLines = async (tool, input, page = 1) => {
    const lines = (await answer(tool, { ...input, page })).split('\n');
    if (!lines.at(-1).includes(`page=${page + 1}`)) return lines;
    return [...lines.slice(0, -1), ...(await allLines(tool, input, page + 1))];
  };
  assert.deepEqual(
    await allLines('find_entry', { name: '.txt' }),
    names.map((name) => `a.jar#${name}`),
  );
  assert.equal((await allLines('read', { address: 'a.jar#long' })).join(''), 'ab'.repeat(20_000));
  assert.match(await error('read', { address: 'a.jar#long', page: 9 }), /the last is 3/);
});

test('an answer says that it is incomplete', async () => {
  const folder = await scratch({
    'pom.xml': pom('app:1', needs('absent:1')),
    'lib/bad.jar': 'PK\x03\x04',
    'repository/': '',
  });
  const { answer } = await startServer(folder, REPOSITORY);
  const text = await answer('find_text', { text: 'needle' });
  assert.match(text, /^Incomplete[^]*absent:1 is not downloaded; run: mvn[^]*lib\/bad.jar: .*\nNothing contains/);
});

test('nothing outside is read, whatever an address or a POM says', async () => {
  const secret = zipOf({ 'a.txt': 'hidden', ...classEntry('s/Secret') });
  const system = (name, path) => dependency(`${name}:1`, { scope: 'system', systemPath: `\${basedir}/../${path}` });
  const libraries = [
    system('a', 'private'),
    system('b', 'private/text.jar'),
    system('c', 'named.jar'),
    'cart:${env.KEY}',
  ];
  const folder = await scratch({
    'app/pom.xml': pom('app:1', needs(...libraries), modules('../other')),
    'app/a.jar': zipOf({ 'a.txt': 'inside' }),
    'other/pom.xml': pom(
      'other:1',
      needs(...libraries),
      elements({ build: elements({ outputDirectory: '../private' }) }),
    ),
    'private/a.txt': 'hidden',
    'private/text.jar': 'hidden',
    'private/secret.jar': secret,
    'named.jar': zipOf({ 'a.txt': 'named' }),
    ...leaves('cart:1'),
  });
  const { answer, error } = await startServer(folder, [...REPOSITORY, 'app'], { KEY: 'hidden' });
  for (const address of [
    join(folder, 'private/a.txt'),
    join(folder, 'private/absent.txt'),
    'private/absent.txt',
    'app/../private/a.txt',
    'named.jar#a.txt',
    'private/text.jar',
    'private/secret.jar#a.txt',
    `jar:file:${join(folder, 'private/secret.jar')}!/a.txt`,
    inRepository('cart/1/cart-1.jar#cart.txt'),
  ]) {
    assert.match(await error('read', { address }), /outside the paths that may be read/);
  }
  assert.match(await error('compare', { old: 'app', new: 'private' }), /outside/);
  assert.match(await answer('find_text', { text: 'hidde' }), /^Nothing contains/m);
  assert.match(await error('which_class', { name: 's.Secret' }), /^No class/m);
  assert.doesNotMatch(await answer('class_path'), /hidden/);
  assert.equal(await answer('read', { address: 'app/a.jar#a.txt' }), 'inside');
});

test('nothing outside is read through a link', async () => {
  const folder = await scratch({
    'app/a.jar': zipOf({ 'a.txt': 'inside' }),
    'private/a.txt': 'hidden',
    'private/secret.jar': zipOf({ 'a.txt': 'hidden', ...classEntry('s/Secret') }),
  });
  symlinkSync(join(folder, 'private'), join(folder, 'app/link'), 'junction');
  if (process.platform !== 'win32') symlinkSync('../private/secret.jar', join(folder, 'app/link.jar'));
  const { answer, error } = await startServer(folder, ['app']);
  for (const address of ['app/link/a.txt', 'app/link']) {
    assert.match(await error('read', { address }), /outside the paths that may be read/);
  }
  assert.match(await error('find_text', { text: 'hidden', within: 'app/link/' }), /outside/);
  assert.match(await answer('find_text', { text: 'hidde' }), /^Nothing contains/m);
  assert.match(await error('which_class', { name: 's.Secret' }), /^No class/m);
});

test("a manifest's class path is followed from jar to jar, and says which PATH it lacks", async () => {
  const folder = await scratch({
    'app.jar': jarOf(manifestEntry({ 'Class-Path': 'lib/a.jar' })),
    'lib/a.jar': jarOf(manifestEntry({ 'Class-Path': 'b.jar' })),
    'lib/b.jar': zipOf({ 'b.txt': 'text' }),
  });
  const alone = await (await startServer(folder, ['app.jar'])).answer('find_entry', { name: 'b.txt' });
  assert.match(alone, /lib\/a.jar of its Class-Path is outside.* give the server the PATH \S+\/lib\/a.jar$/m);
  assert.doesNotMatch(alone, /b.jar/);
  const { answer } = await startServer(folder, ['app.jar', 'lib']);
  assert.match(await answer('class_path'), /app.jar\n {2}lib\/a.jar\n {2}lib\/b.jar\n/);
});

test('sources beside a PATH and a linked package are not read, and the answer says which PATH they need', async () => {
  const folder = await scratch({
    'cart.jar': cartJar(),
    'cart-sources.jar': zipOf({ 'shop/Cart.java': CART_SOURCE }),
    'app/pom.xml': pom('app:1'),
    'app/target/classes/': '',
    'private/Hidden.class': classFile({ name: 'p/Hidden' }),
    'repository/': '',
  });
  symlinkSync(join(folder, 'private'), join(folder, 'app/target/classes/p'), 'junction');
  const { answer } = await startServer(folder, [...REPOSITORY, 'cart.jar', 'app']);
  const [read, checked] = [await answer('read', { address: 'shop.Cart' }), await answer('check_linkage')];
  assert.match(read, /cart-sources.jar: .*outside the paths.* give the server the PATH \S+cart-sources.jar/);
  assert.match(checked, /classes\/p: outside the paths.* give the server the PATH \S+private$/m);
  assert.doesNotMatch(read + checked, /Holds items|Hidden/);
});

test('a link that led into the repository opens nothing up once it leads elsewhere', async () => {
  const library = dependency('x:1', { scope: 'system', systemPath: '${basedir}/lib/cart-1.jar' });
  const folder = await scratch({
    'app/pom.xml': pom('app:1', needs(library)),
    'private/cart-1.jar': zipOf({ 'cart.txt': 'hidden' }),
    ...leaves('cart:1'),
  });
  const link = join(folder, 'app/lib');
  symlinkSync(join(folder, inRepository('cart/1')), link, 'junction');
  const { answer } = await startServer(folder, [...REPOSITORY, 'app']);
  assert.match(await answer('find_text', { text: 'cart 1' }), /line 1: cart 1/);
  unlinkSync(link);
  symlinkSync(join(folder, 'private'), link, 'junction');
  for (const turn of [1, 2]) {
    assert.doesNotMatch(await answer('find_text', { text: 'hidde' }), /hidden/, `turn ${turn}`);
    assert.match(await answer('class_path'), /Incomplete: .* give the server the PATH \S+private\/cart-1.jar/);
  }
});

test('it sees a jar that arrives in a folder that had none, and names what it passes over', async () => {
  const folder = await scratch({ 'dist/a.jar': cartJar(), 'dist/lib/deep/': '', 'dist/.old/': '' });
  const { answer } = await startServer(folder, ['dist']);
  assert.doesNotMatch(await answer('class_path'), /b\.jar|Passed over/);
  await writeFiles(folder, { 'dist/lib/deep/b.jar': cartJar(), 'dist/.old/c.jar': cartJar() });
  assert.match(await answer('class_path'), /Passed over: dist\/.old: a hidden folder[^]*dist\/lib\/deep\/b.jar/);
  assert.match(await answer('check_linkage'), /Passed over[^]*dist\/.old: a hidden folder/);
});

test('it follows a changed POM and a rebuilt jar, and lets go of a library that was removed', async () => {
  const files = {
    'app/pom.xml': pom('app:1', needs('cart:1')),
    'app/a.jar': zipOf({ a: 'old' }),
    ...leaves('cart:1 2'),
  };
  const folder = await scratch(files);
  const { answer, error } = await startServer(folder, [...REPOSITORY, 'app']);
  assert.equal(await answer('find_entry', { name: 'cart.txt' }), 'cart-1.jar#cart.txt');
  assert.equal(await answer('read', { address: 'a.jar#a' }), 'old');
  writeFileSync(join(folder, 'app/pom.xml'), pom('app:1', needs('cart:2'), ' '));
  await writeFiles(folder, { 'app/a.jar': zipOf({ a: 'rebuilt' }) });
  assert.equal(await answer('find_entry', { name: 'cart.txt' }), 'cart-2.jar#cart.txt');
  assert.equal(await answer('read', { address: 'a.jar#a' }), 'rebuilt');
  assert.match(await error('read', { address: inRepository('cart/1/cart-1.jar') }), /outside/);
});

test('check_linkage takes several jars as one class path, and explains an error', async () => {
  const code = ['aconst_null', 'invokevirtual shop/Base.gone:()I', 'ireturn'];
  const main = classFile({ name: 'app/Main', methods: [{ name: 'run', descriptor: '()I', code }] });
  const folder = await scratch({ 'app.jar': zipOf({ 'app/Main.class': main }), 'cart.jar': cartJar() });
  const { answer } = await startServer(folder, ['app.jar', 'cart.jar']);
  assert.match(await answer('check_linkage'), /^1 linkage error[^]*NoSuchMethodError: .*gone/);
  const error = "java.lang.NoSuchMethodError: 'int shop.Base.gone()'";
  assert.match(await answer('check_linkage', { error }), /loaded: cart.jar#shop\/Base.class/);
});

test('compare lists the changes, and gives their lines on request', async () => {
  const { answer } = await startServer(await scratch({ 'a.jar': zipOf({ x: '1\n' }), 'b.jar': zipOf({ x: '2\n' }) }));
  const sides = { old: 'a.jar', new: 'b.jar' };
  assert.equal(await answer('compare', sides), 'Changes from a.jar to b.jar: 1\nchanged x');
  assert.match(await answer('compare', { ...sides, patch: true }), /\n-1\n\+2$/);
});

test('a cancelled search frees its thread, standard output has only the protocol, and it ends with its client', async () => {
  const folder = await scratch({ 'a.jar': zipOf({ 'a.txt': `${'a'.repeat(100)}b` }) });
  const child = startJardive(folder, ['mcp', '--no-index', '--threads', '1']);
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const send = (message) => child.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
  const call = (id, name, input) => send({ id, method: 'tools/call', params: { name, arguments: input } });
  const nextId = async () => JSON.parse((await replies.next()).value).id;
  const clientInfo = { name: 'test', version: '1' };
  send({ id: 1, method: 'initialize', params: { protocolVersion: '2025-06-18', capabilities: {}, clientInfo } });
  assert.equal(await nextId(), 1);
  const endless = { text: '^(a|aa)+$', regex: true };
  call(2, 'find_text', endless);
  call(3, 'read', { address: 'a.jar#a.txt' });
  assert.equal(await nextId(), 3);
  send({ method: 'notifications/cancelled', params: { requestId: 2 } });
  call(4, 'find_text', { text: 'b' });
  assert.equal(await nextId(), 4);
  call(5, 'find_text', endless);
  child.stdin.end();
  assert.deepEqual(await once(child, 'close'), [0, null]);
  assert.equal((await replies.next()).done, true);
});

test('the index is built without being asked for', async () => {
  const folder = await scratch({ 'lib/a.jar': cartJar() });
  const env = { JARDIVE_INDEX: join(folder, 'index') };
  await startServer(folder, ['lib'], env);
  await eventually(async () =>
    assert.match((await jardive(folder, 'index', '--status', 'lib', { env })).stdout, /1 of 1/),
  );
});

test('a PATH that is not there is refused at the start', async () => {
  const { status, stdout, stderr } = await jardive(await scratch(), 'mcp', 'absent');
  assert.deepEqual([status, stdout], [2, '']);
  assert.match(stderr, /absent: no such file/);
});
