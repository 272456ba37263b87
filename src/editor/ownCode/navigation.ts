// Go to Definition and hover in the project's own Java and Kotlin files, wherever no language server answers.
import * as vscode from 'vscode';
import type { ClassDocuments } from '../classes/classDocuments';
import { hoverOf } from '../classes/hover';
import { declarationsOf } from '../classes/navigation';
import { type Resolved, answerAt } from '../classes/resolveAt';
import type { Services } from '../services';
import { OWN_FILES } from './ownFiles';

export function registerOwnNavigation(services: Services, classes: ClassDocuments): void {
  /** The questions that `isAnswered` has put to all providers, and that are yet to come back to this one. */
  const probes: string[] = [];
  const keyOf = (uri: vscode.Uri, { line, character }: vscode.Position): string =>
    `${line} ${character} ${uri.toString()}`;

  /** There are many servers, and one that is installed may be off or still importing, so the name itself is tried. */
  async function isAnswered(document: vscode.TextDocument, position: vscode.Position): Promise<boolean> {
    const word = document.getWordRangeAtPosition(position);
    if (!word || (services.java.api && document.uri.path.endsWith('.java'))) return true;
    // Another place in the word, since a click may follow a hover at the same one, and must not be taken for this.
    const second = word.start.translate(0, 1);
    const other = position.isEqual(second) ? word.start : second;
    const key = keyOf(document.uri, other);
    probes.push(key);
    try {
      const found = await vscode.commands.executeCommand<unknown[]>(
        'vscode.executeDefinitionProvider',
        document.uri,
        other,
      );
      return found.length > 0;
    } finally {
      probes.splice(probes.indexOf(key), 1);
    }
  }

  const provider =
    <T>(answer: (resolved: Resolved & { kind: 'symbol' }, uri: vscode.Uri) => Promise<T>) =>
    async (
      document: vscode.TextDocument,
      position: vscode.Position,
      token: vscode.CancellationToken,
    ): Promise<T | undefined> =>
      (await isAnswered(document, position))
        ? undefined
        : answerAt(services, document, position, token, (resolved) =>
            resolved.kind === 'symbol' ? answer(resolved, document.uri) : undefined,
          );

  const define = provider((resolved, uri) => {
    for (const { definition } of resolved.candidates)
      services.roots.projects.noteOrigins(definition!.address, resolved.origins);
    return declarationsOf(classes, resolved, uri, true);
  });
  services.context.subscriptions.push(
    vscode.languages.registerDefinitionProvider(OWN_FILES, {
      provideDefinition: (document, position, token) =>
        probes.includes(keyOf(document.uri, position)) ? undefined : define(document, position, token),
    }),
    vscode.languages.registerHoverProvider(OWN_FILES, {
      provideHover: provider(({ candidates, range, origins }) => hoverOf(services, candidates, range, origins.at(0))),
    }),
  );
}
