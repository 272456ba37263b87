// What Windows and macOS do differently. Their answers are faked, so these run on any system.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { type TestContext, test } from 'node:test';
import { fileAddress } from '../../src/archive/address';
import { findProjects } from '../../src/projects/findProjects';
import { machineOf, programOnPath } from '../../src/projects/machine';
import { pathOfUrl } from '../../src/projects/programs/manifestClassPath';
import { prune } from '../../src/search/index/upkeep';
import { firstReachTest } from '../../src/search/firstReach';
import { IndexStore } from '../../src/search/index/indexStore';
import { scanDisk } from '../../src/search/scanDisk';
import { scopeOf } from '../../src/search/scope';
import { contextOf } from '../support/inProcess';
import { modules, needs, pom } from '../support/maven';
import { diskWith } from '../support/resolve';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';

const { readdirSync, renameSync, statSync } = fs;
const JAR = zipOf({ 'A.class': '' });

function pretend(context: TestContext, value: NodeJS.Platform): void {
  const real = Object.getOwnPropertyDescriptor(process, 'platform')!;
  Object.defineProperty(process, 'platform', { value });
  context.after(() => Object.defineProperty(process, 'platform', real));
}

function refuse(): never {
  throw Object.assign(new Error('EPERM: operation not permitted'), { code: 'EPERM' });
}

test('the folders that OneDrive keeps, which Windows lists as links, hold projects and libraries', async (context) => {
  const { resolve } = await diskWith({ 'app/WEB-INF/lib/a.jar': JAR });
  const folder = await scratch({ 'work/shop/pom.xml': '' });
  const asLink = (name) => ({ name, isSymbolicLink: () => true, isDirectory: () => false, isFile: () => false });
  context.mock.method(fs, 'readdirSync', (path, options) =>
    readdirSync(path).map((name) => (options ? asLink(name) : name)),
  );
  assert.deepEqual((await resolve('app')).addresses, ['app/WEB-INF/lib/a.jar']);
  assert.deepEqual(await findProjects({ folders: [folder], exclude: [] }, contextOf()), [join(folder, 'work/shop')]);
});

test('the attributes that macOS keeps beside a jar are no library', async () => {
  const { resolve } = await diskWith({ 'app/WEB-INF/lib/a.jar': JAR, 'app/WEB-INF/lib/._a.jar': '\0\x05\x16\x07' });
  assert.deepEqual((await resolve('app')).addresses, ['app/WEB-INF/lib/a.jar']);
});

test('a module that is asked for in another letter case still belongs to its build', async (context) => {
  const { resolve, root } = await diskWith({
    'pom.xml': pom('top:1', modules('app', 'core')),
    'app/pom.xml': pom('app:1', needs('core:1')),
    'app/target/classes/A.class': '',
    'core/pom.xml': pom('core:1'),
    'core/target/classes/C.class': '',
  });
  if (!fs.existsSync(join(root, 'APP'))) fs.symlinkSync('app', join(root, 'APP'));
  pretend(context, 'darwin');
  assert.deepEqual((await resolve('APP')).addresses, ['APP/target/classes', 'core/target/classes']);
});

test('a Class-Path may start with a slash and a drive', () => {
  assert.equal(pathOfUrl('/C:/Program%20Files/a.jar', 'win32'), 'C:/Program Files/a.jar');
  assert.equal(pathOfUrl('/C:/a.jar', 'linux'), '/C:/a.jar');
});

test("a folder in Windows' PATH may stand in quotes", async () => {
  const folder = await scratch({ 'java.exe': '' });
  const machine = machineOf({ platform: 'win32', env: { Path: `"${folder}";` } });
  assert.equal(programOnPath(machine, 'java'), join(folder, 'java.exe'));
});

test('the index waits for a virus scanner that has a new record open', async (context) => {
  const store = new IndexStore(await scratch());
  pretend(context, 'win32');
  let attempts = 0;
  context.mock.method(fs, 'renameSync', (from, to) => (++attempts < 3 ? refuse() : renameSync(from, to)));
  store.write('terms', 'a', Buffer.from('body'));
  assert.equal(store.read('terms', 'a')?.toString(), 'body');
});

test('pruning goes on past a record that another program is removing', async (context) => {
  const store = new IndexStore(await scratch());
  for (const name of ['going', 'staying']) store.write('terms', name, Buffer.from('body'));
  context.mock.method(fs, 'statSync', (path, options) => (path.endsWith('going') ? refuse() : statSync(path, options)));
  assert.equal(prune(store, Infinity), 8);
});

for (const [disk, ino] of [
  ['numbers its files', 7],
  ['numbers every file 0', 0],
] as const) {
  test(`a jar under two spellings counts once, on a disk that ignores case and normal form and ${disk}`, async (context) => {
    const real = join(await scratch({ 'caf\u00e9.jar': JAR }), 'caf\u00e9.jar');
    context.mock.method(fs, 'statSync', () => Object.assign(statSync(real), { ino }));
    context.mock.method(fs.realpathSync, 'native', () => real);
    const starts = ['caf\u00e9.jar', 'CAF\u00c9.JAR', 'cafe\u0301.jar'].map((name) => fileAddress(name));
    const scope = scopeOf(starts);
    assert.equal(scanDisk({ scope }, contextOf()).found.filter(firstReachTest(scope)).length, 1);
  });
}
