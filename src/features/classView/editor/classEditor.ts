// Leads from a class that is opened as a file, from the Explorer or a link, to its source.
import * as vscode from 'vscode';
import { type StandIn, registerStandIn } from '../../../editor/documents/placeholderEditor';
import { selectedAddresses } from '../../../editor/selection';
import type { Services } from '../../../editor/services';
import type { ClassDocuments } from './classDocuments';

const NOTICE = 'This is a compiled class. Jardive shows its source when it is opened by itself.';

export function registerClassEditor(services: Services, classes: ClassDocuments): void {
  registerStandIn(services, 'jardive.class', NOTICE, (standIn) => leadToSource(classes, standIn));
}

async function leadToSource(classes: ClassDocuments, standIn: StandIn): Promise<void> {
  const [address] = selectedAddresses(standIn.uri);
  // The text is made first, so that a class which the user has left meanwhile does not come back.
  await classes.targetOf(address, [{}]);
  const tab = standIn.tab();
  if (!tab) return;
  await classes.open(address, undefined, { viewColumn: tab.group.viewColumn, preview: tab.isPreview });
  const stale = standIn.tab();
  if (stale) await vscode.window.tabGroups.close(stale, true);
}
