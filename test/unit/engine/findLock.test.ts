import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatAddress, parseAddress } from '../../../src/archive/address';
import type { JobContext } from '../../../src/engine/worker/jobContext';
import { type Need, passwordJobs } from '../../../src/engine/worker/passwordJobs';
import { withAes } from '../../support/encryptedZip';
import { contextOf } from '../../support/inProcess';
import { CODERS, aes, build7z } from '../../support/sevenZip';
import { rawZip } from '../../support/zip';

test('the lock on the way to an address is the outermost one that no password opens', async () => {
  const coders = [CODERS.copy, aes('inner')];
  const content = build7z([{ name: 'x', content: 'text' }], { coders, headerCoders: coders });
  const files = { a: rawZip([{ name: 'plain', content: 'text' }, withAes({ name: 'in/b.7z', content }, 'outer')]) };
  async function lockAt(text: string, need: Need, password?: string, passwords: string[] = []): Promise<unknown> {
    const context = contextOf(files, { passwords }) as JobContext;
    const lock = await passwordJobs.findLock({ address: parseAddress(text), need, password }, context);
    return lock && `${formatAddress(lock.archive)} ${lock.depth}`;
  }
  for (const open of ['a#plain', 'a#missing']) assert.equal(await lockAt(open, 'content'), undefined);
  assert.equal(await lockAt('a', 'listing'), undefined);
  assert.equal(await lockAt('a#in/', 'entries'), 'a 1');
  assert.equal(await lockAt('a#in/b.7z', 'listing', 'wrong'), 'a 1');
  assert.equal(await lockAt('a#in/b.7z', 'content', 'outer'), undefined);
  assert.equal(await lockAt('a#in/b.7z', 'listing', 'outer'), 'a#in/b.7z 2');
  assert.equal(await lockAt('a#in/b.7z#x', 'content', 'inner', ['outer']), undefined);
});
