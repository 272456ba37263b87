// A big-endian cursor that cannot leave its part of a class file.
import { ProblemError } from '../../archive/problem';

export function damaged(message: string): ProblemError {
  return new ProblemError('damaged', message);
}

export function isDamage(error: unknown): error is ProblemError {
  return error instanceof ProblemError && error.kind === 'damaged';
}

export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (isDamage(error)) return undefined;
    throw error;
  }
}

export class ByteReader {
  constructor(
    readonly bytes: Buffer,
    public offset: number,
    readonly end: number,
    /** What ends too early, if it does: "the class file", "the Code attribute". */
    private readonly subject: string,
  ) {}

  /** Steps over `length` bytes and returns where they start. */
  skip(length: number): number {
    const start = this.offset;
    if (length > this.end - start) {
      throw damaged(
        `${this.subject} is truncated: expected ${length} byte(s) at offset ${start}, found ${this.end - start}`,
      );
    }
    this.offset = start + length;
    return start;
  }

  u1(): number {
    return this.bytes[this.skip(1)];
  }

  u2(): number {
    const at = this.skip(2);
    return (this.bytes[at] << 8) | this.bytes[at + 1];
  }

  u4(): number {
    return this.s4() >>> 0;
  }

  s1(): number {
    return (this.u1() << 24) >> 24;
  }

  s2(): number {
    return (this.u2() << 16) >> 16;
  }

  s4(): number {
    const { bytes } = this;
    const at = this.skip(4);
    return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
  }

  /** Reads `count` items, by default as many as the next two bytes say. A false count allocates nothing. */
  list<T>(readItem: (position: number) => T, count = this.u2()): T[] {
    const items: T[] = [];
    while (items.length < count) items.push(readItem(items.length));
    return items;
  }
}
