// The fields and methods of one class, by their fingerprints. Most are never asked for, and so get no string and no object.
import { decodeModifiedUtf8 } from '../../java/classFile/modifiedUtf8';
import { isMethodKey } from '../../java/classFile/symbolicReferences';
import { type Fingerprint, fingerprintOf } from './fingerprint';

/** A member's row has its fingerprint, its flags, and where its name and its descriptor are in `texts`. */
const ROW = 5;
const PARENTHESIS = 0x28;

/** What `find` gives for a member that is not there. */
export const ABSENT = -1;

export interface Method extends Fingerprint {
  readonly key: string;
  readonly access: number;
}

/** The access flags by `memberKey`. It takes `cellsFor(capacity)` zeroed cells: the hash slots, then the rows. */
export class MemberTable {
  size = 0;
  private readonly mask: number;

  constructor(
    /** A class file with its Utf8 constants, or whole keys. */
    private readonly texts: Buffer | readonly string[],
    private readonly cells: Int32Array,
    private readonly start: number,
    capacity: number,
  ) {
    this.mask = slotsFor(capacity) - 1;
  }

  static of(members: readonly (readonly [key: string, access: number])[]): MemberTable {
    const keys = members.map(([key]) => key);
    const table = new MemberTable(keys, new Int32Array(MemberTable.cellsFor(keys.length)), 0, keys.length);
    for (const [position, [key, access]] of members.entries()) {
      const { high, low } = fingerprintOf(key);
      table.set(high, low, access, position, position);
    }
    return table;
  }

  static cellsFor(capacity: number): number {
    return slotsFor(capacity) + ROW * capacity;
  }

  set(high: number, low: number, access: number, name: number, descriptor: number): void {
    const { cells } = this;
    const row = (cells[this.slotOf(high, low)] ||= this.rowOf(this.size++));
    cells[row] = high;
    cells[row + 1] = low;
    cells[row + 2] = access;
    cells[row + 3] = name;
    cells[row + 4] = descriptor;
  }

  /** The flags of a member. */
  find(high: number, low: number): number {
    const row = this.cells[this.slotOf(high, low)];
    return row === 0 ? ABSENT : this.cells[row + 2];
  }

  get(key: string): number | undefined {
    const { high, low } = fingerprintOf(key);
    const access = this.find(high, low);
    return access === ABSENT ? undefined : access;
  }

  keys(): string[] {
    return Array.from({ length: this.size }, (_, position) => this.keyAt(this.rowOf(position)));
  }

  [Symbol.iterator](): Iterator<[string, number]> {
    return this.keys()
      .map((key, position): [string, number] => [key, this.cells[this.rowOf(position) + 2]])
      .values();
  }

  /** Those whose flags are wanted. */
  methods(isWanted: (access: number) => boolean): Method[] {
    const { cells, texts } = this;
    const found: Method[] = [];
    for (let row = this.rowOf(0), end = this.rowOf(this.size); row < end; row += ROW) {
      if (!isWanted(cells[row + 2])) continue;
      const isMethod = Buffer.isBuffer(texts)
        ? texts[cells[row + 4] + 3] === PARENTHESIS
        : isMethodKey(this.keyAt(row));
      if (isMethod) found.push(new ListedMethod(cells[row], cells[row + 1], cells[row + 2], this, row));
    }
    return found;
  }

  keyAt(row: number): string {
    const { texts, cells } = this;
    if (!Buffer.isBuffer(texts)) return texts[cells[row + 3]];
    const text = (at: number): string => decodeModifiedUtf8(texts, at + 3, at + 3 + texts.readUInt16BE(at + 1));
    return `${text(cells[row + 3])}.${text(cells[row + 4])}`;
  }

  private rowOf(position: number): number {
    return this.start + this.mask + 1 + ROW * position;
  }

  /** A slot holds the position of a member's row, or 0. */
  private slotOf(high: number, low: number): number {
    const { cells, start, mask } = this;
    for (let probe = high & mask; ; probe = (probe + 1) & mask) {
      const row = cells[start + probe];
      if (row === 0 || (cells[row] === high && cells[row + 1] === low)) return start + probe;
    }
  }
}

class ListedMethod implements Method {
  private text = '';

  constructor(
    readonly high: number,
    readonly low: number,
    readonly access: number,
    private readonly table: MemberTable,
    private readonly row: number,
  ) {}

  get key(): string {
    return (this.text ||= this.table.keyAt(this.row));
  }
}

/** A power of two, of which more than a third stays free. */
function slotsFor(capacity: number): number {
  return 1 << (32 - Math.clz32(capacity + (capacity >> 1)));
}
