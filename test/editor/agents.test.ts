import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { describe, it } from 'mocha';
import * as vscode from 'vscode';
import { classEntry, jarOf } from '../support/libraries';
import { services, withSettings, workspaceWith } from './support';

describe('the server for coding agents', () => {
  it('is offered where VS Code has the API, runs from the package without PATH, and can be turned off', async () => {
    const { agents } = await services();
    assert.equal(agents !== undefined, !vscode.version.startsWith('1.100.'));
    if (!agents) return;
    await workspaceWith({ 'a.jar': jarOf(classEntry('agents/Answer', 42)) });
    const [{ command, args, env, cwd }] = agents.provideMcpServerDefinitions();
    const server = spawn(command, args, { cwd: cwd.fsPath, env: { ...process.env, PATH: '', ...env } });
    const closed = once(server, 'close');
    const replies = createInterface({ input: server.stdout })[Symbol.asyncIterator]();
    const ask = async (id, method, params) => {
      server.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', id, method, params })}\n`);
      return JSON.parse((await replies.next()).value).result;
    };
    try {
      const clientInfo = { name: 'test', version: '1' };
      await ask(1, 'initialize', { protocolVersion: '2025-06-18', capabilities: {}, clientInfo });
      const { content } = await ask(2, 'tools/call', { name: 'read', arguments: { address: 'agents.Answer' } });
      assert.match(content[0].text, /return 42;/);
    } finally {
      server.stdin.end();
      await closed;
    }
    await withSettings({ 'mcp.enabled': false }, () => assert.deepEqual(agents.provideMcpServerDefinitions(), []));
  });
});
