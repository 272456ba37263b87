// A class as text, in one of its views, with what is needed to find one's way in it.
import { bisect } from '../../archive/bisect';
import type { Family } from '../family';
import type { Language } from './language';
import type { Declaration } from './outline';
import type { Span, Token } from './token';
import type { TrueLine } from './trueLines';

export type DecompilerName = 'vineflower' | 'cfr';

/**
 * `kotlin` is the declarations that a Kotlin class has in its metadata. An editor shows `declarations`, which are
 * Java, until a decompiler's text is ready.
 */
export type ClassView = 'source' | 'kotlin' | DecompilerName | 'declarations' | 'bytecode';

/** How a document starts while it shows `declarations`. */
export const DECLARATIONS_HEADING = '// Decompiling';
/** Stands for a body in the view `kotlin`. */
export const COMPILED_CODE = '/* compiled code */';

export interface ClassText {
  readonly view: ClassView;
  /** Absent for decompiled Java, and for bytecode. */
  readonly language?: Language;
  /** Its lines end in a line feed alone. */
  readonly text: string;
  /** For bytecode, only the one class. */
  readonly family: Family;
  readonly declarations: readonly Declaration[];
  /** Empty unless the text is Vineflower's, or Kotlin's declarations. */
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

export function isJava({ language = 'java' }: Pick<ClassText, 'language'>): boolean {
  return language === 'java';
}

const knownLines = new WeakMap<ClassText, Lines>();

export function linesOf(text: ClassText): Lines {
  if (!knownLines.has(text)) knownLines.set(text, new Lines(text.text));
  return knownLines.get(text)!;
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
