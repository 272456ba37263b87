// Groups the classes that several providers have by that set of providers, so that two versions are one finding.
import { join, resolve } from 'node:path';
import { type Address, childAddress, fileAddress, formatAddress } from '../../archive/address';
import { versionFolder } from '../../java/className';
import { type SharedJson, toSharedJson } from '../../engine/sharedJson';
import type { Provided, ProvidedClass, Provider } from './providedClasses';

export interface DuplicateClass {
  /** The internal name: `a/b/C$Inner`. */
  readonly name: string;
  /** For each provider, which content it has, counted from 0. Equal numbers are identical copies. */
  readonly variants: readonly number[];
  /** For each provider, N if its copy is in `META-INF/versions/N/`, else 0. Absent if none is. */
  readonly releases?: readonly number[];
}

export interface DuplicateGroup {
  /** Two or more, in the order of the walk. */
  readonly providers: readonly Provider[];
  readonly count: number;
  /** How many of the classes have copies that differ. */
  readonly differing: number;
  /** Those that differ first, then by name. */
  readonly classes: SharedJson<readonly DuplicateClass[]>;
}

interface Copy {
  readonly provider: number;
  readonly found: ProvidedClass;
}

/** Groups with copies that differ come first, and among them the one with the most. */
export function groupDuplicates(all: Iterable<Provided>): DuplicateGroup[] {
  const { providers, copiesByName } = indexCopies(all);
  const groups = new Map<string, { providers: Provider[]; classes: DuplicateClass[] }>();
  for (const [name, copies] of copiesByName) {
    if (copies.length < 2) continue;
    const numbers = copies.sort((a, b) => a.provider - b.provider).map(({ provider }) => provider);
    const key = numbers.join();
    const group = groups.get(key) ?? { providers: numbers.map((number) => providers[number]), classes: [] };
    groups.set(key, group);
    group.classes.push(describe(name, copies));
  }
  return [...groups.values()]
    .map(({ providers, classes }) => {
      classes.sort((a, b) => Number(isIdentical(a)) - Number(isIdentical(b)) || (a.name < b.name ? -1 : 1));
      const differing = classes.filter((found) => !isIdentical(found)).length;
      return { providers, count: classes.length, differing, classes: toSharedJson(classes) };
    })
    .sort((a, b) => b.differing - a.differing || b.count - a.count);
}

export function isIdentical({ variants }: DuplicateClass): boolean {
  return variants.every((variant) => variant === 0);
}

/** Where the copy of the provider at `position` is. */
export function copyAt(providers: readonly Provider[], { name, releases }: DuplicateClass, position: number): Address {
  const { address, isFolder } = providers[position];
  const path = `${releases?.[position] ? versionFolder(releases[position]) : ''}${name}.class`;
  if (!isFolder) return childAddress(address, { name: path });
  const folder = address.steps.at(-1);
  if (!folder) return fileAddress(join(address.file, path));
  return { file: address.file, steps: [...address.steps.slice(0, -1), { name: folder.name + path }] };
}

function indexCopies(all: Iterable<Provided>): { providers: Provider[]; copiesByName: Map<string, Copy[]> } {
  const providers: Provider[] = [];
  const numbers = new Map<string, number>();
  const copiesByName = new Map<string, Copy[]>();
  for (const { provider: given, classes } of all) {
    // Starts may overlap, and a jar that is reached twice is no duplicate of itself.
    const key = formatAddress({ ...given.address, file: resolve(given.address.file) });
    const isKnown = numbers.has(key);
    const provider = numbers.get(key) ?? providers.push(given) - 1;
    numbers.set(key, provider);
    for (const found of classes) {
      const copies = copiesByName.get(found[0]);
      if (!copies) copiesByName.set(found[0], [{ provider, found }]);
      else if (!isKnown || copies.every((copy) => copy.provider !== provider)) copies.push({ provider, found });
    }
  }
  return { providers, copiesByName };
}

function describe(name: string, copies: readonly Copy[]): DuplicateClass {
  const contents = new Map<string, number>();
  const variants = copies.map(({ found: [, size, crc] }) => {
    const content = `${size}:${crc}`;
    return contents.get(content) ?? contents.set(content, contents.size).size - 1;
  });
  const releases = copies.map(({ found }) => found[3] ?? 0);
  return releases.some(Boolean) ? { name, variants, releases } : { name, variants };
}
