// Outline, hover, Go to Definition and Find All References in a class's document.
import * as vscode from 'vscode';
import { archiveOf, escapeControls } from '../../../archive/address';
import type { OutlineNode } from '../classDocumentJobs';
import { dottedName } from '../../../java/className';
import type { JavaSymbol } from '../../../java/source/token';
import type { Definition } from '../../../classpath/resolveSymbol';
import { signalOf } from '../../../editor/commands';
import type { Services } from '../../../editor/services';
import { displayAddress } from '../../../editor/wording';
import { CLASS_DOCUMENTS, type ClassDocuments, requestOf, toRange, unlessUnreadable } from './classDocuments';
import { type Resolved, resolveAt } from './resolveAt';
import { referencesTo } from '../../usages/editor/references';
import { symbolKindOf } from '../../../editor/icons';

export function registerNavigation(services: Services, classes: ClassDocuments): void {
  const { languages } = vscode;
  const declarationsOf = async (
    { candidates }: Resolved & { kind: 'symbol' },
    from: vscode.Uri,
  ): Promise<vscode.Location[]> => {
    const definitions = candidates.flatMap(({ definition }) => definition ?? []);
    const targets = await Promise.all(
      definitions.map(({ address, symbol }) => classes.targetFrom(from, address, [symbol])),
    );
    return targets.map(({ uri, ranges }) => new vscode.Location(uri, ranges.at(0) ?? new vscode.Position(0, 0)));
  };
  /** VS Code logs what a provider throws, even after it has cancelled it. */
  const at = async <T>(
    { uri }: vscode.TextDocument,
    position: vscode.Position,
    token: vscode.CancellationToken,
    answer: (resolved: Resolved, signal: AbortSignal) => T | Promise<T>,
  ): Promise<T | undefined> => {
    const signal = signalOf(token);
    try {
      const resolved = await resolveAt(services, uri, position, signal);
      return resolved && (await answer(resolved, signal));
    } catch (error) {
      if (signal.aborted) return undefined;
      throw error;
    }
  };

  services.context.subscriptions.push(
    languages.registerDocumentSymbolProvider(CLASS_DOCUMENTS, {
      async provideDocumentSymbols({ uri }) {
        const request = requestOf(uri);
        const nodes =
          request && (await services.engine.browse('classOutline', request).result().catch(unlessUnreadable));
        return nodes?.map(documentSymbol);
      },
    }),
    languages.registerHoverProvider(CLASS_DOCUMENTS, {
      provideHover: (document, position, token) =>
        at(document, position, token, (resolved) =>
          resolved.kind === 'symbol' ? new vscode.Hover(resolved.candidates.map(describe), resolved.range) : undefined,
        ),
    }),
    languages.registerDefinitionProvider(CLASS_DOCUMENTS, {
      provideDefinition: (document, position, token) =>
        at(document, position, token, async (resolved) => {
          if (resolved.kind === 'variable') return resolved.locations.slice(0, 1);
          return declarationsOf(resolved, document.uri);
        }),
    }),
    languages.registerReferenceProvider(CLASS_DOCUMENTS, {
      provideReferences: (document, position, { includeDeclaration }, token) =>
        at(document, position, token, async (resolved, signal) => {
          if (resolved.kind === 'variable') return resolved.locations.slice(includeDeclaration ? 0 : 1);
          const [{ symbol }] = resolved.candidates;
          const uses = await referencesTo(services, classes, symbol, document.uri, signal);
          return [...(includeDeclaration ? await declarationsOf(resolved, document.uri) : []), ...uses];
        }),
    }),
  );
}

function documentSymbol({ kind, name, parameters, range, nameRange, children }: OutlineNode): vscode.DocumentSymbol {
  const plain = parameters ? `${name}(${parameters.join(', ')})` : name;
  const label =
    kind === 'anonymous' ? `new ${name}() {…}` : kind === 'initializer' ? `${name.replace('{', '')} {…}` : plain;
  const symbol = new vscode.DocumentSymbol(
    label.trim() || '?',
    '',
    symbolKindOf(kind),
    toRange(range),
    toRange(nameRange),
  );
  symbol.children = children.map(documentSymbol);
  return symbol;
}

function describe({ symbol, definition }: { symbol: JavaSymbol; definition?: Definition }): vscode.MarkdownString {
  const owner = dottedName(symbol.owner);
  const name = symbol.member ? `${owner}#${symbol.member.name}` : owner;
  const hover = new vscode.MarkdownString().appendCodeblock(escapeControls(definition?.declaration ?? name), 'java');
  if (!definition) return hover.appendText('Not declared in any of the archives');
  const { address } = definition;
  return hover.appendText(`${escapeControls(owner)} in ${displayAddress(archiveOf(address) ?? address)}`);
}
