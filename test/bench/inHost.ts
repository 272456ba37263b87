// Runs inside a real extension host: how long activation takes, and the longest stall of the event loop in a search.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as pause } from 'node:timers/promises';
import { it } from 'mocha';
import * as vscode from 'vscode';
import { entryPick } from '../../src/features/find/editor/findEntry';
import { allMatches } from '../../src/editor/pickers/rankedQuery';
import { defaultScope } from '../../src/editor/roots/namedScope';
import { run, services } from '../editor/support';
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
