// The Results view. It shows one search or report at a time, and keeps the last few to come back to.
import * as vscode from 'vscode';
import { escapeControls, pathOf } from '../../archive/address';
import { isDirectoryName } from '../../archive/names';
import { setContext } from '../commands';
import type { Documents } from '../documents/documents';
import { iconResource } from '../icons';
import { draggingToEditor } from '../rowGestures';
import { displayAddress } from '../wording';
import { type PlacedNode, type ResultNode, type ResultSource, descendants, labelOf, nextOpenable } from './resultNode';
import { ResultRun } from './resultRun';
import { VisibleRows } from './visibleRows';

const VIEW_ID = 'jardive.results';
const REDRAW_MILLISECONDS = 250;
const MAX_EARLIER_RUNS = 10;

/** Stable for a node, and never shared with a node of an earlier run, whose expansion would carry over. */
const ids = new WeakMap<ResultNode, string>();
let nextId = 0;

export class ResultsView implements vscode.Disposable {
  private readonly emitter = new vscode.EventEmitter<void>();
  readonly view: vscode.TreeView<ResultNode>;
  /** The latest first, and without the one on show. */
  earlier: readonly ResultRun[] = [];
  current?: ResultRun;
  private readonly parents = new WeakMap<ResultNode, ResultNode>();
  /** Where next and previous go on from. */
  private cursor?: ResultNode;
  private timer?: NodeJS.Timeout;
  private isStale = false;
  /** VS Code keeps the scroll position when all rows are replaced, unless it has drawn none in between. */
  private needsBlank = false;
  /** As it was last typed. The rows on show may still be those of the filter before. */
  filter = '';

  constructor(
    private readonly log: vscode.LogOutputChannel,
    documents: Documents,
  ) {
    const dragAndDropController = draggingToEditor(documents, ({ address, tags }: ResultNode) =>
      tags?.includes('archive') ? undefined : address,
    );
    const treeDataProvider: vscode.TreeDataProvider<ResultNode> = {
      onDidChangeTreeData: this.emitter.event,
      getTreeItem: (node) => this.getTreeItem(node),
      resolveTreeItem: withTooltip,
      getParent: (node) => this.parents.get(node),
      getChildren: (node) => (node || !this.needsBlank ? this.getChildren(node) : this.blank()),
    };
    const options = { treeDataProvider, showCollapseAll: true, canSelectMany: true, dragAndDropController };
    this.view = vscode.window.createTreeView(VIEW_ID, options);
    this.view.onDidChangeSelection(({ selection }) => (this.cursor = selection.at(0) ?? this.cursor));
    this.redraw();
  }

  get source(): ResultSource | undefined {
    return this.current?.source;
  }

  /** The top rows that are on show. */
  get nodes(): readonly ResultNode[] {
    return this.visible.among(this.current?.nodes ?? []);
  }

  /** Every row that is on show, or would be if all groups were open. */
  rows(from = this.nodes): Iterable<PlacedNode> {
    return descendants(from, (node) => this.getChildren(node));
  }

  /** Resolves when the run has ended. Its failure is shown in the view. */
  async run(source: ResultSource, { isPreview = false } = {}): Promise<void> {
    const changed = (what: 'nodes' | 'message'): void => {
      if (run !== this.current) return;
      this.isStale ||= what === 'nodes';
      this.timer ??= setTimeout(() => void this.catchUp(), REDRAW_MILLISECONDS);
    };
    const run = new ResultRun(source, changed, (text) => this.log.warn(text));
    run.isPreview = isPreview;
    this.show(run);
    await vscode.window.withProgress({ location: { viewId: VIEW_ID } }, () => run.run());
    if (run === this.current) await this.catchUp();
  }

  show(run: ResultRun): void {
    this.replace(run);
    void vscode.commands.executeCommand(`${VIEW_ID}.focus`, { preserveFocus: run.isPreview });
  }

  /** Makes the preview on show an ordinary run, with the rows that it has. False if there is none. */
  keepPreview(): boolean {
    if (!this.current?.isPreview || this.current.signal.aborted) return false;
    this.current.isPreview = false;
    void vscode.commands.executeCommand(`${VIEW_ID}.focus`);
    return true;
  }

  async runAgain(): Promise<void> {
    if (this.current) await this.run(this.current.source);
  }

  stop(): void {
    this.current?.stop();
  }

  clear(): void {
    this.replace(undefined);
  }

  /** With the earlier ones. */
  clearAll(): void {
    this.clear();
    this.earlier = [];
    this.redraw();
  }

  setFilter(text: string): Promise<void> {
    this.isStale ||= text !== this.filter;
    this.filter = text;
    return this.catchUp();
  }

