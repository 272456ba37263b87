// Builds the stored index for the archives of a scope, tells how much of a scope it covers, and removes it.
import { availableParallelism } from 'node:os';
import { isPassedOver } from '../../archive/passedOver';
import { type Problem, ProblemError } from '../../archive/problem';
import { Engine } from '../../engine/engine';
import { type ReportOptions, collect } from '../../engine/report';
import { type SweepOptions, sweep } from '../../engine/sweep';
import { type Scope, forClasses } from '../../search/scope';
import { DEFAULT_MAX_SIZE } from '../../search/index/indexStore';

export interface IndexOptions extends ReportOptions {
  /** In MiB. */
  readonly maxSize?: number;
}

export interface IndexReport {
  /** Files on disk: those that were read, those that were indexed already, and those that searches have to read. */
  readonly built: number;
  readonly kept: number;
  readonly left: number;
  /** The scope needs more than `maxSize`, so the rest of it was not looked at. */
  readonly isFull: boolean;
  /** Of the whole index, in bytes. */
  readonly size: number;
  /** With the scope itself, such as a folder that cannot be listed. What is wrong in an archive, searches tell. */
  readonly problems: readonly Problem[];
}

export interface IndexCoverage {
  readonly files: number;
  readonly indexed: number;
  readonly unindexedBytes: number;
  readonly problems: readonly Problem[];
}

/** Every archive that a search or a question about classes would read. */
function archivesOf(scope: Scope, effort: SweepOptions['effort'], signal?: AbortSignal): SweepOptions {
  return { scope: forClasses({ ...scope, looseFiles: false, classFolders: [] }), effort, signal, isWhole: true };
}

/** Writes to the folder in the engine's settings. Throws an `unwritable` problem. */
export async function buildIndex(
  engine: Engine,
  scope: Scope,
  { signal, onProgress, maxSize = DEFAULT_MAX_SIZE }: IndexOptions = {},
): Promise<IndexReport> {
  const maxBytes = maxSize * 1024 * 1024;
  const counts = { built: 0, kept: 0, unfit: 0, failed: 0 };
  const problems: Problem[] = [];
  const digests = new Set<string>();
  let needed = 0;
  let size: number;
  await engine.work('createIndex', undefined, signal, { isLight: true }).result();
  try {
    for await (const { values, progress } of sweep(engine, 'indexFiles', {}, archivesOf(scope, 'content', signal))) {
      onProgress?.(progress);
      for (const value of values) {
        if (value.type === 'problem') {
          const { kind, message } = value.problem;
          if (kind === 'unwritable') throw new ProblemError(kind, message, { file: engine.settings.index!, steps: [] });
          if (!isPassedOver(value.problem)) problems.push(value.problem);
          continue;
        }
        counts[value.outcome]++;
        for (const [digest, bytes] of value.records) if (digests.size < digests.add(digest).size) needed += bytes;
      }
      // Going on would only push out what was just written.
      if (needed > maxBytes) break;
    }
  } finally {
    size = await engine.work('pruneIndex', maxBytes, undefined, { isLight: true }).result();
  }
  const { built, kept, unfit, failed } = counts;
  return { built, kept, left: unfit + failed, isFull: needed > maxBytes, size, problems };
}

/** As `buildIndex`, but on a few threads of its own and at a low priority, so that no search of `engine` waits for it. */
export async function buildIndexInBackground(
  engine: Engine,
  scope: Scope,
  options?: IndexOptions,
): Promise<IndexReport> {
  const threads = Math.min(2, Math.ceil(availableParallelism() / 4));
  const own = new Engine({ settings: engine.settings, bundles: engine.bundles, threads, givesWay: true });
  try {
    return await buildIndex(own, scope, options);
  } finally {
    await own.close();
  }
}

export async function indexCoverage(
  engine: Engine,
  scope: Scope,
  { signal, onProgress }: ReportOptions = {},
): Promise<IndexCoverage> {
  const { values, problems } = await collect(
    sweep(engine, 'indexCoverage', {}, archivesOf(scope, 'names', signal)),
    onProgress,
  );
  const unindexed = values.filter(({ isIndexed }) => !isIndexed);
  return {
    files: values.length,
    indexed: values.length - unindexed.length,
    unindexedBytes: unindexed.reduce((sum, { size }) => sum + size, 0),
    problems: problems.filter((problem) => !isPassedOver(problem)),
  };
}

/** In bytes. */
export function indexSize(engine: Engine): Promise<number> {
  return engine.work('indexSize', undefined, undefined, { isLight: true }).result();
}

export function clearIndex(engine: Engine): Promise<void> {
  return engine.work('clearIndex', undefined, undefined, { isLight: true }).result();
}
