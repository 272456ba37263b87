// The Archives view, its commands, and the ways that lead into it.
import * as vscode from 'vscode';
import { formatAddress, pathOf } from '../../archive/address';
import { isDirectoryName } from '../../archive/names';
import { suffixTest } from '../../archive/suffixes';
import { registerCommands } from '../commands';
import { openingOf, rowsAtKey } from '../rowGestures';
import { type Selectable, selectedAddresses, selectedOrActive } from '../selection';
import type { Services } from '../services';
import { ArchivesView } from './archivesView';
import type { Node } from './node';
import { registerRootCommands } from './rootCommands';

export function registerBrowse(services: Services): ArchivesView {
  const { documents, engine } = services;
  const archives = new ArchivesView(services);
  services.context.subscriptions.push(archives);
  registerRootCommands(services, archives);
  const isArchive = (path: string): boolean => suffixTest(engine.settings.suffixes)(path);
  const reveal = async (clicked?: Selectable): Promise<void> => {
    const address = selectedOrActive(clicked).at(0);
    if (address) await archives.reveal(address, { expand: isArchive(pathOf(address)), focus: true });
  };
  registerCommands(services, {
    _openEntry(node: Node) {
      for (let above = node.parent; above; above = above.parent) {
        if (above.classPath) services.roots.projects.noteOrigins(node.address, [above.classPath]);
      }
      return documents.open(node.address, openingOf(node));
    },
    refresh: () => archives.refresh(),
    revealActiveEntry: () => reveal(),
    reveal,
    // A key binding is given no row, and asks for the view's own instead.
    copyAddress: async (clicked?: Selectable | 'selection', selection?: unknown) => {
      const addresses =
        clicked === 'selection'
          ? selectedAddresses(undefined, await rowsAtKey(archives.view))
          : selectedOrActive(clicked, selection);
      if (addresses.length > 0) await vscode.env.clipboard.writeText(addresses.map(formatAddress).join('\n'));
    },
  });
  documents.addOpener(async (address, { hit, preserveFocus }) => {
    const path = pathOf(address);
    const isContainer = isDirectoryName(path) || (!hit && isArchive(path));
    if (isContainer) await archives.reveal(address, { expand: true, focus: !preserveFocus });
    return isContainer;
  });
  return archives;
}
