// A jar's entries as Java sees them, which is what a signature speaks of.
import type { ByteSource } from '../../archive/byteSource';
import type { Listing } from '../../archive/listing';
import { FLAG, LOCAL_HEADER, dataStart } from '../../archive/zip/records';

export interface JarEntry {
  readonly index: number;
  /** As it is stored, so `a\b` is not `a/b`. */
  readonly name: string;
}

/** Offsets in a local header (APPNOTE 4.3.7). */
const LOCAL_FIELD = { flags: 6, packedSize: 18, nameLength: 26 } as const;
/** The sizes that a data descriptor may have, and none (APPNOTE 4.3.9). */
const DESCRIPTOR_SIZES = [0, 12, 16, 20, 24];

/** Without the directories, unless one has content. Nothing but a zip is a jar. */
export function jarEntries(listing: Listing): JarEntry[] {
  const entries: JarEntry[] = [];
  for (let index = 0; listing.stored && index < listing.count; index++) {
    const name = listing.stored(index).name.toString();
    if (!name.endsWith('/') || listing.size(index) > 0) entries.push({ index, name });
  }
  return entries;
}

/**
 * The names that only `JarInputStream` finds. It goes from one local header to the next, and never reads the central
 * directory, so it also takes an entry that is not listed there, or is listed under another name.
 */
export function strayEntries(listing: Listing, source: ByteSource): string[] {
  const stored = Array.from({ length: listing.count }, (_, index) => listing.stored!(index));
  const seen = new Set(stored.map(({ position }) => position));
  const strays: string[] = [];
  const ends = [0];
  for (const [index, { name, position }] of stored.entries()) {
    const local = localHeaderAt(source, position);
    if (local && !local.name.equals(name)) strays.push(local.name.toString());
    if (local) ends.push(local.start + listing.packedSize(index));
  }
  for (const end of ends) {
    const next = DESCRIPTOR_SIZES.map((size) => end + size);
    if (next.some((position) => seen.has(position))) continue;
    for (const position of next) {
      const local = localHeaderAt(source, position);
      // No listing has the entry for the archive's root, which is harmless but may stand before one that is not.
      if (local && /^\.?\/$/.test(local.name.toString()) && local.packedSize !== undefined) {
        seen.add(position);
        ends.push(local.start + local.packedSize);
      } else if (local) strays.push(local.name.toString());
    }
  }
  return strays;
}

/** `start` is that of the data. A streaming writer gives `packedSize` only after it. */
function localHeaderAt(
  source: ByteSource,
  position: number,
): { name: Buffer; start: number; packedSize?: number } | undefined {
  if (position + LOCAL_HEADER.size > source.size) return undefined;
  const header = source.read(position, LOCAL_HEADER.size);
  const start = position + dataStart(header);
  if (header.readUInt32LE(0) !== LOCAL_HEADER.signature || start > source.size) return undefined;
  const isStreamed = header.readUInt16LE(LOCAL_FIELD.flags) & FLAG.dataDescriptor;
  const packedSize = isStreamed ? undefined : header.readUInt32LE(LOCAL_FIELD.packedSize);
  const name = source.read(position + LOCAL_HEADER.size, header.readUInt16LE(LOCAL_FIELD.nameLength));
  return { name, start, packedSize };
}
