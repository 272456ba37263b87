// Asks where to look, if there is a choice.
import * as vscode from 'vscode';
import { escapeControls, fileAddress } from '../../archive/address';
import {
  type NamedScope,
  defaultScope,
  scopeOfAddresses,
  scopeOfClassPath,
  scopeOfRoots,
  selectedScope,
} from '../roots/namedScope';
import type { Roots } from '../roots/roots';
import type { Selectable } from '../selection';
import { displayPath, withoutIcons } from '../wording';

/** What was clicked, else the only class path, else what the user chooses. Two modules never share a class loader. */
export async function scopeForReport(
  roots: Roots,
  title: string,
  clicked?: Selectable,
  selection?: unknown,
): Promise<NamedScope | undefined> {
  const selected = selectedScope(roots, clicked, selection);
  if (selected) return selected;
  const known = (await roots.projects.all()).filter(({ entries, wholeCache }) => entries.length > 0 && !wholeCache);
  return known.length === 1 ? scopeOfClassPath(roots, known[0]) : chooseScope(roots, title, known.length > 0);
}

export function hasChoiceOfScope(roots: Roots): boolean {
  return roots.all().length > 1 || roots.projects.known.length > 0;
}

/** Asks only if there is a choice. Nothing if the user cancels. */
export async function chooseScope(
  roots: Roots,
  title: string,
  classPathsFirst = false,
): Promise<NamedScope | undefined> {
  const classPaths = await roots.projects.all();
  const usual = defaultScope(roots);
  if (!hasChoiceOfScope(roots)) return usual;
  const item = (
    icon: string,
    label: string,
    where: NamedScope,
    description = '',
  ): vscode.QuickPickItem & { where: NamedScope } => ({
    label: `$(${icon}) ${withoutIcons(label)}`,
    description: withoutIcons(description),
    where,
  });
  const all = roots.all();
  const inWorkspace = all.filter(({ kind }) => kind === 'workspace').length;
  const workspace = scopeOfRoots(roots, 'the workspace', ({ kind }) => kind === 'workspace');
  const first = item('layers', classPaths.length > 0 ? 'The project and its libraries' : 'All archives', usual);
  const modules = classPaths
    .filter(({ entries }) => entries.length > 0)
    .map((it) => item('references', it.name, scopeOfClassPath(roots, it), 'class path'));
  const jdks = new Map(classPaths.flatMap(({ jdk }) => (jdk ? [[jdk.home, jdk] as const] : [])));
  const items = [
    ...(classPathsFirst ? [...modules, first] : [first, ...modules]),
    ...(usual.wider ? [item('database', 'The whole repository', usual.wider)] : []),
    ...[...jdks.values()].map(({ release, classes, home }) =>
      item('library', `JDK ${release}`, scopeOfAddresses(roots, classes.map(fileAddress), `JDK ${release}`), home),
    ),
    ...(inWorkspace > 1 && inWorkspace < all.length ? [item('window', 'Workspace', workspace)] : []),
    ...all.map(({ kind, label, file }) => {
      const where = scopeOfRoots(roots, escapeControls(label), (root) => root.file === file);
      return kind === 'workspace'
        ? item('root-folder', label, where, 'workspace')
        : item('library', label, where, displayPath(file));
    }),
  ];
  return (await vscode.window.showQuickPick(items, { title, placeHolder: 'Where to look' }))?.where;
}
