// The commands of the reports.
import * as vscode from 'vscode';
import { registerCommands } from '../../../editor/commands';
import type { ResultSource } from '../../../editor/results/resultNode';
import { type NamedScope, chooseScope, selectedScope } from '../../../editor/roots/namedScope';
import type { Selectable } from '../../../editor/selection';
import type { Services } from '../../../editor/services';
import { registerCompareCommands } from '../../compare/editor/register';
import { duplicateResults } from '../../duplicates/editor';
import { exportSbom } from './exportSbom';
import { libraryResults } from './libraryResults';
import { summaryLines } from './summaryLines';

export function registerReports(services: Services): void {
  const { engine, roots, results, archives } = services;
  const scopeFor = async (title: string, clicked?: Selectable, selection?: unknown): Promise<NamedScope | undefined> =>
    selectedScope(roots, clicked, selection) ?? chooseScope(roots, title);
  const report =
    (title: string, source: (services: Services, where: NamedScope) => ResultSource) =>
    async (clicked?: Selectable, selection?: unknown): Promise<void> => {
      const where = await scopeFor(title, clicked, selection);
      if (where) await results.run(source(services, where));
    };
  const findDuplicateClasses = report('Find Duplicate Classes', duplicateResults);
  const listLibraries = report('List Libraries', libraryResults);
  // A view's title menu passes the row that has the focus, although the user has not pointed at it.
  const ifUri = (given: unknown): vscode.Uri | undefined => (given instanceof vscode.Uri ? given : undefined);

  registerCommands(services, {
    findDuplicateClasses: (given?: unknown) => findDuplicateClasses(ifUri(given)),
    findDuplicateClassesHere: findDuplicateClasses,
    listLibraries: (given?: unknown) => listLibraries(ifUri(given)),
    listLibrariesHere: listLibraries,
    async exportSbom(clicked?: Selectable, selection?: unknown, target?: unknown) {
      const where = await scopeFor('Export CycloneDX SBOM', clicked, selection);
      if (where) await exportSbom(services, where, target);
    },
  });
  registerCompareCommands(services);
  archives.addTooltipSource((node, signal) => summaryLines(engine, node, signal));
}
