// The index on disk: small files that never change. Each appears whole by a rename and carries a checksum, so several
// programs may write at once, any may be killed, and whatever is damaged only counts as missing.
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { threadId } from 'node:worker_threads';
import { fileAddress } from '../../archive/address';
import { crc32 } from '../../archive/crc32';
import { ProblemError } from '../../archive/problem';
import { renamePatiently } from '../../archive/onDisk';

/** Raise it with any change to what is stored, or to what a search can find. Each version has a folder of its own. */
const INDEX_VERSION = 3;

/** In MiB. It is enough for about 6 GB of jars. */
export const DEFAULT_MAX_SIZE = 512;

/**
 * `files` says which archives a file on disk holds, and `texts` are decompiled classes. The others describe one archive,
 * wherever a copy of it is.
 */
export const RECORD_KINDS = ['files', 'terms', 'types', 'symbols', 'texts'] as const;
export type RecordKind = (typeof RECORD_KINDS)[number];

const CHECKSUM_SIZE = 4;

export class IndexStore {
  readonly folder: string;

  constructor(root: string) {
    this.folder = join(root, `v${INDEX_VERSION}`);
  }

  /** Nothing unless there is an index, and it is the user's: whoever can write to it can hide results. */
  static open(root: string | undefined): IndexStore | undefined {
    const store = root === undefined ? undefined : new IndexStore(root);
    return store?.isPrivate() ? store : undefined;
  }

  /** Throws an `unwritable` problem. */
  create(): void {
    this.writing(() => {
      for (const kind of RECORD_KINDS) mkdirSync(join(this.folder, kind), { recursive: true, mode: 0o700 });
      if (!this.isPrivate()) throw new Error('it belongs to another user, or others may write to it');
    });
  }

  pathOf(kind: RecordKind, name: string): string {
    return this.folder + sep + kind + sep + name;
  }

  read(kind: RecordKind, name: string): Buffer | undefined {
    try {
      const path = this.pathOf(kind, name);
      // Asking first is much cheaper than the error for a file that was never indexed.
      if (kind === 'files' && !existsSync(path)) return undefined;
      const bytes = readFileSync(path);
      const body = bytes.subarray(CHECKSUM_SIZE);
      return bytes.readUInt32LE() === checksumOf(kind, name, body) ? body : undefined;
    } catch {
      return undefined;
    }
  }

  /** Throws an `unwritable` problem. */
  write(kind: RecordKind, name: string, body: Uint8Array): void {
    const path = this.pathOf(kind, name);
    const partial = `${path}.${process.pid}-${threadId}.partial`;
    const checksum = Buffer.alloc(CHECKSUM_SIZE);
    checksum.writeUInt32LE(checksumOf(kind, name, body));
    this.writing(() => {
      // The index may have been cleared meanwhile.
      mkdirSync(join(this.folder, kind), { recursive: true, mode: 0o700 });
      try {
        writeFileSync(partial, Buffer.concat([checksum, body]), { mode: 0o600 });
        renamePatiently(partial, path);
      } catch (error) {
        removeUnlessLocked(partial);
        // Windows replaces no file that another program is reading. That one has the same content.
        if (!this.read(kind, name)) throw error;
      }
    });
  }

  /** As `read`, and the record then counts as new, so that what is still wanted goes last. */
  renew(kind: RecordKind, name: string): Buffer | undefined {
    const body = this.read(kind, name);
    try {
      if (body) utimesSync(this.pathOf(kind, name), new Date(), new Date());
    } catch {
      // A record that stays old only goes sooner.
    }
    return body;
  }

  private isPrivate(): boolean {
    try {
      const { uid, mode } = statSync(this.folder);
      return !process.getuid || (uid === process.getuid() && (mode & 0o022) === 0);
    } catch {
      return false;
    }
  }

  private writing(work: () => void): void {
    try {
      work();
    } catch (error) {
      const cause = (error as Error).message.replace(/^[A-Z]+: ([^,]*).*/s, '$1');
      throw new ProblemError('unwritable', `the index cannot be written: ${cause}`, fileAddress(this.folder));
    }
  }
}

/** On Windows a search or a virus scanner may have it open. It then goes when the index is next pruned. */
export function removeUnlessLocked(path: string): boolean {
  try {
    rmSync(path, { force: true });
    return true;
  } catch {
    return false;
  }
}

/** It covers the name too, so that no record passes for another. */
function checksumOf(kind: RecordKind, name: string, body: Uint8Array): number {
  return crc32(body, crc32(Buffer.from(kind + name)));
}
