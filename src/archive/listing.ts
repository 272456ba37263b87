// What every archive format is reduced to: entries by index, in the archive's order.
import type { ByteSource } from './byteSource';
import type { Access } from './passwords';

/** `lzma` is framed as in a zip, and `.lzma` as in a file of that suffix. */
export type Codec =
  'deflate' | 'deflate64' | 'bzip2' | 'lzma' | '.lzma' | 'xz' | 'zstd' | 'gzip' | 'shrink' | 'implode';

export interface Entry {
  readonly size: number;
  /** Absent where entries are not compressed one by one. */
  readonly packedSize?: number;
  /** Milliseconds since 1970; absent where the archive gives no valid date. */
  readonly modified?: number;
  readonly crc?: number;
  /** Unix permission bits, where the archive has them. */
  readonly mode?: number;
  readonly encrypted?: boolean;
  /** A symbolic link. Its content is the path that it points to. */
  readonly link?: boolean;
  /** A device, pipe or socket. It has no content. */
  readonly device?: boolean;
}

/** An entry's bytes as the archive holds them, and what they must unpack to. */
export type Packed = PlainPacked | PackedInSteps;

export interface PlainPacked {
  readonly data: ByteSource;
  readonly codec: Codec | 'store';
  readonly size: number;
  readonly crc?: number;
  /** Zip's general purpose bits, which hold Implode's parameters. */
  readonly flags?: number;
}

/** Content that takes more than one codec: it is encrypted, or went through a chain of 7z's coders. */
interface PackedInSteps extends Omit<PlainPacked, 'codec'> {
  readonly codec: 'steps';
  readonly chunks: () => AsyncIterable<Buffer>;
}

/** Where an entry lies in a solid block: bytes that unpack only from their start, and hold several entries. */
export interface SolidPlace {
  readonly block: number;
  /** How much of the block must be unpacked to have the entry. */
  readonly end: number;
  /** The whole block, in the archive's bytes. */
  locate(source: ByteSource, access: Access): Packed;
}

/** A name fits if it has these ASCII bytes in it, or if its entry may hold more. */
export interface NameHint<MayHoldMore = (name: string) => boolean> {
  readonly needle: Buffer;
  /** Is not asked about classes and directories. A boolean is the answer for all others. */
  readonly mayHoldMore: MayHoldMore;
}

/** Holds no source and no handle, so it can be cached; and no object for an entry until one is asked for. */
export interface Listing {
  readonly count: number;
  /** Roughly the bytes that this listing keeps alive. */
  readonly memory: number;
  /** Why the listing may be incomplete, where it was salvaged from a damaged archive. */
  readonly damage?: string;
  /** The part of the archive's bytes that may hold more, and is not listed: `data after the end of a tar`. */
  readonly passedOver?: string;
  /** The path as `normalizeName` gives it. A directory's ends in `/`; the root's own entry is never listed. */
  name(index: number): string;
  size(index: number): number;
  /** The bytes that the entry takes in the archive. */
  packedSize(index: number): number;
  entry(index: number): Entry;
  /** In order, at least the entries that fit the hint, found without decoding the name of a class. */
  sift?(hint: NameHint | NameHint<boolean>): number[];
  /** The content of an entry that is plainly a deflated `.class`, checked, in `into`. Any doubt gives nothing. */
  soundClass?(index: number, source: ByteSource, into: Buffer): Buffer | undefined;
  /** Only a zip has it: the name as Java takes it, with nothing put right, and where the local header starts. */
  stored?(index: number): { name: Buffer; position: number };
  /** Only a JDK image has it, whose entries are `MODULE/path`: the entry of this path, in `module` or in any. */
  findInModules?(path: string, module?: string): number | undefined;
  /** Likewise: the folders below the modules that have entries, without a final slash. */
  foldersInModules?(): Iterable<string>;
  /** Only a tar and its like have it: where a symbolic link leads, or a hard link whose target is not in the archive. */
  link?(index: number): { readonly target: string; readonly isHard: boolean } | undefined;
  solidPlace?(index: number): SolidPlace | undefined;
  /**
   * `source` is the archive's bytes, or for an entry with a solid place, the content of its block.
   * Throws a problem for an entry that cannot be unpacked, such as one whose password is not known.
   */
  locate(index: number, source: ByteSource, access?: Access): Packed;
}

export interface ListingOptions {
  /** The code page of names that are not UTF-8. */
  readonly nameEncoding: string;
  /** List what a damaged archive still holds, instead of refusing it. */
  readonly salvage: boolean;
  /** A listing with more entries is refused with `tooManyEntries`. */
  readonly maxEntries: number;
  /** Gives a buffer for the listing to live in. The listing is then valid only as long as that is. */
  readonly borrow?: () => Buffer;
  /** For a list of entries that is itself packed or encrypted. */
  readonly access?: Access;
}
