// What the name under the cursor means, and where that is declared.
import * as vscode from 'vscode';
import type { Address } from '../../archive/address';
import { type ResolvedClassPath, classPathOf } from '../../projects/resolution';
import type { Definition } from '../../classes/resolveSymbol';
import { signalOf } from '../commands';
import { isOwnFile, openTextOf } from '../ownCode/ownFiles';
import { fileOfUri } from '../roots/fileUri';
import { defaultScope } from '../roots/namedScope';
import { isSameModule } from '../roots/projects';
import type { Services } from '../services';
import type { Position } from '../../java/source/classText';
import type { JavaSymbol } from '../../java/source/token';
import { scopeOf } from '../../search/scope';
import { definitionOf } from '../../engine/classText/definition';
import { requestOf, toRange, unlessUnreadable } from './classDocuments';

export interface Candidate {
  /** With a definition, its owner is the class that declares it. */
  readonly symbol: JavaSymbol;
  readonly definition?: Definition;
}

export type Resolved =
  | {
      readonly kind: 'symbol';
      readonly range: vscode.Range;
      readonly candidates: readonly Candidate[];
      /** The class paths through which the document was reached. */
      readonly origins: readonly ResolvedClassPath[];
    }
  /** The declaration is the first. */
  | { readonly kind: 'variable'; readonly locations: vscode.Location[] };

/** Past this many guesses a list helps nobody, and each may cost a search. */
const MAX_CANDIDATES = 8;

export async function resolveAt(
  services: Services,
  uri: vscode.Uri,
  { line, character }: vscode.Position,
  signal?: AbortSignal,
): Promise<Resolved | undefined> {
  if (isOwnFile(uri)) return resolveInOwnFile(services, uri, { line, character });
  const request = requestOf(uri);
  if (!request) return undefined;
  const name = await services.engine
    .browse('nameAt', { ...request, position: { line, character } })
    .result()
    .catch(unlessUnreadable);
  if (name?.kind !== 'symbol') {
    return (
      name && { kind: 'variable', locations: name.ranges.map((range) => new vscode.Location(uri, toRange(range))) }
    );
  }
  const origins = await services.roots.projects.classPathsOf(request.address);
  const define = await definerAt(services, request.address, origins, signal);
  const candidates = new Map<string, Candidate>();
  for (const guess of name.symbols.slice(0, MAX_CANDIDATES)) {
    const definition = await define(guess);
    const symbol = definition?.symbol ?? guess;
    candidates.set(JSON.stringify(symbol), { symbol, definition });
  }
  return { kind: 'symbol', range: toRange(name.range), candidates: [...candidates.values()], origins };
}

/** On the class path of the file's own module. Every candidate has a definition. */
async function resolveInOwnFile(
  { engine, roots }: Services,
  uri: vscode.Uri,
  position: Position,
): Promise<Resolved | undefined> {
  const path = fileOfUri(uri);
  await roots.projects.all();
  const module = roots.projects.moduleOf(path);
  const request = { path, open: openTextOf(path), classPath: module ? classPathOf(module) : [], position };
  const found = await engine.browse('definitionsInOwnFile', request).result().catch(unlessUnreadable);
  if (!found) return undefined;
  const candidates = found.definitions.map((definition) => ({ symbol: definition.symbol, definition }));
  return { kind: 'symbol', range: toRange(found.range), candidates, origins: module ? [module] : [] };
}

/** Finds where the symbols that one class names are declared, on the class path that it came from. */
export async function definerAt(
  { engine, roots }: Services,
  from: Address,
  origins: readonly ResolvedClassPath[],
  signal?: AbortSignal,
): Promise<(symbol: JavaSymbol) => Promise<Definition | undefined>> {
  const resolved = origins.at(0);
  const classPath = resolved && classPathOf(resolved);
  // A built program expects its server to bring some classes. What a project or a POM lacks is not on its class path.
  const isClosed =
    resolved && (resolved.kind === 'library' || roots.projects.known.some((it) => isSameModule(it, resolved)));
  const scope = isClosed ? scopeOf([]) : await defaultScope(roots).scope({ withJdk: true });
  return async (symbol) => {
    const definition = await definitionOf(engine, scope, from, symbol, { signal, classPath });
    if (definition) roots.projects.noteOrigins(definition.address, origins);
    return definition;
  };
}

/** For a language provider that is asked about a position. */
export function answerAt<T>(
  services: Services,
  { uri }: vscode.TextDocument,
  position: vscode.Position,
  token: vscode.CancellationToken,
  answer: (resolved: Resolved, signal: AbortSignal) => T | Promise<T>,
): Promise<T | undefined> {
  return unlessCancelled(token, async (signal) => {
    const resolved = await resolveAt(services, uri, position, signal);
    return resolved && (await answer(resolved, signal));
  });
}

/** VS Code logs what a language provider throws, even after it has cancelled it. */
export async function unlessCancelled<T>(
  token: vscode.CancellationToken,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T | undefined> {
  const signal = signalOf(token);
  try {
    return await work(signal);
  } catch (error) {
    if (signal.aborted) return undefined;
    throw error;
  }
}
