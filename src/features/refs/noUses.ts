// What it means that nothing uses a symbol: how much was searched, and whether there is such a symbol at all.
import { fileAddress } from '../../archive/address';
import type { Engine } from '../../engine/engine';
import { collect } from '../../engine/report';
import { sweep } from '../../engine/sweep';
import { nearClassNames } from '../../engine/which';
import { memberLabel } from '../../java/classFile/declarations';
import type { NameAndType } from '../../java/classFile/constantPool';
import { supertypesOf } from '../../java/classFile/parseClassFile';
import { isPolymorphic, parseMemberKey } from '../../java/classFile/symbolicReferences';
import { dottedName } from '../../java/className';
import type { JavaSymbol } from '../../java/source/token';
import { type SymbolQuery, compileSymbolQuery } from '../../java/symbolQuery';
import { didYouMean } from '../../operation/option';
import { findJdk } from '../../projects/jdk';
import { CLASS_FILES } from '../../search/examineClasses';
import { counted } from '../../search/records/counts';
import { type Scope, forClasses, scopeOf } from '../../search/scope';
import type { Census } from './jobs';

const MAX_NEAR_NAMES = 5;

interface NoUses {
  readonly searched: string;
  /** Why the symbol may be misspelt. */
  readonly doubt?: string;
  /** The class is known to lack the member. */
  readonly isMistake?: boolean;
}

/**
 * For after a search of `scope` has found no use. The symbol itself is looked for in `around` and in the JDK.
 * That must not be asked first: code that was built against another version may use a member that the class lacks.
 */
export async function explainNoUses(
  engine: Engine,
  scope: Scope,
  symbol: string | JavaSymbol,
  signal?: AbortSignal,
  around = scope,
): Promise<NoUses> {
  const query = compileSymbolQuery(symbol);
  const count = async (where: Scope, symbols: readonly (string | JavaSymbol)[]): Promise<Census[]> => {
    const options = { scope: forClasses(where), effort: 'names', names: CLASS_FILES, signal } as const;
    // The search for uses has told the problems.
    return (await collect(sweep(engine, 'census', { symbols }, options))).values;
  };
  const inScope = await count(scope, [symbol]);
  const classes = inScope.reduce((sum, it) => sum + it.classes, 0);
  const holders = new Set(inScope.flatMap((it) => it.holders));
  const places = [
    holders.delete('') ? ['on disk'] : [],
    holders.size > 0 ? [`in ${counted(holders.size, 'archive')}`] : [],
  ].flat();
  const all = [counted(classes, 'class', 'classes'), places.join(' and ')].join(' ').trim();
  const searched = `searched ${all}; bytecode shows neither reflection nor inlined constants`;

  const jdk = scopeOf(findJdk(engine.settings)?.classes.map(fileAddress) ?? []);
  const copies = (around === scope ? inScope : await count(around, [symbol])).flatMap(({ outlines }) => outlines);
  if (copies.length === 0 || query.member) copies.push(...(await count(jdk, [symbol])).flatMap((it) => it.outlines));
  if (copies.length === 0) {
    if (query.isPackage) return { searched, doubt: 'no class of that package was found either' };
    const name = typeof symbol === 'string' ? symbol.trim().split(/#|::/)[0] : dottedName(symbol.owner);
    const asPackage = /^[\p{Ll}\d_.]+$/u.test(name) ? [`${name}.*`] : [];
    const near = [...asPackage, ...(await nearClassNames(engine, around, name, signal))];
    return { searched, doubt: `no class ${name} was found either${suggesting(near)}` };
  }

  const owners = [...new Set(copies.map(({ name }) => dottedName(name)))].slice(0, MAX_NEAR_NAMES).join(' or ');
  const asked = new Set<string>();
  const missing: string[] = [];
  const members: (NameAndType & { owner: string })[] = [];
  for (let level = query.member ? copies : []; level.length > 0;) {
    const declared = level.flatMap(({ name, members }) =>
      [...members.keys()].map((key) => ({ owner: name, ...parseMemberKey(key) })),
    );
    if (
      declared.some(
        (it) => it.name === query.member && (query.isOverload(it.descriptor) || isPolymorphic(it.owner, it)),
      )
    )
      return { searched };
    members.push(...declared);
    // Constructors are not inherited.
    if (query.member === '<init>') break;
    const above = [...new Set(level.flatMap(supertypesOf))].filter((name) => !asked.has(name));
    for (const name of above) asked.add(name);
    level = await engine.work('jdkOutlines', above, signal, { isLight: true }).result();
    const isLacking = (name: string): boolean => !level.some((it) => it.name === name);
    const others = above.filter(isLacking).map((owner) => ({ owner }));
    if (others.length > 0) level.push(...(await count(around, others)).flatMap(({ outlines }) => outlines));
    missing.push(...above.filter(isLacking));
  }
  if (!query.member) return { searched };

  const wanted = typeof symbol === 'string' ? symbol.trim().replace(/^.*?(?:#|::)/, '') : query.member;
  const advice = nearMembers(query, members);
  if (missing.length === 0) return { searched, doubt: `${owners} has no member ${wanted}${advice}`, isMistake: true };
  const unseen = missing.slice(0, MAX_NEAR_NAMES).map(dottedName).join(' or ');
  return { searched, doubt: `${owners} has no member ${wanted}, unless from ${unseen}, which was not found${advice}` };
}

/** Its overloads, or else names that differ by a slip, or else those that hold it, as a getter holds a property's. */
function nearMembers({ member = '' }: SymbolQuery, members: readonly (NameAndType & { owner: string })[]): string {
  const overloads = members.filter(({ name }) => name === member).map((it) => memberLabel(it.owner, it));
  if (overloads.length > 0) return suggesting([...new Set(overloads)]);
  const names = [...new Set(members.map(({ name }) => name))].filter((name) => !/[<$]/.test(name));
  return didYouMean(member, names) || suggesting(names.filter((it) => it.toLowerCase().includes(member.toLowerCase())));
}

function suggesting(names: readonly string[]): string {
  return names.length > 0 ? `; did you mean ${names.slice(0, MAX_NEAR_NAMES).join(' or ')}?` : '';
}
