// Outline, hover and Go to Definition in a class's document, and in an entry of source.
import * as vscode from 'vscode';
import { locate } from '../documents/entryUri';
import { symbolKindOf } from '../icons';
import type { Services } from '../services';
import { textEncoding } from '../settings';
import type { OutlineNode } from '../../engine/classText/classDocumentJobs';
import {
  CLASS_DOCUMENTS,
  type ClassDocuments,
  isSourceEntry,
  requestOf,
  toRange,
  unlessUnreadable,
} from './classDocuments';
import { hoverOf } from './hover';
import { type Resolved, answerAt } from './resolveAt';

export function registerNavigation(services: Services, classes: ClassDocuments): void {
  const { languages } = vscode;
  const { engine, roots } = services;
  services.context.subscriptions.push(
    languages.registerDocumentSymbolProvider(CLASS_DOCUMENTS, {
      async provideDocumentSymbols({ uri }) {
        const request = requestOf(uri);
        if (!request) return undefined;
        const job = isSourceEntry(uri)
          ? engine.browse('sourceOutline', { address: request.address, encoding: textEncoding() })
          : engine.browse('classOutline', request);
        return (await job.result().catch(unlessUnreadable))?.map(documentSymbol);
      },
    }),
    languages.registerHoverProvider(CLASS_DOCUMENTS, {
      provideHover: (document, position, token) =>
        answerAt(services, document, position, token, async (resolved) => {
          if (resolved.kind !== 'symbol') return undefined;
          const classPath = await roots.projects.classPathOf(locate(document.uri).address);
          return hoverOf(services, resolved.candidates, resolved.range, classPath);
        }),
    }),
    languages.registerDefinitionProvider(CLASS_DOCUMENTS, {
      provideDefinition: async (document, position, token) =>
        (await answerAt(services, document, position, token, async (resolved) => {
          if (resolved.kind === 'variable') return resolved.locations.slice(0, 1);
          return declarationsOf(classes, resolved, document.uri, true);
        })) ?? declaredInSources(services, document.uri, position),
    }),
  );
}

/** For an entry of source whose class is not at hand. */
async function declaredInSources(
  { engine, documents }: Services,
  uri: vscode.Uri,
  { line, character }: vscode.Position,
): Promise<vscode.Location[] | undefined> {
  if (!isSourceEntry(uri)) return undefined;
  const request = { address: locate(uri).address, encoding: textEncoding(), position: { line, character } };
  const found = (await engine.browse('declaredInSources', request).result().catch(unlessUnreadable)) ?? [];
  return Promise.all(
    found.map(async ({ address, range }) => new vscode.Location(await documents.uriOf(address), toRange(range))),
  );
}

export async function declarationsOf(
  classes: ClassDocuments,
  { candidates }: Resolved & { kind: 'symbol' },
  from: vscode.Uri,
  isJump = false,
): Promise<vscode.Location[]> {
  const definitions = candidates.flatMap(({ definition }) => definition ?? []);
  const targets = await Promise.all(
    definitions.map(({ address, symbol }) =>
      // Several are shown as a list, which cannot follow a text that changes.
      isJump && definitions.length === 1
        ? classes.targetNowFrom(from, address, symbol)
        : classes.targetFrom(from, address, [symbol]),
    ),
  );
  return targets.map(({ uri, ranges }) => new vscode.Location(uri, ranges.at(0) ?? new vscode.Position(0, 0)));
}

function documentSymbol({
  kind,
  name,
  parameters,
  receiver,
  range,
  nameRange,
  children,
}: OutlineNode): vscode.DocumentSymbol {
  const plain = (receiver ? `${receiver}.` : '') + (parameters ? `${name}(${parameters.join(', ')})` : name);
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
