// The class files of one entry of a class path, between reading and examining them. Meanwhile other threads inflate them.
import { type Address, childAddress } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { ownedBytes } from '../../archive/byteSource';
import { Item } from '../../archive/item';
import type { DeflatedSpan } from '../../archive/listing';
import { type Problem, toProblem } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import { unpackChunks } from '../../archive/unpack';
import { DeflatedBatch, mayFollow } from '../../archive/zip/deflatedBatch';

/** Few addresses are ever wanted, so one is made only then. */
export interface Addressed {
  readonly address: Address;
}

export class QueuedClass<Value> implements Addressed {
  /** In the end it has one of these. */
  value: Value | undefined = undefined;
  problem: Problem | undefined = undefined;

  constructor(
    readonly name: string,
    /** The class file itself, or the archive in which it has this path and index. */
    private readonly holder: Address,
    readonly path = '',
    readonly index = 0,
  ) {}

  get address(): Address {
    return this.path === '' ? this.holder : childAddress(this.holder, { name: this.path });
  }
}

const BATCH_SIZE = 1 << 20;
const BATCHES_AHEAD = 3;

export class ClassQueue<Value> {
  private readonly classes: QueuedClass<Value>[] = [];
  private readonly batches: { readonly deflated: DeflatedBatch; readonly classes: QueuedClass<Value>[] }[] = [];

  constructor(
    private readonly examine: (bytes: Buffer, file: Addressed) => Value,
    private readonly context: ReadContext,
  ) {}

  /** What no batch can take is examined now. Throws if the budget is spent. */
  async addEntries(archive: Archive, entries: readonly QueuedClass<Value>[]): Promise<void> {
    const source = await archive.source();
    for (let from = 0; from < entries.length;) {
      this.context.checkpoint();
      const spans = spansFrom(archive, entries, from);
      const classes = entries.slice(from, (from += spans.length || 1));
      const deflated = spans.length > 0 ? DeflatedBatch.read(spans, source) : undefined;
      if (!deflated) {
        for (const queued of classes) await this.add(queued, Item.ofEntry(archive, queued.index, queued.path));
        continue;
      }
      archive.item.file.budget.spendBytes(deflated.size);
      this.classes.push(...classes);
      if (this.batches.push({ deflated, classes }) <= BATCHES_AHEAD) void deflated.inflate();
    }
  }

  /** It is examined now. Throws if the budget is spent. */
  async add(queued: QueuedClass<Value>, item: Item): Promise<void> {
    this.context.checkpoint();
    try {
      queued.value = this.examine(ownedBytes(await item.bytes()), queued);
    } catch (error) {
      if (item.file.budget.refusal) throw error;
      this.fail(queued, error);
    }
    this.classes.push(queued);
  }

  /** In the order in which they were added. */
  async examineAll(): Promise<readonly QueuedClass<Value>[]> {
    for (let batch; (batch = this.batches.shift());) {
      void this.batches.at(BATCHES_AHEAD - 1)?.deflated.inflate();
      const contents = await batch.deflated.inflate();
      this.context.checkpoint();
      if (contents) this.examineTogether(batch.classes, batch.deflated, contents);
      else await this.examineApart(batch.classes, batch.deflated);
    }
    return this.classes;
  }

  private examineTogether(classes: readonly QueuedClass<Value>[], { spans }: DeflatedBatch, contents: Buffer): void {
    for (let position = 0, start = 0; position < classes.length; start += spans[position++].size) {
      const queued = classes[position];
      try {
        queued.value = this.examine(contents.subarray(start, start + spans[position].size), queued);
      } catch (error) {
        this.fail(queued, error);
      }
    }
  }

  private async examineApart(classes: readonly QueuedClass<Value>[], deflated: DeflatedBatch): Promise<void> {
    for (const [position, queued] of classes.entries()) {
      try {
        const chunks: Buffer[] = [];
        for await (const chunk of unpackChunks(deflated.packed(position))) chunks.push(Buffer.from(chunk));
        queued.value = this.examine(Buffer.concat(chunks), queued);
      } catch (error) {
        this.fail(queued, error);
      }
    }
  }

  private fail(queued: QueuedClass<Value>, error: unknown): void {
    this.context.checkpoint();
    queued.problem = toProblem(error, queued.address);
  }
}

/** As many as make one batch. None if the first is large, or packed in another way. */
function spansFrom({ listing }: Archive, entries: readonly QueuedClass<unknown>[], from: number): DeflatedSpan[] {
  const spans: DeflatedSpan[] = [];
  for (let at = from, size = 0; at < entries.length && size < BATCH_SIZE; at++) {
    const span = listing.deflatedSpan?.(entries[at].index);
    if (!span || span.size > BATCH_SIZE || span.packedSize > BATCH_SIZE) break;
    if (at > from && (!mayFollow(spans[at - from - 1], span) || span.start - spans[0].start > BATCH_SIZE)) break;
    spans.push(span);
    size += span.size;
  }
  return spans;
}
