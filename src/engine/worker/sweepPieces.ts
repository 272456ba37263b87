// The worker's half of a sweep: walks each piece of a task, and says when one is done.
import type { ReadContext } from '../../archive/readContext';
import type { NameMatcher } from '../../search/nameMatcher';
import type { Screen } from '../../search/screen';
import { type Piece, type Visit, type WalkScope, createWalk } from '../../search/walk';

/** The parameters that the engine gives to every sweeping job. */
export interface Sweep {
  readonly pieces: readonly Piece[];
  readonly scope: WalkScope;
}

export type Swept<Value> = Value | { readonly type: 'done' };

/** `examine` turns the visits of one piece into values. Problems among the visits are for it to pass on. */
export async function* sweepPieces<Value extends { type: string }>(
  { pieces, scope }: Sweep,
  accepts: NameMatcher,
  examine: (visits: AsyncIterable<Visit>) => AsyncIterable<Value>,
  context: ReadContext,
  screen?: Screen,
): AsyncGenerator<Swept<Value>> {
  const walk = createWalk(scope, accepts, context, screen);
  for (const piece of pieces) {
    if (!walk.canSkip(piece)) yield* examine(walk(piece));
    yield { type: 'done' };
  }
}
