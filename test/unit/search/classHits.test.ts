import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { ContentQuery } from '../../../src/search/content/contentMatcher';
import { classFile } from '../../support/classFile';
import { matcher } from '../../support/contentMatcher';

const SERVER = classFile({
  name: 'net/Server',
  strings: ['no port'],
  annotations: [{ type: 'net/Listen', values: { backlog: 70_000, mode: { enum: 'net/Mode', name: 'EAGER' } } }],
  fields: [{ name: 'port', descriptor: 'Ljava/util/Map$Entry;' }],
  methods: [
    {
      name: 'start',
      locals: [{ slot: 1, name: 'attempts', descriptor: 'I' }],
      code: [
        ...['sipush 8443', 'bipush -17', 'iconst_4', 'iinc 1 -99', 'wide iinc 1 3600', 'wide iload 300'],
        ['ldc2_w', 86_400_000n],
        ['ldc', { float: 0.1 }],
        ['ldc2_w', { double: 2500 }],
        ['ldc', 0xcafebabe | 0],
        'tableswitch 404:found 405:other 406:found default:other',
        'lookupswitch 31337:found default:other',
        ...['found:', 'new java/util/concurrent/Semaphore', 'other:', 'invokestatic java/lang/System.exit:(I)V'],
      ],
    },
  ],
});

function hits(pattern: string, options: Partial<ContentQuery> = {}, name = 'Server.class'): string[] {
  return matcher(pattern, options)
    .inBytes(name, SERVER)
    .map(
      ({ kind, text, textStart: from, textEnd: to }) =>
        `${kind} ${text.slice(0, from)}«${text.slice(from, to)}»${text.slice(to)}`,
    );
}

test('a number finds constants, operands, the keys of switches and annotation values', () => {
  for (const number of ['8443', '-17', '-99', '3600', '86400000', '0.1', '2500.0', '404', '406', '31337', '70000']) {
    assert.deepEqual(hits(number), [`number «${number}»`]);
  }
  assert.equal(hits('4')[0], 'number «4»');
});

test('a number may be typed as in source', () => {
  const typed = { '0x20FB': '8443', '86_400_000L': '86400000', '0xCAFEBABE': '-889275714', '0.1f': '0.1' };
  for (const [term, number] of Object.entries({ ...typed, '99': '-99', '2500': '2500.0', '2.5e3': '2500.0' })) {
    assert.deepEqual(hits(term), [`number «${number}»`]);
  }
});

test('a part of a number, a variable slot and a gap in a switch are no numbers', () => {
  for (const term of ['443', '844', '-8443', '8443.0', '300', '405']) assert.deepEqual(hits(term), [], term);
});

test('a regex finds the numbers that it matches as a whole', () => {
  assert.deepEqual(hits('8080|8443|864', { regex: true }), ['number «8443»']);
  assert.deepEqual(hits('40\\d', { regex: true }), ['number «404»', 'number «406»']);
});

test('a class name is found as it is written in source, in a stack trace and in a class file', () => {
  assert.deepEqual(hits('java.util.concurrent.Semaphore'), ['name «java.util.concurrent.Semaphore»']);
  assert.deepEqual(hits('Semaphore'), ['name java.util.concurrent.«Semaphore»']);
  assert.deepEqual(hits('concurrent/Sema'), ['name java/util/«concurrent/Sema»phore']);
  assert.deepEqual(hits('util.Map.Entry'), ['name java.«util.Map.Entry»']);
  assert.deepEqual(hits('UTIL.MAP$ENTRY', { ignoreCase: true }), ['name java.«util.Map$Entry»']);
  assert.deepEqual(hits('^net\\.L\\w+$', { regex: true }), ['name «net.Listen»']);
});

test('members, variables and the parts of annotations are shown by name, after the strings', () => {
  assert.deepEqual(hits('port'), ['constant no «port»', 'name «port»']);
  for (const name of ['start', 'exit', 'attempts', 'backlog', 'EAGER'])
    assert.deepEqual(hits(name), [`name «${name}»`]);
});

test('a class is one under any name', () => {
  assert.deepEqual(hits('8443', {}, 'Server.classdata'), ['number «8443»']);
});

test('a hit in a sound class is one whole constant, never a run of the pool', () => {
  const found = (pattern, options = {}) =>
    matcher(pattern, options)
      .inBytes('Server.class', SERVER)
      .map(({ kind, text }) => `${kind} ${text}`);
  assert.deepEqual(found('(I)V'), ['name (I)V']);
  assert.deepEqual(found('LocalVariable'), ['name LocalVariableTable']);
  assert.deepEqual(found('Server[^S]+java', { regex: true }), []);
});
