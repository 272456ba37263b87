// Asks for one side of a comparison: an archive under the roots, or any file or folder.
import { access, readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { type Address, fileAddress, nameOf } from '../../../archive/address';
import { folderOfImage } from '../../../editor/roots/rootArchives';
import { isProblem } from '../../../engine/scanTargets';
import { compareVersions } from '../../../projects/compareVersions';
import { parseFileName } from '../../../projects/parseFileName';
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
      if (isProblem(found)) continue;
      const address = folderOfImage(found) ?? found.address;
      if (other?.steps.length === 0 && address.file === other.file) continue;
      const name = nameOf(address);
      const folder = [all.length > 1 && root.label, found.relative.slice(0, -nameOf(found.address).length - 1)]
        .filter(Boolean)
        .join('/');
      const item = { label: withoutIcons(name), description: withoutIcons(folder), address };
      (artifact && parseFileName(name).artifact === artifact ? akin : rest).push(item);
    }
  }
  const libraries = new Map(
    (await roots.projects.all()).flatMap(({ entries }) => entries).map((it) => [it.address.file, it]),
  );
  for (const [file, { address, group, isOwn }] of libraries) {
    if (group && !isOwn && file !== other?.file && file.endsWith('.jar'))
      rest.push({ label: withoutIcons(nameOf(address)), description: withoutIcons(group), address });
  }
  const listed = new Set(akin.map((it) => 'address' in it && it.address.file));
  const stored = other?.steps.length === 0 ? (await otherVersions(other.file)).filter((file) => !listed.has(file)) : [];
  const versions = stored.map((file) => ({
    label: withoutIcons(basename(file)),
    description: 'in the repository',
    address: fileAddress(file),
  }));
  return [...akin, ...versions, ...rest, ...BROWSE_ITEMS];
}

/** For a jar in a Maven repository, which lies at `artifact/version/artifact-version.jar`. The newest first. */
async function otherVersions(jar: string): Promise<string[]> {
  const folder = dirname(dirname(jar));
  const jarOf = (version: string): string => join(folder, version, `${basename(folder)}-${version}.jar`);
  if (jar !== jarOf(basename(dirname(jar)))) return [];
  const jars = (await readdir(folder).catch(() => [])).sort((a, b) => compareVersions(b, a)).map(jarOf);
  const present = await Promise.all(
    jars.map((file) =>
      access(file).then(
        () => file,
        () => [],
      ),
    ),
  );
  return present.flat().filter((file) => file !== jar);
}
