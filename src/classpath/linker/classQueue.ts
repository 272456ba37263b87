// The class files of one entry of a class path, between reading and examining them. Meanwhile other threads inflate them.
import type { Address } from '../../archive/address';
import { ownedBytes } from '../../archive/byteSource';
import { type Deflated, DeflatedBatch } from '../../archive/deflatedBatch';
import type { Item } from '../../archive/item';
import { type Problem, toProblem } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import { unpackChunks } from '../../archive/unpack';

export interface QueuedClass<Value> {
  readonly name: string;
  readonly address: Address;
  /** In the end it has one of these. */
  value: Value | undefined;
  problem: Problem | undefined;
}

interface Batch<Value> {
  readonly deflated: DeflatedBatch;
  readonly classes: readonly QueuedClass<Value>[];
  readonly sizes: readonly number[];
}

const BATCH_SIZE = 1 << 20;
const BATCHES_AHEAD = 3;

export class ClassQueue<Value> {
  private readonly classes: QueuedClass<Value>[] = [];
  private readonly batches: Batch<Value>[] = [];
  private waiting: { classes: QueuedClass<Value>[]; entries: Deflated[]; size: number } = {
    classes: [],
    entries: [],
    size: 0,
  };

  constructor(
    private readonly examine: (bytes: Buffer, address: Address) => Value,
    private readonly context: ReadContext,
  ) {}

  /** What no batch can take is examined now, and then there is something to wait for. Throws if the budget is spent. */
  add(name: string, item: Item, address: Address): Promise<void> | undefined {
    this.context.checkpoint();
    const queued = { name, address, value: undefined, problem: undefined };
    const entry = deflatedOf(item);
    if (!entry) return this.examineNow(queued, item);
    item.file.budget.spendBytes(entry.size);
    this.classes.push(queued);
    this.waiting.classes.push(queued);
    this.waiting.entries.push(entry);
    if ((this.waiting.size += entry.size) >= BATCH_SIZE) this.flush();
    return undefined;
  }

  /** Must come before the archive is closed. */
  flush(): void {
    const { classes, entries } = this.waiting;
    if (classes.length === 0) return;
    this.waiting = { classes: [], entries: [], size: 0 };
    const deflated = new DeflatedBatch(entries);
    const count = this.batches.push({ deflated, classes, sizes: entries.map(({ size }) => size) });
    if (count <= BATCHES_AHEAD) void deflated.inflate();
  }

  /** In the order in which they were added. */
  async examineAll(): Promise<readonly QueuedClass<Value>[]> {
    for (let batch; (batch = this.batches.shift());) {
      void this.batches.at(BATCHES_AHEAD - 1)?.deflated.inflate();
      const contents = await batch.deflated.inflate();
      if (contents) this.examineTogether(batch, contents);
      else await this.examineApart(batch);
    }
    return this.classes;
  }

  private async examineNow(queued: QueuedClass<Value>, item: Item): Promise<void> {
    try {
      queued.value = this.examine(ownedBytes(await item.bytes()), queued.address);
    } catch (error) {
      if (item.file.budget.refusal) throw error;
      this.fail(queued, error);
    }
    this.classes.push(queued);
  }

  private examineTogether({ classes, sizes }: Batch<Value>, contents: Buffer): void {
    for (let position = 0, start = 0; position < classes.length; start += sizes[position++]) {
      this.context.checkpoint();
      const queued = classes[position];
      try {
        queued.value = this.examine(contents.subarray(start, start + sizes[position]), queued.address);
      } catch (error) {
        this.fail(queued, error);
      }
    }
  }

  private async examineApart({ deflated, classes }: Batch<Value>): Promise<void> {
    for (const [position, queued] of classes.entries()) {
      try {
        const chunks: Buffer[] = [];
        for await (const chunk of unpackChunks(deflated.packed(position))) chunks.push(Buffer.from(chunk));
        queued.value = this.examine(Buffer.concat(chunks), queued.address);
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

/** Nothing for what is large, packed in another way, or cannot be located, which reading it then explains. */
function deflatedOf({ archive, index }: Item): Deflated | undefined {
  try {
    const packed = archive?.packedAtOnce(index);
    if (packed?.codec !== 'deflate' || packed.crc === undefined) return undefined;
    const { data, size, crc } = packed;
    return size <= BATCH_SIZE && data.size <= BATCH_SIZE ? { data: data.read(0, data.size), size, crc } : undefined;
  } catch {
    return undefined;
  }
}
