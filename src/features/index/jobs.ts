// The worker's part of building and keeping the index. Its code is loaded on first use.
import { ProblemError } from '../../archive/problem';
import type { JobContext } from '../../engine/worker/jobContext';
import type { Sweep, Swept } from '../../engine/worker/sweepPieces';
import type { Indexed } from '../../search/index/indexFile';
import { IndexStore } from '../../search/index/indexStore';

/** Of the archives in a scope. */
export interface Coverage {
  readonly type: 'coverage';
  readonly isIndexed: boolean;
  readonly size: number;
}

function rootOf({ settings }: JobContext): string {
  if (settings.index !== undefined) return settings.index;
  throw new ProblemError('unwritable', 'there is no folder for the index; name one in JARDIVE_INDEX');
}

export const indexingJobs = {
  createIndex: (_: undefined, context: JobContext): void => new IndexStore(rootOf(context)).create(),

  async *indexFiles({ pieces }: Sweep, context: JobContext): AsyncGenerator<Swept<Indexed & { type: 'indexed' }>> {
    const { indexFile } = await import('../../search/index/indexFile');
    const { isIndexable } = await import('../../search/index/fileRecord');
    const store = new IndexStore(rootOf(context));
    for (const { target } of pieces) {
      if (isIndexable(target, context)) yield { type: 'indexed', ...(await indexFile(target, store, context)) };
      yield { type: 'done' };
    }
  },

  async *indexCoverage({ pieces }: Sweep, context: JobContext): AsyncGenerator<Swept<Coverage>> {
    const { IndexReader } = await import('../../search/index/indexReader');
    const reader = IndexReader.open(context);
    for (const { target } of pieces) {
      yield { type: 'coverage', isIndexed: reader?.covers(target) ?? false, size: target.size };
      yield { type: 'done' };
    }
  },

  indexSize: async (_: undefined, context: JobContext): Promise<number> =>
    (await import('../../search/index/upkeep')).sizeOf(new IndexStore(rootOf(context))),

  pruneIndex: async (maxBytes: number, context: JobContext): Promise<number> =>
    (await import('../../search/index/upkeep')).prune(new IndexStore(rootOf(context)), maxBytes),

  clearIndex: async (_: undefined, context: JobContext): Promise<void> =>
    (await import('../../search/index/upkeep')).clear(rootOf(context)),
};
