// `jardive mcp`: the tools for coding agents, on standard input and output.
import { join } from 'node:path';
import { fileAddress } from '../../archive/address';
import { statOnDisk } from '../../archive/openFile';
import { errorAt } from '../../archive/problem';
import { defineCommand } from '../../cli/command';
import { coordinatesIn } from '../../engine/resolvePath';
import { CLASS_PATH, LISTED, OPEN, engineOptionsOf, resolveOptionsOf } from '../../operation/sharedOptions';
import type { Serve } from './mcp';

export const command = defineCommand({
  summary: 'Let a coding agent read libraries, as an MCP server',
  usage: ['mcp [options] [PATH...]'],
  description: `Serves the Model Context Protocol on standard input and output, with tools that search, read, check and compare.
A PATH that is a project stands for its class path and JDK too, and an agent may name any downloaded library by its
coordinates. Nothing else is read, and only the index is written.`,
  options: {
    classPath: {
      ...LISTED.classPath,
      cli: "the class path of the first PATH, in Java's syntax; @FILE reads it, and its entries may lie in any PATH",
    },
    ...CLASS_PATH,
    ...OPEN,
    index: { ...OPEN.index, flags: [{ flag: '--no-index', help: 'neither use nor build the index', value: false }] },
  },
  examples: [
    ['mcp', "this folder's project, with its dependencies"],
    ['mcp old.war new.war', 'two builds'],
  ],

  async run(invocation, options, operands) {
    const paths: string[] = [];
    for (const typed of operands.length > 0 ? operands : ['.'])
      paths.push(coordinatesIn(typed)?.text === typed ? (await invocation.resolve(typed)).file : typed);
    for (const path of paths) {
      try {
        statOnDisk(path);
      } catch (error) {
        throw errorAt(error, fileAddress(path));
      }
    }
    const { serve } = require(join(__dirname, 'mcp.js')) as { serve: Serve };
    await serve({
      paths,
      classPath: options.classPath,
      engine: engineOptionsOf(options),
      resolve: resolveOptionsOf(options),
    });
    return 'done';
  },
});
