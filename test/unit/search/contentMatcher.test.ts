import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { STRIDE } from '../../../src/search/content/lineScanner';
import { compileRegex } from '../../../src/search/regex/compileRegex';
import { HEAD_SIZE } from '../../../src/search/text/detectEncoding';
import { unfoldedPosition } from '../../../src/search/text/unfoldedLines';
import { classFile } from '../../support/classFile';
import { found, matcher } from '../../support/contentMatcher';

const MANIFEST = 'META-INF/MANIFEST.MF';

/** Hands out one buffer again and again, as a reader does. */
async function* chunked(bytes: Buffer, sizeAt: (offset: number) => number) {
  const shared = Buffer.alloc(bytes.length);
  for (let offset = 0; offset < bytes.length;) {
    const length = bytes.copy(shared, 0, offset, offset + sizeAt(offset));
    yield shared.subarray(0, length);
    shared.fill(0x3f, 0, length);
    offset += length;
  }
}

test('a word is at the same line and column in every encoding and with every line end', () => {
  for (const encoding of ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252']) {
    for (const end of ['\n', '\r\n', '\r']) {
      for (const addBOM of [true, false]) {
        const bytes = iconv.encode(['café', '', '5 € café and more'].join(end), encoding, { addBOM });
        assert.deepEqual(found('café', bytes), ['1:0 café', '3:4 café'], encoding);
        assert.deepEqual(found('€ CAFÉ', bytes, { ignoreCase: true }), ['3:2 € café'], encoding);
        assert.deepEqual(found('^caf.$', bytes, { regex: true }), ['1:0 café'], encoding);
      }
    }
  }
});

test('any other encoding is searched once it is named', () => {
  assert.deepEqual(found('日本', iconv.encode('表 日本', 'shift_jis'), { encoding: 'shift_jis' }), ['1:2 日本']);
  assert.deepEqual(found('abc', iconv.encode('x abc', 'utf-32le'), { encoding: 'utf-32le' }), ['1:2 abc']);
});

test('a bad regex or encoding is refused before any entry is searched', () => {
  assert.throws(() => matcher('(', { regex: true }), { kind: 'invalid' });
  assert.throws(() => matcher('a', { encoding: 'klingon' }), { kind: 'invalid' });
});

test('case is ignored beyond ASCII, whichever of the two is typed', () => {
  const pairs = [
    ['привет', 'ПРИВЕТ'],
    ['οδος', 'ΟΔΟΣ'],
    ['istanbul', 'İSTANBUL'],
    ['𐐨', '𐐀'],
  ];
  for (const [lower, upper] of pairs) {
    assert.deepEqual(found(lower, `x ${upper}`, { ignoreCase: true }), [`1:2 ${upper}`]);
    assert.deepEqual(found(upper, `x ${lower}`, { ignoreCase: true }), [`1:2 ${lower}`]);
    assert.deepEqual(found(lower, upper), []);
  }
  assert.deepEqual(found('straße', 'STRASSE', { ignoreCase: true }), ['1:0 STRASSE']);
});

test('composed and decomposed spellings find each other', () => {
  for (const word of ['Việt café', '한글']) {
    assert.equal(found(word.normalize('NFC'), word.normalize('NFD')).length, 1);
    assert.equal(found(word.normalize('NFD'), word.normalize('NFC')).length, 1);
  }
});

test('a whole word has no letter of any script beside it', () => {
  assert.deepEqual(found('log', 'logger élog log_ (log)', { wholeWord: true }), ['1:18 log']);
  assert.deepEqual(found('.log', 'a.logs a.log', { wholeWord: true }), ['1:8 .log']);
  assert.deepEqual(found('a|ab', 'ab', { wholeWord: true, regex: true }), ['1:0 ab']);
});

test('a regex stays within a line, and an empty match counts once', () => {
  assert.deepEqual(found('a\\sb', 'a\nb', { regex: true }), []);
  assert.deepEqual(found('^$', 'a\n\nb\n', { regex: true }), ['2:0 ']);
  assert.deepEqual(found('x*', 'ab\naxx', { regex: true }), ['1:0 ', '2:1 xx']);
});

