// Why a library that is declared is not on a class path: what `check` needs to name the cause of a missing class.
import { type LeftOut, formatCoordinates } from '../resolution';
import { pomOf } from './artifact';
import { type GraphNode, isExcluded } from './collect';
import type { Models } from './models';
import { isTrue } from './profiles';

/** What the last library of a path declares, and does not pass on. The path starts at a direct dependency. */
export function withheldBy(path: readonly GraphNode[], { reveal }: Models): LeftOut[] {
  const excluders = path.filter(({ declaration }) => declaration.exclusions.length > 0);
  const library = path.at(-1)!;
  const found: LeftOut[] = [];
  for (const declaration of library.declared) {
    const { group, artifact, scope, optional } = declaration;
    if (scope === 'test') continue;
    const reason = scope === 'provided' ? scope : isTrue(optional) ? 'optional' : undefined;
    const excluder = excluders.find((it) =>
      isExcluded(declaration, new Set(it.declaration.exclusions.map(reveal)), reveal),
    );
    if (reason) found.push({ group, artifact, declaredBy: nameOf(library), reason });
    else if (excluder) {
      const cause = { reason: 'excluded', on: nameOf(excluder), file: excluder.namedIn } as const;
      found.push({ group, artifact, declaredBy: nameOf(library), ...cause });
    }
  }
  return found;
}

/** For a node whose conflict has ended in a scope that is not wanted. `asker` declares it, unless the project does. */
export function outOfScope(node: GraphNode, scope: string, isDirect: boolean, asker?: GraphNode): LeftOut {
  const { group, artifact } = node.artifact;
  const setBy = isDirect ? 'project' : node.hasManagedScope ? 'management' : 'library';
  return { group, artifact, declaredBy: asker && nameOf(asker), reason: 'scope', scope, setBy };
}

function nameOf({ artifact }: GraphNode): string {
  return formatCoordinates(pomOf(artifact));
}
