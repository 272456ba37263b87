// Whether a jar is as it was signed. A false "intact" is the worst that can happen here.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import { fileAddress } from '../../../src/archive/address';
import { infoJobs } from '../../../src/features/info/jobs';
import { contextOf } from '../../support/inProcess';
import { CONTENT, MANIFEST, SPOILS, signed, verdictOf } from '../../support/signedJar';
import { rawZip } from '../../support/zip';

async function verify(jar, settings = {}) {
  const context = contextOf({ 'a.jar': Buffer.isBuffer(jar) ? jar : rawZip(jar) }, settings);
  const found = await infoJobs.signature(fileAddress('a.jar'), context);
  const subjects = found.signers.map(({ subject }) => subject);
  return { ...found, subjects, verdict: verdictOf(found.state, found.entries), said: found.notes.join('; ') };
}

const spoiled = (entries, name) => SPOILS[name][0].reduce((all, step) => step(all), entries);
const ACME = signed(CONTENT);

for (const [name, [, expected]] of Object.entries(SPOILS)) {
  test(`when ${name}, a jar is ${expected.split(':')[0]}`, async () => {
    assert.equal((await verify(spoiled(ACME, name))).verdict, expected);
  });
}

test('every kind of key is verified, with and without signed attributes', async () => {
  const algorithms = {
    RSA: 'SHA-256 with RSA, 1024 bits',
    'RSASSA-PSS': 'SHA-256 with RSASSA-PSS, 1024 bits',
    DSA: 'SHA-256 with DSA, 1024 bits',
    EC: 'SHA-256 with ECDSA, prime256v1',
  };
  for (const [key, algorithm] of Object.entries(algorithms)) {
    for (const isDirect of [false, true]) {
      const entries = signed(CONTENT, { key, isDirect });
      const { state, signers, subjects } = await verify(entries);
      assert.deepEqual([state, subjects, signers[0].algorithm], ['intact', ['CN=Acme, C=GB'], algorithm]);
      for (const spoil of ['the signature is changed', 'the signature file is changed']) {
        const found = await verify(spoiled(entries, spoil));
        assert.deepEqual([found.state, found.subjects], ['broken', []], `${key}: ${spoil}`);
      }
    }
  }
});

test('a signature is found wherever it stands, with any line end and letter case', async () => {
  const lowerCase = ACME.map((it) => ({ ...it, name: it.name.replace(/^META.*/, (name) => name.toLowerCase()) }));
  for (const entries of [ACME.toReversed(), lowerCase, signed([])])
    assert.equal((await verify(entries)).verdict, 'intact');
  for (const lineEnd of ['\n', '\r', '\r\n']) {
    // The first signer's digest of the whole manifest fails, so it is compared section by section.
    const first = signed(CONTENT, { lineEnd });
    const second = signed([...first, { name: 'b.txt', content: 'b' }], { name: 'Other', lineEnd });
    const { verdict, subjects, said } = await verify(second);
    assert.deepEqual([verdict, subjects], ['intact', ['CN=Other, C=GB', 'CN=Acme, C=GB']]);
    assert.equal(said, 'CN=Acme, C=GB signed only 3 of 5 entries');
  }
});

test("a signer's name cannot pass for another with more parts", async () => {
  const { subjects } = await verify(signed(CONTENT, { name: 'Müller, O=Bank "1"' }));
  assert.deepEqual(subjects, ['CN="Müller, O=Bank \\"1\\"", C=GB']);
});

test('a sound signer does not make up for one whose entries were changed', async () => {
  const resigned = signed(spoiled(ACME, 'an entry is changed'), { name: 'Other' });
  assert.equal((await verify(resigned)).verdict, `broken: changed ${MANIFEST}`);
});

test('main attributes that no digest covers are unsigned once they change', async () => {
  const entries = signed(CONTENT, { lacksMainDigest: true });
  assert.equal((await verify(entries)).verdict, 'intact');
  assert.equal((await verify(spoiled(entries, 'a main attribute is added'))).verdict, `partial: unsigned ${MANIFEST}`);
});

