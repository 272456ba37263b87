import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { indexFolder } from '../../src/search/index/indexFolder';
import { IndexStore } from '../../src/search/index/indexStore';
import { classFile } from '../support/classFile';
import { filesIn, jardive, startJardive } from '../support/cli';
import { slashed } from '../support/platform';
import { scratch, writeFiles } from '../support/scratch';
import { rawZip } from '../support/zip';

const jarWith = (content: string | Buffer, name = 'a.txt'): Buffer => rawZip([{ name, content }]);
const words = (count: number, seed = 0): string =>
  Array.from({ length: count }, (_, at) => (Math.imul(at + 1 + seed * count, 0x9e3779b1) >>> 0).toString(36)).join(' ');

async function workspace(files: object) {
  const folder = await scratch(files);
  const index = join(await scratch(), 'index');
  const run = (...args: string[]) => jardive(folder, ...args, { env: { JARDIVE_INDEX: index } });
  const records = (kind = ''): string[] =>
    Object.keys(filesIn(index))
      .filter((name) => name.includes(`/${kind}`) && !name.endsWith('/'))
      .map((name) => join(index, name));
  const found = async (term: string): Promise<string[]> =>
    (await run('find', '-c', term, '-a', '--json')).rows().map(({ address }) => slashed(address));
  return { folder, index, run, records, found };
}

test('index builds what is missing, tells its state, and clears only its own files', async () => {
  const { folder, index, run } = await workspace({ 'a.jar': jarWith('one'), 'broken.jar': 'PK\x03\x04' });
  const first = await run('index');
  assert.deepEqual([first.status, first.stderr], [0, '']);
  assert.match(first.stdout, /^indexed 1 file, 1 file left to be read by each search; the index takes 0.0 MiB in /);
  await writeFiles(folder, { 'b.jar': jarWith('two') });
  assert.match((await run('index', '--status')).stdout, /^1 of 3 files indexed; /);
  assert.match((await run('index')).stdout, /^indexed 1 file, 1 file up to date, /);
  await writeFiles(index, { 'notes.txt': 'mine', 'v99/mine.txt': 'mine too' });
  assert.equal((await run('index', '--clear')).status, 0);
  assert.deepEqual(Object.keys(filesIn(index)), ['notes.txt', 'v99/mine.txt']);
  assert.deepEqual((await run('index', '--status', '--json')).rows(), [
    { folder: index, size: 0, files: 3, indexed: 0 },
  ]);
  assert.equal((await run('index', 'missing.jar')).status, 2);
});

test('a search uses the index unless told not to, and writes nothing', async (context) => {
  const { index, run, records, found } = await workspace({ 'a.jar': jarWith('the needle') });
  assert.deepEqual(await found('needle'), ['a.jar#a.txt']);
  assert.ok(!fs.existsSync(index));
  await run('index');
  // A forged record, whose filters hold nothing, shows who believes it.
  new IndexStore(index).write('terms', records('terms')[0].slice(-32), Buffer.alloc(8));
  const before = filesIn(index);
  assert.deepEqual(await found('needle'), []);
  assert.equal((await run('find', '-c', 'needle', '-a', '--no-index')).lines.length, 1);
  assert.deepEqual(filesIn(index), before);
  const skip = process.platform === 'win32' && 'Windows has no permission bits';
  await context.test('it is private, and is not believed otherwise', { skip }, async () => {
    assert.deepEqual(
      [index, records()[0]].map((path) => fs.statSync(path).mode & 0o777),
      [0o700, 0o600],
    );
    fs.chmodSync(new IndexStore(index).folder, 0o777);
    assert.deepEqual(await found('needle'), ['a.jar#a.txt'], 'an index that others may write to is not believed');
  });
});

