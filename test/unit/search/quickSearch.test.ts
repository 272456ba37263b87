import assert from 'node:assert/strict';
import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileAddress } from '../../../src/archive/address';
import { QuickSearch } from '../../../src/engine/quickSearch';
import { missingClass } from '../../../src/features/check/pastedError';
import { quickQuery } from '../../../src/search/quick/rankRows';
import { scopeOf } from '../../../src/search/scope';
import { addressIn, relativeAddress, testEngine } from '../../support/engine';
import { scratch, writeFiles } from '../../support/scratch';
import { rawZip, zipOf } from '../../support/zip';

const engine = testEngine();
const jarOf = (...names) => rawZip(names.map((name) => ({ name })));

async function prepared(folder, start = fileAddress(folder)) {
  const search = new QuickSearch(engine, 'entries', scopeOf([start]));
  await search.prepare();
  const ask = (term, options = {}, limit = 50, signal) =>
    search.ask({ term, mode: 'contains', ignoreCase: true, ...options }, limit, signal);
  const find = async (...args) => (await ask(...args)).rows.map(({ address }) => relativeAddress(folder, address));
  return { search, ask, find };
}

test('the best matches come first: the name, its stem, its start, a word in it, anywhere', async () => {
  const names = ['x/buffoon.txt', 'x/MyFoo.class', 'x/Foo$1.class', 'x/Foo.class', 'foo/', 'foo/bar.txt', 'y/foo'];
  const { find } = await prepared(await scratch({ 'a.jar': jarOf(...names) }));
  const expected = ['y/foo', 'x/Foo.class', 'foo/', 'x/Foo$1.class', 'x/MyFoo.class', 'x/buffoon.txt'];
  assert.deepEqual(
    await find('foo'),
    expected.map((name) => `a.jar#${name}`),
  );
});

test('each mode matches the last component, or the whole path once the term has a slash', async () => {
  const { find } = await prepared(await scratch({ 'z.zip': jarOf('conf/app.xml', 'conf/myapp.xml', 'app/App.xml') }));
  assert.deepEqual(await find('app', { mode: 'starts', ignoreCase: false }), ['z.zip#conf/app.xml']);
  assert.deepEqual(await find('app.xml', { mode: 'exact' }), ['z.zip#conf/app.xml', 'z.zip#app/App.xml']);
  assert.deepEqual(await find('\\Amy', { mode: 'regex' }), ['z.zip#conf/myapp.xml']);
  assert.deepEqual(await find('my*.{xml,yml}', { mode: 'glob' }), ['z.zip#conf/myapp.xml']);
  assert.deepEqual(await find('app/*', { mode: 'glob' }), ['z.zip#app/App.xml']);
  assert.deepEqual(await find('onf/my'), ['z.zip#conf/myapp.xml']);
  assert.deepEqual(await find('conf'), []);
  await assert.rejects(find('(', { mode: 'regex' }), { kind: 'invalid' });
});

test('a qualified name finds that class, under any root and with its inner classes after it', async () => {
  const jar = jarOf('com/acme/Foo$Bar.class', 'com/acme/Foo.class', 'org/acme/Foo.class', 'telecom/acme/Foo.class');
  const { find } = await prepared(
    await scratch({ 'a.war': zipOf({ 'b.jar': jar, 'WEB-INF/classes/com/acme/Foo.class': '' }) }),
  );
  const exact = ['a.war#WEB-INF/classes/com/acme/Foo.class', 'a.war#b.jar#com/acme/Foo.class'];
  assert.deepEqual(await find('com.acme.Foo'), [...exact, 'a.war#b.jar#com/acme/Foo$Bar.class']);
  assert.deepEqual(await find('com.acme.Foo', { mode: 'exact' }), exact);
  assert.deepEqual(await find('com.acme.Foo.Bar'), ['a.war#b.jar#com/acme/Foo$Bar.class']);
});

test('duplicates and decomposed names are found under the addresses that open them', async () => {
  const { find } = await prepared(await scratch({ 'a.jar': jarOf('d', 'd', 'cafe\u0301/cafe\u0301') }));
  assert.deepEqual(await find('d'), ['a.jar#d', 'a.jar#d%~2']);
  assert.deepEqual(await find('CAFÉ'), ['a.jar#cafe\u0301/cafe\u0301']);
});

