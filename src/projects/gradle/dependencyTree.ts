// Gradle's graph of components as a tree: each library is used at one place, and every other request for it has lost
// or is a repetition.
import { type Coordinates, type Dependency, formatCoordinates } from '../resolution';
import type { Component, Request } from './initScript';

export interface Tree {
  readonly direct: readonly Dependency[];
  /** By a component's id, the libraries that brought it in. */
  readonly ways: ReadonlyMap<string, readonly string[]>;
}

type Facts = Pick<Dependency, 'scope' | 'state' | 'address'>;

/** `1.+`, `[1,2)` and `latest.release`, or no version, which a platform then gives. */
const OPEN_VERSION = /^$|^[[\](]|\+$|^latest\./;

/** `components` start with the project itself. `factsOf` is given the request where that has failed. */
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
      if (selected) queues[hasLost(request, selected) ? 'other' : 'exact'].push([request, way]);
    }
  };
  enter(root, []);
  for (let next; (next = queues.exact.shift() ?? queues.other.shift());) {
    const [request, way] = next;
    const selected = selectedBy(request)!;
    if (selected === root || ways.has(selected.id)) continue;
    winners.add(request);
    ways.set(selected.id, way);
    enter(selected, [...way, formatCoordinates(selected)]);
  }

  const childrenOf = ({ requests }: Component): Dependency[] =>
    requests.flatMap((request): Dependency | [] => {
      const selected = selectedBy(request);
      if (!selected) return { ...coordinatesOf(request), ...factsOf(request), children: [] };
      // Test fixtures depend on their own project.
      if (selected === root) return [];
      const facts = factsOf(selected);
      const relocatedFrom = isSameLibrary(request, selected) || !request.group ? undefined : formatCoordinates(request);
      const known = { ...coordinatesOf(selected), relocatedFrom };
      if (winners.has(request)) {
        const isOther = !relocatedFrom && request.version !== selected.version;
        return {
          ...known,
          ...facts,
          requested: (isOther && request.version) || undefined,
          children: childrenOf(selected),
        };
      }
      const version = hasLost(request, selected) ? request.version : selected.version;
      const lostTo = { version: selected.version, reason: selected.isNewest ? 'newer' : 'rule' } as const;
      return { ...known, version, scope: facts.scope, state: 'omitted', lostTo, children: [] };
    });
  return { direct: childrenOf(root), ways };
}

function hasLost(request: Request, selected: Component): boolean {
  return (
    isSameLibrary(request, selected) && request.version !== selected.version && !OPEN_VERSION.test(request.version)
  );
}

function isSameLibrary(a: Coordinates, b: Coordinates): boolean {
  return a.group === b.group && a.artifact === b.artifact;
}

export function coordinatesOf({ group, artifact, version }: Coordinates): Coordinates {
  return { group, artifact, version };
}
