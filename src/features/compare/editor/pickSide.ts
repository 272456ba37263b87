// Asks for one side of a comparison: an archive under the roots, or any file or folder.
import * as vscode from 'vscode';
import { type Address, fileAddress, nameOf } from '../../../archive/address';
import { isProblem } from '../../../engine/scanTargets';
import { parseFileName } from '../../../classpath/parseFileName';
import { fileOfUri } from '../../../editor/roots/fileUri';
import type { Services } from '../../../editor/services';
import { withoutIcons } from '../../../editor/wording';

type Item = vscode.QuickPickItem & ({ readonly address: Address } | { readonly browse: 'file' | 'folder' });

const BROWSE_ITEMS: readonly Item[] = [
  { label: '$(file) Another File…', browse: 'file', alwaysShow: true },
  { label: '$(folder) A Folder…', browse: 'folder', alwaysShow: true },
];

/** The other builds and versions of `other` come first. Nothing if the user cancels. */
export async function pickSide(services: Services, title: string, other?: Address): Promise<Address | undefined> {
  const placeHolder = 'For a nested archive, use Select for Compare in its menu';
  const item = await vscode.window.showQuickPick(itemsOf(services, other), {
    title,
    placeHolder,
    matchOnDescription: true,
  });
  if (!item || 'address' in item) return item?.address;
  const canSelectFolders = item.browse === 'folder';
  const uris = await vscode.window.showOpenDialog({ title, canSelectFolders, canSelectFiles: !canSelectFolders });
  return uris && fileAddress(fileOfUri(uris[0]));
}

async function itemsOf({ roots }: Services, other?: Address): Promise<Item[]> {
  const all = roots.all();
  const artifact = other && parseFileName(nameOf(other)).artifact;
  const akin: Item[] = [];
  const rest: Item[] = [];
  for (const root of all) {
    for (const found of await roots.archivesOf(root).archives()) {
      const { address } = found;
      if (isProblem(found) || (other?.steps.length === 0 && address.file === other.file)) continue;
      const name = nameOf(address);
      const folder = [all.length > 1 && root.label, found.relative.slice(0, -name.length - 1)]
        .filter(Boolean)
        .join('/');
      const item = { label: withoutIcons(name), description: withoutIcons(folder), address };
      (artifact && parseFileName(name).artifact === artifact ? akin : rest).push(item);
    }
  }
  return [...akin, ...rest, ...BROWSE_ITEMS];
}
