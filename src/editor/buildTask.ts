// Runs the user's build tool as a task: its output shows in a terminal, where Ctrl-C or closing it cancels the run.
import { randomUUID } from 'node:crypto';
import { stripVTControlCharacters } from 'node:util';
import * as vscode from 'vscode';
import { escapeControls } from '../archive/address';
import { ProblemError } from '../archive/problem';
import type { BuildListener } from '../projects/runBuildTool';
import { describeError } from './wording';

const CTRL_C = '\x03';

/** By their names, so that a second click joins the first. */
const running = new Map<string, Promise<void>>();

type Work = (listener: BuildListener) => Promise<void>;

/**
 * Settles as `work` does. Throws in an untrusted workspace, since a build is the project's own code. A quiet task
 * brings its terminal forward only if it fails.
 */
export async function runBuildTask(name: string, work: Work, isQuiet = false): Promise<void> {
  if (!vscode.workspace.isTrusted)
    throw new ProblemError('invalid', 'a build tool runs the code of the project, so trust this workspace first');
  if (!running.has(name))
    running.set(
      name,
      execute(name, work, isQuiet).finally(() => running.delete(name)),
    );
  return running.get(name);
}

async function execute(name: string, work: Work, isQuiet: boolean): Promise<void> {
  const controller = new AbortController();
  const [written, closed] = [new vscode.EventEmitter<string>(), new vscode.EventEmitter<number>()];
  const onLine = (line: string): void =>
    written.fire(`${stripVTControlCharacters(line).replace(/[^\t]+/g, escapeControls)}\r\n`);
  const id = randomUUID();
  let ending: vscode.Disposable | undefined;
  let status = 1;
  try {
    // The work starts only once its terminal is open, so that no line is lost.
    await new Promise<void>((open, fail) => {
      const terminal: vscode.Pseudoterminal = {
        onDidWrite: written.event,
        onDidClose: closed.event,
        open: () => open(),
        close: () => controller.abort(),
        handleInput: (data) => data.includes(CTRL_C) && controller.abort(),
      };
      const execution = new vscode.CustomExecution(() => Promise.resolve(terminal));
      const task = new vscode.Task({ type: 'jardive', id }, vscode.TaskScope.Workspace, name, 'Jardive', execution, []);
      const reveal = isQuiet ? vscode.TaskRevealKind.Silent : vscode.TaskRevealKind.Always;
      task.presentationOptions = { clear: true, echo: false, reveal };
      ending = vscode.tasks.onDidEndTask(({ execution: { task } }) => {
        if (task.definition.id === id) fail(new vscode.CancellationError());
      });
      vscode.tasks.executeTask(task).then(undefined, fail);
    });
    await work({ onLine, signal: controller.signal });
    status = 0;
  } catch (error) {
    onLine(controller.signal.aborted ? 'Cancelled.' : describeError(error));
    throw error;
  } finally {
    closed.fire(status);
    ending?.dispose();
  }
}
