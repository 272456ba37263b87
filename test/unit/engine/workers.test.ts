import assert from 'node:assert/strict';
import { fstatSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileAddress } from '../../../src/archive/address';
import { BATCHES_AHEAD } from '../../../src/engine/job';
import { search } from '../../../src/features/find/find';
import { scopeOf } from '../../../src/search/scope';
import { addressIn, containing, named, searchIn, testEngine } from '../../support/engine';
import { scratch } from '../../support/scratch';
import { rawZip } from '../../support/zip';

const RUNAWAY = containing('(a+)+$', { regex: true });
const small = rawZip([{ name: 'x', content: 'a' }]);
const trap = rawZip([{ name: 'x', content: `${'a'.repeat(60)}!` }]);
const crowd = rawZip(Array.from({ length: 5000 }, (_, index) => ({ name: `${index}`, content: 'a' })));
/** Too large to be unpacked in memory. */
const large = rawZip([{ name: 'x', content: Buffer.alloc(17_000_000) }]);

/** The files that this process has open. Workers share its descriptors. */
function openFiles() {
  return Array.from({ length: 512 }, (_, descriptor) => {
    try {
      return [fstatSync(descriptor, { bigint: true })].filter((stats) => stats.isFile());
    } catch {
      return [];
    }
  }).flat();
}

const isOpen = (path) => openFiles().some(({ ino }) => ino === statSync(path, { bigint: true }).ino);
const temporaryFiles = () => openFiles().filter(({ size }) => size === BigInt(large.length));

async function until(condition) {
  while (!condition()) await sleep(5);
}

function searching(engine, folder, query, signal = undefined) {
  return search(engine, scopeOf([fileAddress(folder)]), query, signal);
}

test('a runaway regex can be cancelled, lets go of its file, and leaves the engine usable', async () => {
  const engine = testEngine({ threads: 1 });
  const folder = await scratch({ 'a.jar': trap });
  const controller = new AbortController();
  const outcome = assert.rejects(searching(engine, folder, RUNAWAY, controller.signal).next(), { name: 'AbortError' });
  await until(() => isOpen(join(folder, 'a.jar')));
  controller.abort();
  await outcome;
  assert.deepEqual((await searchIn(engine, folder, named('x'))).addresses, ['a.jar#x']);
  await until(() => !isOpen(join(folder, 'a.jar')));
});

test('a worker that dies is replaced, its file is reported and closed, and the search goes on', async () => {
  const workers = [];
  process.once('worker', (worker) => workers.push(worker));
  const engine = testEngine({ threads: 1 });
  // The padding gives the first file a task of its own.
  const folder = await scratch({ 'a.jar': Buffer.concat([Buffer.alloc(2_200_000), trap]), 'b.jar': small });
  const result = searchIn(engine, folder, RUNAWAY);
  await until(() => isOpen(join(folder, 'a.jar')));
  await workers[0].terminate();
  const { addresses, problems } = await result;
  assert.deepEqual(addresses, ['b.jar#x']);
  assert.match(problems.join(), /^a.jar: failed: the worker reading it stopped/);
  assert.equal(isOpen(join(folder, 'a.jar')), false);
});

test('a worker waits for a slow consumer, and lets go when the consumer leaves', async () => {
  const engine = testEngine();
  const folder = await scratch({ 'a.jar': large });
  const job = engine.browse('chunks', addressIn(folder, 'a.jar#x'));
  await until(() => job.isStalled);
  await engine.browse('stat', addressIn(folder, 'a.jar#x')).result();
  assert.equal(job['queue'].length, BATCHES_AHEAD);
  const batches = job.batches();
  await batches.next();
  assert.equal(isOpen(join(folder, 'a.jar')), true);
  await batches.return(undefined);
  await until(() => !isOpen(join(folder, 'a.jar')));
});

test('a search inside the loop over another does not wait for it for ever', async () => {
  const engine = testEngine({ threads: 1 });
  const folder = await scratch({ 'a.jar': crowd });
  let outer = 0;
  for await (const { values } of searching(engine, folder, { names: [] })) {
    if (outer === 0) assert.equal((await searchIn(engine, folder)).addresses.length, 5001);
    outer += values.length;
  }
  assert.equal(outer, 5001);
});

test('no handle outlives a search, a click or a failure', async () => {
  const engine = testEngine();
  const war = rawZip([
    { name: 'in.jar', content: large, method: 8 },
    { name: 'bad', content: 'x', crc: 1 },
  ]);
  const folder = await scratch({ 'a.war': war, 'b.jar': 'text' });
  assert.equal((await searchIn(engine, folder, containing('needle'))).problems.length, 2);
  assert.deepEqual(temporaryFiles(), []);
  await engine.browse('children', addressIn(folder, 'a.war#in.jar')).all();
  const bad = addressIn(folder, 'a.war#bad');
  await assert.rejects(engine.browse('read', bad).result(), /wrong CRC/);
  await assert.rejects(engine.browse('chunks', bad).all(), /wrong CRC/);
  await assert.rejects(engine.browse('checksums', { address: bad, algorithms: ['md5'] }).result(), /wrong CRC/);
  assert.deepEqual(
    ['a.war', 'b.jar'].filter((name) => isOpen(join(folder, name))),
    [],
  );
  assert.equal(temporaryFiles().length, 1, 'what was browsed stays unpacked');
  await engine.close();
  assert.deepEqual(temporaryFiles(), []);
});

test('a closed engine starts no more work', async () => {
  const engine = testEngine();
  await engine.close();
  await assert.rejects(searchIn(engine, await scratch()), /the engine was closed/);
});

test('any number of threads that is asked for becomes a whole number up to 64', () => {
  assert.deepEqual(
    [1.5, 3, Infinity].map((threads) => testEngine({ threads }).threads),
    [1, 3, 64],
  );
});
