// A custom editor that shows little itself. It keeps VS Code's "binary file" notice away, and leads somewhere better.
import * as vscode from 'vscode';
import { guard } from '../commands';
import type { Services } from '../services';
import { allTabs } from './tabs';

const POLICY = "default-src 'none'";

export interface Placeholder {
  readonly uri: vscode.Uri;
  /** Nothing once the user has left it, and nothing in a diff, where it has no tab of its own. */
  tab(): vscode.Tab | undefined;
}

/** `notice` is seen only where the placeholder stays: in a diff, or for a revision from source control. */
export function registerPlaceholderEditor(
  services: Services,
  viewType: string,
  notice: string,
  leadOn: (placeholder: Placeholder) => Promise<void>,
): void {
  const provider: vscode.CustomReadonlyEditorProvider = {
    openCustomDocument: (uri) => ({ uri, dispose: () => {} }),
    resolveCustomEditor({ uri }, panel) {
      panel.webview.html = `<!DOCTYPE html><meta http-equiv="Content-Security-Policy" content="${POLICY}"><p>${notice}`;
      void guard(services, () => leadOn({ uri, tab: () => tabOf(viewType, uri) }));
    },
  };
  services.context.subscriptions.push(vscode.window.registerCustomEditorProvider(viewType, provider));
}

/**
 * Whether the user asked to go to this tab, and did not just pass over its file in the Explorer. The API does not tell
 * where the focus is, so with previews turned off that cannot be known, and the focus is best left alone.
 */
export function isDeliberate({ isPreview }: vscode.Tab): boolean {
  return !isPreview && vscode.workspace.getConfiguration('workbench.editor').get('enablePreview', true);
}

/** Another extension, such as a hex editor, may have a tab for the same file. */
export function tabOf(viewType: string, uri: vscode.Uri): vscode.Tab | undefined {
  const isOurs = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputCustom && input.viewType === viewType && input.uri.toString() === uri.toString();
  return allTabs().find(isOurs);
}
