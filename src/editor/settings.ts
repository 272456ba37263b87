// The `jardive.*` settings, in the shapes that the engine takes. Their defaults are in package.json.
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import * as vscode from 'vscode';
import type { Address } from '../archive/address';
import { DEFAULT_LIMITS, type Limits } from '../archive/limits';
import type { ReadSettings } from '../archive/readContext';
import { type ResolveOptions, SCOPES } from '../projects/resolution';
import { indexFolder } from '../search/index/indexFolder';
import { type Scope, scopeOf } from '../search/scope';

/** A value of the wrong type, which settings.json does not prevent, counts as not set. */
function setting<T>(key: string, folder?: vscode.Uri): T {
  const configuration = vscode.workspace.getConfiguration('jardive', folder);
  const value = configuration.get<T>(key);
  const fallback = configuration.inspect<T>(key)?.defaultValue as T;
  if (!Array.isArray(fallback)) return typeof value === typeof fallback ? (value as T) : fallback;
  return (Array.isArray(value) ? value.filter((item) => typeof item === 'string' && item !== '') : fallback) as T;
}

export function readSettings(): ReadSettings {
  const limits = Object.keys(DEFAULT_LIMITS).map((limit) => [limit, setting<number>(`limits.${limit}`)]);
  return {
    suffixes: setting('archiveSuffixes'),
    nameEncoding: setting('nameEncoding'),
    salvage: setting('salvage'),
    index: indexFolder(),
    indexSize: indexSettings().maxSize,
    limits: Object.fromEntries(limits) as Limits,
    ...jdkChoice(),
  };
}

export function scopeFromSettings(starts: readonly Address[]): Scope {
  return scopeOf(starts, {
    folderDepth: setting('folderDepth'),
    followLinks: setting('followLinks'),
    exclude: setting('exclude'),
    archiveDepth: setting('search.archiveDepth'),
    looseFiles: setting('search.includeLooseFiles'),
  });
}

export function resolveOptions(): ResolveOptions {
  const scope = SCOPES.find((known) => known === setting('classPath.scope'));
  return { scope, repository: folderSetting('classPath.repository'), ...jdkChoice() };
}

/** The file that lists the class path of a workspace folder, as `--class-path` takes it. */
export function listedClassPath(folder: vscode.Uri): string | undefined {
  const path = setting<string>('classPath.file', folder).replace(/^~(?=[\\/])/, homedir());
  return path ? `@${resolve(folder.fsPath, path)}` : undefined;
}

function jdkChoice(): Pick<ReadSettings, 'jdk' | 'jdkCandidates'> {
  return { jdk: setting('jdk') === 'none' ? 'none' : folderSetting('jdk'), jdkCandidates: jdksOfJavaSettings() };
}

/** It may start with `~`, or be relative to the workspace. */
function folderSetting(key: string): string | undefined {
  const path = setting<string>(key).replace(/^~(?=[\\/])/, homedir());
  return path ? resolve(vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? '', path) : undefined;
}

/** Those that Red Hat's Java extension is told of, the default first. An untrusted workspace names none. */
function jdksOfJavaSettings(): string[] {
  const java = vscode.workspace.getConfiguration('java');
  const read = (key: string): unknown => (vscode.workspace.isTrusted ? java.get(key) : java.inspect(key)?.globalValue);
  const runtimes = [read('configuration.runtimes')].flat() as ({ path?: unknown; default?: unknown } | undefined)[];
  const paths = [...runtimes.filter((it) => it?.default), ...runtimes].map((it) => it?.path);
  return [...paths, read('jdt.ls.java.home'), read('home')].filter((path) => typeof path === 'string');
}

export function indexSettings(): { readonly inBackground: boolean; readonly maxSize: number } {
  return { inBackground: setting('index.inBackground'), maxSize: Math.max(1, setting('index.maxSize')) };
}

export function checkSettings(): { readonly inBackground: boolean; readonly baseline?: string } {
  return { inBackground: setting('check.inBackground'), baseline: folderSetting('check.baseline') };
}

export function offersMcpServer(): boolean {
  return setting('mcp.enabled');
}

export function textEncoding(): string | undefined {
  return setting<string>('textEncoding') || undefined;
}

export function maxResults(): number {
  return Math.max(1, setting('search.maxResults'));
}

export function onDidChangeSettings(listener: () => void): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('jardive') && listener());
}
