// Turns a mediated graph into the tree that users see and the entries in Maven's order, and finds each entry's file.
import type { Address } from '../../archive/address';
import { groupBy } from '../../archive/groupBy';
import { isRange } from '../compareVersions';
import {
  type ClassPathScope,
  type Dependency,
  type Gap,
  type LeftOut,
  type LossReason,
  type ResolvedEntry,
  formatCoordinates,
  gapIn,
} from '../resolution';
import { type Artifact, pomOf, typeOf } from './artifact';
import { type GraphNode, nameOf } from './collect';
import { kept } from './kept';
import { outOfScope, withheldBy } from './leftOut';
import { type Location, locate } from './locate';
import { mediate, scopeBelow, statedScope } from './mediate';
import type { Models } from './models';
import { isTrue } from './profiles';

export interface Layout {
  readonly entries: ResolvedEntry[];
  readonly dependencies: readonly Dependency[];
  readonly leftOut: LeftOut[];
  readonly gaps: Gap[];
}

const losers = new WeakMap<Artifact, Dependency[]>();

const NO_CHILDREN: readonly Dependency[] = [];
const SCOPES_IN = { compile: ['compile', 'provided', 'system'], runtime: ['compile', 'runtime'], test: undefined };

/**
 * Each library comes right before those that it brings in. With `isLibrary`, the graph is that of a published jar:
 * Maven downloads nothing that only such a jar calls optional or provided, so the absence of that is no gap.
 */
export function layOut(
  direct: readonly GraphNode[],
  wanted: ClassPathScope,
  models: Models,
  isLibrary: boolean,
): Layout {
  const verdictOn = mediate(direct, models);
  const entries: ResolvedEntry[] = [];
  const gaps = new Set<Gap>();
  const placed = new Set<GraphNode>();
  const leftOut: LeftOut[] = [];
  const above: string[] = [];
  const excluders: GraphNode[] = [];
  const isWanted = (scope: string): boolean => SCOPES_IN[wanted]?.includes(scope) ?? true;

  function place(nodes: readonly GraphNode[], parentScope: string, isNeeded: boolean): readonly Dependency[] {
    if (nodes.length === 0) return NO_CHILDREN;
    const found: Dependency[] = [];
    let via: readonly string[] | undefined;
    for (const node of nodes) {
      const { winner = node, scope = statedScope(node), reasonFor, clash } = verdictOn(node) ?? {};
      const { declaration } = node;
      const isInScope = isWanted(scope);
      if (!isInScope && isWanted(parentScope))
        leftOut.push(outOfScope(node, scope, winner.siblings === direct, above.at(-1)));
      if (winner !== node || placed.has(node)) {
        // A range stands for all its versions, of which the newest speaks for the rest.
        const hasRangeWon = winner.siblings === nodes && winner.declaration === declaration;
        if (!isInScope || hasRangeWon || nodes.at(node.position + 1)?.declaration === declaration) continue;
        found.push(
          omitted(node, scopeBelow(parentScope, node), winner.artifact.version, reasonFor?.(node) ?? 'nearer'),
        );
        continue;
      }
      placed.add(node);
      const counts =
        isNeeded && !(isLibrary && nodes === direct && (scope === 'provided' || isTrue(declaration.optional)));
      const hasClasses = typeOf(declaration).isOnClassPath;
      const { address, isAbsent, gap }: Location = isInScope && hasClasses ? locate(node, models) : {};
      const { group, artifact, version, classifier } = node.artifact;
      if (address) {
        via ??= above.slice();
        entries.push({ address, isOwn: false, group, artifact, version, classifier, scope, via, isAbsent });
      }
      if (isInScope && counts) for (const it of gapsOf(node, gap)) gaps.add(it);
      if (isInScope && counts && clash) gaps.add(clashGap(node, clash));
      const excludes = declaration.exclusions.length > 0;
      if (excludes) excluders.push(node);
      if (isInScope) leftOut.push(...withheldBy(node, excluders, models));
      above.push(nameOf(node));
      const children = place(node.children, scope, counts);
      above.pop();
      if (excludes) excluders.pop();
      // What is in the scope may have been brought in by what is not.
      if (!isInScope) for (const child of children) found.push(child);
      else
        found.push(describe(node, scope, !hasClasses ? 'no-classes' : address ? 'used' : 'missing', children, address));
    }
    // An array that has grown keeps room for more.
    return found.slice();
  }
  const dependencies = place(direct, 'compile', true);
  const present = groupBy(entries, ({ artifact }) => artifact);
  const absent = leftOut.filter(({ group, artifact }) => !present.get(artifact)?.some((it) => it.group === group));
  return { dependencies, entries, leftOut: absent, gaps: [...gaps] };
}

/** Most of a large tree is what has lost, and it is the same for one module after another. */
function omitted(node: GraphNode, scope: string, version: string, reason: LossReason): Dependency {
  const known = node.relocations.length > 0 ? [] : kept(losers, node.artifact, () => []);
  let found = known.find(
    (it) =>
      it.scope === scope &&
      it.lostTo!.reason === reason &&
      it.lostTo!.version === version &&
      (it.requested ?? it.version) === node.requested,
  );
  if (!found) known.push((found = describe(node, scope, 'omitted', NO_CHILDREN, undefined, { version, reason })));
  return found;
}

/** The fields are spelled out, since an object that is made by spreading takes several times the memory. */
function describe(
  node: GraphNode,
  scope: string,
  state: Dependency['state'],
  children: readonly Dependency[],
  address?: Address,
  lostTo?: Dependency['lostTo'],
): Dependency {
  const { group, artifact, version, classifier } = node.artifact;
  const relocatedFrom = node.relocations.length > 0 ? formatCoordinates(pomOf(node.relocations[0])) : undefined;
  const requested = node.requested === version ? undefined : node.requested;
  return { group, artifact, version, classifier, relocatedFrom, requested, scope, state, address, lostTo, children };
}

/** A library of which nothing is downloaded is named once, not also for its POM. */
function gapsOf({ gaps, artifact }: GraphNode, ofFile: Gap | undefined): readonly Gap[] {
  if (!ofFile || isRange(artifact.version)) return gaps;
  const isOfOwnPom = ({ kind, message }: Gap): boolean =>
    kind === ofFile.kind && message.includes(formatCoordinates(pomOf(artifact)));
  return [ofFile, ...gaps.filter((gap) => !isOfOwnPom(gap))];
}

function clashGap({ artifact, namedIn }: GraphNode, ranges: readonly string[]): Gap {
  const name = `${artifact.group}:${artifact.artifact}`;
  return gapIn(
    namedIn,
    'invalid',
    `no version of ${name} fits all of ${ranges.join(' and ')}; ${artifact.version} is taken`,
  );
}
