// Rules an entry out from its raw bytes. Nearly every entry of a search ends here, so this is the hot path.
import { encodeModifiedUtf8 } from '../../java/classFile/modifiedUtf8';
import { WINDOWS_1252_EXTRAS } from '../text/utf8';
import { type Phrase, phraseSource } from './phrase';

/** False means that no phrase is there in UTF-8, modified UTF-8, windows-1252 or Latin-1. True promises nothing. */
export interface Prefilter {
  readonly inBytes: BytesTest;
  /** The same for bytes that were read as Latin-1. */
  inLatin1(bytes: string): boolean;
}

type BytesTest = (bytes: Buffer) => boolean;

/** The only characters beyond ASCII that fold into it: İ, ı, ſ and the Kelvin sign. */
const FOLDS_TO_ASCII = /^[\u0130\u0131\u017f\u212a]$/;
/** More of a phrase would rule out no more. */
const MAX_NEEDLE = 64;
const MIN_PARTIAL_NEEDLE = 4;
const MAX_PASSES = 3;
const MAX_STRING = 64 * 1024 * 1024;

function byteSpellings(text: string): string[] {
  const oneByte = text.replace(/[\u0100-\uffff]/g, (character) => {
    const index = WINDOWS_1252_EXTRAS.indexOf(character);
    return index < 0 ? character : String.fromCharCode(0x80 + index);
  });
  const spellings = [Buffer.from(text).toString('latin1'), encodeModifiedUtf8(text).toString('latin1')];
  return /[\u0100-\uffff]/.test(oneByte) ? spellings : [...spellings, oneByte];
}

function isAsciiCharacter(text: string): boolean {
  return text.length === 1 && text > '\0' && text < '\x80';
}

function longestAsciiRun(phrase: Phrase): Phrase {
  let longest: Phrase = [];
  let start = 0;
  for (const [i, spellings] of phrase.entries()) {
    const ascii = spellings.some(isAsciiCharacter);
    if (!ascii || !spellings.every((text) => isAsciiCharacter(text) || FOLDS_TO_ASCII.test(text))) start = i + 1;
    else if (i + 1 - start > longest.length) longest = phrase.slice(start, i + 1);
  }
  return longest;
}

function pairHash(first: number, second: number): number {
  return (first << 5) ^ second;
}

/**
 * Finds a needle that allows several bytes at each of its n positions. Any occurrence covers one of the byte pairs
 * that start every n - 1 bytes, so only those are looked at. Unlike Horspool's shifts, no step waits for the last.
 */
function pairSampler(needle: Phrase): BytesTest {
  const sets = needle.map((spellings) => Buffer.from(spellings.join('')));
  const step = sets.length - 1;
  const allowed = new Uint8Array(sets.length << 8);
  const pairs = new Uint8Array(256 << 5);
  for (const [i, set] of sets.entries()) {
    for (const byte of set) {
      allowed[(i << 8) | byte] = 1;
      for (const next of sets[i + 1] ?? []) pairs[pairHash(byte, next)] = 1;
    }
  }
  const occursAround = (bytes: Buffer, at: number): boolean => {
    for (let start = at - step + 1; start <= at && start + step < bytes.length; start++) {
      for (let i = 0; allowed[(i << 8) | bytes[start + i]] === 1; i++) if (i === step) return true;
    }
    return false;
  };
  return (bytes) => {
    for (let at = step - 1, end = bytes.length - 1; at < end; at += step) {
      if (pairs[pairHash(bytes[at], bytes[at + 1])] === 1 && occursAround(bytes, at)) return true;
    }
    return false;
  };
}

function anyOf(tests: readonly BytesTest[]): BytesTest {
  return tests.reduce((first, second) => (bytes) => first(bytes) || second(bytes));
}

function contains(text: string): BytesTest {
  const needle = Buffer.from(text);
  return (bytes) => bytes.indexOf(needle) >= 0;
}

/** Undefined when the phrases have too little ASCII to tell entries apart. */
function asciiTest(phrases: readonly Phrase[]): BytesTest | undefined {
  const runs = phrases.map(longestAsciiRun);
  if (runs.some((run, i) => run.length < Math.min(phrases[i].length, MIN_PARTIAL_NEEDLE))) return undefined;
  const searches = runs.map((run) => {
    const needle = run.map((spellings) => spellings.filter(isAsciiCharacter));
    if (needle.every((spellings) => spellings.length === 1)) return contains(needle.join(''));
    return needle.length === 1 ? anyOf(needle[0].map(contains)) : pairSampler(needle);
  });
  const foreign = new Set(runs.flat(2).filter((text) => !isAsciiCharacter(text)));
  return anyOf([...searches, ...[...foreign].map(contains)]);
}

export function compilePrefilter(required: readonly Phrase[] | undefined): Prefilter {
  if (!required || required.some((phrase) => phrase.length === 0)) return { inBytes: () => true, inLatin1: () => true };
  const phrases = required.map((phrase) => phrase.slice(0, MAX_NEEDLE));
  const inBytes = phrases.map((phrase) => phrase.map((spellings) => [...new Set(spellings.flatMap(byteSpellings))]));
  const regex = new RegExp(inBytes.map(phraseSource).join('|'), 'u');
  const inLatin1 = (bytes: string): boolean => regex.test(bytes);
  const exact: BytesTest = (bytes) => bytes.length > MAX_STRING || inLatin1(bytes.toString('latin1'));
  const quick = phrases.length <= MAX_PASSES ? asciiTest(phrases) : undefined;
  return { inBytes: quick ? (bytes) => quick(bytes) && exact(bytes) : exact, inLatin1 };
}
