// The files around a class, in its archive or on disk alike. What is opened stays open until `close`.
import { readdirSync, statSync } from 'node:fs';
import { normalize, resolve, sep } from 'node:path';
import type { Archive } from '../archive/archive';
import { Item } from '../archive/item';
import { baseNameStart } from '../archive/names';
import { OpenFile } from '../archive/openFile';
import type { ReadContext } from '../archive/readContext';

/** A folder in an archive, or without one on disk. Its path has forward slashes, and ends in one unless it is empty. */
export interface Shelf {
  readonly archive?: Archive;
  readonly path: string;
}

/** Nothing for content that is only held in memory. */
export function shelfOf({ archive, name, file }: Item): Shelf | undefined {
  if (!archive && file.context.held.has(file.path)) return undefined;
  const path = archive ? name : resolve(file.path).replaceAll(sep, '/');
  return { archive, path: path.slice(0, baseNameStart(path)) };
}

/** Sorted. A folder that cannot be read has none, since what is looked for here is never required. */
export function namesOnDisk(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

export class Neighbours {
  private readonly files = new Map<string, OpenFile>();

  constructor(readonly context: ReadContext) {}

  find({ archive, path }: Shelf, relative: string): Item | undefined {
    if (archive) return archive.find({ name: path + relative });
    // Names come from class files, which must not lead out of the folder.
    if (/(^|\/)\.\.(\/|$)|[\\\0]/.test(relative)) return undefined;
    const whole = normalize(path + relative);
    if (!this.files.has(whole)) {
      if (!isFile(whole)) return undefined;
      this.files.set(whole, new OpenFile(whole, this.context));
    }
    return Item.ofFile(this.files.get(whole)!);
  }

  close(): void {
    for (const file of this.files.values()) file.close();
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}
