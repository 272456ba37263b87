// What to say of a zip that was split into parts (APPNOTE 8), whose offsets each count from the start of one part.
import { ProblemError } from '../problem';

export function splitPart(which: string, missing: 'first' | 'last'): ProblemError {
  const name = missing === 'first' ? 'first part (.z01)' : 'last part (.zip)';
  return new ProblemError('damaged', `one part (${which}) of a split archive, whose ${name} is missing`);
}

/** Nothing records where each part began, but local headers need no offsets. */
export function joinedParts(): ProblemError {
  return new ProblemError('unsupported', 'the parts of a split archive, joined; -x or jardive.salvage reads them');
}
