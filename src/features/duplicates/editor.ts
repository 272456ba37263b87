// Duplicate classes and resources in the Results view: one node for each set of archives, and a diff on a click.
import * as vscode from 'vscode';
import { type Address, archiveOf, escapeControls, formatAddress, nameOf, pathOf } from '../../archive/address';
import { groupBy } from '../../archive/groupBy';
import { baseName } from '../../archive/names';
import { type FileName, parseFileName } from '../../projects/parseFileName';
import { WARNING_ICON } from '../../editor/icons';
import { paged } from '../../editor/results/paged';
import { registerReport } from '../../editor/results/reportCommands';
import type { ResultNode, ResultSource } from '../../editor/results/resultNode';
import type { NamedScope } from '../../editor/roots/namedScope';
import type { Services } from '../../editor/services';
import { describeLocation, displayAddress, folderPart } from '../../editor/wording';
import { fromSharedJson } from '../../engine/sharedJson';
import { counted, formatCount } from '../../search/records/counts';
import type { ArchivesView } from '../../editor/archives/archivesView';
import { showDiff } from '../../editor/documents/showDiff';
import { duplicates } from './duplicates';
import { type Duplicate, type DuplicateGroup, copyAt, isIdentical } from './groupDuplicates';
import type { Kind, Provider } from './provided';
import { displayName, duplicateRecord, PLURALS } from './record';

type WithArchives = Services & { readonly archives: ArchivesView };

const NAMED_PROVIDERS = 3;
const TOOLTIP_PROVIDERS = 10;
const IDENTICAL_ICON = new vscode.ThemeIcon('symbol-class', new vscode.ThemeColor('disabledForeground'));
const DIFFERING_ICON = new vscode.ThemeIcon('diff', new vscode.ThemeColor('list.warningForeground'));

export function registerDuplicates(services: Services, archives: ArchivesView): void {
  const all = { ...services, archives };
  registerReport(services, 'findDuplicateClasses', 'Find Duplicate Classes', (where) => duplicateResults(all, where));
}

function duplicateResults(services: WithArchives, where: NamedScope): ResultSource {
  return {
    title: `Duplicate classes in ${where.label}`,
    async run(sink) {
      const { groups } = await sink.runReport(async (how) =>
        duplicates(services.engine, await where.scope(), { ...how, resources: true, foldCopies: true }),
      );
      sink.show(
        paged(groups, (group) => groupNode(services, group, groups.length <= 2)),
        summarise(groups),
      );
    },
  };
}

function summarise(groups: readonly DuplicateGroup[]): string {
  if (groups.length === 0) return 'none';
  const findings = groups.filter(({ isCopies }) => !isCopies);
  const counts = (['class', 'resource'] as const).flatMap((kind) => {
    const sum = (key: 'count' | 'differing'): number =>
      findings.reduce((total, group) => total + (group.kind === kind ? group[key] : 0), 0);
    return sum('count') > 0 ? describeCounts(kind, sum('count'), sum('differing')) : [];
  });
  // The same archives may have a finding for their classes and another for their resources.
  const sets = new Set(
    findings.map(({ providers }) => providers.map(({ address }) => formatAddress(address)).join('\n')),
  );
  const copied = groups.length - findings.length;
  return [
    findings.length > 0 && `${counts.join(' and ')}, in ${counted(sets.size, 'set')} of archives`,
    copied > 0 && `${counted(copied, 'archive')} with identical copies`,
  ]
    .filter(Boolean)
    .join('; ');
}

function describeCounts(kind: Kind, count: number, differing: number): string {
  if (differing === 0) return counted(count, `identical ${kind}`, `identical ${PLURALS[kind]}`);
  return `${formatCount(differing)} of ${counted(count, kind, PLURALS[kind])} ${differing === 1 ? 'differs' : 'differ'}`;
}

function groupNode(services: WithArchives, group: DuplicateGroup, expanded: boolean): ResultNode {
  const { kind, providers, count, differing, isCopies } = group;
  const addresses = providers.slice(0, TOOLTIP_PROVIDERS).map(({ address }) => displayAddress(address));
  const description = isCopies ? 'identical copies' : describeCounts(kind, count, differing);
  return {
    label: groupLabel(providers),
    description,
    tooltip: [description, ...addresses, ...(providers.length > TOOLTIP_PROVIDERS ? ['…'] : [])].join('\n'),
    icon: differing > 0 ? WARNING_ICON : new vscode.ThemeIcon('copy'),
    expanded,
    children: () => [
      {
        label: `Provided by ${formatCount(providers.length)}`,
        icon: new vscode.ThemeIcon('library'),
        expanded: providers.length <= NAMED_PROVIDERS,
        children: () => paged(providers, (provider) => providerNode(services, provider, labelOf(providers, provider))),
      },
      ...paged(fromSharedJson(group.duplicates), (found) => duplicateNode(services, group, found)),
    ],
  };
}

