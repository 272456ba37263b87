// Find Usages: of a class in a view, of the name under the cursor, or of what is typed.
import * as vscode from 'vscode';
import { pathOf } from '../../../archive/address';
import { registerCommands } from '../../../editor/commands';
import { runIn } from '../../../editor/results/reportCommands';
import { scopeOfOrigins } from '../../../editor/roots/namedScope';
import { type Selectable, selectedAddresses, selectedText } from '../../../editor/selection';
import type { Services } from '../../../editor/services';
import { describeError, withoutLinks } from '../../../editor/wording';
import { hasClassSuffix } from '../../../java/disguisedClass';
import type { JavaSymbol } from '../../../java/source/token';
import { compileSymbolQuery } from '../../../java/symbolQuery';
import type { ResolvedClassPath } from '../../../projects/resolution';
import { resolveAt } from '../../../editor/classes/resolveAt';
import type { ClassDocuments } from '../../../editor/classes/classDocuments';
import type { Hierarchies } from '../../../editor/classes/hierarchies';
import { registerCallHierarchy } from './callHierarchy';
import { registerReferences } from './references';
import { symbolText, usageResults } from './usageResults';

export function registerUsages(services: Services, classes: ClassDocuments, hierarchies: Hierarchies): void {
  registerCallHierarchy(services, hierarchies);
  registerReferences(services, classes);
  const find = async (symbol?: string | JavaSymbol, origins: readonly ResolvedClassPath[] = []): Promise<void> => {
    const where = scopeOfOrigins(services.roots, origins);
    if (symbol) await runIn(services, where, (scope) => usageResults(services, classes, symbol, scope));
  };
  registerCommands(services, {
    findUsages: async (given?: unknown) => find(typeof given === 'string' ? given : await askForSymbol(services)),
    async findUsagesHere(clicked?: Selectable) {
      const pointed = await symbolPointedAt(services, clicked);
      await find(pointed?.symbol ?? (await askForSymbol(services)), pointed?.origins);
    },
  });
}

interface Pointed<Named> {
  readonly symbol: Named;
  readonly origins?: readonly ResolvedClassPath[];
}

/** A row's menu passes its node, and an editor's menu its URI. */
async function symbolPointedAt(
  services: Services,
  clicked?: Selectable,
): Promise<Pointed<string | JavaSymbol> | undefined> {
  if (!clicked || clicked instanceof vscode.Uri) return symbolAtCursor(services);
  const [address] = selectedAddresses(clicked);
  if (!address || !hasClassSuffix(pathOf(address))) return undefined;
  await services.virtualFiles.hold([address]);
  const { name } = await services.engine.browse('classSummary', address).result();
  return { symbol: symbolText({ owner: name }), origins: await services.roots.projects.classPathsOf(address) };
}

async function symbolAtCursor(services: Services): Promise<Pointed<JavaSymbol> | undefined> {
  const editor = vscode.window.activeTextEditor;
  const resolved = editor && (await resolveAt(services, editor.document.uri, editor.selection.start));
  if (resolved?.kind !== 'symbol' || resolved.candidates.length === 0) return undefined;
  return { symbol: resolved.candidates[0].symbol, origins: resolved.origins };
}

async function askForSymbol(services: Services): Promise<string | undefined> {
  const symbol = (await symbolAtCursor(services))?.symbol;
  const typed = await vscode.window.showInputBox({
    title: 'Find Usages',
    prompt: 'A package, a class or a member. Bytecode shows neither reflection nor inlined constants.',
    placeHolder: 'com.acme.*, com.acme.Cart, Cart#total or Cart#add(Item, int)',
    value: symbol ? symbolText(symbol) : selectedText(),
    validateInput: complaintAbout,
  });
  return typed?.trim();
}

/** A name that is still being typed ends in a separator, and is no mistake yet. */
function complaintAbout(text: string): string | undefined {
  try {
    if (!/^$|[.#/:]$|\([^)]*$/.test(text.trim())) compileSymbolQuery(text);
    return undefined;
  } catch (error) {
    return withoutLinks(describeError(error));
  }
}
