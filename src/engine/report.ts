// What the reports have in common: how they are watched and stopped, and the sweep that gathers for a second job.
import type { Problem } from '../archive/problem';
import type { SharedJson } from './sharedJson';
import type { Progress, SweepBatch } from './sweep';
import type { Gathered } from '../features/libraries/jobs';
import type { Rows } from './worker/sweepRows';

export interface ReportOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export async function gather<Row>(
  batches: AsyncIterable<SweepBatch<Rows<Row>>>,
  onProgress: ReportOptions['onProgress'],
): Promise<Gathered<Row>> {
  const blocks: SharedJson<Row[]>[] = [];
  const problems: Problem[] = [];
  for await (const { values, progress } of batches) {
    for (const value of values) {
      if (value.type === 'rows') blocks.push(value.rows);
      else problems.push(value.problem);
    }
    onProgress?.(progress);
  }
  return { blocks, problems };
}
