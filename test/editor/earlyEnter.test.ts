import assert from 'node:assert/strict';
import { afterEach, beforeEach, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { zipOf } from '../support/zip';
import { closeEditors, emptyWorkspace, eventually, run, workspaceWith } from './support';

/**
 * Opens Find Entry, with the test in the window's place. What the extension hears from the window, and when, is then
 * the test's choice and not the scheduler's.
 */
async function findEntry() {
  const { createQuickPick } = vscode.window;
  const [typed, accepted] = [new vscode.EventEmitter(), new vscode.EventEmitter()];
  const pick = Object.defineProperties(createQuickPick(), {
    onDidChangeValue: { value: typed.event },
    onDidAccept: { value: accepted.event },
  });
  vscode.window.createQuickPick = () => pick;
  try {
    await run('findEntry');
  } finally {
    vscode.window.createQuickPick = createQuickPick;
  }
  return {
    pick,
    type: (term) => typed.fire(term),
    answered: (label) => eventually(() => assert.deepEqual([pick.busy, pick.items[0]?.label], [false, label])),
    enter(...selected) {
      Object.defineProperty(pick, 'selectedItems', { value: selected, configurable: true });
      accepted.fire(undefined);
    },
  };
}

const opens = (text) => eventually(() => assert.equal(vscode.window.activeTextEditor?.document.getText(), text));

describe('Enter in Find Entry opens the best match for what was typed', () => {
  beforeEach(async () => {
    emptyWorkspace();
    await workspaceWith({ 'a.jar': zipOf({ 'one.txt': 'first', 'two.txt': 'second' }) });
  });
  afterEach(closeEditors);

  it('before the archives have been read', async () => {
    const { type, enter } = await findEntry();
    type('two');
    enter();
    await opens('second');
  });

  it('while the list still shows the answer to an earlier term', async () => {
    const { pick, type, answered, enter } = await findEntry();
    type('one');
    await answered('one.txt');
    type('two');
    enter(pick.items[0]);
    await opens('second');
  });

  it('while the answer is on its way to the window, which has nothing selected', async () => {
    const { type, answered, enter } = await findEntry();
    type('two');
    await answered('two.txt');
    enter();
    await opens('second');
  });

  it('when the selection that the window last reported is from an earlier answer', async () => {
    const { pick, type, answered, enter } = await findEntry();
    type('one');
    await answered('one.txt');
    const [earlier] = pick.items;
    type('two');
    await answered('two.txt');
    enter(earlier);
    await opens('second');
  });
});
