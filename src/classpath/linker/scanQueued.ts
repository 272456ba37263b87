// Scans the class files of one entry of a class path, and keeps those that are where their names say.
import type { Address } from '../../archive/address';
import { type Problem, toProblem } from '../../archive/problem';
import type { ClassFiles } from './classFiles';
import type { ClassQueue, QueuedFile } from './classQueue';
import type { ClassScanner } from './classScanner';
import type { ClassSet, Scanned } from './classSet';
import type { ScannedClass } from './scannedClass';

/** A class with the file that it came from. Few addresses and bytes are ever wanted, so they are made only then. */
export class ScannedFile {
  constructor(
    readonly outline: ScannedClass,
    /** Of the class path. */
    readonly entry: Address,
    private readonly files: ClassFiles,
    private readonly index: number,
    private readonly contents: Buffer,
    private readonly start: number,
    private readonly end: number,
  ) {}

  get address(): Address {
    return this.files.addressOf(this.index);
  }

  get bytes(): Buffer {
    return this.contents.subarray(this.start, this.end);
  }
}

export interface EntryClasses<Copy extends Scanned> {
  readonly classes: ClassSet<Copy>;
  /** The classes that are there and could not be read. */
  readonly unreadable: Set<string>;
  /** False if the entry itself could not be listed in full. */
  isWhole: boolean;
  readonly problems: Problem[];
}

export interface Scanning<Copy extends Scanned> {
  readonly scanner: ClassScanner;
  /** The classes get no references, and their code is not checked. */
  readonly withoutCode?: boolean;
  /** What is kept of a class. If it throws, the class is unreadable. It must not use the scanner. */
  readonly examine: (file: ScannedFile) => Copy;
}

export interface Queued {
  readonly files: ClassFiles;
  readonly queue: ClassQueue;
}

export async function scanQueued<Copy extends Scanned>(
  entry: Address,
  { files, queue }: Queued,
  { scanner, withoutCode, examine }: Scanning<Copy>,
  { classes, unreadable, problems }: EntryClasses<Copy>,
): Promise<void> {
  const { module } = scanner;
  const fail = (index: number, error: unknown): void => {
    const name = files.classOf(index);
    if (name === undefined || unreadable.has(name) || classes.has(name)) return;
    unreadable.add(name);
    problems.push(toProblem(error, files.addressOf(index)));
  };
  const scanRun = (queued: readonly QueuedFile[], contents: Buffer): void => {
    const firstName = queued[0].nameStart ?? 0;
    module.setInput(contents, files.storedNames?.subarray(firstName, queued[queued.length - 1].nameEnd ?? 0));
    for (let position = 0, start = 0; position < queued.length; start += queued[position++].size) {
      const { index, size, nameStart = 0, nameEnd = 0 } = queued[position];
      try {
        const outline = scanner.scanPart(contents, start, size, !withoutCode);
        const path = contents.length + nameStart - firstName;
        const isPlain = files.storedNames && module.exports.isPlainPath(outline.handle, path, nameEnd - nameStart);
        if (!isPlain && files.classOf(index) !== outline.name) continue;
        if (unreadable.size > 0 && unreadable.has(outline.name)) continue;
        classes.add(examine(new ScannedFile(outline, entry, files, index, contents, start, start + size)));
      } catch (error) {
        fail(index, error);
      }
    }
  };
  for await (const run of queue.runs()) {
    if ('error' in run) fail(run.index, run.error);
    else scanRun(run.files, run.contents);
  }
}
