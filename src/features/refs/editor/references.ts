// Find All References: the uses of a symbol in all archives, as positions in source.
import * as vscode from 'vscode';
import type { Problem } from '../../../archive/problem';
import { nearestFirst } from '../../../classes/nearestFirst';
import { guard } from '../../../editor/commands';
import { locate } from '../../../editor/documents/entryUri';
import { runIn } from '../../../editor/results/reportCommands';
import { type NamedScope, scopeOfOrigins } from '../../../editor/roots/namedScope';
import type { Services } from '../../../editor/services';
import { maxResults } from '../../../editor/settings';
import { describeUnread, incompleteFirst, withoutLinks } from '../../../editor/wording';
import { shortfallOf } from '../../../projects/shortfall';
import type { JavaSymbol } from '../../../java/source/token';
import { counted, formatCount } from '../../../search/records/counts';
import { CLASS_DOCUMENTS, type ClassDocuments } from '../../../editor/classes/classDocuments';
import { declarationsOf } from '../../../editor/classes/navigation';
import { answerAt } from '../../../editor/classes/resolveAt';
import type { ClassUsages } from '../findUsages';
import { usages } from '../refs';
import { locationOfUsage, usageResults } from './usageResults';

/** A position takes its class's source, and VS Code shows nothing until it has them all. */
const DECOMPILING_MILLISECONDS = 15_000;

export function registerReferences(services: Services, classes: ClassDocuments): void {
  services.context.subscriptions.push(
    vscode.languages.registerReferenceProvider(CLASS_DOCUMENTS, {
      provideReferences: (document, position, { includeDeclaration }, token) =>
        answerAt(services, document, position, token, async (resolved, signal) => {
          if (resolved.kind === 'variable') return resolved.locations.slice(includeDeclaration ? 0 : 1);
          const [{ symbol }] = resolved.candidates;
          const where = scopeOfOrigins(services.roots, resolved.origins);
          const uses = await referencesTo(services, classes, symbol, where, document.uri, signal);
          return [...(includeDeclaration ? await declarationsOf(classes, resolved, document.uri) : []), ...uses];
        }),
    }),
  );
}

async function referencesTo(
  services: Services,
  classes: ClassDocuments,
  symbol: JavaSymbol,
  where: NamedScope,
  from: vscode.Uri,
  signal: AbortSignal,
): Promise<vscode.Location[]> {
  const { engine, roots } = services;
  const found: ClassUsages[] = [];
  let total = 0;
  const problems: Problem[] = [];
  const cap = maxResults();
  for await (const { values } of usages(engine, await where.scope(), symbol, signal)) {
    for (const value of values) {
      if (value.type === 'problem') problems.push(value.problem);
      else if (++total <= cap) found.push(value);
    }
  }

  const byAddress = new Map(found.map((usage) => [usage.match.address, usage]));
  const locations = new Map<string, vscode.Location>();
  const deadline = Date.now() + DECOMPILING_MILLISECONDS;
  let shown = 0;
  for (const address of nearestFirst([...byAddress.keys()], locate(from).address)) {
    signal.throwIfAborted();
    if (Date.now() > deadline) break;
    roots.projects.noteOrigins(address, where.classPaths ?? []);
    const used = byAddress.get(address)!.uses.map((use) => locationOfUsage(use, symbol));
    const { uri, ranges } = await classes.targetFrom(from, address, used);
    for (const range of ranges) {
      locations.set(`${uri.toString()} ${range.start.line} ${range.start.character}`, new vscode.Location(uri, range));
    }
    shown++;
  }
  const shortfall = [
    ...(shown < total
      ? [`these are the references in the nearest ${formatCount(shown)} of ${counted(total, 'class', 'classes')}`]
      : []),
    ...shortfallOf(where.classPaths ?? []),
    ...(problems.length > 0 ? [describeUnread(problems)] : []),
  ];
  if (shortfall.length > 0)
    void guard(services, () => offerResults(services, classes, symbol, where, incompleteFirst(shortfall)));
  return [...locations.values()];
}

async function offerResults(
  services: Services,
  classes: ClassDocuments,
  symbol: JavaSymbol,
  where: NamedScope,
  message: string,
): Promise<void> {
  if (!(await vscode.window.showWarningMessage(withoutLinks(message), 'Show All in Results'))) return;
  await runIn(services, where, (scope) => usageResults(services, classes, symbol, scope));
}
