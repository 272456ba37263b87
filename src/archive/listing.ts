// What every archive format is reduced to: entries by index, in the archive's order.
import type { ByteSource } from './byteSource';
import type { Endings } from './suffixes';

export type Codec = 'deflate' | 'deflate64' | 'bzip2' | 'lzma' | 'xz' | 'zstd' | 'gzip' | 'shrink' | 'implode';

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
}

/** An entry's bytes as the archive holds them, and what they must unpack to. */
export interface Packed {
  readonly data: ByteSource;
  readonly codec: Codec | 'store';
  readonly size: number;
  readonly crc?: number;
  /** Zip's general purpose bits, which hold Implode's parameters. */
  readonly flags?: number;
}

/** A name fits if it has these ASCII bytes in it, or one of these endings. */
export interface NameHint {
  readonly needle: Buffer;
  readonly endings: Endings;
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
  /** In order, at least the entries that fit the hint, found without decoding a name. */
  sift?(hint: NameHint): number[];
  /** Only a JDK image has it, whose entries are `MODULE/path`: the entry of this path, in whichever module has it. */
  findInModules?(path: string): number | undefined;
  /** Throws a problem for an entry that cannot be unpacked, such as an encrypted one. */
  locate(index: number, source: ByteSource): Packed;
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
}
