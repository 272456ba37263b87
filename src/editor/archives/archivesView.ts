// The Archives view: shows the model, and replaces it whenever the disk has changed.
import * as vscode from 'vscode';
import { type Address, escapeControls } from '../../archive/address';
import type { Entry } from '../../archive/listing';
import { ProblemError } from '../../archive/problem';
import { formatCrc } from '../../archive/unpack';
import { counted, formatSize } from '../../search/records/counts';
import { setContext, signalOf } from '../commands';
import { canonicalFile, uriOfFile } from '../roots/fileUri';
import { draggingToEditor } from '../rowGestures';
import type { Services } from '../services';
import { displayAddress, sentence } from '../wording';
import { ArchivesModel, type NodeSource } from './archivesModel';
import type { Node } from './node';
import { treeItem } from './treeItem';

type Dependencies = Pick<Services, 'engine' | 'roots' | 'changes' | 'virtualFiles' | 'documents'>;

/** Gives further lines for a node's tooltip, or none. */
type TooltipSource = (node: Node, signal: AbortSignal) => Promise<readonly string[]>;

export class ArchivesView implements vscode.TreeDataProvider<Node>, vscode.Disposable {
  private readonly emitter = new vscode.EventEmitter<Node | undefined>();
  readonly onDidChangeTreeData = this.emitter.event;
  readonly view: vscode.TreeView<Node>;
  private model: ArchivesModel;
  private readonly nodeSources: NodeSource[] = [];
  private readonly tooltipSources: TooltipSource[] = [];
  /** The files on disk whose entries have been shown since the last redraw. */
  private readonly followed = new Map<string, vscode.Disposable>();
  private readonly subscription: vscode.Disposable;

  constructor(private readonly services: Dependencies) {
    this.model = new ArchivesModel(services, this.nodeSources);
    const dragAndDropController = draggingToEditor(services.documents, ({ kind, address }: Node) =>
      kind === 'file' ? address : undefined,
    );
    const options = { treeDataProvider: this, showCollapseAll: true, canSelectMany: true, dragAndDropController };
    this.view = vscode.window.createTreeView('jardive.archives', options);
    // A welcome text in this message's place would take the focus, and lose it when the rows arrive.
    this.view.message = 'Looking for archives…';
    setContext('hasNoArchives', false);
    this.subscription = vscode.Disposable.from(
      this.view,
      this.emitter,
      services.roots.onDidChange(() => this.redraw()),
      this.view.onDidChangeVisibility(({ visible }) => visible && void services.roots.rescan()),
    );
  }

  addTopNodes(source: NodeSource): void {
    this.nodeSources.push(source);
  }

  addTooltipSource(source: TooltipSource): void {
    this.tooltipSources.push(source);
  }

  getTreeItem = treeItem;

  getParent(node: Node): Node | undefined {
    return node.parent;
  }

  async getChildren(node?: Node): Promise<Node[]> {
    const isFirstRead = !node?.children;
    const file = node?.kind === 'archive' ? node.address.file : undefined;
    if (file && !this.followed.has(file)) this.followed.set(file, this.services.changes.follow(file));
    const { model } = this;
    const children = await model.children(node);
    if (!node && model === this.model) {
      this.view.message = undefined;
      setContext('hasNoArchives', children.length === 0);
    }
    // The node itself is marked only now that the reason is known.
    if (isFirstRead && node?.kind === 'archive' && node.problem) setTimeout(() => this.emitter.fire(node));
    return [...children];
  }

  async resolveTreeItem(item: vscode.TreeItem, node: Node, token: vscode.CancellationToken): Promise<vscode.TreeItem> {
    item.tooltip = await tooltip(node, this.tooltipSources, signalOf(token));
    return item;
  }

  async refresh(): Promise<void> {
    await vscode.window.withProgress({ location: { viewId: 'jardive.archives' } }, () => this.services.roots.rescan());
    this.redraw();
  }

  /** An archive that is under no root is shown as a root of its own. */
  async reveal(given: Address, options: { expand?: boolean; focus?: boolean } = {}): Promise<void> {
    const { roots } = this.services;
    let address = { ...given, file: canonicalFile(given.file) };
    let node = await this.model.find(address);
    if (!node) {
      address = { ...given, file: await roots.respell(address.file) };
      await roots.rescan();
      const isListed = await this.model.find({ file: address.file, steps: [] });
      if (!isListed && !roots.all().some(({ file }) => file === address.file)) roots.open(uriOfFile(address.file));
      node = await this.model.find(address);
    }
    if (node) await this.view.reveal(node, { select: true, ...options });
    // The only workspace folder has no node.
    else if (address.steps.length === 0) await vscode.commands.executeCommand('jardive.archives.focus');
    else throw new ProblemError('not-found', 'no such entry', address);
  }

  dispose(): void {
    vscode.Disposable.from(this.subscription, ...this.followed.values()).dispose();
  }

  private redraw(): void {
    // VS Code asks again for the children of whatever is still expanded.
    for (const following of this.followed.values()) following.dispose();
    this.followed.clear();
    this.model = new ArchivesModel(this.services, this.nodeSources);
    this.emitter.fire(undefined);
  }
}

/** Plain text, so that no name can be taken for Markdown. */
async function tooltip(node: Node, sources: readonly TooltipSource[], signal: AbortSignal): Promise<string> {
  const lines = [displayAddress(node.address)];
  if (node.kind === 'diskFolder' && !node.manifest) lines.push(counted(node.found.length, 'archive'));
  if ('problem' in node && node.problem) lines.push(sentence(node.problem.message));
  lines.push(...(node.details ?? []));
  if ('entry' in node && node.entry) lines.push(...entryLines(node.entry));
  // Whatever keeps a source from reading the node is told when the node is opened.
  const details = await Promise.all(sources.map((source) => source(node, signal).catch(() => [])));
  return [...lines, ...details.flat()].map(escapeControls).join('\n');
}

function entryLines({ size, packedSize, modified, crc }: Entry): string[] {
  const exact = (bytes: number): string => formatSize(bytes) + (bytes < 1024 ? '' : ` (${counted(bytes, 'byte')})`);
  return [
    `Size: ${exact(size)}`,
    packedSize !== undefined && `Packed: ${exact(packedSize)}`,
    modified !== undefined && `Modified: ${new Date(modified).toLocaleString()}`,
    crc !== undefined && `CRC-32: ${formatCrc(crc)}`,
  ].filter((line) => line !== false);
}
