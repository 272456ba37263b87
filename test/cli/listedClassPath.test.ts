// `--class-path` stands in place of PATH, in every face.
import assert from 'node:assert/strict';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { check } from '../../dist/index.js';
import { classFile } from '../support/classFile';
import { jardive } from '../support/cli';
import { jarOf, method, using } from '../support/linkage';
import { startServer } from '../support/mcp';
import { scratch, writeFiles } from '../support/scratch';

const lib = (...names: string[]) => jarOf([{ name: 'p/Lib', methods: names.map((it) => method(it, 'public static')) }]);

const folder = scratch({
  'app/a/Main.class': classFile(using('a/Main', 'invokestatic p/Lib.open:()V')),
  'app/lib/new.jar': lib('open'),
  'app/lib/old.jar': lib(),
  'app/lib/absent.jar': lib('unlisted'),
  'app/cp.txt': '.:lib/old.jar:lib/new.jar\n',
  'cache/far.jar': lib('open', 'far'),
});
const run = async (line: string, input?: string) => jardive(join(await folder, 'app'), ...line.split(' '), { input });

test('a search covers the listed entries in their order, also beside the folder that holds them', async () => {
  const { lines } = await run('which p.Lib --class-path @-', '.:lib/old.jar:lib/new.jar');
  assert.deepEqual(
    lines.map((it) => /\w+\.jar/.exec(it)[0]),
    ['old.jar', 'new.jar'],
  );
  assert.match((await run('which p.Lib --class-path @cp.txt lib')).stderr, /in place of the paths/);
});

test('check and the uses of an API start from its own classes', async () => {
  const checked = await run('check --class-path @cp.txt');
  assert.deepEqual([checked.status, /NoSuchMethodError/.test(checked.stdout)], [1, true]);
  assert.match((await run('diff --api -cp @cp.txt lib/new.jar lib/old.jar')).stdout, /open.*used by a\.Main/);

  const root = await folder;
  const classPath = ['app', 'app/lib/old.jar'].map((it) => join(root, it)).join(delimiter);
  const errors = [];
  for await (const { error, fails } of check([], { classPath, jdk: 'none' })) if (fails) errors.push(error);
  assert.deepEqual(errors, ['NoSuchMethodError']);
});

test('the server follows the file, and reads outside its PATH only what the user has typed', async () => {
  const app = join(await folder, 'app');
  await writeFiles(app, { 'agents.txt': 'lib/new.jar' });
  const [ofFile, typed] = await Promise.all(
    ['@agents.txt', '../cache/far.jar'].map((list) => startServer(app, ['--class-path', list])),
  );
  assert.match(await ofFile.answer('class_path'), /lib\/new\.jar/);
  await writeFiles(app, { 'agents.txt': '../cache/far.jar' });
  assert.match(
    await ofFile.answer('find_symbol', { name: 'far' }),
    /^Incomplete.*\n.*outside the folders.*\nNo symbol/,
  );
  assert.match(await ofFile.error('read', { address: '../cache/far.jar' }), /outside/);
  assert.match(await typed.answer('find_symbol', { name: 'far' }), /far\.jar/);
});
