// Cuts Java source into words and punctuation (JLS 3), and pairs its brackets. Any text is accepted.
import type { Span } from './token';

export interface Lexeme extends Span {
  readonly text: string;
  readonly isWord: boolean;
  /** For an opening bracket, the index of its partner or else of the last lexeme; for any other, its own index. */
  last: number;
}

const COMMENT = String.raw`//.*|/\*[^]*?(?:\*/|$)`;
const LITERAL = String.raw`"""[^]*?(?:(?<!\\)(?:\\\\)*"""|$)|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'(?:\\.[^'\n]*|[^'\n])'|\d[\w.]*`;
const WORD = String.raw`[\p{L}\p{Sc}_][\p{L}\p{N}\p{M}\p{Sc}_]*`;
const LEXEME = new RegExp(String.raw`(${COMMENT})|${LITERAL}|(${WORD})|\.\.\.|::|\S`, 'gu');
const OPENERS = new Map([')(', '][', '}{'].map(([closer, opener]) => [closer, opener]));
const IN_TYPE_ARGUMENTS = new Set('>.,?&[]@');

/** Comments are left out. */
export function lexemes(source: string): Lexeme[] {
  const all: Lexeme[] = [];
  const open: Lexeme[] = [];
  for (const { 0: text, 1: comment, 2: word, index: start } of source.matchAll(LEXEME)) {
    if (comment) continue;
    const lexeme = { text, start, end: start + text.length, isWord: word !== undefined, last: all.length };
    if (text === '(' || text === '[' || text === '{') open.push(lexeme);
    else if (open.length > 0 && OPENERS.get(text) === open.at(-1)!.text) open.pop()!.last = all.length;
    all.push(lexeme);
  }
  for (const unclosed of open) unclosed.last = all.length - 1;
  return all;
}

/** What follows the type arguments that start at `at`; `at` itself if none do, as where a `<` is a comparison. */
export function afterTypeArguments(all: readonly Lexeme[], at: number): number {
  for (let end = at, depth = 0; all.at(at)?.text === '<' && end < all.length; end++) {
    const { text, isWord } = all[end];
    if (text === '<') depth++;
    else if (text === '>' && --depth === 0) return end + 1;
    else if (!isWord && !IN_TYPE_ARGUMENTS.has(text)) break;
  }
  return at;
}
