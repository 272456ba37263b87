import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { DEFAULT_LIMITS } from '../../../src/archive/limits';
import { DEFAULT_SETTINGS } from '../../../src/archive/readContext';
import { classSource } from '../../../src/decompiler/classSource';
import { Decompiler, isOptimizerSafe } from '../../../src/decompiler/decompiler';
import { genericSignature, readAttribute } from '../../../src/java/classFile/attributes';
import { parseClassFile } from '../../../src/java/classFile/parseClassFile';
import { counterpartOf } from '../../../src/java/source/counterpartOf';
import { IndexStore } from '../../../src/search/index/indexStore';
import { keepText, keptText } from '../../../src/search/index/keptTexts';
import { clear } from '../../../src/search/index/upkeep';
import { appJar } from '../../support/billing';
import { classFile } from '../../support/classFile';
import { withZipCrypto } from '../../support/encryptedZip';
import { addressIn, testEngine } from '../../support/engine';
import { patchedBundles } from '../../support/patchedBundles';
import { scratch, writeFiles } from '../../support/scratch';
import { rawZip, zipOf } from '../../support/zip';

/** Its Vineflower writes a text that is never the same, which tells whether it has run. */
const bundles = patchedBundles({
  'vendor/run-slicer-vf-vf-runtime.js':
    'exports.decompile = async ([name]) => ({ [name]: `class A {} // ${Math.random()}` });',
});
const engineWith = async (settings = {}) => testEngine({ bundles: await bundles, settings });
const textsIn = (index) => join(new IndexStore(index).folder, 'texts');

const child = classFile({ name: 'A', superName: 'Base' });
const base = (name) => zipOf({ 'Base.class': classFile({ name: 'Base', fields: [{ name, descriptor: 'I' }] }) });

test('a later engine has a class from the index, until a class that it names changes or the record is damaged', async () => {
  const folder = await scratch({ 'a.jar': zipOf({ 'A.class': child }), 'base.jar': base('one') });
  const index = join(await scratch(), 'index');
  const read = async () =>
    (await (await engineWith({ index })).browse('decompile', { address: addressIn(folder, 'a.jar#A.class') }).result())
      .text;
  const first = await read();
  assert.match(first, /^class A/);
  assert.equal(await read(), first);

  await writeFiles(folder, { 'base.jar': base('two') });
  const second = await read();
  assert.notEqual(second, first);
  for (const name of readdirSync(textsIn(index))) {
    const path = join(textsIn(index), name);
    writeFileSync(path, readFileSync(path).subarray(0, -1));
  }
  assert.ok(![first, second].includes(await read()));
});

test('nothing is kept of a class that was encrypted', async () => {
  const folder = await scratch({ 'a.jar': rawZip([withZipCrypto({ name: 'A.class', content: child }, 'secret')]) });
  const index = join(folder, 'index');
  const engine = await engineWith({ index, passwords: ['secret'] });
  assert.match(
    (await engine.browse('decompile', { address: addressIn(folder, 'a.jar#A.class') }).result()).text,
    /^class A/,
  );
  assert.ok(!existsSync(index));
});

test('kept classes stay within an eighth of the index, leave its other records alone, and are cleared with it', async () => {
  const settings = { ...DEFAULT_SETTINGS, index: await scratch(), indexSize: 1 };
  const store = new IndexStore(settings.index);
  store.write('terms', 'old', Buffer.alloc(200_000));
  for (let at = 0; at < 100; at++) keepText(`text${at}`, { at }, settings);
  assert.ok(readdirSync(textsIn(settings.index)).length * 4096 <= (1024 * 1024) / 8);
  assert.equal(statSync(store.pathOf('terms', 'old')).size, 200_004);
  keepText('last', { text: '\ud800' }, { ...settings, indexSize: 512 });
  assert.deepEqual(keptText('last', settings), { text: '\ud800' });
  clear(settings.index);
  assert.deepEqual(readdirSync(settings.index), []);
});

test('a patch decompiles a class whose code or variables differ, and not one whose lines moved', async () => {
  const version = ({ line = 1, variable = 'count', code = 'ineg' }) => {
    const locals = [{ slot: 1, name: variable, descriptor: 'I' }];
    const method = { name: 'f', descriptor: '(I)I', locals, code: [`line ${line}`, 'iload_1', code, 'ireturn'] };
    return zipOf({ 'A.class': classFile({ name: 'A', methods: [method] }) });
  };
  const others = {
    'moved.jar': version({ line: 9 }),
    'renamed.jar': version({ variable: 'n' }),
    'changed.jar': version({ code: 'i2b' }),
  };
  const folder = await scratch({ 'old.jar': version({}), ...others });
  const engine = await engineWith();
  const wasDecompiled = async (jar) => {
    const pair = ['old.jar', jar].map((it) => addressIn(folder, `${it}#A.class`));
    return (await engine.browse('classTexts', { pair }).result()).isSource;
  };
  assert.deepEqual(await Promise.all(Object.keys(others).map(wasDecompiled)), [false, true, true]);
});

