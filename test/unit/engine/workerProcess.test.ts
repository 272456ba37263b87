import assert from 'node:assert/strict';
import childProcess from 'node:child_process';
import { once } from 'node:events';
import { test } from 'node:test';
import { fileAddress } from '../../../src/archive/address';
import { DEFAULT_LIMITS } from '../../../src/archive/limits';
import { duplicates } from '../../../src/features/duplicates/duplicates';
import { search } from '../../../src/features/find/find';
import { scopeOf } from '../../../src/search/scope';
import { classFile } from '../../support/classFile';
import { containing, named, searchIn, testEngine } from '../../support/engine';
import { patchedBundles } from '../../support/patchedBundles';
import { scratch } from '../../support/scratch';
import { rawZip } from '../../support/zip';

const small = rawZip([{ name: 'x', content: 'a' }]);

test('a worker that ends its whole process is reported, and the next search works', async () => {
  // What V8 does when a large allocation does not fit into the heap.
  const abort = `require('node:worker_threads').parentPort.on('message', ({ params }) => {
    if (params?.pieces?.[0].target.relative === 'fatal.jar') { process.kill(process.pid, 'SIGKILL'); for (;;); }
  });`;
  const engine = testEngine({ isolates: true, bundles: await patchedBundles({ 'worker.js': abort }) });
  const { problems } = await searchIn(engine, await scratch({ 'fatal.jar': small }), containing('a'));
  assert.match(problems.join(), /^fatal.jar: failed: the worker reading it stopped: its process ended/);
  assert.deepEqual((await searchIn(engine, await scratch({ 'b.jar': small }), named('x'))).addresses, ['b.jar#x']);
});

test('the process starts with the first job, and ends when the engine is closed', async (context) => {
  const spawn = context.mock.method(childProcess, 'spawn');
  const engine = testEngine({ isolates: true });
  assert.equal(spawn.mock.callCount(), 0);
  await searchIn(engine, await scratch({ 'a.jar': small }));
  assert.equal(spawn.mock.callCount(), 1);
  const child = spawn.mock.calls[0].result!;
  child.ref();
  const exit = once(child, 'exit');
  await engine.close();
  child.ref();
  assert.deepEqual(await exit, [0, null]);
});

test('a job in the process is cancelled without ending its thread', async () => {
  const engine = testEngine({ isolates: true });
  engine.held.holdBytes('a.jar', rawZip([{ name: 'x', content: Buffer.alloc(17_000_000) }]));
  const batches = engine.browse('chunks', { file: 'a.jar', steps: [{ name: 'x' }] }).batches();
  await batches.next();
  await batches.return(undefined);
  const received = [];
  engine['browser']['worker'].on('message', (reply) => received.push(reply));
  while (engine['browser'].isBusy) await once(engine['browser']['worker'], 'message');
  assert.equal(received.at(-1).failure.message, 'cancelled');
});

test('held files reach the process, and so do their changes', async () => {
  const engine = testEngine({ isolates: true });
  const namesIn = async (file) => {
    const names = [];
    for await (const { values } of search(engine, scopeOf([fileAddress(file)]), named('.txt'))) {
      names.push(...values.map((it) => (it.type === 'match' ? it.match.address.steps[0].name : it.problem.kind)));
    }
    return names;
  };
  engine.held.holdBytes('a', rawZip([{ name: 'old.txt' }]));
  assert.deepEqual(await namesIn('a'), ['old.txt']);
  engine.held.holdBytes('b', rawZip([{ name: 'b.txt' }]));
  assert.deepEqual([await namesIn('a'), await namesIn('b')], [['old.txt'], ['b.txt']]);
  engine.held.holdBytes('a', rawZip([{ name: 'new.txt' }]));
  engine.held.release('b');
  assert.deepEqual([await namesIn('a'), await namesIn('b')], [['new.txt'], ['not-found']]);
});

test('the shards of one file spend one budget in the process', async () => {
  const jar = rawZip(Array.from({ length: 40 }, (_, index) => ({ name: `${index}`, content: Buffer.alloc(30_000) })));
  const war = rawZip(Array.from({ length: 6 }, (_, index) => ({ name: `${index}.jar`, content: jar })));
  const engine = testEngine({ isolates: true, settings: { limits: { ...DEFAULT_LIMITS, maxEntries: 200 } } });
  const { problems } = await searchIn(engine, await scratch({ 'a.war': war }), containing('needle'));
  assert.match(problems.join(), /^a.war: limit/);
});

test('a report whose rows go from one job to another works in the process', async () => {
  const jar = rawZip([{ name: 'a/A.class', content: classFile({ name: 'a/A' }) }]);
  const scope = scopeOf([fileAddress(await scratch({ 'a.jar': jar, 'b.jar': jar }))]);
  assert.equal((await duplicates(testEngine({ isolates: true }), scope)).groups.length, 1);
});
