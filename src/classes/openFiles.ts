// The files and archives that one job reads classes from. What is opened stays open until `close`.
import { basename, normalize, resolve, sep } from 'node:path';
import { type Address, archiveOf, childAddress, fileAddress, formatAddress } from '../archive/address';
import { Archive } from '../archive/archive';
import { Item } from '../archive/item';
import type { Listing } from '../archive/listing';
import { baseNameStart } from '../archive/names';
import { childrenOf, isFile } from '../archive/onDisk';
import { enter, missing, withFile } from '../archive/openAddress';
import { OpenFile } from '../archive/openFile';
import { type Problem, ProblemError, toProblem } from '../archive/problem';
import type { ReadContext } from '../archive/readContext';
import { type ClassFile, parseClassFile } from '../java/classFile/parseClassFile';
import { lastEntry } from './classFiles';

/** A folder in an archive, or without one on disk. Its path has forward slashes, and ends in one unless it is empty. */
export interface Directory {
  readonly archive?: Archive;
  readonly path: string;
}

export interface LoadedClass {
  readonly item: Item;
  readonly classFile: ClassFile;
}

export async function loadClass(item: Item): Promise<LoadedClass> {
  return { item, classFile: parseClassFile(await item.bytes()) };
}

/** Nothing for content that is only held in memory. */
export function directoryOf({ archive, name, file }: Item): Directory | undefined {
  if (!archive && file.context.held.has(file.path)) return undefined;
  const path = archive ? name : resolve(file.path).replaceAll(sep, '/');
  return { archive, path: path.slice(0, baseNameStart(path)) };
}

export function addressOfDirectory({ archive, path }: Directory): Address {
  if (!archive) return fileAddress(normalize(path));
  return path === '' ? archive.address : childAddress(archive.address, { name: path });
}

/** Sorted. A folder that cannot be read has none, since what is looked for here is never required. */
export function namesOnDisk(folder: string): string[] {
  return childrenOf(folder).map((path) => basename(path));
}

export class OpenFiles {
  private readonly files = new Map<string, OpenFile>();
  private readonly archives = new Map<string, Archive>();

  /** The archives around `opened` are used as they are, and stay their owner's to close. */
  constructor(
    readonly context: ReadContext,
    opened?: Item,
  ) {
    for (let archive = opened?.archive; archive; archive = archive.item.archive) {
      this.archives.set(formatAddress(archive.address), archive);
    }
  }

  async archiveAt(address: Address): Promise<Archive> {
    const key = formatAddress(address);
    if (!this.archives.has(key)) this.archives.set(key, await enter(await this.itemAt(address)));
    return this.archives.get(key)!;
  }

  /** Keeps nothing of the archive unpacked. */
  async listingAt(address: Address): Promise<Listing> {
    const open = this.archives.get(formatAddress(address));
    if (open) return open.listing;
    const archive = await Archive.open(await this.itemAt(address), 'lookup');
    archive.close();
    return archive.listing;
  }

  async itemAt(address: Address): Promise<Item> {
    const step = address.steps.at(-1);
    if (!step) return this.fileAt(address.file);
    const archive = await this.archiveAt(archiveOf(address)!);
    const item = archive.find(step);
    if (!item) throw missing(archive, step);
    return item;
  }

  /** For whoever needs more of a copy than its outline. */
  async classFileAt(address: Address): Promise<ClassFile> {
    return parseClassFile(await this.bytesAt(address));
  }

  /** A loose file is closed at once, since there may be thousands. */
  async bytesAt(address: Address): Promise<Buffer> {
    if (address.steps.length > 0) return (await this.itemAt(address)).bytes();
    return withFile(address, this.context, (file) => Item.ofFile(file).bytes());
  }

  /** Of entries with one name it gives the last, as Java does. */
  find({ archive, path }: Directory, relative: string): Item | undefined {
    if (archive) {
      const last = lastEntry(archive.listing, path + relative);
      return last && Item.ofEntry(archive, last.index, last.step.name);
    }
    // Names come from class files, which must not lead out of the folder.
    if (/(^|\/)\.\.(\/|$)|[\\\0]/.test(relative)) return undefined;
    const whole = normalize(path + relative);
    return this.files.has(whole) || isFile(whole) ? this.fileAt(whole) : undefined;
  }

  /** Nothing if `read` meets a problem, which is added to `problems`. */
  async attempt<T>(address: Address, problems: Problem[], read: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      this.context.checkpoint();
      if (!(error instanceof ProblemError) && !(error as NodeJS.ErrnoException).syscall) throw error;
      problems.push(toProblem(error, address));
      return undefined;
    }
  }

  close(): void {
    for (const file of this.files.values()) file.close();
  }

  private fileAt(path: string): Item {
    if (!this.files.has(path)) this.files.set(path, new OpenFile(path, this.context));
    return Item.ofFile(this.files.get(path)!);
  }
}
