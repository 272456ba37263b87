// Chooses one version and one scope for each artifact of a graph, by Maven's rules: the nearest wins.
import { groupBy } from '../../archive/groupBy';
import type { LossReason } from '../resolution';
import type { GraphNode } from './collect';
import { type Conflict, orderConflicts } from './conflictOrder';
import { kept } from './kept';
import type { Models } from './models';
import { compareVersions, isInRange } from '../compareVersions';

export interface Verdict {
  readonly winner: GraphNode;
  readonly scope: string;
  readonly reasonFor: (node: GraphNode) => LossReason;
  /** The ranges that ask for it, if no version fits them all. Maven stops there; here the nearest is taken. */
  readonly clash?: readonly string[];
}

/** A node that no lost node leads to, so that it still competes. */
interface Contender {
  readonly node: GraphNode;
  readonly siblings: Siblings;
  /** One for each way in which it is reached. */
  readonly scopes: string[];
}

/** The dependencies of one POM, and how that POM is reached. */
interface Siblings {
  depth: number;
  readonly parentScopes: string[];
}

/** A place in the tree of winners: a position in the list `above`, which the project's own list lacks. */
interface Place {
  readonly above?: Settled;
  readonly position: number;
}

/** The list of the winner at that place. */
interface Settled extends Place {
  readonly depth: number;
  readonly scope: string;
}

const WIDEST_FIRST = ['compile', 'runtime', 'provided', 'test'];

/**
 * The verdict on each node's conflict. A node that only lost nodes lead to may have none. Neither has one whose turn
 * came before that of a cycle above it, and Maven then leaves it the scope that its POM states.
 */
export function mediate(
  direct: readonly GraphNode[],
  { checkpoint, reveal }: Models,
): (node: GraphNode) => Verdict | undefined {
  const { ordered, conflictOf } = orderConflicts(direct);
  /** By the number of a conflict. */
  const verdicts: (Verdict | undefined)[] = [];
  /** Those that are decided, and those on a cycle with one of them. Maven looks below no other. */
  const opened = new Set<Conflict>();
  const decided = new Set<Conflict>();

  const settled = new Map<readonly GraphNode[], Settled>([[direct, { depth: 1, scope: 'compile', position: 0 }]]);

  /** A node that has won below settled winners is reached in one way only, whatever is decided later. */
  function settle({ winner, scope }: Verdict): void {
    const above = settled.get(winner.siblings);
    if (!above || winner.children.length === 0) return;
    settled.set(winner.children, { depth: above.depth + 1, scope, above, position: winner.position });
    for (const child of winner.children) {
      const early = verdicts[conflictOf[child.index].number];
      if (early?.winner === child) settle(early);
    }
  }

  /** Its nodes and those that may lead to one, up to where the graph is settled. To go on would be quadratic. */
  function waysTo(conflict: Conflict): GraphNode[] {
    const nodes = [...conflict.nodes];
    const lists = new Set<readonly GraphNode[]>();
    for (const { siblings, parent } of nodes) {
      if (settled.has(siblings) || lists.has(siblings)) continue;
      lists.add(siblings);
      const above = conflictOf[parent!.index];
      if (above === conflict || !opened.has(above)) continue;
      const winner = verdicts[above.number]?.winner;
      for (const asker of winner ? [winner] : above.nodes) if (asker.children === siblings) nodes.push(asker);
    }
    return nodes;
  }

  function contendersOf(conflict: Conflict): Map<GraphNode, Contender> {
    const nodes = waysTo(conflict);
    const unsettled = nodes.filter(({ siblings }) => !settled.has(siblings)).sort((a, b) => a.position - b.position);
    const ways = groupBy(unsettled, ({ siblings }) => siblings);
    const contenders = new Map<GraphNode, Contender>();
    const reached = new Map<readonly GraphNode[], Siblings>();
    const path = new Set<readonly GraphNode[]>();
    const reach = (list: readonly GraphNode[], depth: number): Siblings =>
      kept(reached, list, () => ({ depth, parentScopes: [] }));
    const pass = (node: GraphNode, siblings: Siblings, depth: number, parentScope: string): void => {
      const own = conflictOf[node.index];
      const scope = scopeBelow(parentScope, node);
      if (own === conflict) kept(contenders, node, () => ({ node, siblings, scopes: [] })).scopes.push(scope);
      else if (!decided.has(own)) visit(node.children, depth + 1, scope);
      else visit(node.children, depth + 1, verdicts[own.number]?.scope ?? statedScope(node));
    };
    const visit = (list: readonly GraphNode[], depth: number, parentScope: string): void => {
      if (path.has(list)) return;
      const siblings = reach(list, depth);
      siblings.depth = Math.min(siblings.depth, depth);
      if (siblings.parentScopes.includes(parentScope)) return;
      siblings.parentScopes.push(parentScope);
      path.add(list);
      for (const node of ways.get(list) ?? []) pass(node, siblings, depth, parentScope);
      path.delete(list);
    };
    const starts = nodes
      .map((node) => ({ node, above: settled.get(node.siblings), position: node.position }))
      .filter(({ above }) => above);
    for (const { node, above } of starts.sort(depthFirst))
      pass(node, reach(node.siblings, above!.depth), above!.depth, above!.scope);
    return contenders;
  }

  for (const conflict of ordered) {
    checkpoint();
    for (const other of conflict.cycle) opened.add(other);
    const contenders = contendersOf(conflict);
    opened.add(conflict);
    decided.add(conflict);
    if (contenders.size === 0) continue;
    const verdict = judge(contenders, reveal);
    verdicts[conflict.number] = verdict;
    settle(verdict);
  }
  return (node) => verdicts[conflictOf[node.index].number];
}

