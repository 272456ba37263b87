// Lists a cpio archive: the new ASCII form with or without checksums, the old ASCII form, and the binary forms.
import type { ByteSource } from '../byteSource';
import type { Listing, ListingOptions } from '../listing';
import { type NamedMember, checkExtent, listMembers } from '../memberListing';
import type { MemberKind, MemberTable } from '../memberTable';
import { ProblemError } from '../problem';
import { untilNul } from '../tar/header';
import { cpioHeader } from './cpioHeader';

const FORMAT = 'cpio archive';
const TRAILER = Buffer.from('TRAILER!!!');
const MAX_NAME = 64 * 1024;
const LONGEST_HEADER = 110;
/** By the type bits of a mode. */
const KINDS: Readonly<Partial<Record<number, MemberKind>>> = {
  0: 'file',
  4: 'directory',
  8: 'file',
  10: 'symbolic-link',
};

export function kindOfMode(mode: number): MemberKind {
  return KINDS[(mode >> 12) & 15] ?? 'device';
}

export function readCpio(source: ByteSource, options: ListingOptions): Listing {
  /** For each file that has several names, the offsets of its members. */
  const links = new Map<string, number[]>();

  function* members(archive: ByteSource): Generator<[NamedMember, number], number> {
    for (let offset = 0; ;) {
      const header = cpioHeader(archive.read(offset, Math.min(LONGEST_HEADER, archive.size - offset)));
      if (!header) checkExtent(FORMAT, archive, offset, LONGEST_HEADER, 'a header');
      if (!header || header.nameSize > MAX_NAME) {
        throw new ProblemError('damaged', `damaged ${FORMAT}: no valid header at offset ${offset}`);
      }
      const { length, alignment, nameSize, size, mode, seconds } = header;
      const aligned = (end: number): number => Math.ceil(end / alignment) * alignment;
      checkExtent(FORMAT, archive, offset + length, nameSize, 'a name');
      const path = untilNul(archive.read(offset + length, nameSize));
      const start = aligned(offset + length + nameSize);
      if (path.equals(TRAILER)) return start;
      checkExtent(FORMAT, archive, start, size, 'a member');

      const kind = kindOfMode(mode) === 'device' && size > 0 ? 'file' : kindOfMode(mode);
      const linkPath = kind === 'symbolic-link' ? untilNul(archive.read(start, Math.min(size, MAX_NAME))) : undefined;
      if (kind === 'file' && header.links > 1 && !links.get(header.inode)?.push(start))
        links.set(header.inode, [start]);
      yield [{ kind, path, linkPath, mode, seconds, size, storedSize: size }, start];
      offset = Math.min(aligned(start + size), archive.size);
    }
  }

  /** The new form stores the content of hard links once, and gives the other names a size of 0. */
  function holders(table: MemberTable): Uint32Array {
    const found = new Uint32Array(table.count).map((_, index) => index);
    for (const offsets of links.values()) {
      const indexes = offsets.flatMap((offset) => table.indexAt(offset) ?? []);
      const holder = indexes.find((index) => table.get(index, 'size') > 0);
      for (const index of indexes) if (table.get(index, 'size') === 0) found[index] = holder ?? index;
    }
    links.clear();
    return found;
  }

  return listMembers({ name: FORMAT, article: 'a', members, holders }, source, options);
}
