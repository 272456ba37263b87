import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, createReadStream, mkdtempSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { test } from 'node:test';
import { inspect } from 'node:util';
import {
  JardiveError,
  compare,
  duplicates,
  extract,
  find,
  libraries,
  open,
  symbols,
  usages,
  which,
} from '../../dist/index.js';
import { appJar, libraryJar } from '../support/billing';
import { classEntry, jarOf, pomEntry } from '../support/libraries';
import { manualExamples, manualFiles } from '../support/manual';
import { scratch, writeFiles } from '../support/scratch';
import { FIXTURE_DATE, rawZip, zipOf } from '../support/zip';

async function all(iterable) {
  const values = [];
  for await (const value of iterable) values.push(value);
  return values;
}

/** A folder in which the package is installed. */
async function installed(): Promise<string> {
  const folder = await scratch();
  for (const name of ['package.json', 'dist']) {
    const filter = (path: string): boolean => !/\.(map|partial)$/.test(path) && basename(path) !== 'types';
    cpSync(join(__dirname, '../..', name), join(folder, 'node_modules/jardive', name), { recursive: true, filter });
  }
  return folder;
}

const project = installed();

for (const { section, code, output } of manualExamples()) {
  test(`the manual's example under "${section}" prints what it says, and lets the program end`, async () => {
    const cwd = mkdtempSync(join(await project, 'example-'));
    await writeFiles(cwd, { ...manualFiles(), 'example.mjs': code });
    const env = { ...process.env, FORCE_COLOR: '0' };
    assert.equal(execFileSync(process.execPath, ['example.mjs'], { cwd, env, encoding: 'utf8' }), output);
  });
}

test('a match is plain data with string addresses, and one in a buffer can be read after the search', async () => {
  const bytes = await zipOf({ 'a.txt': 'no', 'd/B.TXT': 'one\nx1 x2' });
  const content = { text: 'X\\d', regex: true, ignoreCase: true, maxHits: Infinity };
  let progress;
  const onProgress = (latest) => (progress = latest);
  const [match, ...others] = await all(find(bytes, { name: '.txt', ignoreCase: true, content, onProgress }));
  const { modified, ...rest } = JSON.parse(JSON.stringify(match));
  assert.deepEqual(others, []);
  assert.deepEqual(rest, {
    index: 1,
    address: '-#d/B.TXT',
    chain: ['-', 'd/B.TXT'],
    kind: 'file',
    size: 9,
    encrypted: false,
    hits: [0, 3].map((column) => ({ line: 2, column, text: 'x1 x2' })),
  });
  assert.equal(Date.parse(modified) - match.modified.getTimezoneOffset() * 60_000, FIXTURE_DATE.getTime());
  assert.deepEqual([progress.filesDone, progress.bytesDone], [1, bytes.length]);
  assert.deepEqual(await all(match.lines()), ['one', 'x1 x2']);
});

test('the options reach the search', async () => {
  const folder = await scratch(manualFiles());
  const names = async (options) => (await all(find(folder, options))).map(({ chain }) => chain.at(-1));
  assert.deepEqual(await names({ archiveDepth: 1, exclude: ['*.xml'], name: 'WEB-INF/', wholePath: true }), [
    'WEB-INF/lib/shop.jar',
  ]);
  const filter = async (match) => (await match.bytes()).includes('timeout');
  assert.deepEqual(await names({ inJarOf: 'Cart', filter }), ['shop.properties']);
  const [{ checksums }] = await all(find(await zipOf({ empty: '' }), { name: 'empty', checksums: ['md5'] }));
  assert.deepEqual(checksums, { md5: 'd41d8cd98f00b204e9800998ecf8427e' });
});

