// Libraries by licence, as the command line, the editor and agents show them.
import { addTo } from '../../archive/groupBy';
import type { Library, License } from './identity';

export interface LicenseGroup {
  readonly title: string;
  /** `unknown` is the group of the libraries for which no licence was found. */
  readonly kind: 'spdx' | 'as found' | 'unknown';
  readonly members: readonly LicenseMember[];
}

export interface LicenseMember {
  readonly library: Library;
  readonly license?: License;
}

/** A library is in the group of each of its licences. The largest come first, and those that need a look last. */
export function licenseGroups(libraries: readonly Library[]): LicenseGroup[] {
  const byTitle = new Map<string, LicenseMember[]>();
  for (const library of libraries) {
    for (const license of library.licenses) addTo(byTitle, licenseTitle(license), { library, license });
  }
  const groups = [...byTitle]
    .map(([title, members]) => ({ title, members, kind: members[0].license!.isSpdx ? 'spdx' : 'as found' }) as const)
    .sort((a, b) => b.kind.localeCompare(a.kind) || b.members.length - a.members.length);
  const members = libraries.filter(({ licenses }) => licenses.length === 0).map((library) => ({ library }));
  return members.length > 0 ? [...groups, { title: 'No licence found', kind: 'unknown', members }] : groups;
}

export function licenseTitle({ name, isSpdx }: License): string {
  return isSpdx ? name : `“${name}”, as found`;
}

/** How its licence is known, and which others it has. */
export function licenseNotes({ library, license }: LicenseMember): string[] {
  const others = library.licenses.filter((other) => other !== license).map(({ name }) => name);
  return [
    ...(library.isShaded ? ['shaded'] : []),
    ...(license ? [license.evidence] : []),
    ...(others.length > 0 ? [`also ${others.join(', ')}`] : []),
  ];
}
