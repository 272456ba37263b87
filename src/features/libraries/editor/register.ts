// The commands of the reports.
import * as vscode from 'vscode';
import { registerCommands } from '../../../editor/commands';
import type { ResultSource } from '../../../editor/results/resultNode';
import { type Place, choosePlace, selectedPlace } from '../../../editor/roots/namedScope';
import type { Selectable } from '../../../editor/selection';
import type { Services } from '../../../editor/services';
import { registerCompareCommands } from '../../compare/editor/register';
import { duplicateResults } from '../../duplicates/editor';
import { exportSbom } from './exportSbom';
import { libraryResults } from './libraryResults';
import { summaryLines } from './summaryLines';

export function registerReports(services: Services): void {
  const { engine, roots, results, archives } = services;
  const placeFor = async (title: string, clicked?: Selectable, selection?: unknown): Promise<Place | undefined> =>
    selectedPlace(roots, clicked, selection) ?? choosePlace(roots, title);
  const report =
    (title: string, source: (services: Services, place: Place) => ResultSource) =>
    async (clicked?: Selectable, selection?: unknown): Promise<void> => {
      const place = await placeFor(title, clicked, selection);
      if (place) await results.run(source(services, place));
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
      const place = await placeFor('Export CycloneDX SBOM', clicked, selection);
      if (place) await exportSbom(services, place, target);
    },
  });
  registerCompareCommands(services);
  archives.addTooltipSource((node, signal) => summaryLines(engine, node, signal));
}
