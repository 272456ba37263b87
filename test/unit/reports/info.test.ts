// What an archive declares, and where its bytes go.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatAddress, parseAddress } from '../../../src/archive/address';
import { infoJobs } from '../../../src/features/info/jobs';
import { moduleInfo } from '../../support/classFile';
import { contextOf } from '../../support/inProcess';
import { rawZip, zipOf } from '../../support/zip';

async function declared(files, name = 'a.jar') {
  const found = await infoJobs.declarations(parseAddress(name), contextOf({ [name]: await zipOf(files) }));
  const line = (named) => named && `${named.name} at ${formatAddress(named.address).slice(name.length + 1)}`;
  return {
    ...found,
    start: [found.mainClass, found.startClass].map(line),
    module: line(found.module),
    services: found.services.map((service) => [service, ...service.providers].map(line)),
  };
}

async function parts(sizes, address = 'a.war', limit = undefined) {
  const jar = rawZip(Object.entries(sizes).map(([name, size]) => ({ name, content: 'x'.repeat(size) })));
  const found = await infoJobs.sizes({ address: parseAddress(address), limit }, contextOf({ 'a.war': jar }));
  return { ...found, lines: found.parts.map(({ kind, name, size }) => `${kind} ${name} ${size}`) };
}

test('a class that is named leads to the file that Java loads, or else to the entry that names it', async () => {
  const { start, services, module } = await declared({
    'META-INF/MANIFEST.MF':
      'Main-Class: boot.Launcher \r\nStart-Class: shop.M\r\n ain\r\nAutomatic-Module-Name: shop\r\n',
    'BOOT-INF/classes/shop/Main.class': '',
    'BOOT-INF/classes/META-INF/services/a.Codec':
      '\ufeff# ours\r\nshop.Main  # first\r\n\r\nother.Codec$Fast\r\nshop.Main',
    'META-INF/services/a.None': '# nothing',
    'docs/META-INF/services/a.Example': 'a.B',
    'META-INF/spring.factories': 'a.Spring=a.C',
  });
  const file = 'BOOT-INF/classes/META-INF/services/a.Codec';
  assert.deepEqual(start, ['boot.Launcher at META-INF/MANIFEST.MF', 'shop.Main at BOOT-INF/classes/shop/Main.class']);
  assert.deepEqual(services, [[`a.Codec at ${file}`, start[1], `other.Codec$Fast at ${file}`]]);
  assert.equal(module, 'shop at META-INF/MANIFEST.MF');
});

test("a module's descriptor beats the manifest, and adds its providers", async () => {
  const path = 'META-INF/versions/9/module-info.class';
  const files = (multi) => ({
    'META-INF/MANIFEST.MF': `Multi-Release: ${multi}\nAutomatic-Module-Name: automatic\n`,
    'META-INF/services/a.S': 'a.One',
    [path]: moduleInfo({ name: 'declared', provides: { 'a/S': ['a/One', 'a/Two'] } }),
  });
  const { module, services } = await declared(files(true));
  assert.equal(module, `declared at ${path}`);
  assert.deepEqual(
    services.flat().map((line) => line.split(' ')[0]),
    ['a.S', 'a.One', 'a.Two'],
  );
  assert.match((await declared(files(false))).module, /^automatic/);
  assert.match((await declared({ 'classes/module-info.class': files(true)[path] }, 'a.jmod')).module, /^declared/);
  assert.equal((await declared({ 'module-info.class': 'no class' })).problems.length, 1);
});

test('native libraries are told by their suffixes', async () => {
  const native = ['linux/libz.so', 'libz.so.1.2', 'win/Z.DLL', 'libz.dylib', 'libz.jnilib', 'aix/libz.a'];
  const others = ['so', 'libz.so.sha1', 'x.dll/', 'Also.class', 'names.a'];
  const { nativeLibraries } = await declared(Object.fromEntries([...native, ...others].map((name) => [name, 'x'])));
  assert.deepEqual(
    nativeLibraries.map(({ name }) => name),
    native,
  );
});

const WAR = {
  'WEB-INF/': 0,
  'WEB-INF/lib/big.jar': 50,
  'WEB-INF/lib/small.jar': 9,
  'WEB-INF/web.xml': 8,
  'WEB-INF/classes/com/acme/shop/Cart.class': 20,
  'WEB-INF/classes/com/acme/shop/tax/Rate.class': 10,
  'WEB-INF/classes/org/apache/text/Words.class': 7,
  'WEB-INF/classes/org/apache/lang/Chars.class': 6,
  'WEB-INF/classes/Top.class': 5,
  'static/img/a.png': 3,
  'static/img/b.png': 1,
};

test('the bytes of a war go by library and package, each once', async () => {
  const { lines, size, files } = await parts(WAR);
  assert.deepEqual(lines, [
    'library big.jar 50',
    'package com.acme.shop 30',
    'library small.jar 9',
    'file WEB-INF/web.xml 8',
    'package org.apache.text 7',
    'package org.apache.lang 6',
    'class Top.class 5',
    'folder static/img 4',
  ]);
  assert.deepEqual([size, files], [119, 10]);
  const limited = await parts(WAR, 'a.war', 2);
  assert.deepEqual([limited.lines.length, limited.size], [2, 119]);
});

test('a package has its classes and its packages', async () => {
  const { lines } = await parts(WAR, 'a.war#WEB-INF/classes/com/acme/shop/');
  assert.deepEqual(lines, ['class Cart.class 20', 'package com.acme.shop.tax 10']);
});

test('the package that has most of a jar is taken apart', async () => {
  const { lines } = await parts({
    'db/sql/A.class': 5,
    'db/io/B.class': 4,
    'db/io/fs/C.class': 3,
    'db/Driver.class': 4,
    'META-INF/versions/11/db/D.class': 1,
  });
  assert.deepEqual(lines, [
    'package db.io 7',
    'package db.sql 5',
    'class Driver.class 4',
    'folder META-INF/versions/11/db 1',
  ]);
});

test('an archive without a suffix is a library too', async () => {
  const jar = rawZip([
    { name: 'layer', content: rawZip([{ name: 'a' }]) },
    { name: 'config', content: '{}' },
  ]);
  const found = await infoJobs.sizes({ address: parseAddress('a.zip') }, contextOf({ 'a.zip': jar }));
  assert.deepEqual(
    found.parts.map(({ kind, name }) => `${kind} ${name}`),
    ['library layer', 'file config'],
  );
});

test('a path of thousands of folders is one part', async () => {
  const { parts: found } = await parts({ [`${'a/'.repeat(30_000)}b.jar`]: 1 });
  assert.deepEqual(
    found.map(({ name }) => name),
    ['b.jar'],
  );
});
