// What every feature of the editor is built on.
import type * as vscode from 'vscode';
import type { Engine } from '../engine/engine';
import type { Documents } from './documents/documents';
import type { ResultsView } from './results/resultsView';
import type { DiskChanges } from './roots/diskChanges';
import type { Roots } from './roots/roots';
import type { VirtualFiles } from './roots/virtualFiles';
import type { ArchivesView } from '../features/browse/editor/archivesView';

export interface Services {
  readonly context: vscode.ExtensionContext;
  readonly engine: Engine;
  readonly log: vscode.LogOutputChannel;
  readonly virtualFiles: VirtualFiles;
  readonly changes: DiskChanges;
  readonly roots: Roots;
  readonly documents: Documents;
  readonly archives: ArchivesView;
  readonly results: ResultsView;
}
