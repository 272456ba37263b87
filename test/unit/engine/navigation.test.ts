import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileAddress } from '../../../src/archive/address';
import { definitionOf } from '../../../src/engine/classText/definition';
import { compileSymbolQuery } from '../../../src/java/symbolQuery';
import { scopeOf } from '../../../src/search/scope';
import { appJar, libraryClasses, libraryJar, sourcesJar } from '../../support/billing';
import { classFile } from '../../support/classFile';
import { addressIn, relativeAddress, testEngine } from '../../support/engine';
import { classEntry, jarOf, manifestEntry } from '../../support/libraries';
import { scratch } from '../../support/scratch';
import { zipOf } from '../../support/zip';

const engine = testEngine();
const shop = scratch({ 'app.jar': appJar(), 'lib.jar': libraryJar(), 'app-sources.jar': sourcesJar() });
const SOURCE_VIEWS = ['source', 'vineflower', 'cfr'];
const CENTS = { owner: 'lib/Money', member: { name: 'cents', descriptor: '(I)I' } };
const BALANCE = { owner: 'app/Invoice', member: { name: 'balance', descriptor: '()I' } };

async function open(view, name = 'Invoice') {
  const request = { address: addressIn(await shop, `app.jar#app/${name}.class`), view };
  const lines = (await engine.browse('classDocument', request).result()).text.split('\n');
  /** The `|` in `around` is the position. */
  const positionOf = (around) => {
    const line = lines.findIndex((text) => text.includes(around.replace('|', '')));
    return { line, character: lines[line].indexOf(around.replace('|', '')) + around.indexOf('|') };
  };
  const mark = ({ start, end }) => {
    const text = lines[start.line];
    return `${text.slice(0, start.character)}«${text.slice(start.character, end.character)}»${text.slice(end.character)}`;
  };
  return {
    mark,
    ask: (job, around) => engine.browse(job, { ...request, position: positionOf(around) }).result(),
    async locate(...locations) {
      return (await engine.browse('locateInClass', { ...request, locations }).result()).ranges.map(mark).join('\n');
    },
  };
}

