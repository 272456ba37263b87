import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { appClasses, appJar, libraryJar } from '../support/billing';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';
import { rowElement } from './list';
import { Workbench, eventually } from './workbench';

const TRACE = [
  'java.lang.IllegalStateException: no total',
  '\tat app.Invoice.total(Invoice.java:9)',
  '\tat app.Invoice.greeting(Invoice.java:11)',
  '\tat lib.Money.cents(Unknown Source)',
];

/** Claims `*.class` as Red Hat's Java extension does. It also has a terminal that needs no shell. */
function javaExtension() {
  const manifest = {
    name: 'java',
    publisher: 'stand-in',
    version: '1.0.0',
    engines: { vscode: '^1.100.0' },
    main: 'main.js',
    contributes: {
      commands: [{ command: 'standIn.run', title: 'Run the Failing Program' }],
      customEditors: [
        { viewType: 'decompiled.javaClass', displayName: 'Class', selector: [{ filenamePattern: '*.class' }] },
      ],
    },
  };
  const main = `const { commands, window, EventEmitter } = require('vscode');
    exports.activate = () => {
      window.registerCustomEditorProvider('decompiled.javaClass', {
        openCustomDocument: (uri) => ({ uri, dispose() {} }),
        resolveCustomEditor: (_, { webview }) => void (webview.html = 'Theirs'),
      });
      commands.registerCommand('standIn.run', () => {
        const output = new EventEmitter();
        const open = () => output.fire(${JSON.stringify(TRACE.join('\r\n').replaceAll('\t', '    '))});
        window.createTerminal({ name: 'program', pty: { onDidWrite: output.event, open, close() {} } }).show();
      });
    };`;
  return zipOf({ 'extension/package.json': JSON.stringify(manifest), 'extension/main.js': main });
}

describe('beside a Java extension, moving through code', () => {
  let workbench;
  before(async () => {
    const open = await scratch({
      'app.jar': appJar({ 'notes <b>%41.txt': 'my notes', 'README.md': '[the class](app/Invoice.class)' }),
      'lib.jar': libraryJar(),
      'Loose.class': appClasses()['app/Invoice$Line.class'],
      'trace.log': TRACE.join('\n'),
    });
    const otherVsixes = [join(await scratch({ 'java.vsix': javaExtension() }), 'java.vsix')];
    workbench = await Workbench.open({ open, otherVsixes, settings: { 'terminal.integrated.gpuAcceleration': 'off' } });
  });
  after(() => workbench?.close());

  const step = (name, steps) => it(name, () => workbench.witness(steps));
  const matches = (read, pattern) => eventually(async () => assert.match(await read(), pattern));
  const page = () => workbench.page.frameLocator('iframe.webview:visible').frameLocator('#active-frame');

  step('a click on a jar or a class leaves the Explorer its place and its focus', async () => {
    const { editor, keys } = workbench;
    await workbench.view().click('app.jar');
    await page().getByText('Browse in Archives View').waitFor();
    await keys.press('ArrowDown', 'ArrowDown');
    await matches(() => keys.focused(), /^Loose\.class/);
    await keys.press('Space');
    await editor.waitForText('// Decompiled by');
    await matches(async () => (await workbench.notifications()).join(), /multiple default editors/);
    await eventually(async () => assert.deepEqual(await editor.tabs(), ['Loose.class']));
    await keys.press('ArrowDown');
    await matches(() => keys.focused(), /^trace\.log/);
    await workbench.runCommand('Notifications: Clear All Notifications');
  });

  step("a jar's preview opens its entries, which have Extract in their title bar", async () => {
    await workbench.view().click('app.jar');
    await page().getByText('notes <b>%41.txt').click();
    await workbench.editor.waitForText('my notes');
    await workbench.editor.element.locator('.editor-actions').getByRole('button', { name: 'Extract…' }).click();
    await matches(() => workbench.quickPick.title(), /^Extract/);
    await workbench.quickPick.cancel();
  });

  step('a frame in a log leads to its statement', async () => {
    const { editor } = workbench;
    await workbench.view().click('trace.log');
    await editor.followLink('Invoice.java:11');
    await editor.waitForText(/return "Thanks.*line 11/);
    await eventually(async () => assert.ok((await editor.selection()).length > 'return "Thanks'.length));
  });

  step('a frame in the terminal leads to its statement', async () => {
    const { editor, page } = workbench;
    await workbench.runCommand('Run the Failing Program');
    const frame = page.locator('.xterm-rows > div', { hasText: 'Invoice.java:9' });
    await frame.waitFor();
    const { x, y, height } = await frame.boundingBox();
    await page.mouse.move(x + 150, y + height / 2, { steps: 3 });
    await page.locator('.xterm-hover', { hasText: 'Open this frame' }).waitFor();
    await page.keyboard.down('ControlOrMeta');
    await page.mouse.click(x + 150, y + height / 2);
    await page.keyboard.up('ControlOrMeta');
    const statement = 'return Money.cents(discount);';
    await eventually(async () => assert.equal((await editor.selection()).length, statement.length));
    await workbench.runCommand('View: Toggle Panel Visibility');
  });

  step('by keyboard, results are dismissed, filtered and brought back', async () => {
    const { keys, quickPick } = workbench;
    const results = workbench.view('Results');
    const frames = (...labels) => eventually(async () => assert.deepEqual((await results.labels()).slice(1), labels));
    await workbench.page.evaluate((text) => navigator.clipboard.writeText(text), TRACE.join('\n'));
    await workbench.runCommand('Jardive: Open Stack Trace');
    await frames('Invoice.total:9', 'Invoice.greeting:11', 'Money.cents');
    await keys.toRow('Invoice.greeting');
    await keys.press(process.platform === 'darwin' ? 'Meta+Backspace' : 'Delete');
    await frames('Invoice.total:9', 'Money.cents');
    await matches(() => keys.focused(), /^Money\.cents/);

    await keys.press('ControlOrMeta+f');
    await matches(() => quickPick.title(), /Filter Results/);
    await keys.type('lib.jar');
    await frames('Money.cents');
    await keys.press('Enter');

    await workbench.runCommand('Jardive: Clear Results');
    await matches(() => results.message(), /earlier results/);
    await workbench.runCommand('Jardive: Earlier Results…');
    await quickPick.pick('Stack trace of IllegalStateException');
    await frames('Money.cents');
  });

  step(
    'a class that is dragged into the editor, or linked from an entry, is never given to the other extension',
    async () => {
      const { editor } = workbench;
      const archives = workbench.view('Archives');
      await archives.click('app.jar', 'README.md');
      await editor.followLink('app/Invoice.class');
      await editor.waitForText('class Invoice');

      const row = rowElement(archives.element, await archives.row('lib.jar', 'lib', 'Ledger.class'));
      await row.dragTo(editor.element, { steps: 5 });
      await editor.waitForText('public class Ledger');
      await eventually(async () => assert.equal(await editor.activeTab(), 'Ledger.class (lib.jar)'));
      assert.deepEqual(await workbench.notifications(), []);
      assert.deepEqual(await workbench.errors(), []);
    },
  );
});
