// Groups the nodes that compete for one place on the class path, and orders the groups as Maven decides them.
import { identityOf } from './artifact';
import type { GraphNode } from './collect';

/** All versions of one artifact, under each name that it has had. */
export interface Conflict {
  /** The conflicts that have a node which asks for a node of this one. */
  readonly parents: Set<Conflict>;
  readonly children: Set<Conflict>;
  /** The least depth at which it occurs. */
  depth: number;
}

export interface Conflicts {
  /** Each comes after those that can bring it in, as far as cycles allow. */
  readonly ordered: readonly Conflict[];
  readonly conflictOf: ReadonlyMap<GraphNode, Conflict>;
}

export function orderConflicts(direct: readonly GraphNode[]): Conflicts {
  const nodes = nodesBelow(direct);
  const nameOf = namesAfterMoves(nodes);
  const byName = new Map<string, Conflict>();
  const conflictOf = new Map<GraphNode, Conflict>();
  for (const node of nodes) {
    const name = nameOf(node.identity);
    if (!byName.has(name)) byName.set(name, { parents: new Set(), children: new Set(), depth: Infinity });
    conflictOf.set(node, byName.get(name)!);
  }
  for (const [node, parent] of conflictOf) {
    for (const child of node.children) {
      parent.children.add(conflictOf.get(child)!);
      conflictOf.get(child)!.parents.add(parent);
    }
  }
  const reached = new Set(direct.map((node) => conflictOf.get(node)!));
  for (const conflict of reached) conflict.depth = 1;
  for (const { children, depth } of reached) {
    for (const child of children) if (!reached.has(child) && reached.add(child)) child.depth = depth + 1;
  }
  return { ordered: parentsFirst([...byName.values()]), conflictOf };
}

/** Those that can bring it in, directly or not. It is among them itself if it lies on a cycle. */
export function ancestorsOf(conflict: Conflict): Set<Conflict> {
  const ancestors = new Set(conflict.parents);
  for (const { parents } of ancestors) for (const parent of parents) ancestors.add(parent);
  return ancestors;
}

/** Each once, depth first. */
function nodesBelow(direct: readonly GraphNode[]): Set<GraphNode> {
  const nodes = new Set<GraphNode>();
  const pending = direct.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (nodes.has(node)) continue;
    nodes.add(node);
    for (let at = node.children.length - 1; at >= 0; at--) pending.push(node.children[at]);
  }
  return nodes;
}

/** An artifact that has moved competes with what is still asked for under its old name. */
function namesAfterMoves(nodes: Iterable<GraphNode>): (identity: string) => string {
  const merged = new Map<string, string>();
  const nameOf = (identity: string): string => {
    while (merged.has(identity)) identity = merged.get(identity)!;
    return identity;
  };
  for (const { identity, relocations } of nodes) {
    for (const old of relocations) {
      const [from, to] = [nameOf(identityOf(old)), nameOf(identity)];
      if (from !== to) merged.set(from, to);
    }
  }
  return nameOf;
}

/** Where a cycle leaves none without a parent, the one nearest to the project goes next, then the one with the fewest. */
function parentsFirst(conflicts: readonly Conflict[]): Conflict[] {
  const waiting = new Map(conflicts.map((conflict) => [conflict, conflict.parents.size]));
  const ready = conflicts.filter(({ parents }) => parents.size === 0);
  for (const conflict of ready) waiting.delete(conflict);
  const ordered: Conflict[] = [];
  while (ordered.length < conflicts.length) {
    const next =
      ready.shift() ??
      [...waiting].reduce((best, it) => ((it[0].depth - best[0].depth || it[1] - best[1]) < 0 ? it : best))[0];
    waiting.delete(next);
    ordered.push(next);
    for (const child of next.children) {
      const parents = waiting.get(child);
      if (parents === undefined) continue;
      if (parents > 1) waiting.set(child, parents - 1);
      else if (waiting.delete(child))
        ready.splice(ready.findLastIndex(({ depth }) => depth <= child.depth) + 1, 0, child);
    }
  }
  return ordered;
}
