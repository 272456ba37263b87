// Runs npm in a folder of the cache, showing its output only when it fails.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

export function npm(folder: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): void {
  const { status, error, stdout, stderr } = spawnSync('npm', [...args, '--no-audit', '--no-fund'], {
    cwd: folder,
    env: { ...process.env, JOBS: 'max', ...env },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0) throw new Error(`npm ${args.join(' ')} failed:\n${error?.message ?? stdout + stderr}`);
}

/** Install scripts stay off, because they download binaries from outside the registry. */
export function installPackages(
  folder: string,
  dependencies: Readonly<Record<string, string>>,
  flags: readonly string[] = [],
): void {
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies }));
  npm(folder, ['install', '--ignore-scripts', ...flags]);
}
