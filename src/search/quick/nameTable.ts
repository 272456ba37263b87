// Many names in a few flat strings, so that a keystroke is one scan and no allocation.
import { composed } from '../nameMatcher';
import { foldCase } from '../text/letterCase';

/** A row is a `name` under a `prefix`: an entry's last component in its folder, or a member in its class. */
export interface NameTable {
  readonly count: number;
  /** Every name, composed, each followed by a line feed. */
  readonly names: string;
  /** The same in lower case, position for position. */
  readonly folded: string;
  /** Where each name starts, and at last where the text ends. */
  readonly starts: Uint32Array;
  /** Rows that follow one another under one prefix share it. */
  readonly prefixes: readonly string[];
  readonly prefixOfRow: Uint32Array;
  readonly memory: number;
}

export class NameTableBuilder {
  private readonly lines: string[] = [];
  private readonly starts = [0];
  private readonly prefixes: string[] = [];
  /** The first row of each prefix. */
  private readonly firstRows: number[] = [];
  private prefix?: string;

  get count(): number {
    return this.starts.length - 1;
  }

  add(prefix: string, name: string): void {
    const line = `${composed(name)}\n`;
    this.starts.push(this.append(prefix, line) + line.length);
  }

  /** Names that are composed already, each followed by a line feed. */
  addLines(prefix: string, lines: string): void {
    const start = lines === '' ? 0 : this.append(prefix, lines);
    for (let end = lines.indexOf('\n'); end >= 0; end = lines.indexOf('\n', end + 1)) this.starts.push(start + end + 1);
  }

  /** Returns where the text starts. */
  private append(prefix: string, text: string): number {
    if (prefix !== this.prefix) {
      this.prefixes.push(composed((this.prefix = prefix)));
      this.firstRows.push(this.count);
    }
    this.lines.push(text);
    return this.starts[this.count];
  }

  build(): NameTable {
    const { count, prefixes, firstRows } = this;
    const starts = new Uint32Array(this.starts);
    const names = this.lines.join('');
    const bytesPerCharacter = /[\u0100-\uffff]/.test(names) ? 2 : 1;
    // A prefix is a slice, which keeps the whole path that it was cut from.
    const prefixBytes = prefixes.reduce((sum, prefix) => sum + prefix.length + 96, 0);
    const memory = 2 * bytesPerCharacter * names.length + 8 * count + prefixBytes;
    const prefixOfRow = new Uint32Array(count);
    firstRows.forEach((first, prefix) => prefixOfRow.fill(prefix, first, firstRows[prefix + 1]));
    return { count, names, folded: foldCase(names), starts, prefixes, prefixOfRow, memory };
  }
}

export function nameAt({ names, starts }: NameTable, row: number): string {
  return names.slice(starts[row], starts[row + 1] - 1);
}

export function prefixAt({ prefixes, prefixOfRow }: NameTable, row: number): string {
  return prefixes[prefixOfRow[row]];
}
