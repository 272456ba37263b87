// A class as text, in one of its views, with what is needed to find one's way in it.
import { bisect } from '../../archive/bisect';
import type { Family } from '../family';
import type { Declaration } from './outline';
import type { Span, Token } from './token';
import type { TrueLine } from './trueLines';

export type DecompilerName = 'vineflower' | 'cfr';

/** An editor shows `declarations` until a decompiler's text is ready. */
export type ClassView = 'source' | DecompilerName | 'declarations' | 'bytecode';

/** How a document starts while it shows those. */
export const DECLARATIONS_HEADING = '// Decompiling';

export interface ClassText {
  readonly view: ClassView;
  /** Its lines end in a line feed alone. */
  readonly text: string;
  /** For bytecode, only the one class. */
  readonly family: Family;
  readonly declarations: readonly Declaration[];
  /** Empty unless Vineflower wrote the text. */
  readonly tokens: readonly Token[];
  /** In the order of the text. Only Vineflower's has them, and only if the class has line numbers. */
  readonly trueLines?: readonly TrueLine[];
}

/** Both from 0. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

export interface Range {
  readonly start: Position;
  readonly end: Position;
}

/** Converts between offsets and positions. */
export class Lines {
  private readonly starts = [0];

  constructor(private readonly text: string) {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.starts.push(at + 1);
  }

  offsetAt({ line, character }: Position): number {
    return (this.starts.at(line) ?? this.text.length) + character;
  }

  positionAt(offset: number): Position {
    const line = Math.max(0, bisect(this.starts.length, (index) => this.starts[index] > offset) - 1);
    return { line, character: offset - this.starts[line] };
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  /** A line, counted from 1 as class files do, without its indentation. Nothing if the text is shorter. */
  spanOf(line: number): Span | undefined {
    if (line < 1 || line > this.starts.length) return undefined;
    const end = (this.starts.at(line) ?? this.text.length + 1) - 1;
    return { start: end - this.text.slice(this.starts[line - 1], end).trimStart().length, end };
  }
}
