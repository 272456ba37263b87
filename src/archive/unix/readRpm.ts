// Lists the files of an rpm package. Its payload is a cpio archive, or in format 6 and wherever a file is over 4 GiB, a
// stripped one: each member then has only a number, and the package's header says the rest.
import type { ByteSource } from '../byteSource';
import type { Listing, ListingOptions } from '../listing';
import { type NamedMember, checkExtent, listMembers } from '../memberListing';
import type { MemberTable } from '../memberTable';
import { ProblemError } from '../problem';
import { headOf } from '../recognize';
import { startsWithCpio } from './cpioHeader';
import { kindOfMode, readCpio } from './readCpio';
import { type RpmTags, damagedRpm, rpmTags } from './rpmHeaders';

const STRIPPED = /^07070X([\dA-Fa-f]{8})/;
/** The magic and the number, padded to a multiple of 4. */
const STRIPPED_SIZE = 16;
const MAX_LINK = 4096;
const TAG = {
  sizes: 1028,
  modes: 1030,
  times: 1034,
  flags: 1037,
  inodes: 1096,
  folderOf: 1116,
  names: 1117,
  folders: 1118,
  longSizes: 5008,
};
/** A file that the package owns and does not hold. */
const GHOST = 1 << 6;

export async function readRpm(
  payload: ByteSource,
  whole: () => Promise<ByteSource>,
  options: ListingOptions,
): Promise<Listing> {
  const head = headOf(payload);
  if (startsWithCpio(head)) return readCpio(payload, options);
  if (STRIPPED.test(head.toString('latin1'))) return readStripped(payload, rpmTags(await whole()), options);
  if (head.length < 110) throw new ProblemError('damaged', 'truncated rpm: it ends before its files');
  throw new ProblemError('unsupported', 'an rpm whose payload is no cpio archive is not supported');
}

function readStripped(payload: ByteSource, tags: RpmTags, options: ListingOptions): Listing {
  const [names, folders] = [TAG.names, TAG.folders].map((tag) => tags.strings(tag, options.maxEntries));
  const [modes, times, flags, inodes, folderOf] = [TAG.modes, TAG.times, TAG.flags, TAG.inodes, TAG.folderOf].map(
    tags.numbers,
  );
  const sizeOf = (file: number): number => tags.numbers(TAG.longSizes)(file) ?? tags.numbers(TAG.sizes)(file) ?? 0;
  const isFile = (file: number): boolean => kindOfMode(modes(file) ?? 0) === 'file' && !((flags(file) ?? 0) & GHOST);
  // Of the hard links to one file, only the last has the content.
  const lastOfInode = new Map(names.flatMap((_, file) => (isFile(file) ? [[inodes(file), file] as const] : [])));
  const holderOf = (file: number): number => (isFile(file) && inodes(file) ? lastOfInode.get(inodes(file))! : file);
  const offsets = new Map<number, number>();

  function* members(archive: ByteSource): Generator<[NamedMember, number], number> {
    for (let offset = 0; ;) {
      checkExtent('rpm', archive, offset, STRIPPED_SIZE, 'a header');
      const header = archive.read(offset, STRIPPED_SIZE).toString('latin1');
      // The trailer is an ordinary member.
      if (header.startsWith('070701')) return archive.size;
      const file = parseInt(STRIPPED.exec(header)?.[1] ?? '', 16);
      const folder = folders.at(folderOf(file) ?? Infinity);
      if (!(file < names.length) || !folder || offsets.has(file))
        throw damagedRpm(`no valid member at offset ${offset}`);
      const [start, mode] = [offset + STRIPPED_SIZE, modes(file) ?? 0];
      const kind = kindOfMode(mode);
      const size = kind === 'symbolic-link' || (kind === 'file' && holderOf(file) === file) ? sizeOf(file) : 0;
      checkExtent('rpm', archive, start, size, 'a member');
      const linkPath = kind === 'symbolic-link' ? archive.read(start, Math.min(size, MAX_LINK)) : undefined;
      const path = Buffer.concat([folder, names[file]]);
      offsets.set(file, start);
      yield [{ kind, path, linkPath, mode, seconds: times(file) ?? NaN, size, storedSize: size }, start];
      offset = Math.ceil((start + size) / 4) * 4;
    }
  }

  function holders(table: MemberTable): Uint32Array {
    const found = new Uint32Array(table.count).map((_, index) => index);
    for (const [file, offset] of offsets) {
      const [index, holder] = [offset, offsets.get(holderOf(file)) ?? offset].map((at) => table.indexAt(at));
      if (index !== undefined) found[index] = holder ?? index;
    }
    return found;
  }

  return listMembers({ name: 'rpm', article: 'an', members, holders }, payload, options);
}