test('without a listener, problems are thrown after the last match', async () => {
  const seen = [];
  const sources = [rawZip([{ name: 'a', content: 'x', crc: 1 }]), rawZip([{ name: 'b', content: 'x' }])];
  const searching = async () => {
    for await (const { address } of find(sources, { content: 'x' })) seen.push(address);
  };
  await assert.rejects(searching, (error) => {
    assert.ok(error instanceof JardiveError);
    assert.match(inspect(error), /^JardiveError: -#a: /);
    assert.deepEqual([error.kind, error.problems.map(({ chain }) => chain)], ['damaged', [['-', 'a']]]);
    return true;
  });
  assert.deepEqual(seen, ['-2#b']);
});

test('a bad request or a failed read throws an error that names the cause', async () => {
  const folder = await scratch(manualFiles());
  const invalid = (message) => ({ name: 'JardiveError', kind: 'invalid', message });
  await assert.rejects(all(find(folder, { name: '(', match: 'regex' })), invalid(/a \( is not closed/));
  await assert.rejects(all(find(folder, { name: 'a', match: 'fuzzy' })), invalid(/^match: expected one of/));
  await assert.rejects(all(find(folder, { threads: 0 })), invalid(/^threads: expected a number from 1/));
  await assert.rejects(all(find(7)), invalid(/expected a path/));
  await assert.rejects(all(open(join(folder, 'app.war')).lines({ encoding: 'x' })), invalid(/unknown encoding/));
  await assert.rejects(open(join(folder, 'app.war#lost')).stream().toArray(), { kind: 'not-found' });
});

test('an argument of the wrong type is refused by name', async () => {
  const folder = await scratch();
  for (const [call, message] of [
    [() => all(find(folder, { suffixes: 'pkg' })), /^suffixes: expected an array of strings, but got "pkg"/],
    [() => all(find(folder, { exclude: '*.xml' })), /^exclude: expected an array/],
    [() => all(find(folder, { checksums: 'md5' })), /^checksums: expected an array/],
    [() => all(find(folder, { limits: { nesting: 1 } })), /^limits: expected one of maxNesting/],
    [() => all(find(folder, { name: /a/ })), /^name: expected a string/],
    [() => all(find(folder, { content: '' })), /^content.text: expected a string that is not empty/],
    [() => all(find(Readable.from(['text']))), /expected a stream of bytes, but got one of strings/],
    [() => all(which(folder)), /^className: expected a string/],
    [() => extract(folder), /^target: expected a string/],
    [async () => open(new URL('file:///a.jar')), /^address: expected a string/],
  ]) {
    await assert.rejects(call, { name: 'JardiveError', kind: 'invalid', message });
  }
});

test('a stream that fails before its turn fails the search, not the program, and the rest are closed', async () => {
  const folder = await scratch();
  const [slow, lost, unread] = [new PassThrough(), createReadStream(join(folder, 'lost')), new PassThrough()];
  lost.once('close', () => slow.end());
  await assert.rejects(all(find([slow, lost, unread])), { code: 'ENOENT' });
  assert.equal(unread.destroyed, true);
});

test('an abort ends the wait for a stream that has stalled', async () => {
  const controller = new AbortController();
  const first = find(new PassThrough(), { signal: controller.signal }).next();
  setImmediate(() => controller.abort());
  await assert.rejects(first, { name: 'AbortError' });
});

test('a match in a stream says that it cannot be read after its search', async () => {
  const stream = (async function* () {
    yield await zipOf({ a: 'x' });
  })();
  const [match] = await all(find(stream, { name: 'a' }));
  await assert.rejects(match.bytes(), /only during its search/);
});

test('leaving the loop, or aborting while it waits, ends every worker', async () => {
  const many = rawZip(Array.from({ length: 5000 }, (_, number) => ({ name: `${number}` })));
  const workers = [];
  const watch = (worker) => workers.push(worker);
  process.on('worker', watch);
  for await (const match of find(many, { name: '7' })) if ((await match.bytes()).length === 0) break;
  assert.deepEqual(new Set(workers.map(({ threadId }) => threadId)), new Set([-1]));

  const controller = new AbortController();
  const matches = find(many, { signal: controller.signal });
  workers.length = 0;
  await matches.next();
  process.off('worker', watch);
  assert.ok(workers.length > 0);
  const exits = workers.map((worker) => new Promise((resolve) => worker.once('exit', resolve)));
  controller.abort();
  await Promise.all(exits);
  await assert.rejects(matches.next(), { name: 'AbortError' });
});

test('the library does not load the editor', () => {
  assert.doesNotMatch(readFileSync(join(__dirname, '../../dist/index.js'), 'utf8'), /require\("vscode"\)/);
});

test('usages and symbols give what they find as plain data that can be read', async () => {
  const sources = [await appJar(), await libraryJar()];
  const used = await all(usages(sources, 'lib.Ledger#balance()'));
  assert.deepEqual(
    used.map((match) => [match.address, match.class, match.uses]),
    [
      [
        '-#app/Invoice.class',
        'app.Invoice',
        [{ kind: 'call', target: 'app.Invoice#balance', member: 'total', descriptor: '()I', line: 6 }],
      ],
    ],
  );
  const [label, ...others] = await all(symbols(sources, 'Line.label'));
  assert.deepEqual(others, []);
  assert.deepEqual(
    { ...label },
    {
      address: '-#app/Invoice$Line.class',
      chain: ['-', 'app/Invoice$Line.class'],
      class: 'app.Invoice$Line',
      member: 'label',
      kind: 'method',
    },
  );
  assert.match((await label.bytes({ form: 'bytecode' })).toString(), /label\(\)/);
  assert.equal((await all(symbols(sources, 'l', { limit: 2 }))).length, 2);
  await assert.rejects(all(symbols(sources, '(', { match: 'regex' })), { name: 'JardiveError', kind: 'invalid' });
  await assert.rejects(all(usages(sources, 'a b')), { name: 'JardiveError', kind: 'invalid' });
});

test('duplicates, libraries and compare give the lines of --json', async () => {
  const foo = (minor) => jarOf(pomEntry(`g:foo:1.${minor}`), classEntry('f/Same'), classEntry('f/Answer', minor));
  const folder = await scratch({ 'foo-1.2.jar': foo(2), 'foo-1.3.jar': foo(3) });
  const [old, fresh] = ['foo-1.2.jar', 'foo-1.3.jar'].map((name) => join(folder, name));
  const printed = (...args) =>
    spawnSync(process.execPath, [join(__dirname, '../../dist/cli.js'), ...args, '--json'], { encoding: 'utf8' })
      .stdout.trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const twice = await all(duplicates(folder));
  assert.deepEqual(
    twice.map((found) => [found.class, found.identical]),
    [
      ['f.Answer', false],
      ['f.Same', true],
    ],
  );
  assert.deepEqual(twice, printed('duplicates', folder));
  const listed = await all(libraries(folder));
  assert.deepEqual(
    listed.map(({ purl }) => purl),
    ['pkg:maven/g/foo@1.2', 'pkg:maven/g/foo@1.3'],
  );
  assert.deepEqual(listed, printed('libraries', folder));
  assert.deepEqual(await all(compare(old, fresh)), printed('diff', old, fresh));
  await assert.rejects(all(compare(old, join(folder, 'none.jar'))), { name: 'JardiveError', kind: 'not-found' });
});

test('compare takes buffers, and gives patches on request', async () => {
  const changes = await all(
    compare(await zipOf({ 'a.txt': 'one\n' }), await zipOf({ 'a.txt': 'two\n' }), { patch: true }),
  );
  assert.deepEqual(
    changes.map(({ change, chain, patch }) => [change, chain, patch]),
    [['changed', ['a.txt'], '--- -#a.txt\n+++ -2#a.txt\n@@ -1,1 +1,1 @@\n-one\n+two\n']],
  );
});
