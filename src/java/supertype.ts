// The class whose subtypes are asked for.
import { parseClassQuery } from './className';

/** Text is what was typed, in any spelling that `parseClassQuery` takes. `owner` is an exact internal name. */
export type Supertype = string | { readonly owner: string };

export function supertypeTest(supertype: Supertype): (internalName: string) => boolean {
  return typeof supertype === 'string' ? parseClassQuery(supertype).matches : (name) => name === supertype.owner;
}
