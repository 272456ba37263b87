// Turns any number of results into nodes, a page at a time, because a tree converts all of a node's children at once.
import * as vscode from 'vscode';
import { formatCount } from '../../search/records/counts';
import { type ResultNode, labelOf } from './resultNode';

const PAGE_SIZE = 250;

/** The first page is shown as it is. Each further one is a node, which makes its children when it is opened. */
export function paged<Item>(items: readonly Item[], toNode: (item: Item) => ResultNode): ResultNode[] {
  const nodes = items.slice(0, PAGE_SIZE).map((item) => toNode(item));
  for (let start = PAGE_SIZE; start < items.length; start += PAGE_SIZE) {
    const end = Math.min(start + PAGE_SIZE, items.length);
    nodes.push({
      label: `${formatCount(start + 1)} to ${formatCount(end)}`,
      description: `from ${labelOf(toNode(items[start]))}`,
      icon: new vscode.ThemeIcon('ellipsis'),
      isPage: true,
      children: () => items.slice(start, end).map((item) => toNode(item)),
    });
  }
  return nodes;
}

/** Nodes that arrive one by one, in pages. The pages stay the same objects for as long as nothing is added. */
export class PagedList {
  private readonly all: { readonly make: () => ResultNode; node?: ResultNode }[] = [];
  private pages?: ResultNode[];

  get nodes(): readonly ResultNode[] {
    return (this.pages ??= paged(this.all, (item) => (item.node ??= item.make())));
  }

  /** `make` is called at most once, when the node is first needed. */
  add(make: () => ResultNode): void {
    this.all.push({ make });
    this.pages = undefined;
  }
}