  /** The selection moves on to a neighbour, so that the key can be pressed again. */
  async dismiss(nodes: readonly ResultNode[]): Promise<void> {
    if (nodes.length === 0) return;
    this.needsBlank = false;
    const path = this.pathTo(nodes.at(-1));
    const neighbours = path.toReversed().flatMap((node) => {
      const siblings = this.getChildren(this.parents.get(node));
      const at = siblings.indexOf(node);
      return [...siblings.slice(at + 1), ...siblings.slice(0, at).reverse()];
    });
    for (const node of nodes) this.visible.dismiss(node, this.pathTo(node).slice(0, -1));
    this.cursor = neighbours.find((node) => this.pathTo(node).every((it) => this.visible.among([it]).length > 0));
    this.isStale = true;
    this.redraw();
    if (this.cursor) await this.view.reveal(this.cursor, { select: true, focus: true });
  }

  /** Opens the next or previous result, going round at either end. */
  async step(direction: 1 | -1): Promise<void> {
    // Only what has been drawn can be revealed.
    this.needsBlank = false;
    if (this.isStale) this.redraw();
    const after = (path: ResultNode[]): ResultNode[] | undefined =>
      nextOpenable(this.nodes, path, direction, (node) => this.getChildren(node));
    const found = after(this.pathTo(this.cursor)) ?? after([]);
    if (!found) return;
    const node = (this.cursor = found.at(-1)!);
    await this.view.reveal(node, { select: true });
    await node.open?.({ preview: true });
  }

  getTreeItem(node: ResultNode): vscode.TreeItem {
    return resultItem(node, this.visible);
  }

  getChildren(node?: ResultNode): ResultNode[] {
    if (!node) return [...this.nodes];
    const children = this.visible.childrenOf(node);
    for (const child of children) this.parents.set(child, node);
    return [...children];
  }

  dispose(): void {
    this.stop();
    clearTimeout(this.timer);
    this.view.dispose();
    this.emitter.dispose();
  }

  private get visible(): VisibleRows {
    return this.current?.visible ?? new VisibleRows();
  }

  private blank(): ResultNode[] {
    this.needsBlank = false;
    if (this.nodes.length > 0) this.emitter.fire();
    return [];
  }

  private pathTo(node?: ResultNode): ResultNode[] {
    return node ? [...this.pathTo(this.parents.get(node)), node] : [];
  }

  /** Puts the rows that have arrived meanwhile through the filter, and draws. */
  private async catchUp(): Promise<void> {
    const { current, filter } = this;
    if (current && this.isStale && (filter || current.visible.filter)) {
      await current.visible.applyFilter(filter, current.nodes);
      this.isStale = true;
    }
    this.redraw();
  }

  private replace(run?: ResultRun): void {
    this.stop();
    // Run Again makes a new run of the same source, which takes the old one's place.
    const runs = [...(this.current ? [this.current] : []), ...this.earlier];
    this.earlier = runs
      .filter(({ source, isPreview }) => source !== run?.source && !isPreview)
      .slice(0, MAX_EARLIER_RUNS);
    this.needsBlank ||= this.view.visible && this.nodes.length > 0;
    this.current = run;
    this.filter = this.visible.filter;
    this.cursor = undefined;
    this.isStale = true;
    this.redraw();
  }

  private redraw(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.view.message = this.current?.message();
    setContext('hasRun', this.current !== undefined);
    setContext('hasResults', this.nodes.length > 0);
    setContext('resultsKind', this.source?.kind);
    setContext('hasScope', this.source?.where !== undefined);
    setContext('hasWiderScope', this.source?.where?.wider !== undefined);
    setContext('hasEarlierResults', this.earlier.length > 0);
    setContext('isFiltered', this.visible.filter !== '');
    setContext('isRunning', this.current?.isRunning ?? false);
    if (this.isStale) this.emitter.fire();
    this.isStale = false;
  }
}

function resultItem(node: ResultNode, { filter, expandsAll }: VisibleRows): vscode.TreeItem {
  const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
  const { label, description = '', address, icon, children } = node;
  const state = children ? (node.expanded || expandsAll ? Expanded : Collapsed) : None;
  const item = new vscode.TreeItem(typeof label === 'string' ? escapeControls(label) : label, state);
  if (!ids.has(node)) ids.set(node, String(nextId++));
  // VS Code keeps the expansion of an id, and a filter has to open the groups of what it finds.
  item.id = `${ids.get(node)} ${filter}`;
  item.description = escapeControls(description);
  item.accessibilityInformation = { label: [labelOf(node), description].filter(Boolean).join(', ') };
  item.contextValue = ['result', ...(address ? ['entry'] : []), ...(node.tags ?? [])].join(' ');
  if (icon) {
    item.iconPath = icon;
  } else if (address && icon !== null) {
    item.resourceUri = iconResource(address, node.tags?.includes('archive') ?? false);
    item.iconPath = isDirectoryName(pathOf(address)) ? vscode.ThemeIcon.Folder : vscode.ThemeIcon.File;
  }
  if (node.open ?? node.act) item.command = { command: '_jardive.openResult', title: 'Open', arguments: [node] };
  return item;
}

function withTooltip(item: vscode.TreeItem, { tooltip, address }: ResultNode): vscode.TreeItem {
  item.tooltip = tooltip ?? (address && displayAddress(address));
  return item;
}
