// The `files` record: the archives in one state of one file on disk, read with one set of settings.
import { basename } from 'node:path';
import { version } from '../../../package.json';
import { type ByteSource, chunksOf } from '../../archive/byteSource';
import { isReadable } from '../../archive/confinement';
import { crc32 } from '../../archive/crc32';
import { loadCrypto } from '../../archive/loadCrypto';
import { OpenFile } from '../../archive/openFile';
import type { ReadContext, ReadSettings } from '../../archive/readContext';
import type { Target } from '../scanDisk';

export interface IndexedArchive {
  /** The name of its own records. */
  readonly digest: string;
  readonly count: number;
  /** The walk had something to tell about the archive itself. */
  readonly hasNotice: boolean;
  /** It is a layer of an image. What later layers delete is not stored, since they may be other files. */
  readonly isLayer?: true;
  /** The entries about which it had something to tell, and the archives that are not described here. */
  readonly noticed: readonly number[];
  readonly nested: readonly NestedArchive[];
}

export interface NestedArchive extends IndexedArchive {
  readonly index: number;
  /** As `formatStep` gives it. */
  readonly step: string;
  /** What it costs to open, if it has to be unpacked first. */
  readonly unpackedBytes: number;
}

export interface FileRecord {
  /** All that the name was made from. */
  readonly identity: string;
  /** Absent if the file is no archive, or cannot be indexed. */
  readonly archive?: IndexedArchive;
}

export interface FileKey {
  readonly name: string;
  readonly identity: string;
}

export function recordNameOf(source: ByteSource, salt: string, { checkpoint }: ReadContext): string {
  const hash = loadCrypto().createHash('sha256').update(`${salt}\0`);
  for (const chunk of chunksOf(source)) {
    checkpoint();
    hash.update(chunk);
  }
  return hash.digest('hex').slice(0, 32);
}

const identities = new WeakMap<ReadSettings, string>();

/** A later release may open more formats, so its walk is another. Passwords stay out, as does all that they open. */
function identityOf(settings: ReadSettings): string {
  if (!identities.has(settings)) {
    const { suffixes, nameEncoding, salvage, limits } = settings;
    const { maxNesting, maxEntries, maxInflation, maxOpenSize } = limits;
    const parts = [version, nameEncoding, salvage, maxNesting, maxEntries, maxInflation, maxOpenSize];
    identities.set(settings, JSON.stringify([...parts, ...suffixes.toSorted()]));
  }
  return identities.get(settings)!;
}

/**
 * A record is named by its file's `stamp` where that can be trusted, and else by the file's `content`. Beside one of
 * those lies an empty record named by the `size`, so that a search hashes only the files that it may find.
 */
export function fileKeyOf(target: Target, by: 'stamp' | 'content' | 'size', context: ReadContext): FileKey {
  const { address, stamp, size } = target;
  const state = by === 'content' ? contentOf(address.file, context) : by === 'size' ? size : stamp.replaceAll(':', '_');
  const identity = basename(address.file) + identityOf(context.settings);
  return { name: `${state}_${crc32(Buffer.from(identity)).toString(16)}`, identity };
}

function contentOf(path: string, context: ReadContext): string {
  const file = new OpenFile(path, context);
  try {
    return recordNameOf(file.source(), '', context);
  } finally {
    file.close();
  }
}

/** The index tells nothing about a file that may not be read. */
export function isIndexable({ address, candidate }: Target, { held, settings: { readable } }: ReadContext): boolean {
  return candidate !== 'no' && !held.has(address.file) && (!readable || isReadable(address.file, readable));
}

export function* archivesIn(archive: IndexedArchive): Generator<IndexedArchive> {
  yield archive;
  for (const nested of archive.nested) yield* archivesIn(nested);
}
