// Collects the graph of everything that a project asks for, directly or not, with every version that is asked for.
import { isAbsolute } from 'node:path';
import { groupBy } from '../../archive/groupBy';
import { isRange } from '../compareVersions';
import { type Coordinates, type Gap, formatCoordinates, gapIn } from '../resolution';
import { childAt } from '../xml';
import { type Artifact, artifactOf, identityOf, pomOf, typeOf } from './artifact';
import { unresolvedIn } from './interpolate';
import { type Model, type Models, noVersion, undefinedProperty } from './models';
import { type Declaration, coordinatesOf } from './pom';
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
  /** Nodes of one artifact under the same exclusions share this list, so the graph may have cycles. */
  children: GraphNode[];
  /** All that its POM declares, of which the children are those that it passes on. */
  declared: readonly Declaration[];
}

/** What a library's POM tells those who use it. */
interface Descriptor {
  readonly file: string;
  readonly dependencies: readonly Declaration[];
  readonly movedTo?: Coordinates;
  readonly gaps: readonly Gap[];
}

/** The dependencies of one POM, as they are being collected. */
interface Level {
  readonly file: string;
  readonly nodes: GraphNode[];
  /** From all the dependencies above. */
  readonly exclusions: ReadonlySet<string>;
  /** The same for equal exclusions. */
  readonly excluded: number;
  readonly path: readonly GraphNode[];
}

/** The largest real graphs have some ten thousand nodes. Exclusions can make a graph grow exponentially. */
const MAX_NODES = 200_000;
const MAX_DEPTH = 200;

export class Descriptors {
  private readonly known = new Map<string, Descriptor>();

  constructor(readonly models: Models) {}

  /** Follows relocations to their end. `moves` are the coordinates that were left behind, the first one first. */
  afterMoves(artifact: Artifact, namedIn: string): { target: Artifact; moves: Artifact[]; descriptor: Descriptor } {
    const moves: Artifact[] = [];
    for (let target = artifact; ;) {
      const descriptor = this.of(target, namedIn);
      const next = this.models.asFound({ ...target, ...descriptor.movedTo });
      const isNext = (it: Artifact): boolean => formatCoordinates(it) === formatCoordinates(next);
      if (!descriptor.movedTo || isNext(target)) return { target, moves, descriptor };
      if (moves.some(isNext) || moves.length === MAX_DEPTH) {
        const gaps = [gapIn(descriptor.file, 'invalid', 'its relocations form a cycle')];
        return { target: artifact, moves: [], descriptor: { ...descriptor, dependencies: [], gaps } };
      }
      moves.push(target);
      target = next;
    }
  }

  private of(library: Coordinates, namedIn: string): Descriptor {
    const key = formatCoordinates(pomOf(library));
    let descriptor = this.known.get(key);
    if (!descriptor) this.known.set(key, (descriptor = this.read(library, namedIn)));
    return descriptor;
  }

  private read(library: Coordinates, namedIn: string): Descriptor {
    const model = this.models.find(library, 'library', namedIn);
    if (!('pom' in model)) return { file: namedIn, dependencies: [], gaps: [model] };
    const { pom, interpolate } = model;
    const { dependencies, faults } = validDependencies(model, this.models);
    const relocation = childAt(pom.xml, 'distributionManagement', 'relocation');
    const target = relocation && coordinatesOf(relocation);
    const movedTo = target && {
      group: interpolate(target.group || library.group),
      artifact: interpolate(target.artifact || library.artifact),
      version: interpolate(target.version || library.version),
    };
    // Where a parent or a BOM is missing, Maven would download it, and the faults would go with it.
    if (model.gaps.length > 0) return { file: pom.file, dependencies, movedTo, gaps: model.gaps };
    if (faults.length === 0 || this.models.moduleOf(library))
      return { file: pom.file, dependencies, movedTo, gaps: faults };
    const message = `${faults[0].message.split(';')[0]}, so Maven leaves out all that this library needs`;
    return { file: pom.file, dependencies: [], gaps: [{ ...faults[0], message }] };
  }
}

