// Runs inside a real extension host: how long activation and opening a class take, and the longest stall in a search.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as pause } from 'node:timers/promises';
import { it } from 'mocha';
import * as vscode from 'vscode';
import { entryPick } from '../../src/features/find/editor/findEntry';
import { allMatches } from '../../src/editor/pickers/rankedQuery';
import { defaultScope } from '../../src/editor/roots/namedScope';
import { closeEditors, run, services, withSettings } from '../editor/support';
import { median } from './median';

async function longestStall(work) {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  await work();
  // The views ask for their rows after the search has ended.
  await pause(1500);
  delays.disable();
  return delays.max / 1e6;
}

/** The workbench's own start-up is over by then. */
const SETTLED_MS = 10_000;

export function measureActivation({ output }) {
  it('measures activation', async () => {
    await pause(SETTLED_MS);
    assert.ok(!vscode.extensions.getExtension('jardive.jardive').isActive);
    const started = performance.now();
    await services();
    writeFileSync(output, JSON.stringify(performance.now() - started));
  });
}

export function measureStalls({ folder, text, output }) {
  it('measures the stalls of the extension host', async function () {
    this.timeout(600_000);
    await pause(SETTLED_MS);
    const all = await services();
    await run('addRoot', vscode.Uri.file(folder));
    await pause(3000);
    const everyEntry = allMatches(all, entryPick(all), { term: 'a', mode: 'contains', where: defaultScope(all.roots) });
    const searches = {
      idle: () => pause(5000),
      'Find Text': () => run('findText', { pattern: text }),
      'Find Text, up to the cap': () => run('findText', { pattern: 'license' }),
      'Find Entry, into Results': () => all.results.run(everyEntry),
      'Find Duplicate Classes': () => run('findDuplicateClasses', vscode.Uri.file(folder)),
      'List Libraries': () => run('listLibraries', vscode.Uri.file(folder)),
    };
    const stalls = {};
    for (const [name, search] of Object.entries(searches)) {
      stalls[name] = median([await longestStall(search), await longestStall(search), await longestStall(search)]);
      assert.doesNotMatch(all.results.view.message ?? '', /Failed|Reading/);
    }
    writeFileSync(output, JSON.stringify(stalls));
  });
}

/** What a user takes from opening a jar in the Archives view to a click on a class, four folders down. */
const BROWSING_MS = 5000;

/** Each class is the first that its workers see. Without an `index`, nothing is kept. */
export function measureOpening({ classes, jdk, browses, index, output }) {
  it('measures the opening of classes', async function () {
    this.timeout(600_000);
    const { engine, archives, documents } = await services();
    const figures = {};
    await withSettings({ jdk, 'index.inBackground': false }, async () => {
      // The workbench loads its editor and Java's grammar with the first file.
      await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: 'java' }));
      await pause(3000);
      for (const [name, address] of Object.entries(classes)) {
        await closeEditors();
        await engine.browser.stop();
        engine.settings = { ...engine.settings, index };
        if (browses) await archives.reveal(address).then(() => pause(BROWSING_MS));
        figures[name] = await timeOpening(() => documents.open(address), name);
      }
    });
    writeFileSync(output, JSON.stringify(figures));
  });
}

/** In seconds. */
async function timeOpening(open, name) {
  const started = performance.now();
  const opening = open();
  const untilShown = async (isWanted) => {
    const isShown = ({ document }) => document.uri.path.endsWith(`/${name}.java`) && isWanted(document.lineAt(0).text);
    while (!vscode.window.visibleTextEditors.some(isShown)) await pause(5);
    return (performance.now() - started) / 1000;
  };
  const first = await untilShown(() => true);
  const whole = await untilShown((heading) => !heading.startsWith('// Decompiling'));
  await opening;
  assert.match(vscode.window.activeTextEditor.document.lineAt(0).text, /^\/\/ Decompiled by Vineflower/);
  return { first, whole };
}
