// Registers commands so that whatever goes wrong in one ends as a clear message.
import * as vscode from 'vscode';
import { ProblemError } from '../archive/problem';
import { describeError, withoutLinks } from './wording';

export interface CommandHost {
  readonly context: vscode.ExtensionContext;
  readonly log: vscode.LogOutputChannel;
}

/** The keys are command ids without `jardive.`. `_name` becomes `_jardive.name`, which VS Code treats as internal. */
export function registerCommands(services: CommandHost, commands: Record<string, (...args: never[]) => unknown>): void {
  for (const [name, run] of Object.entries(commands)) {
    const guarded = (...args: never[]): Promise<unknown> => guard(services, () => run(...args));
    services.context.subscriptions.push(vscode.commands.registerCommand(name.replace(/^_?/, '$&jardive.'), guarded));
  }
}

/** For work that an event starts, where nobody else would see its failure. */
export async function guard({ log }: Pick<CommandHost, 'log'>, work: () => unknown): Promise<unknown> {
  try {
    return await work();
  } catch (error) {
    if (!isCancellation(error)) void showError(log, error);
    return undefined;
  }
}

export function isCancellation(error: unknown): boolean {
  return error instanceof vscode.CancellationError || (error as Error | undefined)?.name === 'AbortError';
}

async function showError(log: vscode.LogOutputChannel, error: unknown): Promise<void> {
  const message = withoutLinks(describeError(error));
  if (error instanceof ProblemError) log.warn(message);
  else log.error(error instanceof Error ? error : message);
  const setting = /jardive\.limits\.\w+(?=\)$)/.exec(message)?.[0];
  const actions = setting ? ['Open Setting'] : error instanceof ProblemError ? [] : ['Show Log'];
  if (!(await vscode.window.showErrorMessage(message, ...actions))) return;
  if (setting) await vscode.commands.executeCommand('workbench.action.openSettings', setting);
  else log.show();
}

/** The window keeps a key when the extension host restarts, so whoever owns one sets it on activation too. */
export function setContext(key: string, value: unknown): void {
  void vscode.commands.executeCommand('setContext', `jardive.${key}`, value);
}

/** A link that runs a command. VS Code decodes its query twice, so no `%` may be left after the first time. */
export function commandLink(command: string, ...args: unknown[]): string {
  return `command:${command}?${encodeURIComponent(JSON.stringify(args).replaceAll('%', '\\u0025'))}`;
}

export function signalOf(token: vscode.CancellationToken): AbortSignal {
  const controller = new AbortController();
  if (token.isCancellationRequested) controller.abort();
  else token.onCancellationRequested(() => controller.abort());
  return controller.signal;
}
