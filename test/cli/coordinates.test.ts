// Coordinates stand for a file of the local repository or of Gradle's cache, in every face.
import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { parseCoordinates } from '../../src/projects/parseCoordinates';
import { compareApi, find, open } from '../../dist/index.js';
import { classFile } from '../support/classFile';
import { jardive } from '../support/cli';
import { inRepository } from '../support/conflict';
import { jarOf, method, using } from '../support/linkage';
import { startServer } from '../support/mcp';
import { scratch, writeFiles } from '../support/scratch';
import { zipOf } from '../support/zip';

const IS_WINDOWS = process.platform === 'win32';
const CACHE = 'gradle/caches/modules-2/files-2.1';
const methods = (...names: string[]) => names.map((name) => method(name, 'public static'));

/** In version 2, `close` has moved to a superclass in another library, and `flush` is gone. */
const folder = scratch({
  ...inRepository('shop', '1', undefined, 'lib:1'),
  'project/target/classes/a/Main.class': classFile(using('a/Main', 'invokestatic p/Lib.flush:()V')),
  ...inRepository('lib', '1', jarOf([{ name: 'p/Lib', methods: methods('close', 'flush') }], { 'v.txt': 'one' })),
  ...inRepository('lib', '2', jarOf([{ name: 'p/Lib', superName: 'b/Base' }], { 'v.txt': 'two' }), 'base:1'),
  ...inRepository('base', '1', jarOf([{ name: 'b/Base', methods: methods('close') }])),
  ...inRepository('other', '1', zipOf({ 'v.txt': 'not asked for' })),
  'repository/g/lib/2/lib-2-sources.jar': zipOf({ 'p/Lib.java': 'package p;\n/** As written. */\nclass Lib {}\n' }),
  'repository/g/lib/2/lib-2-linux.jar': zipOf({ 'v.txt': 'native' }),
  [`${CACHE}/g/lib/10/0a/lib-10.jar`]: zipOf({ 'v.txt': 'cached' }),
  [`${CACHE}/g/ui/1/0b/ui-1.aar`]: zipOf({ 'v.txt': 'android' }),
  'secret.jar': zipOf({ 'v.txt': 'secret' }),
});

const run = async (line: string) =>
  jardive(await folder, ...line.split(' '), '--repository', 'repository', {
    env: { GRADLE_USER_HOME: join(await folder, 'gradle') },
  });

test("coordinates are read in Gradle's spelling and in Maven's, and nothing else is taken for them", () => {
  const read = (text: string) => {
    const found = parseCoordinates(text);
    return found && [found.group, found.artifact, found.version, found.classifier, found.extension].join(' ');
  };
  assert.equal(read('a.b:c_2.13:1.0-rc+2#x/Y.class'), 'a.b c_2.13 1.0-rc+2  ');
  assert.equal(read('a:b:1:linux@aar'), 'a b 1 linux aar');
  assert.equal(read('a:b:jar:1:compile'), 'a b 1  jar');
  assert.equal(read('a:b:jar:linux:1'), 'a b 1 linux jar');
  assert.equal(read('a:b:test-jar:1:test'), 'a b 1 tests jar');
  for (const text of ['a:b', 'jar:file:a.jar!/x', 'C:\\a:b:1', 'a.B::run', 'a:b:1/..', '../a:b:1', 'a:b:1:c:d'])
    assert.equal(read(text), undefined, text);
});

test("a command takes them for a PATH and in an address, from the repository or Gradle's cache", async () => {
  assert.deepEqual(
    (await run('diff --api g:lib:1 g:lib:2')).lines.filter((it) => it.includes('breaks')),
    ['removed void p.Lib.flush() (breaks: NoSuchMethodError)'],
  );
  assert.equal((await run('cat g:lib:2:linux#v.txt')).stdout, 'native');
  const { lines } = await run('find -c d v.txt g:lib:10 g:ui:1');
  assert.match(lines.join(), /lib-10\.jar#v\.txt.*ui-1\.aar#v\.txt/);
});

test('one that is not downloaded is an error that names the versions at hand and the command', async () => {
  const { status, stderr } = await run('which p.Lib g:lib:3:linux');
  assert.equal(status, 2);
  assert.match(stderr, /g:lib:3:linux: .*versions there: 1, 2, 10; .*dependency:get -Dartifact=g:lib:3:jar:linux\n/);
});

test('a file of that name wins', { skip: IS_WINDOWS && 'no name has a colon there' }, async () => {
  await writeFiles(await folder, { 'g:base:1': zipOf({ 'v.txt': 'the file' }) });
  assert.equal((await run('cat g:base:1#v.txt')).stdout, 'the file');
});

test('the library takes them as sources and in open', async () => {
  const repository = join(await folder, 'repository');
  const seen = [];
  for await (const { member, breaks } of compareApi('g:lib:1', 'g:lib:2', { repository }))
    if (breaks) seen.push(member);
  for await (const match of find('g:lib:1', { name: 'v.txt', repository })) seen.push(String(await match.bytes()));
  seen.push(String(await open('g:lib:2#v.txt', { repository }).bytes()));
  assert.deepEqual(seen, ['flush', 'one', 'two']);
});

test('an agent weighs an upgrade by them, and reaches nothing else through them', async () => {
  const root = await folder;
  await writeFiles(root, { 'repository/g/link/1/': '' });
  if (!IS_WINDOWS) symlinkSync(join(root, 'secret.jar'), join(root, 'repository/g/link/1/link-1.jar'));
  const { answer, error } = await startServer(join(root, 'project'), ['--repository', '../repository']);

  const changes = await answer('compare', { old: 'g:lib:1', new: 'g:lib:2', api: true, used_by: 'project' });
  assert.match(changes, /removed void p\.Lib\.flush.*used by a\.Main/);
  assert.doesNotMatch(changes, /Incomplete|close/);
  assert.match(await answer('find_entry', { name: 'Lib.class', within: 'g:lib:2' }), /^g:lib:2#p\/Lib\.class/m);
  assert.match(await answer('read', { address: 'g:lib:2#p/Lib.class' }), /As written/);
  assert.doesNotMatch(await answer('find_text', { text: 'two' }), /v\.txt/, 'it is not on the class path');

  assert.match(await error('find_entry', { name: 'v', within: 'g:lib:3' }), /dependency:get/);
  for (const address of ['g:link:1', '..:..:secret', 'g:..:..', '../repository/g/other/1/other-1.jar'])
    assert.match(await error('read', { address: `${address}#v.txt` }), /outside|no such file/);
});
