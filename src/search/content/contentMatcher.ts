// Bytes in, hits out: picks the way to search an entry from its name and its first bytes.
import { startsAsClass } from '../../java/disguisedClass';
import { isManifestName } from '../../java/manifest';
import { BINARY, checkEncoding, detectEncoding, HEAD_SIZE, isBinary } from '../text/detectEncoding';
import { escapesOf } from '../text/escapes';
import { storedPosition, unfoldedLines } from '../text/unfoldedLines';
import { withHead } from '../text/withHead';
import { classHits, withoutPool } from './classHits';
import { compileClassTerm } from './classTerm';
import { ContextLines } from './contextLines';
import { LineScanner } from './lineScanner';
import { binaryDataSearch, escapedTextSearch, type LineSearch } from './lineSearch';
import { beyondAscii, compileOtherReadings, dependsOnCodePage, isInDoubt, mergeReadings } from './otherReadings';
import { type Hit, linePreview } from './hit';
import { compileTerm, type TermOptions } from './term';
import { textForms } from './textForms';

export interface ContentQuery extends TermOptions {
  /** For text without a byte-order mark. By default what it declares; else UTF-8, and code pages where it is not. */
  readonly encoding?: string;
  /** For each entry; may be Infinity. */
  readonly maxHits: number;
  /** How many lines a hit in text gets on each side. */
  readonly context?: number;
}

/** Neither the matcher nor its hits keep any of the bytes, so the caller may reuse its buffers. */
export interface ContentMatcher {
  /** True is sure that there is no hit, and takes one pass over the bytes. False promises nothing. */
  readonly rulesOut: (bytes: Buffer, name: string) => boolean;
  inBytes(name: string, bytes: Buffer): Hit[];
  /** The same hits as `inBytes`, in bounded memory. Stops pulling once it has `maxHits`. */
  inChunks(name: string, chunks: AsyncIterable<Buffer>): Promise<Hit[]>;
}

type Scanner = Pick<LineScanner, 'write' | 'full' | 'end'>;

/**
 * Classes and manifests are understood as a whole up to this size; a larger one is searched like any other entry.
 * A code page is guessed from this much of a text.
 */
export const MAX_WHOLE_SIZE = 16 * 1024 * 1024;

/** A shorter literal would meet its Latin-1 spelling in most binary data by chance. */
const MIN_LATIN_1_TERM = 4;

