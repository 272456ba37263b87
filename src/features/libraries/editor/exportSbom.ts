// Saves the libraries of a place as a CycloneDX SBOM.
import * as vscode from 'vscode';
import type { Address } from '../../../archive/address';
import { libraries } from '../libraries';
import { SBOM_ALGORITHMS } from '../cycloneDx';
import { signalOf } from '../../../editor/commands';
import type { NamedScope } from '../../../editor/roots/namedScope';
import type { Services } from '../../../editor/services';
import { counted, describeProblem, displayPath, formatCount, withoutLinks } from '../../../editor/wording';

/** Asks where to save, unless `given` is a URI. */
export async function exportSbom(
  { engine, context, log }: Services,
  where: NamedScope,
  given?: unknown,
): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const defaultUri = folder && vscode.Uri.joinPath(folder, 'bom.cdx.json');
  const dialog = { title: 'Export CycloneDX SBOM', defaultUri, filters: { JSON: ['json'] } };
  const target = given instanceof vscode.Uri ? given : await vscode.window.showSaveDialog(dialog);
  if (!target) return;

  const title = withoutLinks(`Listing the libraries in ${where.label}`);
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  const report = await vscode.window.withProgress(options, async (progress, token) =>
    libraries(engine, await where.scope(), {
      checksums: SBOM_ALGORITHMS,
      signal: signalOf(token),
      onProgress: ({ filesDone, files }) =>
        progress.report({ message: `${formatCount(filesDone)} of ${counted(files, 'file')}` }),
    }),
  );

  // An SBOM is passed on, so it should not tell where the workspace is on this machine.
  const relative = (address: Address): Address => ({ ...address, file: displayPath(address.file) });
  const { version } = context.extension.packageJSON as { version: string };
  const found = report.libraries.map(({ address: absolute, source, ...rest }) => {
    const address = relative(absolute);
    return { ...rest, address, source: source && { ...source, file: address.file } };
  });
  const problems = report.problems.map((problem) => ({ ...problem, address: relative(problem.address) }));
  await vscode.workspace.fs.writeFile(
    target,
    await engine.work('sbom', { libraries: found, problems, version }).result(),
  );
  await vscode.commands.executeCommand('vscode.open', target);
  if (report.problems.length === 0) return;
  for (const problem of report.problems) log.warn(describeProblem(problem));
  const warning = `The SBOM is incomplete: ${counted(report.problems.length, 'item')} could not be read.`;
  void vscode.window.showWarningMessage(warning, 'Show Log').then((choice) => choice && log.show());
}
