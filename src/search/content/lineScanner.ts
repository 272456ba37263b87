// Searches an entry line by line as its bytes arrive, in bounded memory.
import { createDecoder, type Decoder } from '../text/decodeText';
import { BINARY, type Encoding } from '../text/detectEncoding';
import { lineSplitter } from '../text/decodeLines';
import { ContextLines } from './contextLines';
import type { LineSearch } from './lineSearch';
import { binaryPreview, type Hit, linePreview } from './hit';

/**
 * A very long line is searched in strides, each with REACH characters in view on both sides. On such a line a match,
 * with what it looks at, is therefore exact up to REACH characters; a longer one may be cut short or missed.
 * Strides count from the start of the line, so the result does not depend on how the bytes arrive.
 */
export const STRIDE = 1024 * 1024;
const REACH = 64 * 1024;

/** Bytes are decoded this many at a time, so that an early hit saves the rest. */
const STEP = 32 * 1024;

export class LineScanner {
  private readonly hits: Hit[] = [];
  private readonly decoder: Decoder;
  private readonly split = lineSplitter((part, ends) => this.append(part, ends));
  private toSkip: number;
  private line = 1;
  /** What is still needed of the current line, and the column at which that starts. */
  private pending = '';
  private pendingColumn = 0;
  /** The column before which the current line is done. */
  private doneColumn = 0;
  private readonly context?: ContextLines;
  /** Of the current line: its first hit, and its start if that is no longer pending. */
  private firstHit = 0;
  private lineStart?: string;

  constructor(
    private readonly encoding: Encoding,
    private readonly search: LineSearch,
    private readonly maxHits: number,
    context = 0,
  ) {
    if (context > 0 && encoding !== BINARY) this.context = new ContextLines(context);
    this.decoder = createDecoder(encoding.name);
    this.toSkip = encoding.bomLength;
  }

  get full(): boolean {
    return (
      this.hits.length >= this.maxHits &&
      (!this.context || (this.firstHit === this.hits.length && this.context.isSatisfied))
    );
  }

  /** The first bytes given must hold the whole byte-order mark. */
  write(bytes: Buffer): void {
    for (let start = this.toSkip; start < bytes.length && !this.full; start += STEP) {
      this.split(this.decoder.write(bytes.subarray(start, start + STEP)));
    }
    this.toSkip = 0;
  }

  end(): Hit[] {
    this.split(this.decoder.end());
    if (this.pending !== '') this.append('', true);
    return this.hits;
  }

  private append(part: string, ends: boolean): void {
    if (this.full) return;
    this.pending += part;
    const strideEnd = this.pendingColumn === 0 ? STRIDE : REACH + STRIDE;
    if (this.pending.length > strideEnd + REACH) {
      this.scan(this.pending.slice(0, strideEnd + REACH), strideEnd);
      this.doneColumn = Math.max(this.doneColumn, this.pendingColumn + strideEnd);
      if (this.context) this.lineStart ??= this.pending;
      this.pending = this.pending.slice(strideEnd - REACH);
      this.pendingColumn += strideEnd - REACH;
    }
    if (!ends) return;
    this.scan(this.pending, Infinity);
    this.context?.endLine({ line: this.line, text: this.lineStart ?? this.pending }, this.hits, this.firstHit);
    this.firstHit = this.hits.length;
    this.lineStart = undefined;
    this.line++;
    this.pending = '';
    this.pendingColumn = this.doneColumn = 0;
  }

  /** Records the hits that start before `limit`. */
  private scan(text: string, limit: number): void {
    const { line, pendingColumn, hits } = this;
    for (const span of this.search(text, this.doneColumn - pendingColumn)) {
      const [start, end] = span;
      if (start >= limit || hits.length >= this.maxHits) return;
      if (start === end && hits.at(-1)?.line === line) continue;
      const binary = this.encoding === BINARY;
      hits.push({
        kind: binary ? 'binary' : 'text',
        line,
        column: pendingColumn + start,
        endLine: line,
        endColumn: pendingColumn + end,
        ...(binary ? binaryPreview(text, span) : linePreview(text, span)),
      });
      this.doneColumn = pendingColumn + end;
    }
  }
}
