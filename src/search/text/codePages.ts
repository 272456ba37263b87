// The code pages in which text that declares nothing may have been saved, and how well each explains some bytes.
// Detectors such as chardet go by the language of the whole text, which in source code is English whatever its comments
// are in. This looks only at the words that are not ASCII.
import { isUtf8 } from 'node:buffer';

/** Lower-case letters beyond ASCII that are frequent in a code page's languages. */
const LATIN: Readonly<Record<string, string>> = {
  'windows-1252': 'àáâãäåæçèéêíñóôõöøùúüß',
  'windows-1250': 'áăâąäčćęéěíîłńóöőřśšşţúůüýżž',
  'windows-1254': 'çğıöşü',
  'windows-1257': 'āąäčēėįīļņõöšūųüž',
  'windows-1258': 'àáăâđêíóôơùúư\u0300\u0301\u0303\u0309\u0323',
  'iso-8859-2': 'áąčćęéěíłńóöőřśšúůüýżž',
};

const CYRILLIC = 'оеаинтсрвлкмдпуя';
const OTHER_ALPHABETS: Readonly<Record<string, string>> = {
  'windows-1251': CYRILLIC,
  'windows-1253': 'αοιετσνηυρπκμςάέίό',
  'windows-1255': 'יוהאלרתמבשנםע',
  'windows-1256': 'اليمونرتبةعدس',
  'windows-874': 'านรอกเงมยลวด่้ัีิ',
  'koi8-r': CYRILLIC,
  cp866: CYRILLIC,
};

/** The two-byte codes, from and to, that each standard sets aside for the characters of everyday use. */
const DOUBLE_BYTE: Readonly<Record<string, { readonly from: number; readonly to: number; readonly bits: number }>> = {
  gb18030: { from: 0xb0a1, to: 0xd7f9, bits: 12 },
  shift_jis: { from: 0x889f, to: 0x9872, bits: 11.5 },
  'euc-jp': { from: 0xb0a1, to: 0xcfd3, bits: 12 },
  'euc-kr': { from: 0xb0a1, to: 0xc8fe, bits: 11 },
  big5: { from: 0xa440, to: 0xc67e, bits: 12.5 },
};

export const CODE_PAGES = [LATIN, OTHER_ALPHABETS, DOUBLE_BYTE].flatMap(Object.keys);

/** How surprising a character is, in bits. The reading with the lowest sum is the likeliest. */
const BITS = { frequent: 4.5, ascii: 5, letter: 8, punctuation: 8, symbol: 12, rare: 18, impossible: 30, misfit: 8 };

const PUNCTUATION = /[\xa0©®°«»¿¡§–—‘’“”„…€£№、。「」（），：；！？\u3000]/;
const WORD_BEYOND_ASCII = /[@-~]?[\x80-\xff][@-\xff]*/g;
const SAMPLE_SIZE = 2048;

function iconv(): typeof import('iconv-lite') {
  return require('iconv-lite') as typeof import('iconv-lite');
}

/** The text's bytes in a code page, unless that lacks one of its characters. */
export function encodeIn(codePage: string, text: string): Buffer | undefined {
  const bytes = iconv().encode(text, codePage);
  return iconv().decode(bytes, codePage) === text ? bytes : undefined;
}

function characterBits(character: string, codePage: string): number {
  if (character < '\x80') return BITS.ascii;
  if (PUNCTUATION.test(character)) return BITS.punctuation;
  if (/[\p{C}\ufffd]/u.test(character)) return BITS.impossible;
  const everyday = DOUBLE_BYTE[codePage];
  if (everyday) {
    if (/[ぁ-ー]/.test(character)) return /^(?:shift_jis|euc-jp)$/.test(codePage) ? BITS.letter : BITS.rare;
    const bytes = iconv().encode(character, codePage);
    if (bytes.length !== 2) return BITS.symbol;
    const code = bytes.readUInt16BE();
    const isEveryday =
      code >= everyday.from && code <= everyday.to && (bytes[1] > 0xa0 || !/^(?:gb|euc)/.test(codePage));
    return isEveryday ? everyday.bits : BITS.rare;
  }
  if (!/[\p{L}\p{M}]/u.test(character)) return BITS.symbol;
  const lower = character.toLowerCase();
  const isFrequent = (LATIN[codePage] ?? OTHER_ALPHABETS[codePage]).includes(lower);
  return (isFrequent ? BITS.frequent : BITS.letter) + (lower === character ? 0 : 2);
}

/** What real words seldom have: a capital after a small letter, two alphabets, or accent upon accent. */
function misfits(text: string, codePage: string): number {
  if (codePage in DOUBLE_BYTE) return 0;
  const oddity =
    codePage in LATIN ? /[\x80-\u02ff](?=[\x80-\u02ff]{2})/g : /[a-z](?=[\u0370-\u0fff])|[\u0370-\u0fff](?=[a-z])/gi;
  const lateCapitals = /\p{Ll}(?=\p{Lu})(?![A-Z])/gu;
  return (text.match(oddity)?.length ?? 0) + (text.match(lateCapitals)?.length ?? 0);
}

/** The first words that are not UTF-8. */
function sampleOf(bytes: Buffer): Buffer {
  let sample = '';
  for (const [word] of bytes.toString('latin1').matchAll(WORD_BEYOND_ASCII)) {
    if (!isUtf8(Buffer.from(word, 'latin1'))) sample += `${word} `;
    if (sample.length >= SAMPLE_SIZE) break;
  }
  return Buffer.from(sample.slice(0, SAMPLE_SIZE), 'latin1');
}

/** Bounded by the characters that a code page has. */
const knownBits = new Map(CODE_PAGES.map((codePage) => [codePage, new Map<string, number>()]));

interface Guess {
  readonly codePage: string;
  /** By how many bits it explains the text worse than the best guess. */
  readonly doubt: number;
}

/** All code pages, the likeliest first. Where nothing tells them apart, windows-1252 leads by a little. */
export function guessCodePages(bytes: Buffer): Guess[] {
  const sample = sampleOf(bytes);
  const costs = CODE_PAGES.map((codePage) => {
    const text = iconv().decode(sample, codePage);
    let bits = BITS.misfit * misfits(text, codePage) + (codePage === 'windows-1252' ? 0 : 1);
    const known = knownBits.get(codePage)!;
    for (const character of text) {
      if (!known.has(character)) known.set(character, characterBits(character, codePage));
      bits += known.get(character)!;
    }
    return { codePage, bits };
  }).sort((a, b) => a.bits - b.bits);
  return costs.map(({ codePage, bits }) => ({ codePage, doubt: bits - costs[0].bits }));
}
