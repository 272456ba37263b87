// What a sweep tells the index about the entries that it is after. Any other entry may be left out.
import type { ContentQuery } from '../content/contentMatcher';

export type Need =
  /** The entries in which this search may find something. */
  | { readonly search: ContentQuery }
  /** The classes that hold, for each of the lists, at least one of its texts in their constant pool. */
  | { readonly classesWith: readonly (readonly string[])[] }
  /** The classes that have one of these internal names, or extend or implement one directly. */
  | { readonly types: readonly string[] };
