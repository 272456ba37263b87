// What a term may stand for in a class besides its own text: a number, or a name that is stored with slashes.
import { constantsOfLiteral } from '../../java/numberLiteral';
import type { Phrase } from './phrase';
import { compilePrefilter, type Prefilter } from './prefilter';
import type { Term, TermOptions } from './term';

export interface ClassTerm {
  readonly term: Term;
  /** For strings and names. Numbers are not stored as text. */
  readonly prefilter: Prefilter;
  /** Absent if the term can match no number. */
  readonly isNumber?: (value: number | string) => boolean;
  /** The numbers that a literal term stands for, as Java prints them. */
  readonly numbers: readonly string[];
}

function mayBeInNumber(phrase: Phrase): boolean {
  return phrase.every((spellings) => spellings.some((text) => /^[\d.E-]$/.test(text)));
}

/** A number is found as a whole: 443 is not in 8443. */
function numberTest(term: Term, regex: boolean, numbers: readonly string[]): ClassTerm['isNumber'] {
  if (!regex) {
    const wanted = new Set<number | string>([...numbers, ...numbers.filter((it) => /^-?\d+$/.test(it)).map(Number)]);
    return wanted.size > 0 ? (value) => wanted.has(value) : undefined;
  }
  if (term.phrases && !term.phrases.some(mayBeInNumber)) return undefined;
  return (value) => {
    const text = String(value);
    return term.spans(text, 0).some(([start, end]) => start <= (text[0] === '-' ? 1 : 0) && end === text.length);
  };
}

export function compileClassTerm(term: Term, { pattern, regex }: TermOptions): ClassTerm {
  const numbers = regex ? [] : constantsOfLiteral(pattern);
  const hasDots = term.phrases?.flat(2).includes('.');
  const asStored = term.phrases?.map((phrase) => phrase.map((it) => (it.includes('.') ? [...it, '/', '$'] : it)));
  return {
    term,
    prefilter: hasDots ? compilePrefilter(asStored) : term.prefilter,
    isNumber: numberTest(term, regex, numbers),
    numbers,
  };
}
