// Puts the services together. Nothing here starts a thread or reads a file.
import * as vscode from 'vscode';
import { Engine } from '../engine/engine';
import { Documents } from './documents/documents';
import { ResultsView } from './results/resultsView';
import { DiskChanges } from './roots/diskChanges';
import { Roots } from './roots/roots';
import { VirtualFiles } from './roots/virtualFiles';
import type { Services } from './services';
import { onDidChangeSettings, readSettings } from './settings';
import { ArchivesView } from '../features/browse/editor/archivesView';

export function createServices(context: vscode.ExtensionContext): Services {
  const log = vscode.window.createOutputChannel('Jardive', { log: true });
  const engine = new Engine({ settings: readSettings(), givesWay: true });
  const settings = onDidChangeSettings(() => (engine.settings = readSettings()));
  const virtualFiles = new VirtualFiles(engine.held);
  const changes = new DiskChanges();
  const roots = new Roots(context, engine, virtualFiles, changes);
  const archives = new ArchivesView({ engine, roots, changes, virtualFiles });
  const documents = new Documents({ engine, changes, virtualFiles, archives });
  const results = new ResultsView(log);
  const closeEngine = { dispose: () => void engine.close() };
  context.subscriptions.push(settings, results, documents, archives, roots, changes, closeEngine, log);
  return { context, engine, log, virtualFiles, changes, roots, documents, archives, results };
}
