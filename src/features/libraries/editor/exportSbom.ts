// Saves the libraries of a place as a CycloneDX SBOM.
import * as vscode from 'vscode';
import { warnOfProblems } from '../../../editor/problemLog';
import { withCancelButton } from '../../../editor/progress';
import type { NamedScope } from '../../../editor/roots/namedScope';
import type { Services } from '../../../editor/services';
import { resolveOptions } from '../../../editor/settings';
import { displayPath } from '../../../editor/wording';
import { counted, formatCount } from '../../../search/records/counts';
import { sbom } from '../libraries';

/** Asks where to save, unless `given` is a URI. */
export async function exportSbom({ engine, log }: Services, where: NamedScope, given?: unknown): Promise<void> {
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
      signal,
      onProgress: ({ filesDone, files }) =>
        progress.report({ message: `${formatCount(filesDone)} of ${counted(files, 'file')}` }),
    }),
  );

  await vscode.workspace.fs.writeFile(target, report.json);
  await vscode.commands.executeCommand('vscode.open', target);
  warnOfProblems(log, 'The SBOM is incomplete', report.problems);
}
