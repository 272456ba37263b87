// The further encodings in which a text is searched, since what it declares may be wrong and it may declare nothing.
import { isAscii, isUtf8 } from 'node:buffer';
import { CODE_PAGES, encodeIn, guessCodePages } from '../text/codePages';
import { declaredCodePage, type Encoding, extendsAscii } from '../text/detectEncoding';
import { completeLength } from '../text/utf8';
import type { Hit } from './hit';
import type { LineSearch } from './lineSearch';
import { goesBeyondAscii, isAsciiText, type Phrase } from './phrase';

/** This many bytes hardly ever meet by chance, so a term of that length is looked for in every code page that has it. */
const TELLING_LENGTH = 4;
/** A shorter term is looked for only where the code page is among the best guesses: within this for each further byte. */
const DOUBT_PER_BYTE = 4;
/** What counts for a regex, whose fixed text says nothing about what it matches beyond ASCII. */
const UNKNOWN_LENGTH = 2;

/** Whether a term may be found in a code page although its UTF-8 and Latin-1 spellings are not among the bytes. */
export function dependsOnCodePage(phrases: readonly Phrase[] | undefined): boolean {
  return phrases?.some(goesBeyondAscii) ?? true;
}

/** Whether a text may have other readings at all. */
export function isInDoubt(bytes: Buffer): boolean {
  return !isAscii(bytes) && (!isUtf8(bytes) || declaredCodePage(bytes) !== undefined);
}

/** In bytes. Infinity if the code page cannot spell it. */
function lengthIn(codePage: string, phrase: Phrase): number {
  if (!goesBeyondAscii(phrase)) return UNKNOWN_LENGTH;
  const lengths = phrase.map((spellings) => spellings.map((text) => encodeIn(codePage, text)?.length ?? Infinity));
  return lengths.reduce((sum, choices) => sum + Math.min(...choices), 0);
}

/** Gives the encodings for a text, the likeliest first. `isWhole` is false if more of the text follows. */
export function compileOtherReadings(phrases: readonly Phrase[] | undefined, stated: string | undefined) {
  let lengths: Map<string, number> | undefined;
  const guesses = (bytes: Buffer): string[] => {
    lengths ??= new Map(
      CODE_PAGES.map((page) => [page, Math.min(...(phrases?.map((it) => lengthIn(page, it)) ?? [UNKNOWN_LENGTH]))]),
    );
    return guessCodePages(bytes).flatMap(({ codePage, doubt }) => {
      const length = lengths!.get(codePage)!;
      const isLikely = length >= TELLING_LENGTH || doubt <= DOUBT_PER_BYTE * (length - 1);
      return isLikely && length < Infinity ? codePage : [];
    });
  };
  return (bytes: Buffer, shown: Encoding, isWhole: boolean): string[] => {
    if (shown.bomLength > 0 || !extendsAscii(shown.name) || (isWhole && !isInDoubt(bytes))) return [];
    const declared = declaredCodePage(bytes);
    const names = declared === undefined ? [] : [declared];
    // The user's word leaves nothing to guess.
    if (stated === undefined) {
      const isValid = isUtf8(isWhole ? bytes : bytes.subarray(0, completeLength(bytes)));
      if (isValid) names.push('utf-8');
      if (!isValid || !isWhole) names.push(...guesses(bytes));
    }
    const known = [shown.name, ...(shown.name === 'utf-8' ? ['windows-1252'] : [])];
    return [...new Set(names)].filter((name) => !known.includes(name));
  };
}

interface ReadingHits {
  readonly encoding: string;
  readonly hits: readonly Hit[];
}

/** A line has the hits of the first reading that finds any there. */
export function mergeReadings(shown: Hit[], others: readonly ReadingHits[], maxHits: number): Hit[] {
  if (others.length === 0) return shown;
  let merged = shown;
  for (const { encoding, hits } of others) {
    const taken = new Set(merged.map(({ line }) => line));
    const added = hits.filter((hit) => !taken.has(hit.line));
    merged = merged.concat(added.map((hit) => ({ ...hit, encoding })));
  }
  return merged.sort((a, b) => a.line - b.line).slice(0, maxHits);
}

/** For another reading: it adds nothing where a hit is ASCII, or holds bytes that it could not decode. */
export function beyondAscii(search: LineSearch): LineSearch {
  return (line, from) =>
    search(line, from).filter(([start, end]) => {
      const found = line.slice(start, end);
      return !isAsciiText(found) && !found.includes('\ufffd');
    });
}
