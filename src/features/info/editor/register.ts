// The editor that shows an archive's page, for a file that is opened and for a row of the Archives view.
import * as vscode from 'vscode';
import { type Address, pathOf } from '../../../archive/address';
import { suffixTest } from '../../../archive/suffixes';
import type { ArchivesView } from '../../../editor/archives/archivesView';
import type { Node } from '../../../editor/archives/node';
import { guard, registerCommands } from '../../../editor/commands';
import { entryUri } from '../../../editor/documents/entryUri';
import { isDeliberate, tabOf } from '../../../editor/documents/placeholderEditor';
import type { Unlock } from '../../../editor/passwords';
import { uriOfFile } from '../../../editor/roots/fileUri';
import { openingOf } from '../../../editor/rowGestures';
import { selectedAddresses } from '../../../editor/selection';
import type { Services } from '../../../editor/services';
import { ArchivePage } from './archivePage';
import type { Request } from './protocol';

/** The first opens the known suffixes by default. The second is offered for every file, under Open With. */
const VIEW_TYPES = ['jardive.archive', 'jardive.anyArchive'];

export function registerArchivePages(services: Services, archives: ArchivesView, unlock: Unlock): void {
  const { context, changes, documents, engine } = services;
  /** The pages that Jardive is opening itself. Any other comes from outside, as from the Explorer. */
  const expected = new Set<string>();

  async function openPage(address: Address, options: vscode.TextDocumentShowOptions): Promise<void> {
    const uri = address.steps.length > 0 ? entryUri(address) : uriOfFile(address.file);
    expected.add(uri.toString());
    try {
      await vscode.commands.executeCommand('vscode.openWith', uri, VIEW_TYPES[0], options);
    } finally {
      expected.delete(uri.toString());
    }
  }

  function resolve(viewType: string, uri: vscode.Uri, panel: vscode.WebviewPanel): void {
    const [address] = selectedAddresses(uri);
    const tab = (): vscode.Tab | undefined => tabOf(viewType, uri);
    /** A double click or Enter in the Explorer also leads to the archive in the tree, once. */
    let mayLead = !expected.has(uri.toString());
    let isNew = false;
    const leadIfKept = async (): Promise<void> => {
      const own = tab();
      if (!mayLead || !isNew || !own || !isDeliberate(own)) return;
      mayLead = false;
      await archives.reveal(address, { expand: true });
    };
    const open = async (
      target: Address,
      isArchive = suffixTest(engine.settings.suffixes)(pathOf(target)),
    ): Promise<void> => {
      mayLead = false;
      // The entry's preview would take the place of this one.
      if (panel.active) await vscode.commands.executeCommand('workbench.action.keepEditor');
      await (isArchive ? openPage(target, { preview: true }) : documents.open(target, { preview: true }));
    };
    const page = new ArchivePage({ services, unlock, open }, address, panel.webview);
    const loading = guard(services, async () => {
      const problem = await page.load();
      const own = tab();
      // A suffix may belong to another format as well, which is then left to VS Code.
      if (problem?.kind !== 'other-format' || !own) return;
      mayLead = false;
      const options = { viewColumn: own.group.viewColumn, preview: own.isPreview, preserveFocus: !isDeliberate(own) };
      await vscode.window.tabGroups.close(own, true);
      await vscode.commands.executeCommand('vscode.openWith', uri, 'default', options);
    });
    const answer = async (request: Request): Promise<unknown> => {
      if (request.type === 'follow') return page.follow(request.link);
      page.showAgain();
      await loading;
      isNew ||= request.isNew;
      return leadIfKept();
    };
    let { passwords } = engine.settings;
    const followPasswords = async (): Promise<void> => {
      if (passwords === engine.settings.passwords) return;
      ({ passwords } = engine.settings);
      await page.load();
    };
    const subscription = vscode.Disposable.from(
      page,
      changes.follow(address.file),
      changes.onDidChange((files) => files.has(address.file) && guard(services, () => page.load())),
      // The tree is refreshed whenever a password is entered or forgotten.
      archives.onDidChangeTreeData(() => guard(services, followPasswords)),
      vscode.window.tabGroups.onDidChangeTabs(() => guard(services, leadIfKept)),
      panel.webview.onDidReceiveMessage((request: Request) => guard(services, () => answer(request))),
    );
    panel.onDidDispose(() => void subscription.dispose());
    loadPage(panel.webview, vscode.Uri.joinPath(context.extensionUri, 'dist', 'page'));
  }

  for (const viewType of VIEW_TYPES) {
    const provider: vscode.CustomReadonlyEditorProvider = {
      openCustomDocument: (uri) => ({ uri, dispose: () => {} }),
      resolveCustomEditor: ({ uri }, panel) => resolve(viewType, uri, panel),
    };
    const options = { supportsMultipleEditorsPerDocument: true, webviewOptions: { enableFindWidget: true } };
    context.subscriptions.push(vscode.window.registerCustomEditorProvider(viewType, provider, options));
  }
  registerCommands(services, {
    // VS Code does not expand a row that has a command.
    _openArchive: (node: Node) =>
      Promise.all([
        openPage(node.address, openingOf(node)),
        archives.view.reveal(node, { expand: true, select: false }),
      ]),
  });
}

/** Nothing of the archive is in the HTML, and the policy lets the page load only its own two files. */
function loadPage(webview: vscode.Webview, folder: vscode.Uri): void {
  const [script, style] = ['main.js', 'main.css'].map((name) =>
    webview.asWebviewUri(vscode.Uri.joinPath(folder, name)).toString(),
  );
  const nonce = crypto.randomUUID();
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'`;
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" nonce="${nonce}" href="${style}">
<body><script nonce="${nonce}" src="${script}"></script></body>
</html>`;
}
