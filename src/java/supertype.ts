// The class whose subtypes are asked for.
import { parseClassQuery } from './className';

/** Text is what was typed, in any spelling that `parseClassQuery` takes. `owner` is an exact internal name. */
export type Supertype = string | { readonly owner: string };

export function supertypeTest(supertype: Supertype): (internalName: string) => boolean {
  return typeof supertype === 'string' ? parseClassQuery(supertype).matches : (name) => name === supertype.owner;
}

/** The name of each class that matches has one of these in it, with a dot for any `/` or `$`. */
export function spellingsOf(supertype: Supertype): string[] {
  const text = typeof supertype === 'string' ? parseClassQuery(supertype).text : supertype.owner;
  return [...new Set([text, text.normalize('NFD')])];
}
