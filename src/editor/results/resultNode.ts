// What the Results view shows, and how a search or a report hands it over.
import type * as vscode from 'vscode';
import type { Address } from '../../archive/address';
import type { Problem } from '../../archive/problem';
import type { FileProgress } from '../../engine/quickSearch';
import type { ReportOptions } from '../../engine/report';
import type { ResolvedClassPath } from '../../projects/resolution';
import type { Cell } from '../../search/records/csv';
import type { NamedScope } from '../roots/namedScope';

export type Row = Readonly<Record<string, Cell>>;

export interface ResultNode {
  readonly label: string | vscode.TreeItemLabel;
  description?: string;
  /** Plain text. Default: the address. */
  readonly tooltip?: string;
  /** Default: the theme's icon for the address. `null` for none. */
  readonly icon?: vscode.ThemeIcon | null;
  /** Gives the node the menu of an entry: extract, checksums, copy address, reveal. */
  readonly address?: Address;
  /** Further words for the `viewItem` of its menu. */
  readonly tags?: readonly string[];
  /** What a click does. Next and previous go through the nodes that have it. */
  readonly open?: (options: vscode.TextDocumentShowOptions) => unknown;
  /** What a click does on a row that is no result. */
  readonly act?: () => unknown;
  /** A function is called when the node is first expanded, or exported. */
  readonly children?: readonly ResultNode[] | (() => readonly ResultNode[]);
  expanded?: boolean;
  /** It only divides a long list, so its label says nothing about the rows in it. */
  readonly isPage?: boolean;
  /** Its line in a saved CSV or JSON file. */
  readonly row?: Row;
}

export interface ResultSink {
  /** Aborted by Stop, and by the next search. */
  readonly signal: AbortSignal;
  /** Shows these nodes, soon. They may be changed in place and passed again. `summary`: "3 hits in 2 entries". */
  show(nodes: readonly ResultNode[], summary: string): void;
  progress(progress: FileProgress): void;
  problem(problem: Problem): void;
  /** Runs a report with this signal, and shows its progress and its problems. */
  runReport<Report extends { readonly problems: readonly Problem[] }>(
    run: (options: ReportOptions) => Promise<Report>,
  ): Promise<Report>;
  /** Says why the results are not all there are, such as a cap. It leads the headline and whatever is saved. */
  incomplete(...clauses: string[]): void;
  /** The results are out of date once one of these class paths changes. */
  follows(classPaths: readonly ResolvedClassPath[]): void;
  /** The results are about these class paths, and so follow them and lack what they lack. */
  coversClassPaths(classPaths: readonly ResolvedClassPath[]): void;
}

export interface ResultSource {
  /** What was asked: `“jdbc” in all archives`. */
  readonly title: string;
  /** Is in the context key `jardive.resultsKind` while it is shown, for commands that go with it. */
  readonly kind?: string;
  /** Where it looks, if the user chose that. */
  readonly where?: NamedScope;
  /** It is about libraries alone, so a project need not be compiled for it. */
  readonly ignoresOwnClasses?: boolean;
  /** Is called again by Run Again. */
  run(sink: ResultSink): Promise<void>;
}

const resolved = new WeakMap<ResultNode, readonly ResultNode[]>();

export function childrenOf(node: ResultNode): readonly ResultNode[] {
  if (typeof node.children !== 'function') return node.children ?? [];
  if (!resolved.has(node)) resolved.set(node, node.children());
  return resolved.get(node)!;
}

export function labelOf({ label }: ResultNode): string {
  return typeof label === 'string' ? label : label.label;
}

export interface PlacedNode {
  readonly node: ResultNode;
  readonly above: readonly ResultNode[];
}

/** Depth first. */
export function* descendants(
  nodes: readonly ResultNode[],
  below = childrenOf,
  above: readonly ResultNode[] = [],
): Generator<PlacedNode> {
  for (const node of nodes) {
    yield { node, above };
    if (node.children) yield* descendants(below(node), below, [...above, node]);
  }
}

/**
 * The path to the nearest leaf beyond the end of `from` that can be opened; with an empty path, to the first or last.
 * Only the groups on the way are asked for their children.
 */
export function nextOpenable(
  nodes: readonly ResultNode[],
  from: readonly ResultNode[],
  direction: 1 | -1,
  below: typeof childrenOf,
): ResultNode[] | undefined {
  const start = nodes.indexOf(from[0]);
  for (let at = start >= 0 ? start : direction > 0 ? 0 : nodes.length - 1; nodes[at]; at += direction) {
    const node = nodes[at];
    const isCursor = at === start && from.length === 1;
    if (isCursor && (direction < 0 || !node.children)) continue;
    if (!node.children && node.open) return [node];
    const path = nextOpenable(below(node), at === start ? from.slice(1) : [], direction, below);
    if (path) return [node, ...path];
  }
  return undefined;
}
