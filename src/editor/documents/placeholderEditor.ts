// A custom editor that shows nothing itself. It keeps VS Code's "binary file" notice away, and leads somewhere better.
import * as vscode from 'vscode';
import { guard } from '../commands';
import type { Services } from '../services';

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
    resolveCustomEditor({ uri }, { webview }) {
      webview.html = `<!DOCTYPE html><meta http-equiv="Content-Security-Policy" content="default-src 'none'"><p>${notice}`;
      void guard(services, () => leadOn({ uri, tab: () => tabOf(viewType, uri) }));
    },
  };
  services.context.subscriptions.push(vscode.window.registerCustomEditorProvider(viewType, provider));
}

/** Another extension, such as a hex editor, may have a tab for the same file. */
function tabOf(viewType: string, uri: vscode.Uri): vscode.Tab | undefined {
  const isOurs = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputCustom && input.viewType === viewType && input.uri.toString() === uri.toString();
  return vscode.window.tabGroups.all.flatMap((group) => group.tabs).find(isOurs);
}
