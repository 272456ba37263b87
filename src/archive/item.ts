// Something with content: a file on disk, or an entry of an open archive.
import { basename } from 'node:path';
import { type Address, childAddress, fileAddress } from './address';
import type { Archive } from './archive';
import { limitError } from './limits';
import type { Entry, Packed } from './listing';
import { nameIndex } from './nameIndex';
import { isDirectoryName } from './names';
import type { OpenFile } from './openFile';
import { type Problem, toProblem } from './problem';
import { unpackAtOnce, unpackChunks } from './unpack';

/** Valid while its file is open. */
export class Item {
  private knownAddress?: Address;

  private constructor(
    readonly file: OpenFile,
    /** The path inside the archive, or the last component of a file on disk. */
    readonly name: string,
    readonly archive?: Archive,
    readonly index = 0,
  ) {}

  static ofFile(file: OpenFile): Item {
    return new Item(file, basename(file.path));
  }

  static ofEntry(archive: Archive, index: number, name = archive.listing.name(index)): Item {
    return new Item(archive.item.file, name, archive, index);
  }

  get address(): Address {
    const { archive, index, name } = this;
    return (this.knownAddress ??= archive
      ? childAddress(archive.address, nameIndex(archive.listing).stepOf(index, name))
      : fileAddress(this.file.path));
  }

  get entry(): Entry {
    return this.archive?.listing.entry(this.index) ?? this.file.entry;
  }

  get size(): number {
    return this.archive?.listing.size(this.index) ?? this.file.entry.size;
  }

  get isDirectory(): boolean {
    return isDirectoryName(this.name);
  }

  /** Names this item's present content in a cache. */
  get key(): string {
    return this.archive ? `${this.archive.key}\0${this.index}` : this.file.key;
  }

  /** Where the content is. Its size is spent from the file's budget unless it can be read in place. */
  async locate(): Promise<Packed> {
    const packed = await this.packed();
    return this.archive ? this.spend(packed) : packed;
  }

  /** As `locate`, for a look at the first bytes, which costs the budget nothing. */
  async packed(): Promise<Packed> {
    const { archive, index, size } = this;
    if (!archive) return { data: this.file.source(), codec: 'store', size };
    return archive.listing.locate(index, await archive.source());
  }

  /** The content without waiting, if the entry is small and its archive's bytes are at hand. See `unpackAtOnce`. */
  bytesAtOnce(into: Buffer): Buffer | undefined {
    const source = this.archive?.openSource;
    const packed = source && this.archive.listing.locate(this.index, source);
    const bytes = packed && unpackAtOnce(packed, into);
    if (bytes) this.spend(packed);
    return bytes;
  }

  /** Content of any size. A wrong size or CRC is thrown at the end. */
  async *chunks(): AsyncGenerator<Buffer> {
    yield* this.unpack(await this.locate());
  }

  async *unpack(packed: Packed): AsyncGenerator<Buffer> {
    for await (const chunk of unpackChunks(packed)) {
      this.file.context.checkpoint();
      yield chunk;
    }
  }

  /** What to tell of a failure to read it. Nothing for a spent budget, which the walk tells once for the whole file. */
  problemFrom(error: unknown): Problem | undefined {
    // A cancelled job ends here.
    this.file.context.checkpoint();
    return this.file.budget.refusal ? undefined : toProblem(error, this.address);
  }

  private spend(packed: Packed): Packed {
    const isInPlace = packed.codec === 'store' && packed.size <= this.archive!.listing.packedSize(this.index);
    if (!isInPlace) this.file.budget.spendBytes(packed.size);
    return packed;
  }

  /** The whole content, up to the limit for opening an entry. */
  async bytes(): Promise<Buffer> {
    const { maxOpenSize } = this.file.context.settings.limits;
    if (this.size > maxOpenSize * 1024 * 1024) {
      const mebibytes = Math.ceil(this.size / 1024 / 1024);
      throw limitError('maxOpenSize', `${mebibytes} MiB is more than the ${maxOpenSize} MiB that can be opened`);
    }
    const packed = await this.locate();
    const small = unpackAtOnce(packed);
    if (small) return small;
    const bytes = Buffer.allocUnsafe(packed.size);
    let filled = 0;
    for await (const chunk of this.unpack(packed)) filled += chunk.copy(bytes, filled);
    return bytes;
  }
}
