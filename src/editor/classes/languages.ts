// VS Code knows neither Kotlin nor Scala. Unless an extension does, Jardive's own grammars colour them in its documents.
import * as vscode from 'vscode';
import { languageOf } from '../../java/source/language';
import { guard } from '../commands';
import { SCHEME } from '../documents/entryUri';
import type { Services } from '../services';

export const LANGUAGE_IDS = ['java', 'groovy', 'kotlin', 'jardive-kotlin', 'scala', 'jardive-scala'];

/** The ids are Jardive's own and claim no files, so that they never displace a language's own extension. */
export async function languageIdOf(language: 'kotlin' | 'scala'): Promise<string> {
  return (await vscode.languages.getLanguages()).includes(language) ? language : `jardive-${language}`;
}

export function registerLanguages(services: Services): void {
  const colour = (document: vscode.TextDocument): unknown =>
    guard(services, async () => {
      const language = document.uri.scheme === SCHEME && languageOf(document.uri.path);
      if (document.languageId !== 'plaintext' || (language !== 'kotlin' && language !== 'scala')) return;
      const id = await languageIdOf(language);
      if (!document.isClosed) await vscode.languages.setTextDocumentLanguage(document, id);
    });
  vscode.workspace.textDocuments.forEach(colour);
  services.context.subscriptions.push(vscode.workspace.onDidOpenTextDocument(colour));
}
