// Where a symbol or a stack frame leads: to the nearest class that has it, in the surroundings or else in a scope.
import { type Address, chainOf, formatAddress } from '../../archive/address';
import { baseName } from '../../archive/names';
import type { JavaSymbol } from '../../java/source/token';
import type { StackFrame } from '../../java/stackFrame';
import type { Definition } from '../../classpath/resolveSymbol';
import type { Scope } from '../../search/scope';
import type { ClassMatch } from '../which/whichClass';
import type { Engine } from '../../engine/engine';
import { which } from '../which/which';

/** `from` is the class in which the symbol was met. */
export async function definitionOf(
  engine: Engine,
  scope: Scope,
  from: Address,
  symbol: JavaSymbol,
  signal?: AbortSignal,
): Promise<Definition | undefined> {
  const sought = new Set<string>();
  const search = async (origin: Address, owner: string): Promise<Definition | undefined> => {
    const request = { from: origin, symbol: { ...symbol, owner } };
    const { definition, missing } = await engine.browse('resolveSymbol', request, signal).result();
    // A superclass that is far away may still override what was found in an interface nearby.
    for (const name of missing) {
      if (sought.has(name) || (definition && name.startsWith('java/'))) continue;
      sought.add(name);
      const nearest = nearestFirst(await classesNamed(engine, scope, name, signal), from).at(0);
      const found = nearest && (await search(nearest, name));
      if (found) return found;
    }
    return definition;
  };
  return search(from, symbol.owner);
}

/** Every class that a frame may mean; only those of the jar that it names, if there are any. */
export async function classesOfFrame(
  engine: Engine,
  scope: Scope,
  frame: StackFrame,
  signal?: AbortSignal,
): Promise<Address[]> {
  const all = await classesNamed(engine, scope, frame.className, signal);
  const isInJar = (address: Address): boolean =>
    chainOf(address).some((path) => baseName(path.replaceAll('\\', '/')) === frame.jar);
  return all.some(isInJar) ? all.filter(isInJar) : all;
}

/**
 * Base classes before their variants, and those that Java ignores only if there are no others.
 * An archive that cannot be read holds no definition; the tree and the searches are where that is told.
 */
async function classesNamed(engine: Engine, scope: Scope, name: string, signal?: AbortSignal): Promise<Address[]> {
  const found: ClassMatch[] = [];
  for await (const { values } of which(engine, { ...scope, looseFiles: true }, name, signal)) {
    for (const value of values) if (value.type === 'match') found.push(value.match);
  }
  const loaded = found.filter(({ ignored }) => !ignored);
  return (loaded.length > 0 ? loaded : found)
    .sort((a, b) => (a.release ?? 0) - (b.release ?? 0))
    .map(({ address }) => address);
}

/** By how many folders and archives each shares with `from`; of equals, the less deeply nested. */
export function nearestFirst(addresses: readonly Address[], from: Address): Address[] {
  const componentsOf = (address: Address): string[] => formatAddress(address).split(/[#/\\]/);
  const own = componentsOf(from);
  const ranked = addresses.map((address) => {
    const differs = componentsOf(address).findIndex((component, at) => component !== own[at]);
    return { address, shared: differs < 0 ? own.length : differs };
  });
  return ranked
    .sort((a, b) => b.shared - a.shared || a.address.steps.length - b.address.steps.length)
    .map(({ address }) => address);
}