test('a signature that Java takes no notice of does not count, and the reason is given', async () => {
  const cases = [
    [{ digest: 'MD5' }, /uses MD5/],
    [{ digest: 'SHA1' }, /uses SHA-1/],
    [{ digest: 'SHA1', stamped: 2019 }, /uses SHA-1/],
    [{ entryDigest: 'SHA1' }, /digests are too weak/],
    [{ entryDigest: 'MD5', stamped: 2015 }, /digests are too weak/],
    [{ key: 'short RSA' }, /only 512 bits/],
    [{ usage: 0x20 }, /not for signing/],
    [{ digest: 'SHA1', stamped: 2015, isStampBorrowed: true }, /time stamp cannot be verified/],
  ];
  for (const [how, reason] of cases) {
    const { verdict, subjects, said } = await verify(signed(CONTENT, how));
    assert.deepEqual([verdict, subjects], ['none', []], JSON.stringify(how));
    assert.match(said, reason);
  }
  assert.equal((await verify(spoiled(signed(CONTENT, { digest: 'SHA1' }), 'an entry is changed'))).state, 'broken');
});

test('SHA-1 counts if it was stamped before 2019', async () => {
  const { verdict, signers } = await verify(
    signed(CONTENT, { digest: 'SHA1', entryDigest: 'SHA1', stamped: 2018, usage: 0x80 }),
  );
  assert.deepEqual([verdict, signers[0].stamped], ['intact', Date.UTC(2018, 5, 1, 12)]);
});

test('a block may hold its signature file, which must then be the one beside it', async () => {
  const entries = signed(CONTENT, { holdsFile: true });
  assert.equal((await verify(entries)).verdict, 'intact');
  assert.equal((await verify(spoiled(entries, 'the signature file is removed'))).verdict, 'intact');
  assert.equal((await verify(spoiled(entries, 'the signature file is changed'))).state, 'broken');
});

test('an entry that only a stream would find is unsigned', async () => {
  const hidden = rawZip([{ name: 'Hidden.class', content: 'x' }]).subarray(0, 30 + 'Hidden.classx'.length);
  const first = Buffer.concat([hidden, rawZip(ACME, { base: hidden.length })]);
  const between = rawZip(ACME.map((it) => (it.name === 'empty' ? { ...it, packed: hidden, packedSize: 0 } : it)));
  for (const jar of [first, between]) assert.equal((await verify(jar)).verdict, 'partial: unsigned Hidden.class');
  const renamed = rawZip(ACME);
  renamed.write('EMPTY', renamed.indexOf('emptyPK'));
  assert.equal((await verify(renamed)).verdict, 'partial: unsigned EMPTY');
  const streamed = ACME.map((it) => ({ ...it, method: 8, descriptor: 'signed' }));
  for (const jar of [streamed, [{ name: '/' }, ...ACME]]) assert.equal((await verify(jar)).verdict, 'intact');
});

test('damage breaks a signature, and what cannot be read leaves it open', async () => {
  const altered = (change) => ACME.map((it) => (it.name === 'shop/a.txt' ? { ...it, ...change } : it));
  assert.equal((await verify(altered({ crc: 1 }))).verdict, 'broken: changed shop/a.txt');
  const blocks = Array.from({ length: 17 }, (_, at) => ({ ...ACME[2], name: `META-INF/${at}.RSA` }));
  for (const [jar, kind] of [
    [altered({ flags: 1 }), 'encrypted'],
    [altered({ method: 96 }), 'unsupported'],
    [[...ACME, ...blocks], 'unsupported'],
  ]) {
    const { state, problems } = await verify(jar);
    assert.deepEqual([state, problems.map((it) => it.kind)], [undefined, [kind]]);
  }
  const whole = rawZip([...ACME, { name: 'lost', content: 'x' }]);
  assert.equal((await verify(whole.subarray(0, whole.indexOf('lost') - 30), { salvage: true })).state, undefined);
});

test('no changed byte of a block gives a crash, or lets another key pass for the signer', async () => {
  const entries = signed(CONTENT, { key: 'EC' });
  const block = entries[2].content;
  const point = block.indexOf(Buffer.from([3, 66, 0, 4])) + 4;
  const digest = block.indexOf(createHash('sha256').update(entries[1].content).digest());
  for (let at = 0; at < block.length; at++) {
    const content = Buffer.from(block);
    content[at] ^= 0x10;
    const { state, problems } = await verify(entries.with(2, { ...entries[2], content }));
    assert.ok(
      problems.every(({ kind }) => kind === 'unsupported'),
      `${at}: ${problems[0]?.message}`,
    );
    const isVital = (at >= point && at < point + 64) || (at >= digest && at < digest + 32) || at > block.length - 64;
    if (isVital) assert.notEqual(state, 'intact', `byte ${at} of ${block.length}`);
  }
});
