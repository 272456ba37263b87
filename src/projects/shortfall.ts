// What class paths lack, and so what an answer about them cannot know.
import { type Problem, distinctProblems } from '../archive/problem';
import { counted } from '../search/records/counts';
import { type Gap, type ResolvedClassPath, isUnbuilt } from './resolution';

const NAMED_MODULES = 3;

/** A library that several modules lack counts once. */
export function gapsOf(classPaths: readonly ResolvedClassPath[]): Gap[] {
  return distinctProblems(classPaths.flatMap(({ gaps }) => gaps));
}

/** A gap as a problem that ends with the command that mends it. Any other problem stays as it is. */
export function withMend(gap: Gap): Problem {
  const { address, kind, message, mend } = gap;
  return mend ? { address, kind, message: `${message}; run: ${mend}` } : gap;
}

/** `the class path has 3 gaps (org.x:y:1 is not downloaded, …)`, as a list of one or none. */
export function describeGaps(classPaths: readonly ResolvedClassPath[]): string[] {
  const gaps = gapsOf(classPaths);
  if (gaps.length === 0) return [];
  // What follows a semicolon is advice, which is too long for a headline.
  const [cause] = gaps[0].message.split('; ');
  return [`the class path has ${counted(gaps.length, 'gap')} (${cause}${gaps.length > 1 ? ', …' : ''})`];
}

/** `shop is not compiled yet`, as a list of one or none. */
export function describeUnbuilt(classPaths: readonly ResolvedClassPath[]): string[] {
  const names = classPaths.filter(isUnbuilt).map(({ name }) => name);
  if (names.length === 0) return [];
  const which = names.length > NAMED_MODULES ? counted(names.length, 'module') : names.join(', ');
  return [`${which} ${names.length === 1 ? 'is' : 'are'} not compiled yet`];
}

/** Clauses in lower case. None if "not found" on these class paths is certain. */
export function shortfallOf(classPaths: readonly ResolvedClassPath[]): string[] {
  return [...describeGaps(classPaths), ...describeUnbuilt(classPaths)];
}
