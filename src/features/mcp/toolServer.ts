// The Model Context Protocol server: offers the tools, pages their answers, and ends with its client.
import { type CallToolResult, McpServer, type StandardSchemaWithJSON } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { version } from '../../../package.json';
import { fileAddress } from '../../archive/address';
import { ProblemError, toProblem } from '../../archive/problem';
import { Engine } from '../../engine/engine';
import { integer } from '../../operation/option';
import { Call } from '../../tool/call';
import { PAGE_SIZE, clipped, pageOf } from '../../tool/page';
import { wholeScope } from '../../tool/scopes';
import { type Tool, readArguments, schemaOf } from '../../tool/tool';
import { Workspace } from '../../tool/workspace';
import type { ServerOptions } from './mcp';
import { BackgroundIndex } from './backgroundIndex';

type Answer = (tool: Tool, input: object, signal: AbortSignal) => Promise<CallToolResult>;

const INSTRUCTIONS = `Reads the Java libraries that this project really uses: its jars, at the versions that the build \
resolves, and the JDK. Use it instead of guessing at an API, or running unzip or javap. Start with read if you know a \
class's name, else with find_symbol. An address such as a.jar#com/x/A.class can be passed on exactly as it was given. \
group:artifact:version stands for any downloaded jar in an address or in within, so compare can weigh an upgrade.`;

const ANNOTATIONS = { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false };
const PAGE = { page: integer(1, 'for the rest of a long answer', { default: 1 }) };
const ERROR_LENGTH = 4000;
const ENDINGS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export async function serveTools(tools: Readonly<Record<string, Tool>>, options: ServerOptions): Promise<void> {
  // No job runs on this thread, so it always hears a cancellation.
  const engine = new Engine({ ...options.engine, givesWay: true });
  const workspace = new Workspace(engine, options.paths, options.resolve, options.classPath);
  const index = new BackgroundIndex(engine, async () => wholeScope(await workspace.reach()));
  const answer: Answer = async (tool, input, signal) => {
    // A build may have written new jars since the last call.
    index.refresh();
    return resultOf(tool, new Call(engine, workspace, await workspace.reach(), signal), input);
  };
  const connection = serveStdio(() => serverOf(tools, answer));
  index.refresh();
  await new Promise((resolve) => {
    process.stdin.once('end', resolve).once('close', resolve);
    process.stdout.once('error', resolve);
    for (const signal of ENDINGS) process.once(signal, resolve);
  });
  await connection.close();
  process.stdin.destroy();
  await Promise.all([index.close(), engine.close()]);
}

function serverOf(tools: Readonly<Record<string, Tool>>, answer: Answer): McpServer {
  const server = new McpServer({ name: 'jardive', title: 'Jardive', version }, { instructions: INSTRUCTIONS });
  for (const [name, tool] of Object.entries(tools)) {
    const { title, description } = tool;
    const inputSchema = uncheckedSchema(schemaOf({ ...tool.options, ...PAGE }));
    server.registerTool(name, { title, description, inputSchema, annotations: ANNOTATIONS }, (input, { mcpReq }) =>
      answer(tool, input, mcpReq.signal),
    );
  }
  return server;
}

/** The SDK only shows it. `readArguments` checks, with the rules and the messages of the other faces. */
function uncheckedSchema(schema: Record<string, unknown>): StandardSchemaWithJSON<object> {
  const jsonSchema = { input: () => schema, output: () => schema };
  return { '~standard': { version: 1, vendor: 'jardive', jsonSchema, validate: (it) => ({ value: it ?? {} }) } };
}

async function resultOf(tool: Tool, call: Call, input: object): Promise<CallToolResult> {
  const textOf = (lines: readonly string[]): CallToolResult['content'] => [
    { type: 'text', text: [...call.preface(), ...lines].join('\n') },
  ];
  try {
    const { page, ...options } = readArguments({ ...tool.options, ...PAGE }, input);
    const { lines, hasMore, number } = await pageOf(tool.answer(call, options), page, tool.pageSize ?? PAGE_SIZE.list);
    if (number < page) throw new ProblemError('invalid', `there is no page ${page}; the last is ${number}`);
    const narrowing = 'within' in tool.options ? ', or narrow it with within' : '';
    const more = `There is more: call again with the same arguments and page=${page + 1}${narrowing}.`;
    return { content: textOf(hasMore ? [...lines, more] : lines) };
  } catch (error) {
    call.signal.throwIfAborted();
    const problem = toProblem(error, fileAddress(''));
    const message = problem.address.file ? call.describe(problem) : clipped(problem.message, ERROR_LENGTH);
    return { content: textOf([message]), isError: true };
  }
}
