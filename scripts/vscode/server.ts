// Starts code-server on a free port of 127.0.0.1 with a throwaway profile. Any number can run at once.
import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { cleanUpOnExit, killGroup } from './cleanUp';
import { installCodeServer } from './installCodeServer';
import { createProfile, installFlags, type ProfileOptions } from './profile';

export interface Server {
  readonly origin: string;
  readonly logs: string;
  /** The URL that opens a folder, a .code-workspace file or, without either, an empty window. */
  urlFor(workspace?: string, payload?: Readonly<Record<string, string>>): string;
  stop(): void;
}

const START_TIMEOUT_MS = 120_000;
const SERVER_FLAGS = [
  '--bind-addr=127.0.0.1:0',
  '--auth=none',
  '--disable-getting-started-override',
  '--disable-proxy',
  '--disable-update-check',
  '--ignore-last-opened',
];

export async function startServer(options: ProfileOptions = {}, extraEnv: NodeJS.ProcessEnv = {}): Promise<Server> {
  const { node, entry } = installCodeServer();
  const profile = createProfile(options);
  const home = join(profile.path, 'home');
  const homes = { XDG_CACHE_HOME: home, XDG_CONFIG_HOME: home, XDG_DATA_HOME: home };
  const env = { ...profile.env, ...homes, EXTENSIONS_GALLERY: '{}', ...extraEnv };
  const args = [entry, ...profile.args];
  if (options.vsix) await promisify(execFile)(node, [...args, ...installFlags(options)], { env });

  // A process group of its own lets one signal end the extension host and the file watchers too.
  const child = spawn(node, [...args, ...SERVER_FLAGS], { env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const kill = cleanUpOnExit(() => killGroup(child));
  const stop = (): void => {
    kill();
    profile.remove();
  };
  try {
    const origin = await listeningOrigin(child);
    return { origin, logs: profile.logs, urlFor: (workspace, payload) => urlFor(origin, workspace, payload), stop };
  } catch (error) {
    stop();
    throw error;
  }
}

function listeningOrigin(child: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = '';
    const fail = (cause: string): void => reject(new Error(`code-server ${cause}\n${output}`));
    const read = (chunk: Buffer): void => {
      output += chunk.toString();
      const origin = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(output)?.[1];
      if (origin) resolve(origin);
    };
    child.stdout?.on('data', read);
    child.stderr?.on('data', read);
    child.on('error', (error) => fail(`did not start: ${error.message}`));
    child.on('close', (status, signal) => fail(`ended with ${status ?? signal} before it listened`));
    setTimeout(() => fail(`did not listen within ${START_TIMEOUT_MS / 1000} s`), START_TIMEOUT_MS).unref();
  });
}

function urlFor(origin: string, workspace?: string, payload?: Readonly<Record<string, string>>): string {
  const query = new URLSearchParams();
  if (workspace === undefined) query.set('ew', 'true');
  else query.set(workspace.endsWith('.code-workspace') ? 'workspace' : 'folder', resolve(workspace));
  if (payload) query.set('payload', JSON.stringify(Object.entries(payload)));
  return `${origin}/?${query}`;
}
