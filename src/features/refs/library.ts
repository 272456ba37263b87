// `usages` in the library.
import { dottedName } from '../../java/className';
import { publicMatch } from '../../library/content';
import type { UsagesOptions } from '../../library/options';
import { runOperation } from '../../library/runOperation';
import type { Match, Source } from '../../library/types';
import { usagesOperation } from './operation';
import { type UsageRecord, useRecord } from './record';

export type { UsageRecord, UsagesOptions };

/** A class that has uses. */
export interface UsageMatch extends Match {
  /** Dotted: `a.b.C$Inner`. */
  readonly class: string;
  /** Never empty. */
  readonly uses: readonly UsageRecord[];
}

/**
 * The classes that use the package `a.b.*`, the class `a.b.C`, or one member of it: `a.b.C#add`, `a.b.C#add(int, Object)`,
 * `a.b.C#<init>`. If there are none, `onNote` hears what was searched, and a member that the class lacks is an error.
 */
export function usages(
  sources: Source | readonly Source[],
  target: string,
  options: UsagesOptions = {},
): AsyncGenerator<UsageMatch, void> {
  return runOperation(usagesOperation, sources, options, {
    operands: { target },
    present: ({ match, className, uses }, walk, index) => [
      Object.assign(publicMatch(walk, match, index), { class: dottedName(className), uses: uses.map(useRecord) }),
    ],
  });
}