test('an escape in a properties file is found by its meaning and by its spelling', () => {
  const text = 'k=\\u00e9 caf\\u00E9 \\\\u00e9 \\ud83d\\ude00 \\u0041BC';
  const inProperties = (pattern: string) => found(pattern, text, {}, 'a.properties');
  assert.deepEqual(inProperties('é'), ['1:2 \\u00e9', '1:12 \\u00E9']);
  assert.deepEqual(inProperties('😀'), ['1:27 \\ud83d\\ude00']);
  assert.deepEqual(inProperties('ABC'), ['1:40 \\u0041BC']);
  assert.deepEqual(inProperties('caf'), ['1:9 caf']);
  assert.deepEqual(inProperties('\\u00E9'), ['1:12 \\u00E9']);
  assert.deepEqual(found('é', text), []);
});

test('a hit across a wrap starts on one stored line and ends on the next', () => {
  const bytes = Buffer.from('A: b\r\nImport: org.ex\r\n ample.api\r\n');
  assert.deepEqual(matcher('example').inBytes(MANIFEST, bytes), [
    {
      kind: 'text',
      line: 2,
      column: 12,
      endLine: 3,
      endColumn: 6,
      text: 'Import: org.example.api',
      textStart: 12,
      textEnd: 19,
    },
  ]);
});

test('wherever a manifest is wrapped, its hits lead to the same unfolded place', () => {
  const line = Buffer.from('Name: é😀日本 Müller!');
  for (let first = 1; first < line.length; first++) {
    for (let second = first; second < line.length; second++) {
      const parts = [line.subarray(0, first), line.subarray(first, second), line.subarray(second)];
      const bytes = Buffer.from(parts.map((part) => part.toString('latin1')).join('\r\n '), 'latin1');
      const [hit] = matcher('本 Mü').inBytes(MANIFEST, bytes);
      assert.deepEqual(unfoldedPosition(bytes, hit.line, hit.column), { line: 1, column: 10 });
      assert.deepEqual(unfoldedPosition(bytes, hit.endLine, hit.endColumn), { line: 1, column: 14 });
    }
  }
});

test('binary entries give printable hits, placed by byte', () => {
  const bytes = Buffer.concat([Buffer.of(0, 0x0a, 0xff, 0x1b), Buffer.from('é Привет\0')]);
  assert.deepEqual(matcher('привет', { ignoreCase: true }).inBytes('a.bin', bytes), [
    { kind: 'binary', line: 2, column: 5, endLine: 2, endColumn: 17, text: '..é Привет.', textStart: 4, textEnd: 10 },
  ]);
  assert.deepEqual(found('ÿ', bytes), []);
  assert.deepEqual(found('\\xff\\e', bytes, { regex: true }), ['2:0 ÿ.']);
});

test('a class gives its constants, and its bytes only if it is damaged', () => {
  const bytes = classFile({
    name: 'shop/Greeter',
    strings: ['Hello 😀\0!'],
    annotations: [{ type: 'shop/Path', values: { value: '/orders' } }],
  });
  const hits = (pattern: string, content = bytes) => matcher(pattern, { regex: true }).inBytes('A.class', content);
  assert.deepEqual(
    hits('😀\\x00').map((hit) => [hit.kind, hit.text, hit.textStart]),
    [['constant', 'Hello 😀\0!', 6]],
  );
  assert.deepEqual(
    hits('^/orders$').map((hit) => [hit.kind, hit.text]),
    [['constant', '/orders']],
  );
  assert.deepEqual(
    hits('RuntimeVisible').map((hit) => hit.kind),
    ['name'],
  );
  const [whole] = hits('Hello');
  const [broken] = hits('Hello', bytes.subarray(0, bytes.indexOf('Hello') + 5));
  assert.deepEqual([broken.kind, broken.line, broken.column], ['binary', whole.line, whole.column]);
});

