// The solid blocks of one open archive. Each is unpacked once, however many of its entries are read, in whatever order.
import type { ArchiveBytes } from './archiveBytes';
import { type ByteSource, sliceSource } from './byteSource';
import type { Packed, SolidPlace } from './listing';
import { ProblemError } from './problem';
import { Spool } from './spool';
import { unpackChunks } from './unpack';

/** As much of a block as was unpacked, and the damage that ended that. */
interface Unpacked {
  readonly source: ByteSource;
  readonly damage?: ProblemError;
}

/** Any further blocks share one temporary file, which bounds both memory and handles. */
const MAX_OWN_SPOOLS = 4;
/** A block that was unpacked in part must be started again to get further. Growing by this factor bounds that waste. */
const GROWTH = 4;

export class SolidBlocks {
  private readonly blocks = new Map<number, Unpacked>();
  private ownSpools = 0;
  private overflow?: Spool;
  private queue: Promise<unknown> = Promise.resolve();

  /** `stopsEarly`: few entries will be read, so a block is unpacked only about as far as they need. */
  constructor(
    private readonly bytes: ArchiveBytes,
    private readonly locate: (place: SolidPlace) => Promise<Packed>,
    private readonly stopsEarly: boolean,
  ) {}

  /** The block's content, if it is unpacked as far as this place. */
  atHand({ block, end }: SolidPlace): ByteSource | undefined {
    const source = this.blocks.get(block)?.source;
    return source && source.size >= end ? source : undefined;
  }

  /** One at a time, so that two readers of a block do not both unpack it. */
  content(place: SolidPlace): Promise<ByteSource> {
    const result = this.queue.then(() => this.atHand(place) ?? this.reach(place));
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async reach(place: SolidPlace): Promise<ByteSource> {
    const cached = this.blocks.has(place.block) ? undefined : this.bytes.cached(`block ${place.block}`);
    let unpacked = cached ? { source: cached.source() } : this.blocks.get(place.block);
    if (!unpacked || (unpacked.source.size < place.end && !unpacked.damage)) {
      const wanted = this.stopsEarly ? Math.max(place.end, GROWTH * (unpacked?.source.size ?? 0)) : Infinity;
      unpacked = await this.unpack(place, wanted);
    }
    this.blocks.set(place.block, unpacked);
    if (unpacked.damage && unpacked.source.size < place.end) throw unpacked.damage;
    return unpacked.source;
  }

  private async unpack(place: SolidPlace, wanted: number): Promise<Unpacked> {
    const { bytes } = this;
    const packed = await this.locate(place);
    if (packed.codec === 'store') return { source: packed.data };
    const spool =
      this.ownSpools++ < MAX_OWN_SPOOLS
        ? bytes.own(new Spool(Math.min(packed.size, wanted)))
        : (this.overflow ??= bytes.own(new Spool(Infinity)));
    const start = spool.size;
    let damage: ProblemError | undefined;
    try {
      for await (const chunk of unpackChunks(packed)) {
        bytes.spend(chunk.length);
        spool.write(chunk);
        if (spool.size - start >= wanted) break;
      }
    } catch (error) {
      // The entries before the damage are still good, and have their own checksums to show it.
      if (!(error instanceof ProblemError && ['damaged', 'encrypted', 'unsupported'].includes(error.kind))) throw error;
      damage = error;
    }
    if (!damage && spool !== this.overflow) bytes.cache(`block ${place.block}`, spool);
    return { source: sliceSource(spool.source(), start, spool.size - start), damage };
  }
}
