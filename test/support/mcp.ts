// The built `jardive mcp`, behind the SDK's own client.
import assert from 'node:assert/strict';
import { after } from 'node:test';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { CLI, environmentOf } from './cli';

/** Closed after the test, or the file, in which it was started. */
export async function startServer(cwd, args = [], env = {}) {
  const client = new Client({ name: 'test', version: '1' });
  const server = {
    command: process.execPath,
    args: [CLI, 'mcp', ...(env.JARDIVE_INDEX ? [] : ['--no-index']), ...args],
    cwd,
    env: environmentOf(env),
  };
  await client.connect(new StdioClientTransport(server));
  after(() => client.close());
  const call = async (name, input, isError) => {
    const result = await client.callTool({ name, arguments: input });
    const [{ text }] = result.content;
    assert.equal(result.isError ?? false, isError, text);
    assert.ok(text.length < 20_000, `an answer of ${text.length} characters`);
    return text.replaceAll('\\', '/');
  };
  return {
    client,
    answer: (name, input = {}) => call(name, input, false),
    error: (name, input = {}) => call(name, input, true),
  };
}
