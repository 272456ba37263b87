// A custom editor that shows little itself. It keeps VS Code's "binary file" notice away, and leads somewhere better.
import * as vscode from 'vscode';
import { guard } from '../commands';
import type { Services } from '../services';

const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

export interface Placeholder {
  readonly uri: vscode.Uri;
  /** Nothing once the user has left it, and nothing in a diff, where it has no tab of its own. */
  tab(): vscode.Tab | undefined;
  /** Replaces the notice. The page runs no script, and its links only these commands. */
  showPage(html: string, commands: readonly string[]): void;
  /** Calls back once the tab is no longer a preview, as after a double click or Enter in the Explorer. */
  whenKept(listener: () => unknown): void;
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
      const tab = (): vscode.Tab | undefined => tabOf(viewType, uri);
      const showPage = (html: string, enableCommandUris: readonly string[]): void => {
        panel.webview.options = { enableCommandUris };
        panel.webview.html = `<!DOCTYPE html><meta http-equiv="Content-Security-Policy" content="${POLICY}">${html}`;
      };
      const whenKept = (listener: () => unknown): void => {
        const changes = vscode.window.tabGroups.onDidChangeTabs(() => {
          if (tab()?.isPreview !== false) return;
          changes.dispose();
          void guard(services, listener);
        });
        panel.onDidDispose(() => void changes.dispose());
      };
      showPage(`<p>${notice}`, []);
      void guard(services, () => leadOn({ uri, tab, showPage, whenKept }));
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
function tabOf(viewType: string, uri: vscode.Uri): vscode.Tab | undefined {
  const isOurs = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputCustom && input.viewType === viewType && input.uri.toString() === uri.toString();
  return vscode.window.tabGroups.all.flatMap((group) => group.tabs).find(isOurs);
}
