// The characters between the quotes of a Java literal (JLS 3.3, 3.10.7).

const CHARACTER = /\\u+[\da-fA-F]{4}|\\[0-3]?[0-7]{1,2}|\\?[^]/g;
const ESCAPES: Readonly<Record<string, string | undefined>> = { b: '\b', t: '\t', n: '\n', f: '\f', r: '\r', s: ' ' };

/** Each as it is written, so an escape is one of them. */
export function writtenCharacters(text: string): string[] {
  return text.match(CHARACTER) ?? [];
}

/** Always one UTF-16 unit, so that positions carry over. */
export function unescaped(character: string): string {
  if (character.length === 1) return character;
  if (character[1] === 'u' && character.length > 2) return String.fromCharCode(parseInt(character.slice(-4), 16));
  if (/[0-7]/.test(character[1])) return String.fromCharCode(parseInt(character.slice(1), 8));
  return ESCAPES[character[1]] ?? character[1];
}

/** Each UTF-16 unit as `\u` and four digits, as Java, Kotlin and JSON read it. */
export function unicodeEscaped(text: string): string {
  return text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
