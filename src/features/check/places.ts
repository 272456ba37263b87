// Where a user sees a finding: on a call in their own source, or on a dependency's line in a build file.
import { formatAddress } from '../../archive/address';
import type { Engine } from '../../engine/engine';
import type { ReportOptions } from '../../engine/report';
import type { ResolveOptions } from '../../projects/resolution';
import type { TextPlace } from '../../projects/textPlace';
import type { Checked } from './checkClassPaths';
import type { Finding, FindingGroup, Site } from './finding';
import type { Spot } from './findPlaces';
import type { SourcePlace } from '../../projects/ownSources';

export type { SourcePlace, TextPlace };

export type PlacedGroup = Pick<FindingGroup, 'classPath' | 'needer' | 'lacker' | 'findings'>;

export interface Places {
  /** Nothing for a site in a library, or in a class whose source is not found. */
  ofSite(site: Site): SourcePlace | undefined;
  /** The user's calls that fail, else their last call on the way to the failure, else their class that fails. */
  callsOf(finding: Finding): SourcePlace[];
  /** The line of the library that lacks, or of what brought it in, else of the one that needs. Only for a project. */
  dependencyOf(group: PlacedGroup): TextPlace | undefined;
  /** The build file of the group's module. */
  originOf(group: PlacedGroup): string | undefined;
}

const keyOf = ({ address, line }: Spot): string => `${line} ${formatAddress(address)}`;

/** `checked` is what the groups were found in. */
export async function placesOf(
  engine: Engine,
  groups: readonly PlacedGroup[],
  checked: Checked,
  { signal, within, repository, jdk, jdkCandidates }: ResolveOptions & ReportOptions = {},
): Promise<Places> {
  const all = groups.flatMap(({ findings }) =>
    findings.flatMap((it): Spot[] => [...it.sites, ...(it.path ?? []), ...(it.from ? [it.from] : [])]),
  );
  const spots = new Map(all.filter(({ address }) => address.steps.length === 0).map((it) => [keyOf(it), it]));
  const request = {
    checked,
    options: { within, repository, jdk, jdkCandidates },
    spots: [...spots.values()],
    groups: groups.map(({ classPath, needer, lacker }) => ({ classPath, needer, lacker })),
  };
  const found = await engine.work('findPlaces', request, signal, { isLight: true }).result();
  const sources = new Map([...spots.keys()].map((key, at) => [key, found.sources[at]]));
  const ofGroup = new Map(groups.map((group, at) => [group, found.groups[at]]));
  const placed = (some: readonly Spot[]): SourcePlace[] => some.flatMap((it) => sources.get(keyOf(it)) ?? []);
  return {
    ofSite: (site) => placed([site]).at(0),
    callsOf: (finding) =>
      [placed(finding.sites), placed(finding.path ?? []).slice(-1), placed(finding.from ? [finding.from] : [])].find(
        (it) => it.length > 0,
      ) ?? [],
    dependencyOf: (group) => ofGroup.get(group)?.dependency,
    originOf: (group) => ofGroup.get(group)?.origin,
  };
}
