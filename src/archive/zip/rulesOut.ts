// A short cut for a search by name: most jars are plain zips in which no name can match, and need not be opened fully.
import { closeSync, openSync, readSync } from 'node:fs';
import { type ByteSource, descriptorSource } from '../byteSource';
import type { NameHint } from '../listing';
import type { ReadContext } from '../readContext';
import { isSurelyPlain } from '../recognizeItem';
import { findHeaders } from './readZip';
import { END_RECORD, LOCAL_HEADER } from './records';
import { ZipListing } from './zipListing';

export interface Sought extends NameHint {
  /** Whether the name alone makes an entry worth a walk. */
  readonly isWanted: (name: string) => boolean;
}

/**
 * True only for a sound zip of this size with nothing before or after it, no name that is wanted, and no archive in it.
 * Any doubt gives false.
 */
export function rulesOut(path: string, fileSize: number, sought: Sought, { cache, settings }: ReadContext): boolean {
  const buffer = cache.buffers.borrow();
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const end = fileSize - END_RECORD.size;
    if (end < 0 || readSync(descriptor, buffer, 0, 4, 0) < 4 || buffer.readUInt32LE(0) !== LOCAL_HEADER.signature)
      return false;
    // One byte more would show that the file has grown.
    if (readSync(descriptor, buffer, 0, END_RECORD.size + 1, end) !== END_RECORD.size) return false;
    const size = buffer.readUInt32LE(12); // size of the central directory
    const start = buffer.readUInt32LE(16); // offset of its start
    const isPlain = buffer.readUInt32LE(0) === END_RECORD.signature && buffer.readUInt32LE(4) === 0; // disk numbers
    if (!isPlain || size === 0 || start + size !== end || size > buffer.length) return false;

    const bytes = buffer.subarray(0, readSync(descriptor, buffer, 0, size, start));
    const found = findHeaders(bytes, start, settings.limits.maxEntries);
    if (found.end !== size || found.claimed > start) return false;
    const listing = new ZipListing({ bytes, headers: found.headers, shift: 0, dataEnd: start }, settings.nameEncoding);
    const source = descriptorSource(descriptor, fileSize);
    return listing.sift(sought).every((index) => isNeedless(listing, index, source, sought));
  } catch {
    return false;
  } finally {
    cache.buffers.giveBack(buffer);
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function isNeedless(listing: ZipListing, index: number, source: ByteSource, sought: Sought): boolean {
  const name = listing.name(index);
  if (sought.isWanted(name)) return false;
  if (!sought.mayHoldMore(name) || listing.size(index) === 0) return true;
  const packed = listing.glance(index, source);
  return packed !== undefined && isSurelyPlain(packed, name);
}
