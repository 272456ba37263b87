// Hits in what a reader of a class sees: its strings, its numbers, and the names of classes and members.
import { isDamage } from '../../java/classFile/byteReader';
import { encodeModifiedUtf8, utf8Entry } from '../../java/classFile/modifiedUtf8';
import { namesInClass } from '../../java/classFile/namesInClass';
import { visitNumbers } from '../../java/classFile/numericConstants';
import { parseClassFile } from '../../java/classFile/parseClassFile';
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

function* findings(bytes: Buffer, { term, isNumber }: ClassTerm, hasText: boolean): Generator<Found> {
  try {
    if (hasText) yield* inStrings(bytes, term);
    if (isNumber) yield* inNumbers(bytes, isNumber);
    if (hasText) yield* inNames(bytes, term);
  } catch (error) {
    // The caller goes on to search a broken class as bytes.
    if (!isDamage(error)) throw error;
  }
}

/** Strings first, then numbers, then names. Without `hasText`, the prefilter has ruled out all but numbers. */
export function classHits(bytes: Buffer, term: ClassTerm, hasText: boolean, maxHits: number): Hit[] {
  const hits: Hit[] = [];
  const locate = locator(bytes);
  for (const { kind, text, spans, offset } of findings(bytes, term, hasText)) {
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
