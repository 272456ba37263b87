import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ClassScanner } from '../../../src/classpath/linker/classScanner';
import { type Outline, outlineOf } from '../../../src/classpath/linker/outline';
import { parseClassFile } from '../../../src/java/classFile/parseClassFile';
import { forEachReference } from '../../../src/java/classFile/symbolicReferences';
import { classFile, runnable } from '../../support/classFile';
import { method, using } from '../../support/linkage';

const plain = (outline: Outline): object => ({ ...outline, members: [...outline.members] });

test('the scanner gives the outline and the references that the parser gives', () => {
  const many = Array.from({ length: 9000 }, (_, index) => `getstatic a/Ü${index % 70}.n${index}:I`);
  const code = [
    'tableswitch 1:end default:end',
    'wide iinc 300 1',
    'lookupswitch 5:end default:end',
    'new a/B',
    'end:',
  ];
  const arrays = ['anewarray [La/D;', 'invokevirtual [La/E;.clone:()Ljava/lang/Object;'];
  const bytes = classFile({
    ...using('a/A', ...code, runnable('newInvokeSpecial a/F.<init>:(La/C;)V'), ...arrays, ...many),
    nestHost: 'a/H',
    nestMembers: ['a/M', 'a/N'],
    permits: ['a/P'],
  });
  const parsed = parseClassFile(bytes);
  const expected = new Set<string>();
  forEachReference(parsed, (reference) => expected.add(JSON.stringify(reference)));
  assert.ok(expected.size > many.length + 5);
  // One scanner fills array after array with rows.
  const scanner = new ClassScanner();
  for (const { outline, references } of Array.from({ length: 5 }, () => scanner.scan(bytes))) {
    assert.deepEqual(plain(outline), plain(outlineOf(parsed)));
    assert.deepEqual(new Set(references.spell(references.rows(() => true)).map((it) => JSON.stringify(it))), expected);
  }
});

test('a class has its members by any name, and no others', () => {
  const names = ['größe', '𝒳', ...Array.from({ length: 5000 }, (_, index) => `m${index}`)];
  const bytes = classFile({ name: 'a/A', methods: names.map((name) => method(name)) });
  const keys = names.map((name) => `${name}.()V`);
  for (const { members } of [new ClassScanner().scan(bytes).outline, outlineOf(parseClassFile(bytes))]) {
    assert.deepEqual(members.keys(), keys);
    for (const key of keys) assert.equal(members.get(key), 1, key);
    assert.equal(members.get('grösse.()V'), undefined);
  }
});
