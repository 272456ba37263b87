// What reading an archive depends on, apart from its address.
import type { ArchiveCache } from './archiveCache';
import { DEFAULT_LIMITS, type Limits } from './limits';

export interface ReadSettings {
  /** Without the dot. A suffix makes a file a candidate; its content decides. */
  readonly suffixes: readonly string[];
  /** No name is taken to rule out an archive, so every file and entry gets a look. */
  readonly strict?: boolean;
  /** The code page of entry names that are not UTF-8. */
  readonly nameEncoding: string;
  readonly salvage: boolean;
  readonly limits: Limits;
  /** The folder of the stored index. Without one, searches read everything. */
  readonly index?: string;
  /** In MiB: the most that the index may take, of which decompiled classes get a share. */
  readonly indexSize?: number;
  /** Confines reading to these files and folders, by their real paths. */
  readonly readable?: ReadonlySet<string>;
  /** The folder of the JDK that is behind every class path, or `none`. By default the one that is found. */
  readonly jdk?: string;
  /** Folders in which a JDK is looked for before any other. */
  readonly jdkCandidates?: readonly string[];
  /** Tried in turn on whatever is encrypted. They must never reach a log, a message or anything that is stored. */
  readonly passwords?: readonly string[];
}

const ZIP_SUFFIXES = 'zip jar war ear sar rar har aar apk aab jmod hpi jpi kar nar srcjar vsix whl nupkg';
const TAR_SUFFIXES = 'tar tgz tbz tbz2 txz tzst gz bz2 xz zst';
const OTHER_SUFFIXES = 'lzma 7z deb rpm cpio zip.001 7z.001';

export const DEFAULT_SETTINGS: ReadSettings = {
  suffixes: `${ZIP_SUFFIXES} ${TAR_SUFFIXES} ${OTHER_SUFFIXES}`.split(' '),
  nameEncoding: 'cp437',
  salvage: false,
  limits: DEFAULT_LIMITS,
};

/** Content that stands in for a file on disk: a buffer, a stream, or a file of a virtual workspace. */
export type Held = { readonly version: number; readonly modified?: number } & (
  { readonly bytes: Uint8Array } | { readonly descriptor: number; readonly size: number }
);

export interface ReadContext {
  readonly settings: ReadSettings;
  readonly held: ReadonlyMap<string, Held>;
  readonly cache: ArchiveCache;
  /** Throws once the job is cancelled. Long loops call it. */
  readonly checkpoint: () => void;
}
