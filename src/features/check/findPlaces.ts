// The worker's part of placing findings: it reads the user's sources and build files.
import { type Address, isSameAddress } from '../../archive/address';
import type { ReadContext } from '../../archive/readContext';
import { type DependencyPlaces, dependencyPlaces } from '../../projects/dependencyPlace';
import type { LibraryName } from '../../projects/maven/writtenPoms';
import type { ResolveOptions, ResolvedClassPath } from '../../projects/resolution';
import { startResolving } from '../../projects/resolving';
import type { TextPlace } from '../../projects/textPlace';
import type { Checked } from './checkClassPaths';
import { classPathsInOrder } from './classPathsInOrder';
import type { FindingGroup, Library } from './finding';
import { OwnSources, type SourcePlace } from '../../projects/ownSources';

/** A line of a class, or without one its declaration. */
export interface Spot {
  readonly address: Address;
  readonly line?: number;
}

export interface PlacesRequest {
  readonly checked: Checked;
  readonly options: ResolveOptions;
  readonly spots: readonly Spot[];
  readonly groups: readonly Pick<FindingGroup, 'classPath' | 'needer' | 'lacker'>[];
}

/** In the order of the request. */
export interface FoundPlaces {
  readonly sources: readonly (SourcePlace | undefined)[];
  readonly groups: readonly { readonly origin?: string; readonly dependency?: TextPlace }[];
}

export async function findPlaces(request: PlacesRequest, context: ReadContext): Promise<FoundPlaces> {
  const { checked, options, spots, groups } = request;
  const classPaths =
    'classPaths' in checked ? checked.classPaths : await classPathsInOrder(checked.starts, checked.options, context);
  const resolving = startResolving(options, context);
  const sources = new OwnSources(resolving);
  const finders = new Map<ResolvedClassPath, DependencyPlaces>();
  return {
    sources: spots.map(({ address, line }) => sources.placeOf(address.file, line)),
    groups: groups.map(({ classPath, needer, lacker }) => {
      // Two modules may have one name.
      const module = classPaths.find(
        ({ name, entries }) =>
          name === classPath && entries.some(({ address }) => isSameAddress(address, needer.address)),
      );
      if (!module) return {};
      if (!finders.has(module)) finders.set(module, dependencyPlaces(module, resolving));
      return { origin: module.origin.file, dependency: finders.get(module)!([lacker, needer].flatMap(namesOf)) };
    }),
  };
}

/** The library, and then those that brought it in, the nearest first. */
function namesOf(library: Library | undefined): LibraryName[] {
  if (!library?.via || !library.group || !library.artifact) return [];
  const chain = [`${library.group}:${library.artifact}`, ...library.via.toReversed()];
  return chain.map((it) => it.split(':')).map(([group, artifact]) => ({ group, artifact }));
}
