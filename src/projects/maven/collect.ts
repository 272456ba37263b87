// Collects the graph of everything that a project asks for, directly or not, with every version that is asked for.
import { type Coordinates, type Gap, formatCoordinates, gapIn } from '../resolution';
import { type Artifact, identityOf, pomOf, typeOf } from './artifact';
import { type Candidate, type Descriptor, type Descriptors, MAX_MOVES } from './descriptors';
import { kept } from './kept';
import { type Model, noVersion } from './models';
import { type Declaration, changed, isExcluded } from './pom';
import { isTrue } from './profiles';

export interface GraphNode {
  /** After the project's management. */
  readonly declaration: Declaration;
  readonly artifact: Artifact;
  /** Not to be printed, as it may hold private values. */
  readonly identity: string;
  /** The POM that asks for it. */
  readonly namedIn: string;
  /** The version as that POM states it. */
  readonly requested: string;
  readonly range?: string;
  /** A scope that the project's management sets does not depend on what brought the library in. */
  readonly hasManagedScope: boolean;
  /** The coordinates that it was asked for by, if it has moved. */
  readonly relocations: readonly Artifact[];
  readonly gaps: readonly Gap[];
  /** Counts the nodes of its graph, for tables that have something for each. */
  readonly index: number;
  /** The first node that led to it. */
  readonly parent?: GraphNode;
  /** The list that it is in, and its position there. */
  readonly siblings: readonly GraphNode[];
  readonly position: number;
  /** Nodes of one artifact under the same exclusions share this list, so the graph may have cycles. */
  children: readonly GraphNode[];
  /** All that its POM declares, of which the children are those that it passes on. */
  declared: readonly Declaration[];
}

/** By identity. */
type Rules = ReadonlyMap<string, Declaration>;

/** From all the dependencies above. Equal ones are one object, which has the lists that were collected under them. */
interface Exclusions {
  readonly patterns: ReadonlySet<string>;
  readonly collected: Map<Rules, Map<Artifact, GraphNode[]>>;
}

/** The dependencies of one POM, as they are being collected. */
interface Level {
  readonly file: string;
  readonly parent?: GraphNode;
  readonly nodes: GraphNode[];
  readonly exclusions: Exclusions;
  readonly rules: Rules;
  /** Those for the levels below. From Maven 4 on, they include this POM's own. */
  readonly rulesBelow: Rules;
  /** 0 for the project's own. */
  readonly depth: number;
}

/** The largest real graphs have some ten thousand nodes. Exclusions can make a graph grow exponentially. */
const MAX_NODES = 200_000;
/** The modules of a large build may form one long chain. */
const MAX_DEPTH = 600;
const NONE: readonly never[] = [];

const managedVersions = new WeakMap<Declaration, WeakMap<Declaration, Declaration>>();
const names = new WeakMap<Artifact, string>();

