// The files that one resolution looks at: where it may look, and which of them can outdate its answer.
import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileAddress } from '../archive/address';
import { isReadable, throughLinks } from '../archive/confinement';
import { fileText } from '../archive/fileText';
import { type DiskChild, childrenOf, isFile, isFolder, listDiskFolder } from '../archive/onDisk';
import { ProblemError, errorAt } from '../archive/problem';
import { type Gap, gapIn } from './resolution';

/** The largest published POMs have about one. */
const MAX_MEBIBYTES = 16;
/** No system opens a longer path without a special prefix, and each part of one costs a question to the disk. */
const MAX_PATH_LENGTH = 4096;

export interface Confinement {
  /** Files and folders, each as it is spelled and where it really is. */
  readonly readable: ReadonlySet<string>;
  /** How the user lets this path be read. */
  readonly advice: (path: string) => string;
}

export class ProjectFiles {
  readonly watched = new Set<string>();
  /** For the files that are looked for by a fixed name, such as a lock file, and that lie or lead outside. */
  readonly refused = new Map<string, Gap>();

  /** Texts that are read in place of POMs, by `placeOf`: what an editor has not saved, or an edit that is tried. */
  readonly drafts = new Map<string, string>();
  private readonly spellings: ReadonlySet<string>;

  constructor(readonly confinement?: Confinement) {
    this.spellings = new Set([...(confinement?.readable ?? [])].map(foldCase));
  }

  /** The spelling is checked first, since on Windows merely asking about `\\host\share` calls that host. */
  mayRead(path: string): boolean {
    const { confinement } = this;
    return !confinement || (this.isSpelledInside(path) && isReadable(resolve(path), confinement.readable));
  }

  /** The gap for a path that may not be read. `shown` is that path with the user's private values left out. */
  refusal(namedIn: string, what: string, path: string, shown = path): Gap {
    const wanted = shown === path && this.isSpelledInside(path) ? throughLinks(resolve(path)) : shown;
    const cause = `${what} is outside the folders that may be read, and was not followed`;
    return gapIn(namedIn, 'unreadable', `${cause}; ${this.confinement!.advice(wanted)}`);
  }

  /** Whether it is a file that may be read. The answer is watched. */
  hasFile(path: string): boolean {
    return this.watch(path) && isFile(path);
  }

  hasFolder(path: string): boolean {
    return this.watch(path) && isFolder(path);
  }

  /** A file that need not exist. */
  textOf(path: string): string | undefined {
    return this.hasFile(path) ? fileText(readSmallFile(path)) : undefined;
  }

  /** The paths in a folder that may be read, sorted. */
  childrenOf(folder: string): string[] {
    return this.admits(folder) ? childrenOf(folder).filter((path) => this.admits(path)) : [];
  }

  private watch(path: string): boolean {
    // A link that is refused may be replaced by a file.
    if (this.isSpelledInside(path)) this.watched.add(path);
    return this.admits(path);
  }

  private admits(path: string): boolean {
    if (this.mayRead(path)) return true;
    if (!this.isSpelledInside(path)) return false;
    const link = foldersUpFrom(resolve(path)).findLast((it) => this.isSpelledInside(it) && !this.mayRead(it))!;
    this.refused.set(link, this.refusal(link, 'what this symbolic link leads to', link));
    return false;
  }

  private isSpelledInside(path: string): boolean {
    if (!this.confinement) return true;
    const whole = foldCase(resolve(path));
    return whole.length <= MAX_PATH_LENGTH && foldersUpFrom(whole).some((it) => this.spellings.has(it));
  }
}

function foldCase(path: string): string {
  return process.platform === 'win32' ? path.toLowerCase() : path;
}

/** The same for all spellings of a file's folder. A link to a file stays itself, as paths are relative to the link. */
export function placeOf(file: string): string {
  return join(throughLinks(resolve(dirname(file))), basename(file));
}

/** Refuses a device or a pipe, which would never end. */
export function readSmallFile(path: string): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new ProblemError('invalid', 'not a regular file');
    if (stats.size > MAX_MEBIBYTES << 20) throw new ProblemError('limit', `larger than ${MAX_MEBIBYTES} MiB`);
    return readFileSync(path);
  } catch (error) {
    throw errorAt(error, fileAddress(path));
  }
}

/** For a look around. Whatever reads the folder's files tells of one that cannot be listed. */
export function listOrNothing(folder: string): DiskChild[] {
  try {
    return isFolder(folder) ? listDiskFolder(folder) : [];
  } catch {
    return [];
  }
}

/** The folder itself, then those above it. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder];
  for (let it = folder; dirname(it) !== it;) folders.push((it = dirname(it)));
  return folders;
}
