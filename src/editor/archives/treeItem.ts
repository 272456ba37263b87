// How a node of the Archives view looks.
import * as vscode from 'vscode';
import { escapeControls, formatAddress } from '../../archive/address';
import { WARNING_ICON, iconResource } from '../icons';
import { withoutFlags } from '../wording';
import { hasClassSuffix } from '../../java/disguisedClass';
import { counted } from '../../search/records/counts';
import type { Node } from './node';

export function treeItem(node: Node): vscode.TreeItem {
  const item = new vscode.TreeItem(escapeControls(node.label), collapsibleState(node));
  const notes = [withoutFlags(noteOf(node) ?? ''), node.description].filter(Boolean).join(' · ');
  item.id = idOf(node);
  item.description = escapeControls(notes);
  item.iconPath = iconOf(node);
  item.contextValue = [...tagsOf(node), ...(node.tags ?? [])].join(' ');
  item.accessibilityInformation = { label: [node.label, KIND_NAMES[node.kind], notes].filter(Boolean).join(', ') };
  if (node.kind === 'group') item.command = node.command;
  else if (node.kind !== 'range') item.resourceUri = iconResource(node.address, node.kind === 'archive');
  if (node.kind === 'file') item.command = { command: '_jardive.openEntry', title: 'Open', arguments: [node] };
  if (node.kind === 'archive') item.command = { command: '_jardive.openArchive', title: 'Open', arguments: [node] };
  if (node.kind === 'problem' && node.problem.kind === 'encrypted') {
    item.command = { command: '_jardive.unlockArchive', title: 'Enter Password', arguments: [node] };
  }
  return item;
}

const KIND_NAMES: Readonly<Record<Node['kind'], string>> = {
  root: 'root folder',
  diskFolder: 'folder',
  archive: 'archive',
  folder: 'folder',
  file: '',
  group: '',
  range: 'range of entries',
  problem: 'problem',
};

/** The same after a refresh, so that what was expanded stays so. */
function idOf(node: Node): string {
  // One jar may be under several roots, and on several class paths.
  const groups: string[] = [];
  let top = node;
  for (let at: Node | undefined = node; at; at = at.parent) {
    if (at.kind === 'group') groups.push(at.label, at.address.file);
    top = at;
  }
  const range = node.kind === 'range' ? formatAddress(node.members[0].address) : '';
  // An image may have one layer twice.
  const position = node.parent?.kind === 'group' ? node.label : '';
  return [top.root?.file, ...groups, node.kind, formatAddress(node.address), range, position].join('\n');
}

function collapsibleState(node: Node): vscode.TreeItemCollapsibleState {
  const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
  if (node.kind === 'problem' || (node.kind === 'file' && node.inner.length === 0)) return None;
  if (node.kind === 'group' && !node.members) return None;
  return node.isExpanded || (node.kind === 'root' && node.root.kind === 'workspace') ? Expanded : Collapsed;
}

function noteOf(node: Node): string | undefined {
  if (node.kind === 'range') return counted(node.members.length, 'entry', 'entries');
  if (node.kind === 'problem') return node.parent?.address === node.address ? undefined : node.problem.message;
  // The row below it has the message.
  if (node.kind === 'archive' && node.problem)
    return ['damaged', 'encrypted'].includes(node.problem.kind) ? node.problem.kind : 'not read';
  if (node.kind !== 'archive' && node.kind !== 'file') return undefined;
  return node.entry?.encrypted ? 'encrypted' : node.entry?.link ? 'symbolic link' : undefined;
}

function iconOf(node: Node): vscode.ThemeIcon {
  switch (node.kind) {
    case 'root':
      return new vscode.ThemeIcon(node.root.kind === 'workspace' ? 'root-folder' : 'library');
    case 'diskFolder':
    case 'folder':
      return vscode.ThemeIcon.Folder;
    case 'group':
      return node.icon;
    case 'range':
      return new vscode.ThemeIcon('list-flat');
    case 'problem':
      return WARNING_ICON;
    case 'archive':
    case 'file':
      if (node.kind === 'archive' && node.problem) return WARNING_ICON;
      return node.entry?.encrypted ? new vscode.ThemeIcon('lock') : vscode.ThemeIcon.File;
  }
}

/** What the menus in package.json test for. */
function tagsOf(node: Node): string[] {
  const tags = node.root && node.root.kind !== 'workspace' ? ['removable'] : [];
  if (node.kind === 'root' || node.kind === 'diskFolder') return [...tags, 'disk', 'container'];
  if (node.kind === 'archive' || node.kind === 'folder') return [...tags, 'entry', 'container', node.kind];
  if (node.kind === 'file') return hasClassSuffix(node.label) ? ['entry', 'class'] : ['entry'];
  return tags;
}