/** The scope that a dependency has for the project, when what brings it in has `parentScope`. */
export function scopeBelow(parentScope: string, node: GraphNode): string {
  const own = statedScope(node);
  if (node.hasManagedScope || own === 'system' || own === 'test' || parentScope === 'compile') return own;
  if (parentScope === 'system' || parentScope === 'provided') return 'provided';
  return parentScope === 'test' ? 'test' : 'runtime';
}

/** The order in which a search in depth comes to two places, of which neither lies below the other. */
function depthFirst(a: Place, b: Place): number {
  while (a.above !== b.above) {
    if (a.above!.depth >= b.above!.depth) a = a.above!;
    else b = b.above!;
  }
  return a.position - b.position;
}

export function statedScope({ declaration }: GraphNode): string {
  return declaration.scope || 'compile';
}

function judge(byNode: ReadonlyMap<GraphNode, Contender>, reveal: Models['reveal']): Verdict {
  const contenders = [...byNode.values()];
  const ranges = contenders.filter(({ node }) => node.range).map(({ node }) => node.range!);
  const distinct = ranges.length > 1 ? [...new Set(ranges)] : ranges;
  const versionOf = ({ node }: Contender): string => reveal(node.artifact.version);
  const beats = (one: Contender, other: Contender): boolean =>
    one.siblings === other.siblings
      ? compareVersions(versionOf(one), versionOf(other)) > 0
      : one.siblings.depth < other.siblings.depth;
  const fits = (it: Contender): boolean => distinct.every((range) => isInRange(versionOf(it), reveal(range)));
  const fitting = contenders.filter(fits);
  const winner = (fitting.length > 0 ? fitting : contenders).reduce((best, it) => (beats(it, best) ? it : best));
  return {
    winner: winner.node,
    scope: statedScope(winner.node) === 'system' ? 'system' : widestScope(contenders),
    reasonFor(node) {
      const loser = byNode.get(node);
      if (!loser) return 'nearer';
      if (fitting.length > 0 && !fits(loser)) return 'range';
      if (loser.siblings === winner.siblings) return 'newer';
      return loser.siblings.depth > winner.siblings.depth ? 'nearer' : 'first';
    },
    clash: fitting.length === 0 && distinct.length > 1 ? distinct : undefined,
  };
}

/** The project's own word is final. Otherwise the winner must serve those who asked for the losers too. */
function widestScope(contenders: readonly Contender[]): string {
  const direct = contenders.find(({ siblings }) => siblings.depth === 1);
  if (direct) return statedScope(direct.node);
  return WIDEST_FIRST.find((scope) => contenders.some((it) => it.scopes.includes(scope))) ?? contenders[0].scopes[0];
}