/** The side bar is narrow, so many versions of one library name it once: `guava 25.1, 31.1, 33.7`. */
function groupLabel(providers: readonly Provider[]): string {
  const names = [...new Set(providers.map(providerName))];
  if (names.length === 1) return `${names[0]} × ${providers.length}`;
  const parts = names.map(parseFileName);
  const isOneLibrary = areVersionsOfOne(parts);
  const shown = (isOneLibrary ? parts.map(({ version }) => version) : names).slice(0, NAMED_PROVIDERS).join(', ');
  const more = names.length > NAMED_PROVIDERS ? ` and ${names.length - NAMED_PROVIDERS} more` : '';
  return (isOneLibrary ? `${parts[0].artifact} ` : '') + shown + more;
}

function areVersionsOfOne(names: readonly FileName[]): boolean {
  return names.every(({ artifact, version }) => version && artifact === names[0].artifact);
}

function providerName({ address, isFolder }: Provider): string {
  if (!isFolder) return nameOf(address);
  const folder = pathOf(address).split(/[\\/]/).filter(Boolean).slice(-2).join('/');
  return folder === 'classes' && address.steps.length > 0 ? nameOf(archiveOf(address)!) : folder;
}

const labels = new WeakMap<readonly Provider[], Map<Provider, string>>();

function labelOf(providers: readonly Provider[], provider: Provider): string {
  if (!labels.has(providers)) labels.set(providers, labelsOf(providers));
  return labels.get(providers)!.get(provider)!;
}

/** What tells each from the others, since the end of a row is cut off: its version, or else where its path parts. */
function labelsOf(providers: readonly Provider[]): Map<Provider, string> {
  const names = providers.map(providerName);
  const parts = names.map(parseFileName);
  const paths = providers.map(({ address }) => displayAddress(address).split(/[\\/#]/));
  const parting = paths[0].findIndex((part, at) => paths.some((it) => it[at] !== part));
  const isOneLibrary = areVersionsOfOne(parts);
  const byName = groupBy(names, (name) => name);
  return new Map(
    providers.map((provider, at) => {
      if (byName.get(names[at])!.length > 1) return [provider, paths[at].slice(parting, -1).join('/') || names[at]];
      return [provider, isOneLibrary ? parts[at].version! : names[at]];
    }),
  );
}

function providerNode({ archives }: WithArchives, provider: Provider, label: string): ResultNode {
  const { address, copies } = provider;
  const more = copies && `and ${counted(copies.length, 'identical copy', 'identical copies')}`;
  const open = (): unknown => archives.reveal(address, { expand: false, focus: false });
  return {
    label,
    description: [label !== providerName(provider) && `${providerName(provider)} ·`, describeLocation(address), more]
      .filter(Boolean)
      .join(' '),
    address,
    open,
  };
}

function duplicateNode(services: Services, group: DuplicateGroup, found: Duplicate): ResultNode {
  const folder = displayName(group.kind, folderPart(found.name));
  const first = copyAt(group, found, 0);
  const look = isIdentical(found)
    ? { icon: group.kind === 'class' ? IDENTICAL_ICON : undefined, address: first, open: openCopy(services, first) }
    : differingLook(services, group, found);
  return {
    ...look,
    label: baseName(found.name),
    description: [folder, isIdentical(found) && 'identical'].filter(Boolean).join(' · '),
    // Only an export wants the address of every copy, and there may be hundreds.
    get row() {
      const { class: name = '', resource = '', identical, addresses } = duplicateRecord(group, found);
      return { class: name, identical, addresses: addresses.join('\n'), resource };
    },
  };
}

/** A click compares the first copy with the first that differs from it. More than two copies get a node each. */
function differingLook(services: Services, group: DuplicateGroup, found: Duplicate): Omit<ResultNode, 'label'> {
  const { kind, providers } = group;
  const { name, variants } = found;
  const copy = (position: number): Address => copyAt(group, found, position);
  const open = (position: number): ResultNode['open'] =>
    variants[position] === 0
      ? openCopy(services, copy(position))
      : (options) => showDiff(services, [copy(0), copy(position)], options);
  const copyNode = (position: number): ResultNode => ({
    label: labelOf(providers, providers[position]),
    description: `variant ${variants[position] + 1}`,
    address: copy(position),
    open: open(position),
  });
  return {
    tooltip: `${escapeControls(displayName(kind, name))} has ${new Set(variants).size} different copies`,
    icon: DIFFERING_ICON,
    open: open(variants.indexOf(1)),
    children: providers.length > 2 ? () => paged([...providers.keys()], copyNode) : undefined,
  };
}

function openCopy({ documents }: Services, address: Address): ResultNode['open'] {
  return (options) => documents.open(address, options);
}
