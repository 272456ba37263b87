// What the editor tests share: the running extension, a folder of the workspace for each, and patience.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { parseAddress } from '../../src/archive/address';
import { labelOf } from '../../src/editor/results/resultNode';
import { locate } from '../../src/editor/documents/entryUri';
import { writeFiles } from '../support/scratch';

export { eventually } from '../ui/eventually';

/** The extension's `Services`. */
export function services() {
  return vscode.extensions.getExtension('jardive.jardive').activate();
}

/** A new folder in the workspace that holds `files`, and the address of anything below it. */
export async function workspaceWith(files) {
  const folder = mkdtempSync(join(vscode.workspace.workspaceFolders[0].uri.fsPath, 'case-'));
  await writeFiles(folder, files);
  const at = (text) => ({ ...parseAddress(text), file: join(folder, parseAddress(text).file) });
  return { folder, at };
}

/** For tests that search everywhere, and so must not see what others left. */
export function emptyWorkspace() {
  const root = vscode.workspace.workspaceFolders[0].uri.fsPath;
  for (const name of readdirSync(root)) rmSync(join(root, name), { recursive: true, force: true });
}

export function run(command, ...args) {
  return vscode.commands.executeCommand(`jardive.${command}`, ...args);
}

/** Clicks an entry's row in the Archives view. */
export function openEntry(address) {
  return vscode.commands.executeCommand('_jardive.openEntry', { address });
}

export function openResult(node) {
  return vscode.commands.executeCommand('_jardive.openResult', node);
}

export async function withSettings(settings, work, section = 'jardive') {
  const apply = async (valueOf) => {
    for (const key of Object.keys(settings)) {
      await vscode.workspace.getConfiguration(section).update(key, valueOf(key), vscode.ConfigurationTarget.Global);
    }
  };
  await apply((key) => settings[key]);
  try {
    return await work();
  } finally {
    await apply(() => undefined);
  }
}

/** The labels of the Results view, indented by level. */
export async function resultLabels() {
  const { results } = await services();
  return [...results.rows()].map(({ node, above }) => '  '.repeat(above.length) + labelOf(node));
}

export function closeEditors() {
  return vscode.commands.executeCommand('workbench.action.closeAllEditors');
}

/** Runs `work` while these functions of `vscode.window` stand in for the user. Gives the first argument of each call. */
export async function answering(answers, work) {
  const asked = [];
  const originals = Object.fromEntries(Object.keys(answers).map((name) => [name, vscode.window[name]]));
  for (const [name, answer] of Object.entries(answers)) {
    vscode.window[name] = (...args) => (asked.push(args[0]), answer(...args));
  }
  try {
    await work();
    return asked;
  } finally {
    Object.assign(vscode.window, originals);
  }
}

/** In the whole text. On a busy machine, the first answer for a class may be a place among its declarations. */
export async function definitionsAt(uri, position) {
  const ask = () => vscode.commands.executeCommand('vscode.executeDefinitionProvider', uri, position);
  for (const found of (await ask()).filter((it) => it.uri.query === 'decompiled')) {
    await (await services()).classes.targetOf(locate(found.uri).address, [{}]);
    await vscode.workspace.openTextDocument(found.uri);
  }
  return ask();
}
