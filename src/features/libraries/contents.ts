// The files of one library, whether they are in an archive, in a folder inside one, or in a folder on disk.
import { join } from 'node:path';
import { type Address, childAddress, nameOf } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { attempt } from '../../archive/attempt';
import { Item } from '../../archive/item';
import { listDiskFolder } from '../../archive/listDiskFolder';
import { OpenFile } from '../../archive/openFile';
import { type Problem, toProblem } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import { type ClassLocation, classAt } from '../../java/className';

export interface Contents {
  readonly address: Address;
  /** Relative to the library's top, with forward slashes. */
  readonly names: readonly string[];
  /** Nothing if the file at this position cannot be read; the cause is then among the problems. */
  read<T>(position: number, use: (item: Item) => Promise<T>): Promise<T | undefined>;
}

/** `prefix` names a folder in the archive, and `leftOut` those of its folders that are libraries of their own. */
export function archiveContents(
  archive: Archive,
  problems: Problem[],
  prefix = '',
  leftOut: readonly string[] = [],
): Contents {
  const names: string[] = [];
  const indexes: number[] = [];
  for (let index = 0; index < archive.listing.count; index++) {
    const name = archive.listing.name(index);
    if (!name.startsWith(prefix) || leftOut.some((folder) => name.startsWith(folder))) continue;
    names.push(name.slice(prefix.length));
    indexes.push(index);
  }
  return {
    address: prefix ? childAddress(archive.address, { name: prefix }) : archive.address,
    names,
    read(position, use) {
      const item = Item.ofEntry(archive, indexes[position], prefix + names[position]);
      return attempt(item, problems, () => use(item));
    },
  };
}

/** Only what is in the folders `within`, and not in those `leftOut`. Links are not followed. */
export function folderContents(
  address: Address,
  problems: Problem[],
  context: ReadContext,
  { within = [''], leftOut = [] }: { within?: readonly string[]; leftOut?: readonly string[] } = {},
): Contents {
  const names: string[] = [];
  for (const folders = [...within]; folders.length > 0; context.checkpoint()) {
    const folder = folders.pop()!;
    if (leftOut.includes(folder)) continue;
    try {
      for (const child of listDiskFolder(join(address.file, folder))) {
        if (child.isDirectory()) folders.push(`${folder}${child.name}/`);
        else if (child.isFile()) names.push(folder + child.name);
      }
    } catch {
      // The scan meets the same folder, and reports it.
    }
  }
  return {
    address,
    names: names.sort(),
    async read(position, use) {
      const path = join(address.file, names[position]);
      let file: OpenFile | undefined;
      try {
        return await use(Item.ofFile((file = new OpenFile(path, context))));
      } catch (error) {
        context.checkpoint();
        problems.push(toProblem(error, { file: path, steps: [] }));
        return undefined;
      } finally {
        file?.close();
      }
    },
  };
}

/** Without `module-info` and a multi-release jar's variants, which an older JVM ignores. */
export function* classesIn({ address, names }: Contents): Generator<ClassLocation & { readonly position: number }> {
  const archiveName = nameOf(address);
  for (const [position, name] of names.entries()) {
    const location = classAt(name, archiveName);
    if (location && !location.release && !location.name.endsWith('module-info')) yield { ...location, position };
  }
}
