// Damaged metadata and broken source must give an error of their own or a result, and never anything else.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import JSZip from 'jszip';
import { annotationsOf } from '../../../src/java/classFile/annotations';
import { parseClassFile } from '../../../src/java/classFile/parseClassFile';
import { metadataOf, readMetadata } from '../../../src/java/kotlin/readMetadata';
import { outlineOf } from '../../../src/java/source/outlineOf';
import { kotlinText } from '../../../src/java/source/sourceText';
import { Excerpts } from '../../../src/features/cat/excerpts';
import { classFile } from '../../support/classFile';
import { classesOf, sourcesOf } from '../../support/languages';

const withMetadata = (values) =>
  parseClassFile(classFile({ name: 'p/A', annotations: [{ type: 'kotlin/Metadata', values }] }));

test('metadata that is cut short, or has a type without an end, is named as damaged', () => {
  // A class whose supertype is type 0 of the table, which is its own argument.
  const endless = '\0\0\x18\0\x10\0\xf2\x01\x08\x0a\x06\x30\0\x12\x02\x18\0';
  for (const [data, message] of [
    ['\0\x09', /Kotlin's metadata is truncated/],
    ['\0\0\x18\x05', /names string 5 of 1/],
    [endless, /a type without an end/],
  ]) {
    const damaged = withMetadata({ k: 1, d1: [data], d2: ['p/A'] });
    assert.throws(() => readMetadata(damaged), { kind: 'damaged', message });
    assert.equal(metadataOf(damaged), undefined);
  }
});

test('a class with any byte of its metadata changed is printed, or has none', async () => {
  const entry = (await JSZip.loadAsync(await classesOf('kotlin'))).files['shop/cart/Cart.class'];
  const annotations = annotationsOf(parseClassFile(await entry.async('nodebuffer')));
  const { elements } = annotations.find(({ value }) => value.descriptor === 'Lkotlin/Metadata;').value;
  const [[data], d2] = ['d1', 'd2'].map((name) =>
    elements.find((it) => it.name === name).value.values.map((it) => it.value),
  );
  let printed = 0;
  for (let at = 1; at < data.length; at++) {
    const changed = withMetadata({
      d1: [data.slice(0, at) + String.fromCharCode((at * 37) % 256) + data.slice(at + 1)],
      d2,
    });
    if (metadataOf(changed)) printed += kotlinText(new Map([['p/A', changed]])).declarations.length;
  }
  assert.ok(printed > 0 && printed < data.length);
});

test('source with any part missing has an outline whose names are within their declarations', () => {
  for (const [language, path] of [
    ['kotlin', 'commonMain/Cart.kt'],
    ['scala', 'Stock.scala'],
    ['groovy', 'Order.groovy'],
  ] as const) {
    const whole = sourcesOf(language)[path];
    const property = fc.property(fc.nat(whole.length), fc.oneof(fc.nat(20), fc.nat(whole.length)), (from, length) => {
      const source = whole.slice(0, from) + whole.slice(from + length);
      const declarations = outlineOf(source, language);
      const check = ({ start, end, nameSpan, children }) => {
        assert.ok(start <= nameSpan.start && nameSpan.start <= nameSpan.end && nameSpan.end <= end);
        children.forEach(check);
      };
      declarations.forEach(check);
      for (const it of declarations)
        assert.ok([...new Excerpts(source, declarations, language).outline(it)].length > 0);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  }
});

test('a brace in a string within a template closes nothing', () => {
  const [{ children }] = outlineOf('class A {\n  val a = "${b + "}".length}"\n  val c = 1\n}', 'kotlin');
  assert.deepEqual(
    children.map(({ name }) => name),
    ['a', 'c'],
  );
});

test("Scala 3's indentation stands for braces", () => {
  const source =
    'enum Tone:\n  case Low\n  def louder: Tone =\n    val next = Low\n    next\nend Tone\n\ndef main(): Unit = ()\n';
  const names = (all) => all.map(({ name, children }) => (children.length > 0 ? `${name}{${names(children)}}` : name));
  assert.equal(names(outlineOf(source, 'scala')).join(), 'Tone{Low,louder},main');
});
