// The `files` record: the archives in one state of one file on disk, read with one set of settings.
import { statfsSync } from 'node:fs';
import { basename } from 'node:path';
import { version } from '../../../package.json';
import { type ByteSource, chunksOf } from '../../archive/byteSource';
import { isReadable } from '../../archive/confinement';
import { crc32 } from '../../archive/crc32';
import { OpenFile } from '../../archive/openFile';
import type { ReadContext, ReadSettings } from '../../archive/readContext';
import type { Target } from '../scanDisk';

export interface IndexedArchive {
  /** The name of its own records. */
  readonly digest: string;
  readonly count: number;
  /** The walk had something to tell about the archive itself. */
  readonly hasNotice: boolean;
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

export function digestOf(source: ByteSource, salt: string, { checkpoint }: ReadContext): string {
  const hash = (require('node:crypto') as typeof import('node:crypto')).createHash('sha256').update(`${salt}\0`);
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

/** The types that Linux gives to ext2 to ext4, XFS, Btrfs, ZFS, F2FS, tmpfs and overlayfs. */
const KEEP_CHANGE_TIME = new Set([0xef53, 0x58465342, 0x9123683e, 0x2fc12fc1, 0xf2f52010, 0x01021994, 0x794c7630]);

type Stamped = Pick<Target, 'address' | 'stamp'>;

/** Whether its change time is in whole milliseconds, as on a file system whose clock is slow or that has no such time. */
export function hasRoughStamp({ stamp }: Stamped): boolean {
  return !stamp.split(':')[2].includes('.');
}

/**
 * The time of a file's last change cannot be set back, so a rebuilt file has another stamp even with the same size and
 * date. FAT and some network disks do not keep that time. There, only the content can name a file.
 */
export function isStampTrusted(target: Stamped): boolean {
  if (!hasRoughStamp(target)) return true;
  return process.platform === 'linux' && KEEP_CHANGE_TIME.has(statfsSync(target.address.file).type >>> 0);
}

export function fileKeyOf(target: Stamped, context: ReadContext, byStamp = isStampTrusted(target)): FileKey {
  const state = byStamp ? target.stamp.replaceAll(':', '_') : contentOf(target.address.file, context);
  const identity = basename(target.address.file) + identityOf(context.settings);
  return { name: `${state}_${crc32(Buffer.from(identity)).toString(16)}`, identity };
}

function contentOf(path: string, context: ReadContext): string {
  const file = new OpenFile(path, context);
  try {
    return digestOf(file.source(), '', context);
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
