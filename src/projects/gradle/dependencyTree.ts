// Gradle's graph of components as a tree: each library is used at one place, and every other request for it has lost
// or is a repetition.
import { kept } from '../maven/kept';
import { type Coordinates, type Dependency, formatCoordinates } from '../resolution';
import type { Component, Request } from './initScript';

export interface Tree {
  readonly direct: readonly Dependency[];
  /** By a component's id, the libraries that brought it in. */
  readonly ways: ReadonlyMap<string, readonly string[]>;
}

/** Of a component, or of a request that has failed. */
export interface Facts extends Pick<Dependency, 'scope' | 'state' | 'address'> {
  /** Another tree has it, so it is here only if it leads to a library that is not. */
  readonly isShown: boolean;
}

/** `1.+`, `[1,2)` and `latest.release`, or no version, which a platform then gives. */
const OPEN_VERSION = /^$|^[[\](]|\+$|^latest\./;
const NO_CHILDREN: readonly Dependency[] = [];

// The modules of a build share their components, and hundreds of modules make a million places in trees.
const names = new WeakMap<Component, string>();
const losers = new WeakMap<Request, Dependency>();

/** `components` start with the project itself. */
export function dependencyTree(
  components: readonly Component[],
  factsOf: (library: Component | Request) => Facts,
): Tree {
  const byId = new Map(components.map((it) => [it.id, it]));
  const selectedBy = ({ selected = '' }: Request): Component | undefined => byId.get(selected);
  const [root] = components;
  const ways = new Map<string, readonly string[]>();
  if (!root) return { direct: [], ways };

  // A library is used at the nearest place that asks for its very version, or failing that, for another.
  const winners = new Set<Request>();
  const queues: Record<'exact' | 'other', [Request, readonly string[]][]> = { exact: [], other: [] };
  const enter = (component: Component, way: readonly string[]): void => {
    for (const request of component.requests) {
      const selected = selectedBy(request);
      if (selected && !ways.has(selected.id))
        queues[hasLost(request, selected) ? 'other' : 'exact'].push([request, way]);
    }
  };
  enter(root, []);
  for (let next; (next = queues.exact.shift() ?? queues.other.shift());) {
    const [request, way] = next;
    const selected = selectedBy(request)!;
    if (selected === root || ways.has(selected.id)) continue;
    winners.add(request);
    ways.set(selected.id, way);
    enter(selected, way.concat(kept(names, selected, () => formatCoordinates(selected))));
  }

  const childrenOf = ({ requests }: Component): readonly Dependency[] => {
    const found: Dependency[] = [];
    for (const request of requests) {
      const selected = selectedBy(request);
      // Test fixtures depend on their own project.
      if (selected === root) continue;
      const { scope, state, address, isShown } = factsOf(selected ?? request);
      const children = winners.has(request) ? childrenOf(selected!) : NO_CHILDREN;
      if (isShown && children.length === 0) continue;
      if (selected && !winners.has(request)) {
        found.push(loser(request, selected, scope));
        continue;
      }
      const { group, artifact, version } = selected ?? request;
      const relocatedFrom = selected && formerName(request, selected);
      const requested = (!relocatedFrom && request.version !== version && request.version) || undefined;
      found.push({ group, artifact, version, relocatedFrom, requested, scope, state, address, children });
    }
    return found.length > 0 ? found.slice() : NO_CHILDREN;
  };
  return { direct: childrenOf(root), ways };
}

function loser(request: Request, selected: Component, scope: string): Dependency {
  const reason = selected.isNewest ? 'newer' : 'rule';
  const last = losers.get(request);
  if (last?.scope === scope && last.lostTo!.reason === reason && last.lostTo!.version === selected.version) return last;
  const { group, artifact } = selected;
  const { version } = hasLost(request, selected) ? request : selected;
  const [relocatedFrom, lostTo] = [formerName(request, selected), { version: selected.version, reason }] as const;
  losers.set(request, {
    group,
    artifact,
    version,
    relocatedFrom,
    scope,
    state: 'omitted',
    lostTo,
    children: NO_CHILDREN,
  });
  return losers.get(request)!;
}

function hasLost(request: Request, selected: Component): boolean {
  return (
    request.version !== selected.version && isSameLibrary(request, selected) && !OPEN_VERSION.test(request.version)
  );
}

/** If another library was put in the place of the one that was asked for. A project is asked for by its path. */
function formerName(request: Request, selected: Component): string | undefined {
  return request.group && !isSameLibrary(request, selected) ? formatCoordinates(request) : undefined;
}

function isSameLibrary(a: Coordinates, b: Coordinates): boolean {
  return a.artifact === b.artifact && a.group === b.group;
}
