// `which` in the library.
import { publicMatch } from '../../library/content';
import type * as declared from '../../library/options';
import { runOperation } from '../../library/runOperation';
import type { ClassRecord, Match, Source } from '../../library/types';
import { classRecord } from '../../search/records/matchRecord';
import { whichOperation } from './operation';

export interface WhichOptions extends declared.WhichOptions {
  /** Is told of each copy that a build has moved to another package, after the plain ones. So is `onNote`. */
  readonly onRelocated?: (copy: RelocatedMatch) => void;
}

export interface ClassMatch extends Match, ClassRecord {}

export interface RelocatedMatch extends ClassMatch {
  /** Its name ends with the whole name that was asked for. Any other only resembles that class. */
  readonly isCertain: boolean;
}

/** Every copy of a class: `a.b.C`, `a/b/C.class`, `a.b.C.Inner`, `a.b.C$Inner` or a simple name. */
export function which(
  sources: Source | readonly Source[],
  className: string,
  { onRelocated, ...options }: WhichOptions = {},
): AsyncGenerator<ClassMatch, void> {
  return runOperation(whichOperation, sources, options, {
    operands: { className },
    present({ type, match }, walk, index) {
      const copy = Object.assign(publicMatch(walk, match, index), classRecord(match));
      if (type === 'match') return [copy];
      onRelocated?.(Object.assign(copy, { isCertain: match.isCertain }));
      return [];
    },
  });
}
