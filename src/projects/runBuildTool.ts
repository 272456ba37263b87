// Runs the user's own build tool. It executes the project's code, so only the user's explicit request may lead here.
import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileAddress } from '../archive/address';
import { ProblemError } from '../archive/problem';
import { type Machine, programOnPath } from './machine';

export interface BuildCommand {
  readonly program: string;
  readonly args: readonly string[];
  readonly cwd: string;
}

export interface BuildListener {
  /** Each line that the tool prints. It may hold control characters. */
  readonly onLine: (line: string, isError: boolean) => void;
  readonly signal?: AbortSignal;
}

/** A daemon may inherit the pipes, so their end is awaited only this many milliseconds after the tool's. */
const LINGERING = 1000;
/** A tool that has been told to end is killed after so many milliseconds. */
const PATIENCE = 3000;
const URL_CREDENTIALS = /(?<=:\/\/)[^\s/]+(?=@)/g;

/** The wrapper if there is one, else the program of that name. Throws if there is neither. */
export function toolCommand(
  name: string,
  wrapper: string | undefined,
  args: readonly string[],
  root: string,
  machine: Machine,
): BuildCommand {
  const isWindows = machine.platform === 'win32';
  // A wrapper that was committed on Windows, or came in a zip, lacks the permission to be run.
  if (wrapper && !isWindows && !isExecutable(wrapper))
    return { program: '/bin/sh', args: [wrapper, ...args], cwd: root };
  if (wrapper) return { program: wrapper, args, cwd: root };
  const installed = programOnPath(machine, name);
  if (!installed) {
    throw new ProblemError('not-found', `this build has no wrapper, and ${name} is not on PATH`, fileAddress(root));
  }
  // A version manager's link tells by its own name what to run.
  return { program: isWindows ? installed : name, args, cwd: root };
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Gives the exit status. Aborting ends the processes of this run, and then throws the signal's reason. */
export async function runBuildTool(command: BuildCommand, { onLine, signal }: BuildListener): Promise<number> {
  signal?.throwIfAborted();
  const [program, args, options] = spawnArguments(command);
  const child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  for (const input of [child.stdout, child.stderr]) {
    createInterface({ input, crlfDelay: Infinity }).on('line', (line) =>
      onLine(line.replace(URL_CREDENTIALS, '***'), input === child.stderr),
    );
  }
  const timers: NodeJS.Timeout[] = [];
  const abort = (): void => {
    end(child, 'SIGTERM');
    timers.push(setTimeout(() => end(child, 'SIGKILL'), PATIENCE));
  };
  signal?.addEventListener('abort', abort);
  try {
    const status = await new Promise<number | null>((resolve, reject) => {
      child.on('error', (error) => reject(startError(command, error)));
      child.on('exit', (code) => timers.push(setTimeout(resolve, LINGERING, code)));
      child.on('close', resolve);
    });
    signal?.throwIfAborted();
    return status ?? 1;
  } finally {
    signal?.removeEventListener('abort', abort);
    for (const timer of timers) clearTimeout(timer);
    for (const stream of [child.stdout, child.stderr]) stream.destroy();
  }
}

/**
 * On Windows the tools are batch files, which only cmd.exe runs. It gets each word as a variable between quotes, and
 * never looks at a variable's value again, so `&`, `^` and `%` in a path stay text.
 */
export function spawnArguments(
  { program, args, cwd }: BuildCommand,
  platform = process.platform,
): [program: string, args: string[], options: SpawnOptions] {
  // A group of its own lets a wrapper be ended with what it has started. Gradle's daemon leaves the group.
  if (platform !== 'win32') return [program, [...args], { cwd, detached: true }];
  const words = [program, ...args];
  const unsafe = words.find((word) => /["\r\n]/.test(word));
  if (unsafe) throw new ProblemError('invalid', `a batch file cannot be given ${JSON.stringify(unsafe)}`);
  const variables = words.map((word, at) => [`JARDIVE_WORD_${at}`, word] as const);
  const line = variables.map(([name]) => `"%${name}%"`).join(' ');
  const env = { ...process.env, ...Object.fromEntries(variables) };
  const options = { cwd, env, windowsVerbatimArguments: true, windowsHide: true };
  return [windowsProgram('cmd.exe'), ['/d', '/v:off', '/s', '/c', `"${line}"`], options];
}

/** By its whole path, since Windows looks in the current folder first. */
function windowsProgram(name: string): string {
  return join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', name);
}

function end({ pid }: ChildProcess, how: NodeJS.Signals): void {
  if (pid === undefined) return;
  try {
    if (process.platform !== 'win32') process.kill(-pid, how);
    else
      spawn(windowsProgram('taskkill.exe'), ['/pid', `${pid}`, '/t', '/f'], { windowsHide: true }).on(
        'error',
        () => {},
      );
  } catch {
    // It has ended by itself.
  }
}

function startError({ program }: BuildCommand, { code, message }: NodeJS.ErrnoException): ProblemError {
  if (code !== 'ENOENT') return new ProblemError('failed', `${program} could not be started: ${code ?? message}`);
  const cause = /[\\/]/.test(program)
    ? "its first line names no interpreter that exists, as happens with Windows' line ends"
    : 'it is not on PATH';
  return new ProblemError('not-found', `${program} could not be started: ${cause}`);
}
