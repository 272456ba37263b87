// Tells a search for text that found nothing from one whose name filter left nothing to search in.
import { nameOf } from '../../archive/address';
import type { Engine } from '../../engine/engine';
import type { Match, Query } from '../../search/findMatches';
import type { Scope } from '../../search/scope';
import { search } from './find';

/** What to say in place of "no hits". Nothing if there is no filter, or a file passes it. */
export async function idleNameFilter(
  engine: Engine,
  scope: Scope,
  { names, filter }: Query,
  signal?: AbortSignal,
): Promise<string | undefined> {
  if (names.length === 0 && !filter) return undefined;
  let container: Match | undefined;
  for await (const { values } of search(engine, scope, { names, filter }, signal)) {
    for (const value of values) {
      if (value.type !== 'match') continue;
      if (value.match.kind === 'file') return undefined;
      container ??= value.match;
    }
  }
  const hint = container ? `, only folders or archives such as ${nameOf(container.address)}` : '';
  return `the name filter matches no ${container ? 'file' : 'entry'}${hint}, so nothing was searched`;
}
