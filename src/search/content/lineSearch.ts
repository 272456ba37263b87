// The ways to search one stored line: as it is, with its escapes resolved, or as bytes that hold UTF-8 here and there.
import type { Rewrite } from '../text/escapes';
import { decodeSequence, MULTIBYTE_SEQUENCE } from '../text/utf8';
import { NO_SPANS, type Span, type Term } from './term';

/** Offsets, given and returned, are those of the stored line. */
export type LineSearch = Term['spans'];

const BEYOND_ASCII = /[\x80-\xff]/g;

/** Searches `base`, which is as long as `line`, with each match of the rewrite in `line` resolved. */
function rewrittenSpans(term: Term, line: string, base: string, from: number, rewrite: Rewrite): readonly Span[] {
  const edits: { readonly stored: number; readonly rewritten: number }[] = [];
  let text = '';
  let stored = 0;
  let rewrittenFrom = from;
  for (const { 0: found, index } of line.matchAll(rewrite.pattern)) {
    text += base.slice(stored, index) + rewrite.resolve(found);
    stored = index + found.length;
    edits.push({ stored, rewritten: text.length });
    if (index < from) rewrittenFrom = text.length + Math.max(0, from - stored);
  }
  let passed = 0;
  const toStored = (offset: number): number => {
    while (passed < edits.length && edits[passed].rewritten <= offset) passed++;
    return passed === 0 ? offset : offset + edits[passed - 1].stored - edits[passed - 1].rewritten;
  };
  return term.spans(text + base.slice(stored), rewrittenFrom).map(([start, end]) => [toStored(start), toStored(end)]);
}

/** All of `preferred`, and those of `others` that overlap none of them. */
function union(preferred: readonly Span[], others: readonly Span[]): readonly Span[] {
  if (others.length === 0) return preferred;
  if (preferred.length === 0) return others;
  let next = 0;
  const extra = others.filter(([start, end]) => {
    while (next < preferred.length && preferred[next][1] <= start) next++;
    return start < end && (next === preferred.length || preferred[next][0] >= end);
  });
  return [...preferred, ...extra].sort((a, b) => a[0] - b[0]);
}

/** Finds both what an escape means and how it is written. */
export function escapedTextSearch(term: Term, escapes: Rewrite): LineSearch {
  return (line, from) => {
    const written = term.spans(line, from);
    return line.search(escapes.pattern) < 0 ? written : union(rewrittenSpans(term, line, line, from, escapes), written);
  };
}

/** For bytes read as Latin-1. With `latin1`, a byte beyond ASCII may also be a character by itself. */
export function binaryDataSearch(term: Term, latin1: boolean): LineSearch {
  const rewrite = { pattern: MULTIBYTE_SEQUENCE, resolve: decodeSequence };
  return (line, from) => {
    if (!term.prefilter.inLatin1(line)) return NO_SPANS;
    if (line.search(BEYOND_ASCII) < 0) return term.spans(line, from);
    const asUtf8 = rewrittenSpans(term, line, line.replace(BEYOND_ASCII, '\ufffd'), from, rewrite);
    return latin1 ? union(asUtf8, term.spans(line, from)) : asUtf8;
  };
}
