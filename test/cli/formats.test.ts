import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { find, open } from '../../dist/index.js';
import { jardive } from '../support/cli';
import { withAes } from '../support/encryptedZip';
import { scratch } from '../support/scratch';
import { CODERS, build7z } from '../support/sevenZip';
import { cutParts, spannedZip } from '../support/splitArchive';
import { buildTar } from '../support/tar';
import { rawZip } from '../support/zip';

const NEEDLE = { name: 'a.txt', content: `${'hay\n'.repeat(100)}needle\n` };
const LOCKED = rawZip([withAes(NEEDLE, ' open sésame')]);

test('--password-file takes a password from each line, as any editor or shell saved it', async () => {
  const lines = 'wrong\r\n\r\n open sésame\r\n';
  const folder = await scratch({
    'a.zip': LOCKED,
    utf8: lines,
    utf16: Buffer.from(`\ufeff${lines}`, 'utf16le'),
    bad: 'hunter2',
  });
  const cat = (file: string): ReturnType<typeof jardive> =>
    jardive(folder, 'cat', '--password-file', file, 'a.zip#a.txt');
  for (const file of ['utf8', 'utf16']) assert.equal((await cat(file)).stdout, NEEDLE.content);
  const [wrong, missing] = [await cat('bad'), await cat('none')];
  assert.deepEqual([wrong.status, wrong.stdout, missing.status], [2, '', 2]);
  assert.match(wrong.stderr, /^jardive: a.zip#a.txt: wrong password/);
  assert.match(missing.stderr, /^jardive: none: no such file/);
});

test('a search that lacks a password names the flag for it', async () => {
  const { stderr } = await jardive(await scratch({ 'a.zip': LOCKED }), 'find', '-a', '-c', 'needle');
  assert.match(stderr, /^jardive: a.zip#a.txt: encrypted.*--password-file/);
});

test('the library tries its passwords, and never shows one in an error', async () => {
  const file = join(await scratch({ 'a.zip': LOCKED }), 'a.zip');
  const names: string[] = [];
  for await (const match of find(file, { content: 'needle', passwords: [' open sésame'] })) names.push(match.chain[1]);
  assert.deepEqual(names, ['a.txt']);
  const start = async (): Promise<void> => {
    for await (const match of find(file, { passwords: 'hunter2' as never })) assert.fail(match.address);
  };
  await assert.rejects(start, { message: 'passwords: expected an array of strings' });
});

test('open takes passwords, and does not keep them for a caller who gives none', async () => {
  const entry = join(await scratch({ 'a.zip': LOCKED }), 'a.zip#a.txt');
  assert.equal(String(await open(entry, { passwords: [' open sésame'] }).bytes()), NEEDLE.content);
  await assert.rejects(open(entry).bytes(), { kind: 'encrypted' });
});

test('a folder with all parts of split archives gives each hit once', async () => {
  const folder = await scratch({
    ...spannedZip('a', [NEEDLE], 150),
    ...cutParts('b.zip', rawZip([NEEDLE]), 150),
    ...cutParts('c.7z', build7z([NEEDLE], { coders: [CODERS.copy] }), 150),
  });
  const { status, stderr, rows } = await jardive(folder, 'find', '--json', '-a', '-c', 'needle');
  assert.deepEqual([status, stderr], [0, '']);
  assert.deepEqual(
    rows().map(({ address }) => address),
    ['a.zip#a.txt', 'b.zip.001#a.txt', 'c.7z.001#a.txt'],
  );
});

test('the layers of a container image are searched, and their whiteouts are no problem', async () => {
  const layer = buildTar([
    { name: 'lib/.wh.old.jar' },
    { name: 'lib/.wh..wh..opq' },
    { name: 'lib/a.jar', content: rawZip([NEEDLE]) },
  ]);
  const blobs = { plain: layer, packed: gzipSync(layer), empty: Buffer.alloc(1024), config: '{}' };
  const members = Object.entries(blobs).map(([name, content]) => ({ name: `blobs/sha256/${name}`, content }));
  const old = [
    { name: '1/layer.tar', content: Buffer.alloc(1024) },
    { name: '2/layer.tar', type: '2', link: '../1/layer.tar' },
  ];
  const folder = await scratch({ 'image.tar': buildTar([...members, ...old]) });
  const { status, stderr, rows } = await jardive(folder, 'find', '--json', '-se', 'a.txt');
  assert.deepEqual(
    [status, stderr, rows().map(({ chain }) => chain[1])],
    [0, '', ['blobs/sha256/plain', 'blobs/sha256/packed']],
  );
});
