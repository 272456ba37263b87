// What `find` and `which` share: the engine's lifetime, progress, problems, and matches that can be read.
import { chainOf, formatAddress } from '../archive/address';
import { type Problem, ProblemError, type ProblemValue } from '../archive/problem';
import type { Engine } from '../engine/engine';
import type { SweepBatch } from '../engine/sweep';
import type { Match as EngineMatch } from '../search/findMatches';
import type { Scope } from '../search/scope';
import { EngineContent, type Locate } from '../features/read/libraryContent';
import { type OpenSources, openSources } from './openSources';
import { problemChannel, publicError } from './problems';
import { SharedEngine } from './sharedEngine';
import type { Match, Source, WalkOptions } from './types';

type Found = { readonly type: 'match'; readonly match: EngineMatch; readonly index?: number } | ProblemValue;

type Start = (engine: Engine, scope: Scope, report: (problem: Problem) => void) => AsyncIterable<SweepBatch<Found>>;

export async function* runSearch(
  sources: Source | readonly Source[],
  options: WalkOptions,
  start: Start,
): AsyncGenerator<Match, void> {
  const { signal, onProgress } = options;
  const { report, finish } = problemChannel(options.onProblem);
  let released: Promise<void> | undefined;
  let engines: SharedEngine | undefined;
  // A listener too, since whoever aborts may never ask for the next match.
  const release = (): void => void (released ??= engines?.release());
  try {
    signal?.throwIfAborted();
    engines = new SharedEngine(options);
    const engine = engines.acquire();
    const { scope, held } = await openSources(engine, sources, options, report);
    let count = 0;
    for await (const { values, progress } of start(engine, scope, report)) {
      signal?.addEventListener('abort', release);
      for (const value of values) {
        signal?.throwIfAborted();
        if (value.type === 'problem') report(value.problem);
        else yield publicMatch(value.match, value.index ?? count++, engines, held);
      }
      signal?.throwIfAborted();
      onProgress?.(progress);
    }
    finish();
  } catch (error) {
    throw publicError(error);
  } finally {
    signal?.removeEventListener('abort', release);
    release();
    await released;
  }
}

function publicMatch(match: EngineMatch, index: number, engines: SharedEngine, held: OpenSources['held']): Match {
  const { address, size, modified, hits, checksums } = match;
  const locate: Locate = (engine) => {
    if (!held.has(address.file) || engine.held.files.has(address.file)) return address;
    const bytes = held.get(address.file);
    if (!bytes) throw new ProblemError('invalid', 'a match in a stream can be read only during its search', address);
    engine.held.holdBytes(address.file, bytes);
    return address;
  };
  return Object.assign(new EngineContent(engines, locate), {
    index,
    address: formatAddress(address),
    chain: chainOf(address),
    kind: match.kind === 'directory' ? match.kind : ('file' as const),
    size,
    modified: modified === undefined ? undefined : new Date(modified),
    encrypted: match.encrypted ?? false,
    hits: hits?.map(({ line, column, text }) => ({ line, column, text })),
    checksums,
  });
}
