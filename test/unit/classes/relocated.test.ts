import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileAddress } from '../../../src/archive/address';
import { allCopiesOf } from '../../../src/engine/which';
import { scopeOf } from '../../../src/search/scope';
import { classFile } from '../../support/classFile';
import { testEngine } from '../../support/engine';
import { method } from '../../support/linkage';
import { scratch } from '../../support/scratch';
import { zipOf } from '../../support/zip';

const engine = testEngine();

/** Its methods take a class of its own package, which relocation renames too. */
function entry(name: string, methods = ['find', 'convert', 'close'], root = ''): Record<string, Buffer> {
  const descriptor = `(L${name.slice(0, name.lastIndexOf('/'))}/Event;)V`;
  const bytes = classFile({ name, methods: methods.map((it) => method(it, 'public', descriptor)) });
  return { [`${root}${name}.class`]: bytes };
}

/** The plain copies, and then the relocated ones, with a `?` for those that are not certain. */
async function copiesAmong(className: string, ...entries: Record<string, Buffer>[]): Promise<string[][]> {
  const folder = await scratch({ 'fat.jar': zipOf(Object.assign({}, ...entries)) });
  const { copies, relocated, problems } = await allCopiesOf(engine, scopeOf([fileAddress(folder)]), className, {});
  assert.deepEqual(problems, []);
  return [copies.map((it) => it.className), relocated.map((it) => it.className + (it.isCertain ? '' : '?'))];
}

const PLAIN = entry('org/acme/text/lookup/Lookup');
const NAME = 'org.acme.text.lookup.Lookup';

test('a copy behind a prefix is told, with or without the plain one', async () => {
  const shaded = [entry('x/shaded/org/acme/text/lookup/Lookup', []), entry('y/org/acme$/text/lookup/$Lookup', [])];
  const names = [`x.shaded.${NAME}`, 'y.org.acme$.text.lookup.$Lookup'];
  assert.deepEqual(await copiesAmong(NAME, PLAIN, ...shaded), [[NAME], names]);
  assert.deepEqual(await copiesAmong('org/acme/text/lookup/Lookup.class', ...shaded), [[], names]);
});

test('where the start of the package is replaced, the members decide', async () => {
  const others = [
    entry('org/spark/lookup/Lookup', ['find', 'convert', 'close', 'added']),
    entry('com/hidden/Lookup'),
    entry('org/other/text/lookup/Lookup', ['a', 'b', 'close']),
    entry('org/unrelated/Lookup', ['find', 'convert', 'close', 'a', 'b']),
    entry('org/acme/text/lookup/DnsLookup'),
  ];
  assert.deepEqual(await copiesAmong(NAME, PLAIN, ...others), [
    [NAME],
    ['org.spark.lookup.Lookup?', 'com.hidden.Lookup?'],
  ]);
});

test('a copy behind a prefix serves for the comparison too', async () => {
  const others = [entry('x/org/acme/text/lookup/Lookup'), entry('com/hidden/Lookup')];
  assert.deepEqual(await copiesAmong(NAME, ...others), [[], [`x.${NAME}`, 'com.hidden.Lookup?']]);
});

test('with no copy to compare with, the name decides', async () => {
  const names = [
    'agent/text/lookup/Lookup',
    'x/shaded/lookup/Lookup',
    'x/shaded/org/other/lookup/Lookup',
    'x/lookup/Lookup',
  ];
  assert.deepEqual(await copiesAmong(NAME, ...names.map((it) => entry(it))), [
    [],
    ['agent.text.lookup.Lookup?', 'x.shaded.lookup.Lookup?'],
  ]);
});

test('a class in a folder of its archive is no relocated copy', async () => {
  const below = ['BOOT-INF/classes/', 'META-INF/versions/11/', 'target/classes/'].map((root) =>
    entry('a/b/C', [], root),
  );
  const shaded = entry('x/a/b/C', [], 'target/classes/');
  assert.deepEqual(await copiesAmong('a.b.C', ...below, shaded), [['a.b.C', 'a.b.C', 'a.b.C'], ['x.a.b.C']]);
});

test('a nested class is found in any spelling, and a simple name has only plain copies', async () => {
  for (const name of ['a.b.C.Inner', 'a.b.C$Inner', 'a/b/C$Inner', 'a/b/C.Inner'])
    assert.deepEqual(await copiesAmong(name, entry('x/a/b/C$Inner'), entry('x/a/b/D$Inner')), [[], ['x.a.b.C$Inner']]);
  assert.deepEqual(await copiesAmong('C', entry('a/C'), entry('x/a/C')), [['a.C', 'x.a.C'], []]);
});
