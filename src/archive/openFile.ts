// One file on disk for the length of one job: its handle, its budget, and what was unpacked from it.
import { type Stats, closeSync, constants, existsSync, fstatSync, lstatSync, openSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { Budget } from './budget';
import { type ByteSource, bufferSource, descriptorSource } from './byteSource';
import { isReadable, outsideError } from './confinement';
import { crc32 } from './crc32';
import { showsWrite, stampOf, stateOf } from './fileState';
import type { Entry } from './listing';
import { markOf } from './passwords';
import { ProblemError } from './problem';
import type { Held, ReadContext } from './readContext';
import type { Spool } from './spool';

export function describeHeld(held: Held): { entry: Entry; stamp: string } {
  const size = 'bytes' in held ? held.bytes.length : held.size;
  return { entry: { size, modified: held.modified }, stamp: `held:${held.version}` };
}

/** As `statSync`, but a link to nowhere is told from a missing file. */
export function statOnDisk(path: string): Stats {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats) return stats;
  if (lstatSync(path, { throwIfNoEntry: false })) throw new ProblemError('unreadable', 'a dangling symbolic link');
  throw new ProblemError('not-found', 'no such file or folder');
}

export class OpenFile {
  readonly entry: Entry;
  readonly stamp: string;
  readonly budget: Budget;
  /** Released at the latest when the file is closed. */
  readonly spools = new Set<Spool>();
  private readonly state: string;
  private readonly stats?: Stats;
  /** The other parts of a split archive or of an image. They are checked and closed with this file. */
  private siblings?: Map<string, OpenFile>;
  private descriptor?: number;
  private bytes?: ByteSource;
  private sampled?: SampledSource;

  /** Takes no handle yet: a cached listing needs none. */
  constructor(
    readonly path: string,
    readonly context: ReadContext,
    /** The counters of the threads that share it, or the budget of the file that it is a part of. */
    shared?: BigInt64Array | Budget,
  ) {
    const held = context.held.get(path);
    if (held) {
      ({ entry: this.entry, stamp: this.stamp } = describeHeld(held));
      this.bytes = 'bytes' in held ? bufferSource(held.bytes) : descriptorSource(held.descriptor, held.size);
    } else {
      const { readable } = context.settings;
      if (readable && !isReadable(path, readable)) throw outsideError(path);
      const stats = (this.stats = statOnDisk(path));
      if (stats.isDirectory()) throw new ProblemError('invalid', 'a folder, not a file');
      if (!stats.isFile()) throw new ProblemError('unreadable', 'a pipe, socket or device, not a regular file');
      this.entry = { size: stats.size, modified: Math.floor(stats.mtimeMs), mode: stats.mode & 0o777 };
      this.stamp = stampOf(stats);
    }
    this.state = this.stats ? stateOf(this.stats, context) : this.stamp;
    this.budget = shared instanceof Budget ? shared : new Budget(context.settings.limits, this.entry.size, shared);
  }

  /** A time that moves on with every change, which the modification time of a reproducible build does not. */
  get changed(): number {
    return this.stats ? Math.max(this.stats.mtimeMs, this.stats.ctimeMs) : (this.entry.modified ?? 0);
  }

  /** Names this state of this file, read with these settings, in a cache. */
  get key(): string {
    const { nameEncoding, salvage, passwords = [] } = this.context.settings;
    return `${this.stats ? resolve(this.path) : this.path}\0${this.state}\0${nameEncoding}\0${salvage}${markOf(passwords)}`;
  }

  /** The file at this path from the same folder. */
  sibling(name: string): OpenFile | undefined {
    const path = this.path.slice(0, -basename(this.path).length) + name;
    const siblings = (this.siblings ??= new Map<string, OpenFile>());
    const isThere = this.stats ? existsSync(path) && statSync(path).isFile() : this.context.held.has(path);
    if (isThere && !siblings.has(name)) siblings.set(name, new OpenFile(path, this.context, this.budget));
    return siblings.get(name);
  }

  source(): ByteSource {
    if (!this.bytes) {
      this.descriptor = openSync(this.path, constants.O_RDONLY);
      this.bytes = this.sampled = sampledSource(descriptorSource(this.descriptor, this.entry.size));
    }
    return this.bytes;
  }

  /** Call after reading: if this throws, what was read may mix two versions of the file. */
  checkUnchanged(): void {
    this.siblings?.forEach((sibling) => sibling.checkUnchanged());
    if (this.descriptor === undefined || !this.stats) return;
    const now = stampOf(fstatSync(this.descriptor));
    // A copy in place may restore the modification time, so where only the change time has moved, the content decides.
    if (now !== this.stamp && (showsWrite(this.stamp, now) || this.sampled?.hasChanged())) throw changedError();
  }

  close(): void {
    this.siblings?.forEach((sibling) => sibling.close());
    for (const spool of this.spools) spool.release();
    this.spools.clear();
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = this.bytes = this.sampled = undefined;
  }
}

export function changedError(): ProblemError {
  return new ProblemError('changed', 'the file changed while it was being read; try again when it has been written');
}

/** The first reads of an archive are its header and its directory, which a rebuild changes. */
const SAMPLES = { count: 6, size: 16 * 1024 };

interface SampledSource extends ByteSource {
  /** Reads the samples again. */
  hasChanged(): boolean;
}

/** Remembers a little of what was read, to tell later whether the file still holds it. */
function sampledSource(source: ByteSource): SampledSource {
  const samples: { offset: number; length: number; crc: number }[] = [];
  return {
    size: source.size,
    read(offset, length, into) {
      const bytes = source.read(offset, length, into);
      if (samples.length < SAMPLES.count) {
        const sample = bytes.subarray(0, SAMPLES.size);
        samples.push({ offset, length: sample.length, crc: crc32(sample) });
      }
      return bytes;
    },
    hasChanged: () => samples.some(({ offset, length, crc }) => crc32(source.read(offset, length)) !== crc),
  };
}
