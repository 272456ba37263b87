#!/usr/bin/env node
// The command line's entry point: every command, in the order of the help. Only the one that runs is loaded.
import { version } from '../package.json';
import type { Commands } from './cli/command';

export const COMMANDS: Commands = {
  find: () => import('./features/find/cli/command'),
  which: () => import('./features/which/cli'),
  symbols: () => import('./features/symbols/cli'),
  refs: () => import('./features/usages/cli'),
  subtypes: () => import('./features/hierarchy/cli'),
  classpath: () => import('./features/dependencies/cli'),
  cat: () => import('./features/read/cli'),
  extract: () => import('./features/extract/cli'),
  check: () => import('./features/linkage/cli'),
  duplicates: () => import('./features/duplicates/cli'),
  diff: () => import('./features/compare/cli'),
  libraries: () => import('./features/libraries/cli'),
  index: () => import('./features/indexing/cli'),
  mcp: () => import('./features/agents/cli'),
};

if (require.main === module) {
  const args = process.argv.slice(2);
  if (args[0] === '--version' || args[0] === '-V') console.log(version);
  else void import('./cli/run').then(async ({ run }) => (process.exitCode = await run(COMMANDS, args)));
}
