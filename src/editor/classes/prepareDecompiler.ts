// Starts the decompiler when the user is a step away from a class. It ends by itself if none is opened.
import * as vscode from 'vscode';
import { pathOf } from '../../archive/address';
import { hasClassSuffix } from '../../java/disguisedClass';
import type { ArchivesView } from '../archives/archivesView';
import type { Services } from '../services';
import { CLASS_DOCUMENTS } from './classDocuments';

export function prepareDecompiler({ engine, log }: Pick<Services, 'engine' | 'log'>): void {
  engine
    .browse('prepareDecompiler', undefined)
    .result()
    .catch((error: unknown) => log.debug(`The decompiler was not started ahead: ${String(error)}`));
}

/** The way from a jar to one of its classes, a list of results, and a class whose names lead to others. */
export function registerPreparing(services: Services, archives: ArchivesView): void {
  services.context.subscriptions.push(
    archives.view.onDidExpandElement(async ({ element }) => {
      const children = (await element.children?.catch(() => [])) ?? [];
      const isJar = /\.(?:jar|war|jmod)$/.test(pathOf(element.address));
      if (isJar || children.some(({ address }) => hasClassSuffix(pathOf(address)))) prepareDecompiler(services);
    }),
    services.results.view.onDidChangeVisibility(({ visible }) => visible && prepareDecompiler(services)),
    vscode.window.onDidChangeActiveTextEditor((editor) => {
      if (editor && vscode.languages.match(CLASS_DOCUMENTS, editor.document)) prepareDecompiler(services);
    }),
  );
}
