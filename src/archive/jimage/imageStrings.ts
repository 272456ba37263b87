// The strings of a JDK image: modified UTF-8, each ended by a NUL and known by its offset.
import { decodeName } from '../names';
import { ProblemError } from '../problem';

/** No constant of a class is longer. */
const MAX_LENGTH = 0xffff;
/** A JDK has about a thousand packages, all with short names. */
const MAX_KEPT = { count: 8192, length: 256 };

export function damagedImage(reason: string): ProblemError {
  return new ProblemError('damaged', `damaged JDK image: ${reason}`);
}

export class ImageStrings {
  private readonly kept = new Map<number, string>();

  constructor(private readonly table: Buffer) {}

  get size(): number {
    return this.table.length;
  }

  /** An offset outside the table gives no bytes. */
  bytes(offset: number): Buffer {
    return this.table.subarray(offset, this.endOf(offset));
  }

  lengthAt(offset: number): number {
    return this.endOf(offset) - offset;
  }

  text(offset: number): string {
    const text = this.table.toString('utf8', offset, this.endOf(offset));
    return text.includes('\ufffd') ? decodeName(this.bytes(offset), 'latin1') : text;
  }

  /** For the strings that many names have in common. */
  shared(offset: number): string {
    let text = this.kept.get(offset);
    if (text === undefined) {
      text = this.text(offset);
      if (this.kept.size < MAX_KEPT.count && text.length < MAX_KEPT.length) this.kept.set(offset, text);
    }
    return text;
  }

  /** Such a string would cover a whole block of half that length. */
  mayHaveLongerThan(length: number): boolean {
    const block = Math.max(1, Math.floor(length / 2));
    for (let at = 0; at + block <= this.size; at += block)
      if (!this.table.subarray(at, at + block).includes(0)) return true;
    return false;
  }

  private endOf(offset: number): number {
    const most = Math.min(this.table.length, offset + MAX_LENGTH);
    let end = offset;
    while (end < most && this.table[end] !== 0) end++;
    return end;
  }
}
