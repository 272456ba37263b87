// Writing over a file of the user's: never half-way, and with something incomplete only after asking.
import { basename } from 'node:path';
import * as vscode from 'vscode';
import { type Problem } from '../archive/problem';
import { writeAtOnce } from '../archive/writeAtOnce';
import { summarised } from '../search/records/problemGroups';
import { formatCount } from '../search/records/counts';
import { describeProblem, withoutLinks } from './wording';

const MAX_LINES = 5;

/** For the text of a dialog, which cannot be scrolled. */
export function firstLines(lines: readonly string[]): string {
  const more = lines.length > MAX_LINES ? [`and ${formatCount(lines.length - MAX_LINES)} more`] : [];
  return [...lines.slice(0, MAX_LINES).map((line) => `• ${withoutLinks(line)}`), ...more].join('\n');
}

/** A line for each archive and cause. */
export function problemLines(problems: readonly Problem[]): string[] {
  return summarised(problems).map(describeProblem);
}

/** Enter keeps the file, since the user has just pressed it to get through the save dialog. */
export async function askToReplace(what: string, missing: readonly string[]): Promise<boolean> {
  const message = withoutLinks(`The result is incomplete. Replace ${what} with it?`);
  const options = { modal: true, detail: firstLines(missing) };
  return (await vscode.window.showWarningMessage(message, options, 'Keep Existing', 'Replace')) === 'Replace';
}

/** `missing` says what the bytes lack. False if the user keeps the file that is there. */
export async function saveFile(target: vscode.Uri, bytes: Uint8Array, missing: readonly string[]): Promise<boolean> {
  const { fs } = vscode.workspace;
  const exists = await fs.stat(target).then(
    ({ type }) => (type & vscode.FileType.File) !== 0,
    () => false,
  );
  if (exists && missing.length > 0 && !(await askToReplace(basename(target.path), missing))) return false;
  if (exists && target.scheme === 'file') await writeAtOnce(target.fsPath, bytes);
  else await fs.writeFile(target, bytes);
  return true;
}
