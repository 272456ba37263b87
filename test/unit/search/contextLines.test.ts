import assert from 'node:assert/strict';
import { test } from 'node:test';
import { matcher } from '../../support/contentMatcher';

function shown(text, options, name = 'a.txt') {
  return matcher('x', { maxHits: Infinity, ...options })
    .inBytes(name, Buffer.from(text))
    .flatMap(({ before = [], after = [], line }) => [
      ...before.map((it) => `${it.line}-${it.text}`),
      `${line}:`,
      ...after.map((it) => `${it.line}-${it.text}`),
    ])
    .join(' ');
}

test('each line around the hits is given once, in order', () => {
  assert.equal(
    shown('a\nb\nc\nx x\nd\nx\ne\nf\ng\nh\ni\nx', { context: 2 }),
    '2-b 3-c 4: 4: 5-d 6: 7-e 8-f 10-h 11-i 12:',
  );
  assert.equal(shown('x\r\na\r\n', { context: 3 }), '1: 2-a');
  assert.equal(shown('a\nx\nb', { context: 0 }), '2:');
});

test('the last hit that is asked for still gets the lines behind it', () => {
  const far = `${'\n'.repeat(32 * 1024 - 2)}x\nb\nx\nc\n`;
  assert.equal(shown(far, { context: 2, maxHits: 1 }), '32765- 32766- 32767: 32768-b 32769-x');
});

test('the lines of a manifest are unfolded, and keep their stored numbers', () => {
  const manifest = 'A: 1\n 2\nB: x\nC: 3\n 4\nD: 5\n';
  assert.equal(shown(manifest, { context: 1, maxHits: 1 }, 'META-INF/MANIFEST.MF'), '1-A: 12 3: 4-C: 34');
});
