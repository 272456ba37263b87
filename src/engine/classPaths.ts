// The class paths of a project or a built program, and where a walk over them starts.
import { type Address, formatAddress } from '../archive/address';
import { isFolder } from '../archive/onDisk';
import { type Problem, toProblem } from '../archive/problem';
import { type Resolution, type ResolveOptions, type ResolvedClassPath, classPathOf } from '../projects/resolution';
import { type Scope, exclusionBelow, scopeOf } from '../search/scope';
import type { Engine } from './engine';

/** See `resolveClassPaths` for what `start` may be. */
export function classPaths(
  engine: Engine,
  start: Address,
  options: ResolveOptions = {},
  signal?: AbortSignal,
): Promise<Resolution> {
  return engine.work('classPaths', { start, options }, signal, { isLight: true }).result();
}

/** The class paths of several projects. One that has none is reported, and so is each gap, once and with its command. */
export async function readClassPaths(
  engine: Engine,
  projects: readonly Address[],
  options: ResolveOptions,
  report: (problem: Problem) => void,
  signal?: AbortSignal,
): Promise<ResolvedClassPath[]> {
  const resolved: ResolvedClassPath[] = [];
  for (const project of projects) {
    try {
      resolved.push(...(await classPaths(engine, project, options, signal)).classPaths);
    } catch (error) {
      signal?.throwIfAborted();
      report(toProblem(error, project));
    }
  }
  const gaps = resolved.flatMap(({ gaps, wholeCache }) =>
    gaps.map(({ address, kind, message, mend }) => {
      const advice =
        (mend ? `; run: ${mend}` : '') +
        (wholeCache && isFolder(wholeCache) ? ` (or search all of Gradle's cache: ${wholeCache})` : '');
      return [`${formatAddress(address)}: ${message}`, { address, kind, message: message + advice }] as const;
    }),
  );
  for (const problem of new Map(gaps).values()) report(problem);
  for (const place of resolved.flatMap(({ passedOver = [] }) => passedOver)) report(place);
  return resolved;
}

/** A scope over class paths, in their order. A glob of `exclude` also leaves out the jars whose name it matches. */
export function scopeOfClassPaths(
  projects: readonly Address[],
  resolved: readonly ResolvedClassPath[],
  withJdk: boolean,
  rules: Partial<Scope>,
): Scope {
  const isExcluded = exclusionBelow(projects, rules.exclude ?? []);
  const starts = startsOf(resolved, { withJdk }).filter((address) => !isExcluded(address));
  const classFolders = starts.filter(({ steps }) => steps.length === 0).map(({ file }) => file);
  return scopeOf(starts, { ...rules, classFolders });
}

/** Each entry once, in class path order. Modules may name different JDKs; those come last. */
export function startsOf(
  resolved: readonly ResolvedClassPath[],
  { withJdk }: { readonly withJdk: boolean },
): Address[] {
  const all = resolved.flatMap(classPathOf);
  const entries = [...all.filter(({ isJdk }) => !isJdk), ...all.filter(({ isJdk }) => isJdk && withJdk)];
  const distinct = new Map(entries.map(({ address }) => [formatAddress(address), address]));
  // The walk over a folder in an archive comes to the jars in it by itself.
  const isInAnother = (text: string): boolean =>
    [...text.matchAll(/\/(?!$)/g)].some(({ index }) => distinct.has(text.slice(0, index + 1)));
  return [...distinct].filter(([text]) => !isInAnother(text)).map(([, address]) => address);
}
