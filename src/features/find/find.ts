// A search by name and content over a scope, with its matches numbered.
import type { ProblemValue } from '../../archive/problem';
import type { Match, Query } from '../../search/findMatches';
import type { Scope } from '../../search/scope';
import type { Engine } from '../../engine/engine';
import { type SweepBatch, sweep } from '../../engine/sweep';

export type SearchEvent =
  /** `index` counts name matches from 0, also those in which the content search found nothing. */
  { readonly type: 'match'; readonly match: Match; readonly index: number } | ProblemValue;

/** The order is the same on every run and thread count. A bad regex, glob or encoding throws an `invalid` problem. */
export async function* search(
  engine: Engine,
  scope: Scope,
  query: Query,
  signal?: AbortSignal,
): AsyncGenerator<SweepBatch<SearchEvent>> {
  const effort = query.content || query.checksums?.length ? 'content' : 'names';
  let index = 0;
  for await (const batch of sweep(engine, 'find', { query }, { scope, effort, names: query.names, signal })) {
    const values: SearchEvent[] = [];
    for (const finding of batch.values) {
      if (finding.type === 'passed') index += finding.count;
      else values.push(finding.type === 'match' ? { ...finding, index: index++ } : finding);
    }
    yield { values, progress: batch.progress };
  }
}