test('a limit keeps the first of equal matches in disk order, and still counts them all', async () => {
  const names = Array.from({ length: 40 }, (_, index) => `${100 + index}.jar`);
  const { ask, find } = await prepared(await scratch(Object.fromEntries(names.map((name) => [name, jarOf('x')]))));
  assert.deepEqual(await find('x', {}, 3), ['100.jar#x', '101.jar#x', '102.jar#x']);
  assert.equal((await ask('x', {}, 3)).total, 40);
});

test('a large limit keeps the same rows, however the best are spread over the threads', async () => {
  // Each jar has its own mix of good and poor matches.
  const names = (jar) => Array.from({ length: 300 }, (_, index) => `${index}/${index < 25 * jar ? 'foo' : 'buffoon'}`);
  const jars = Array.from({ length: 12 }, (_, jar) => [`${jar}.jar`, jarOf(...names(jar))]);
  const { ask, find } = await prepared(await scratch(Object.fromEntries(jars)));
  const all = await find('foo', {}, 10_000);
  assert.equal(all.length, 3600);
  for (const limit of [1001, 2000, 3599]) assert.deepEqual(await find('foo', {}, limit), all.slice(0, limit));
  assert.equal((await ask('foo', {}, 1001)).total, 3600);
  assert.deepEqual(await find('absent', {}, 1001), []);
});

test('a search below a folder sees only that folder', async () => {
  const folder = await scratch({ 'a.war': zipOf({ 'lib/b.jar': jarOf('x'), 'lib/x': '', x: '' }) });
  const { find } = await prepared(folder, addressIn(folder, 'a.war#lib/'));
  assert.deepEqual(await find('x'), ['a.war#lib/x', 'a.war#lib/b.jar#x']);
});

test('a rebuilt archive is read again, and a bad one is reported each time', async () => {
  const folder = await scratch({ 'a.jar': jarOf('old'), 'bad.jar': '' });
  // The new file has the same size, and within one tick of the file system's clock it would have the same time.
  utimesSync(join(folder, 'a.jar'), 1e9, 1e9);
  await prepared(folder);
  await writeFiles(folder, { 'a.jar': jarOf('new') });
  const { find, search } = await prepared(folder);
  assert.deepEqual([await find('old'), await find('new')], [[], ['a.jar#new']]);
  assert.deepEqual(
    search.problems.map(({ address }) => relativeAddress(folder, address)),
    ['bad.jar'],
  );
});

test('the keystroke after a catastrophic regex is answered', async () => {
  const { ask, find } = await prepared(await scratch({ 'z.zip': jarOf(`${'a'.repeat(60)}!`) }));
  const stuck = ask('^(a+)+$', { mode: 'regex' }, 5, AbortSignal.timeout(300));
  await assert.rejects(stuck, { name: 'TimeoutError' });
  assert.equal((await find('a!')).length, 1);
});

test('the missing class is taken from each kind of complaint', () => {
  const lines = [
    'Caused by: java.lang.ClassNotFoundException: a.b.C from [Module "deployment.x.war"]',
    'Exception in thread "main" java.lang.NoClassDefFoundError: a.b.C (wrong name: x/C)',
    'java.lang.NoClassDefFoundError: Could not initialize class a.b.C',
    'java.lang.NoClassDefFoundError: Failed resolution of: La.b.C;',
    'java.lang.TypeNotPresentException: Type a.b.C not present',
  ];
  assert.deepEqual(lines.map(missingClass), Array(lines.length).fill('a.b.C'));
  assert.equal(missingClass('app.jar#a.txt'), undefined);
});

test('a wildcard, and the name of a source file, find what they look like', async () => {
  const names = ['a/b/LogFactory.class', 'a/b/TextKt.class', 'conf/log.properties', 'src/a/b/LogFactory.java'];
  const { search } = await prepared(await scratch({ 'a.jar': jarOf(...names) }));
  const typed = async (term) =>
    (await search.ask(quickQuery(term, 'contains'), 50)).rows.map(({ address }) =>
      names.indexOf(address.steps[0].name),
    );
  const expected = {
    '*.properties': [2],
    '*Factory': [0],
    'b/*.java': [3],
    'a.b.*': [1, 3, 0],
    'LogFactory.java': [3, 0],
    'LogFactory.java:12': [3, 0],
    'a/b/LogFactory.java': [3, 0],
    'a.b.LogFactory.java': [3, 0],
    'Text.kt': [1],
  };
  for (const [term, rows] of Object.entries(expected)) assert.deepEqual(await typed(term), rows, term);
});
