// Fixed text with all of its spellings: a literal term, or what every match of a regex has to contain.
import { escapeText } from '../regex/characterClass';
import type { RegexNode } from '../regex/parseRegex';
import { caseVariants } from '../text/letterCase';

/** For each character in turn, the strings that may stand there, the typed one first. */
export type Phrase = readonly (readonly string[])[];

/** A letter with its accents, a Hangul syllable in either form, or any other character. */
const CLUSTER = /[\u1100-\u115f][\u1160-\u11ff]+|.\p{M}*/gsu;

function casesOf(cluster: string): string[] {
  const [letter, ...marks] = cluster.normalize('NFC');
  const cases = caseVariants(letter).map((variant) => variant + marks.join(''));
  // Some letters grow in upper case: ß to SS.
  return [...cases, cluster.toUpperCase(), cluster.toUpperCase().toLowerCase()];
}

/** windows-1258 has letters such as ê, but writes the tone of a Vietnamese vowel as a mark after it. */
function withToneApart(text: string): string {
  const decomposed = text.normalize('NFD');
  const tone = /[\u0300\u0301\u0303\u0309\u0323]/.exec(decomposed)?.[0] ?? '';
  return decomposed.replace(tone, '').normalize('NFC') + tone;
}

/** The term as typed, composed (NFC) and decomposed (NFD). */
export function literalPhrase(term: string, ignoreCase: boolean): Phrase {
  return (term.match(CLUSTER) ?? []).map((cluster) => {
    if (/^[ -~]$/.test(cluster)) return ignoreCase ? caseVariants(cluster) : [cluster];
    const cases = ignoreCase ? [cluster, ...casesOf(cluster)] : [cluster];
    return [
      ...new Set(cases.flatMap((text) => [text, text.normalize('NFC'), text.normalize('NFD'), withToneApart(text)])),
    ];
  });
}

export function isAsciiText(text: string): boolean {
  return !/[\x80-\uffff]/.test(text);
}

/** Whether it was typed with a character beyond ASCII. */
export function goesBeyondAscii(phrase: Phrase): boolean {
  return phrase.some((spellings) => !isAsciiText(spellings[0]));
}

/** Regex source for the phrase, longer spellings first. It needs the u or v flag. */
export function phraseSource(phrase: Phrase): string {
  return phrase
    .map((spellings) => {
      const sources = spellings.toSorted((a, b) => b.length - a.length).map(escapeText);
      if (sources.length === 1) return sources[0];
      return spellings.every((text) => text.length === 1) ? `[${sources.join('')}]` : `(?:${sources.join('|')})`;
    })
    .join('');
}

/** Roughly the bits of chance in the likeliest phrase, less a little for each pass that several of them need. */
function worth(phrases: readonly Phrase[]): number {
  const bits = (phrase: Phrase): number => phrase.reduce((sum, { length }) => sum + Math.log2(128 / length), 0);
  return Math.min(...phrases.map(bits)) - Math.log2(phrases.length);
}

/** A class that lists ASCII alone: no negation, no property, no higher code point. */
const ASCII_CLASS = /^(?:[\w[\] &-]|\\[rt]|\\u\{[0-7]?[\da-f]\})+$/;
const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
const MAX_COPIES = 32;

/** Everything that `node` can match, if that is a few single characters. */
function charactersOf(node: RegexNode): readonly string[] | undefined {
  if (node.kind === 'character') return node.variants;
  if (node.kind !== 'set' || !ASCII_CLASS.test(node.source)) return undefined;
  const set = new RegExp(node.source, 'v');
  const members = ASCII.filter((character) => set.test(character));
  return members.length > 0 ? members : undefined;
}

/** The stretches of fixed length in a sequence: `\d+\.\d+` has a digit, a dot and a digit in a row. */
function fixedRuns(parts: readonly RegexNode[]): Phrase[] {
  const runs: (readonly string[])[][] = [[]];
  for (const part of parts) {
    const { body, min, max } = part.kind === 'repeat' ? part : { body: part, min: 1, max: 1 };
    const characters = charactersOf(body);
    const copies = characters ? Array.from({ length: Math.min(min, MAX_COPIES) }, () => characters) : [];
    runs.at(-1)!.push(...copies);
    if (copies.length !== max) runs.push(copies);
  }
  return runs.filter((run) => run.length > 0);
}

/** Phrases of which at least one occurs in any text that `node` matches in, if there are such. */
export function requiredPhrases(node: RegexNode): Phrase[] | undefined {
  switch (node.kind) {
    case 'character':
      return [[node.variants]];
    case 'capture':
    case 'atomic':
      return requiredPhrases(node.body);
    case 'repeat':
      return node.min > 0 ? requiredPhrases(node.body) : undefined;
    case 'look':
      return node.opening.endsWith('=') ? requiredPhrases(node.body) : undefined;
    case 'choice': {
      const branches = node.parts.map(requiredPhrases);
      return branches.every((branch) => branch !== undefined) ? branches.flat() : undefined;
    }
    case 'sequence':
      return [...fixedRuns(node.parts).map((run) => [run]), ...node.parts.map(requiredPhrases)]
        .filter((phrases) => phrases !== undefined)
        .sort((a, b) => worth(b) - worth(a))[0];
    default:
      return undefined;
  }
}
