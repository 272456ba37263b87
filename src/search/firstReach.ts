// Keeps a scan from giving one file twice.
import { formatAddress } from '../archive/address';
import type { Problem } from '../archive/problem';
import type { Target } from './scanDisk';
import type { Scope } from './scope';

/**
 * A test to put to all that one scan finds, in order. A file belongs to the first start that reaches it. Below that
 * start, each of its names counts, unless the question is about classes.
 */
export function firstReachTest({ aboutClasses }: Scope): (found: Target | Problem) => boolean {
  const starts = new Map<string, number>();
  return (found) => {
    if ('message' in found || !found.origin) return true;
    const { identity, start } = found.origin;
    const key = formatAddress({ ...found.address, file: identity });
    const first = starts.get(key);
    if (first === undefined) starts.set(key, start);
    return first === undefined || (first === start && !aboutClasses);
  };
}
