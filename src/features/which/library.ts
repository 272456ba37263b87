// `which` in the library.
import { expectString } from '../../library/checkOptions';
import { runWalk } from '../../library/runWalk';
import type { Match, Source, WalkOptions } from '../../library/types';
import { publicMatch } from '../read/libraryContent';
import { which as whichClass } from './which';

/** Every copy of a class: `a.b.C`, `a/b/C.class`, `a.b.C.Inner`, `a.b.C$Inner` or a simple name. */
export function which(
  sources: Source | readonly Source[],
  className: string,
  options: WalkOptions = {},
): AsyncGenerator<Match, void> {
  return runWalk(sources, { withJdk: true, ...options }, async function* (walk) {
    const batches = whichClass(walk.engine, walk.scope, expectString('className', className), options.signal);
    let index = 0;
    for await (const { match } of walk.follow(batches)) yield publicMatch(walk, match, index++);
  });
}
