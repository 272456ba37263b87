// A package, a class or a member, as people type it: `a.b.*`, `a.b.C`, `C#member`, `C#method(String, int)`, `C#method(I)V`.
import { ProblemError } from '../archive/problem';
import { parameterTypes, simpleTypeName } from './classFile/declaredTypes';
import { isPolymorphic } from './classFile/symbolicReferences';
import { parseClassQuery } from './className';
import type { JavaSymbol } from './source/token';

export interface SymbolQuery {
  /** The internal name of every class that matches holds this text. */
  readonly spelling: string;
  /** The package's last part or the outer class, if that was typed. It stands just before the spelling. */
  readonly qualifier?: string;
  readonly isOwner: (internalName: string) => boolean;
  /** The owners are the classes of a package, and of those below it. */
  readonly isPackage?: boolean;
  /** Whether a class's uses of itself count. They are no news to someone who asks which classes use it. */
  readonly countsOwnUses: boolean;
  /** `<init>` for a constructor. */
  readonly member?: string;
  readonly isOverload: (descriptor: string) => boolean;
}

const MEMBER = /^([^\s.;[/()#]+)\s*(\([^()]*\)\S*)?$/;
const PACKAGE = /^(?:import\s+)?([^\s./;[*#]+(?:[./][^\s./;[*#]+)*)[./]\*\*?;?$/;
const DESCRIPTOR = /^\((?:\[*(?:[BCDFIJSZ]|L[^;]+;))*\)/;

/** Text is what was typed; a symbol is exact. Throws an `invalid` problem. */
export function compileSymbolQuery(query: string | JavaSymbol): SymbolQuery {
  if (typeof query !== 'string') {
    const { owner, member } = query;
    return {
      spelling: owner.split('$', 1)[0],
      isOwner: (name) => name === owner,
      countsOwnUses: true,
      member: member?.name,
      isOverload: (descriptor) =>
        member !== undefined && (descriptor === member.descriptor || isPolymorphic(owner, member)),
    };
  }
  if (query.includes('*')) return packageQuery(query.trim().normalize('NFC'));
  const [className, ...rest] = query.trim().split(/#|::/);
  const { text, tail, matches } = parseClassQuery(className);
  const simpleName = tail.split('$').at(-1)!;
  const owner = { spelling: simpleName, qualifier: text.split(/[./$]/).at(-2), isOwner: matches, countsOwnUses: false };
  if (rest.length === 0) return { ...owner, isOverload: () => true };
  const parts = MEMBER.exec(rest.join('#'));
  if (!parts) {
    throw new ProblemError('invalid', `"${query}" names no member; expected a.b.C#name or a.b.C#name(String, int)`);
  }
  const member = parts[1] === 'new' || parts[1] === simpleName ? '<init>' : parts[1];
  return { ...owner, member, isOverload: overloadTest(parts.at(2)) };
}

/** As in an import, `a.b.C.*` stands for the classes that are nested in one. */
function packageQuery(typed: string): SymbolQuery {
  const path = PACKAGE.exec(typed)?.[1].replaceAll('.', '/');
  if (path === undefined)
    throw new ProblemError('invalid', `"${typed}" is not a package; expected a star only at the end, as in a.b.*`);
  const start = `${path.replaceAll('$', '/')}/`;
  return {
    spelling: /^(?:.*?\/)??\p{Lu}[^/]*/u.exec(path)?.[0] ?? `${path}/`,
    isOwner: (name) => name.normalize('NFC').replaceAll('$', '/').startsWith(start),
    isPackage: true,
    countsOwnUses: false,
    isOverload: () => true,
  };
}

function overloadTest(list = ''): (descriptor: string) => boolean {
  if (list === '' || DESCRIPTOR.test(list)) return (descriptor) => descriptor.startsWith(list);
  let erased = list.slice(1, list.indexOf(')')).replaceAll('...', '[]');
  while (/<[^<>]*>/.test(erased)) erased = erased.replace(/<[^<>]*>/g, '');
  const wanted = erased.replace(/\s/g, '').split(',').map(simpleTypeName).join();
  return (descriptor) => parameterTypes(descriptor)?.join() === wanted;
}

/**
 * The class whose subtypes are asked for. Text is what was typed, in any spelling that `parseClassQuery` takes. `owner`
 * is an exact internal name.
 */
export type Supertype = string | { readonly owner: string };

export function supertypeTest(supertype: Supertype): (internalName: string) => boolean {
  return typeof supertype === 'string' ? parseClassQuery(supertype).matches : (name) => name === supertype.owner;
}

/** The name of each class that matches has one of these in it, with a dot for any `/` or `$`. */
export function spellingsOf(supertype: Supertype): string[] {
  const text = typeof supertype === 'string' ? parseClassQuery(supertype).text : supertype.owner;
  return [...new Set([text, text.normalize('NFD')])];
}
