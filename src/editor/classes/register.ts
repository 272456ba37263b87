// Classes in the editor: their documents, the ways to open one, and navigation in it.
import * as vscode from 'vscode';
import { pathOf } from '../../archive/address';
import { hasClassSuffix } from '../../java/disguisedClass';
import type { CodeLocation } from '../../java/source/locate';
import type { Hit } from '../../search/content/hit';
import type { ArchivesView } from '../archives/archivesView';
import { type Placeholder, isDeliberate, registerPlaceholderEditor } from '../documents/placeholderEditor';
import { selectedAddresses } from '../selection';
import type { Services } from '../services';
import { registerOwnNavigation } from '../ownCode/navigation';
import { ProjectClasses } from '../ownCode/projectClasses';
import type { ClassDocuments } from './classDocuments';
import { registerNavigation } from './navigation';
import { registerOriginalLines } from './originalLines';
import { registerPreparing } from './prepareDecompiler';
import { registerRows } from './rows';
import { registerViewCommands } from './viewCommands';

const NOTICE = 'This is a compiled class. Jardive shows its source when it is opened by itself.';

export function registerClassView(services: Services, archives: ArchivesView): ProjectClasses {
  const { engine, documents } = services;
  const classes = new ProjectClasses(services);
  registerPlaceholderEditor(services, 'jardive.class', NOTICE, (placeholder) => leadToSource(classes, placeholder));
  registerViewCommands(services, classes);
  registerNavigation(services, classes);
  registerOwnNavigation(services, classes);
  registerOriginalLines(services, classes);
  registerPreparing(services, archives);
  registerRows(services, classes);

  documents.addOpener(async (address, { hit, ...options }) => {
    if (!hasClassSuffix(pathOf(address))) return false;
    await classes.open(address, hit && locationOf(hit), options);
    return true;
  });
  documents.addUriSource(async (address) => (hasClassSuffix(pathOf(address)) ? classes.uriOf(address) : undefined));
  archives.addTooltipSource(async ({ kind, address }, signal) => {
    if (kind !== 'file' || !hasClassSuffix(pathOf(address))) return [];
    const { declaration, release } = await engine.browse('classSummary', address, signal).result();
    return [declaration, `Compiled for Java ${release}`];
  });
  return classes;
}

function locationOf({ kind, text, textStart, textEnd }: Hit): CodeLocation | undefined {
  if (kind === 'constant') return { constant: { text, start: textStart, end: textEnd } };
  return kind === 'number' ? { number: text } : kind === 'name' ? { name: text } : undefined;
}

/** For a class that is opened as a file, from the Explorer or a link. */
async function leadToSource(classes: ClassDocuments, placeholder: Placeholder): Promise<void> {
  const [address] = selectedAddresses(placeholder.uri);
  // A worker may have to start first, and a class which the user has left meanwhile must not come back.
  await classes.uriOf(address);
  const tab = placeholder.tab();
  if (!tab) return;
  const options = { viewColumn: tab.group.viewColumn, preview: tab.isPreview, preserveFocus: !isDeliberate(tab) };
  await classes.open(address, undefined, options);
  const stale = placeholder.tab();
  if (stale) await vscode.window.tabGroups.close(stale, true);
}
