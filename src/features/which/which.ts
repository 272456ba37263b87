// Which archives and folders hold a class.
import { type Address, archiveOf, formatAddress } from '../../archive/address';
import { type Problem, ProblemError } from '../../archive/problem';
import { parseClassQuery } from '../../java/className';
import { CLASS_FILES } from '../../search/examineClasses';
import type { Scope } from '../../search/scope';
import type { ClassFinding } from './whichClass';
import type { Engine } from '../../engine/engine';
import { type SweepBatch, type SweepOptions, sweep } from '../../engine/sweep';

const MAX_SUGGESTIONS = 5;

/** `className` is any spelling that `parseClassQuery` takes; anything else throws an `invalid` problem. */
export function which(
  engine: Engine,
  scope: Scope,
  className: string,
  signal?: AbortSignal,
): AsyncGenerator<SweepBatch<ClassFinding>> {
  const names = [{ ...CLASS_FILES[0], term: `${parseClassQuery(className).tail}.class` }];
  return sweep(engine, 'which', { className }, { scope, effort: 'names', names, signal });
}

/** Dotted names, nearest first. It is for after `which` found nothing, so it does not repeat that search's problems. */
export async function nearClassNames(
  engine: Engine,
  scope: Scope,
  className: string,
  signal?: AbortSignal,
): Promise<string[]> {
  const distances = new Map<string, number>();
  const options: SweepOptions = { scope, effort: 'names', names: CLASS_FILES, signal };
  for await (const { values } of sweep(engine, 'nearNames', { className }, options)) {
    for (const value of values) if (value.type === 'near') distances.set(value.className, value.distance);
  }
  const nearest = [...distances].sort((a, b) => a[1] - b[1]);
  return nearest.slice(0, MAX_SUGGESTIONS).map(([name]) => name);
}

/** Narrows a scope to the archives that hold a class, without the archives inside them. There may be none. */
export async function scopeOfClass(
  engine: Engine,
  scope: Scope,
  className: string,
  onProblem: (problem: Problem) => void,
  signal?: AbortSignal,
): Promise<Scope> {
  if (scope.archiveDepth === 0) throw new ProblemError('invalid', 'at archive depth 0, no archive can hold the class');
  const holders = new Map<string, Address>();
  for await (const { values } of which(engine, { ...scope, looseFiles: false }, className, signal)) {
    for (const value of values) {
      if (value.type === 'problem') onProblem(value.problem);
      const holder = value.type === 'match' && archiveOf(value.match.address);
      if (holder) holders.set(formatAddress(holder), holder);
    }
  }
  return { ...scope, starts: [...holders.values()], archiveDepth: 1 };
}
