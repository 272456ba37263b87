// The listing of an archive whose members lie one after another, uncompressed: tar, cpio and ar.
import { type ByteSource, bufferSource, readAhead, sliceSource } from './byteSource';
import { holdsData } from './leftovers';
import { tooManyEntries } from './limits';
import type { Entry, Listing, ListingOptions } from './listing';
import { type MemberFields, MemberTable } from './memberTable';
import { decodeName, isDirectoryName, normalizeName } from './names';
import { ProblemError } from './problem';

/** Small members lie close together, so one read serves many headers. */
const READ_AHEAD = { smallest: 32 * 1024, largest: 32 * 1024 };
const MAX_NAMES_MIB = 256;
/** The range of a JavaScript date. */
const MAX_SECONDS = 8.64e12;

export interface NamedMember extends MemberFields {
  readonly path: Buffer;
  readonly linkPath?: Buffer;
}

/** What one of these formats does in its own way. */
export interface MemberFormat {
  /** As in `damaged tar` and `a tar`. */
  readonly name: string;
  readonly article: 'a' | 'an';
  /** Gives each member with the offset to keep for it, and returns where the archive ends. */
  members(source: ByteSource): Generator<readonly [NamedMember, number], number>;
  /** For each member, the one that holds its content, where the format has hard links. */
  holders?(table: MemberTable): Uint32Array;
  readonly sparseContent?: (source: ByteSource, offset: number, size: number) => ByteSource;
}

/** Throws unless the source has `size` more bytes at `offset`. */
export function checkExtent(format: string, source: ByteSource, offset: number, size: number, what: string): void {
  const left = Math.max(0, source.size - offset);
  if (size <= left) return;
  const message = `truncated ${format}: ${what} at offset ${offset} needs ${size} bytes, but ${left} are left`;
  throw new ProblemError('damaged', message);
}

export function listMembers(format: MemberFormat, source: ByteSource, options: ListingOptions): Listing {
  const table = new MemberTable();
  let damage: string | undefined;
  let passedOver: string | undefined;
  try {
    const end = addMembers(format, readAhead(source, undefined, READ_AHEAD), table, options);
    if (holdsData(source, end)) passedOver = `data after the end of ${format.article} ${format.name}`;
  } catch (error) {
    if (!(options.salvage && error instanceof ProblemError && error.kind === 'damaged')) throw error;
    damage = error.message;
  }
  table.trim();
  return { ...listingOf(format, table), damage, passedOver };
}

function addMembers(format: MemberFormat, source: ByteSource, table: MemberTable, options: ListingOptions): number {
  const { nameEncoding, maxEntries } = options;
  const members = format.members(source);
  for (let nameBytes = 0, next = members.next(); ; next = members.next()) {
    if (next.done) return next.value;
    const [member, offset] = next.value;
    nameBytes += member.path.length + (member.linkPath?.length ?? 0);
    if (nameBytes > MAX_NAMES_MIB * 1024 * 1024) {
      throw new ProblemError(
        'unsupported',
        `${format.article} ${format.name} with more than ${MAX_NAMES_MIB} MiB of names`,
      );
    }
    const name = normalizeName(decodeName(member.path, nameEncoding), member.kind === 'directory');
    if (name === '') {
      if (member.kind === 'directory' || member.size === 0) continue;
      throw new ProblemError(
        'damaged',
        `damaged ${format.name}: the member at offset ${offset} has content, but no name`,
      );
    }
    if (table.count >= maxEntries) throw tooManyEntries(maxEntries);
    const link = member.linkPath && member.kind.endsWith('-link') ? decodeName(member.linkPath, nameEncoding) : '';
    table.add(name, link, asListed(member, name, link), offset);
  }
}

function asListed(member: MemberFields, name: string, link: string): MemberFields {
  if (isDirectoryName(name)) return { ...member, kind: 'directory', size: 0, storedSize: 0, sparse: undefined };
  return member.kind === 'symbolic-link' ? { ...member, size: Buffer.byteLength(link) } : member;
}

function listingOf(format: MemberFormat, table: MemberTable): Listing {
  const holders = format.holders?.(table);
  const holderOf = (index: number): number => holders?.[index] ?? index;
  const size = (index: number): number => table.get(holderOf(index), 'size');
  return {
    count: table.count,
    memory: table.memory + (holders?.byteLength ?? 0),
    name: (index) => table.name(index),
    size,
    packedSize: (index) => table.get(index, 'storedSize'),
    entry(index): Entry {
      const seconds = table.get(index, 'seconds');
      const mode = table.get(index, 'mode');
      const kind = table.kind(holderOf(index));
      return {
        size: size(index),
        ...(Math.abs(seconds) <= MAX_SECONDS && { modified: Math.round(seconds * 1000) }),
        ...(mode >= 0 && { mode: mode & 0o7777 }),
        ...(kind === 'symbolic-link' && { link: true }),
        ...(kind === 'device' && { device: true }),
      };
    },
    link(index) {
      const kind = table.kind(holderOf(index));
      if (!kind.endsWith('-link')) return undefined;
      return { target: table.link(holderOf(index)).toString(), isHard: kind === 'hard-link' };
    },
    locate(index, source) {
      return { data: contentOf(format, table, holderOf(index), source), codec: 'store', size: size(index) };
    },
  };
}

function contentOf(format: MemberFormat, table: MemberTable, index: number, source: ByteSource): ByteSource {
  const offset = table.get(index, 'offset');
  switch (table.kind(index)) {
    case 'symbolic-link':
      return bufferSource(table.link(index));
    case 'hard-link':
      throw new ProblemError('not-found', `a hard link to ${table.link(index).toString()}, which is not in the tar`);
    case 'continuation':
      throw new ProblemError('unsupported', 'the rest of a file that starts in another volume of a split tar');
    case 'directory':
    case 'device':
      return bufferSource(Buffer.alloc(0));
    case 'file': {
      const sparse = table.get(index, 'sparse') ? format.sparseContent : undefined;
      return (
        sparse?.(source, offset, table.get(index, 'size')) ??
        sliceSource(source, offset, table.get(index, 'storedSize'))
      );
    }
  }
}
