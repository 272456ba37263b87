// Where a search looks.
import type { Address } from '../archive/address';

export interface Scope {
  /** Folders and files on disk, or anything inside an archive. */
  readonly starts: readonly Address[];
  /** 0 = only a start folder's own files; -1 = no limit. */
  readonly folderDepth: number;
  /** 0 = enter no archive; 1 = only the outermost; -1 = no limit. It counts from each start. */
  readonly archiveDepth: number;
  readonly followLinks: boolean;
  /** Whether files on disk that are not archives count. */
  readonly looseFiles: boolean;
  /** The start folders whose loose files count in any case, such as a project's compiled classes. */
  readonly classFolders?: readonly string[];
  /** Globs for files and folders on disk, relative to their start. */
  readonly exclude: readonly string[];
  /** Globs for entries. */
  readonly excludeEntries: readonly string[];
}

export function scopeOf(starts: readonly Address[], options: Partial<Scope> = {}): Scope {
  return {
    starts,
    folderDepth: options.folderDepth ?? -1,
    archiveDepth: options.archiveDepth ?? -1,
    followLinks: options.followLinks ?? false,
    looseFiles: options.looseFiles ?? false,
    exclude: options.exclude ?? [],
    excludeEntries: options.excludeEntries ?? [],
  };
}
