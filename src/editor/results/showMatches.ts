// Streams a search whose matches each hold several results into the Results view, up to the cap.
import type { Address } from '../../archive/address';
import type { Problem } from '../../archive/problem';
import type { SweepBatch } from '../../engine/sweep';
import { counted } from '../../search/records/counts';
import { maxResults } from '../settings';
import { timeSlices } from '../timeSlices';
import { MatchGroups } from './matchGroups';
import type { ResultNode, ResultSink } from './resultNode';

interface Found {
  readonly type: 'match';
  readonly match: { readonly address: Address; readonly deleted?: Address };
}

interface MatchKind<Value, Item> {
  readonly itemsOf: (value: Value) => readonly Item[];
  readonly toNode: (value: Value, item: Item) => ResultNode;
  /** What the results are called, and what they are in: `hit`, and `entry` with its plural. */
  readonly noun: string;
  readonly holder: readonly [string, string];
  /** The summary if there are no results. */
  readonly none: () => string | Promise<string>;
}

interface Shown {
  readonly nodes: readonly ResultNode[];
  readonly summary: string;
}

export async function showMatches<Value extends Found, Item>(
  sink: ResultSink,
  batches: AsyncIterable<SweepBatch<Value | { readonly type: 'problem'; readonly problem: Problem }>>,
  { itemsOf, toNode, noun, holder, none }: MatchKind<Value, Item>,
): Promise<Shown> {
  const cap = maxResults();
  const groups = new MatchGroups();
  const pause = timeSlices();
  const show = (): Shown => {
    const { leaves, entries, archives } = groups;
    const where = archives > 0 ? ` of ${counted(archives, 'archive')}` : '';
    const summary = `${counted(leaves, noun)} in ${counted(entries, ...holder)}${where}`;
    sink.show(groups.nodes, summary);
    return { nodes: groups.nodes, summary };
  };
  for await (const { values, progress } of batches) {
    sink.progress(progress);
    for (const value of values) {
      if (value.type === 'problem') {
        sink.problem(value.problem);
        continue;
      }
      const all = itemsOf(value);
      const items = all.slice(0, cap - groups.leaves);
      if (items.length > 0)
        groups.addWith(value.match.address, items, (item) => toNode(value, item), !!value.match.deleted);
      if (items.length === all.length) continue;
      sink.incomplete(`stopped at ${counted(cap, noun)}, and there are more (setting jardive.search.maxResults)`);
      return show();
    }
    if (values.length > 0 && groups.leaves > 0) show();
    await pause();
  }
  if (groups.leaves > 0) return show();
  const summary = await none();
  sink.show([], summary);
  return { nodes: [], summary };
}
