// Where a search looks.
import { basename, relative, sep } from 'node:path';
import { type Address, formatAddress } from '../archive/address';
import { isInside } from '../archive/confinement';
import { compileExclusion } from './nameMatcher';

export interface Scope {
  /** Folders and files on disk, or anything inside an archive. What several of them cover counts once. */
  readonly starts: readonly Address[];
  /** 0 = only a start folder's own files; -1 = no limit. */
  readonly folderDepth: number;
  /** 0 = enter no archive; 1 = only the outermost; -1 = no limit. It counts from each start. */
  readonly archiveDepth: number;
  readonly followLinks: boolean;
  /** See `forClasses`. */
  readonly aboutClasses?: boolean;
  /**
   * With this, a container image is the files that a container sees, and not its layers. `stored` gives each archive
   * among them the address that it has in its layer, and `merged` the one with its path in the container.
   */
  readonly images?: 'stored' | 'merged';
  /** Whether files on disk that are not archives count. */
  readonly looseFiles: boolean;
  /** The start folders whose loose files count in any case, such as a project's compiled classes. */
  readonly classFolders?: readonly string[];
  /** Globs for files and folders on disk, relative to their start. */
  readonly exclude: readonly string[];
  /** Globs for entries. */
  readonly excludeEntries: readonly string[];
}

export type WalkScope = Pick<Scope, 'archiveDepth' | 'excludeEntries' | 'aboutClasses' | 'images'>;

export function scopeOf(starts: readonly Address[], options: Partial<Scope> = {}): Scope {
  return {
    starts,
    folderDepth: options.folderDepth ?? -1,
    archiveDepth: options.archiveDepth ?? -1,
    followLinks: options.followLinks ?? false,
    looseFiles: options.looseFiles ?? false,
    classFolders: options.classFolders,
    exclude: options.exclude ?? [],
    excludeEntries: options.excludeEntries ?? [],
  };
}

/**
 * The scope for a question about classes, which sees what Java would. A link to a file is followed, a file counts once
 * however it is reached, a class counts under any suffix, and a dex file is named as passed over.
 */
export function forClasses(scope: Scope): Scope {
  return { ...scope, aboutClasses: true };
}

/** What a walk needs of it, once the files are found. */
export function walkScopeOf({ archiveDepth, excludeEntries, aboutClasses, images }: Scope): WalkScope {
  return { archiveDepth, excludeEntries, aboutClasses, images };
}

/** For a file that a scan has found. Equal in two passes over a scope, if the file is as it was. */
export function keyOfTarget(target: { address: Address; stamp: string; state?: string }): string {
  return `${formatAddress(target.address)}\0${target.state ?? target.stamp}`;
}

/**
 * For what a class path has led to. As in a walk, a glob sees the path below a start on disk, and the path in each
 * archive. Of a file elsewhere, such as in the repository, it sees the name.
 */
export function exclusionBelow(starts: readonly Address[], globs: readonly string[]): (address: Address) => boolean {
  const isExcluded = compileExclusion(globs);
  if (!isExcluded) return () => false;
  return ({ file, steps }) => {
    const start = starts.find((it) => isInside(file, it.file));
    const onDisk = start ? relative(start.file, file).replaceAll(sep, '/') : basename(file);
    return [onDisk || [], steps.slice(start?.steps.length).map(({ name }) => name)].flat().some((it) => isExcluded(it));
  };
}
