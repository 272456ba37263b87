import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileAddress } from '../../../src/archive/address';
import { QuickSearch } from '../../../src/engine/quickSearch';
import { scopeOf } from '../../../src/search/scope';
import { appJar, libraryClasses, libraryJar } from '../../support/billing';
import { classFile } from '../../support/classFile';
import { relativeAddress, testEngine } from '../../support/engine';
import { scratch } from '../../support/scratch';
import { zipOf } from '../../support/zip';

const engine = testEngine();

async function searchOf(files) {
  const folder = await scratch(files);
  const search = new QuickSearch(engine, 'symbols', scopeOf([fileAddress(folder)], { looseFiles: true }));
  await search.prepare();
  const find = async (term, ignoreCase = true) => {
    const { rows } = await search.ask({ term, mode: 'contains', ignoreCase }, 50);
    return rows.map((row) => `${row.kind} ${row.container} ${row.name} ${relativeAddress(folder, row.address)}`);
  };
  return { find, problems: search.problems };
}

test('classes, methods and fields are found by name, at any depth and loose', async () => {
  const { find } = await searchOf({
    'web.war': zipOf({ 'app.jar': appJar(), 'a#b/Total.class': classFile({ name: 'Total' }), 'lib.jar': libraryJar() }),
    'Money.class': libraryClasses()['lib/Money.class'],
  });
  assert.deepEqual(await find('total'), [
    'class  Total web.war#a%23b/Total.class',
    'method app.Invoice total web.war#app.jar#app/Invoice.class',
  ]);
  assert.deepEqual(await find('balance'), [
    'field lib.Ledger balance web.war#lib.jar#lib/Ledger.class',
    'method lib.Ledger balance web.war#lib.jar#lib/Ledger.class',
  ]);
  assert.deepEqual(await find('cents'), [
    'method lib.Money cents Money.class',
    'method lib.Money cents web.war#lib.jar#lib/Money.class',
  ]);
});

test('a name may be qualified by its class, its outer class and its package', async () => {
  const { find } = await searchOf({ 'app.jar': appJar() });
  for (const term of ['Line.label', 'Line#label', 'app.Invoice.Line#lab']) {
    assert.deepEqual(await find(term), ['method app.Invoice.Line label app.jar#app/Invoice$Line.class']);
  }
  assert.deepEqual(await find('Invoice.Line'), ['class app.Invoice Line app.jar#app/Invoice$Line.class']);
  assert.deepEqual(await find('lambda'), []);
});

test('a broken class is a problem, and the others are still found', async () => {
  const { find, problems } = await searchOf({ 'app.jar': appJar({ 'app/Bad.class': 'text' }) });
  assert.deepEqual(
    problems.map(({ address, kind }) => [address.steps[0].name, kind]),
    [['app/Bad.class', 'damaged']],
  );
  assert.equal((await find('greeting')).length, 1);
});

test('the starts of its words find a name, best first, also across an outer class', async () => {
  const nested = {
    name: 'g/ImmutableList$Builder',
    outerName: 'g/ImmutableList',
    simpleName: 'Builder',
    access: 'public static',
  };
  const plain = ['NoPluginErrorHandler', 'NullPointerException', 'NonNullPathElement', 'NPEs', 'Nope', 'AnNPE'];
  const { find } = await searchOf({
    'a.jar': zipOf({
      ...Object.fromEntries(plain.map((name) => [`g/${name}.class`, classFile({ name: `g/${name}` })])),
      'g/NamePool.class': classFile({ name: 'g/NamePool', fields: [{ name: 'EMPTY', descriptor: 'I' }] }),
      'g/ImmutableList.class': classFile({ name: 'g/ImmutableList', innerClasses: [nested] }),
      [`${nested.name}.class`]: classFile({ name: nested.name, innerClasses: [nested] }),
    }),
  });
  const names = async (term) => (await find(term, false)).map((row) => row.split(' ').slice(1, 3).join('.'));
  assert.deepEqual(await names('NPE'), [
    'g.NPEs',
    'g.NullPointerException',
    'g.NoPluginErrorHandler',
    'g.AnNPE',
    'g.NonNullPathElement',
  ]);
  assert.deepEqual(await names('ImmLiBu'), ['g.ImmutableList.Builder']);
  assert.deepEqual(await names('ImmLi'), ['g.ImmutableList']);
});
