import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs, { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Spool } from '../../../src/archive/spool';
import { FolderSink } from '../../../src/features/extract/folderSink';
import { ZipSink } from '../../../src/features/extract/zipSink';
import { filesIn } from '../../support/cli';
import { pretendPlatform } from '../../support/platform';
import { scratch } from '../../support/scratch';

const ROOT = { path: '', isRenamed: false };
const placeAt = (path) => ({ parent: ROOT, path, isRenamed: false });
const noise = (size) => createHash('shake128', { outputLength: size }).digest();
const systemError = (code) => Object.assign(new Error(code), { code, syscall: 'call' });

async function destinationAt(name, files = {}) {
  const folder = await scratch({ 'scratch/': '', ...files });
  return { target: join(folder, name), scratch: join(folder, 'scratch'), existing: 'overwrite', sources: new Set() };
}

function add(sink, path, text) {
  const writer = sink.addFile(placeAt(path), { size: text.length });
  writer.write(Buffer.from(text));
  writer.commit();
}

/** Fails the first `count` renames as Windows does while a file is open elsewhere, and lets no time pass. */
function lockRenames(context, count) {
  const { renameSync } = fs;
  context.mock.method(Atomics, 'wait', () => 'timed-out');
  context.mock.method(fs, 'renameSync', (from, to) => {
    if (count-- > 0) throw systemError('EPERM');
    renameSync(from, to);
  });
}

test('on Windows, a file that is locked for a moment is still written', async (context) => {
  const destination = await destinationAt('out', { 'out/': '' });
  const zip = { ...destination, target: join(destination.target, 'a.zip') };
  pretendPlatform(context, 'win32');
  lockRenames(context, 3);
  add(new FolderSink(destination), 'a', 'text');
  lockRenames(context, 3);
  await new ZipSink(zip, () => {}).finish();
  assert.deepEqual(filesIn(destination.target), { a: 'text', 'a.zip': `PK\x05\x06${'\0'.repeat(18)}` });
});

for (const [platform, message] of [
  ['win32', /a: locked by another program, or no permission$/],
  ['linux', /a: no permission$/],
]) {
  test(`on ${platform}, a file that cannot be replaced stays as it was, and says why`, async (context) => {
    const destination = await destinationAt('out', { 'out/a': 'mine' });
    const sink = new FolderSink(destination);
    pretendPlatform(context, platform);
    lockRenames(context, Infinity);
    assert.throws(() => add(sink, 'a', 'text'), { kind: 'unwritable', message });
    sink.close();
    assert.deepEqual([filesIn(destination.target), readdirSync(destination.scratch)], [{ a: 'mine' }, []]);
  });
}

test('an unfinished file that cannot be removed does not hold up the next', async (context) => {
  const destination = await destinationAt('out', { 'out/': '' });
  const sink = new FolderSink(destination);
  context.mock.method(fs, 'rmSync', () => assert.fail(systemError('EBUSY')));
  sink.addFile(placeAt('failed'), { size: 1 });
  add(sink, 'next', 'text');
  assert.deepEqual(filesIn(destination.target), { next: 'text' });
});

test('an entry never replaces another that the disk knows by a second name', async () => {
  const destination = await destinationAt('out', { 'out/a': 'old' });
  const sink = new FolderSink(destination);
  add(sink, 'a', 'first');
  assert.throws(() => add(sink, './a', 'second'), { kind: 'unwritable', message: /name of an entry that was just/ });
  assert.deepEqual(filesIn(destination.target), { a: 'first' });
});

test('a zip whose entries add up to more than its limit is refused, and the old one stays', async () => {
  const destination = await destinationAt('out.zip');
  async function write(maxSize) {
    const sink = new ZipSink(destination, () => {}, maxSize);
    for (const name of 'abc') add(sink, name, 'text');
    await sink.finish().finally(() => sink.close());
  }
  await write(undefined);
  const { size } = statSync(destination.target);
  await write(size);
  const before = readFileSync(destination.target);
  await assert.rejects(write(size - 1), { kind: 'unwritable', message: /out.zip: a zip is limited to 4 GiB.*folder/ });
  assert.deepEqual([readFileSync(destination.target), readdirSync(destination.scratch)], [before, []]);
});

test('a zip whose content cannot be read back fails, however far the writer has come', async (context) => {
  for (const readable of [0, 1, 2]) {
    const destination = await destinationAt('out.zip');
    const sink = new ZipSink(destination, () => {});
    add(sink, 'a', 'x'.repeat(600_000));
    let reads = 0;
    const read = (_, length) => (reads++ < readable ? noise(length) : assert.fail(systemError('EIO')));
    const source = context.mock.method(Spool.prototype, 'source', () => ({ size: 600_000, read }));
    await assert.rejects(sink.finish(), { code: 'EIO' });
    source.mock.restore();
  }
});
