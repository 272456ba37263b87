import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import { fileAddress } from '../../../src/archive/address';
import { planTasks } from '../../../src/engine/planTasks';
import { search } from '../../../src/features/find/find';
import { scopeOf } from '../../../src/search/scope';
import { wideBomb } from '../../support/bombs';
import { containing, named, searchIn, testEngine } from '../../support/engine';
import { scratch } from '../../support/scratch';
import { rawZip } from '../../support/zip';

const engine = testEngine({ threads: 3 });

/** Does not compress, and is the same on every run. Without the NUL it might start like a byte-order mark. */
function noise(seed) {
  return createHash('shake128', { outputLength: 50_000 }).update(`${seed}`).digest().fill(0, 0, 2);
}

function jarOf(count) {
  const content = (index) => Buffer.concat([noise(index), Buffer.from(index % 3 ? '' : 'needle')]);
  return rawZip(Array.from({ length: count }, (_, index) => ({ name: `${index % 50}`, content: content(index) })));
}

test('a large file that threads divide gives the very results and numbers of one that they do not', async () => {
  const war = rawZip([
    { name: 'stored.jar', content: jarOf(60) },
    { name: 'broken.jar', content: 'text' },
    { name: 'deflated.jar', content: jarOf(80), method: 8 },
    { name: 'small.jar', content: jarOf(4), method: 8 },
  ]);
  const tasks = (file) => [...planTasks([{ address: fileAddress(file), size: war.length }], 'content')].length;
  assert.deepEqual([tasks('a.war'), tasks('a.tgz')], [3, 1]);
  const [divided, whole] = await Promise.all(
    ['a.war', 'a.tgz'].map(async (name) => {
      const { matches, problems } = await searchIn(engine, await scratch({ [name]: war }), containing('needle'));
      const results = matches.map(({ address, index, hits }) => ({ steps: address.steps, index, hits }));
      return { results, problems: problems.map((problem) => problem.slice(name.length)) };
    }),
  );
  assert.deepEqual([whole.results.length, whole.problems.length], [49, 1]);
  assert.deepEqual(divided, whole);
});

test('a limit that every shard meets is reported once, and the next file is searched', async () => {
  const war = rawZip([
    { name: 'bomb.zip', content: wideBomb(8, 8) },
    { name: 'big.jar', content: jarOf(130) },
  ]);
  const folder = await scratch({ 'a.war': war, 'b.jar': jarOf(1) });
  const { addresses, problems } = await searchIn(engine, folder, containing('needle'));
  assert.equal(addresses.at(-1), 'b.jar#0');
  assert.equal(problems.length, 1);
  assert.match(problems[0], /^a.war: limit/);
});

test('the order holds over many pages of a scan, and progress ends complete', async () => {
  const names = Array.from({ length: 700 }, (_, index) => `${index % 7}/${index}.jar`);
  const folder = await scratch(Object.fromEntries(names.map((name) => [name, rawZip([{ name: 'x' }])])));
  const { addresses } = await searchIn(engine, folder, named('x'));
  assert.deepEqual(
    addresses,
    names.sort().map((name) => `${name}#x`),
  );
  let last;
  for await (const { progress } of search(engine, scopeOf([fileAddress(folder)]), named('none'))) last = progress;
  assert.deepEqual(last, { filesDone: 700, files: 700, bytesDone: 70_000, bytes: 70_000, isTotalKnown: true });
});

test('a bad pattern fails the search, not each file', async () => {
  const folder = await scratch({ 'a.jar': jarOf(1) });
  await assert.rejects(searchIn(engine, folder, containing('(', { regex: true })), { kind: 'invalid' });
});

test('bytes and streams are searched like files', async () => {
  engine.held.holdBytes('bytes', rawZip([{ name: 'a', content: 'needle' }]));
  const long = rawZip([{ name: 'b', content: Buffer.concat([Buffer.alloc(17_000_000), Buffer.from('needle')]) }]);
  await engine.held.holdStream('stream', [long.subarray(0, 99), long.subarray(99)]);
  const starts = ['bytes', 'stream'].map(fileAddress);
  assert.deepEqual((await searchIn(engine, '.', containing('needle'), { starts })).addresses, ['bytes#a', 'stream#b']);
});

test('an entry with too many hits to hold says that it gave only some', async () => {
  const folder = await scratch({ 'a.jar': rawZip([{ name: 'a', content: 'x\n'.repeat(500_001), method: 8 }]) });
  const { matches, problems } = await searchIn(engine, folder, containing('x', { maxHits: Infinity }));
  assert.equal(matches[0].hits.length, 500_000);
  assert.deepEqual(problems, ['a.jar#a: limit: only the first 500,000 hits in one entry are given']);
});
