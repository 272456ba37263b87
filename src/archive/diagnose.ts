// Says what a file is when it is not the archive that its name promises.
import { ProblemError } from './problem';
import { splitPart } from './zip/splitArchive';

interface Format {
  readonly pattern: RegExp;
  readonly description: string;
  /** The names that this format has by right. */
  readonly name?: RegExp;
}

/* eslint-disable no-control-regex -- these are magic numbers */
const OTHERS: readonly Format[] = [
  { pattern: /^\0\x05\x16\x07/, description: 'macOS file metadata (AppleDouble)', name: /^\._/ },
  { pattern: /^MThd/, description: 'a MIDI file', name: /\.kar$/i },
  { pattern: /^version https:\/\/git-lfs/, description: 'a Git LFS pointer; run "git lfs pull" to fetch the file' },
  { pattern: /^(\xef\xbb\xbf)?\s*\{\s*"log"\s*:/, description: 'an HTTP archive (JSON)', name: /\.har$/i },
  { pattern: /^(\xef\xbb\xbf)?\s*\{\s*"/, description: 'a JSON document', name: /\.har$/i },
  { pattern: /<(!doctype\s+html|html|head|body)[\s>]/i, description: 'an HTML page, perhaps from a failed download' },
  { pattern: /^(\xef\xbb\xbf)?\s*<\?xml/, description: 'an XML document' },
  { pattern: /^\xca\xfe\xba\xbe/, description: 'a class file' },
  { pattern: /^%PDF-/, description: 'a PDF document' },
  { pattern: /^\0+$/, description: 'a file that starts with zeros, perhaps an unfinished download' },
  { pattern: /^[^\0-\x08\x0e-\x1a]+$/, description: 'a text file' },
];

const ZIP_START = /^(PK00|JM\x01\0|#![^]*)?PK\x03\x04/;
/** APPNOTE 8.5.3 marks the first part of a split archive. The others are known only by their names (8.3.3). */
const SPLIT_START = /^PK\x07\x08/;
const SPLIT_NAME = /\.z(\d{2,})$/i;
/* eslint-enable no-control-regex */

/** Enough to see past a Spring Boot launch script. */
export const DIAGNOSIS_SIZE = 16 * 1024;

function otherFormat(head: string, name: string): ProblemError | undefined {
  const format = OTHERS.find(({ pattern }) => pattern.test(head));
  if (!format) return undefined;
  const kind = format.name?.test(name) ? 'other-format' : 'not-an-archive';
  return new ProblemError(kind, `not a zip or tar archive: it is ${format.description}`);
}

/** For a file in which no directory was found. */
export function diagnose(head: Buffer, name: string): ProblemError {
  const text = head.toString('latin1');
  // A layer of a container image deletes a file of the layers below it with an empty file of this name.
  if (text === '' && name.startsWith('.wh.'))
    return new ProblemError('other-format', 'not an archive: it is a whiteout');
  if (text === '') return new ProblemError('not-an-archive', 'not an archive: the file is empty');
  if (SPLIT_START.test(text)) return splitPart('the first', 'last');
  const part = SPLIT_NAME.exec(name);
  if (part) return splitPart(`number ${Number(part[1])}`, 'last');
  if (ZIP_START.test(text)) return new ProblemError('damaged', 'truncated: a zip without its central directory');
  return (
    otherFormat(text.slice(0, 1024), name) ??
    new ProblemError('not-an-archive', `not a zip or tar archive: it starts with ${head.toString('hex', 0, 8)}`)
  );
}
