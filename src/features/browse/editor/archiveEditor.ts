// Leads from an archive that is opened as a file, as from the Explorer, to that archive in the tree.
import * as vscode from 'vscode';
import type { Address } from '../../../archive/address';
import { ProblemError } from '../../../archive/problem';
import { SCHEME } from '../../../editor/documents/entryUri';
import { type Placeholder, registerPlaceholderEditor } from '../../../editor/documents/placeholderEditor';
import { selectedAddresses } from '../../../editor/selection';
import type { Services } from '../../../editor/services';
import type { ArchivesView } from './archivesView';

const NOTICE =
  'This is an archive. Browse it in the Jardive view; to see what differs between two, use Select for Compare there.';

export function registerArchiveEditor(services: Services, archives: ArchivesView): void {
  registerPlaceholderEditor(services, 'jardive.archive', NOTICE, (placeholder) =>
    leadInto(services, archives, placeholder),
  );
}

async function leadInto(services: Services, archives: ArchivesView, placeholder: Placeholder): Promise<void> {
  const { uri } = placeholder;
  const [address] = selectedAddresses(uri);
  const isOtherFormat = await isAnotherFormat(services, address);
  const tab = placeholder.tab();
  if (!tab) return;
  const { viewColumn } = tab.group;
  await vscode.window.tabGroups.close(tab, true);
  if (isOtherFormat) await vscode.commands.executeCommand('vscode.openWith', uri, 'default', viewColumn);
  else await archives.reveal(address, { expand: true, focus: uri.scheme !== SCHEME });
}

/** A suffix may belong to another format as well, which is then left to VS Code. */
async function isAnotherFormat({ engine, virtualFiles }: Services, address: Address): Promise<boolean> {
  try {
    await virtualFiles.hold([address]);
    await engine.browse('children', address).all();
    return false;
  } catch (error) {
    return error instanceof ProblemError && error.kind === 'other-format';
  }
}
