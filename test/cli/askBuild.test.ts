import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { filesIn, jardive, startJardive } from '../support/cli';
import { shopFiles, shopReports } from '../support/gradle';
import { startServer } from '../support/mcp';
import { scratch, writeFiles } from '../support/scratch';
import { eventually } from '../ui/eventually';

async function shop(cacheName = 'R&D ^ (1)') {
  const root = await scratch(shopFiles());
  await writeFiles(root, { 'reports.json': JSON.stringify(shopReports(root)) });
  const [home, cache] = [join(root, 'home'), join(root, cacheName)];
  const env = { HOME: home, USERPROFILE: home, XDG_CACHE_HOME: cache, LOCALAPPDATA: cache };
  const runs = (): { args: string[]; pid: number }[] =>
    existsSync(join(root, 'runs'))
      ? readFileSync(join(root, 'runs'), 'utf8')
          .trim()
          .split('\n')
          .map((it) => JSON.parse(it))
      : [];
  return { root, env, runs, run: (command: string) => jardive(root, ...command.split(' '), { env }) };
}

test('Gradle runs only for the flag, once for a build, and its answer serves commands and agents until a change', async () => {
  const { root, env, runs, run } = await shop();
  const agent = await startServer(root, ['app'], env);
  const before = filesIn(join(root, 'app'));
  assert.equal((await agent.answer('class_path')).match(/--ask-build/g).length, 1);
  assert.match(await agent.error('class_path', { ask_build: true }), /unknown/);
  assert.equal(runs().length, 0);

  const asked = await run('which --project --ask-build --offline io.Files app/web app/core');
  assert.deepEqual([asked.status, asked.stderr], [0, 'jardive: Gradle: > Configure project :web\n']);
  assert.match(asked.stdout, /^\S+io-2\.jar#io\/Files\.class\n$/);
  assert.deepEqual(
    runs().map(({ args }) => args.includes('--offline')),
    [true],
  );
  assert.deepEqual(filesIn(join(root, 'app')), before);
  assert.match(
    await agent.answer('class_path', { name: 'io' }),
    /io-2\.jar .*via core.*1 was asked for by the project, and lost/,
  );

  await writeFiles(root, { 'app/gradle/libs.versions.toml': 'other' });
  const stale = await run('which --project Absent app');
  assert.equal(stale.status, 2);
  assert.match(
    stale.stderr,
    /out of date, since gradle.libs.versions.toml has changed; run: jardive classpath --ask-build/,
  );
  assert.match(await agent.answer('class_path'), /Incomplete: .*out of date/);
  assert.equal(runs().length, 1);
});

test('a % in a path reaches the wrapper', async () => {
  const { run } = await shop('100% %OS%');
  const { status, stderr } = await run('classpath --ask-build app/web');
  assert.equal(status, 0, stderr);
});

test('check asks too, and gives no all-clear on an answer that is out of date', async () => {
  const { root, runs, run } = await shop();
  const asked = await run('check --ask-build app/web');
  assert.deepEqual([asked.status, runs().length], [0, 1], asked.stderr);
  await writeFiles(root, { 'app/gradle.properties': '' });
  const { status, stderr } = await run('check app/web');
  assert.equal(status, 2);
  assert.match(stderr, /out of date.*; run: jardive classpath --ask-build[^]*incomplete: /);
});

test("a failure gives Gradle's reason without credentials, and keeps the last answer", async () => {
  const { root, run } = await shop();
  const { stdout } = await run('classpath --ask-build app/web');
  for (const [behaviour, message] of [
    ['fail', /app: Gradle failed with status 1: Could not GET https:\/\/\*\*\*@example\.invalid\/a\.\n$/],
    ['nothing', /app: Gradle ended without describing the build/],
  ] as const) {
    await writeFiles(root, { behaviour });
    const failed = await run('classpath --ask-build app/web');
    assert.deepEqual([failed.status, failed.stdout], [2, stdout]);
    assert.match(failed.stderr, message);
    assert.doesNotMatch(failed.stderr, /hunter2/);
  }
});

test(
  'an interruption ends what the wrapper has started',
  { skip: process.platform === 'win32' && 'it has no signals' },
  async () => {
    const { root, env, runs } = await shop();
    await writeFiles(root, { behaviour: 'hang' });
    const child = startJardive(root, ['classpath', '--ask-build', 'app'], { env });
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    assert.deepEqual(await once(child, 'close'), [null, 'SIGINT']);
    await eventually(() => assert.throws(() => process.kill(runs()[0].pid, 0)));
  },
);
