// Duplicate classes in the Results view: one node for each set of archives, and a diff on a click.
import * as vscode from 'vscode';
import { type Address, archiveOf, escapeControls, nameOf, pathOf } from '../../archive/address';
import { parseFileName } from '../../classpath/parseFileName';
import { WARNING_ICON } from '../../editor/icons';
import { paged } from '../../editor/results/paged';
import { registerReport } from '../../editor/results/reportCommands';
import type { ResultNode, ResultSource } from '../../editor/results/resultNode';
import type { NamedScope } from '../../editor/roots/namedScope';
import type { Services } from '../../editor/services';
import { counted, describeLocation, displayAddress, formatCount } from '../../editor/wording';
import { fromSharedJson } from '../../engine/sharedJson';
import { dottedName } from '../../java/className';
import type { ArchivesView } from '../browse/editor/archivesView';
import { showDiff } from '../compare/editor/showDiff';
import { duplicates } from './duplicates';
import { type DuplicateClass, type DuplicateGroup, copyAt, isIdentical } from './groupDuplicates';
import type { Provider } from './providedClasses';
import { duplicateRecord } from './record';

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
    where,
    async run(sink) {
      const { groups, problems } = await duplicates(services.engine, await where.scope(), {
        signal: sink.signal,
        onProgress: (progress) => sink.progress(progress),
      });
      for (const problem of problems) sink.problem(problem);
      sink.show(
        paged(groups, (group) => groupNode(services, group, groups.length === 1)),
        summarise(groups),
      );
    },
  };
}

function summarise(groups: readonly DuplicateGroup[]): string {
  if (groups.length === 0) return 'none';
  const sum = (key: 'count' | 'differing'): number => groups.reduce((total, group) => total + group[key], 0);
  return `${describeCounts(sum('count'), sum('differing'))}, in ${counted(groups.length, 'set')} of archives`;
}

function describeCounts(count: number, differing: number): string {
  if (differing === 0) return counted(count, 'identical class', 'identical classes');
  return `${formatCount(differing)} of ${counted(count, 'class', 'classes')} ${differing === 1 ? 'differs' : 'differ'}`;
}

function groupNode(services: WithArchives, group: DuplicateGroup, expanded: boolean): ResultNode {
  const { providers, count, differing, classes } = group;
  const addresses = providers.slice(0, TOOLTIP_PROVIDERS).map(({ address }) => displayAddress(address));
  const description = describeCounts(count, differing);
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
        children: () => paged(providers, (provider) => providerNode(services, provider)),
      },
      ...paged(fromSharedJson(classes), (found) => classNode(services, providers, found)),
    ],
  };
}

/** The side bar is narrow, so many versions of one library name it once: `guava 25.1, 31.1, 33.7`. */
function groupLabel(providers: readonly Provider[]): string {
  const names = [...new Set(providers.map(providerName))];
  if (names.length === 1) return `${names[0]} × ${providers.length}`;
  const parts = names.map(parseFileName);
  const isOneLibrary =
    names.length > 2 && parts.every(({ artifact, version }) => version && artifact === parts[0].artifact);
  const shown = (isOneLibrary ? parts.map(({ version }) => version) : names).slice(0, NAMED_PROVIDERS).join(', ');
  const more = names.length > NAMED_PROVIDERS ? ` and ${names.length - NAMED_PROVIDERS} more` : '';
  return (isOneLibrary ? `${parts[0].artifact} ` : '') + shown + more;
}

function providerName({ address, isFolder }: Provider): string {
  if (!isFolder) return nameOf(address);
  const folder = pathOf(address).split(/[\\/]/).filter(Boolean).slice(-2).join('/');
  return folder === 'classes' && address.steps.length > 0 ? nameOf(archiveOf(address)!) : folder;
}

function providerNode({ archives }: WithArchives, provider: Provider): ResultNode {
  const { address } = provider;
  const open = (): unknown => archives.reveal(address, { expand: false, focus: false });
  return { label: providerName(provider), description: describeLocation(address), address, open };
}

function classNode(services: Services, providers: readonly Provider[], found: DuplicateClass): ResultNode {
  const slash = found.name.lastIndexOf('/');
  const folder = dottedName(found.name.slice(0, Math.max(slash, 0)));
  const first = copyAt(providers, found, 0);
  const look = isIdentical(found)
    ? { icon: IDENTICAL_ICON, address: first, open: openCopy(services, first) }
    : differingLook(services, providers, found);
  return {
    ...look,
    label: found.name.slice(slash + 1),
    description: [folder, isIdentical(found) && 'identical'].filter(Boolean).join(' · '),
    // Only an export wants the address of every copy, and there may be hundreds.
    get row() {
      const record = duplicateRecord(providers, found);
      return { class: record.class, identical: record.identical, addresses: record.addresses.join('\n') };
    },
  };
}

/** A click compares the first copy with the first that differs from it. More than two copies get a node each. */
function differingLook(
  services: Services,
  providers: readonly Provider[],
  found: DuplicateClass,
): Omit<ResultNode, 'label'> {
  const { name, variants } = found;
  const copy = (position: number): Address => copyAt(providers, found, position);
  const open = (position: number): ResultNode['open'] =>
    variants[position] === 0
      ? openCopy(services, copy(position))
      : (options) => showDiff(services, [copy(0), copy(position)], options);
  const copyNode = (position: number): ResultNode => ({
    label: providerName(providers[position]),
    description: `variant ${variants[position] + 1}`,
    address: copy(position),
    open: open(position),
  });
  return {
    tooltip: `${escapeControls(dottedName(name))} has ${new Set(variants).size} different copies`,
    icon: DIFFERING_ICON,
    open: open(variants.indexOf(1)),
    children: providers.length > 2 ? () => paged([...providers.keys()], copyNode) : undefined,
  };
}

function openCopy({ documents }: Services, address: Address): ResultNode['open'] {
  return (options) => documents.open(address, options);
}
