// Lists an uncompressed tar of any dialect: v7, ustar, pax, GNU or star.
import { type ByteSource, bufferSource, readAhead, sliceSource } from '../byteSource';
import { holdsData } from '../leftovers';
import { tooManyEntries } from '../limits';
import type { Entry, Listing, ListingOptions } from '../listing';
import { decodeName, isDirectoryName, normalizeName } from '../names';
import { ProblemError } from '../problem';
import { BLOCK, damagedTar, hasMagic, hasValidChecksum, isBlank } from './header';
import { MemberTable } from './memberTable';
import type { PaxRecords } from './paxRecords';
import { type Member, readMember } from './readMember';
import { expandSparse } from './sparseMap';

/** Small members lie close together, so one read serves many headers. */
const READ_AHEAD = { smallest: 32 * 1024, largest: 32 * 1024 };
const MAX_NAMES_MIB = 256;
/** The range of a JavaScript date. */
const MAX_SECONDS = 8.64e12;

/** Whether a tar may start so. That includes a block of zeros, which is an empty tar, but also starts much else. */
export function isTar(head: Buffer): boolean {
  return head.length < BLOCK ? hasMagic(head) : hasValidChecksum(head) || isBlank(head.subarray(0, BLOCK));
}

export function readTar(source: ByteSource, options: ListingOptions): Listing {
  const table = new MemberTable();
  let damage: string | undefined;
  let passedOver: string | undefined;
  try {
    const end = addMembers(readAhead(source, undefined, READ_AHEAD), table, options);
    if (holdsData(source, end)) passedOver = 'data after the end of a tar';
  } catch (error) {
    if (!(options.salvage && error instanceof ProblemError && error.kind === 'damaged')) throw error;
    damage = error.message;
  }
  table.trim();
  return { ...tarListing(table), damage, passedOver };
}

/** Returns where the last member ends. */
function addMembers(tar: ByteSource, table: MemberTable, { nameEncoding, maxEntries }: ListingOptions): number {
  const globals: PaxRecords = new Map();
  let nameBytes = 0;
  let offset = 0;
  for (let member; (member = readMember(tar, offset, globals)); offset = member.end) {
    nameBytes += member.path.length + member.linkPath.length;
    if (nameBytes > MAX_NAMES_MIB * 1024 * 1024) {
      throw new ProblemError('unsupported', `a tar with more than ${MAX_NAMES_MIB} MiB of names`);
    }
    const name = normalizeName(decodeName(member.path, nameEncoding), member.kind === 'directory');
    if (name === '') {
      if (member.kind === 'directory' || member.size === 0) continue;
      throw damagedTar(`the member at offset ${offset} has content, but no name`);
    }
    if (table.count >= maxEntries) throw tooManyEntries(maxEntries);
    const link = member.kind.endsWith('-link') ? decodeName(member.linkPath, nameEncoding) : '';
    table.add(name, link, asListed(member, name, link), member.sparse ? offset : member.dataOffset);
  }
  return offset;
}

function asListed(member: Member, name: string, link: string): Member {
  if (isDirectoryName(name)) return { ...member, kind: 'directory', size: 0, storedSize: 0, sparse: undefined };
  return member.kind === 'symbolic-link' ? { ...member, size: Buffer.byteLength(link) } : member;
}

/** For each member, the one that holds its content: itself, or the latest before it of the name that it links to. */
function findHolders(table: MemberTable): Uint32Array {
  const holders = new Uint32Array(table.count).map((_, index) => index);
  const isHardLink = (index: number): boolean => table.kind(index) === 'hard-link';
  const targetOf = (index: number): string => normalizeName(table.link(index).toString(), false);
  const targets = new Set(Array.from(holders.filter(isHardLink), targetOf));
  if (targets.size === 0) return holders;
  const latest = new Map<string, number>();
  for (let index = 0; index < table.count; index++) {
    if (isHardLink(index)) holders[index] = latest.get(targetOf(index)) ?? index;
    const name = table.name(index);
    if (targets.has(name)) latest.set(name, holders[index]);
  }
  return holders;
}

function tarListing(table: MemberTable): Listing {
  const holders = findHolders(table);
  const size = (index: number): number => table.get(holders[index], 'size');
  return {
    count: table.count,
    memory: table.memory + holders.byteLength,
    name: (index) => table.name(index),
    size,
    packedSize: (index) => table.get(index, 'storedSize'),
    entry(index): Entry {
      const seconds = table.get(index, 'seconds');
      const mode = table.get(index, 'mode');
      return {
        size: size(index),
        ...(Math.abs(seconds) <= MAX_SECONDS && { modified: Math.round(seconds * 1000) }),
        ...(mode >= 0 && { mode: mode & 0o7777 }),
        ...(table.kind(holders[index]) === 'symbolic-link' && { link: true }),
      };
    },
    locate: (index, source) => ({ data: contentOf(table, holders[index], source), codec: 'store', size: size(index) }),
  };
}

function contentOf(table: MemberTable, index: number, tar: ByteSource): ByteSource {
  const offset = table.get(index, 'offset');
  switch (table.kind(index)) {
    case 'symbolic-link':
      return bufferSource(table.link(index));
    case 'hard-link':
      throw new ProblemError('not-found', `a hard link to ${table.link(index).toString()}, which is not in the tar`);
    case 'continuation':
      throw new ProblemError('unsupported', 'the rest of a file that starts in another volume of a split tar');
    case 'directory':
      return bufferSource(Buffer.alloc(0));
    case 'file': {
      if (!table.get(index, 'sparse')) return sliceSource(tar, offset, table.get(index, 'storedSize'));
      const member = readMember(tar, offset, new Map());
      if (!member?.sparse) throw new ProblemError('changed', 'the tar changed after it was listed');
      const stored = sliceSource(tar, member.dataOffset, member.storedSize);
      return expandSparse(tar, member.sparse, stored, table.get(index, 'size'));
    }
  }
}
