import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import {
  type RelocatedMatch,
  check,
  compare,
  duplicates,
  find,
  libraries,
  subtypes,
  symbols,
  usages,
  which,
} from '../../dist/index.js';
import { type ClassSpec, classFile } from '../support/classFile';
import { filesIn, jardive } from '../support/cli';
import { type Files, blobName, imageOf, layoutFiles, savedFiles, tarOf } from '../support/image';
import { manifestEntry, pomEntry } from '../support/libraries';
import { jarOf, method, using } from '../support/linkage';
import { startServer } from '../support/mcp';
import { scratch } from '../support/scratch';

const log = (version: string, ...methods: string[]): Promise<Buffer> =>
  jarOf(
    [{ name: 'p/Log', methods: methods.map((name) => method(name, 'public static')) }],
    pomEntry(`g:log:${version}`),
  );

/** The program needs the newer library, and reaches it through a link. */
async function layers(): Promise<Record<'base' | 'fix' | 'shaded', Files>> {
  const manifest = manifestEntry({ 'Main-Class': 'a.Main', 'Class-Path': '/srv/lib/log.jar' });
  const main = using('a/Main', 'invokestatic p/Log.safe:()V');
  return {
    base: {
      'app/app.jar': await jarOf([main], manifest),
      'opt/lib/log-1.jar': await log('1', 'unsafe'),
      'opt/lib/log.jar': { symbolic: 'log-1.jar' },
      'srv/lib': { symbolic: '/opt/lib' },
    },
    fix: {
      'opt/lib/.wh.log-1.jar': '',
      'opt/lib/log-2.jar': await log('2', 'safe'),
      'opt/lib/log.jar': { symbolic: 'log-2.jar' },
    },
    shaded: { 'opt/agent.jar': await jarOf([{ name: 'x/shaded/p/Log' }]) },
  };
}

const made = (async () => {
  const { base, fix, shaded } = await layers();
  const [lower, upper] = [base, fix].map((files) => gzipSync(tarOf(files)));
  const layout = Object.entries(layoutFiles({ layers: [lower, upper] })).map(([name, it]) => [`layout/${name}`, it]);
  const folder = await scratch({
    'old.tar': imageOf(base),
    'new.tar': imageOf(base, fix),
    'shaded.tar': imageOf(base, fix, shaded),
    'both.tar': tarOf(savedFiles({ layers: [lower], tag: 'shop:1' }, { layers: [lower, upper], tag: 'shop:2' })),
    ...Object.fromEntries(layout),
  });
  return { folder, lower: `layout/${blobName(lower)}`, at: (name: string): string => join(folder, name) };
})();

async function all<Value>(values: AsyncIterable<Value>): Promise<Value[]> {
  const found: Value[] = [];
  for await (const value of values) found.push(value);
  return found;
}

test('the reports see the files of a container, in a saved image and in a layout on disk', async () => {
  const { at } = await made;
  const logs = async (name: string): Promise<unknown[]> =>
    (await all(libraries(at(name), { repository: 'none' }))).flatMap((it) => (it.artifact === 'log' ? it.version : []));
  for (const name of ['new.tar', 'layout', 'layout/index.json']) {
    assert.deepEqual(await logs(name), ['2'], name);
    assert.deepEqual(await all(duplicates(at(name))), [], name);
    assert.deepEqual(await all(check(at(name), { jdk: 'none' })), [], name);
  }
  assert.equal((await all(check(at('old.tar'), { jdk: 'none' }))).length, 1);
  // A layer that is named by itself is what it is.
  assert.deepEqual(await logs('new.tar#1/layer.tar'), ['1']);
});

test('two images in one file have no duplicates of each other, and what they share is listed once', async () => {
  const { at } = await made;
  const found = await all(libraries(at('both.tar'), { repository: 'none' }));
  assert.deepEqual(
    found.map(({ address }) => address.split('both.tar#')[1]),
    ['1/layer.tar#app/app.jar', '1/layer.tar#opt/lib/log-1.jar', '3/layer.tar#opt/lib/log-2.jar'],
  );
  assert.deepEqual(await all(duplicates(at('both.tar'))), []);
  const findings = JSON.stringify(await all(check(at('both.tar'), { jdk: 'none' })));
  assert.ok(findings.includes('#shop:1/app/app.jar') && !findings.includes('#shop:2/app/app.jar'), findings);
});

test('a duplicate within one container is found, whichever layers bring its copies', async () => {
  const folder = await scratch({
    'a.tar': imageOf({ 'a.jar': await log('1', 'a') }, { 'b.jar': await log('2', 'b') }),
  });
  assert.equal((await all(duplicates(join(folder, 'a.tar')))).length, 1);
});

test('an unpacked war is put together from its layers, and gets no library from another', async () => {
  const classes = { 'apps/a/WEB-INF/classes/a/Main.class': classFile(using('a/Main', 'invokestatic p/Log.safe:()V')) };
  const other = { 'apps/b/WEB-INF/lib/log.jar': await log('2', 'safe') };
  const own = { 'opt/libs/log.jar': await log('1', 'unsafe'), 'apps/a/WEB-INF/lib': { symbolic: '/opt/libs' } };
  const folder = await scratch({ 'a.tar': imageOf(other, classes, own) });
  const findings = await all(check(join(folder, 'a.tar'), { jdk: 'none' }));
  assert.deepEqual(
    findings.map(({ error }) => error),
    ['NoSuchMethodError'],
  );
});

