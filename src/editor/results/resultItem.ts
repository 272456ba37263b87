// How a node of the Results view looks.
import * as vscode from 'vscode';
import { escapeControls, pathOf } from '../../archive/address';
import { isDirectoryName } from '../../archive/names';
import { iconResource } from '../icons';
import { displayAddress } from '../wording';
import { type ResultNode, labelOf } from './resultNode';
import type { VisibleRows } from './visibleRows';

/** Stable for a node, and never shared with a node of an earlier run, whose expansion would carry over. */
const ids = new WeakMap<ResultNode, string>();
let nextId = 0;

export function resultItem(node: ResultNode, { filter, expandsAll }: VisibleRows): vscode.TreeItem {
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
  if (node.open) item.command = { command: '_jardive.openResult', title: 'Open', arguments: [node] };
  return item;
}

export function withTooltip(item: vscode.TreeItem, { tooltip, address }: ResultNode): vscode.TreeItem {
  item.tooltip = tooltip ?? (address && displayAddress(address));
  return item;
}
