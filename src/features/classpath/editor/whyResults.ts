// Why a library is on a class path: every place that asks for it, and which of them won.
import * as vscode from 'vscode';
import { escapeControls } from '../../../archive/address';
import { isFolder } from '../../../archive/onDisk';
import { isSameModule } from '../../../editor/roots/projects';
import {
  type Coordinates,
  type Dependency,
  type LossReason,
  type ResolvedClassPath,
  formatCoordinates,
} from '../../../projects/resolution';
import type { ResultNode, ResultSource } from '../../../editor/results/resultNode';
import type { Services } from '../../../editor/services';

const REASONS: Readonly<Record<LossReason, string>> = {
  nearer: 'which is nearer to the project',
  first: 'which is as near, and declared first',
  newer: 'which is newer',
  range: 'which a version range demands',
  rule: 'which a rule or a constraint demands',
};

export function whyResults(
  services: Services,
  classPath: ResolvedClassPath,
  library: Pick<Coordinates, 'group' | 'artifact'>,
): ResultSource {
  return {
    title: `Why ${escapeControls(classPath.name)} has ${escapeControls(library.artifact)}`,
    ignoresOwnClasses: true,
    async run(sink) {
      // Run Again is for after the POM was edited.
      const all = await services.roots.projects.all();
      const current = all.find((it) => isSameModule(it, classPath)) ?? classPath;
      sink.coversClassPaths([current]);
      const requests = requestsFor(current.dependencies, library);
      sink.show(
        requests.map((request) => requestNode(services, request, classPath)),
        summarise(requests),
      );
    },
  };
}

/** A Gradle project that states no version has the version `unspecified`. */
export function labelOf(artifact: string, version?: string, classifier?: string): string {
  return [artifact, version !== 'unspecified' && version, classifier].filter(Boolean).join(' ');
}

/** The way from a direct dependency down to the library. */
type Request = readonly Dependency[];

/** The one that is used comes first. */
function requestsFor(
  direct: readonly Dependency[],
  { group, artifact }: Pick<Coordinates, 'group' | 'artifact'>,
): Request[] {
  const below = (above: Request, dependency: Dependency): Request[] => {
    const way = [...above, dependency];
    const isIt = dependency.group === group && dependency.artifact === artifact;
    return [...(isIt ? [way] : []), ...dependency.children.flatMap((child) => below(way, child))];
  };
  const hasLost = (request: Request): number => Number(request.at(-1)!.state === 'omitted');
  return direct
    .flatMap((dependency) => below([], dependency))
    .sort((a, b) => hasLost(a) - hasLost(b) || a.length - b.length);
}

function summarise(requests: readonly Request[]): string {
  if (requests.length === 0) return 'nothing asks for it';
  const [used, ...others] = requests.map((request) => request.at(-1)!);
  const lost = new Set([used, ...others].flatMap(({ version, requested }) => [version, requested ?? version]));
  lost.delete(used.version);
  return `${used.version} is used${lost.size > 0 ? `, and not ${[...lost].join(' or ')}` : ''}`;
}

function requestNode(services: Services, request: Request, { name, origin, kind }: ResolvedClassPath): ResultNode {
  const { artifact, version, scope, state, lostTo, requested, relocatedFrom } = request.at(-1)!;
  const hasLost = lostTo !== undefined && lostTo.version !== version;
  const verdict = hasLost
    ? `lost to ${lostTo.version}, ${REASONS[lostTo.reason]}`
    : lostTo
      ? 'asked for again'
      : state === 'missing'
        ? 'not downloaded'
        : 'used';
  const notes = [
    verdict,
    requested && `${kind === 'gradle' ? 'asked for as' : 'the POM asks for'} ${requested}`,
    relocatedFrom && `moved from ${relocatedFrom}`,
    scope,
  ];
  const via = request.slice(0, -1).map(formatCoordinates);
  const description = notes.filter(Boolean).join(' · ');
  const askers: ResultNode[] = request
    .slice(0, -1)
    .reverse()
    .map(({ artifact, version, group, address }) => ({
      label: `from ${labelOf(artifact, version)}`,
      description: group,
      icon: new vscode.ThemeIcon('arrow-small-left'),
      address,
      open: address && ((options) => services.documents.open(address, options)),
    }));
  const project: ResultNode = {
    label: `declared by ${name}`,
    icon: new vscode.ThemeIcon('root-folder'),
    // A Gradle project without a script of its own has only its folder.
    open: !isFolder(origin.file) ? (options) => openDeclaration(origin.file, request[0].artifact, options) : undefined,
  };
  return {
    label: labelOf(artifact, version),
    description,
    tooltip: [description, [name, ...via].join(' › ')].join('\n'),
    icon: new vscode.ThemeIcon(hasLost ? 'circle-slash' : lostTo ? 'copy' : 'check'),
    expanded: true,
    children: [...askers, project],
    row: { artifact, version, verdict, scope, via: via.join(' ') },
  };
}

/** At the first mention of the artifact, if this file has one: a parent may be what declares it. */
async function openDeclaration(file: string, artifact: string, options: vscode.TextDocumentShowOptions): Promise<void> {
  const document = await vscode.workspace.openTextDocument(vscode.Uri.file(file));
  const text = document.getText();
  const mentions = [`>${artifact}<`, ...[...`:'"`].map((end) => `:${artifact}${end}`), `.${artifact}`];
  const start = mentions.map((it) => text.indexOf(it) + 1).find(Boolean) ?? 0;
  const selection =
    start > 0 ? new vscode.Range(document.positionAt(start), document.positionAt(start + artifact.length)) : undefined;
  await vscode.window.showTextDocument(document, { ...options, selection });
}
