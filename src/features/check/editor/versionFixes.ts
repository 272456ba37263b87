// The quick fix that sets a version in a POM. It is looked for when the cursor first comes to a finding.
import * as vscode from 'vscode';
import { escapeControls } from '../../../archive/address';
import { isCancellation } from '../../../editor/commands';
import { withStatus } from '../../../editor/progress';
import type { Services } from '../../../editor/services';
import { resolveOptions } from '../../../editor/settings';
import { describeError, displayPath } from '../../../editor/wording';
import { type VersionFix, findVersionFix } from '../versionFix';
import type { LinkageProblems, ShownError } from './linkageProblems';
import { rangeOf } from './steps';

const { QuickFix } = vscode.CodeActionKind;

export class VersionFixes implements vscode.CodeActionProvider, vscode.Disposable {
  /** They hold for one check, and for the POMs as they were in the editors. */
  private found?: {
    readonly errors: readonly ShownError[];
    readonly drafts: string;
    readonly controller: AbortController;
    readonly fixes: Map<ShownError, Promise<VersionFix | undefined>>;
  };
  private readonly registration: vscode.Disposable;

  constructor(
    private readonly services: Services,
    private readonly problems: LinkageProblems,
  ) {
    this.registration = vscode.languages.registerCodeActionsProvider({ scheme: 'file' }, this, {
      providedCodeActionKinds: [QuickFix],
    });
  }

  async provideCodeActions({ uri }: vscode.TextDocument, { start, end }: vscode.Range): Promise<vscode.CodeAction[]> {
    const isHere = (it: vscode.Location): boolean =>
      it.uri.toString() === uri.toString() && it.range.start.line <= end.line && start.line <= it.range.end.line;
    const errors = this.problems.errors.filter(({ locations }) => locations.some(isHere));
    const actions = new Map<string, vscode.CodeAction>();
    for (const error of errors) {
      const fix = await this.fixFor(error);
      if (!fix) continue;
      // One edit may mend several groups.
      const action = actions.get(fix.draft) ?? actionOf(fix);
      action.diagnostics = [...(action.diagnostics ?? []), ...error.diagnostics];
      actions.set(fix.draft, action);
    }
    return [...actions.values()];
  }

  dispose(): void {
    this.found?.controller.abort();
    this.registration.dispose();
  }

  /** VS Code cancels its request whenever the cursor moves, so the search goes on without it. */
  private fixFor(error: ShownError): Promise<VersionFix | undefined> {
    const { errors } = this.problems;
    const { engine, log, roots } = this.services;
    const poms = roots.projects.known.flatMap(({ kind, origin }) => (kind === 'maven' ? origin.file : []));
    const { group, origin: pom } = error;
    if (!pom || !poms.includes(pom)) return Promise.resolve(undefined);
    const drafts = vscode.workspace.textDocuments
      .filter(({ uri, isDirty }) => isDirty && uri.scheme === 'file' && /\.(?:xml|pom)$/.test(uri.path))
      .map((document) => [document.uri.fsPath, document.getText()] as const);
    if (this.found?.errors !== errors || this.found.drafts !== JSON.stringify(drafts)) {
      this.found?.controller.abort();
      this.found = { errors, drafts: JSON.stringify(drafts), controller: new AbortController(), fixes: new Map() };
    }
    const { fixes, controller } = this.found;
    const options = { ...resolveOptions(), within: roots.projects.allowed([]), signal: controller.signal };
    const search = async (): Promise<VersionFix | undefined> => {
      try {
        return await withStatus('Looking for a version that mends the error', () =>
          findVersionFix(engine, { group, pom, otherPoms: poms, drafts }, options),
        );
      } catch (cause) {
        if (!isCancellation(cause)) log.warn(`No version could be tried: ${describeError(cause)}`);
        return undefined;
      }
    };
    if (!fixes.has(error)) fixes.set(error, search());
    return fixes.get(error)!;
  }
}

function actionOf({ artifact, version, action, place, text }: VersionFix): vscode.CodeAction {
  const uri = vscode.Uri.file(place.file);
  const title = escapeControls(`Use ${artifact} ${version}: ${action} in ${displayPath(place.file)}`);
  const fix = new vscode.CodeAction(title, QuickFix);
  fix.isPreferred = true;
  fix.edit = new vscode.WorkspaceEdit();
  fix.edit.replace(uri, rangeOf(place), text);
  const isUnsaved = vscode.workspace.textDocuments.some((it) => it.isDirty && it.uri.fsPath === uri.fsPath);
  fix.command = { title, command: '_jardive.showVersionEdit', arguments: [place, !isUnsaved] };
  return fix;
}

/** The check reads what is on disk, so the POM is saved, unless that would also save what the user is writing. */
export async function showVersionEdit(place: VersionFix['place'], saves: boolean): Promise<void> {
  const { start } = rangeOf(place);
  const document = await vscode.workspace.openTextDocument(vscode.Uri.file(place.file));
  // First, since VS Code opens an unsaved file by itself, and that may cancel the opening here.
  if (saves) await document.save();
  await vscode.window.showTextDocument(document, { selection: new vscode.Range(start, start) });
}
