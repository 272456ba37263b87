// From an address to the item, archive or folder that it names.
import { setTimeout as sleep } from 'node:timers/promises';
import { type Address, type Step, childAddress, fileAddress } from './address';
import { Archive } from './archive';
import { MergedArchive } from './image/mergedArchive';
import { Item } from './item';
import { isDirectoryName } from './names';
import { OpenFile } from './openFile';
import { ProblemError, errorAt } from './problem';
import type { ReadContext } from './readContext';

/** A folder inside an archive, with or without an entry of its own. The root's prefix is empty. */
export interface Folder {
  readonly archive: Archive;
  readonly prefix: string;
}

const RETRY_DELAYS = [100, 400];

/** Runs `work` on an open file and closes it. Runs it again if the file changed meanwhile, so it must only read. */
export async function withFile<T>(
  address: Address,
  context: ReadContext,
  work: (file: OpenFile) => Promise<T>,
): Promise<T> {
  for (let attempt = 0; ; attempt++) {
    let file: OpenFile | undefined;
    try {
      file = new OpenFile(address.file, context);
      // A change explains a failure better than the failure does.
      return await work(file).finally(() => file?.checkUnchanged());
    } catch (error) {
      const hasChanged = error instanceof ProblemError && error.kind === 'changed';
      if (!hasChanged || attempt === RETRY_DELAYS.length) {
        throw errorAt(error, file && !hasChanged ? address : fileAddress(address.file));
      }
    } finally {
      file?.close();
    }
    await sleep(RETRY_DELAYS[attempt]);
  }
}

/** Opens an archive, or the manifest of an image. A failure names that item, not whatever was wanted inside it. */
export async function enter(item: Item, policy: 'browse' | 'lookup' = 'browse'): Promise<Archive> {
  try {
    return (await MergedArchive.open(item, policy)) ?? (await Archive.open(item, policy));
  } catch (error) {
    throw errorAt(error, item.address);
  }
}

export async function itemAt(file: OpenFile, steps: readonly Step[]): Promise<Item> {
  let item = Item.ofFile(file);
  for (const step of steps) {
    const archive = await enter(item);
    const found = archive.find(step);
    if (!found) throw missing(archive, step);
    item = found;
  }
  return item;
}

/** The folder that the steps name, or the root of the archive that they name. */
export async function folderAt(file: OpenFile, steps: readonly Step[]): Promise<Folder> {
  const last = steps.at(-1);
  if (!last || !isDirectoryName(last.name)) return { archive: await enter(await itemAt(file, steps)), prefix: '' };
  const archive = await enter(await itemAt(file, steps.slice(0, -1)));
  if (!hasFolder(archive, last.name)) throw missing(archive, last);
  return { archive, prefix: last.name };
}

export function hasFolder({ listing }: Archive, prefix: string): boolean {
  for (let index = 0; index < listing.count; index++) {
    if (listing.name(index).startsWith(prefix)) return true;
  }
  return false;
}

export function missing(archive: Archive, step: Step): ProblemError {
  return new ProblemError('not-found', 'no such entry', childAddress(archive.address, step));
}

/** The item with content at these steps. */
export async function fileAt(file: OpenFile, steps: readonly Step[]): Promise<Item> {
  if (isDirectoryName(steps.at(-1)?.name ?? '')) throw new ProblemError('invalid', 'a folder, not a file');
  return itemAt(file, steps);
}

/** Streams the content at an address. */
export async function* chunksAt(address: Address, context: ReadContext): AsyncGenerator<Buffer> {
  let file: OpenFile | undefined;
  try {
    file = new OpenFile(address.file, context);
    try {
      for await (const chunk of (await fileAt(file, address.steps)).chunks()) {
        file.checkUnchanged();
        yield chunk;
      }
    } finally {
      file.checkUnchanged();
    }
  } catch (error) {
    throw errorAt(error, file ? address : fileAddress(address.file));
  } finally {
    file?.close();
  }
}
