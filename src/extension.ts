// The extension's entry point: every feature of the editor, each given the ones that it builds on.
import * as vscode from 'vscode';
import { registerInputCommands } from './editor/pickers/inputOptions';
import { registerScopeCommands } from './editor/results/reportCommands';
import { registerResultCommands } from './editor/results/resultCommands';
import { registerRowGestures } from './editor/rowGestures';
import { createServices } from './editor/services';
import { registerAgents } from './features/mcp/editor';
import { registerBrowse } from './editor/archives/register';
import { registerChecksums } from './features/showChecksums/editor';
import { Hierarchies } from './editor/classes/hierarchies';
import { registerClassView } from './editor/classes/register';
import { registerCompare } from './features/diff/editor/register';
import { registerDependencies } from './features/classpath/editor/register';
import { registerDuplicates } from './features/duplicates/editor';
import { registerExtract } from './features/extract/editor/register';
import { registerFindEntry } from './features/find/editor/findEntry';
import { registerFindText } from './features/find/editor/findText';
import { registerTypeHierarchy } from './features/subtypes/editor';
import { registerIndexing } from './features/index/editor';
import { registerArchivePages } from './features/info/editor/register';
import { registerLibraries } from './features/libraries/editor/register';
import { registerLinkage } from './features/check/editor/register';
import { registerOpenAddress } from './features/openAddress/editor';
import { registerPasswords } from './editor/passwords';
import { registerRead } from './features/cat/editor';
import { registerStackTraces } from './features/openStackTrace/editor/register';
import { registerSymbols } from './features/symbols/editor/register';
import { registerUsages } from './features/refs/editor/register';
import { registerWhich } from './features/which/editor';

/** What it returns is no API: only the extension's own tests are given it. */
export function activate(context: vscode.ExtensionContext): object | undefined {
  const services = createServices(context);
  registerRowGestures(services);
  registerInputCommands(services);
  registerResultCommands(services);
  registerScopeCommands(services);

  const archives = registerBrowse(services);
  const unlock = registerPasswords(services, archives);
  const classes = registerClassView(services, archives);
  const hierarchies = new Hierarchies(services, classes);
  const agents = registerAgents(services);
  registerChecksums(services);
  registerCompare(services, classes, unlock);
  registerDependencies(services, archives);
  registerDuplicates(services, archives);
  registerExtract(services, unlock);
  registerFindEntry(services);
  registerFindText(services);
  registerTypeHierarchy(services, hierarchies);
  registerIndexing(services);
  registerArchivePages(services, archives, unlock);
  registerLibraries(services, archives);
  registerLinkage(services, classes);
  registerOpenAddress(services);
  registerRead(services);
  registerStackTraces(services, classes);
  registerSymbols(services, classes);
  registerUsages(services, classes, hierarchies);
  registerWhich(services);
  return context.extensionMode === vscode.ExtensionMode.Test ? { ...services, agents, archives, classes } : undefined;
}
