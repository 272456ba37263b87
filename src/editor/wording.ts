// Numbers, places and problems as the editor shows them, and users' text made harmless for each kind of label.
import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { type Address, escapeControls, formatAddress } from '../archive/address';
import { baseName, baseNameStart } from '../archive/names';
import { type PassedOver, isPassedOver } from '../archive/passedOver';
import { type Problem, ProblemError } from '../archive/problem';
import { counted } from '../search/records/counts';
import { uriOfFile } from './roots/fileUri';

/** For notifications, view messages and prompts, in which `[a](command:b)` would be a link. */
export function withoutLinks(text: string): string {
  return escapeControls(text).replaceAll('](', ']\u200b(');
}

/** For quick pick items, in which `$(name)` would be an icon. */
export function withoutIcons(text: string): string {
  return escapeControls(text).replace(/\$\((?=[\w~-]+\))/g, '\\$&');
}

/** A problem names both ways to raise a limit, and only the setting is of use here. */
export function withoutFlags(message: string): string {
  return message.replace(/\(limit: --[\w-]+, or the setting /, '(setting ');
}

/** A file's path, relative to the workspace where it is inside it. */
export function displayPath(file: string): string {
  return vscode.workspace.asRelativePath(uriOfFile(file));
}

/** What stands before the last name of a path in an archive, without the slash. For a class, that is its package. */
export function folderPart(path: string): string {
  return path.slice(0, Math.max(0, baseNameStart(path) - 1));
}

export function displayAddress(address: Address): string {
  return formatAddress({ ...address, file: displayPath(address.file) });
}

/** The archives that lead to an address, outermost first: `app.ear`, `web.war`. */
export function archiveNames({ file, steps }: Address): string[] {
  const names = [basename(uriOfFile(file).path), ...steps.map(({ name }) => baseName(name))];
  return names.slice(0, -1).map(escapeControls);
}

/** Where an archive or file is, without its own name: `dist/app.ear › web.war`, or its folder on disk. */
export function describeLocation(address: Address): string {
  const path = displayPath(address.file);
  if (address.steps.length > 0) return [escapeControls(path), ...archiveNames(address).slice(1)].join(' › ');
  return dirname(path) === '.' ? '' : escapeControls(dirname(path));
}

export function describeCause(problem: Omit<Problem, 'kind'> | PassedOver): string {
  const isLink = 'reason' in problem && problem.reason === 'link';
  return withoutFlags(problem.message) + (isLink ? ' (setting jardive.followLinks)' : '');
}

export function describeProblem(problem: Omit<Problem, 'kind'>): string {
  return `${displayAddress(problem.address)}: ${escapeControls(describeCause(problem))}`;
}

/** `2 items could not be read, and 1 was passed over`. Empty if there are none. */
export function describeUnread(problems: readonly Problem[]): string {
  const passed = problems.filter(isPassedOver).length;
  const unread = problems.length > passed ? `${counted(problems.length - passed, 'item')} could not be read` : '';
  if (passed === 0) return unread;
  if (unread) return `${unread}, and ${counted(passed, 'was', 'were')} passed over`;
  return `${counted(passed, 'item was', 'items were')} passed over`;
}

/** The sentence that comes before an answer which these clauses qualify. Empty if there are none. */
export function incompleteFirst(clauses: readonly string[]): string {
  return clauses.length > 0 ? `Incomplete: ${clauses.join('; ')}.` : '';
}

export function describeError(error: unknown): string {
  if (error instanceof ProblemError && error.address)
    return describeProblem({ address: error.address, message: error.message });
  return sentence(error instanceof Error ? error.message : String(error));
}

export function sentence(message: string): string {
  return message.charAt(0).toUpperCase() + withoutFlags(message.slice(1));
}
