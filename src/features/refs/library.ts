// `usages` in the library.
import { dottedName } from '../../java/className';
import { publicMatch } from '../../library/content';
import type { UsagesOptions } from '../../library/options';
import { runOperation } from '../../library/runOperation';
import type { Match, Source } from '../../library/types';
import { usagesOperation } from './operation';
import { type UsageRecord, type WayRecord, useRecord, wayRecord } from './record';

export type { UsageRecord, UsagesOptions };

/** A class that has uses. With `paths`, it has the way to the first. */
export interface UsageMatch extends Match, Partial<WayRecord> {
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
    present: (found, walk, index) => [
      Object.assign(publicMatch(walk, found.match, index), {
        class: dottedName(found.className),
        uses: found.uses.map(useRecord),
        ...('steps' in found && wayRecord(found)),
      }),
    ],
  });
}
