// Reads every class that one entry of a class path offers to a class loader.
import { join } from 'node:path';
import { type Address, archiveOf, fileAddress, nameOf, pathOf } from '../../archive/address';
import { Archive } from '../../archive/archive';
import { Item } from '../../archive/item';
import { listDiskFolder } from '../../archive/listDiskFolder';
import { isDirectoryName } from '../../archive/names';
import { folderAt, itemAt, withFile } from '../../archive/openAddress';
import { type Problem, toProblem } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import { type ClassLocation, classAt, isClassName } from '../../java/className';
import { whyIgnored } from '../../java/multiRelease';
import { isFolder } from '../machine';
import { type Addressed, ClassQueue, QueuedClass } from './classQueue';
import type { Outlined } from './linker';

export interface EntryClasses<Value> {
  /** By internal name. */
  readonly classes: Map<string, Value>;
  /** The classes that are there and could not be read. */
  readonly unreadable: Set<string>;
  /** False if the entry itself could not be listed in full. */
  isWhole: boolean;
  readonly problems: Problem[];
}

export interface ClassReading<Value> {
  readonly context: ReadContext;
  /** The Java release that runs the program. Without it, a multi-release jar gives its base classes. */
  readonly release?: number;
  /** It may keep the bytes. */
  readonly examine: (bytes: Buffer, file: Addressed) => Value;
  /** Sees the entry if it is an archive. */
  readonly onArchive?: (archive: Archive) => Promise<void>;
}

/** A class that is not where its name says is left out, since the JVM would refuse it. */
export async function readClasses<Value extends Outlined>(
  entry: Address,
  reading: ClassReading<Value>,
): Promise<EntryClasses<Value>> {
  return (await beginClasses(entry, reading))();
}

/** The first half of `readClasses`, after which the file is closed and the classes inflate. It gives the second half. */
export async function beginClasses<Value extends Outlined>(
  entry: Address,
  reading: ClassReading<Value>,
): Promise<() => Promise<EntryClasses<Value>>> {
  const { context } = reading;
  const found: EntryClasses<Value> = { classes: new Map(), unreadable: new Set(), isWhole: true, problems: [] };
  const queue = new ClassQueue(reading.examine, context);
  let failure: Problem | undefined;
  try {
    if (entry.steps.length === 0 && !context.held.has(entry.file) && isFolder(entry.file)) {
      for (const path of classFilesBelow(entry.file, '')) {
        const address = fileAddress(join(entry.file, path));
        await withFile(address, context, async (file) =>
          queue.add(new QueuedClass(path.slice(0, -'.class'.length), address), Item.ofFile(file)),
        );
      }
    } else {
      await withFile(entry, context, async (file) => {
        const isInFolder = archiveOf(entry) && isDirectoryName(pathOf(entry));
        const { archive, prefix } = isInFolder
          ? await folderAt(file, entry.steps)
          : { archive: await Archive.open(await itemAt(file, entry.steps), 'pass'), prefix: '' };
        try {
          if (archive.damage) {
            found.isWhole = false;
            found.problems.push({ address: archive.address, kind: 'damaged', message: archive.damage });
          }
          await archive.source();
          if (!isInFolder) await reading.onArchive?.(archive);
          await queue.addEntries(archive, await loadedEntries(archive, prefix, reading.release, found.problems));
        } finally {
          archive.close();
        }
      });
    }
  } catch (error) {
    context.checkpoint();
    found.isWhole = false;
    failure = toProblem(error, entry);
  }
  return async () => {
    for (const { name, value, problem } of await queue.examineAll()) {
      if (value?.outline.name === name) found.classes.set(name, value);
      if (!problem) continue;
      found.unreadable.add(name);
      found.problems.push(problem);
    }
    if (failure) found.problems.push(failure);
    return found;
  };
}

/** For each name, the variant of the newest release that is not too new. */
async function loadedEntries<Value>(
  archive: Archive,
  prefix: string,
  newest = 0,
  problems: Problem[],
): Promise<QueuedClass<Value>[]> {
  const { listing, address } = archive;
  const archiveName = nameOf(address);
  const entries = new Map<string, QueuedClass<Value>>();
  const variants: [ClassLocation, QueuedClass<Value>][] = [];
  for (let index = 0; index < listing.count; index++) {
    const path = listing.name(index);
    const location = path.startsWith(prefix) ? classAt(path.slice(prefix.length), archiveName) : undefined;
    if (!location || location.root.endsWith('-INF/classes/') || isDescriptor(location.name)) continue;
    const { name, release = 0 } = location;
    if (release > 0) variants.push([location, new QueuedClass(name, address, path, index)]);
    else if (!entries.has(name)) entries.set(name, new QueuedClass(name, address, path, index));
  }
  // Of two with one release, the first is set last.
  for (const [location, variant] of variants.reverse().sort(([a], [b]) => a.release! - b.release!)) {
    if (location.release! <= newest && prefix === '' && !(await whyIgnored(archive, location, problems)))
      entries.set(location.name, variant);
  }
  return [...entries.values()];
}

/** No loader is ever asked for these. */
function isDescriptor(name: string): boolean {
  return name.endsWith('-info') && /(?:^|\/)(?:module|package)-info$/.test(name);
}

/** A link to a folder is not followed, so the listing has an end. */
function classFilesBelow(top: string, prefix: string): string[] {
  const children = listDiskFolder(join(top, prefix));
  return children.flatMap((child) => {
    const path = prefix + child.name;
    if (child.isDirectory()) return child.name.startsWith('.') ? [] : classFilesBelow(top, `${path}/`);
    return isClassName(path) && !isDescriptor(path.slice(0, -'.class'.length)) ? path : [];
  });
}
