// Groups the nodes that compete for one place on the class path, and orders the groups as Maven decides them.
import { identityOf } from './artifact';
import type { GraphNode } from './collect';

/** All versions of one artifact, under each name that it has had. */
export interface Conflict {
  readonly number: number;
  readonly nodes: GraphNode[];
  /** The conflicts that have a node which asks for a node of this one. */
  readonly parents: Set<Conflict>;
  readonly children: Set<Conflict>;
  /** The least depth at which it occurs. */
  depth: number;
  /** The others on the cycles that it lies on. */
  readonly cycle: Set<Conflict>;
}

interface Numbered {
  readonly number: number;
  readonly identities: readonly string[];
}

export interface Conflicts {
  /** Each comes after those that can bring it in, as far as cycles allow. */
  readonly ordered: readonly Conflict[];
  /** By the index of a node. */
  readonly conflictOf: readonly Conflict[];
}

/** Where there are cycles, the order changes the answer, so ties are broken as Maven breaks them. */
export function orderConflicts(direct: readonly GraphNode[]): Conflicts {
  const numbered = numberConflicts(direct);
  const byNumber = new Map<number, Conflict>();
  const conflictOf: Conflict[] = [];
  /** The least depth at which a list has been gone through. Many nodes share one, and bring nothing new to it. */
  const depths = new Map<readonly GraphNode[], number>();
  const visit = (nodes: readonly GraphNode[], depth: number, parent?: Conflict): void => {
    if (nodes.length === 0 || depth >= (depths.get(nodes) ?? Infinity)) return;
    for (const node of nodes) {
      const isNew = !conflictOf[node.index];
      const { number } = numbered.get(node.identity)!;
      let conflict = byNumber.get(number);
      if (!conflict) {
        conflict = { number, nodes: [], depth, parents: new Set(), children: new Set(), cycle: new Set() };
        byNumber.set(number, conflict);
      }
      raise(conflict, depth);
      if (parent) conflict.parents.add(parent);
      parent?.children.add(conflict);
      if (!isNew) continue;
      conflictOf[node.index] = conflict;
      conflict.nodes.push(node);
      visit(node.children, depth + 1, conflict);
    }
    depths.set(nodes, depth);
  };
  visit(direct, 1);
  const conflicts = [...byNumber.values()];
  markCycles(conflicts);
  return { ordered: parentsFirst(conflicts), conflictOf };
}

function raise(conflict: Conflict, depth: number): void {
  if (depth >= conflict.depth) return;
  conflict.depth = depth;
  for (const child of conflict.children) raise(child, depth + 1);
}

/** The order of a Java `HashSet` of their numbers, which is what Maven keeps them in. */
function childrenInOrder({ children }: Conflict): Conflict[] {
  const buckets = Math.max(16, 2 ** Math.ceil(Math.log2(children.size / 0.75)));
  return [...children].sort((a, b) => (a.number % buckets) - (b.number % buckets));
}

/** Those that one search in depth comes upon, which need not be all. */
function markCycles(conflicts: readonly Conflict[]): void {
  const seen = new Set<Conflict>();
  const path: Conflict[] = [];
  const isOnPath = new Set<Conflict>();
  const visit = (conflict: Conflict): void => {
    if (seen.has(conflict)) {
      const cycle = isOnPath.has(conflict) ? path.slice(path.indexOf(conflict)) : [];
      for (const one of cycle) for (const other of cycle) one.cycle.add(other);
      return;
    }
    seen.add(conflict);
    path.push(conflict);
    isOnPath.add(conflict);
    childrenInOrder(conflict).forEach(visit);
    isOnPath.delete(path.pop()!);
  };
  conflicts.forEach(visit);
}

/**
 * Numbers the conflicts as Maven does, depth first. An artifact that has moved competes with what is still asked for
 * under its old name, so conflicts merge, and each merge takes a new number.
 */
function numberConflicts(direct: readonly GraphNode[]): Map<string, Numbered> {
  const numbered = new Map<string, Numbered>();
  const seen: boolean[] = [];
  let count = 0;
  const visit = (node: GraphNode): void => {
    if (seen[node.index]) return;
    seen[node.index] = true;
    if (node.relocations.length > 0 || !numbered.has(node.identity)) {
      const own = [node.identity, ...node.relocations.map(identityOf)];
      const known = [...new Set(own.map((identity) => numbered.get(identity)))].filter((it) => it !== undefined);
      if (known.length !== 1 || !own.every((identity) => numbered.has(identity))) {
        count += Math.max(1, known.length);
        const merged = { number: count - 1, identities: own.concat(...known.map(({ identities }) => identities)) };
        for (const identity of merged.identities) numbered.set(identity, merged);
      }
    }
    for (const child of node.children) visit(child);
  };
  direct.forEach(visit);
  return numbered;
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
    for (const child of childrenInOrder(next)) {
      const parents = waiting.get(child);
      if (parents === undefined) continue;
      if (parents > 1) waiting.set(child, parents - 1);
      else if (waiting.delete(child))
        ready.splice(ready.findLastIndex(({ depth }) => depth <= child.depth) + 1, 0, child);
    }
  }
  return ordered;
}
