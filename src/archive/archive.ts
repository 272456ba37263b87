// An item opened as an archive: its listing at once, from the cache if possible, and its bytes when they are needed.
import type { Address, Step } from './address';
import { POOLED_SIZE } from './bufferPool';
import { type ByteSource, bufferSource, readAhead } from './byteSource';
import { decompress } from './codecs/decompress';
import { sniffCodec } from './codecs/sniffCodec';
import { Item } from './item';
import { limitError } from './limits';
import type { Listing } from './listing';
import { nameIndex } from './nameIndex';
import { baseName } from './names';
import { ProblemError } from './problem';
import { readListing, readUnpackedListing } from './readListing';
import { headOf } from './recognize';
import { Spool } from './spool';
import { unpackAtOnce } from './unpack';

/** Why an archive is opened, which decides what stays in the cache for later jobs. */
export type CachePolicy =
  /** Its listing stays, and whatever had to be unpacked. */
  | 'browse'
  /** Its listing stays. */
  | 'lookup'
  /** Only a listing that was costly stays. The bytes that were read from it are valid until `close`. */
  | 'pass'
  /** A pass over one shard of it. Other shards will follow, so as much stays as for browsing. */
  | 'shard';

/** The bytes that a listing's offsets refer to. */
interface Body {
  readonly source: ByteSource;
  /** The first bytes; absent if the item is a compressed stream, and `source` is what that unpacked to. */
  readonly head?: Buffer;
  readonly damage?: string;
}

export class Archive {
  readonly key: string;
  /** 1 for an archive on disk. */
  readonly depth: number;
  listing!: Listing;
  /** Why the listing may be incomplete. */
  damage?: string;
  /** Set once `source` has resolved. */
  openSource?: ByteSource;
  private body?: Promise<Body>;
  private readonly spools: Spool[] = [];
  private readonly borrowed: Buffer[] = [];

  private constructor(
    readonly item: Item,
    private readonly policy: CachePolicy,
  ) {
    this.key = item.key;
    this.depth = (item.archive?.depth ?? 0) + 1;
  }

  static async open(item: Item, policy: CachePolicy): Promise<Archive> {
    const { cache, settings } = item.file.context;
    const archive = new Archive(item, policy);
    archive.checkNesting();
    let listing = cache.listings.get(archive.key);
    if (!listing) {
      try {
        const { source, head, damage } = await (archive.body = archive.readBody());
        const name = baseName(item.name);
        const held = archive.borrowed.length;
        const isCheap = policy === 'pass' && held === 0 && archive.spools.length === 0;
        const borrow = isCheap ? (): Buffer => archive.borrow() : undefined;
        const { nameEncoding, salvage, limits } = settings;
        const options = { nameEncoding, salvage, maxEntries: limits.maxEntries, borrow };
        listing = head
          ? readListing(source, head, name, options)
          : readUnpackedListing(source, name, item.entry.modified, options);
        archive.damage = damage;
        if (!damage && archive.borrowed.length === held) cache.listings.set(archive.key, listing);
      } catch (error) {
        archive.close();
        throw error;
      }
    }
    archive.listing = listing;
    archive.damage ??= listing.damage;
    return archive;
  }

  get address(): Address {
    return this.item.address;
  }

  async source(): Promise<ByteSource> {
    if (this.openSource) return this.openSource;
    const { source } = await (this.body ??= this.readBody());
    const mirror =
      (this.policy === 'pass' || this.policy === 'shard') && source.size <= POOLED_SIZE ? this.borrow() : undefined;
    return (this.openSource ??= readAhead(source, mirror));
  }

  /** The entry of exactly this name. */
  find(step: Step): Item | undefined {
    const index = nameIndex(this.listing).indexOf(step);
    return index === undefined ? undefined : Item.ofEntry(this, index, step.name);
  }

  /** Frees what was unpacked before the file is closed, as a walk must. */
  close(): void {
    for (const spool of this.spools.splice(0)) {
      if (this.item.file.spools.delete(spool)) spool.release();
    }
    // Last first, so that the next archive gets each buffer for the same purpose, and touches the same pages.
    while (this.borrowed.length > 0) this.item.file.context.cache.buffers.giveBack(this.borrowed.pop()!);
  }

  private borrow(): Buffer {
    const buffer = this.item.file.context.cache.buffers.borrow();
    this.borrowed.push(buffer);
    return buffer;
  }

  private checkNesting(): void {
    const { maxNesting } = this.item.file.context.settings.limits;
    if (this.depth > maxNesting) throw limitError('maxNesting', `more than ${maxNesting} archives within archives`);
  }

  private async readBody(): Promise<Body> {
    const { item } = this;
    const { budget, context } = item.file;
    const unpacked = this.cached('stream');
    if (unpacked) return { source: unpacked.source() };

    const source = this.cached('entry')?.source() ?? (await this.readItem());
    const head = headOf(source);
    const codec = sniffCodec(head);
    if (!codec) return { source, head };

    const spool = this.own(new Spool());
    try {
      for await (const chunk of decompress(codec, source)) {
        context.checkpoint();
        budget.spendBytes(chunk.length);
        spool.write(chunk);
      }
    } catch (error) {
      const isDamage = error instanceof ProblemError && error.kind === 'damaged';
      if (!isDamage || !context.settings.salvage || spool.size === 0) throw error;
      return { source: spool.source(), damage: `${error.message}; ${spool.size} bytes were salvaged` };
    }
    return { source: this.keep('stream', spool) };
  }

  /** A stored archive is read in place; any other is unpacked first. */
  private async readItem(): Promise<ByteSource> {
    const packed = await this.item.locate();
    if (packed.codec === 'store') return packed.data;
    const whole = this.policy === 'pass' && unpackAtOnce(packed, this.borrow());
    if (whole) return bufferSource(whole);
    const spool = this.own(new Spool(packed.size));
    for await (const chunk of this.item.unpack(packed)) spool.write(chunk);
    return this.keep('entry', spool);
  }

  private cached(stage: 'entry' | 'stream'): Spool | undefined {
    const spool = this.item.file.context.cache.spools.get(`${this.key}\0${stage}`);
    return spool && (this.item.file.spools.has(spool) ? spool : this.own(spool.retain()));
  }

  private own(spool: Spool): Spool {
    this.spools.push(spool);
    this.item.file.spools.add(spool);
    return spool;
  }

  private keep(stage: 'entry' | 'stream', spool: Spool): ByteSource {
    if (this.policy === 'browse' || this.policy === 'shard')
      this.item.file.context.cache.spools.set(`${this.key}\0${stage}`, spool.retain());
    return spool.source();
  }
}
