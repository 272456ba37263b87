import assert from 'node:assert/strict';
import { test } from 'node:test';
import { namedInSource } from '../../../src/java/source/namedInSource';
import { outline } from '../../../src/java/source/outline';

function classesFor(name: string, text: string): readonly string[] | undefined {
  return namedInSource(text, outline(text), text.lastIndexOf(name))?.classes;
}

test('a class is looked for in the own package first, whatever the comment above that says', () => {
  const header = '/*\n  The terms are in the\n  package documentation.\n*/\n';
  assert.deepEqual(classesFor('Item', `${header}package a.b;\nimport c.*;\nclass Cart { Item item; }`), [
    'a/b/Item',
    'c/Item',
    'java/lang/Item',
  ]);
});

test('a file without a package looks at the top', () => {
  assert.deepEqual(classesFor('Item', 'class Cart { Item item; }'), ['Item', 'java/lang/Item']);
});
