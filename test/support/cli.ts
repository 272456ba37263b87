// Runs the built command in a folder, as a user would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';
import { join, relative, sep } from 'node:path';

export const CLI = join(__dirname, '../../dist/cli.js');

/** A folder that cannot exist, so that a test has no index and no local repository unless it names one. */
const NOWHERE = join(CLI, 'nowhere');

/** This process's variables, without those that lead to this machine's JDK, caches and taste in colours. */
export function environmentOf(given = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(FORCE_COLOR$|NO_COLOR$|MAVEN_|M2_|GRADLE_)/.test(name),
  );
  const own = { HOME: NOWHERE, USERPROFILE: NOWHERE, JARDIVE_JDK: 'none', JARDIVE_INDEX: NOWHERE };
  return { ...Object.fromEntries(inherited), ...own, ...given };
}

export function startJardive(cwd, args, { env = {}, stdio = 'pipe', bundles = undefined } = {}) {
  return spawn(process.execPath, [bundles ? join(bundles, 'cli.js') : CLI, ...args], {
    cwd,
    stdio,
    env: environmentOf(env),
  });
}

/** The last argument may be `{ input, env, bundles }`. */
export async function jardive(cwd, ...args) {
  const { input, ...options } = typeof args.at(-1) === 'object' ? args.pop() : {};
  const child = startJardive(cwd, args, options);
  child.stdin.end(input);
  const [out, err, [status]] = await Promise.all([
    child.stdout.toArray(),
    child.stderr.toArray(),
    once(child, 'close'),
  ]);
  const bytes = Buffer.concat(out);
  const stdout = bytes.toString();
  const lines = stdout === '' ? [] : stdout.replace(/\n$/, '').split('\n');
  const rows = () => lines.map((line) => JSON.parse(line));
  return { status, bytes, stdout, stderr: Buffer.concat(err).toString(), lines, rows };
}

/** The text of every file below a folder, by its relative path. An empty folder ends in `/`. */
export function filesIn(folder, root = folder) {
  const name = (path) => relative(root, path).replaceAll(sep, '/');
  const children = readdirSync(folder, { withFileTypes: true });
  if (children.length === 0 && folder !== root) return { [`${name(folder)}/`]: '' };
  return Object.assign(
    {},
    ...children.map((child) => {
      const path = join(folder, child.name);
      return child.isDirectory() ? filesIn(path, root) : { [name(path)]: readFileSync(path, 'latin1') };
    }),
  );
}
