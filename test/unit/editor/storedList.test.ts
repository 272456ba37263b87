import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isTextQuery, withRecent } from '../../../src/features/find/editor/textQuery';
import { StoredList } from '../../../src/editor/storedList';

function listOver(stored) {
  const values = new Map([['key', stored]]);
  const store = { get: (key) => values.get(key), update: async (key, value) => void values.set(key, value) };
  return { values, list: new StoredList(store, 'key', isTextQuery) };
}

test('recent searches in format version 1 open whole', () => {
  const items = [{ pattern: 'a.b', regex: true, matchCase: true, wholeWord: true, names: '*.xml' }, { pattern: 'x' }];
  assert.deepEqual(listOver({ version: 1, items }).list.read(), items);
});

test('what is not a list, or not an item, does not hide the rest', () => {
  assert.deepEqual(listOver('junk').list.read(), []);
  assert.deepEqual(listOver({ version: 1, items: [null, 7, { pattern: 'x' }] }).list.read(), [{ pattern: 'x' }]);
});

test('a list from a newer release is never overwritten', async () => {
  const stored = { version: 2, entries: ['kept'] };
  const { list, values } = listOver(stored);
  await assert.rejects(list.write([{ pattern: 'x' }]), /newer Jardive/);
  assert.equal(values.get('key'), stored);
});

test('a repeated search moves to the front, unless its options differ', () => {
  const recent = [
    { pattern: 'a', regex: true },
    { pattern: 'a', regex: false },
  ];
  assert.deepEqual(withRecent({ pattern: 'a' }, recent), [{ pattern: 'a' }, recent[0]]);
});
