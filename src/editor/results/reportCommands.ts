// The two commands that a report has: one for the palette, which asks where to look, and one for the menus of rows.
import * as vscode from 'vscode';
import { registerCommands } from '../commands';
import { type NamedScope, chooseScope, selectedScope } from '../roots/namedScope';
import type { Selectable } from '../selection';
import type { Services } from '../services';
import type { ResultSource } from './resultNode';

/** Registers `name` and `nameHere`. */
export function registerReport(
  services: Services,
  name: string,
  title: string,
  source: (where: NamedScope) => ResultSource,
): void {
  const run = async (clicked?: Selectable, selection?: unknown): Promise<void> => {
    const where = selectedScope(services.roots, clicked, selection) ?? (await chooseScope(services.roots, title));
    if (where) await services.results.run(source(where));
  };
  registerCommands(services, {
    // A view's title menu passes the row that has the focus, although the user has not pointed at it.
    [name]: (given?: unknown) => run(given instanceof vscode.Uri ? given : undefined),
    [`${name}Here`]: run,
  });
}
