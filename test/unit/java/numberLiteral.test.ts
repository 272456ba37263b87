import assert from 'node:assert/strict';
import { test } from 'node:test';
import { constantsOfLiteral } from '../../../src/java/numberLiteral';

test('a literal stands for the wider constant that a compiler makes of it', () => {
  const positive = (literal) => constantsOfLiteral(literal).filter((it) => !it.startsWith('-'));
  assert.deepEqual(positive('4.8333335f'), ['4.8333335', '4.833333492279053']);
  assert.deepEqual(positive('0xFF'), ['255', '255.0']);
  assert.deepEqual(positive('123456789'), ['123456789', '1.2345679E8', '1.23456789E8']);
  assert.deepEqual(positive('8.6'), ['8.6']);
});