for (const view of SOURCE_VIEWS) {
  test(`classes, overloads and lambdas are found in the ${view} view`, async () => {
    const invoice = await open(view);
    assert.match(await invoice.locate({}), /class «Invoice»/);
    assert.match(await invoice.locate({ member: { name: 'total', descriptor: '(I)I' } }), /«total»\(int discount\)/);
    assert.match(await invoice.locate({ member: { name: 'total', descriptor: '()I' } }), /«total»\(\)/);
    assert.match(await invoice.locate({ member: { name: 'lambda$later$0' } }), /Runnable «later»/);
    assert.match(await (await open(view, 'Invoice$Line')).locate({}), /class «Line»/);
    const anonymous = await open(view, 'Invoice$1');
    assert.match(await anonymous.locate({}), /new «Object»\(/);
    assert.match(await invoice.locate({ name: 'app.Invoice$1' }), /new «Object»\(/);
    assert.match(await invoice.locate({ name: 'app.Other$1' }), /class «Invoice»/);
    assert.match(await anonymous.locate({ member: { name: 'toString' } }), /String «toString»/);
  });

  test(`uses, constants and names are found in the ${view} view`, async () => {
    const invoice = await open(view);
    const used = { owner: 'lib/Money', member: 'cents' };
    const locations = [{ member: { name: 'total', descriptor: '(I)I' }, line: 9, used }];
    assert.match(await invoice.locate(...locations), /^ +return Money.«cents»\(discount\);$/);
    assert.match(await invoice.locate({ used: { owner: 'lib/Account' } }), /extends (lib.)?«Account»/);
    const constant = { text: 'Thanks 😀 a lot', start: 7, end: 11 };
    assert.match(await invoice.locate({ constant }), /"Thanks «(😀|\\ud83d\\ude00) a» lot"/);
    assert.match(await invoice.locate({ number: '7' }), /cents\(«7»\)/);
    assert.match(await invoice.locate({ name: 'total' }), /public int «total»\(/);
    assert.match(await invoice.locate({ name: 'cents' }), /Money.«cents»\(/);
    assert.match(await invoice.locate({ name: 'lib.Account' }), /extends (lib.)?«Account»/);
    assert.match(await invoice.locate({ name: 'app.Invoice' }), /class «Invoice»/);
  });

  test(`names have their meaning in the ${view} view`, async () => {
    const { ask } = await open(view);
    assert.deepEqual((await ask('nameAt', 'ce|nts(7)')).symbols, [CENTS]);
    assert.deepEqual((await ask('nameAt', 'bal|ance()')).symbols, [BALANCE]);
    assert.deepEqual((await ask('nameAt', 'Mo|ney.cents(7)')).symbols, [{ owner: 'lib/Money' }]);
    const total = { owner: 'app/Invoice', member: { name: 'total', descriptor: '(I)I' } };
    assert.deepEqual((await ask('nameAt', 'to|tal(int')).symbols, [total]);
    assert.deepEqual(await ask('symbolAround', 'cents(dis|count)'), total);
    assert.equal(await ask('nameAt', 'pub|lic class'), undefined);
  });
}

test("a frame's line leads to its statement in source, real or decompiled, and chooses the overload in bytecode", async () => {
  const location = { member: { name: 'total' }, line: 9 };
  assert.match(await (await open('source')).locate(location), /«return Money.cents\(discount\);»/);
  assert.match(await (await open('vineflower')).locate(location), /«return Money.cents\(discount\);»/);
  assert.match(await (await open('bytecode')).locate(location), /«public int total\(int\);»/);
});

test('a variable leads to its declaration and its uses', async () => {
  const { ask, mark } = await open('vineflower');
  const marked = (await ask('nameAt', 'cents(dis|count)')).ranges.map((range) => mark(range).trim());
  assert.deepEqual(marked, ['public int total(int «discount») {', 'return Money.cents(«discount»);']);
});

async function define(files, from, symbol) {
  const folder = await scratch(files);
  const found = await definitionOf(engine, scopeOf([fileAddress(folder)]), addressIn(folder, from), symbol);
  return found && `${relativeAddress(folder, found.address)}: ${found.declaration}`;
}

test('a field is sought in interfaces before superclasses, and a method after them', async () => {
  const [field, method] = [
    { name: 'LOG', descriptor: 'I' },
    { name: 'run', descriptor: '()V' },
  ];
  const members = { fields: [field], methods: [method] };
  const jar = zipOf({
    'C.class': classFile({ name: 'C', superName: 'S', interfaces: ['I'] }),
    'S.class': classFile({ name: 'S', ...members }),
    'I.class': classFile({ name: 'I', access: 'public interface abstract', ...members }),
  });
  assert.match(await define({ 'a.jar': jar }, 'a.jar#C.class', { owner: 'C', member: field }), /^a.jar#I.class/);
  assert.match(await define({ 'a.jar': jar }, 'a.jar#C.class', { owner: 'C', member: method }), /^a.jar#S.class/);
});

const RUN = { name: 'run', descriptor: '()V' };
const type = (name, spec = {}) => ({ [`${name}.class`]: classFile({ name, ...spec }) });
const face = (name, access?, interfaces = []) =>
  type(name, { access: 'public interface abstract', interfaces, methods: access ? [{ ...RUN, access }] : [] });
const runOf = async (files) => (await define(files, 'a/a.jar#C.class', { owner: 'C', member: RUN })).match(/#(\w+)/)[1];

test('of several interfaces, the most specific one defines a method, wherever the others are', async () => {
  const near = [type('C', { interfaces: ['Above', 'Below'] }), face('Below', 'public abstract', ['Above'])];
  assert.equal(await runOf({ 'a/a.jar': jarOf(...near, face('Above', 'public')) }), 'Below');
  assert.equal(await runOf({ 'a/a.jar': jarOf(...near), 'b/b.jar': jarOf(face('Above', 'public')) }), 'Below');
});

test("an interface's method with a body wins, and its static and private methods are not inherited", async () => {
  const faces = { Static: 'public static', Private: 'private', Abstract: 'public abstract', Default: 'public' };
  const types = Object.entries(faces).map(([name, access]) => face(name, access));
  assert.equal(await runOf({ 'a/a.jar': jarOf(type('C', { interfaces: Object.keys(faces) }), ...types) }), 'Default');
});

test('an interface does not inherit the protected methods of Object', async () => {
  const object = type('java/lang/Object', { superName: null, methods: [{ ...RUN, access: 'protected' }] });
  assert.equal(await runOf({ 'a/a.jar': jarOf(object, face('C', undefined, ['I']), face('I', 'public')) }), 'I');
});

test('a call of a method handle leads to its method and is a use of it, whatever its arguments', async () => {
  const owner = 'java/lang/invoke/MethodHandle';
  const invoke = { name: 'invoke', descriptor: '([Ljava/lang/Object;)Ljava/lang/Object;', access: 'native varargs' };
  const files = { 'a.jar': jarOf(type('C'), type(owner, { methods: [invoke] })) };
  const found = await define(files, 'a.jar#C.class', { owner, member: { name: 'invoke', descriptor: '(I)V' } });
  assert.match(found, /MethodHandle.class: native Object invoke\(Object\.\.\.\)$/);
  assert.equal(compileSymbolQuery({ owner, member: invoke }).isOverload('(I)V'), true);
});

const variant = (name, release) => classEntry(name, 1, { root: `META-INF/versions/${release}/` });
const MULTI_RELEASE = manifestEntry({ 'Multi-Release': 'true' });

test('a variant sees the newest variant up to its own release, and any other class sees the base class', async () => {
  const variants = [9, 10, 17].map((release) => variant('a/B', release));
  const files = {
    'x/multi.jar': jarOf(MULTI_RELEASE, ...variants, variant('a/A', 11), classEntry('a/A'), classEntry('a/B')),
    'y/app.jar': jarOf(type('C')),
  };
  const from = (address) => define(files, address, { owner: 'a/B' });
  assert.match(await from('x/multi.jar#META-INF/versions/11/a/A.class'), /#META-INF\/versions\/10\/a\/B.class/);
  assert.match(await from('x/multi.jar#a/A.class'), /#a\/B.class/);
  assert.match(await from('y/app.jar#C.class'), /#a\/B.class/);
});

test('a class that Java ignores is the definition only if there is no other', async () => {
  const files = { 'x/app.jar': jarOf(type('C')), 'x/near/shaded.jar': jarOf(variant('a/B', 11)) };
  const definedIn = (more) => define({ ...files, ...more }, 'x/app.jar#C.class', { owner: 'a/B' });
  assert.match(await definedIn({}), /^x\/near\/shaded.jar#/);
  assert.match(await definedIn({ 'y/far.jar': jarOf(classEntry('a/B')) }), /^y\/far.jar#/);
});

test('an inherited member is defined in the class that declares it, however its supertypes are spread', async () => {
  const { 'lib/Ledger.class': ledger, ...rest } = libraryClasses();
  const files = {
    'a/app.jar': appJar(),
    'b/lib.jar': zipOf(rest),
    'c/base.jar': zipOf({ 'lib/Ledger.class': ledger }),
  };
  const found = await define(files, 'a/app.jar#app/Invoice.class', BALANCE);
  assert.equal(found, 'c/base.jar#lib/Ledger.class: public int balance()');
});

test('the nearest archive wins', async () => {
  const war = zipOf({ 'WEB-INF/lib/app.jar': appJar(), 'WEB-INF/lib/z.jar': libraryJar() });
  const files = {
    'a.jar': libraryJar(),
    'shop.ear': zipOf({ 'a.jar': libraryJar(), 'web.war': war }),
    'x/a/lib.jar': libraryJar(),
    'y/app/app.jar': appJar(),
    'y/lib/lib.jar': libraryJar(),
  };
  const nested = await define(files, 'shop.ear#web.war#WEB-INF/lib/app.jar#app/Invoice.class', CENTS);
  assert.equal(nested, 'shop.ear#web.war#WEB-INF/lib/z.jar#lib/Money.class: public static int cents(int)');
  assert.match(await define(files, 'y/app/app.jar#app/Invoice.class', CENTS), /^y\/lib\/lib.jar#/);
});

test('what no archive has is not defined', async () => {
  assert.equal(await define({ 'app.jar': appJar() }, 'app.jar#app/Invoice.class', BALANCE), undefined);
});

test('each of two uses in one decompiled method opens its own line', async () => {
  const call = (line) => [`line ${line}`, `bipush ${line}`, 'invokestatic lib/Money.cents:(I)I', 'pop'];
  const methods = [{ name: 'pay', code: [...call(10), ...call(20), 'return'] }];
  const folder = await scratch({ 'Twice.class': classFile({ name: 'Twice', methods }) });
  const request = { address: addressIn(folder, 'Twice.class') };
  const lines = (await engine.browse('classDocument', request).result()).text.split('\n');
  for (const line of [10, 20]) {
    const locations = [{ member: { name: 'pay' }, line, used: { owner: 'lib/Money', member: 'cents' } }];
    const { ranges } = await engine.browse('locateInClass', { ...request, locations }).result();
    assert.equal(lines[ranges[0].start.line].trim(), `Money.cents(${line});`);
  }
});
