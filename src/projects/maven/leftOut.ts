// Why a library that is declared is not on a class path: what `check` needs to name the cause of a missing class.
import type { LeftOut } from '../resolution';
import { type GraphNode, nameOf } from './collect';
import { kept } from './kept';
import type { Models } from './models';
import { type Declaration, isExcluded } from './pom';
import { isTrue } from './profiles';

const neverPassedOn = new WeakMap<readonly Declaration[], readonly LeftOut[]>();

/** What a library declares, and does not pass on. `excluders` are the nodes down to it that have exclusions. */
export function withheldBy(
  library: GraphNode,
  excluders: readonly GraphNode[],
  { reveal }: Models,
): readonly LeftOut[] {
  const { declared } = library;
  const declaredBy = nameOf(library);
  const own = kept(neverPassedOn, declared, () =>
    declared.flatMap(({ group, artifact, scope, optional }): LeftOut[] => {
      const reason = scope === 'provided' ? scope : scope !== 'test' && isTrue(optional) && 'optional';
      return reason ? [{ group, artifact, declaredBy, reason }] : [];
    }),
  );
  if (excluders.length === 0) return own;
  const patterns = excluders.map(({ declaration }) => new Set(declaration.exclusions.map(reveal)));
  const excluded = declared.flatMap((declaration): LeftOut[] => {
    const { group, artifact, scope, optional } = declaration;
    if (scope === 'test' || scope === 'provided' || isTrue(optional)) return [];
    const excluder = excluders.find((_, at) => isExcluded(declaration, patterns[at], reveal));
    return excluder
      ? [{ group, artifact, declaredBy, reason: 'excluded', on: nameOf(excluder), file: excluder.namedIn }]
      : [];
  });
  return [...own, ...excluded];
}

/** For a node whose conflict has ended in a scope that is not wanted. */
export function outOfScope(node: GraphNode, scope: string, isDirect: boolean, declaredBy?: string): LeftOut {
  const { group, artifact } = node.artifact;
  const setBy = isDirect ? 'project' : node.hasManagedScope ? 'management' : 'library';
  return { group, artifact, declaredBy, reason: 'scope', scope, setBy };
}
