// Progress for work that has no place in the Results view.
import * as vscode from 'vscode';
import { signalOf } from './commands';
import { withoutLinks } from './wording';

/** For a short wait. */
export function withStatus<T>(title: string, work: () => Promise<T>): Thenable<T> {
  return vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: withoutLinks(title) }, work);
}

/** In a notification, whose Cancel button aborts the signal. */
export function withCancelButton<T>(
  title: string,
  work: (signal: AbortSignal, progress: vscode.Progress<{ message?: string; increment?: number }>) => Promise<T>,
): Thenable<T> {
  const options = { location: vscode.ProgressLocation.Notification, title: withoutLinks(title), cancellable: true };
  return vscode.window.withProgress(options, (progress, token) => work(signalOf(token), progress));
}