test('a jar that is rebuilt or damaged with the same size, date and directory is read again', async () => {
  const { folder, run, found } = await workspace({ 'a.jar': jarWith('first text') });
  const jar = join(folder, 'a.jar');
  const rewrite = (bytes: Buffer): void => {
    fs.writeFileSync(jar, bytes);
    fs.utimesSync(jar, 1e9, 1e9);
  };
  rewrite(jarWith('first text'));
  await run('index');
  rewrite(jarWith('other word'));
  assert.deepEqual(await found('other word'), ['a.jar#a.txt']);
  await run('index');
  rewrite(Buffer.from(jarWith('other word').toString('latin1').replace('other', 'wrong'), 'latin1'));
  for (const step of ['before', 'after']) {
    assert.match((await run('find', '-c', 'absent', '-a')).stderr, /a.jar#a.txt: wrong CRC/, `${step} indexing`);
    await run('index');
  }
});

test('one library is indexed once, wherever its copies are', async () => {
  const library = jarWith('needle');
  const { run, records, found } = await workspace({
    'a.jar': library,
    'b/copy.jar': library,
    'c.war': jarWith(library, 'lib/d.jar'),
  });
  await run('index');
  assert.equal(records('terms').length, 2);
  assert.deepEqual(await found('needle'), ['a.jar#a.txt', 'b/copy.jar#a.txt', 'c.war#lib/d.jar#a.txt']);
});

test('a record that is cut short, changed or missing hides nothing, and is made again', async () => {
  const jar = rawZip([
    { name: 'Sub.class', content: classFile({ name: 'Sub', superName: 'Base', strings: ['needle', words(99)] }) },
  ]);
  const { run, records, found } = await workspace({ 'a.jar': jar });
  await run('index');
  const spoilers = [
    (path: string) => fs.truncateSync(path, 3),
    (path: string) => fs.writeFileSync(path, fs.readFileSync(path).fill(0, 30)),
    (path: string) => fs.rmSync(path),
  ];
  for (const [at, spoil] of spoilers.entries()) {
    records()
      .filter((path) => at === 0 || !path.includes('files'))
      .forEach(spoil);
    const [hits, below, declared] = await Promise.all([
      found('needle'),
      run('subtypes', 'Base'),
      run('symbols', 'Sub'),
    ]);
    assert.deepEqual([hits.length, below.lines.length, declared.lines.length], [1, 1, 1]);
    assert.match((await run('index')).stdout, /^indexed 1 file;/);
  }
});

test('an index that cannot be written is an error for index alone', async () => {
  const { index, run, found } = await workspace({ 'a.jar': jarWith('needle') });
  fs.writeFileSync(index, 'a file in the way');
  const { status, stderr } = await run('index');
  assert.equal(status, 2);
  assert.match(stderr, /v\d+: the index cannot be written: not a directory/);
  assert.deepEqual(await found('needle'), ['a.jar#a.txt']);
});

test('the oldest records go when the index is full', async () => {
  const jars = [0, 1, 2].map((at) => [
    `${at}/a.jar`,
    rawZip([0, 1, 2, 3, 4, 5].map((it) => ({ name: `${it}.txt`, content: words(35_000, 6 * at + it) }))),
  ]);
  const { run, records } = await workspace(Object.fromEntries(jars));
  for (const folder of ['0', '1', '0', '2']) await run('index', '--max-size', '1', folder);
  const indexed = await Promise.all(
    ['0', '1', '2'].map(async (folder) => (await run('index', '--status', '--json', folder)).rows()[0].indexed),
  );
  assert.deepEqual(indexed, [1, 0, 1]);
  assert.ok(records().reduce((sum, path) => sum + fs.statSync(path).size, 0) <= 1024 * 1024);
  assert.match((await run('index', '--max-size', '1')).stderr, /the index is full/);
});

test('several programs may build at once, and one may be killed', async () => {
  const jars = Array.from({ length: 40 }, (_, at) => [`${at}.jar`, jarWith(`${words(3000, at)} mark${at % 4}`)]);
  const { folder, index, run, found } = await workspace(Object.fromEntries(jars));
  const doomed = startJardive(folder, ['index'], { env: { JARDIVE_INDEX: index } });
  const closed = once(doomed, 'close');
  const terms = join(new IndexStore(index).folder, 'terms');
  while (!fs.existsSync(terms) || fs.readdirSync(terms).length === 0) await new Promise(setImmediate);
  doomed.kill('SIGKILL');
  await closed;
  assert.equal((await found('mark1')).length, 10);
  const runs = await Promise.all([run('index'), run('index'), run('index')]);
  assert.deepEqual(
    runs.map(({ status, stderr }) => [status, stderr]),
    Array(3).fill([0, '']),
  );
  assert.match((await run('index', '--status')).stdout, /^40 of 40 files indexed/);
  assert.equal((await found('mark1')).length, 10);
});

test("the index is in JARDIVE_INDEX, or in the platform's cache folder", () => {
  const [named, cache] = [join(__dirname, 'named'), join(__dirname, 'cache')];
  assert.equal(indexFolder({ JARDIVE_INDEX: named, XDG_CACHE_HOME: cache }, 'linux'), named);
  assert.equal(indexFolder({ XDG_CACHE_HOME: cache }, 'linux'), join(cache, 'jardive/index'));
  assert.equal(indexFolder({ LOCALAPPDATA: cache }, 'win32'), join(cache, 'jardive/index'));
  assert.ok(indexFolder({ XDG_CACHE_HOME: cache }, 'darwin')!.endsWith(join('Library/Caches/jardive/index')));
  assert.ok(indexFolder({ XDG_CACHE_HOME: 'relative' }, 'linux')!.endsWith(join('.cache/jardive/index')));
});
