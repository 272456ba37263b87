// What only Windows' own paths, file locks and programs can show. `npm run verify:windows` runs it on Linux.
import assert from 'node:assert/strict';
import { readFileSync, renameSync, rmSync } from 'node:fs';
import { join, toNamespacedPath } from 'node:path';
import { test } from 'node:test';
import { runBuildTool } from '../../src/projects/runBuildTool';
import { filesIn, jardive } from '../support/cli';
import { startServer } from '../support/mcp';
import { scratch, writeFiles } from '../support/scratch';
import { rawZip, zipOf } from '../support/zip';
import { eventually } from '../ui/eventually';

const onWindows = { skip: process.platform !== 'win32' && 'it needs Windows' };

const libraries = () =>
  scratch({ 'Lib/b.jar': zipOf({ 'b.txt': 'b' }), 'Lib/Sub/a[1].jar': zipOf({ 'd/a.txt': 'a' }) });

test('a folder is searched once, however its path is spelled', onWindows, async () => {
  const folder = await libraries();
  const whole = join(folder, 'Lib');
  for (const other of ['lib/', whole.toLowerCase(), toNamespacedPath(whole), `${folder[0]}:LIB\\sub`]) {
    const { lines } = await jardive(folder, 'find', '.txt', 'Lib', other);
    assert.deepEqual(lines, ['[0] Lib\\Sub\\a[1].jar#d/a.txt', '[1] Lib\\b.jar#b.txt'], other);
  }
});

test('wildcards are expanded without regard to case, and an address may have backslashes', onWindows, async () => {
  const folder = await libraries();
  const { lines } = await jardive(folder, 'find', '.txt', 'lib\\*.JAR', 'Lib\\*\\a[1].*');
  assert.deepEqual(lines, ['[0] lib\\b.jar#b.txt', '[1] Lib\\Sub\\a[1].jar#d/a.txt']);
  assert.equal((await jardive(folder, 'cat', 'Lib\\Sub\\a[1].jar#d\\a.txt')).stdout, 'a');
});

test('a folder that is spelled in two ways is extracted as one', onWindows, async () => {
  const folder = await libraries();
  const { status, stderr } = await jardive(folder, 'extract', 'Lib\\b.jar', 'lib\\Sub\\a[1].jar', '-o', 'out');
  assert.deepEqual([status, stderr], [0, '']);
  assert.deepEqual(filesIn(join(folder, 'out')), { 'b.jar/b.txt': 'b', 'Sub/a[1].jar/d/a.txt': 'a' });
});

test('names that Windows refuses or confuses are changed, and a long path is kept', onWindows, async () => {
  const long = `${'folder/'.repeat(45)}deep`;
  const written = { con: 'con_', 'a:b': 'a_b', 'x.': 'x_', 'A.txt': 'A.txt', 'a.txt': 'a~2.txt', [long]: long };
  const folder = await scratch({ 'a.zip': rawZip(Object.keys(written).map((name) => ({ name, content: name }))) });
  assert.equal((await jardive(folder, 'extract', 'a.zip', '-o', 'out')).status, 0);
  const expected = Object.fromEntries(Object.entries(written).map(([name, path]) => [path, name]));
  assert.deepEqual(filesIn(join(folder, 'out')), expected);
});

test('a server reads its PATH in any letter case, and nothing beside it', onWindows, async () => {
  const folder = await libraries();
  const { answer, error } = await startServer(folder, ['lib\\sub']);
  for (const top of ['LIB', join(folder, 'Lib').toLowerCase(), `${folder[0]}:Lib`]) {
    assert.equal(await answer('read', { address: `${top}\\Sub\\a[1].jar#d/a.txt` }), 'a');
    for (const way of ['b.jar', 'Sub\\..\\b.jar']) {
      assert.match(await error('read', { address: `${top}\\${way}#b.txt` }), /outside the paths that may be read/);
    }
  }
});

test('a build can replace and remove a jar that a running server has read', onWindows, async () => {
  const folder = await libraries();
  const { answer } = await startServer(folder, ['Lib']);
  assert.equal(await answer('read', { address: 'Lib\\b.jar#b.txt' }), 'b');
  await writeFiles(folder, { 'new.tmp': zipOf({ 'b.txt': 'rebuilt' }) });
  // The server may be indexing it just now.
  await eventually(() => renameSync(join(folder, 'new.tmp'), join(folder, 'Lib/b.jar')));
  assert.equal(await answer('read', { address: 'Lib\\b.jar#b.txt' }), 'rebuilt');
  await eventually(() => rmSync(join(folder, 'Lib'), { recursive: true }));
});

test('aborting a build ends what its batch file has started', onWindows, async () => {
  const cwd = await scratch({
    'tool.cjs': "require('fs').writeFileSync('pid', `${process.pid}`); console.log('up'); setTimeout(() => {}, 8000);",
    'tool.bat': `@"${process.execPath}" tool.cjs\r\n`,
  });
  const controller = new AbortController();
  const started = Date.now();
  const listener = { signal: controller.signal, onLine: () => controller.abort() };
  await assert.rejects(runBuildTool({ program: join(cwd, 'tool.bat'), args: [], cwd }, listener), {
    name: 'AbortError',
  });
  await eventually(() => assert.throws(() => process.kill(Number(readFileSync(join(cwd, 'pid'), 'utf8')), 0)));
  assert.ok(Date.now() - started < 8000, 'the tool ran to its end');
});
