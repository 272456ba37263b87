// The ways in which a format writes a character without the character: \u00fc, &#252; and &uuml;.
import { WINDOWS_1252_EXTRAS } from './utf8';

export interface Rewrite {
  readonly pattern: RegExp;
  /** What one match of the pattern stands for. */
  readonly resolve: (found: string) => string;
}

const WITH_BACKSLASHES =
  /\.(?:properties|json[5cl]?|(?:geo|nd)json|avsc|har|ipynb|map|java|kts?|groovy|gradle|scala|clj[cs]?|[cm]?[jt]sx?|py|ya?ml|toml|conf|jsp[fx]?|html?)$/i;
const WITH_REFERENCES = /\.(?:x?html?|xml|jsp[fx]?|tagx?|ftl[hx]?|vm|md|java|properties)$/i;

const UNICODE_ESCAPES: Rewrite = {
  // An escaped backslash is matched too, so that the u after it starts no escape. Java allows more than one u.
  pattern: /\\(?:\\|u+[\da-fA-F]{4})/g,
  resolve: (found) => (found.length === 2 ? found : String.fromCharCode(parseInt(found.slice(-4), 16))),
};

const ACCENTS: Readonly<Record<string, string>> = {
  grave: '\u0300',
  acute: '\u0301',
  circ: '\u0302',
  tilde: '\u0303',
  uml: '\u0308',
  ring: '\u030a',
  caron: '\u030c',
  cedil: '\u0327',
};
const LETTERS: Readonly<Record<string, string | undefined>> = {
  szlig: 'ß',
  aelig: 'æ',
  AElig: 'Æ',
  oelig: 'œ',
  OElig: 'Œ',
  oslash: 'ø',
  Oslash: 'Ø',
  eth: 'ð',
  ETH: 'Ð',
  thorn: 'þ',
  THORN: 'Þ',
};

function resolveReference(reference: string): string {
  const name = reference.slice(1, -1);
  if (!name.startsWith('#')) return LETTERS[name] ?? (name[0] + ACCENTS[name.slice(1)]).normalize('NFC');
  const code = Number(`0${name.slice(1)}`);
  // HTML reads the numbers of the C1 controls as windows-1252.
  return WINDOWS_1252_EXTRAS[code - 0x80] ?? (code <= 0x10ffff ? String.fromCodePoint(code) : reference);
}

const REFERENCES: Rewrite = {
  pattern: new RegExp(
    `&(?:#\\d+|#[xX][\\da-fA-F]+|[a-zA-Z](?:${Object.keys(ACCENTS).join('|')})|${Object.keys(LETTERS).join('|')});`,
    'g',
  ),
  resolve: resolveReference,
};

const BOTH: Rewrite = {
  pattern: new RegExp(`${UNICODE_ESCAPES.pattern.source}|${REFERENCES.pattern.source}`, 'g'),
  resolve: (found) => (found.startsWith('&') ? REFERENCES : UNICODE_ESCAPES).resolve(found),
};

/** Enough to see how a text starts, also in UTF-32. */
const START_SIZE = 64;

/** Those that an entry may use, by its name or, since XML and JSON go by many names, by how it starts. */
export function escapesOf(name: string, head: Buffer): Rewrite | undefined {
  const start = head.toString('latin1', 0, START_SIZE).replace(/[^!-~]+/g, '');
  const hasBackslashes = WITH_BACKSLASHES.test(name) || /^\[?\{"/.test(start);
  const hasReferences = WITH_REFERENCES.test(name) || start.startsWith('<');
  if (hasBackslashes) return hasReferences ? BOTH : UNICODE_ESCAPES;
  return hasReferences ? REFERENCES : undefined;
}
