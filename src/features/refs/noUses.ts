// What it means that nothing uses a symbol: how much was searched, and whether there is such a symbol at all.
import { fileAddress } from '../../archive/address';
import type { Outline } from '../../classes/outline';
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

type Member = NameAndType & { readonly owner: string };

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
  const outlinesIn = async (where: Scope, symbols: readonly (string | JavaSymbol)[]): Promise<Outline[]> =>
    (await count(where, symbols)).flatMap(({ outlines }) => outlines);
  const census = await count(scope, [symbol]);
  const searched = `searched ${describeCensus(census)}; bytecode shows neither reflection nor inlined constants`;

  const jdk = scopeOf(findJdk(engine.settings)?.classes.map(fileAddress) ?? []);
  const copies = around === scope ? census.flatMap(({ outlines }) => outlines) : await outlinesIn(around, [symbol]);
  if (copies.length === 0 || query.member) copies.push(...(await outlinesIn(jdk, [symbol])));
  if (copies.length === 0) {
    if (query.isPackage) return { searched, doubt: 'no class of that package was found either' };
    const name = typeof symbol === 'string' ? symbol.trim().split(/#|::/)[0] : dottedName(symbol.owner);
    const asPackage = /^[\p{Ll}\d_.]+$/u.test(name) ? [`${name}.*`] : [];
    const near = [...asPackage, ...(await nearClassNames(engine, around, name, signal))];
    return { searched, doubt: `no class ${name} was found either${suggesting(near)}` };
  }
  if (!query.member) return { searched };

  const { members, missing } = await membersOf(copies, query, async (names) => {
    const found = await engine.work('jdkOutlines', names, signal, { isLight: true }).result();
    const others = names.flatMap((owner) => (found.some(({ name }) => name === owner) ? [] : { owner }));
    return others.length > 0 ? found.concat(await outlinesIn(around, others)) : found;
  });
  if (members.some((it) => isMeant(it, query))) return { searched };
  const wanted = typeof symbol === 'string' ? symbol.trim().replace(/^.*?(?:#|::)/, '') : query.member;
  const lack = `${anyOf(copies.map(({ name }) => dottedName(name)))} has no member ${wanted}`;
  const advice = nearMembers(query, members);
  if (missing.length === 0) return { searched, doubt: lack + advice, isMistake: true };
  return { searched, doubt: `${lack}, unless from ${anyOf(missing.map(dottedName))}, which was not found${advice}` };
}

function describeCensus(census: readonly Census[]): string {
  const classes = census.reduce((sum, it) => sum + it.classes, 0);
  const holders = new Set(census.flatMap((it) => it.holders));
  const places = [holders.delete('') && 'on disk', holders.size > 0 && `in ${counted(holders.size, 'archive')}`];
  return `${counted(classes, 'class', 'classes')} ${places.filter(Boolean).join(' and ')}`.trim();
}

function isMeant(member: Member, query: SymbolQuery): boolean {
  return member.name === query.member && (query.isOverload(member.descriptor) || isPolymorphic(member.owner, member));
}

/** Of all these copies and their supertypes, as far up as it takes to find the one that is meant. */
async function membersOf(
  copies: readonly Outline[],
  query: SymbolQuery,
  find: (names: readonly string[]) => Promise<readonly Outline[]>,
): Promise<{ members: Member[]; missing: string[] }> {
  const asked = new Set<string>();
  const missing: string[] = [];
  const members: Member[] = [];
  for (let level = copies; level.length > 0;) {
    for (const outline of level)
      for (const key of outline.members.keys()) members.push({ owner: outline.name, ...parseMemberKey(key) });
    // Constructors are not inherited.
    if (query.member === '<init>' || members.some((it) => isMeant(it, query))) break;
    const above = level.flatMap(supertypesOf).filter((name) => asked.size < asked.add(name).size);
    level = await find(above);
    missing.push(...above.filter((name) => !level.some((it) => it.name === name)));
  }
  return { members, missing };
}

/** Its overloads, or else names that differ by a slip, or else those that hold it, as a getter holds a property's. */
function nearMembers({ member = '' }: SymbolQuery, members: readonly Member[]): string {
  const overloads = members.filter(({ name }) => name === member).map((it) => memberLabel(it.owner, it));
  if (overloads.length > 0) return suggesting(overloads);
  const names = [...new Set(members.map(({ name }) => name))].filter((name) => !/[<$]/.test(name));
  return didYouMean(member, names) || suggesting(names.filter((it) => it.toLowerCase().includes(member.toLowerCase())));
}

function suggesting(names: readonly string[]): string {
  return names.length > 0 ? `; did you mean ${anyOf(names)}?` : '';
}

function anyOf(names: readonly string[]): string {
  return [...new Set(names)].slice(0, MAX_NEAR_NAMES).join(' or ');
}
