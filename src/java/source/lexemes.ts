// Cuts source into words and punctuation (JLS 3), and pairs its brackets. Any text is accepted.
import { bisect } from '../../archive/bisect';
import type { Language } from './language';
import type { Span } from './token';

export interface Lexeme extends Span {
  /** Of a name in backticks, without them. */
  readonly text: string;
  readonly isWord: boolean;
  /** For an opening bracket, the index of its partner or else of the last lexeme; for any other, its own index. */
  last: number;
}

const COMMENT = String.raw`//.*|/\*[^]*?(?:\*/|$)`;
const LITERAL = String.raw`"""[^]*?(?:(?<!\\)(?:\\\\)*"""|$)|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'(?:\\.[^'\n]*|[^'\n])'|\d[\w.]*`;
const WORD = String.raw`[\p{L}\p{Sc}_][\p{L}\p{N}\p{M}\p{Sc}_]*`;
/** A template, `${…}`, may hold strings and braces. */
const IN_TEMPLATE = String.raw`[^{}"]|"(?:[^"\\\n]|\\.)*"`;
const TEMPLATED = String.raw`"(?:[^"\\\n$]|\\.|\$(?!\{)|\$\{(?:${IN_TEMPLATE}|\{(?:${IN_TEMPLATE})*\})*\})*"`;
const GROOVY_LITERAL = String.raw`'''[^]*?(?:'''|$)|'(?:[^'\\\n]|\\.)*'|(?<=[=(,~] ?)/(?:[^/\\\n]|\\.)+/`;
/** Their comments nest, which is counted from the opening on. A number ends before `..` and `.toLong()`. */
const KOTLIN_OR_SCALA = String.raw`(//.*|/\*)|"""[^]*?(?:"{3,}|$)|${TEMPLATED}|\d\w*(?:\.\d\w*)?|${LITERAL}|(${WORD}|\x60[^\x60\n]+\x60)|[-=]>`;
const PATTERNS: Readonly<Record<Language, string>> = {
  java: `(${COMMENT})|${LITERAL}|(${WORD})`,
  kotlin: KOTLIN_OR_SCALA,
  scala: KOTLIN_OR_SCALA,
  groovy: `(${COMMENT}|^#!.*)|${GROOVY_LITERAL}|(?!""")${TEMPLATED}|${LITERAL}|(${WORD})`,
};
const OPENERS = new Map([')(', '][', '}{'].map(([closer, opener]) => [closer, opener]));
const IN_TYPE_ARGUMENTS = new Set('>.,?&[]@');

/** Comments are left out. */
export function lexemes(source: string, language: Language = 'java'): Lexeme[] {
  const all: Lexeme[] = [];
  const open: Lexeme[] = [];
  const pattern = new RegExp(String.raw`${PATTERNS[language]}|\.\.\.|::|\S`, 'gu');
  for (let match; (match = pattern.exec(source));) {
    const { 0: written, 1: comment, 2: word, index: start } = match;
    if (comment === '/*') pattern.lastIndex = endOfNestedComment(source, start);
    if (comment) continue;
    const text = word?.startsWith('`') ? word.slice(1, -1) : written;
    const lexeme = { text, start, end: start + written.length, isWord: word !== undefined, last: all.length };
    if (written === '(' || written === '[' || written === '{') open.push(lexeme);
    else if (open.length > 0 && OPENERS.get(written) === open.at(-1)!.text) open.pop()!.last = all.length;
    all.push(lexeme);
  }
  for (const unclosed of open) unclosed.last = all.length - 1;
  return all;
}

function endOfNestedComment(source: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  for (let depth = 0, mark; (mark = marks.exec(source));) {
    if ((depth += mark[0] === '/*' ? 1 : -1) === 0) return marks.lastIndex;
  }
  return source.length;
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

/** Of the first lexeme that ends after the offset. */
export function indexAt(all: readonly Lexeme[], offset: number): number {
  return bisect(all.length, (at) => all[at].end > offset);
}

/** The last name of `a.b.C`, given its first. */
export function lastNameOf(all: readonly Lexeme[], first: number): number {
  let name = first;
  while (all.at(name + 1)?.text === '.') name += 2;
  return name;
}
