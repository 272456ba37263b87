// Outline, hover and Go to Definition in a class's document.
import * as vscode from 'vscode';
import { archiveOf, escapeControls } from '../../../archive/address';
import type { Definition } from '../../../classpath/resolveSymbol';
import { symbolKindOf } from '../../../editor/icons';
import type { Services } from '../../../editor/services';
import { displayAddress } from '../../../editor/wording';
import { dottedName } from '../../../java/className';
import type { JavaSymbol } from '../../../java/source/token';
import type { OutlineNode } from '../classDocumentJobs';
import { CLASS_DOCUMENTS, type ClassDocuments, requestOf, toRange, unlessUnreadable } from './classDocuments';
import { type Resolved, answerAt } from './resolveAt';

export function registerNavigation(services: Services, classes: ClassDocuments): void {
  const { languages } = vscode;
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
        answerAt(services, document, position, token, (resolved) =>
          resolved.kind === 'symbol' ? new vscode.Hover(resolved.candidates.map(describe), resolved.range) : undefined,
        ),
    }),
    languages.registerDefinitionProvider(CLASS_DOCUMENTS, {
      provideDefinition: (document, position, token) =>
        answerAt(services, document, position, token, async (resolved) => {
          if (resolved.kind === 'variable') return resolved.locations.slice(0, 1);
          return declarationsOf(classes, resolved, document.uri);
        }),
    }),
  );
}

export async function declarationsOf(
  classes: ClassDocuments,
  { candidates }: Resolved & { kind: 'symbol' },
  from: vscode.Uri,
): Promise<vscode.Location[]> {
  const definitions = candidates.flatMap(({ definition }) => definition ?? []);
  const targets = await Promise.all(
    definitions.map(({ address, symbol }) => classes.targetFrom(from, address, [symbol])),
  );
  return targets.map(({ uri, ranges }) => new vscode.Location(uri, ranges.at(0) ?? new vscode.Position(0, 0)));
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
