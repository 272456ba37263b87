import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { Archive } from '../../../src/archive/archive';
import { bufferSource } from '../../../src/archive/byteSource';
import { NotEnteredError } from '../../../src/archive/containers';
import { Item } from '../../../src/archive/item';
import { OpenFile } from '../../../src/archive/openFile';
import type { Recognition } from '../../../src/archive/recognize';
import { recognizeItem, recognizeSource } from '../../../src/archive/recognizeItem';
import { contextOf, readAll } from '../../support/inProcess';
import { buildTar } from '../../support/tar';
import { fields, rawZip } from '../../support/zip';

const join = (...parts: (string | Buffer)[]): Buffer =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)));
const open = (bytes: Buffer): Promise<Archive> =>
  Archive.open(Item.ofFile(new OpenFile('a', contextOf({ a: bytes }))), 'lookup');
const wordFor = (found?: Recognition): string | undefined =>
  found?.type === 'container' ? found.container.description : found?.format;

const JAR = rawZip([{ name: 'a.txt', content: 'alpha' }]);
const TAR = buildTar([{ name: 'a.jar', content: JAR }]);
const SCRIPT = '#!/bin/sh\ntail -n +4 "$0" | tar x\nexit\n';
/** One section, which ends at 512. */
const EXE = Buffer.alloc(512);
join('MZ', Buffer.alloc(58), fields([4, 64]), 'PE\0\0', fields([2, 0], [2, 1])).copy(EXE);
fields([4, 256], [4, 256]).copy(EXE, 64 + 24 + 16);

const CONTAINERS: [string, Buffer][] = [
  ['an ISO image', join(Buffer.alloc(0x8000), '\x01CD001', JAR)],
  ['a WinRAR archive', join('Rar!\x1a\x07\0', JAR)],
  ['a cabinet (.cab)', join('MSCF\0\0\0\0', JAR)],
  ['a SquashFS image', join('hsqs', Buffer.alloc(24), '\x04\0', JAR)],
  ['an LZ4 file', join('\x04\x22\x4d\x18', JAR)],
  ['a dex file', join('dex\n035\0', Buffer.alloc(200))],
  ['a script with a tarball behind it', join(SCRIPT, TAR)],
  ['a script with a tarball behind it', join(SCRIPT, gzipSync(TAR, { level: 0 }))],
  ['a script with an encoded archive behind it', join(SCRIPT, gzipSync(TAR).toString('base64'))],
  ['a program with a WinRAR archive behind it', join(EXE, 'Rar!\x1a\x07\0', JAR)],
];

test('a container is named, and never opens as the zip inside it', async () => {
  for (const [description, bytes] of CONTAINERS) {
    assert.equal(wordFor(recognizeSource(bufferSource(bytes), 'a')), description);
    await assert.rejects(
      open(bytes),
      (error) => error instanceof NotEnteredError && error.message.includes(description),
    );
  }
});

test('a zip behind a launcher or a header is recognised, and opens with nothing passed over', async () => {
  for (const prefix of ['', SCRIPT.repeat(40), EXE, 'JM\x01\0', join('Cr24\x03\0\0\0', 'k'.repeat(900)), 'any']) {
    const bytes = join(prefix, JAR);
    assert.equal(wordFor(recognizeSource(bufferSource(bytes), 'a')), 'zip');
    const { listing } = await open(bytes);
    assert.deepEqual([listing.name(0), listing.passedOver], ['a.txt', undefined]);
  }
});

test('an entry is recognised whether it is stored or deflated, and ordinary files are not', async () => {
  const kinds: [Buffer, string | undefined][] = [
    [JAR, 'zip'],
    [TAR, 'tar'],
    [gzipSync('text'), 'compressed'],
    [join(SCRIPT, JAR), 'zip'],
    [join(SCRIPT, TAR), 'a script with a tarball behind it'],
    ...[SCRIPT, EXE, '', 'PK', Buffer.alloc(5000), `${' '.repeat(256)}mustard`].map((bytes): [Buffer, undefined] => [
      join(bytes),
      undefined,
    ]),
  ];
  for (const method of [0, 8]) {
    const archive = await open(rawZip(kinds.map(([content], index) => ({ name: `${index}`, content, method }))));
    for (const [index, [, word]] of kinds.entries()) {
      assert.equal(wordFor(await recognizeItem(Item.ofEntry(archive, index))), word, `${index}`);
    }
  }
});

test('a listing says what lies around the archive, unless that is padding', async () => {
  const text = 'text '.repeat(200);
  for (const [bytes, passedOver] of [
    [join(TAR, Buffer.alloc(10_000)), undefined],
    [join(TAR, TAR), 'data after the end of a tar'],
    [gzipSync(join(TAR, Buffer.alloc(700), JAR)), 'data after the end of a tar'],
    [join(JAR, Buffer.alloc(10_000)), undefined],
    [join(JAR, text), 'data after the end of a zip'],
    [join(text, JAR), 'data before the start of a zip'],
    [join(JAR, JAR), 'another zip before the last one'],
    [join(EXE, JAR, text, JAR), 'another zip before the last one'],
  ] as const) {
    assert.equal((await open(bytes)).listing.passedOver, passedOver);
  }
});

test("a layer's whiteout is no damaged archive", async () => {
  const { names, problems } = await readAll(buildTar([{ name: 'lib/.wh.old.jar' }]), { name: 'layer.tar' });
  assert.deepEqual([names, problems], [['lib/.wh.old.jar'], []]);
});
