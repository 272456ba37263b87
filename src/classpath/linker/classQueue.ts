// The class files of one entry of a class path, between reading and scanning them. Meanwhile other threads inflate them.
import type { Archive } from '../../archive/archive';
import { ownedBytes } from '../../archive/byteSource';
import { Item } from '../../archive/item';
import type { DeflatedSpan } from '../../archive/listing';
import type { ReadContext } from '../../archive/readContext';
import { unpackChunks } from '../../archive/unpack';
import { DeflatedBatch, mayFollow } from '../../archive/zip/deflatedBatch';

/** `index` is the file's in its archive or folder. */
export type QueuedFile = Pick<DeflatedSpan, 'index' | 'size'> & Partial<DeflatedSpan>;

/** Files with their contents end to end, or one that could not be read. */
export type Run =
  | { readonly files: readonly QueuedFile[]; readonly contents: Buffer }
  | { readonly index: number; readonly error: unknown };

const BATCH_SIZE = 1 << 20;
const BATCHES_AHEAD = 3;

export class ClassQueue {
  private readonly queued: (Run | DeflatedBatch)[] = [];
  private readonly batches: DeflatedBatch[] = [];

  constructor(private readonly context: ReadContext) {}

  /** `isWanted` is asked only about those that no batch can take. Throws if the budget is spent. */
  async addEntries(archive: Archive, indexes: readonly number[], isWanted: (index: number) => boolean): Promise<void> {
    const source = await archive.source();
    for (let from = 0; from < indexes.length;) {
      this.context.checkpoint();
      const spans = spansFrom(archive, indexes, from);
      const batch = spans.length > 0 ? DeflatedBatch.read(spans, source) : undefined;
      const to = from + (spans.length || 1);
      if (batch) {
        archive.item.file.budget.spendBytes(batch.size);
        this.queued.push(batch);
        if (this.batches.push(batch) <= BATCHES_AHEAD) void batch.inflate();
      } else {
        for (const index of indexes.slice(from, to))
          if (isWanted(index)) await this.add(index, Item.ofEntry(archive, index));
      }
      from = to;
    }
  }

  /** Throws if the budget is spent. */
  async add(index: number, item: Item): Promise<void> {
    this.context.checkpoint();
    try {
      this.queued.push(runOf(index, ownedBytes(await item.bytes())));
    } catch (error) {
      if (item.file.budget.refusal) throw error;
      this.queued.push({ index, error });
    }
  }

  /** In the order in which they were added. */
  async *runs(): AsyncGenerator<Run> {
    let next = BATCHES_AHEAD;
    for (const queued of this.queued) {
      this.context.checkpoint();
      if (!(queued instanceof DeflatedBatch)) {
        yield queued;
        continue;
      }
      void this.batches.at(next++)?.inflate();
      const contents = await queued.inflate();
      if (contents) yield { files: queued.spans, contents };
      else for (const position of queued.spans.keys()) yield await inflateApart(queued, position);
    }
  }
}

function runOf(index: number, contents: Buffer): Run {
  return { files: [{ index, size: contents.length }], contents };
}

async function inflateApart(batch: DeflatedBatch, position: number): Promise<Run> {
  const { index } = batch.spans[position];
  try {
    const chunks: Buffer[] = [];
    for await (const chunk of unpackChunks(batch.packed(position))) chunks.push(Buffer.from(chunk));
    return runOf(index, Buffer.concat(chunks));
  } catch (error) {
    return { index, error };
  }
}

/** As many as make one batch. None if the first is large, or packed in another way. */
function spansFrom({ listing }: Archive, indexes: readonly number[], from: number): DeflatedSpan[] {
  const spans: DeflatedSpan[] = [];
  for (let at = from, size = 0; at < indexes.length && size < BATCH_SIZE; at++) {
    const span = listing.deflatedSpan?.(indexes[at]);
    if (!span || span.size > BATCH_SIZE || span.packedSize > BATCH_SIZE) break;
    if (at > from && (!mayFollow(spans[at - from - 1], span) || span.start - spans[0].start > BATCH_SIZE)) break;
    spans.push(span);
    size += span.size;
  }
  return spans;
}
