// Tells by its name whether a file may be an archive.

/** A table with a 1 for the last two characters of each suffix. Most names are classes, and it turns those down. */
type Endings = Uint8Array;

/** The same for either letter case. */
function keyOf(name: string): number {
  return ((name.charCodeAt(name.length - 2) & 31) << 5) | (name.charCodeAt(name.length - 1) & 31);
}

/** People write `jar`, `.jar` or `*.jar`. */
function dotted(suffix: string): string {
  return `.${suffix.replace(/^\*?\./, '').toLowerCase()}`;
}

function endingsOf(suffixes: readonly string[]): Endings {
  const endings = new Uint8Array(1024);
  for (const suffix of suffixes.map(dotted)) endings[keyOf(suffix)] = endings[keyOf(suffix.toUpperCase())] = 1;
  return endings;
}

export function suffixTest(suffixes: readonly string[]): (name: string) => boolean {
  const all = suffixes.map(dotted);
  const endings = endingsOf(suffixes);
  return (name) => {
    if (name.length < 2 || endings[keyOf(name)] === 0) return false;
    const lowerCase = name.toLowerCase();
    return all.some((suffix) => lowerCase.endsWith(suffix));
  };
}
