// One place in an entry where the searched text is.

export interface Hit {
  /** In text; in a class's string, number, or name of a class or member; or in other binary data. */
  readonly kind: 'text' | 'constant' | 'number' | 'name' | 'binary';
  /** From 1. */
  readonly line: number;
  /** From 0, in UTF-16 units of the decoded line as stored, without a byte-order mark. In bytes unless it is text. */
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  /** The line (unfolded, in a manifest) or a window of a long one; the whole constant or name; printable bytes. */
  readonly text: string;
  /** The hit within `text`. */
  readonly textStart: number;
  readonly textEnd: number;
  /** The encoding in which it was found, if that is not the one in which the entry is shown. */
  readonly encoding?: string;
}
