// The word for a change, and whether it is one of its own.
import { compareVersions } from '../../classpath/compareVersions';
import type { Change } from './compareTrees';

export type Verb = Change['change'] | 'upgraded' | 'downgraded' | 'renamed';

export function verbOf(change: Change): Verb {
  if (change.change !== 'changed' || !change.replaces) return change.change;
  const { from, to } = change.replaces;
  const order = from && to ? compareVersions(from, to) : 0;
  return order < 0 ? 'upgraded' : order > 0 ? 'downgraded' : 'renamed';
}

/** An archive that kept its name is only the way to the changes inside it. */
export function isMereContainer(change: Change): boolean {
  return change.change === 'changed' && change.isArchive && !change.replaces;
}
