// The class paths of a project or a built program, and where a walk over them starts.
import { sep } from 'node:path';
import { type Address, formatAddress } from '../archive/address';
import { type ResolveOptions, type Resolution, type ResolvedClassPath, classPathOf } from '../classpath/resolution';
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

/** Each entry once, in class path order. Modules may name different JDKs; those come last. */
export function startsOf(
  resolved: readonly ResolvedClassPath[],
  { withJdk }: { readonly withJdk: boolean },
): Address[] {
  const all = resolved.flatMap(classPathOf);
  const entries = [...all.filter(({ isJdk }) => !isJdk), ...all.filter(({ isJdk }) => isJdk && withJdk)];
  const distinct = new Map(entries.map(({ address }) => [formatAddress(address), address]));
  // The walk over a folder, such as `.` in a manifest's Class-Path, comes to the jars in it by itself.
  const isInAnother = (text: string): boolean =>
    [...text.matchAll(/[\\/]/g)].some(({ 0: slash, index }) => {
      const folder = text.slice(0, index);
      return (slash === sep && distinct.has(folder)) || (index + 1 < text.length && distinct.has(folder + slash));
    });
  return [...distinct].filter(([text]) => !isInAnother(text)).map(([, address]) => address);
}
