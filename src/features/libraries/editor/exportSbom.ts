// Saves the libraries of a place as a CycloneDX SBOM.
import * as vscode from 'vscode';
import { signalOf } from '../../../editor/commands';
import type { NamedScope } from '../../../editor/roots/namedScope';
import type { Services } from '../../../editor/services';
import { resolveOptions } from '../../../editor/settings';
import { describeProblem, describeUnread, displayPath, withoutLinks } from '../../../editor/wording';
import { counted, formatCount } from '../../../search/records/counts';
import { sbom } from '../libraries';

/** Asks where to save, unless `given` is a URI. */
export async function exportSbom({ engine, log }: Services, where: NamedScope, given?: unknown): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const defaultUri = folder && vscode.Uri.joinPath(folder, 'bom.cdx.json');
  const dialog = { title: 'Export CycloneDX SBOM', defaultUri, filters: { JSON: ['json'] } };
  const target = given instanceof vscode.Uri ? given : await vscode.window.showSaveDialog(dialog);
  if (!target) return;

  const title = withoutLinks(`Listing the libraries in ${where.label}`);
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  const report = await vscode.window.withProgress(options, async (progress, token) =>
    sbom(engine, await where.scope(), {
      // An SBOM is passed on, so it should not tell where the workspace is on this machine.
      spell: displayPath,
      repository: resolveOptions().repository,
      signal: signalOf(token),
      onProgress: ({ filesDone, files }) =>
        progress.report({ message: `${formatCount(filesDone)} of ${counted(files, 'file')}` }),
    }),
  );

  await vscode.workspace.fs.writeFile(target, report.json);
  await vscode.commands.executeCommand('vscode.open', target);
  if (report.problems.length === 0) return;
  for (const problem of report.problems) log.warn(describeProblem(problem));
  const warning = `The SBOM is incomplete: ${describeUnread(report.problems)}.`;
  void vscode.window.showWarningMessage(warning, 'Show Log').then((choice) => choice && log.show());
}