/** Throws an 'invalid' problem for a bad regex or an unknown encoding. */
export function compileContentMatcher(query: ContentQuery): ContentMatcher {
  const { encoding, maxHits, context } = query;
  if (encoding !== undefined) checkEncoding(encoding);
  const term = compileTerm(query);
  const { prefilter } = term;
  const classTerm = compileClassTerm(term, query);
  const inBinary = binaryDataSearch(term, query.regex || query.pattern.length >= MIN_LATIN_1_TERM);
  const isInCodePages = dependsOnCodePage(term.phrases);
  const otherReadings = query.regex || isInCodePages ? compileOtherReadings(term.phrases, encoding) : undefined;

  function scannerFor(name: string, head: Buffer): Scanner {
    const shown = detectEncoding(head, encoding);
    if (shown === BINARY) return new LineScanner(BINARY, inBinary, maxHits);
    const escapes = escapesOf(name, head);
    const search = escapes ? escapedTextSearch(term, escapes) : term.spans;
    const first = new LineScanner(shown, search, maxHits, context);
    const names = otherReadings?.(head.subarray(0, MAX_WHOLE_SIZE), shown, head.length <= MAX_WHOLE_SIZE) ?? [];
    const others = names.map(
      (it) => new LineScanner({ name: it, bomLength: 0 }, beyondAscii(search), maxHits, context),
    );
    return {
      write: (bytes) => [first, ...others].forEach((scanner) => scanner.write(bytes)),
      get full() {
        return first.full && others.every(({ full }) => full);
      },
      end() {
        const readings = others.map((scanner, index) => ({ encoding: names[index], hits: scanner.end() }));
        return mergeReadings(first.end(), readings, maxHits);
      },
    };
  }

  function inManifest(bytes: Buffer): Hit[] {
    const names = otherReadings?.(bytes, detectEncoding(bytes, encoding), true) ?? [];
    const readings = names.map((it) => ({
      encoding: it,
      hits: manifestHits(bytes, beyondAscii(term.spans), query, it),
    }));
    return mergeReadings(manifestHits(bytes, term.spans, query, encoding), readings, maxHits);
  }

  function isRuledOut(name: string, bytes: Buffer): boolean {
    if (prefilter.inBytes(bytes)) return false;
    if (isBinary(bytes, encoding)) return true;
    if (bytes.length > MAX_WHOLE_SIZE || (isInCodePages && isInDoubt(bytes))) return false;
    return !textForms(name, bytes, encoding).some(prefilter.inBytes);
  }

  function rulesOut(bytes: Buffer, name: string): boolean {
    if (bytes.length > MAX_WHOLE_SIZE || !startsAsClass(bytes)) return isRuledOut(name, bytes);
    return !classTerm.isNumber && !classTerm.prefilter.inBytes(bytes);
  }

  function inBytes(name: string, bytes: Buffer): Hit[] {
    if (maxHits <= 0) return [];
    const isWhole = bytes.length <= MAX_WHOLE_SIZE;
    if (isWhole && startsAsClass(bytes)) {
      const hasText = classTerm.prefilter.inBytes(bytes);
      const hits = hasText || classTerm.isNumber ? classHits(bytes, classTerm, hasText, maxHits) : [];
      if (hits.length > 0 || !hasText) return hits;
      bytes = withoutPool(bytes);
    }
    if (isRuledOut(name, bytes)) return [];
    if (isWhole && isManifestName(name) && !isBinary(bytes, encoding)) return inManifest(bytes);
    const scanner = scannerFor(name, bytes);
    scanner.write(bytes);
    return scanner.end();
  }

  async function inChunks(name: string, chunks: AsyncIterable<Buffer>): Promise<Hit[]> {
    const needsWhole = (head: Buffer): boolean =>
      startsAsClass(head) || (!isBinary(head, encoding) && (isManifestName(name) || otherReadings !== undefined));
    let headSize = HEAD_SIZE;
    const sizeFor = (head: Buffer): number =>
      (headSize = head.length >= HEAD_SIZE && needsWhole(head) ? MAX_WHOLE_SIZE + 1 : HEAD_SIZE);
    let scanner: Scanner | undefined;
    for await (const chunk of withHead(withHead(chunks, HEAD_SIZE), sizeFor)) {
      if (!scanner && chunk.length < headSize) return inBytes(name, chunk);
      scanner ??= scannerFor(name, chunk);
      scanner.write(chunk);
      if (scanner.full) break;
    }
    return scanner?.end() ?? [];
  }

  return { rulesOut, inBytes, inChunks };
}

/** They are found in the unfolded lines, and placed in the lines as stored. */
function manifestHits(bytes: Buffer, search: LineSearch, { maxHits, context }: ContentQuery, encoding?: string): Hit[] {
  const hits: Hit[] = [];
  const lines = context ? new ContextLines(context) : undefined;
  for (const line of unfoldedLines(bytes, encoding)) {
    const first = hits.length;
    for (const span of search(line.text, 0).slice(0, maxHits - first)) {
      const start = storedPosition(line, span[0], 'start');
      const end = span[0] === span[1] ? start : storedPosition(line, span[1], 'end');
      hits.push({ kind: 'text', ...start, endLine: end.line, endColumn: end.column, ...linePreview(line.text, span) });
    }
    lines?.endLine({ line: storedPosition(line, 0, 'start').line, text: line.text }, hits, first);
    if (hits.length >= maxHits && lines?.isSatisfied !== false) break;
  }
  return hits;
}