test('declarations need no decompiler, and a place among them has its counterpart in another text', async () => {
  const folder = await scratch({ 'app.jar': appJar() });
  const engine = await engineWith();
  const request = { address: addressIn(folder, 'app.jar#app/Invoice$Line.class'), view: 'declarations' };
  const lines = (await engine.browse('classDocument', request).result()).text.split('\n');
  assert.deepEqual(lines.filter(Boolean), [
    '// Decompiling app.jar#app/Invoice.class (Java 8). The code follows.',
    'package app;',
    'public class Invoice extends Account {',
    '    public Invoice() { … }',
    '    public int total() { … }',
    '    public int total(int discount) { … }',
    '    public String greeting() { … }',
    '    public Runnable later() { … }',
    '    public Object task() { … }',
    '    public static class Line {',
    '        public Line() { … }',
    '        public String label() { … }',
    '    }',
    '}',
  ]);
  const locations = [{ owner: 'app/Invoice', member: { name: 'total' }, line: 9 }];
  const [{ start }] = (await engine.browse('locateInClass', { ...request, locations }).result()).ranges;
  assert.equal(lines[start.line].slice(start.character), 'total(int discount) { … }');

  await writeFiles(folder, { 'Invoice.java': 'class Invoice {\nint total(int d) {\n}\nint total() {\n}\n}' });
  const before = await engine.browse('classOutline', request).result();
  const other = await engine.browse('sourceOutline', { address: addressIn(folder, 'Invoice.java') }).result();
  const to = (line, character) => counterpartOf({ line, character }, before, other).to;
  assert.deepEqual(to(start.line, start.character + 2), { line: 1, character: 6 });
  assert.deepEqual(to(start.line - 2, 0), { line: 3, character: 4 });
  // The other text has no `greeting`, so the member above stands in.
  assert.deepEqual(to(start.line + 2, 0), { line: 1, character: 4 });
});

test('of another class a decompiler gets the declarations that it may ask for, and no code', async () => {
  const method = (name) => ({
    name,
    signature: '<T:Ljava/lang/Object;>()V',
    code: [['ldc', 'only in code'], 'pop', 'return'],
  });
  const fields = [{ name: 'BIG', descriptor: 'J', access: 'static final', value: 7n }];
  const methods = [method('called'), method('unrelated'), { name: 'open', access: 'abstract' }];
  const own = classFile({
    name: 'A',
    methods: [{ name: 'f', code: ['aconst_null', 'invokevirtual B.called:()V', 'return'] }],
  });
  const classes = new Map([
    ['A', own],
    ['B', classFile({ name: 'B', fields, methods })],
    ['C', own.subarray(0, 40)],
  ]);
  const source = classSource({ decompiler: 'vineflower', name: 'A', classes });
  const reduced = parseClassFile(await source('B'));
  assert.deepEqual(
    reduced.methods.map(({ name }) => name),
    ['called', 'open'],
  );
  assert.deepEqual(
    reduced.methods[0].attributes.map(({ name }) => name),
    ['Signature'],
  );
  assert.equal(genericSignature(reduced.methods[0]), '<T:Ljava/lang/Object;>()V');
  assert.equal(readAttribute(reduced.fields[0], 'ConstantValue', (it) => reduced.pool.constant(it.u2())).value, 7n);
  assert.deepEqual([await source('A'), await source('C'), await source('D')], [own, classes.get('C'), null]);
});

test('a decompiler gets a nested class whole, whatever its name', async () => {
  const innerClasses = [{ name: 'b', outerName: 'a', simpleName: 'b', access: 'static' }];
  const methods = [{ name: 'f', code: ['return'] }];
  const classes = new Map(['a', 'b'].map((name) => [name, classFile({ name, innerClasses, methods })]));
  assert.equal(await classSource({ decompiler: 'cfr', name: 'a', classes })('b'), classes.get('b'));
});

async function standIn() {
  const script = `process.on('message', ({ name, thread }) => {
    const text = process.execArgv.includes('--liftoff-only') ? 'Liftoff' : 'optimizer';
    if (name === 'Fatal' || name === 'Fatal to ' + text) process.exit(3);
    const answer = (thread, text) => process.send({ type: 'source', source: { text }, thread, peakMemory: 0 });
    if (name === 'Patient') globalThis.waiting = thread;
    else if (name === 'Waking') answer(thread, name), answer(waiting, 'Patient');
    else if (thread === 0) answer(thread, text);
  })`;
  const decompiler = new Decompiler(join(await scratch({ 'it.js': script }), 'it.js'), true);
  after(() => decompiler.stop());
  const ask = async (name, threads?) =>
    (
      await decompiler.decompile(
        { decompiler: 'vineflower', name, classes: new Map() },
        DEFAULT_LIMITS,
        () => {},
        threads,
      )
    ).text;
  return { decompiler, ask };
}

test('Liftoff takes over after a crash of the optimizer, but not after a class that is fatal to both', async () => {
  const { decompiler, ask } = await standIn();
  assert.deepEqual([decompiler.start(DEFAULT_LIMITS), decompiler.start(DEFAULT_LIMITS)], [true, false]);
  await assert.rejects(ask('Fatal'), { kind: 'failed', message: /exit code 3/ });
  assert.equal(await ask('A'), 'optimizer');
  assert.equal(await ask('Fatal to optimizer'), 'Liftoff');
  decompiler.stop();
  assert.equal(await ask('A'), 'Liftoff');
});

test('classes that share a process get their own texts, and one that ends it costs the others nothing', async () => {
  const { ask } = await standIn();
  assert.deepEqual(await Promise.all([ask('Patient', 2), ask('Waking', 2)]), ['Patient', 'Waking']);
  const [fatal, other] = await Promise.allSettled([ask('Fatal', 2), ask('A', 2)]);
  assert.deepEqual([fatal.reason.kind, other.value], ['failed', 'optimizer']);
});

test('the optimizer is kept from every V8 before that of Node 24', () => {
  const versions = ['11.3.244.8-node.33', '12.4.254.21', '13.4.114.21-electron.0', '13.6.233.17', '14.0.1'];
  assert.deepEqual(versions.map(isOptimizerSafe), [false, false, false, true, true]);
});
