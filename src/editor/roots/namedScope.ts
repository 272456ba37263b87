// Where the user wants to search: everywhere, the workspace, one root, or below the nodes that were clicked.
import * as vscode from 'vscode';
import { type Address, escapeControls, nameOf } from '../../archive/address';
import type { Scope } from '../../search/scope';
import { type Selectable, selectedAddresses } from '../selection';
import { counted, displayPath, withoutIcons } from '../wording';
import type { Root, Roots } from './roots';

export interface NamedScope {
  /** Fits after "in": `all archives`, `app.war`. */
  readonly label: string;
  /** Looks at the roots and the settings as they are at the call. */
  scope(): Promise<Scope>;
  /** Whether it is made of roots that hold no archive, which would explain why nothing was found. */
  lacksArchives(): Promise<boolean>;
}

export function everywhere(roots: Roots): NamedScope {
  return scopeOfRoots(roots, 'all archives', () => true);
}

function scopeOfRoots(roots: Roots, label: string, includes: (root: Root) => boolean): NamedScope {
  const chosen = (): Root[] => roots.all().filter(includes);
  return {
    label,
    scope: async () => roots.scopeAt(await roots.startsOf(chosen())),
    async lacksArchives() {
      const found = await Promise.all(chosen().map((root) => roots.archivesOf(root).archives()));
      return found.every(({ length }) => length === 0);
    },
  };
}

function scopeOfSelection(roots: Roots, starts: readonly Address[]): NamedScope {
  const label = starts.length === 1 ? escapeControls(nameOf(starts[0])) : counted(starts.length, 'selected item');
  return { label, scope: () => roots.scopeAt(starts), lacksArchives: () => Promise.resolve(false) };
}

/** Nothing if the command came from the palette. */
export function selectedScope(roots: Roots, clicked?: Selectable, selection?: unknown): NamedScope | undefined {
  const starts = selectedAddresses(clicked, selection);
  return starts.length > 0 ? scopeOfSelection(roots, starts) : undefined;
}

/** Asks only if there is more than one root. Nothing if the user cancels. */
export async function chooseScope(roots: Roots, title: string): Promise<NamedScope | undefined> {
  const all = roots.all();
  if (all.length <= 1) return everywhere(roots);
  const inWorkspace = all.filter(({ kind }) => kind === 'workspace').length;
  const workspace = scopeOfRoots(roots, 'the workspace', ({ kind }) => kind === 'workspace');
  const items = [
    { label: '$(layers) All archives', where: everywhere(roots) },
    ...(inWorkspace > 1 && inWorkspace < all.length ? [{ label: '$(window) Workspace', where: workspace }] : []),
    ...all.map(({ kind, label, file }) => ({
      label: `$(${kind === 'workspace' ? 'root-folder' : 'library'}) ${withoutIcons(label)}`,
      description: kind === 'workspace' ? 'workspace' : withoutIcons(displayPath(file)),
      where: scopeOfRoots(roots, escapeControls(label), (root) => root.file === file),
    })),
  ];
  return (await vscode.window.showQuickPick(items, { title, placeHolder: 'Where to look' }))?.where;
}
