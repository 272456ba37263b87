// List Libraries, Export SBOM, and what an archive's tooltip says about its library.
import * as vscode from 'vscode';
import type { ArchivesView } from '../../../editor/archives/archivesView';
import type { Node } from '../../../editor/archives/node';
import { registerCommands } from '../../../editor/commands';
import { chooseScope } from '../../../editor/pickers/chooseScope';
import { logProblems, warnWithLog } from '../../../editor/problemLog';
import { withCancelButton } from '../../../editor/progress';
import { problemLines, saveFile } from '../../../editor/replaceFile';
import { registerReport, runIn } from '../../../editor/results/reportCommands';
import { type NamedScope, selectedScope } from '../../../editor/roots/namedScope';
import type { Selectable } from '../../../editor/selection';
import type { Services } from '../../../editor/services';
import { resolveOptions } from '../../../editor/settings';
import { describeProblem, displayPath } from '../../../editor/wording';
import type { Engine } from '../../../engine/engine';
import { gapsOf } from '../../../projects/shortfall';
import { counted, formatCount } from '../../../search/records/counts';
import { sbom } from '../libraries';
import { libraryResults } from './libraryResults';

export function registerLibraries(services: Services, archives: ArchivesView): void {
  const { engine, roots } = services;
  registerReport(services, 'listLibraries', 'List Libraries', (where) => libraryResults(services, where));
  registerReport(services, 'listLicenses', 'List Libraries by Licence', (where) =>
    libraryResults(services, where, true),
  );
  const regroup = async (byLicense: boolean): Promise<void> => {
    const last = services.results.source?.where;
    if (last) await runIn(services, last, (where) => libraryResults(services, where, byLicense));
  };
  registerCommands(services, {
    groupByLicense: () => regroup(true),
    groupByName: () => regroup(false),
    async exportSbom(clicked?: Selectable, selection?: unknown, target?: unknown) {
      const where = selectedScope(roots, clicked, selection) ?? (await chooseScope(roots, 'Export CycloneDX SBOM'));
      if (where) await exportSbom(services, where, target);
    },
  });
  archives.addTooltipSource((node, signal) => summaryLines(engine, node, signal));
}

/** Coordinates, main class and module name. */
async function summaryLines(engine: Engine, node: Node, signal: AbortSignal): Promise<string[]> {
  if (node.kind !== 'archive') return [];
  const summary = await engine.browse('archiveSummary', node.address, signal).result();
  const declared = await engine.browse('declarations', node.address, signal).result();
  const { coordinates, evidence, isGuess, shaded } = summary;
  const problems = [...summary.problems, ...declared.problems];
  const facts = {
    'Not read': problems.length > 0 && describeProblem(problems[0]),
    Coordinates: coordinates && coordinates + (isGuess ? ` (a guess from the ${evidence})` : ''),
    Shaded: shaded > 0 && counted(shaded, 'other library', 'other libraries'),
    'Main class': declared.mainClass?.name,
    'Start class': declared.startClass?.name,
    Module: declared.module?.name,
  };
  return Object.entries(facts).flatMap(([name, value]) => (value ? `${name}: ${value}` : []));
}

/** Asks where to save, unless `given` is a URI. */
async function exportSbom({ engine, log }: Services, where: NamedScope, given?: unknown): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const defaultUri = folder && vscode.Uri.joinPath(folder, 'bom.cdx.json');
  const dialog = { title: 'Export CycloneDX SBOM', defaultUri, filters: { JSON: ['json'] } };
  const target = given instanceof vscode.Uri ? given : await vscode.window.showSaveDialog(dialog);
  if (!target) return;

  const report = await withCancelButton(`Listing the libraries in ${where.label}`, async (signal, progress) =>
    sbom(engine, await where.scope(), {
      // An SBOM is passed on, so it should not tell where the workspace is on this machine.
      spell: displayPath,
      repository: resolveOptions().repository,
      earlierProblems: gapsOf(where.classPaths ?? []),
      signal,
      onProgress: ({ filesDone, files }) =>
        progress.report({ message: `${formatCount(filesDone)} of ${counted(files, 'file')}` }),
    }),
  );

  const problems = [...gapsOf(where.classPaths ?? []), ...report.problems];
  const missing = problemLines(problems);
  logProblems(log, problems);
  if (!(await saveFile(target, report.json, missing))) return;
  await vscode.commands.executeCommand('vscode.open', target);
  const more = missing.length > 1 ? `, and ${counted(missing.length - 1, 'other cause')}` : '';
  if (missing.length > 0) warnWithLog(log, `The SBOM is incomplete: ${missing[0]}${more}.`);
}
