// One place in an entry where the searched text is, and the text that is shown with it.
import { decodeUtf8 } from '../text/utf8';
import type { Span } from './term';

export interface ContextLine {
  readonly line: number;
  readonly text: string;
}

export interface Hit {
  /** In text; in a class's string, number, or name of a class or member; or in other binary data. */
  readonly kind: 'text' | 'constant' | 'number' | 'name' | 'binary';
  /** From 1. */
  readonly line: number;
  /** From 0, in UTF-16 units of the decoded line as stored, without a byte-order mark. In bytes unless it is text. */
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  /** The line (unfolded, in a manifest) or a window of a long one; the whole constant or name; printable bytes. */
  readonly text: string;
  /** The hit within `text`. */
  readonly textStart: number;
  readonly textEnd: number;
  /** If asked for, the lines next to its own that neither have a hit nor come with an earlier one. */
  readonly before?: readonly ContextLine[];
  readonly after?: readonly ContextLine[];
  /** The encoding in which it was found, if that is not the one in which the entry is shown. */
  readonly encoding?: string;
}

/** Bounded, and a copy, since a slice would keep its whole source alive. */
type Preview = Pick<Hit, 'text' | 'textStart' | 'textEnd'>;

const WHOLE_LINE = 1000;
const CONTEXT = 200;
const BINARY_CONTEXT = 40;
const LONGEST_HIT = WHOLE_LINE - 2 * CONTEXT;

function characterStart(text: string, offset: number): number {
  return text.codePointAt(offset - 1)! > 0xffff ? offset - 1 : offset;
}

export function linePreview(line: string, [start, end]: Span): Preview {
  const long = line.length > WHOLE_LINE;
  const from = long ? characterStart(line, Math.max(0, start - CONTEXT)) : 0;
  const to = long ? characterStart(line, Math.min(end, start + LONGEST_HIT) + CONTEXT) : line.length;
  const text = Buffer.from(line.slice(from, to), 'utf16le').toString('utf16le');
  return { text, textStart: start - from, textEnd: Math.min(end, to) - from };
}

/** `bytes` were read as Latin-1. Whatever is not printable becomes a dot, as in a hex dump. */
export function binaryPreview(bytes: string, [start, end]: Span): Preview {
  const cut = (from: number, to: number): Buffer => Buffer.from(bytes.slice(Math.max(0, from), to), 'latin1');
  const printable = (text: string): string => text.replace(/[\p{C}\p{Zl}\p{Zp}\ufffd]/gu, '.');
  const stop = Math.min(end, start + LONGEST_HIT);
  const before = printable(cut(start - BINARY_CONTEXT, start).toString());
  const hit = printable(decodeUtf8(cut(start, stop)));
  const after = printable(cut(stop, stop + BINARY_CONTEXT).toString());
  return { text: before + hit + after, textStart: before.length, textEnd: before.length + hit.length };
}
