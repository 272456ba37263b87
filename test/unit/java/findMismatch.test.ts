import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import JSZip from 'jszip';
import { parseClassFile } from '../../../src/java/classFile/parseClassFile';
import { findMismatch } from '../../../src/java/source/findMismatch';
import { sourceText } from '../../../src/java/source/sourceText';
import { sourcesOf as javaSources } from '../../javac/sources';
import { classFile } from '../../support/classFile';
import { RELEASES, compiledFolder } from '../../support/javac';
import { classesOf, sourcesOf } from '../../support/languages';

async function familyIn(jar, name) {
  const entries = (await JSZip.loadAsync(await jar)).file(new RegExp(`^${name}(\\$.+)?\\.class$`));
  const classes = await Promise.all(entries.map(async (entry) => parseClassFile(await entry.async('nodebuffer'))));
  return new Map(classes.sort((a, b) => a.name.length - b.name.length).map((it) => [it.name, it]));
}

const SOURCE = `package p;
class Till {
  int limit;
  void open() {
    log("com.acme.Till", 4000);

    ring("ding");
  }
}
`;

function till({ hasLines = true, logger = 'com.acme.Till', more = [] } = {}) {
  const code = [
    ...['line 5', ['ldc', logger], ['ldc', 4000], 'invokestatic p/Base.log:(Ljava/lang/String;I)V'],
    ...['line 7', ['ldc', 'ding'], 'invokestatic p/Base.ring:(Ljava/lang/String;)V', ...more, 'line 8', 'return'],
  ].filter((step) => hasLines || !String(step).startsWith('line'));
  const spec = { name: 'p/Till', fields: [{ name: 'limit', descriptor: 'I' }], methods: [{ name: 'open', code }] };
  return new Map([['p/Till', parseClassFile(classFile(spec))]]);
}

test('a call, a constant, a member or a line that differs is named', () => {
  for (const [from, to, expected] of [
    ['ring(', 'knock(', 'the class calls ring on line 7, and the source does not'],
    ['"ding");', '"ding"); lock();', 'the source calls lock on line 7, and the class does not'],
    ['"ding"', '"din"', 'the source has "din" on line 7, and the class does not'],
    ['4000', '4_001', 'the source has 4_001 on line 5, and the class does not'],
    ['int limit;', '', 'the class has limit, and the source does not'],
    ['int limit;', 'int limit; void shut() {}', 'the source has shut, and the class does not'],
    ['class Till', 'class Bill', 'the source has no class Till'],
    ['package p;', '// A licence.\npackage p;', 'the class has code on line 7, and the source has none there'],
  ])
    assert.equal(findMismatch(sourceText('Till.java', SOURCE.replace(from, to), till())), expected);
  assert.equal(
    findMismatch(sourceText('Till.java', SOURCE.replace('ring(', 'knock('), till({ hasLines: false }))),
    'the class calls ring in open, and the source does not',
  );
});

test('comments, line ends, dead code, shading and weaving raise no alarm', () => {
  for (const [source, family] of [
    [SOURCE.replaceAll('\n', '\r\n').replace('4000', '0xfa0 /* four */'), till()],
    [SOURCE.replace('\n\n', '\n    if (DEBUG) trace("open", 17);\n'), till()],
    [SOURCE, till({ logger: 'shaded.acme.Till' })],
    [SOURCE, till({ more: ['invokestatic org/aspectj/runtime/reflect/Factory.makeJP:()V'] })],
    [`\n\n\n${SOURCE}`, till({ hasLines: false })],
  ])
    assert.equal(findMismatch(sourceText('Till.java', source, family)), undefined, source);
});

test('a file with no class around its methods matches', () => {
  const main = parseClassFile(classFile({ name: 'Hello', methods: [{ name: 'main', code: ['line 2', 'return'] }] }));
  assert.equal(findMismatch(sourceText('Hello.java', 'void main() {\n}\n', new Map([['Hello', main]]))), undefined);
});

test('what each javac made matches its source', async () => {
  const folder = await compiledFolder();
  for (const release of RELEASES) {
    for (const part of ['app', 'lib']) {
      for (const [path, source] of Object.entries(javaSources(part, release))) {
        const family = await familyIn(readFileSync(join(folder, `${release}/${part}.jar`)), path.replace('.java', ''));
        assert.equal(findMismatch(sourceText(path, source, family)), undefined, `${release} ${path}`);
      }
    }
  }
});

test('what Lombok, Kotlin, Scala and Groovy add raises no alarm, and a change does', async () => {
  for (const [language, path, name, from, to, expected] of [
    ['lombok', 'crm/Customer.java', 'crm/Customer', 'log.info', 'log.fine', /calls info on line 26/],
    ['kotlin', 'commonMain/Cart.kt', 'shop/cart/Cart', 'fun pay', 'fun settle', /the class has pay/],
    ['kotlin', 'commonMain/Cart.kt', 'shop/cart/CartKt', '"nobody"', '"anybody"', /"anybody" on line 81/],
    ['scala', 'Stock.scala', 'depot/stock/Stock', '\ntrait', '\n\ntrait', /code on line \d+, and the source has none/],
    ['groovy', 'Order.groovy', 'desk/Order', '\n/** An', '\n\n\n/** An', /code on line \d+, and the source has none/],
  ]) {
    const [source, family] = [sourcesOf(language)[path], await familyIn(classesOf(language), name)];
    assert.equal(findMismatch(sourceText(path, source, family)), undefined, name);
    assert.match(findMismatch(sourceText(path, source.replace(from, to), family)) ?? '', expected);
  }
});
