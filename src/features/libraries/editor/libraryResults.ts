// Libraries in the Results view, by licence, or by name with those at more than one version first.
import * as vscode from 'vscode';
import { nameOf } from '../../../archive/address';
import { groupBy } from '../../../archive/groupBy';
import { compareVersions } from '../../../projects/compareVersions';
import { WARNING_ICON } from '../../../editor/icons';
import { paged } from '../../../editor/results/paged';
import type { ResultNode, ResultSource } from '../../../editor/results/resultNode';
import type { NamedScope } from '../../../editor/roots/namedScope';
import type { Services } from '../../../editor/services';
import { resolveOptions } from '../../../editor/settings';
import { displayAddress } from '../../../editor/wording';
import { counted, formatCount } from '../../../search/records/counts';
import { type Library, formatCoordinates, notesOn } from '../identity';
import { libraries } from '../libraries';
import { type LicenseGroup, type LicenseMember, licenseGroups, licenseNotes, licenseTitle } from '../licenseGroups';
import { libraryRecord } from '../record';

/** So few are shown at once. */
const EXPANDED_CONFLICTS = 5;

export function libraryResults(services: Services, where: NamedScope, byLicense = false): ResultSource {
  return {
    title: `${byLicense ? 'Licences' : 'Libraries'} in ${where.label}`,
    kind: byLicense ? 'licenses' : 'libraries',
    ignoresOwnClasses: true,
    async run(sink) {
      const { repository } = resolveOptions();
      const report = await sink.runReport(async (how) =>
        libraries(services.engine, await where.scope(), { ...how, repository }),
      );
      const sorted = report.libraries.toSorted(byArtifact);
      if (byLicense) {
        const groups = licenseGroups(sorted);
        return sink.show(
          paged(groups, (group) => licenseNode(services, group)),
          summariseLicenses(sorted, groups),
        );
      }
      const conflicts = conflictsAmong(sorted);
      const entries = [...conflicts, ...sorted.filter(({ otherVersions }) => otherVersions.length === 0)];
      const toNode = (entry: Library | Library[]): ResultNode =>
        Array.isArray(entry)
          ? conflictNode(services, entry, conflicts.length <= EXPANDED_CONFLICTS)
          : libraryNode(services, entry);
      sink.show(paged(entries, toNode), summarise(sorted, conflicts.length));
    },
  };
}

/** Unknown jars come last. */
function byArtifact({ artifact: a = '\uffff' }: Library, { artifact: b = '\uffff' }: Library): number {
  return Number(a > b) - Number(a < b);
}

function conflictsAmong(found: readonly Library[]): Library[][] {
  const conflicting = found.filter(({ otherVersions }) => otherVersions.length > 0);
  return [...groupBy(conflicting, ({ artifact }) => artifact).values()];
}

function summarise(found: readonly Library[], conflicts: number): string {
  const counts = {
    'at more than one version': conflicts,
    guessed: found.filter(({ isGuess }) => isGuess).length,
    unknown: found.filter(({ artifact }) => !artifact).length,
  };
  const remarks = Object.entries(counts).flatMap(([what, count]) => (count > 0 ? `${formatCount(count)} ${what}` : []));
  return found.length === 0 ? 'none' : [`${formatCount(found.length)} found`, ...remarks].join(', ');
}

function summariseLicenses(found: readonly Library[], groups: readonly LicenseGroup[]): string {
  const without = groups.find(({ kind }) => kind === 'unknown')?.members.length ?? 0;
  const named = counted(groups.length - Math.sign(without), 'licence');
  const summary = `${named} in ${counted(found.length, 'library', 'libraries')}`;
  return found.length === 0 ? 'none' : without > 0 ? `${summary}, none found in ${formatCount(without)}` : summary;
}

/** A click on a library opens the file that states its licence. */
function licenseNode(services: Services, { title, kind, members }: LicenseGroup): ResultNode {
  const toNode = (member: LicenseMember): ResultNode => {
    const { library, license } = member;
    const node = libraryNode(services, { ...library, source: license?.source ?? library.source });
    return { ...node, description: [...licenseNotes(member), library.group].filter(Boolean).join(' · ') };
  };
  return {
    label: title,
    description: counted(members.length, 'library', 'libraries'),
    tooltip: title,
    icon: new vscode.ThemeIcon(kind === 'spdx' ? 'law' : 'question'),
    children: () => paged(members, toNode),
  };
}

function conflictNode(services: Services, copies: readonly Library[], expanded: boolean): ResultNode {
  return {
    label: copies[0].artifact!,
    description: counted(new Set(copies.map(({ version }) => version)).size, 'version'),
    icon: WARNING_ICON,
    expanded,
    children: () =>
      paged(
        copies.toSorted((a, b) => compareVersions(a.version!, b.version!)),
        (library) => libraryNode(services, library),
      ),
  };
}

function libraryNode({ documents }: Services, library: Library): ResultNode {
  const { address, source, group, artifact, version, classifier, purl, java, isGuess, isShaded } = library;
  const release = java && `Java ${java}`;
  const remark = !artifact ? 'unknown' : isShaded ? `shaded into ${nameOf(address)}` : isGuess && 'guess';
  const licenses = library.licenses.map((license) => `${licenseTitle(license)} (${license.evidence})`);
  const { licenseEvidence, ...record } = libraryRecord(library);
  return {
    label: artifact ? [artifact, version, classifier].filter(Boolean).join(' ') : nameOf(address),
    description: [remark, group, release].filter(Boolean).join(' · '),
    tooltip: [
      purl ?? formatCoordinates(library),
      notesOn(library).join('; '),
      ...licenses,
      release,
      displayAddress(address),
    ]
      .filter(Boolean)
      .join('\n'),
    icon: new vscode.ThemeIcon(isGuess || !artifact ? 'question' : isShaded ? 'layers' : 'library'),
    address,
    tags: [library.isUnpacked ? 'folder' : 'archive'],
    open: (options) => documents.open(source ?? address, options),
    row: {
      ...record,
      otherVersions: record.otherVersions.join(' '),
      licenses: record.licenses.join('; '),
      licenseEvidence: licenseEvidence.map(({ evidence }) => evidence).join('; '),
    },
  };
}
