// The constant pool of the class that is being scanned. Unlike a `ConstantPool` it serves one class after another, and
// gives numbers where that gives strings.
import { damaged } from '../../java/classFile/byteReader';
import { SIZES, TAG } from '../../java/classFile/constantPool';
import { decodeModifiedUtf8 } from '../../java/classFile/modifiedUtf8';
import { fingerprintInto, joined, viewOf } from './fingerprint';
import { PairTable } from './pairTable';

/** A constant's row: where its tag is, a text's fingerprint or a class's number once known, and a mark for the scanner. */
const ROW = 4;
const SIZE_OF = Uint8Array.from({ length: 256 }, (_, tag) => SIZES.at(tag) ?? 0);

/** The scanner has the parser say what is wrong, so this need not. */
export function malformed(): Error {
  return damaged('the class file is malformed');
}

export class ScannedPool {
  /** The classes that any pool has named, by their numbers, which start at 1. */
  readonly names = [''];
  bytes: Buffer = Buffer.alloc(0);
  view = viewOf(this.bytes);
  /** What `fingerprint` has found. */
  high = 0;
  low = 0;
  private readonly numbers = new PairTable();
  /** The row of index 0 stays empty, and one more is for `numberOf`. */
  private readonly cells = new Int32Array(ROW * 0x10001);
  private count = 0;

  /** Returns where the pool ends. */
  read(bytes: Buffer): number {
    const { cells } = this;
    const view = (this.view = viewOf((this.bytes = bytes)));
    const end = ROW * (this.count = view.getUint16(8));
    cells.fill(0, 0, end);
    let at = 10;
    for (let row = ROW; row < end; row += ROW) {
      cells[row] = at;
      const tag = view.getUint8(at);
      if (tag === TAG.Utf8) at += 3 + view.getUint16(at + 1);
      else {
        const size = SIZE_OF[tag];
        if (size === 0) throw malformed();
        // A long or a double takes two indexes.
        row += ROW * (size >> 3);
        at += 1 + size;
      }
    }
    return at;
  }

  /** Where the constant's tag is. */
  offset(index: number): number {
    if (index === 0 || index >= this.count) throw malformed();
    return this.cells[ROW * index];
  }

  locate(index: number, tag: number): number {
    const at = this.offset(index);
    if (this.bytes[at] !== tag) throw malformed();
    return at;
  }

  /** False if the constant's last mark was the same. */
  mark(index: number, mark: number): boolean {
    const at = ROW * index + 3;
    const isNew = this.cells[at] !== mark;
    this.cells[at] = mark;
    return isNew;
  }

  spells(index: number, text: string): boolean {
    const at = this.locate(index, TAG.Utf8);
    let isSame = this.view.getUint16(at + 1) === text.length;
    for (let done = 0; isSame && done < text.length; done++)
      isSame = this.bytes[at + 3 + done] === text.charCodeAt(done);
    return isSame;
  }

  /** Of the member with these two Utf8 constants. */
  fingerprint(name: number, descriptor: number): void {
    const first = this.textRow(name);
    const second = this.textRow(descriptor);
    this.high = joined(this.cells[first + 1], this.cells[second + 1]);
    this.low = joined(this.cells[first + 2], this.cells[second + 2]);
  }

  classNumber(index: number): number {
    const at = this.locate(index, TAG.Class);
    if (this.cells[ROW * index + 1] !== 0) return this.cells[ROW * index + 1];
    const text = this.locate(this.view.getUint16(at + 1), TAG.Utf8) + 3;
    return (this.cells[ROW * index + 1] = this.numberOf(text, text + this.view.getUint16(text - 2)));
  }

  /** Of the class whose name these bytes spell. */
  numberOf(start: number, end: number): number {
    const { cells } = this;
    const row = cells.length - ROW;
    fingerprintInto(cells, row, this.view, start, end);
    return this.numbers.get(cells[row], cells[row + 1]) || this.addName(cells[row], cells[row + 1], start, end);
  }

  private addName(high: number, low: number, start: number, end: number): number {
    const number = this.names.push(decodeModifiedUtf8(this.bytes, start, end)) - 1;
    this.numbers.add(high, low, number);
    return number;
  }

  private textRow(index: number): number {
    const text = this.locate(index, TAG.Utf8) + 3;
    const row = ROW * index;
    if (this.cells[row + 1] === 0)
      fingerprintInto(this.cells, row + 1, this.view, text, text + this.view.getUint16(text - 2));
    return row;
  }
}
