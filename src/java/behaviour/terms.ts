// Decompiled Java as nested terms: words, literals, operators, and brackets with what they hold.
//
// Annotations and type arguments do nothing, and are left out. Decompilers put a space before the operator `<`.
import { type Lexeme, lastNameOf, lexemes } from '../source/lexemes';
import { unescaped, writtenCharacters } from '../source/stringLiteral';

export interface Term {
  readonly text: string;
  readonly isWord: boolean;
  /** For an opening bracket. */
  readonly inner?: readonly Term[];
}

export type Terms = readonly Term[];

const OPERATOR = /->|\+\+|--|&&|\|\||(?:[-+*/%&|^!=]|<+|>+)=?/y;

export function termsOf(source: string): Terms {
  const all = lexemes(source);
  const read = (from: number, to: number): Terms => {
    const terms: Term[] = [];
    for (let at = from; at < to; at++) {
      const { text, isWord, start, last } = all[at];
      const skipped = lastOfAnnotation(all, at) ?? lastOfTypeArguments(all, at);
      if (skipped !== undefined) at = skipped;
      else if (last > at) {
        terms.push({ text, isWord, inner: read(at + 1, last) });
        at = last;
      } else {
        OPERATOR.lastIndex = start;
        const operator = isWord ? undefined : OPERATOR.exec(source)?.[0];
        terms.push({ text: operator ?? text, isWord });
        at += (operator?.length ?? 1) - 1;
      }
    }
    return terms;
  };
  return read(0, all.length);
}

function lastOfAnnotation(all: readonly Lexeme[], sign: number): number | undefined {
  if (all[sign].text !== '@') return undefined;
  const name = lastNameOf(all, sign + 1);
  return all.at(name + 1)?.text === '(' && all[name + 1].start === all[name].end ? all[name + 1].last : name;
}

function lastOfTypeArguments(all: readonly Lexeme[], open: number): number | undefined {
  if (all[open].text !== '<' || all[open - 1]?.end !== all[open].start) return undefined;
  for (let at = open, depth = 0; at < all.length && all[at].text !== ';'; at = all[at].last + 1) {
    if (all[at].text === '<') depth++;
    else if (all[at].text === '>' && --depth === 0) return at;
  }
  return undefined;
}

export function split(terms: Terms, separator: string): Terms[] {
  const parts: Term[][] = [[]];
  for (const term of terms) {
    if (term.text === separator) parts.push([]);
    else parts.at(-1)!.push(term);
  }
  return parts;
}

/** The index of the first term from `from` that is one of `texts`, or else the length. */
export function seek(terms: Terms, from: number, ...texts: string[]): number {
  let at = from;
  while (at < terms.length && !texts.includes(terms[at].text)) at++;
  return at;
}

/** The index of the first colon that belongs to no `?`, or -1. */
export function unpairedColon(terms: Terms): number {
  let open = 0;
  return terms.findIndex(({ text }) => (open += Number(text === '?') - Number(text === ':')) < 0);
}

/** Whether the statement at `from` does. `record` may also be the name of a variable. */
export function declaresClass(terms: Terms, from: number): boolean {
  let at = from;
  while (/^(?:final|abstract|static|strictfp)$/.test(terms.at(at)?.text ?? '')) at++;
  return /^(?:class|interface|enum|record)$/.test(terms.at(at)?.text ?? '') && terms.at(at + 1)?.isWord === true;
}

/** The value of a literal, with a boolean or a character as the number that it is to the JVM. */
export function valueOfLiteral({ text }: Term): string | number | null | undefined {
  if (text === 'null') return null;
  if (text === 'true' || text === 'false') return Number(text === 'true');
  if (/^\d/.test(text)) return Number(text.replace(/L$/, ''));
  if (!/^["']/.test(text)) return undefined;
  const value = writtenCharacters(text.slice(1, -1)).map(unescaped).join('');
  return text.startsWith('"') ? value : value.charCodeAt(0);
}
