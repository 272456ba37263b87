// What the index remembers of text: each four ASCII characters in a row, and each other character by itself.
// Both sides are here, that of the bytes and that of a term, because they must agree exactly.
import type { Phrase } from '../content/phrase';
import { WINDOWS_1252_EXTRAS } from '../text/utf8';

const GRAM_LENGTH = 4;
/** A gram is known by this many bits of its hash, so that the set of those seen fits the processor's cache. */
const GRAM_BITS = 21;

/** İ, ı, ſ and the Kelvin sign, which a search that ignores case takes for ASCII letters. */
const FOLDS_TO_ASCII = new Map([
  [0x130, 0x69],
  [0x131, 0x69],
  [0x17f, 0x73],
  [0x212a, 0x6b],
]);

/** By byte: printable ASCII in lower case, with `/` and `$` as the dot that one types for them; else 0. */
const FOLDED = Uint8Array.from({ length: 256 }, (_, byte) =>
  byte < 0x20 || byte > 0x7e ? 0 : String.fromCharCode(byte).toLowerCase().replace(/[/$]/, '.').charCodeAt(0),
);

const HIGH_BITS = 0x80808080 | 0;

function gramOf(value: number): number {
  return Math.imul(value, 0x9e3779b1) >>> (32 - GRAM_BITS);
}

/**
 * The gram of a character beyond ASCII, or -1 if it has none. Nearly all binary data has every Latin-1 letter, so one
 * counts only with the ASCII letter before it. The high bit keeps these apart from four ASCII characters.
 */
function gramOfCharacter(code: number, before: number): number {
  if (code > 0xff) return gramOf(0x80000000 | code);
  return code >= 0xc0 && before >= 0x61 && before <= 0x7a ? gramOf(0x80000000 | (before << 16) | code) : -1;
}

/** The distinct grams of some bytes, read as UTF-8 and as Latin-1 at once. */
export class GramSet {
  size = 0;
  /** The first `size` count. Only the pages that get used take memory. */
  readonly grams = new Int32Array(1 << GRAM_BITS);
  private readonly seen = new Int32Array(1 << (GRAM_BITS - 5));

  /** This loop sees every byte that is indexed. */
  addAll(bytes: Uint8Array): void {
    const { seen, grams } = this;
    const end = bytes.length;
    let size = this.size | 0;
    // The last four characters, with 0 for any that is not printable ASCII.
    let last = 0;
    for (let at = 0; at < end; at++) {
      const byte = bytes[at];
      let folded = FOLDED[byte];
      if (byte >= 0xc0) {
        this.size = size;
        folded = this.addCharacters(bytes, at, last & 0xff);
        size = this.size | 0;
        if (folded !== 0) at += byte < 0xe0 ? 1 : 2;
      }
      last = (last << 8) | folded;
      // The sum has the high bit of each byte that is not 0.
      if ((((last + 0x7f7f7f7f) | 0) & HIGH_BITS) !== HIGH_BITS) continue;
      const gram = gramOf(last);
      const word = seen[gram >> 5];
      if (((word >> gram) & 1) !== 0) continue;
      grams[size++] = gram;
      seen[gram >> 5] = word | (1 << gram);
    }
    this.size = size;
  }

  clear(): void {
    for (let index = 0; index < this.size; index++) this.seen[this.grams[index] >> 5] = 0;
    this.size = 0;
  }

  /** For a byte that is a Latin-1 letter, and may start a sequence. Returns the ASCII letter that this folds to, or 0. */
  private addCharacters(bytes: Uint8Array, at: number, before: number): number {
    const lead = bytes[at];
    this.add(gramOfCharacter(lead, before));
    const length = lead < 0xe0 ? 2 : 3;
    if (lead >= 0xf0 || at + length > bytes.length) return 0;
    let code = lead & (0x7f >> length);
    for (let next = at + 1; next < at + length; next++) {
      if ((bytes[next] & 0xc0) !== 0x80) return 0;
      code = (code << 6) | (bytes[next] & 0x3f);
    }
    const letter = length === 2 || code >= 0x800 ? FOLDS_TO_ASCII.get(code) : undefined;
    if (letter === undefined) this.add(gramOfCharacter(code, before));
    return letter ?? 0;
  }

  private add(gram: number): void {
    if (gram < 0 || (this.seen[gram >> 5] >>> gram) & 1) return;
    this.seen[gram >> 5] |= 1 << gram;
    this.grams[this.size++] = gram;
  }
}

function foldedOf(character: string): number {
  const code = character.length === 1 ? character.charCodeAt(0) : 0;
  return code < 0x80 ? FOLDED[code] : (FOLDS_TO_ASCII.get(code) ?? 0);
}

/** Characters that have more than one form in bytes are left out: those of windows-1252, and the halves of a pair. */
function gramsOfSpelling(spelling: string, before: number): number[] {
  return spelling.split('').flatMap((character, index) => {
    const isLeftOut = WINDOWS_1252_EXTRAS.includes(character) || /[\ud800-\udfff]/.test(character);
    const gram =
      isLeftOut || foldedOf(character) !== 0 ? -1 : gramOfCharacter(character.charCodeAt(0), index === 0 ? before : 0);
    return gram < 0 ? [] : gram;
  });
}

/** Bytes that hold the phrase have, for each of the outer lists, all the grams of at least one of its inner lists. */
export function gramsOfPhrase(phrase: Phrase): number[][][] {
  const required: number[][][] = [];
  let [last, length] = [0, 0];
  for (const spellings of phrase) {
    const folded = foldedOf(spellings[0]);
    if (folded !== 0 && spellings.every((spelling) => foldedOf(spelling) === folded)) {
      last = (last << 8) | folded;
      if (++length >= GRAM_LENGTH) required.push([[gramOf(last)]]);
      continue;
    }
    const choices = spellings.map((spelling) => gramsOfSpelling(spelling, length > 0 ? last & 0xff : 0));
    if (choices.every((grams) => grams.length > 0)) required.push(choices);
    length = 0;
  }
  return required;
}
