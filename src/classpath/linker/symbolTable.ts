// Numbers for the names in class files, as the JVM has them. A class path spells the same names millions of times, and
// making a string of each, only to look it up and drop it, would take most of the time of a check.
import { decodeModifiedUtf8 } from '../../java/classFile/modifiedUtf8';

const FIRST_SLOTS = 1 << 14;
const MIX = 0x9e3779b1;

/** A map from two numbers to a third, which is never 0. Open addressing; a slot is three cells. */
export class PairTable {
  private cells = new Int32Array(3 * FIRST_SLOTS);
  private mask = FIRST_SLOTS - 1;
  private size = 0;

  /** 0 if there is none. */
  get(a: number, b: number): number {
    return this.cells[this.cellOf(a, b) + 2];
  }

  /** The pair must be new. */
  add(a: number, b: number, value: number): void {
    if (2 * ++this.size > this.mask) {
      const old = this.cells;
      this.cells = new Int32Array(4 * old.length);
      this.mask = 4 * this.mask + 3;
      for (let at = 0; at < old.length; at += 3) if (old[at + 2] !== 0) this.put(old[at], old[at + 1], old[at + 2]);
    }
    this.put(a, b, value);
  }

  private put(a: number, b: number, value: number): void {
    const { cells } = this;
    const at = this.cellOf(a, b);
    cells[at] = a;
    cells[at + 1] = b;
    cells[at + 2] = value;
  }

  private cellOf(a: number, b: number): number {
    const { cells, mask } = this;
    const hash = Math.imul(Math.imul(a, MIX) ^ b, MIX);
    for (let slot = hash ^ (hash >>> 15); ; slot++) {
      const at = 3 * (slot & mask);
      if (cells[at + 2] === 0 || (cells[at] === a && cells[at + 1] === b)) return at;
    }
  }
}

/** Symbols are numbered from 1. */
export class SymbolTable {
  /** From a text's hash and its rank among the texts of that hash. */
  private readonly symbols = new PairTable();
  private bytes = Buffer.allocUnsafe(1 << 20);
  private view = viewOf(this.bytes);
  /** Where each symbol's bytes end, and those of the next start. */
  private readonly ends = [0];
  private readonly texts: (string | undefined)[] = [undefined];

  /** The symbol for some modified UTF-8. */
  intern(source: DataView, start: number, length: number): number {
    let hash = length;
    let at = 0;
    for (; at + 4 <= length; at += 4) {
      hash = Math.imul(hash ^ source.getInt32(start + at, true), MIX);
      hash ^= hash >>> 15;
    }
    for (; at < length; at++) hash = Math.imul(hash ^ source.getUint8(start + at), MIX);
    for (let rank = 0; ; rank++) {
      const known = this.symbols.get(hash, rank);
      if (known === 0) return this.add(source, start, length, hash, rank);
      if (this.spells(known, source, start, length)) return known;
    }
  }

  /** Always the same string object, which maps compare at once. */
  text(symbol: number): string {
    return (this.texts[symbol] ??= decodeModifiedUtf8(this.bytes, this.ends[symbol - 1], this.ends[symbol]));
  }

  private spells(symbol: number, source: DataView, start: number, length: number): boolean {
    const { view } = this;
    const own = this.ends[symbol - 1];
    if (this.ends[symbol] - own !== length) return false;
    let at = 0;
    for (; at + 4 <= length; at += 4)
      if (view.getInt32(own + at, true) !== source.getInt32(start + at, true)) return false;
    for (; at < length; at++) if (view.getUint8(own + at) !== source.getUint8(start + at)) return false;
    return true;
  }

  private add(source: DataView, start: number, length: number, hash: number, rank: number): number {
    const symbol = this.ends.length;
    const used = this.ends[symbol - 1];
    if (used + length > this.bytes.length) {
      this.bytes = Buffer.concat([this.bytes], 2 * this.bytes.length);
      this.view = viewOf(this.bytes);
    }
    const { view } = this;
    let at = 0;
    for (; at + 4 <= length; at += 4) view.setInt32(used + at, source.getInt32(start + at, true), true);
    for (; at < length; at++) view.setUint8(used + at, source.getUint8(start + at));
    this.ends.push(used + length);
    this.texts.push(undefined);
    this.symbols.add(hash, rank, symbol);
    return symbol;
  }
}

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
