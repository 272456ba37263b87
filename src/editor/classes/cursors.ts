// Puts the cursor in a class's editor once that is on screen, which for a slow class is some time after its tab opens.
import * as vscode from 'vscode';
import { SCHEME } from '../documents/entryUri';

/** A declaration this near the top is in view anyway, and scrolling to it would only hide the heading. */
export const LINES_IN_VIEW = 15;

export interface Placement {
  readonly range: vscode.Range;
  /** Scrolls the imports out of the way. */
  readonly isDeclaration?: boolean;
}

interface Claim {
  placement?: Placement;
}

export class Cursors implements vscode.Disposable {
  private readonly visited = new Set<string>();
  private readonly claims = new Map<string, Claim>();
  private readonly subscription = vscode.Disposable.from(
    vscode.window.onDidChangeVisibleTextEditors(() => this.placeWaiting()),
    vscode.window.onDidChangeActiveTextEditor((editor) => {
      if (editor?.document.uri.scheme === SCHEME) this.visited.add(editor.document.uri.toString());
    }),
  );

  /** VS Code then knows where the user left it. */
  wasVisited(uri: vscode.Uri): boolean {
    return this.visited.has(uri.toString());
  }

  /**
   * Returns the function that places the cursor, unless a later opening has claimed it meanwhile. That never takes the
   * focus, and never brings a tab to the front.
   */
  claim(uri: vscode.Uri): (placement: Placement) => void {
    const claim: Claim = {};
    this.claims.set(uri.toString(), claim);
    return (placement) => {
      claim.placement = placement;
      this.placeWaiting();
    };
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private placeWaiting(): void {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    for (const editor of activeTextEditor ? [activeTextEditor, ...visibleTextEditors] : visibleTextEditors) {
      const uri = editor.document.uri.toString();
      const placement = this.claims.get(uri)?.placement;
      if (!placement) continue;
      this.claims.delete(uri);
      const { range, isDeclaration } = placement;
      const { AtTop, InCenterIfOutsideViewport } = vscode.TextEditorRevealType;
      editor.selection = new vscode.Selection(range.start, range.end);
      editor.revealRange(range, isDeclaration && range.start.line > LINES_IN_VIEW ? AtTop : InCenterIfOutsideViewport);
    }
  }
}
