// A place in a text file of the user's, as an editor or a build server marks it.

/** Lines and columns count from 1, in UTF-16 units. */
export interface TextPosition {
  readonly line: number;
  readonly column: number;
}

export interface TextPlace {
  readonly file: string;
  readonly start: TextPosition;
  /** Just after it. */
  readonly end: TextPosition;
}

/** `start` and `end` are offsets in `text`, the file's text with `\n` between its lines. */
export function placeIn(file: string, text: string, start: number, end: number): TextPlace {
  const positionAt = (offset: number): TextPosition => {
    const lines = text.slice(0, offset).split('\n');
    return { line: lines.length, column: lines.at(-1)!.length + 1 };
  };
  return { file, start: positionAt(start), end: positionAt(end) };
}

export function topOf(file: string): TextPlace {
  return placeIn(file, '', 0, 0);
}
