// Classes as read-only Java documents: their text in each view, and opening one at a location.
import * as vscode from 'vscode';
import { type Address, escapeControls, formatAddress, nameOf } from '../../../archive/address';
import { ProblemError } from '../../../archive/problem';
import type { ClassDocument, Located } from '../classDocumentJobs';
import type { ClassRequest } from '../showClass';
import type { ClassView, Range } from '../../../java/source/classText';
import type { CodeLocation } from '../../../java/source/locate';
import { markedUtf8 } from '../../../search/text/markedUtf8';
import { setContext } from '../../../editor/commands';
import { SCHEME, entryUri, locate } from '../../../editor/documents/entryUri';
import { beginOpening, showEntry } from '../../../editor/documents/tabs';
import type { Services } from '../../../editor/services';
import { describeProblem, withoutLinks } from '../../../editor/wording';

/** By their names in a URI. */
const VIEWS = { source: 'source', decompiled: 'vineflower', cfr: 'cfr', bytecode: 'bytecode' } as const;
export type ViewName = keyof typeof VIEWS;

export const CLASS_DOCUMENTS: vscode.DocumentSelector = { scheme: SCHEME, language: 'java' };

export interface Target {
  readonly uri: vscode.Uri;
  readonly ranges: readonly vscode.Range[];
}

/** Nothing for any other document, such as a `.java` entry. */
export function requestOf(uri: vscode.Uri): (ClassRequest & { readonly view: ClassView }) | undefined {
  if (uri.scheme !== SCHEME || !Object.hasOwn(VIEWS, uri.query)) return undefined;
  return { address: locate(uri).address, view: VIEWS[uri.query as ViewName] };
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** A class that cannot be read has a document that says why, and nothing in it to find. */
export function unlessUnreadable(error: unknown): undefined {
  if (error instanceof ProblemError && error.kind !== 'not-found') return undefined;
  throw error;
}

export class ClassDocuments {
  private readonly facts = new Map<string, Omit<ClassDocument, 'text'>>();

  constructor(private readonly services: Services) {
    for (const name of Object.keys(VIEWS) as ViewName[]) {
      services.documents.addView(name, async (address) => markedUtf8(await this.render(address, name)));
    }
    services.context.subscriptions.push(
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.facts.delete(uri.toString()) && this.updateContext()),
    );
  }

  /** What an open document turned out to be. */
  factsOf(uri: vscode.Uri): Omit<ClassDocument, 'text'> | undefined {
    return this.facts.get(uri.toString());
  }

  /** The document that shows a class, which is its outer class's if it is nested, and the locations in it. */
  async targetOf(address: Address, locations: readonly CodeLocation[], name: ViewName = 'source'): Promise<Target> {
    const { engine, virtualFiles } = this.services;
    await virtualFiles.hold([address]);
    // No signal: cancelling would end the decompiler, and the next class would wait for a new one.
    const job = engine.browse('locateInClass', { address, view: VIEWS[name], locations });
    const located: Located | undefined = await job.result().catch(unlessUnreadable);
    const shown = name === 'source' && located?.view !== 'source' ? 'decompiled' : name;
    return { uri: entryUri(located?.address ?? address, shown), ranges: located?.ranges.map(toRange) ?? [] };
  }

  /** As `targetOf`, but within the class that `from` shows, the view that the user chose stays. */
  async targetFrom(from: vscode.Uri, address: Address, locations: readonly CodeLocation[]): Promise<Target> {
    const target = await this.targetOf(address, locations);
    const isSameClass = target.uri.path === from.path && target.uri.authority === from.authority;
    return isSameClass && target.uri.query !== from.query
      ? this.targetOf(address, locations, from.query as ViewName)
      : target;
  }

  /** Without a location, a top-level class opens where it was left. */
  async open(
    address: Address,
    location: CodeLocation | undefined,
    options: vscode.TextDocumentShowOptions,
  ): Promise<void> {
    const isWanted = beginOpening();
    const { uri, ranges } = await withProgress(address, () => this.targetOf(address, [location ?? {}]));
    if (!isWanted()) return;
    const isNested = formatAddress(locate(uri).address) !== formatAddress(address);
    await showEntry(uri, { ...options, selection: location || isNested ? ranges.at(0) : undefined });
  }

  private async render(address: Address, name: ViewName): Promise<string> {
    const { engine, log } = this.services;
    try {
      const { text, ...facts } = await engine.browse('classDocument', { address, view: VIEWS[name] }).result();
      for (const problem of [facts.problem, facts.sourceProblem]) if (problem) log.warn(describeProblem(problem));
      this.facts.set(entryUri(address, name).toString(), facts);
      this.updateContext();
      return text;
    } catch (error) {
      unlessUnreadable(error);
      return `// ${escapeControls(`${nameOf(address)} cannot be shown: ${(error as Error).message}`)}\n`;
    }
  }

  /** A list, because each editor group has buttons of its own. */
  private updateContext(): void {
    const uris = [...this.facts].filter(([, { source }]) => source).map(([uri]) => uri);
    setContext('withSource', uris);
  }
}

export function withProgress<T>(address: Address, work: () => Promise<T>): Thenable<T> {
  const title = withoutLinks(`Reading ${nameOf(address)}`);
  return vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title }, work);
}
