// The machine that build tools and JDKs are looked for on: its variables, its home folder and its disk.
import { homedir } from 'node:os';
import { join } from 'node:path';
import { isFile, realPath } from '../archive/onDisk';

export interface Machine {
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly home: string;
  readonly platform: NodeJS.Platform;
  /** The top of the file system, below which Linux and macOS install JDKs. */
  readonly root: string;
}

/** Whatever is not given is this machine's. */
export function machineOf(given: Partial<Machine> = {}): Machine {
  return { env: process.env, home: homedir(), platform: process.platform, root: '/', ...given };
}

/** Windows ignores the case of a variable's name, and keeps the quotes of `set NAME="value"`. Empty counts as unset. */
export function variable({ env, platform }: Machine, name: string): string | undefined {
  if (platform !== 'win32') return env[name] || undefined;
  const key = Object.keys(env).find((key) => key.toUpperCase() === name.toUpperCase());
  return env[key ?? name]?.replace(/^"([^"-][^"]*)"$/, '$1') || undefined;
}

export function gradleHome(machine: Machine): string {
  return variable(machine, 'GRADLE_USER_HOME') ?? join(machine.home, '.gradle');
}

/** Where a program of this name really is, if PATH leads to one. */
export function programOnPath(machine: Machine, name: string): string | undefined {
  const [separator, suffixes] = machine.platform === 'win32' ? [';', ['.exe', '.cmd', '.bat']] : [':', ['']];
  const folders =
    variable(machine, 'PATH')
      ?.split(separator)
      .filter(Boolean)
      .map((folder) => (machine.platform === 'win32' ? folder.replaceAll('"', '') : folder)) ?? [];
  const program = folders.flatMap((folder) => suffixes.map((suffix) => join(folder, name + suffix))).find(isFile);
  return program && realPath(program);
}
