import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { classFile } from '../../support/classFile';
import { pom } from '../../support/maven';
import { diskWith } from '../../support/resolve';
import { zipOf } from '../../support/zip';

const JAR = zipOf({ 'A.class': '' });
const naming = (classPath: string, more = {}) =>
  zipOf({ 'META-INF/MANIFEST.MF': `Class-Path: ${classPath}\n`, ...more });
const inFolder = (folder: string, files: object) =>
  Object.fromEntries(Object.entries(files).map(([name, it]) => [`${folder}/${name}`, it]));
const WAR = {
  'WEB-INF/lib/a.jar': JAR,
  'WEB-INF/lib/deep/no.jar': JAR,
  'WEB-INF/classes/A.class': '',
  'applet.jar': JAR,
};

test('a war has its classes, then the jars of WEB-INF/lib, packed or not', async () => {
  const { resolve } = await diskWith(
    { 'a.war': zipOf(WAR), 'dist.zip': zipOf({ 'in/b.war': zipOf(WAR) }) },
    inFolder('open', WAR),
  );
  const { kind, addresses, own } = await resolve('a.war');
  assert.deepEqual(
    [kind, addresses, own],
    ['war', ['a.war#WEB-INF/classes/', 'a.war#WEB-INF/lib/a.jar'], ['a.war#WEB-INF/classes/']],
  );
  assert.deepEqual((await resolve('open')).addresses, ['open/WEB-INF/classes', 'open/WEB-INF/lib/a.jar']);
  assert.equal((await resolve('dist.zip')).addresses[1], 'dist.zip#in/b.war#WEB-INF/lib/a.jar');
});

test('a Spring Boot jar has the order of its entries, and that of its index only where it is unpacked', async () => {
  const files = {
    'BOOT-INF/lib/c.jar': JAR,
    'BOOT-INF/lib/a.jar': JAR,
    'BOOT-INF/lib/b.jar': JAR,
    'BOOT-INF/classes/A.class': '',
  };
  const index = '- "BOOT-INF/lib/b.jar"\r\n- "BOOT-INF/lib/gone.jar"\r\n- "a.jar"\r\n';
  const indexed = { ...files, 'BOOT-INF/classpath.idx': index };
  const unpacked = Object.fromEntries(Object.entries(indexed).map(([name, content]) => [`app/${name}`, content]));
  const { resolve } = await diskWith(unpacked, { 'app.jar': zipOf(indexed), 'layer.zip': zipOf(unpacked) });
  const told = async (path: string) => {
    const { addresses, messages } = await resolve(path);
    return [
      addresses
        .slice(1)
        .map((it) => it.split('BOOT-INF/lib/')[1])
        .join(' '),
      ...messages,
    ];
  };
  const gone = 'app/BOOT-INF/classpath.idx: it names BOOT-INF/lib/gone.jar, which is not there';
  assert.deepEqual(await told('app.jar'), ['c.jar a.jar b.jar']);
  assert.deepEqual(await told('app'), ['c.jar b.jar a.jar', gone]);
  assert.deepEqual(await told('layer.zip#app/'), ['c.jar b.jar a.jar', `layer.zip#${gone}`]);
});

test('a jar is followed by what its Class-Path names, depth first and each once', async () => {
  const { resolve } = await diskWith({
    'app.jar': naming('lib/a.jar lib/b%20c.jar conf/ gon\n e.jar https://example.invalid/x.jar'),
    'lib/a.jar': naming('deep.jar ../app.jar stale.jar'),
    'lib/deep.jar': JAR,
    'lib/b c.jar': naming('a.jar'),
    'conf/x': '',
  });
  const { addresses, own, messages } = await resolve('app.jar');
  assert.deepEqual([addresses, own], [['app.jar', 'lib/a.jar', 'lib/deep.jar', 'lib/b c.jar', 'conf'], ['app.jar']]);
  assert.deepEqual(
    messages.map((it) => /names (\S+),/.exec(it)?.[1]),
    ['gone.jar', 'https://example.invalid/x.jar'],
  );
});

test("each module of an ear has its own classes, the ear's libraries and its EJBs, and sees into no war", async () => {
  const web = (name: string) => `<module><web><web-uri>${name}</web-uri><context-root>/</context-root></web></module>`;
  const descriptor = `<application xmlns="x">${web('one.war')}${web('two.war')}${web('gone.war')}
    <module><ejb>beans.jar</ejb></module><library-directory>shared</library-directory></application>`;
  const files = {
    'one.war': naming('util.jar', WAR),
    ...inFolder('two.war', WAR),
    'beans.jar': JAR,
    'util.jar': JAR,
    'shared/s.jar': JAR,
    'lib/l.jar': JAR,
  };
  const { resolveAll } = await diskWith({
    'a.ear': zipOf({ 'META-INF/application.xml': descriptor, ...files }),
    'b.ear': zipOf(files),
  });
  const { classPaths } = await resolveAll('a.ear');
  assert.deepEqual(
    classPaths.map(({ name, addresses }) => `${name}: ${addresses.join(' ').replaceAll('a.ear#', '')}`),
    [
      'one.war: one.war#WEB-INF/classes/ one.war#WEB-INF/lib/a.jar util.jar shared/s.jar beans.jar',
      'two.war: two.war/WEB-INF/classes/ two.war/WEB-INF/lib/a.jar shared/s.jar beans.jar',
      'beans.jar: beans.jar shared/s.jar',
    ],
  );
  assert.deepEqual(classPaths[2].own, ['a.ear#beans.jar']);
  assert.match(classPaths[0].messages.join(), /application.xml: it names gone.war/);
  const [first] = (await resolveAll('b.ear')).classPaths;
  assert.deepEqual([first.name, first.addresses[3]], ['one.war', 'b.ear#lib/l.jar']);
});

test("a folder's classes start where their packages do, and a project in it keeps its own jars", async () => {
  const { resolveAll } = await diskWith({
    'dist/classes/p/A.class': classFile({ name: 'p/A' }),
    'dist/lib/a.jar': JAR,
    'dist/example/pom.xml': pom('example:1'),
    'dist/example/target/example.jar': JAR,
  });
  assert.deepEqual(
    (await resolveAll('dist')).classPaths.map(({ name, addresses }) => [name, ...addresses]),
    [['dist', 'dist/classes', 'dist/lib/a.jar'], ['example']],
  );
});

test('a link to a jar that is gone is named', async () => {
  const { root, resolve } = await diskWith({ 'lib/a.jar': JAR });
  for (const name of ['b.jar', 'notes.txt']) symlinkSync(join(root, 'gone'), join(root, 'lib', name));
  const { addresses, messages } = await resolve('lib');
  assert.deepEqual([addresses, messages], [['lib/a.jar'], ['lib/b.jar: a symbolic link that leads nowhere']]);
});

test('a folder has its jars in the order of their names, and names one that is broken', async () => {
  const { resolve } = await diskWith({
    'lib/b.jar': JAR,
    'lib/a.jar': 'junk',
    'lib/a-sources.jar': JAR,
    'lib/ext/c.jar': JAR,
    'out/p/A.class': '',
    'empty/x': '',
  });
  const { addresses, messages } = await resolve('lib');
  assert.deepEqual(addresses, ['lib/a.jar', 'lib/b.jar', 'lib/ext/c.jar']);
  assert.match(messages.join(), /^lib\/a.jar: /);
  assert.deepEqual((await resolve('out')).own, ['out']);
  await assert.rejects(resolve('empty'), { kind: 'invalid', message: /expected a Maven or Gradle project/ });
  await assert.rejects(resolve('absent'), { kind: 'not-found' });
});
