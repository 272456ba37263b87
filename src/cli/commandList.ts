// Every command, in the order of the help. Only the one that runs is loaded.
import type { Command } from './command';

export const COMMANDS = new Map<string, () => Promise<Command>>([
  ['find', async () => (await import('../features/find/cli/command')).find],
  ['which', async () => (await import('../features/which/cli')).which],
  ['refs', async () => (await import('../features/usages/cli')).refs],
  ['cat', async () => (await import('../features/read/cli')).cat],
  ['extract', async () => (await import('../features/extract/cli')).extract],
  ['duplicates', async () => (await import('../features/duplicates/cli')).duplicates],
  ['diff', async () => (await import('../features/compare/cli')).diff],
  ['libraries', async () => (await import('../features/libraries/cli')).libraries],
]);
