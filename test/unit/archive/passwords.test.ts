import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { test } from 'node:test';
import { parseAddress } from '../../../src/archive/address';
import { chunksAt } from '../../../src/archive/openAddress';
import type { ReadContext } from '../../../src/archive/readContext';
import { withAes, withZipCrypto } from '../../support/encryptedZip';
import { contextOf, readAll } from '../../support/inProcess';
import { CODERS, aes, build7z } from '../../support/sevenZip';
import { rawZip } from '../../support/zip';

const JAR = rawZip([{ name: 'x', content: 'nested' }]);
const ENTRIES = [
  { name: 'a.txt', content: 'alpha '.repeat(20), method: 8 },
  { name: 'a.jar', content: JAR },
  { name: 'streamed', content: 'beta', descriptor: 'signed' },
  { name: 'empty', content: '' },
] as const;
const TEXTS = { 'a.txt': 'alpha '.repeat(20), 'a.jar#x': 'nested', streamed: 'beta', empty: '' };
const CIPHERS: Record<string, typeof withAes> = {
  ZipCrypto: withZipCrypto,
  'AES-128': (entry, password) => withAes(entry, password, { strength: 1, version: 1 }),
  'AES-256': withAes,
};

async function contentAt(address: string, context: ReadContext): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of chunksAt(parseAddress(address), context)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

for (const [cipher, encrypt] of Object.entries(CIPHERS)) {
  test(`a zip with ${cipher} opens with the right password among others, and calls a wrong one wrong`, async () => {
    const zip = rawZip(ENTRIES.map((entry) => encrypt(entry, 'sésame')));
    const { texts, problems } = await readAll(zip, { passwords: ['hunter2', 'sésame'] });
    assert.deepEqual([texts, problems], [TEXTS, []]);
    const wrong = await readAll(zip, { passwords: ['hunter2'] });
    assert.match(wrong.problems[0], /^a.zip#a.txt: encrypted: wrong password/);
    assert.doesNotMatch(wrong.problems.join(), /hunter2/);
  });
}

test('an encrypted entry that is too large to unpack at once is streamed', async () => {
  const content = Buffer.concat([randomBytes(700_000), Buffer.alloc(4_000_000)]);
  for (const encrypt of [withZipCrypto, withAes]) {
    const zip = rawZip([encrypt({ name: 'large', content, method: 8 }, 'secret')]);
    assert.ok(content.equals(await contentAt('a#large', contextOf({ a: zip }, { passwords: ['secret'] }))));
  }
});

test("a wrong password that passes ZipCrypto's one-byte check gives out nothing, and the right one is still tried", async () => {
  const zip = rawZip([withZipCrypto({ name: 'a', content: 'stored text' }, 'secret')]);
  const wrong = Array.from({ length: 2000 }, (_, at) => `guess ${at}`);
  const refused = await readAll(zip, { passwords: wrong });
  assert.deepEqual(refused.texts, {});
  assert.match(refused.problems.join(), /encrypted: wrong password.*or else it is damaged/);
  assert.deepEqual((await readAll(zip, { passwords: [...wrong, 'secret'] })).texts, { a: 'stored text' });
});

test('AES content that was tampered with is refused, though it has no CRC', async () => {
  const entry = withAes({ name: 'a', content: 'stored text' }, 'secret');
  entry.packed[20] ^= 1;
  const { texts, problems } = await readAll(rawZip([entry]), { passwords: ['secret'] });
  assert.deepEqual(texts, {});
  assert.match(problems.join(), /damaged: .*authentication code/);
});

test('a password that Windows wrote in a code page is recognised', async () => {
  const zip = rawZip([withZipCrypto(ENTRIES[0], Buffer.from('s\x82same', 'latin1'))]);
  assert.deepEqual((await readAll(zip, { passwords: ['sésame'] })).problems, []);
});

test('a cache neither hides a new password nor stands in for one that was taken away', async () => {
  const inner = [{ name: 'a.jar', content: JAR }, ENTRIES[0]] as const;
  const coders = [CODERS.lzma2, aes('secret')];
  for (const bytes of [rawZip([withAes(inner[0], 'secret')]), build7z(inner, { coders, headerCoders: coders })]) {
    const context = contextOf({ a: bytes });
    const read = (...passwords: string[]): Promise<Buffer> =>
      contentAt('a#a.jar#x', { ...context, settings: { ...context.settings, passwords } });
    await assert.rejects(read(), { kind: 'encrypted' });
    assert.equal((await read('secret')).toString(), 'nested');
    await assert.rejects(read(), { kind: 'encrypted' });
    await assert.rejects(read('wrong'), { kind: 'encrypted' });
    assert.doesNotMatch([...context.cache.listings.keys()].join(), /secret/);
  }
});