test('images are compared by their files, whatever their form', async () => {
  const { folder, at } = await made;
  assert.deepEqual(await all(compare(at('new.tar'), at('layout'))), []);
  const { lines } = await jardive(folder, 'diff', 'old.tar', 'layout');
  assert.match(lines.join('\n'), /opt\/lib\/log-2.jar#p\/Log.class/);
  assert.doesNotMatch(lines.join('\n'), /app\.jar|layer\.tar|blobs|json/);
  assert.match((await jardive(folder, 'diff', '--api', 'old.tar', 'layout')).stdout, /unsafe/);
});

test('searches mark what is deleted, also from a start in a layer on disk', async () => {
  const { at, lower } = await made;
  const marks = async (name: string): Promise<unknown[]> =>
    (await all(find(at(name), { name: 'Log.class' }))).map(({ chain, deleted }) => [chain.at(-2), deleted]).sort();
  const deleted = ['opt/lib/log-1.jar', true];
  for (const name of ['new.tar', 'layout'])
    assert.deepEqual(await marks(name), [deleted, ['opt/lib/log-2.jar', undefined]]);
  assert.deepEqual(await marks(lower), [deleted]);
});

test('searches for symbols, uses and subtypes mark what is deleted, with the index as without', async () => {
  const user = (name: string): ClassSpec => ({ ...using(name, 'invokestatic p/Log.safe:()V'), interfaces: ['p/Job'] });
  const lower = {
    'old.jar': await jarOf([user('a/UserOld')]),
    'a/UserGone.class': classFile(user('a/UserGone')),
    'a/UserKept.class': classFile(user('a/UserKept')),
  };
  const folder = await scratch({ 'a.tar': imageOf(lower, { '.wh.old.jar': '', 'a/.wh.UserGone.class': '' }) });
  const env = { JARDIVE_INDEX: join(await scratch(), 'index') };
  const expected = ['a.UserGone true', 'a.UserKept undefined', 'a.UserOld true'];
  const marks = (found: readonly { class?: unknown; deleted?: unknown }[]): string[] =>
    found.map((it) => `${String(it.class)} ${String(it.deleted)}`).sort();
  const path = join(folder, 'a.tar');
  for (const found of [symbols(path, 'User'), usages(path, 'p.Log#safe'), subtypes(path, 'p.Job')])
    assert.deepEqual(marks(await all<{ class: string; deleted?: true }>(found)), expected);
  await jardive(folder, 'index', 'a.tar', { env });
  assert.deepEqual(marks((await jardive(folder, 'symbols', '--json', 'User', 'a.tar', { env })).rows()), expected);
  for (const command of ['symbols UserOld', 'refs p.Log', 'subtypes p.Job', 'cat --bytecode a.UserOld']) {
    const { stderr } = await jardive(folder, ...command.split(' '), 'a.tar', { env });
    assert.match(stderr, /layer.tar#old.jar: deleted or replaced/, command);
  }
});

test('a hard link into a lower layer is no problem, and keeps its library in the container', async () => {
  const image = imageOf({ 'a.jar': await log('1', 'needle') }, { 'b.jar': { hard: 'a.jar' } }, { '.wh.a.jar': '' });
  const path = join(await scratch({ 'a.tar': image }), 'a.tar');
  const found = await all(find(path, { content: 'needle' }));
  assert.deepEqual(
    found.map(({ deleted }) => deleted),
    [undefined],
  );
  assert.deepEqual(
    (await all(libraries(path, { repository: 'none' }))).map(({ version }) => version),
    ['1'],
  );
});

test('which keeps its lines, and names deleted and relocated copies on standard error', async () => {
  const { folder, at } = await made;
  const { status, lines, stderr } = await jardive(folder, 'which', 'p.Log', 'shaded.tar');
  const relocated = 'shaded.tar#3/layer.tar#opt/agent.jar#x/shaded/p/Log.class: a relocated copy, x.shaded.p.Log';
  assert.deepEqual(
    [status, lines, stderr.trimEnd().split('\n')],
    [
      0,
      ['shaded.tar#2/layer.tar#opt/lib/log-2.jar#p/Log.class', 'shaded.tar#1/layer.tar#opt/lib/log-1.jar#p/Log.class'],
      [
        'jardive: shaded.tar#1/layer.tar#opt/lib/log-1.jar: deleted or replaced by a later layer',
        `jardive: ${relocated}`,
      ],
    ],
  );
  const json = await jardive(folder, 'which', '--json', 'p.Log', 'shaded.tar');
  assert.deepEqual(
    [json.rows().map(({ deleted }) => deleted), json.stderr],
    [[undefined, true], `jardive: ${relocated}\n`],
  );

  const heard: RelocatedMatch[] = [];
  const copies = await all(which(at('shaded.tar'), 'p.Log', { onRelocated: (copy) => void heard.push(copy) }));
  assert.deepEqual([copies.length, heard.map((it) => [it.class, it.isCertain])], [2, [['x.shaded.p.Log', true]]]);
});

test('an agent is told of deleted and relocated copies', async () => {
  const { folder } = await made;
  const server = await startServer(folder, ['shaded.tar']);
  const answer = await server.answer('which_class', { name: 'p.Log' });
  assert.match(answer, /log-1.jar#p\/Log.class \(deleted or replaced by a later layer\)$/m);
  assert.match(answer, /x\/shaded\/p\/Log.class \(a relocated copy, x.shaded.p.Log\)$/m);
  assert.match(await server.answer('find_entry', { name: 'log-1.jar' }), /log-1.jar \(deleted or replaced/);
});

test('the merged files can be extracted', async () => {
  const folder = await scratch({ 'a.tar': imageOf({ 'etc/a': '1', 'etc/b': '1' }, { 'etc/.wh.a': '', 'etc/c': '2' }) });
  const { status, stderr } = await jardive(folder, 'extract', '-o', 'out', 'a.tar#etc/');
  assert.equal(status, 0, stderr);
  assert.deepEqual(filesIn(join(folder, 'out')), { 'rootfs/etc/b': '1', 'rootfs/etc/c': '2' });
});
