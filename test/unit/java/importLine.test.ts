import assert from 'node:assert/strict';
import { test } from 'node:test';
import { importedIn } from '../../../src/java/source/importLine';

test('an import names a class, the class of a member, or a package', () => {
  const expected = {
    'import a.b.C;': { className: 'a.b.C' },
    'import a.b.C.Inner; // used below': { className: 'a.b.C.Inner' },
    'import static a.b.C.MAX_SIZE;': { className: 'a.b.C' },
    'import static a.b.C.*;': { className: 'a.b.C' },
    'import a.`in`.C as D': { className: 'a.in.C' },
    'import a.b.{ C, D }': { className: 'a.b.C' },
    'import a.b.*;': { packageName: 'a.b' },
    'import a.b._': { packageName: 'a.b' },
    'import a.b.launch': { packageName: 'a.b' },
    'import files/a.jar': undefined,
  };
  for (const [line, named] of Object.entries(expected)) assert.deepEqual(importedIn(line), named, line);
});
