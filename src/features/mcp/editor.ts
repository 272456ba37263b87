// Offers `jardive mcp` to the agents in VS Code, for a trusted workspace.
import { basename } from 'node:path';
import * as vscode from 'vscode';
import { version } from '../../../package.json';
import { groupBy } from '../../archive/groupBy';
import type { Services } from '../../editor/services';
import {
  indexSettings,
  listedClassPath,
  offersMcpServer,
  onDidChangeSettings,
  resolveOptions,
} from '../../editor/settings';

/** The part of the API that came with VS Code 1.101. */
interface McpApi {
  readonly McpStdioServerDefinition: new (
    label: string,
    command: string,
    args: string[],
    env: Record<string, string>,
    version: string,
  ) => { cwd?: vscode.Uri };
  readonly lm?: { registerMcpServerDefinitionProvider?(id: string, provider: Provider): vscode.Disposable };
}

interface Provider {
  readonly onDidChangeMcpServerDefinitions: vscode.Event<void>;
  provideMcpServerDefinitions(): object[];
}

/** Nothing where VS Code has no such API. */
export function registerAgents({ context, log }: Services): Provider | undefined {
  const api = vscode as unknown as McpApi;
  if (!api.lm?.registerMcpServerDefinitionProvider) return undefined;
  const changed = new vscode.EventEmitter<void>();
  const fire = (): void => changed.fire();
  const provider: Provider = {
    onDidChangeMcpServerDefinitions: changed.event,
    provideMcpServerDefinitions: () => definitions(api, context.asAbsolutePath('dist/cli.js')),
  };
  try {
    context.subscriptions.push(api.lm.registerMcpServerDefinitionProvider('jardive.mcp', provider));
  } catch (error) {
    // VS Code 1.100 has a draft of the API under the same name, which refuses this.
    log.info(`This editor takes no server for agents: ${(error as Error).message}`);
    return undefined;
  }
  context.subscriptions.push(
    onDidChangeSettings(fire),
    vscode.workspace.onDidChangeWorkspaceFolders(fire),
    vscode.workspace.onDidGrantWorkspaceTrust(fire),
    changed,
  );
  return provider;
}

function definitions({ McpStdioServerDefinition }: McpApi, script: string): object[] {
  const folders = vscode.workspace.workspaceFolders?.map(({ uri }) => uri).filter(({ scheme }) => scheme === 'file');
  if (!vscode.workspace.isTrusted || !offersMcpServer() || !folders?.length) return [];
  const { scope, repository, jdk, jdkCandidates = [] } = resolveOptions();
  const flags = Object.entries({ scope, repository, jdk }).flatMap(([name, value]) =>
    value ? [`--${name}`, value] : [],
  );
  if (!indexSettings().inBackground) flags.push('--no-index');
  // VS Code's own program runs as Node, so none is needed on PATH.
  const env = { ELECTRON_RUN_AS_NODE: '1', ...(jdkCandidates.length > 0 && { JAVA_HOME: jdkCandidates[0] }) };
  // A server takes one listed class path, so each folder that has one gets its own.
  const groups = [...groupBy(folders, (folder) => listedClassPath(folder) && folder.fsPath).values()];
  return groups.map((group, at) => {
    const listed = listedClassPath(group[0]);
    const paths = group.map(({ fsPath }) => fsPath);
    const args = [script, 'mcp', ...flags, ...(listed ? ['--class-path', listed] : []), ...paths];
    const label = at === 0 ? 'Jardive' : `Jardive (${basename(paths[0])})`;
    return Object.assign(new McpStdioServerDefinition(label, process.execPath, args, env, version), { cwd: group[0] });
  });
}
