// The members of a tar, cpio or ar archive in two flat arrays, so that a listing keeps no object for each.
import { bisect } from './bisect';

const KINDS = ['file', 'directory', 'symbolic-link', 'hard-link', 'continuation', 'device'] as const;

export type MemberKind = (typeof KINDS)[number];

export interface MemberFields {
  readonly kind: MemberKind;
  /** NaN where the header has no valid one; so is `seconds`. */
  readonly mode: number;
  readonly seconds: number;
  readonly size: number;
  readonly storedSize: number;
  /** Present if the stored bytes leave out holes. */
  readonly sparse?: object;
}

const COLUMNS = { kind: 0, mode: 1, seconds: 2, size: 3, storedSize: 4, offset: 5, sparse: 6, nameEnd: 7, linkEnd: 8 };
const WIDTH = Object.keys(COLUMNS).length;

export class MemberTable {
  count = 0;
  private rows = new Float64Array(64 * WIDTH);
  /** Each member's name in UTF-8, then its link's path. */
  private text = Buffer.alloc(4096);

  get memory(): number {
    return this.rows.byteLength + this.text.length;
  }

  /** `offset` is that of the data; for a sparse member, that of its first header, from which its map is read again. */
  add(name: string, link: string, member: MemberFields, offset: number): void {
    const nameStart = this.textEnd(this.count);
    const needed = nameStart + 3 * (name.length + link.length);
    if (needed > this.text.length) this.text = Buffer.concat([this.text], 2 * needed);
    if (this.count * WIDTH === this.rows.length) {
      const rows = new Float64Array(2 * this.rows.length);
      rows.set(this.rows);
      this.rows = rows;
    }
    const nameEnd = nameStart + this.text.write(name, nameStart);
    const linkEnd = nameEnd + this.text.write(link, nameEnd);
    const { kind, mode, seconds, size, storedSize, sparse } = member;
    const row = [KINDS.indexOf(kind), mode, seconds, size, storedSize, offset, sparse ? 1 : 0, nameEnd, linkEnd];
    this.rows.set(row, this.count++ * WIDTH);
  }

  /** Gives back the room that was kept for more members. */
  trim(): void {
    this.rows = this.rows.slice(0, this.count * WIDTH);
    this.text = Buffer.from(this.text.subarray(0, this.textEnd(this.count)));
  }

  get(index: number, column: keyof typeof COLUMNS): number {
    return this.rows[index * WIDTH + COLUMNS[column]];
  }

  /** The member that was added with this offset. */
  indexAt(offset: number): number | undefined {
    const index = bisect(this.count, (at) => this.get(at, 'offset') >= offset);
    return this.get(index, 'offset') === offset ? index : undefined;
  }

  kind(index: number): MemberKind {
    return KINDS[this.get(index, 'kind')];
  }

  name(index: number): string {
    return this.text.toString('utf8', this.textEnd(index), this.get(index, 'nameEnd'));
  }

  link(index: number): Buffer {
    return this.text.subarray(this.get(index, 'nameEnd'), this.get(index, 'linkEnd'));
  }

  private textEnd(count: number): number {
    return count === 0 ? 0 : this.get(count - 1, 'linkEnd');
  }
}
