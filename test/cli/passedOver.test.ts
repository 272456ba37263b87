import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { find } from '../../dist/index.js';
import { jardive } from '../support/cli';
import { scratch } from '../support/scratch';
import { buildTar } from '../support/tar';
import { rawZip } from '../support/zip';

const JAR = rawZip([{ name: 'needle.txt', content: 'the needle' }]);
const ISO = Buffer.concat([Buffer.alloc(0x8001), Buffer.from('CD001'), Buffer.alloc(2048), JAR]);
const RAR = Buffer.from('Rar!\x1a\x07\0 and more');
const DEX = Buffer.concat([Buffer.from('dex\n035\0'), Buffer.alloc(200)]);
const tarOf = (name) => buildTar([{ name, content: 'text' }]);

test('each reason gets one closing line, and only --strict makes it a failure', async () => {
  const folder = await scratch({
    'a.iso': ISO,
    'both.tar': Buffer.concat([tarOf('a.txt'), tarOf('b.txt')]),
    'cut.jar.bak': JAR.subarray(0, -30),
    'kit.zip': rawZip([{ name: 'b.rar', content: RAR }]),
  });
  const { status, stdout, stderr } = await jardive(folder, 'find', 'needle');
  assert.deepEqual([status, stdout], [0, '']);
  assert.deepEqual(stderr.trimEnd().split('\n'), [
    'jardive: passed over 2 files in formats that are not read: a.iso (an ISO image), kit.zip#b.rar (a WinRAR archive)',
    'jardive: passed over 1 part of an archive: both.tar (data after the end of a tar)',
    'jardive: passed over 1 file that may be an archive: cut.jar.bak (truncated: a zip without its central directory)',
  ]);
  for (const command of [['find', 'needle'], ['refs', 'a.A'], ['libraries'], ['duplicates'], ['diff', '.', '.']]) {
    assert.equal((await jardive(folder, ...command, '--strict')).status, 2, command[0]);
  }
});

test('a line names ten, and counts the rest', async () => {
  const folder = await scratch(Object.fromEntries(Array.from({ length: 12 }, (_, at) => [`${at + 10}.rar`, RAR])));
  const { stderr } = await jardive(folder, 'find', 'needle');
  assert.match(stderr, /^jardive: passed over 12 files .*: 10\.rar .*, 19\.rar \(a WinRAR archive\), and 2 more\n$/);
});

test('a dex file is named only in a question about classes', async () => {
  const folder = await scratch({ 'a.apk': rawZip([{ name: 'classes.dex', content: DEX }]) });
  assert.equal((await jardive(folder, 'find', '--strict', 'needle')).status, 0);
  for (const command of ['which', 'refs', 'symbols', 'subtypes']) {
    const { stderr } = await jardive(folder, command, 'A');
    assert.match(stderr, /passed over 1 dex file, whose classes are not read: a\.apk#classes\.dex\n$/, command);
  }
});

test('a source tree gives no line, whatever its files start with and wherever in it its links lead', async () => {
  const folder = await scratch({
    'src/A.java': 'class A {}',
    gradlew: '#!/bin/sh\necho hello\n',
    'data/zip-like': 'PK\x03\x04 is how a zip starts, and this is none of them',
    'data/gzip-like': Buffer.from('\x1f\x8b\x08 is how gzip starts, and this is not gzip', 'latin1'),
    'data/zeros': Buffer.alloc(4096),
  });
  symlinkSync(join(folder, 'src'), join(folder, 'sources'), 'junction');
  symlinkSync(join(folder, 'gradlew'), join(folder, 'build'));
  symlinkSync(join(folder, 'nothing'), join(folder, 'stale'));
  const { status, stderr } = await jardive(folder, 'find', '--strict', '-a', '-c', 'starts');
  assert.deepEqual([status, stderr], [0, '']);
});

test('what the user has left out is not passed over', async () => {
  const folder = await scratch({ 'a.iso': ISO, 'deep/b.iso': ISO });
  for (const flags of [
    ['--exclude', '*.iso'],
    ['-ma', '0'],
    ['-mf', '0', '--exclude', 'a.iso'],
  ]) {
    assert.equal((await jardive(folder, 'find', '--strict', ...flags, 'needle')).status, 0, flags[0]);
  }
});

test('the library tells onPassedOver, and does not throw without it', async () => {
  const heard = [];
  const onPassedOver = (it) => heard.push(it);
  for (const options of [{ onPassedOver, onProblem: assert.fail }, {}]) {
    for await (const match of find(ISO, { name: 'needle', ...options })) assert.fail(match.address);
  }
  assert.deepEqual(heard, [{ address: '-', chain: ['-'], reason: 'format', message: 'an ISO image' }]);
});