export function validDependencies(
  { pom, dependencies, managed }: Model,
  { reveal }: Models,
): {
  dependencies: Declaration[];
  faults: Gap[];
} {
  const faults = dependencies.map((it) => faultOf(it, pom.file, 'dependencies', reveal));
  return {
    dependencies: dependencies.filter((_, at) => !faults[at]),
    faults: [...faults, ...managed.map((it) => faultOf(it, pom.file, 'managed', reveal))].filter(
      (it) => it !== undefined,
    ),
  };
}

/** Depth first, in the order of declaration. Gives the direct dependencies, and adds to `gaps` if it had to stop. */
export function collect(
  project: Model,
  direct: readonly Declaration[],
  descriptors: Descriptors,
  gaps: Gap[],
): GraphNode[] {
  const { models } = descriptors;
  const { reveal } = models;
  const identify = (artifact: Artifact): string => reveal(identityOf(artifact));
  const rules = managementOf(project, identify);
  const exclusionSets = new Map([['', 0]]);
  const collected = new Map<string, GraphNode[]>();
  let count = 0;
  let isCut = false;

  function add(stated: Declaration, level: Level, relocations: readonly Artifact[] = [], hops = 0): void {
    const isTransitive = level.path.length > 0;
    if (isExcluded(stated, level.exclusions, reveal)) return;
    if (isTransitive && (stated.scope === 'test' || stated.scope === 'provided' || isTrue(stated.optional))) return;
    const identity = identify(artifactOf(stated));
    const rule = rules.get(identity);
    // A move to another version of the same artifact must not be managed back.
    const keepsVersion = relocations.length > 0 && identify(relocations[0]) === identity;
    const declaration = rule ? managedBy(rule, stated, isTransitive, keepsVersion) : stated;
    const wanted = artifactOf(declaration);
    const { versions, isGuess } = models.versionsOf(wanted);
    const range = isRange(reveal(wanted.version)) ? wanted.version : undefined;
    const hasManagedScope = isTransitive && Boolean(rule?.scope);
    const [namedIn, requested] = [level.file, stated.version ?? ''];
    const place = (artifact: Artifact, gaps: readonly Gap[]): GraphNode => {
      const node = {
        declaration,
        artifact,
        identity: identify(artifact),
        namedIn,
        requested: reveal(requested) === reveal(artifact.version) ? artifact.version : requested,
        range,
        hasManagedScope,
        relocations,
        gaps,
        children: [],
        declared: [],
      };
      level.nodes.push(node);
      count++;
      return node;
    };

    if (versions.length === 0) place(wanted, [noVersion(namedIn, wanted)]);
    for (const version of versions) {
      if (range && count > MAX_NODES) {
        isCut = true;
        return;
      }
      const artifact = models.asFound({ ...wanted, version });
      if (declaration.scope === 'system') {
        place(artifact, []);
        continue;
      }
      const { target, moves, descriptor } = descriptors.afterMoves(artifact, namedIn);
      const ancestor = level.path.findLast((it) => it.identity === identify(target));
      // Under its new name it is excluded and managed anew, which may move it again.
      if (moves.length > 0 && !ancestor && hops < MAX_DEPTH) {
        const moved = { ...declaration, group: target.group, artifact: target.artifact, version: target.version };
        return add(moved, level, moves, hops + 1);
      }
      const node = place(
        target,
        isGuess ? [...descriptor.gaps, unlistedVersions(namedIn, wanted, version)] : descriptor.gaps,
      );
      if (ancestor) node.children = ancestor.children;
      else if (!typeOf(declaration).isSelfContained) descend(node, descriptor, level);
    }
  }

  function descend(node: GraphNode, { file, dependencies }: Descriptor, above: Level): void {
    if (dependencies.length === 0) return;
    node.declared = dependencies;
    const own = node.declaration.exclusions;
    let { exclusions, excluded } = above;
    if (own.length > 0) {
      exclusions = new Set([...exclusions, ...own.map(reveal)]);
      const all = [...exclusions].sort().join();
      excluded = exclusionSets.get(all) ?? exclusionSets.size;
      exclusionSets.set(all, excluded);
    }
    const key = `${node.identity}:${node.artifact.version} ${excluded}`;
    const known = collected.get(key);
    if (known) {
      node.children = known;
    } else if (count > MAX_NODES || above.path.length === MAX_DEPTH) {
      isCut = true;
    } else {
      models.checkpoint();
      collected.set(key, node.children);
      const level = { file, exclusions, excluded, nodes: node.children, path: [...above.path, node] };
      for (const dependency of dependencies) add(dependency, level);
    }
  }

  const top: Level = { file: project.pom.file, nodes: [], exclusions: new Set(), excluded: 0, path: [] };
  for (const dependency of direct) add(dependency, top);
  if (isCut)
    gaps.push(gapIn(top.file, 'limit', `its dependencies go beyond ${MAX_NODES} nodes or ${MAX_DEPTH} levels`));
  return top.nodes;
}

