// Hits in what a reader of a class sees: its strings, its numbers, and the names of classes and members.
import { isDamage, unlessDamaged } from '../../java/classFile/byteReader';
import { TAG } from '../../java/classFile/constantPool';
import { encodeModifiedUtf8, utf8Entry } from '../../java/classFile/modifiedUtf8';
import { namesInClass } from '../../java/classFile/namesInClass';
import { visitNumbers } from '../../java/classFile/numericConstants';
import { parseClassFile, parseClassHeader } from '../../java/classFile/parseClassFile';
import { stringConstants } from '../../java/classFile/stringConstants';
import type { Position } from '../text/unfoldedLines';
import type { ClassTerm } from './classTerm';
import type { Hit } from './hit';
import type { Span, Term } from './term';

const UTF8_HEADER_SIZE = 3;
const [LF, CR] = [0x0a, 0x0d];

/** Something in a class that has the term. */
interface Found {
  readonly kind: Hit['kind'];
  readonly text: string;
  readonly spans: readonly Span[];
  readonly offset: number;
}

/** The offset of the text's own pool entry or, for a part of a concatenation or of a descriptor, of that part. */
function offsetOf(stored: string, bytes: Buffer): number {
  const entry = bytes.indexOf(utf8Entry(stored));
  return entry >= 0 ? entry + UTF8_HEADER_SIZE : Math.max(0, bytes.indexOf(encodeModifiedUtf8(stored)));
}

/** Gives the line and column, in bytes, of offsets that mostly ascend. */
function locator(bytes: Buffer): (offset: number) => Position {
  let [at, line, lineStart] = [0, 1, 0];
  return (offset) => {
    if (offset < at) [at, line, lineStart] = [0, 1, 0];
    for (; at < offset; at++) {
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) [line, lineStart] = [line + 1, at + 1];
    }
    return { line, column: offset - lineStart };
  };
}

function* inStrings(bytes: Buffer, term: Term): Generator<Found> {
  for (const text of stringConstants(bytes)) {
    const spans = term.spans(text, 0);
    if (spans.length > 0) yield { kind: 'constant', text, spans, offset: offsetOf(text, bytes) };
  }
}

function inNumbers(bytes: Buffer, isWanted: (value: number | string) => boolean): Iterable<Found> {
  const found = new Map<string, Found>();
  visitNumbers(bytes, (value, offset) => {
    if (!isWanted(value)) return;
    const text = String(value);
    if (!found.has(text)) found.set(text, { kind: 'number', text, spans: [[0, text.length]], offset });
  });
  return found.values();
}

/** As in a stack trace, as in source, and as in the class file. All have the same length. */
function spellingsOf(name: string): string[] {
  return name.includes('/') || name.indexOf('$') > 0
    ? [name.replaceAll('/', '.'), name.replace(/\/|(?<=\w)\$(?=\p{Lu})/gu, '.'), name]
    : [name];
}

function inNames(bytes: Buffer, term: Term): Found[] {
  const found = namesInClass(parseClassFile(bytes)).flatMap((name): Found[] => {
    for (const text of spellingsOf(name)) {
      const spans = term.spans(text, 0);
      if (spans.length > 0) return [{ kind: 'name', text, spans, offset: offsetOf(name, bytes) }];
    }
    return [];
  });
  return found.sort((a, b) => a.offset - b.offset);
}

/** The rest of the pool's texts, such as descriptors and the names of variables and attributes. */
function* inOtherTexts(bytes: Buffer, term: Term): Generator<Found> {
  const { pool } = parseClassHeader(bytes);
  for (let index = 1; index < pool.count; index++) {
    if (pool.tag(index) !== TAG.Utf8) continue;
    const text = pool.utf8(index);
    const spans = term.spans(text, 0);
    if (spans.length > 0) yield { kind: 'name', text, spans, offset: pool.locate(index, TAG.Utf8) + 2 };
  }
}

/** A copy for the search as bytes, with only the line ends of its pool. A damaged class stays as it is. */
export function withoutPool(bytes: Buffer): Buffer {
  const end = unlessDamaged(() => parseClassHeader(bytes).pool.end) ?? 0;
  const copy = Buffer.from(bytes);
  for (let at = 0; at < end; at++) if (copy[at] !== LF && copy[at] !== CR) copy[at] = 0;
  return copy;
}

function* findings(
  bytes: Buffer,
  { term, isNumber }: ClassTerm,
  hasText: boolean,
  hits: readonly Hit[],
): Generator<Found> {
  const searches = [
    () => (hasText ? inStrings(bytes, term) : []),
    () => (isNumber ? inNumbers(bytes, isNumber) : []),
    () => (hasText ? inNames(bytes, term) : []),
    () => (hasText && hits.length === 0 ? inOtherTexts(bytes, term) : []),
  ];
  for (const search of searches) {
    try {
      yield* search();
    } catch (error) {
      // The caller goes on to search a broken class as bytes.
      if (!isDamage(error)) throw error;
    }
  }
}

/** Strings first, then numbers, then names. Without `hasText`, the prefilter has ruled out all but numbers. */
export function classHits(bytes: Buffer, term: ClassTerm, hasText: boolean, maxHits: number): Hit[] {
  const hits: Hit[] = [];
  const locate = locator(bytes);
  for (const { kind, text, spans, offset } of findings(bytes, term, hasText, hits)) {
    let [at, passed] = [offset, 0];
    for (const [textStart, textEnd] of spans) {
      const start = locate((at += encodeModifiedUtf8(text.slice(passed, textStart)).length));
      const end = kind === 'number' ? start : locate((at += encodeModifiedUtf8(text.slice(textStart, textEnd)).length));
      passed = textEnd;
      hits.push({ kind, ...start, endLine: end.line, endColumn: end.column, text, textStart, textEnd });
      if (hits.length >= maxHits) return hits;
    }
  }
  return hits;
}
