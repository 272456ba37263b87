// The children of a folder on disk, each with the type that it really has.
import { type Dirent, lstatSync, readdirSync } from 'node:fs';
import { sep } from 'node:path';

export type DiskChild = Pick<Dirent, 'name' | 'isFile' | 'isDirectory' | 'isSymbolicLink'>;

/** Sorted by name. */
export function listDiskFolder(folder: string): DiskChild[] {
  return readdirSync(folder, { withFileTypes: true })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((child) => (child.isSymbolicLink() ? confirmed(folder, child) : child));
}

/** Windows lists every reparse point as a link, also the plain files and folders that OneDrive keeps. */
function confirmed(folder: string, listed: Dirent): DiskChild {
  try {
    return Object.assign(lstatSync(folder + sep + listed.name), { name: listed.name });
  } catch {
    return listed;
  }
}
