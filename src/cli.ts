#!/usr/bin/env node
// The command line's entry point.
import { version } from '../package.json';

const args = process.argv.slice(2);

if (args[0] === '--version' || args[0] === '-V') {
  console.log(version);
} else {
  void import('./cli/run').then(async ({ run }) => (process.exitCode = await run(args)));
}