/** Only the project's own management reaches the dependencies of libraries. Of two entries, the first wins. */
function managementOf({ managed }: Model, identify: (artifact: Artifact) => string): Map<string, Declaration> {
  const merged = (rules: readonly Declaration[]): Declaration => ({
    ...rules.reduce((first, rule) => ({ ...managedBy(first, rule, true, false), exclusions: [] })),
    exclusions: rules.flatMap(({ exclusions }) => exclusions),
  });
  const byIdentity = groupBy(managed, (rule) => identify(artifactOf(rule)));
  return new Map([...byIdentity].map(([identity, rules]) => [identity, rules.length > 1 ? merged(rules) : rules[0]]));
}

/** The version and the scope of a direct dependency are the project's own word already. */
function managedBy(rule: Declaration, stated: Declaration, isTransitive: boolean, keepsVersion: boolean): Declaration {
  const exclusions = [...stated.exclusions, ...rule.exclusions];
  if (!isTransitive) return { ...stated, exclusions };
  return {
    ...stated,
    exclusions,
    version: (!keepsVersion && rule.version) || stated.version,
    scope: rule.scope || stated.scope,
    systemPath: rule.systemPath ?? stated.systemPath,
  };
}

export function isExcluded(
  { group, artifact }: Declaration,
  exclusions: ReadonlySet<string>,
  reveal: Models['reveal'],
): boolean {
  if (exclusions.size === 0) return false;
  return [`${group}:${artifact}`, `${group}:*`, `*:${artifact}`, '*:*'].some((it) => exclusions.has(reveal(it)));
}

function unlistedVersions(file: string, wanted: Coordinates, taken: string): Gap {
  const cause = `the list of versions for ${formatCoordinates(wanted)} is not downloaded`;
  return gapIn(file, 'not-found', `${cause}, so ${taken} is only the best of those that are here`);
}

const IDENTIFIER = /^[\w.-]+$/;

/** Why Maven would refuse the POM. An entry of `<dependencyManagement>` needs no version. */
function faultOf(
  declaration: Declaration,
  file: string,
  list: 'dependencies' | 'managed',
  reveal: (text: string) => string,
): Gap | undefined {
  const { group, artifact, version, scope, systemPath } = declaration;
  const fault = (message: string, value?: string): Gap => {
    const property = unresolvedIn(value);
    const name = `${group}:${artifact}`;
    return property === undefined
      ? gapIn(file, 'invalid', `${name} ${message}`)
      : undefinedProperty(file, property, name);
  };
  if (!IDENTIFIER.test(reveal(group)) || !IDENTIFIER.test(reveal(artifact)))
    return fault('is not a valid name', group + artifact);
  if (!version && list === 'dependencies') return fault('has no version, and no parent or BOM gives it one');
  if (scope !== 'system') return systemPath ? fault('has a <systemPath> without the scope system') : undefined;
  return isAbsolute(reveal(systemPath ?? '')) ? undefined : fault('needs an absolute <systemPath>', systemPath);
}
