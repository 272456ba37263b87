// A query's pattern made ready, and where it matches in one line.
import { compileRegex } from '../regex/compileRegex';
import { parseRegex } from '../regex/parseRegex';
import { literalPhrase, type Phrase, phraseSource, requiredPhrases } from './phrase';
import { compilePrefilter, type Prefilter } from './prefilter';

export interface TermOptions {
  readonly pattern: string;
  readonly regex: boolean;
  readonly ignoreCase: boolean;
  readonly wholeWord: boolean;
}

export type Span = readonly [start: number, end: number];

export interface Term {
  /** Every match holds one of these. Absent where nothing is known of what a match holds. */
  readonly phrases?: readonly Phrase[];
  readonly prefilter: Prefilter;
  /** Matches from offset `from` on, in order. An empty one counts only if there is no other. */
  readonly spans: (text: string, from: number) => readonly Span[];
}

export const NO_SPANS: readonly Span[] = [];

const WORD = '[\\p{L}\\p{N}\\p{M}_]';
const NOT_INSIDE_WORD = `(?!(?<=${WORD})${WORD})`;

function spansOf(regex: RegExp, text: string, from: number): readonly Span[] {
  regex.lastIndex = from;
  let match = regex.exec(text);
  if (!match) return NO_SPANS;
  const first = match.index;
  const spans: Span[] = [];
  for (; match; match = regex.exec(text)) {
    if (match[0] !== '') spans.push([match.index, regex.lastIndex]);
    else regex.lastIndex += text.codePointAt(match.index)! > 0xffff ? 2 : 1;
  }
  return spans.length > 0 ? spans : [[first, first]];
}

export function compileTerm({ pattern, regex, ignoreCase, wholeWord }: TermOptions): Term {
  const phrase = regex ? undefined : literalPhrase(pattern, ignoreCase);
  const { source, flags } = phrase ? { source: phraseSource(phrase), flags: 'u' } : compileRegex(pattern, ignoreCase);
  const search = new RegExp(wholeWord ? `${NOT_INSIDE_WORD}(?:${source})${NOT_INSIDE_WORD}` : source, `${flags}g`);
  const phrases = phrase ? [phrase] : requiredPhrases(parseRegex(pattern, ignoreCase).root);
  return {
    phrases,
    prefilter: compilePrefilter(phrases),
    spans: (text, from) => spansOf(search, text, from),
  };
}
