// The part of a 7z header that describes the files: a column for each property.
import { tooManyEntries } from '../limits';
import { fromFileTime } from '../fileTime';
import { HeaderReader, ID, damaged7z } from './headerReader';

export interface Files {
  readonly count: number;
  /** UTF-16, each ended by a NUL. */
  names: Buffer;
  /** Where each name starts, and where the last one ends. All 0 if the files have no names. */
  readonly nameStarts: Uint32Array;
  /** 1 for what has no stream: a directory or an empty file. */
  isEmpty: Uint8Array;
  /** For each of those in turn, 1 for a file. */
  isEmptyFile?: Uint8Array;
  /** NaN where there is none. */
  readonly modified: Float64Array;
  readonly attributes: Uint32Array;
}

export function noFiles(count = 0): Files {
  return {
    count,
    names: Buffer.alloc(0),
    nameStarts: new Uint32Array(count + 1),
    isEmpty: new Uint8Array(count),
    modified: new Float64Array(count).fill(NaN),
    attributes: new Uint32Array(count),
  };
}

export function readFiles(reader: HeaderReader, maxEntries: number): Files {
  const count = reader.number();
  if (count > maxEntries) throw tooManyEntries(maxEntries);
  const files = noFiles(count);
  const seen = new Set<number>();
  for (let id; (id = reader.number()) !== ID.end;) {
    const column = new HeaderReader(reader.bytes(reader.number()));
    // Padding may come many times. Anything else that does would only make work.
    if (id > ID.attributes || seen.has(id)) continue;
    seen.add(id);
    if (id === ID.name) readNames(column, files);
    else if (id === ID.emptyStream) files.isEmpty = column.bits(count);
    else if (id === ID.emptyFile) files.isEmptyFile = column.bits(files.isEmpty.reduce((sum, bit) => sum + bit, 0));
    else if (id === ID.modified) readValues(column, files.modified, () => fromFileTime(column.bytes(8), 0) ?? NaN);
    else if (id === ID.attributes) readValues(column, files.attributes, () => column.bytes(4).readUInt32LE());
  }
  return files;
}

function readValues(column: HeaderReader, values: Float64Array | Uint32Array, read: () => number): void {
  const presence = column.presence(values.length);
  column.expectInline();
  presence.forEach((isPresent, index) => {
    if (isPresent) values[index] = read();
  });
}

function readNames(column: HeaderReader, files: Files): void {
  column.expectInline();
  const names = (files.names = Buffer.from(column.bytes(column.remaining)));
  for (let index = 1, at = 0; index <= files.count; at += 2) {
    if (at + 2 > names.length) throw damaged7z('it has fewer names than files');
    if ((names[at] | names[at + 1]) === 0) files.nameStarts[index++] = at + 2;
  }
}
