// The fuzzer's way into class files, manifests, text and regular expressions.
import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { outlineOf } from '../../src/classes/outline';
import { printBytecode } from '../../src/java/bytecode/printBytecode';
import { classDeclaration, memberDeclaration } from '../../src/java/classFile/declarations';
import { findUses } from '../../src/java/classFile/findUses';
import { methodAtLine } from '../../src/java/source/locate';
import { parseClassFile, readClassFile } from '../../src/java/classFile/parseClassFile';
import { referencedClasses } from '../../src/java/classFile/namesInClass';
import { stringConstants } from '../../src/java/classFile/stringConstants';
import { SymbolTable } from '../../src/java/classFile/symbolTable';
import { summarizeCode } from '../../src/java/classFile/codeSummary';
import { mainAttributes } from '../../src/java/manifest';
import { compileGlob } from '../../src/search/compileGlob';
import { compileContentMatcher } from '../../src/search/content/contentMatcher';
import { compileRegex } from '../../src/search/regex/compileRegex';
import { decodeText } from '../../src/search/text/decodeText';
import { unfoldedPosition, unfoldedText } from '../../src/search/text/unfoldedLines';
import { DENSE_CLASS } from '../support/denseClass';
import { type Random, mutate, mutateText } from './random';
import type { Target } from './target';

const MANIFEST = Buffer.from('Manifest-Version: 1.0\r\nClass-Path: a.jar ca\r\n fé.jar\r\n\r\nName: café\r\n');
const PROSE = 'un café\r\nCAFÉ 💩\rkey=caf\\u00e9 \\\n  café\n';
const DOCUMENTS: readonly (readonly [string, Buffer])[] = [
  ['B.class', DENSE_CLASS],
  ['META-INF/MANIFEST.MF', MANIFEST],
  ['a.properties', Buffer.from(PROSE, 'latin1')],
  ['a.txt', Buffer.from(PROSE)],
  ['a.txt', Buffer.from(`${'é\n'.repeat(2725)}${PROSE.repeat(3)}`)],
  ['a.txt', Buffer.from(`\ufeff${PROSE}`, 'utf16le')],
  ['a.txt', Buffer.from(PROSE, 'utf16le').swap16()],
];
const MATCHERS = [
  { pattern: 'café' },
  { pattern: 'CAFÉ', ignoreCase: true, wholeWord: true },
  { pattern: 'ca\\w+.$', regex: true },
  { pattern: 'caf', encoding: 'shift_jis' },
].map((query) => compileContentMatcher({ regex: false, ignoreCase: false, wholeWord: false, maxHits: 9, ...query }));

const PATTERNS = [
  '(?i)a[b-d&&[^c]]+?\\Q.\\E$',
  '(?<n>\\p{Alpha}{1,3})\\k<n>|\\bx*+',
  '(?x) \\x{e9} (?<!a)(?>b)\\R # c',
];
const REGEX_TOKENS = [
  ...'()[]{}|\\^$*+?.-,&:<>=!#1é💩\ud800',
  '(?',
  '(?-i:',
  '\\p{',
  '\\u',
  '\\0',
  '\\c',
  '\\1',
  '{99999999999}',
  '[:alpha:]',
];

function readClass(random: Random): void {
  const bytes = mutate(DENSE_CLASS, random);
  stringConstants(bytes);
  const parsed = parseClassFile(bytes);
  classDeclaration(parsed);
  for (const member of [...parsed.fields, ...parsed.methods]) memberDeclaration(parsed, member);
  referencedClasses(parsed);
  methodAtLine(parsed, 'm', 1);
}

const symbols = new SymbolTable();

/** As a summary reads it. The table must give what the pool itself does, whatever earlier classes have left in it. */
function scanClass(random: Random): void {
  const bytes = mutate(DENSE_CLASS, random);
  const [shared, plain] = [readClassFile(bytes, symbols), readClassFile(bytes)];
  assert.deepEqual([outlineOf(shared), summarizeCode(shared)], [outlineOf(plain), summarizeCode(plain)]);
}

function readManifest(random: Random): void {
  const bytes = mutate(MANIFEST, random);
  mainAttributes(bytes).get('Class-Path');
  unfoldedText(bytes);
  unfoldedPosition(bytes, 1 + random.below(7), random.below(30));
}

async function searchContent(random: Random): Promise<void> {
  const [name, original] = random.pick(DOCUMENTS);
  const bytes = mutate(original, random);
  const matcher = random.pick(MATCHERS);
  const cut = bytes.length - random.below(Math.min(bytes.length, 120));
  const chunks = Readable.from([bytes.subarray(0, cut), bytes.subarray(cut)]);
  decodeText(bytes);
  assert.deepEqual(await matcher.inChunks(name, chunks), matcher.inBytes(name, bytes));
}

export const contentTargets: Record<string, Target> = {
  class: readClass,
  scanner: scanClass,
  bytecode: (random) => printBytecode(mutate(DENSE_CLASS, random)),
  uses: (random) => findUses(parseClassFile(mutate(DENSE_CLASS, random)), { owners: new Set(['a/T']) }),
  manifest: readManifest,
  content: searchContent,
  regex(random) {
    compileRegex(mutateText(random.pick(PATTERNS), REGEX_TOKENS, random), random.below(2) === 0).test('abd.é x');
  },
  glob: (random) => compileGlob(mutateText('**/{a,b}[c-e]?(1).*', REGEX_TOKENS, random), false)('x/acd(1).jar'),
};
