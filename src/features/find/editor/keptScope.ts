// Where a search ran, as it is kept among the recent searches.
import { formatAddress, parseAddress } from '../../../archive/address';
import { ProblemError } from '../../../archive/problem';
import { type NamedScope, defaultScope, scopeOfAddresses, scopeOfParts } from '../../../editor/roots/namedScope';
import type { Roots } from '../../../editor/roots/roots';
import type { KeptScope, TextQuery } from './textQuery';

/** The default scope is not kept, since it follows the workspace. */
export function keptIn(query: TextQuery, { label, parts }: NamedScope): TextQuery {
  const kept = { ...query, where: parts && { label, ...parts, starts: parts.starts?.map(formatAddress) } };
  if (!parts) delete kept.where;
  return kept;
}

/** Throws if a root or a module is gone, since a search of the rest would pass for one of the whole. */
export async function recall(roots: Roots, kept: KeptScope | undefined): Promise<NamedScope> {
  if (!kept) return defaultScope(roots);
  const { label, starts, ...parts } = kept;
  if (starts)
    return scopeOfAddresses(
      roots,
      starts.map((it) => parseAddress(it)),
      label,
    );
  await roots.projects.all();
  const scope = scopeOfParts(roots, label, parts);
  if (
    scope.parts!.roots!.length < (parts.roots?.length ?? 0) ||
    scope.parts!.modules!.length < (parts.modules?.length ?? 0)
  )
    throw new ProblemError('not-found', `this search ran in ${label}, which is no longer in the workspace`);
  return scope;
}
