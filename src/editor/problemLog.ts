// Tells of problems where there is no Results view to list them in.
import * as vscode from 'vscode';
import type { Problem } from '../archive/problem';
import { describeProblem, describeUnread } from './wording';

/** Gives a remark that points to the log, for the end of a message. It is empty if there are no problems. */
export function logProblems(log: vscode.LogOutputChannel, problems: readonly Problem[]): string {
  for (const problem of problems) log.warn(describeProblem(problem));
  return problems.length > 0 ? ` (${describeUnread(problems)}: see the Jardive log)` : '';
}

/** Shows `warning`, with a button for the log, if there are problems. */
export function warnOfProblems(log: vscode.LogOutputChannel, warning: string, problems: readonly Problem[]): void {
  if (problems.length === 0) return;
  logProblems(log, problems);
  const message = `${warning}: ${describeUnread(problems)}.`;
  void vscode.window.showWarningMessage(message, 'Show Log').then((choice) => choice && log.show());
}
