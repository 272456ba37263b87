import assert from 'node:assert/strict';
import { test } from 'node:test';
import { appJar, libraryJar } from '../support/billing';
import { classFile } from '../support/classFile';
import { jardive } from '../support/cli';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';

const jarOf = (...specs) => zipOf(Object.fromEntries(specs.map((spec) => [`${spec.name}.class`, classFile(spec)])));
const caller = (name, method) => ({ name, methods: [{ name: 'go', code: [`invokestatic ${method}`, 'return'] }] });
const shop = scratch({ 'web.war': zipOf({ 'app.jar': appJar(), 'lib.jar': libraryJar() }) });

async function users(folder, symbol) {
  const { status, stderr, lines } = await jardive(folder, 'refs', symbol);
  assert.deepEqual([status, stderr], [0, '']);
  return lines.map((line) => line.replace(/.*#|\.class$/g, ''));
}

test('refs lists the classes that use a class, by any spelling of its name, and not the class itself', async () => {
  assert.deepEqual((await jardive(await shop, 'refs', 'lib.Money')).lines, ['web.war#app.jar#app/Invoice.class']);
  assert.deepEqual(await users(await shop, 'Ledger'), ['lib/Account']);
  assert.deepEqual(await users(await shop, 'app.Invoice$1'), ['app/Invoice']);
});

test('a string that spells the name is no use; a signature and an annotation are', async () => {
  const folder = await scratch({
    'a.jar': jarOf(
      { name: 'Spells', strings: ['a/Tag', 'a.Tag', 'La/Tag;', 'level'] },
      {
        name: 'Generic',
        fields: [{ name: 'all', descriptor: 'Ljava/util/List;', signature: 'Ljava/util/List<La/Tag;>;' }],
      },
      { name: 'Annotated', annotations: [{ type: 'a/Tag', values: { level: 1 } }] },
      caller('Longer', 'a/Tagged.level:()V'),
    ),
  });
  assert.deepEqual(await users(folder, 'a.Tag'), ['Generic', 'Annotated']);
  assert.deepEqual(await users(folder, 'a.Tag#level'), ['Annotated']);
});

test('a member is used through the subclasses that inherit it, not through those that replace it', async () => {
  const run = (descriptor) => ({ name: 'run', descriptor });
  const folder = await scratch({
    'base.jar': jarOf({ name: 'a/Base', methods: [run('()V'), run('(Ljava/lang/String;[I)V')] }),
    'heirs.jar': jarOf(
      { name: 'b/Heir', superName: 'a/Base', methods: [run('(J)V')] },
      { name: 'b/Replacer', superName: 'b/Heir', methods: [run('()V')] },
      { name: 'b/Last', superName: 'b/Replacer' },
    ),
    'users.jar': jarOf(
      caller('Direct', 'a/Base.run:()V'),
      caller('Inherited', 'b/Heir.run:()V'),
      caller('OwnOverload', 'b/Heir.run:(J)V'),
      caller('Replaced', 'b/Last.run:()V'),
      caller('Overload', 'b/Last.run:(Ljava/lang/String;[I)V'),
      caller('Unrelated', 'c/Other.run:()V'),
    ),
  });
  assert.deepEqual(await users(folder, 'a.Base#run'), ['Direct', 'Inherited', 'Overload']);
  assert.deepEqual(await users(folder, 'a.Base#run()'), ['Direct', 'Inherited']);
  assert.deepEqual(await users(folder, 'Base#run(java.lang.String, int...)'), ['Overload']);
  assert.deepEqual(await users(folder, 'Base#run(Ljava/lang/String;[I)V'), ['Overload']);
});

test('a member of a class that is in no archive is found through its subclasses too', async () => {
  const folder = await scratch({
    'a.jar': jarOf({ name: 'Worker', superName: 'java/lang/Thread' }, caller('Main', 'Worker.start:()V')),
  });
  assert.deepEqual(await users(folder, 'java.lang.Thread#start'), ['Main']);
});

test('a package is used by the classes outside it that use one in it or below it', async () => {
  const folder = await scratch({
    'a.jar': jarOf(
      caller('Direct', 'a/b/C.go:()V'),
      { name: 'Below', fields: [{ name: 'all', descriptor: '[La/b/c/D$E;' }] },
      caller('Longer', 'a/bc/C.go:()V'),
      caller('Shaded', 'x/a/b/C.go:()V'),
      caller('a/b/c/Inside', 'a/b/C.go:()V'),
    ),
  });
  for (const typed of ['a.b.*', 'a/b/**', 'import a.b.*;'])
    assert.deepEqual(await users(folder, typed), ['Direct', 'Below']);
  assert.deepEqual(await users(folder, 'a.b.c.D.*'), ['Below']);
});

const lacking = scratch({
  'lib.jar': jarOf(
    { name: 'p/Lib', superName: 'p/Base', methods: [{ name: 'load', descriptor: '(I)V' }] },
    { name: 'p/Plugin', superName: 'absent/Base', methods: [{ name: 'start' }] },
  ),
  'base.jar': jarOf({ name: 'p/Base', methods: [{ name: 'getName' }] }),
  'Old.class': classFile(caller('Old', 'p/Lib.gone:()V')),
});

async function said(symbol) {
  const { status, stderr, lines } = await jardive(await lacking, 'refs', symbol);
  assert.deepEqual(lines, []);
  return `${status} ${stderr.replaceAll('jardive: ', '').trim()}`;
}

test('a member that the class lacks is an error with near names, unless code for another version uses it', async () => {
  assert.equal(await said('p.Lib#laod'), '2 p.Lib has no member laod; did you mean load?');
  assert.equal(await said('Lib#load(String)'), '2 p.Lib has no member load(String); did you mean load(int)?');
  assert.equal(await said('p.Lib#name'), '2 p.Lib has no member name; did you mean getName?');
  assert.deepEqual(await users(await lacking, 'p.Lib#gone'), ['Old']);
});

test('an empty answer says what was searched, and whether the target itself was found', async () => {
  assert.equal(
    await said('p.Lib#getName'),
    '0 no compiled class uses p.Lib#getName: searched 4 classes on disk and in 2 archives; bytecode shows neither reflection nor inlined constants',
  );
  assert.match(
    await said('p.Plugin#strat'),
    /^0 .*\n.*unless from absent.Base, which was not found; did you mean start/,
  );
  assert.match(await said('p.Plugn'), /^0 .*\nno class p.Plugn was found either; did you mean p.Plugin\?$/);
  assert.match(await said('q.*'), /^0 .*\nno class of that package was found either$/);
});

test('a constructor goes by three names', async () => {
  for (const name of ['<init>', 'new', 'Account']) {
    assert.deepEqual(await users(await shop, `lib.Account#${name}`), ['app/Invoice']);
  }
});

test('--lines and --json give each use with its method and line', async () => {
  const address = 'web.war#app.jar#app/Invoice.class';
  assert.deepEqual((await jardive(await shop, 'refs', '--lines', 'Money#cents')).lines, [
    `${address}: total(), line 6: call Money#cents`,
    `${address}: total(int), line 9: call Money#cents`,
    `${address}: lambda$later$0(), line 13: call Money#cents`,
  ]);
  const [row] = (await jardive(await shop, 'refs', '--json', 'lib.Ledger#balance()')).rows();
  assert.deepEqual([row.address, row.chain.length, row.kind, row.class], [address, 3, 'file', 'app.Invoice']);
  assert.deepEqual(row.uses, [
    { kind: 'call', target: 'app.Invoice#balance', member: 'total', descriptor: '()I', line: 6 },
  ]);
});

test('a broken class is told once, and the rest is searched', async () => {
  const folder = await scratch({ 'app.jar': appJar({ 'Bad.class': 'text' }) });
  const { status, stderr, lines } = await jardive(folder, 'refs', 'Money#cents');
  assert.deepEqual([status, lines], [2, ['app.jar#app/Invoice.class']]);
  assert.match(stderr, /^jardive: app.jar#Bad.class: not a class file[^\n]*\n$/);
});

test('what is not a symbol is bad usage', async () => {
  for (const symbol of ['a.B#', 'a b', 'a.B#c#d', 'a.B*']) {
    const { status, stderr } = await jardive(await shop, 'refs', symbol);
    assert.equal(status, 2);
    assert.match(stderr, /expected/);
  }
});
