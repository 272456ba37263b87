import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import JSZip from 'jszip';
import { filesIn, jardive, startJardive } from '../support/cli';
import { AS_WINDOWS, patchedBundles } from '../support/patchedBundles';
import { scratch } from '../support/scratch';
import { rawZip, zipOf } from '../support/zip';

const app = () =>
  scratch({
    'dist/app.war': zipOf({ 'web.xml': 'web', 'lib/a.jar': rawZip([{ name: 'p/x.xml', content: 'x' }]) }),
    'dist/b.jar': zipOf({ 'p/x.xml': 'other x', 'y.txt': 'y' }),
  });

test('extract unpacks nested archives into folders of their names, with dates', async () => {
  const folder = await app();
  const { status, stdout, stderr } = await jardive(folder, 'extract', 'dist/app.war', '-o', 'out/new');
  assert.deepEqual([status, stdout, stderr], [0, '', '']);
  assert.deepEqual(filesIn(join(folder, 'out/new')), { 'web.xml': 'web', 'lib/a.jar/p/x.xml': 'x' });
  assert.deepEqual(statSync(join(folder, 'out/new/lib/a.jar/p/x.xml')).mtime, new Date(2013, 3, 28, 10, 21, 34));
});

test('existing files are overwritten only with --force', async () => {
  const folder = await app();
  const out = await scratch({ 'y.txt': 'mine' });
  const refused = await jardive(folder, 'extract', 'dist/b.jar', '-x', '--output', out);
  assert.equal(refused.status, 2);
  assert.match(
    refused.stderr,
    /^jardive: dist\/b.jar#y.txt: cannot write .*y.txt: it exists; --force overwrites it\n$/,
  );
  assert.deepEqual(filesIn(out), { 'p/x.xml': 'other x', 'y.txt': 'mine' });
  assert.equal((await jardive(folder, 'extract', 'dist/b.jar', '-o', out, '--force')).status, 0);
  assert.deepEqual(filesIn(out), { 'p/x.xml': 'other x', 'y.txt': 'y' });
});

test('-o FILE.zip writes a zip whose local times are the same in any time zone', async () => {
  const folder = await app();
  await jardive(folder, 'extract', 'dist/app.war#lib/a.jar', '-o', 'x.zip', { env: { TZ: 'Asia/Tokyo' } });
  const zip = await JSZip.loadAsync(readFileSync(join(folder, 'x.zip')), { checkCRC32: true });
  assert.deepEqual(Object.keys(zip.files), ['p/x.xml']);
  assert.equal(await zip.file('p/x.xml').async('string'), 'x');
  assert.equal(zip.file('p/x.xml').date.toISOString(), '2013-04-28T10:21:34.000Z');
});

test('find --extract writes the matches, each below its archive', async () => {
  const folder = await app();
  const { status, lines } = await jardive(folder, 'find', '--path', '-sr', '^p/', 'dist', '--extract', 'out');
  assert.deepEqual([status, lines.length], [0, 2]);
  assert.deepEqual(filesIn(join(folder, 'out')), { 'app.war/lib/a.jar/p/x.xml': 'x', 'b.jar/p/x.xml': 'other x' });
});

test('find --extract writes an archive that matches as the file it is', async () => {
  const folder = await app();
  await jardive(folder, 'find', '-q', '.jar', 'dist', '--extract', 'out');
  const files = filesIn(join(folder, 'out'));
  assert.deepEqual(Object.keys(files).sort(), ['app.war/lib/a.jar', 'b.jar']);
  assert.equal(files['b.jar'], readFileSync(join(folder, 'dist/b.jar'), 'latin1'));
});

/** Runs `interrupt` in the worker once the first bytes of a file are written, and holds the worker there. */
async function interruptedExtraction(interrupt, inMainThread = '') {
  const hold = `{
    const fs = require('node:fs');
    const { writeSync } = fs;
    fs.writeSync = (descriptor, bytes) => {
      writeSync(descriptor, bytes, 0, 1);
      ${interrupt};
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    };
  }`;
  const bundles = await patchedBundles({ 'cli.js': inMainThread }, { 'worker.js': hold });
  const folder = await scratch({ 'a.jar': zipOf({ 'a.txt': 'whole' }), 'out/': '' });
  const ending = await once(startJardive(folder, ['extract', 'a.jar', '-o', 'out'], { bundles }), 'close');
  return { ending, left: readdirSync(join(folder, 'out')) };
}

const noSignals = process.platform === 'win32' && 'Windows ends a process at once, whatever signal it is sent';

test('Ctrl-C leaves no half-written file', { skip: noSignals }, async () => {
  const outcome = await interruptedExtraction("process.kill(process.pid, 'SIGINT')");
  assert.deepEqual(outcome, { ending: [null, 'SIGINT'], left: [] });
});

test('on Windows, closing the console leaves no half-written file, and a status that is no answer', async () => {
  const channel = "new BroadcastChannel('console')";
  const listen = `${AS_WINDOWS} ${channel}.unref().onmessage = () => process.emit('SIGHUP', 'SIGHUP');`;
  assert.deepEqual(await interruptedExtraction(`${channel}.postMessage(0)`, listen), { ending: [129, null], left: [] });
});
