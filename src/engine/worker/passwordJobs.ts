// The job that finds what still needs a password on the way to an address.
import type { Address } from '../../archive/address';
import { Item } from '../../archive/item';
import { isDirectoryName } from '../../archive/names';
import { folderAt, itemAt, withFile } from '../../archive/openAddress';
import type { OpenFile } from '../../archive/openFile';
import { errorAt, toProblem } from '../../archive/problem';
import type { JobContext } from './jobContext';

/** What is wanted: an entry's `content`, an archive's `listing`, or the `entries` of an archive or a folder in it. */
export type Need = 'content' | 'listing' | 'entries';

interface LockRequest {
  readonly address: Address;
  readonly need: Need;
  /** Is tried as well as the known ones. */
  readonly password?: string;
}

export interface Lock {
  /** The archive that has the password. */
  readonly archive: Address;
  /** How many reads succeed before it. One address may have two locks: an entry's, and that of the archive in it. */
  readonly depth: number;
}

export const passwordJobs = {
  /** Nothing if no password is lacking. Any other problem is left for the real read to report. */
  async findLock({ address, need, password }: LockRequest, context: JobContext): Promise<Lock | undefined> {
    const { settings } = context;
    const passwords = password === undefined ? settings.passwords : [password, ...(settings.passwords ?? [])];
    let depth = 0;
    let reading: Item | undefined;
    try {
      await withFile(address, { ...context, settings: { ...settings, passwords } }, async (file) => {
        depth = 0;
        for await (const item of itemsOnTheWay(file, address, need)) {
          depth++;
          await startReading((reading = item));
          reading = undefined;
          depth++;
        }
      });
      return undefined;
    } catch (error) {
      context.checkpoint();
      const problem = toProblem(error, address);
      if (problem.kind !== 'encrypted') return undefined;
      return { archive: reading?.archive?.address ?? problem.address, depth };
    }
  },
};

async function* itemsOnTheWay(file: OpenFile, { steps }: Address, need: Need): AsyncGenerator<Item> {
  const isFolder = isDirectoryName(steps.at(-1)?.name ?? '');
  for (let count = 1; count <= steps.length - (isFolder ? 1 : 0); count++) yield itemAt(file, steps.slice(0, count));
  if (!isFolder && need === 'content') return;
  const { archive, prefix } = await folderAt(file, steps);
  // Nearly always one password serves a whole archive, so its first encrypted entry stands for all.
  for (let index = 0; need === 'entries' && index < archive.listing.count; index++) {
    const item = Item.ofEntry(archive, index);
    if (!item.name.startsWith(prefix) || !item.entry.encrypted) continue;
    yield item;
    return;
  }
}

/** A reader proves the password before it gives the first bytes. */
async function startReading(item: Item): Promise<void> {
  if (!item.entry.encrypted) return;
  const chunks = item.chunks();
  try {
    await chunks.next();
  } catch (error) {
    throw errorAt(error, item.address);
  } finally {
    await chunks.return(undefined);
  }
}