/** Depth first, in the order of declaration. Gives the direct dependencies, and adds to `gaps` if it had to stop. */
export function collect(
  project: Model,
  direct: readonly Declaration[],
  descriptors: Descriptors,
  gaps: Gap[],
): GraphNode[] {
  const { models, identify } = descriptors;
  const { reveal } = models;
  const exclusionSets = new Map<string, Exclusions>();
  /** The nodes on the way down to the level that is being collected, by identity. */
  const path = new Map<string, GraphNode>();
  let count = 0;
  let isCut = false;

  function add(stated: Declaration, level: Level, relocations: readonly Artifact[] = NONE, hops = 0): void {
    const isTransitive = level.depth > 0;
    if (isTransitive && (stated.scope === 'test' || stated.scope === 'provided' || isTrue(stated.optional))) return;
    if (isExcluded(stated, level.exclusions.patterns, reveal)) return;
    const rule = level.rules.size > 0 ? level.rules.get(identify(stated)) : undefined;
    // A move to another version of the same artifact must not be managed back.
    const keepsVersion = relocations.length > 0 && reveal(identityOf(relocations[0])) === identify(stated);
    let declaration = rule ? managedBy(rule, stated, isTransitive, keepsVersion) : stated;
    const ownRule = level.rulesBelow === level.rules ? rule : level.rulesBelow.get(identify(stated));
    if (ownRule !== rule && ownRule!.exclusions.length > 0)
      declaration = managedBy(ownRule!, declaration, false, false);
    const { file: namedIn, nodes: siblings } = level;
    const { wanted, all, range, isGuess } = descriptors.candidatesFor(declaration, namedIn);
    const requested = stated.version ?? '';
    const place = (
      { artifact, identity }: Pick<Candidate, 'artifact' | 'identity'>,
      gaps: readonly Gap[],
    ): GraphNode => {
      const node = {
        declaration,
        artifact,
        identity,
        namedIn,
        requested: reveal(requested) === reveal(artifact.version) ? artifact.version : requested,
        range,
        hasManagedScope: isTransitive && Boolean(rule?.scope),
        relocations,
        gaps,
        index: count++,
        parent: level.parent,
        siblings,
        position: siblings.length,
        children: NONE,
        declared: NONE,
      };
      siblings.push(node);
      return node;
    };

    if (all.length === 0) place({ artifact: wanted, identity: identify(declaration) }, [noVersion(namedIn, wanted)]);
    for (const candidate of all) {
      if (range && count > MAX_NODES) {
        isCut = true;
        return;
      }
      const { artifact, moves, descriptor, version } = candidate;
      if (!descriptor) {
        place(candidate, NONE);
        continue;
      }
      const ancestor = path.get(candidate.identity);
      // Under its new name it is excluded and managed anew, which may move it again.
      if (moves.length > 0 && !ancestor && hops < MAX_MOVES) {
        const moved = changed(declaration, {
          group: artifact.group,
          artifact: artifact.artifact,
          version: artifact.version,
        });
        return add(moved, level, moves, hops + 1);
      }
      const node = place(
        candidate,
        isGuess ? [...descriptor.gaps, unlistedVersions(namedIn, wanted, version)] : descriptor.gaps,
      );
      if (ancestor) node.children = ancestor.children;
      else if (!typeOf(declaration).isSelfContained) descend(node, descriptor, level);
    }
  }

  function descend(node: GraphNode, descriptor: Descriptor, above: Level): void {
    const { file, dependencies } = descriptor;
    if (dependencies.length === 0) return;
    node.declared = dependencies;
    const own = node.declaration.exclusions;
    const exclusions =
      own.length > 0 ? excluding([...above.exclusions.patterns, ...own.map(reveal)]) : above.exclusions;
    const rules = above.rulesBelow;
    const lists = kept(exclusions.collected, rules, () => new Map());
    const known = lists.get(node.artifact);
    if (known) {
      node.children = known;
    } else if (count > MAX_NODES || above.depth === MAX_DEPTH) {
      isCut = true;
    } else {
      models.checkpoint();
      const rulesBelow = models.settings.managesTransitively ? extended(rules, descriptor.managed, identify) : rules;
      const level: Level = { file, parent: node, exclusions, rules, rulesBelow, nodes: [], depth: above.depth + 1 };
      lists.set(node.artifact, (node.children = level.nodes));
      path.set(node.identity, node);
      for (const dependency of dependencies) add(dependency, level);
      path.delete(node.identity);
    }
  }

  function excluding(all: readonly string[]): Exclusions {
    const patterns = new Set(all);
    return kept(exclusionSets, [...patterns].sort().join(), () => ({ patterns, collected: new Map() }));
  }

  const rules = rulesOf(project.managed, identify);
  const top: Level = {
    file: project.pom.file,
    nodes: [],
    exclusions: excluding([]),
    rules,
    rulesBelow: rules,
    depth: 0,
  };
  for (const dependency of direct) add(dependency, top);
  if (isCut)
    gaps.push(gapIn(top.file, 'limit', `its dependencies go beyond ${MAX_NODES} nodes or ${MAX_DEPTH} levels`));
  return top.nodes;
}

/** `group:artifact:version` */
export function nameOf({ artifact }: GraphNode): string {
  return kept(names, artifact, () => formatCoordinates(pomOf(artifact)));
}

/** Of two entries for one artifact, the first wins, and the exclusions of both count. */
function rulesOf(managed: readonly Declaration[], identify: Descriptors['identify']): Rules {
  const rules = new Map<string, Declaration>();
  for (const rule of managed) {
    const first = rules.get(identify(rule));
    rules.set(identify(rule), first ? managedBy(first, rule, true, false) : rule);
  }
  return rules;
}

/** A library adds versions and exclusions to what those above it manage. Only the project manages scopes. */
function extended(rules: Rules, managed: readonly Declaration[], identify: Descriptors['identify']): Rules {
  let more: Map<string, Declaration> | undefined;
  for (const rule of managed) {
    const first = (more ?? rules).get(identify(rule));
    const added = rule.exclusions.filter((it) => !first?.exclusions.includes(it));
    if (added.length === 0 && (first?.version || !rule.version)) continue;
    const changes = { version: first?.version || rule.version, exclusions: [...(first?.exclusions ?? []), ...added] };
    (more ??= new Map(rules)).set(
      identify(rule),
      changed(first ?? rule, { ...changes, scope: first?.scope, optional: first?.optional }),
    );
  }
  return more ?? rules;
}

/** The version and the scope of a direct dependency are the project's own word already. */
function managedBy(rule: Declaration, stated: Declaration, isTransitive: boolean, keepsVersion: boolean): Declaration {
  const exclusions = (): string[] => [...stated.exclusions, ...rule.exclusions];
  if (!isTransitive) return changed(stated, { exclusions: exclusions() });
  const make = (): Declaration =>
    changed(stated, {
      exclusions: exclusions(),
      version: (!keepsVersion && rule.version) || stated.version,
      scope: rule.scope || stated.scope,
      optional: rule.optional ?? stated.optional,
      systemPath: rule.systemPath ?? stated.systemPath,
    });
  return keepsVersion
    ? make()
    : kept(
        kept(managedVersions, rule, () => new WeakMap()),
        stated,
        make,
      );
}

function unlistedVersions(file: string, wanted: Coordinates, taken: string): Gap {
  const cause = `the list of versions for ${formatCoordinates(wanted)} is not downloaded`;
  return gapIn(file, 'not-found', `${cause}, so ${taken} is only the best of those that are here`);
}
