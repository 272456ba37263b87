// Which archives and folders hold a class.
import type { Address } from '../archive/address';
import type { Problem, ProblemValue } from '../archive/problem';
import { copiesToRead } from '../classes/classPath';
import { type Candidate, type RelocatedCopy, relocatedAmong } from '../classes/relocated';
import type { ClassFinding, ClassMatch } from '../classes/whichClass';
import { parseClassQuery } from '../java/className';
import { CLASS_FILES } from '../search/examineClasses';
import { type Scope, forClasses } from '../search/scope';
import type { Engine } from './engine';
import { type ReportOptions, collect } from './report';
import { type Progress, type SweepBatch, type SweepOptions, sweep } from './sweep';

export type { ClassMatch };

type CopyFinding =
  | { readonly type: 'match'; readonly match: ClassMatch }
  | { readonly type: 'relocated'; readonly match: RelocatedCopy };

const MAX_SUGGESTIONS = 5;

/** `className` is any spelling that `parseClassQuery` takes; anything else throws an `invalid` problem. */
export function which(
  engine: Engine,
  scope: Scope,
  className: string,
  signal?: AbortSignal,
): AsyncGenerator<SweepBatch<ClassFinding>> {
  return sweep(engine, 'which', { className }, sweepFor(scope, className, signal));
}

/** As `which`. The copies in other packages come last, since they are compared with the plain ones. */
export async function* whichWithRelocated(
  engine: Engine,
  scope: Scope,
  className: string,
  signal?: AbortSignal,
): AsyncGenerator<SweepBatch<CopyFinding | ProblemValue>> {
  const candidates: Candidate[] = [];
  const batches = sweep(engine, 'classCandidates', { className }, sweepFor(scope, className, signal));
  let progress: Progress | undefined;
  for await (const batch of batches) {
    const values: (CopyFinding | ProblemValue)[] = [];
    for (const value of batch.values) {
      if (value.type === 'problem') values.push(value);
      else candidates.push(value);
      if (value.type === 'match') values.push({ type: 'match', match: value.match });
    }
    yield { values, progress: (progress = batch.progress) };
  }
  const relocated = relocatedAmong(candidates, parseClassQuery(className));
  if (progress) yield { values: relocated.map((match) => ({ type: 'relocated', match })), progress };
}

/** All of that at once. */
export async function allCopiesOf(
  engine: Engine,
  scope: Scope,
  className: string,
  { signal, onProgress }: ReportOptions,
): Promise<{ copies: ClassMatch[]; relocated: RelocatedCopy[]; problems: Problem[] }> {
  const { values, problems } = await collect(whichWithRelocated(engine, scope, className, signal), onProgress);
  const copies = values.flatMap(({ type, match }) => (type === 'match' ? match : []));
  return { copies, relocated: values.flatMap(({ type, match }) => (type === 'relocated' ? match : [])), problems };
}

function sweepFor(scope: Scope, className: string, signal?: AbortSignal): SweepOptions {
  const names = [{ ...CLASS_FILES[0], term: `${parseClassQuery(className).tail}.class` }];
  return { scope: forClasses(scope), effort: 'names', names, signal };
}

/** Dotted names, nearest first. It is for after `which` found nothing, so it does not repeat that search's problems. */
export async function nearClassNames(
  engine: Engine,
  scope: Scope,
  className: string,
  signal?: AbortSignal,
): Promise<string[]> {
  const distances = new Map<string, number>();
  const options: SweepOptions = { scope: forClasses(scope), effort: 'names', names: CLASS_FILES, signal };
  for await (const { values } of sweep(engine, 'nearNames', { className }, options)) {
    for (const value of values) if (value.type === 'near') distances.set(value.className, value.distance);
  }
  const nearest = [...distances].sort((a, b) => a[1] - b[1]);
  return nearest.slice(0, MAX_SUGGESTIONS).map(([name]) => name);
}

/** Every copy at once, and if there is none, the names that may have been meant. */
export async function copiesOf(
  engine: Engine,
  scope: Scope,
  className: string,
  signal?: AbortSignal,
): Promise<{ copies: ClassMatch[]; near: string[]; problems: Problem[] }> {
  const { values, problems } = await collect(which(engine, scope, className, signal));
  const near = values.length > 0 ? [] : await nearClassNames(engine, scope, className, signal);
  return { copies: values.map(({ match }) => match), near, problems };
}

/**
 * Those that Java ignores only if there are no others.
 * An archive that cannot be read holds no definition; the tree and the searches are where that is told.
 */
export async function classesNamed(
  engine: Engine,
  scope: Scope,
  name: string,
  signal?: AbortSignal,
): Promise<Address[]> {
  const { values } = await collect(which(engine, { ...scope, looseFiles: true }, name, signal));
  const found = values.map(({ match }) => match);
  const loaded = copiesToRead(found);
  return (loaded.length > 0 ? loaded : found).map(({ address }) => address);
}
