import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { fileAddress, formatAddress } from '../../../src/archive/address';
import { sharedCounters } from '../../../src/archive/budget';
import { toProblem } from '../../../src/archive/problem';
import { shardOf } from '../../../src/search/shard';
import { addressIn, containing, named, searchIn, testEngine } from '../../support/engine';
import { contextOf, walkHeld } from '../../support/inProcess';
import { scratch } from '../../support/scratch';
import { rawZip, zipOf } from '../../support/zip';

const engine = testEngine();
const tree = scratch({
  'b.war': zipOf({ 'z.txt': 'text', 'lib/': '', 'lib/in.jar': zipOf({ 'x.txt': 'needle' }), 'a.txt': 'needle' }),
  'a/deep/c.jar': zipOf({ 'c.txt': '' }),
  'a/loose.txt': 'needle',
  'exploded.war/d.txt': '',
});
const found = async (query, scope) => (await searchIn(engine, await tree, query, scope)).addresses;
const everything = { names: [] };

test("files come by name, an archive before its entries, and entries in the archive's order", async () => {
  assert.deepEqual(await found(everything, { looseFiles: true }), [
    ...['a/deep/c.jar', 'a/deep/c.jar#c.txt', 'a/loose.txt', 'b.war', 'b.war#z.txt', 'b.war#lib/', 'b.war#lib/in.jar'],
    ...['b.war#lib/in.jar#x.txt', 'b.war#a.txt', 'exploded.war/d.txt'],
  ]);
});

test('folder depth and archive depth are independent', async () => {
  assert.deepEqual(await found(everything, { archiveDepth: 0 }), ['a/deep/c.jar', 'b.war']);
  assert.deepEqual(await found(named('.txt'), { archiveDepth: 1, folderDepth: 1 }), ['b.war#z.txt', 'b.war#a.txt']);
  assert.deepEqual(await found(named('x.txt'), { folderDepth: 0 }), ['b.war#lib/in.jar#x.txt']);
  assert.deepEqual(await found(named('c.txt'), { folderDepth: 2 }), ['a/deep/c.jar#c.txt']);
});

test('an excluded folder takes everything below it along, on disk and in archives', async () => {
  const scope = { exclude: ['deep'], excludeEntries: ['lib/', 'z.*'] };
  assert.deepEqual(await found(everything, scope), ['b.war', 'b.war#a.txt']);
});

test('a search may start at a folder or an archive inside an archive', async () => {
  const from = async (text) => found(named('.txt'), { starts: [addressIn(await tree, text)] });
  assert.deepEqual(await from('b.war#lib/'), ['b.war#lib/in.jar#x.txt']);
  assert.deepEqual(await from('b.war#lib/in.jar'), ['b.war#lib/in.jar#x.txt']);
});

test("numbers count name matches, and an archive's own bytes are not content", async () => {
  const { addresses, matches } = await searchIn(engine, await tree, containing('needle'));
  assert.deepEqual(addresses, ['b.war#lib/in.jar#x.txt', 'b.war#a.txt']);
  assert.deepEqual(
    matches.map(({ index }) => index),
    [6, 7],
  );
});

test('names match in either normal form, and in any case beyond ASCII', async () => {
  const folder = await scratch({ 'a.jar': zipOf({ 'E\u0301TE\u0301': '', ÉTÉ: '', ete: '' }) });
  for (const term of ['été', 'e\u0301te\u0301']) {
    assert.equal((await searchIn(engine, folder, named(term, { ignoreCase: true }))).addresses.length, 2);
  }
});

test('a file that is given is known by its content, and is no problem if it is no archive', async () => {
  const folder = await scratch({ 'app.bin': zipOf({ x: '' }), 'notes.txt': 'text' });
  const starts = ['app.bin', 'notes.txt', 'none'].map((name) => addressIn(folder, name));
  const { addresses, problems } = await searchIn(engine, folder, everything, { starts });
  assert.deepEqual(addresses, ['app.bin', 'app.bin#x', 'notes.txt']);
  assert.deepEqual(problems, ['none: not-found: no such file or folder']);
});

test('links are skipped unless followed; a loop ends, and a dangling link is reported', async () => {
  const folder = await scratch({ 'real/a.jar': zipOf({}), 'gone/': '' });
  for (const [name, target] of Object.entries({ alias: 'real', 'real/loop': '.', 'dangling.jar': 'none' })) {
    symlinkSync(join(folder, target), join(folder, name), 'junction');
  }
  assert.deepEqual((await searchIn(engine, folder)).addresses, ['real/a.jar']);
  const { addresses, problems } = await searchIn(engine, folder, everything, { followLinks: true });
  assert.deepEqual(addresses, ['alias/a.jar', 'real/a.jar']);
  assert.deepEqual(problems, ['dangling.jar: unreadable: a dangling symbolic link']);
});

test('a refusal by the file system is put in plain words', () => {
  const { kind, message } = toProblem({ code: 'EACCES', syscall: 'open' }, fileAddress('a.jar'));
  assert.deepEqual([kind, message], ['unreadable', 'no permission']);
});

test('a content search says what it skipped, and goes on', async () => {
  const entries = [
    { name: 'secret', content: 'needle', flags: 1 },
    { name: 'bad', content: 'x', crc: 1 },
  ];
  const folder = await scratch({ 'a.jar': '', 'b.jar': rawZip([...entries, { name: 'good', content: 'needle' }]) });
  const { addresses, problems } = await searchIn(engine, folder, containing('needle'));
  assert.deepEqual(addresses, ['b.jar#good']);
  assert.deepEqual(
    problems.map((problem) => problem.split(': ', 2).join(': ')),
    ['a.jar: not-an-archive', 'b.jar#secret: encrypted', 'b.jar#bad: damaged'],
  );
});

test('the shards of a file, one after the other, visit just what one walk of it does', async () => {
  const { archive } = fc.letrec((tie) => ({
    archive: fc
      .array(fc.tuple(fc.oneof({ maxDepth: 3 }, fc.nat(3000), tie('archive')), fc.constantFrom(0, 8)), { maxLength: 5 })
      .map((members) =>
        rawZip(
          members.map(([member, method], index) => {
            if (typeof member !== 'number') return { name: `${index}.jar`, content: member, method };
            return { name: member % 5 ? 'file' : 'broken.jar', content: Buffer.alloc(member), method };
          }),
        ),
      ),
  }));
  async function visits(zip, part) {
    const seen = [];
    for await (const visit of walkHeld('a.jar', contextOf({ 'a.jar': zip }), part)) {
      seen.push(`${visit.type} ${formatAddress(visit[visit.type].address)}`);
    }
    return seen;
  }
  const property = fc.asyncProperty(archive, fc.integer({ min: 2, max: 24 }), async (zip, parts) => {
    const counters = sharedCounters();
    const divided = [];
    for (let part = 0; part < parts; part++)
      divided.push(...(await visits(zip, { shard: shardOf(part, parts), counters })));
    assert.deepEqual(divided, await visits(zip, undefined));
  });
  await fc.assert(property, { seed: 1, numRuns: 80 });
});
