// What a class must have in its constant pool to use a symbol. The index and the search itself both go by this.
import type { SymbolQuery } from '../../java/symbolQuery';
import type { Inheritors } from './hierarchy';

/** Past this many, looking for each takes longer than it saves. */
const MAX_OWNERS = 48;

/** For each of the lists, it has at least one of the texts. */
export function textsOfUse({ spelling, member }: SymbolQuery, inheritors?: Inheritors): string[][] {
  const subclasses = [...(inheritors?.hidden.keys() ?? [])].filter((name) => !name.includes(spelling));
  // The name of a nested class holds that of its outer class.
  const outermost = subclasses.map((name) => name.replace(/(?<=[^/])\$.*/, ''));
  // A switch on patterns names an enum with dots.
  const owners = [...new Set([spelling, spelling.replaceAll('/', '.'), spelling.normalize('NFD'), ...outermost])];
  return [...(member === undefined ? [] : [[member]]), ...(owners.length > MAX_OWNERS ? [] : [owners])];
}