test('a very long line gives each hit once, with a short preview, and its anchors stay at its ends', async () => {
  const bytes = Buffer.alloc(3 * STRIDE + 100_000, '-');
  const columns = [0, STRIDE - 3, 2 * STRIDE, 3 * STRIDE - 6, bytes.length - 6];
  for (const column of columns) bytes.write('needle', column);
  const hits = matcher('needle').inBytes('a.js', bytes);
  assert.deepEqual(
    hits.map((hit) => hit.column),
    columns,
  );
  assert.ok(hits.every((hit) => hit.text.length <= 1000 && hit.text.slice(hit.textStart, hit.textEnd) === 'needle'));
  assert.deepEqual(
    await matcher('needle').inChunks(
      'a.js',
      chunked(bytes, () => 70_001),
    ),
    hits,
  );
  assert.deepEqual(found('^.|.$', bytes, { regex: true }), ['1:0 n', `1:${bytes.length - 1} e`]);
});

test('a stream is closed as soon as there are enough hits', async () => {
  let [pulled, closed] = [0, false];
  async function* chunks() {
    try {
      while (++pulled < 100) yield Buffer.alloc(HEAD_SIZE, 'needle\n');
    } finally {
      closed = true;
    }
  }
  const hits = await matcher('needle', { maxHits: 2 }).inChunks('a.txt', chunks());
  assert.deepEqual([hits.length, pulled, closed], [2, 1, true]);
});

test('any chunking gives the hits of the whole entry', async () => {
  const units = ['ab', 'AB', 'é', 'É', 'e\u0301', '😀', '数', '&#233;', ' ', '\n', '\r', '\r\n ', '\\u00e9', '\0'];
  const property = fc.asyncProperty(
    fc.record({
      text: fc.string({ unit: fc.constantFrom(...units), size: 'medium' }),
      name: fc.constantFrom('a.txt', 'a.properties', 'a.xml', 'A.class', MANIFEST),
      start: fc.constantFrom('', '\0', '\ufeff'),
      padding: fc.constantFrom(0, HEAD_SIZE / 2 - 5, HEAD_SIZE - 5),
      saved: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'latin1', 'gb18030'),
      pattern: fc.constantFrom('ab', 'é', '😀', '数', 'bé', '^.', 'b$'),
      size: fc.integer({ min: 1, max: 9 }),
      options: fc.record({
        regex: fc.boolean(),
        ignoreCase: fc.boolean(),
        wholeWord: fc.boolean(),
        maxHits: fc.constantFrom(1, 3, Infinity),
        encoding: fc.constantFrom(undefined, undefined, 'gb18030'),
      }),
    }),
    async ({ text, name, start, padding, saved, pattern, size, options }) => {
      const bytes = iconv.encode(start + '-'.repeat(padding) + text, saved);
      const search = matcher(pattern, options);
      const chunks = chunked(bytes, (offset) => (offset === 0 ? padding + 1 : size));
      assert.deepEqual(await search.inChunks(name, chunks), search.inBytes(name, bytes));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test('ignoring case finds a term of any length at any offset', () => {
  for (let length = 1; length <= 9; length++) {
    const term = 'abcdefghi'.slice(0, length);
    for (let offset = 0; offset < 20; offset++) {
      const hits = found(term, '-'.repeat(offset) + term.toUpperCase(), { ignoreCase: true });
      assert.deepEqual(hits, [`1:${offset} ${term.toUpperCase()}`]);
    }
  }
});

test('the shortcut for regexes loses no line that the regex matches', () => {
  const atoms = [
    'a',
    'k',
    's',
    'é',
    'ak',
    'a?',
    'k+',
    '(s|é)',
    '(a|)',
    '|',
    '(?!k)[^s]',
    '(?<=s)',
    '[ak]',
    '[a-k]{2}',
    '\\w{1,2}',
    '[^a]',
    's{0}',
    '(?i)',
    '.',
  ];
  const patterns = fc.string({ unit: fc.constantFrom(...atoms), minLength: 1, maxLength: 5 });
  const lines = fc.string({ unit: fc.constantFrom(...'aAkK\u212asSſéÉ'), minLength: 1 });
  const property = fc.property(patterns, lines, fc.boolean(), (pattern, line, ignoreCase) => {
    const expected = compileRegex(pattern, ignoreCase).test(line);
    assert.equal(found(pattern, line, { regex: true, ignoreCase }).length > 0, expected);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
