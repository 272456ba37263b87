#!/usr/bin/env node
// The command line's entry point: every command, in the order of the help. Only the one that runs is loaded.
import { version } from '../package.json';
import type { Commands } from './cli/command';

export const COMMANDS: Commands = {
  find: () => import('./features/find/cli/command'),
  which: () => import('./features/which/cli'),
  symbols: () => import('./features/symbols/cli'),
  refs: () => import('./features/refs/cli'),
  subtypes: () => import('./features/subtypes/cli'),
  classpath: () => import('./features/classpath/cli'),
  cat: () => import('./features/cat/cli'),
  extract: () => import('./features/extract/cli'),
  check: () => import('./features/check/cli'),
  duplicates: () => import('./features/duplicates/cli'),
  diff: () => import('./features/diff/cli'),
  info: () => import('./features/info/cli'),
  libraries: () => import('./features/libraries/cli'),
  index: () => import('./features/index/cli'),
  mcp: () => import('./features/mcp/cli'),
};

if (require.main === module) {
  const args = process.argv.slice(2);
  if (args[0] === '--version' || args[0] === '-V') console.log(version);
  else void import('./cli/run').then(async ({ run }) => (process.exitCode = await run(COMMANDS, args)));
}
