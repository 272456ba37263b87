import assert from 'node:assert/strict';
import { test } from 'node:test';
import { classAt, parseClassQuery } from '../../../src/java/className';

test("a class's name is its path below its root and release", () => {
  assert.deepEqual(classAt('a/C.class'), { root: '', name: 'a/C' });
  assert.deepEqual(classAt('app/WEB-INF/classes/a/C.class'), { root: 'app/WEB-INF/classes/', name: 'a/C' });
  const versioned = classAt('BOOT-INF/classes/META-INF/versions/17/a/C.class');
  assert.deepEqual(versioned, { root: 'BOOT-INF/classes/', name: 'a/C', release: 17 });
  assert.equal(classAt('a/C.java'), undefined);
});

test('classes/ is a root in a jmod and a package elsewhere', () => {
  assert.equal(classAt('classes/C.class', 'm.jmod').name, 'C');
  assert.equal(classAt('classes/C.class', 'm.jar').name, 'classes/C');
});

test('each spelling of a name matches the classes that it can mean', () => {
  const classes = ['a/b/C', 'a/b/C$In', 'x/a/b/C', 'a/b/XC', 'C', 'a/b/C$'];
  for (const [spellings, expected] of [
    [['a.b.C', 'a/b/C.class', '/a/b/C', 'a\\b\\C.class', '[La.b.C;', 'WEB-INF/classes/a/b/C.class'], ['a/b/C']],
    [['a.b.C.In', 'a.b.C$In', 'C.In', 'C$In', 'In'], ['a/b/C$In']],
    [
      ['C', 'C.class'],
      ['a/b/C', 'x/a/b/C', 'C'],
    ],
    [['a.b.C$'], ['a/b/C$']],
    [['b.C', 'a.b.c', 'a.b.(C)'], []],
  ]) {
    for (const typed of spellings) assert.deepEqual(classes.filter(parseClassQuery(typed).matches), expected, typed);
  }
});

test('what cannot be a class name is refused', () => {
  for (const typed of ['', 'a..C', 'a.b.', 'two words'])
    assert.throws(() => parseClassQuery(typed), /not a class name/);
});

test('each module of a JDK image is a root', () => {
  assert.deepEqual(classAt('java.base/java/lang/String.class', 'modules'), {
    root: 'java.base/',
    name: 'java/lang/String',
  });
  assert.deepEqual(classAt('a/B.class', 'modules.jar'), { root: '', name: 'a/B' });
});
