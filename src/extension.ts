// Activation: wiring, no logic.
import * as vscode from 'vscode';
import { registerExtraction } from './features/extract/editor/register';
import { registerOpenAddress } from './features/openAddress/editor';
import { registerShowChecksums } from './features/checksums/editor';
import { registerClasses } from './features/classView/editor/register';
import { createServices } from './editor/createServices';
import { registerArchiveEditor } from './features/browse/editor/archiveEditor';
import { registerManifestCommands } from './features/read/editor';
import { registerReports } from './features/libraries/editor/register';
import { registerResultCommands } from './editor/results/resultCommands';
import { registerRootCommands } from './editor/roots/rootCommands';
import { registerRowGestures } from './editor/rowGestures';
import { registerFindEntry } from './features/find/editor/findEntry';
import { registerFindText } from './features/find/editor/findText';
import { registerInputCommands } from './editor/pickers/inputOptions';
import type { Services } from './editor/services';
import { registerTreeCommands } from './features/browse/editor/register';

/** The services are no API: only the extension's own tests are given them. */
export function activate(context: vscode.ExtensionContext): Services | undefined {
  const services = createServices(context);
  registerRootCommands(services);
  registerRowGestures(services);
  registerTreeCommands(services);
  registerArchiveEditor(services);
  registerManifestCommands(services);
  registerInputCommands(services);
  registerFindEntry(services);
  registerFindText(services);
  registerResultCommands(services);
  registerExtraction(services);
  registerShowChecksums(services);
  registerReports(services);
  registerOpenAddress(services, registerClasses(services));
  return context.extensionMode === vscode.ExtensionMode.Test ? services : undefined;
}
