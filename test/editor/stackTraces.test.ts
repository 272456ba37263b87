import assert from 'node:assert/strict';
import { afterEach, beforeEach, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { appJar, libraryJar, sourcesJar } from '../support/billing';
import { closeEditors, emptyWorkspace, eventually, resultLabels, run, services, workspaceWith } from './support';

const TRACE = `java.lang.IllegalStateException: no total
\tat app.Invoice.total(Invoice.java:9)
\tat gone.Proxy.call(Proxy.java:1)
\tat shop.Main$Job.run(Main.java:3)
Caused by: app.Oops
\tat app.Invoice.greeting(Invoice.java:99)
\t... 2 more`;

const main = (name) => `package ${name};\nclass Main {\n  class Job { void run() {} }\n}`;

function shop() {
  return workspaceWith({
    'app.jar': appJar(),
    'app-sources.jar': sourcesJar(),
    'lib.jar': libraryJar(),
    'src/shop/Main.java': main('shop'),
    'src/other/Main.java': main('other'),
    'target/copied/shop/Main.java': main('shop'),
    'server.log': `12:00 starting\n${TRACE}\n12:01 on we go\n`,
  });
}

/** The end of the active document's path, and its line from the cursor on. */
function isAt(path, text) {
  return eventually(() => {
    const { document, selection } = vscode.window.activeTextEditor;
    assert.equal(document.uri.path.slice(-path.length), path);
    assert.equal(document.lineAt(selection.start).text.slice(selection.start.character).slice(0, text.length), text);
  });
}

describe('a stack trace', () => {
  beforeEach(emptyWorkspace);
  afterEach(closeEditors);

  it("becomes a list that steps through libraries and the workspace's own source", async () => {
    await shop();
    await vscode.env.clipboard.writeText(TRACE);
    await run('openStackTrace');
    assert.deepEqual(await resultLabels(), [
      'IllegalStateException: no total',
      '  Invoice.total:9',
      '  Proxy.call:1',
      '  Main$Job.run:3',
      'Caused by: Oops',
      '  Invoice.greeting:99',
    ]);
    assert.match((await services()).results.view.message, /4 frames, 1 not found, 1 from another build/);
    await run('nextResult');
    await isAt('app.jar!/app/Invoice.java', 'return Money.cents(discount);');
    await run('nextResult');
    await isAt('src/shop/Main.java', 'class Job');
    await run('nextResult');
    await isAt('app.jar!/app/Invoice.java', 'greeting()');
  });

  it('has a link for each frame in a log, and is listed from the cursor there', async () => {
    const { at } = await shop();
    const editor = await vscode.window.showTextDocument(vscode.Uri.file(at('server.log').file));
    editor.selection = new vscode.Selection(3, 0, 3, 0);
    await vscode.env.clipboard.writeText('\tat app.Invoice.later(Invoice.java:13)');
    await run('openStackTrace');
    assert.equal((await resultLabels()).length, 6);

    const links = await vscode.commands.executeCommand('vscode.executeLinkProvider', editor.document.uri, 10);
    const texts = links.map(({ range }) => editor.document.getText(range));
    assert.deepEqual(texts, ['Invoice.java:9', 'Proxy.java:1', 'Main.java:3', 'Invoice.java:99']);
    const { path, query } = links[0].target;
    await vscode.commands.executeCommand(path, ...JSON.parse(query));
    await isAt('app.jar!/app/Invoice.java', 'return Money.cents(discount);');
  });

  it('is listed when it is pasted into Open Address, which joins its lines', async () => {
    await shop();
    await run('openAddress', TRACE.replaceAll('\n', ' '));
    assert.equal((await resultLabels()).length, 6);
  });
});
