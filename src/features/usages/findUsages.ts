// The uses of a class or a member in one class file.
import type { Item } from '../../archive/item';
import { type Usage, findUses } from '../../java/classFile/findUses';
import { memberReferences } from '../../java/classFile/memberReferences';
import { encodeModifiedUtf8, utf8Entry } from '../../java/classFile/modifiedUtf8';
import { type ClassFile, openClassFile, parseClassFile } from '../../java/classFile/parseClassFile';
import { mentionedClasses } from '../../java/classFile/mentionedClasses';
import type { SymbolQuery } from '../../java/symbolQuery';
import { type Match, matchOf } from '../../search/findMatches';
import type { Inheritors } from './hierarchy';
import { textsOfUse } from './textsOfUse';

export interface ClassUsages {
  readonly type: 'match';
  readonly match: Match;
  /** The internal name of the class that has the uses. */
  readonly className: string;
  /** Never empty. */
  readonly uses: readonly Usage[];
}

/** Rules a class out from its bytes. Throws if they are no class. */
export function createUsageTest(query: SymbolQuery, inheritors?: Inheritors): (bytes: Buffer) => boolean {
  const lists = textsOfUse(query, inheritors).map((texts) => texts.map(encodeModifiedUtf8));
  // A member's name is a whole entry of the pool, which is far rarer than its letters.
  if (query.member !== undefined) lists[0] = [utf8Entry(query.member)];
  return (bytes) => {
    openClassFile(bytes);
    return lists.every((needles) => needles.some((needle) => bytes.includes(needle)));
  };
}

export function createUsageFinder(
  query: SymbolQuery,
  inheritors?: Inheritors,
): (bytes: Buffer, item: Item) => ClassUsages | undefined {
  const mayUse = createUsageTest(query, inheritors);
  return (bytes, item) => {
    if (!mayUse(bytes)) return undefined;
    const classFile = parseClassFile(bytes);
    const uses = query.member
      ? usesOfMember(classFile, query, query.member, inheritors)
      : usesOfClass(classFile, query);
    if (uses.length === 0) return undefined;
    return { type: 'match', match: matchOf(item, false), className: classFile.name, uses };
  };
}

function usesOfClass({ name, pool }: ClassFile, { isOwner, spelling, countsOwnUses }: SymbolQuery): Usage[] {
  const owners = new Set(
    mentionedClasses(pool, spelling).filter((other) => (countsOwnUses || other !== name) && isOwner(other)),
  );
  return owners.size > 0 ? findUses(pool.bytes, { owners }) : [];
}

function usesOfMember(classFile: ClassFile, query: SymbolQuery, member: string, inheritors?: Inheritors): Usage[] {
  const { pool, fields, methods } = classFile;
  const isInherited = (owner: string, descriptor: string): boolean =>
    inheritors?.hidden.get(owner)?.includes(descriptor) === false &&
    (inheritors.declared.length === 0 || inheritors.declared.includes(descriptor));
  const inCode = memberReferences(pool, member)
    .filter(
      ({ owner, descriptor }) =>
        query.isOverload(descriptor) && (query.isOwner(owner) || isInherited(owner, descriptor)),
    )
    .flatMap(({ owner, descriptor }) => findUses(pool.bytes, { owners: new Set([owner]), member, descriptor }))
    .filter(({ kind }) => kind !== 'annotation');
  const owners = new Set(
    pool.bytes.includes('Annotation') ? mentionedClasses(pool, query.spelling).filter(query.isOwner) : [],
  );
  const inAnnotations = findUses(pool.bytes, { owners, member }).filter(({ kind }) => kind === 'annotation');

  const members = new Map([...fields, ...methods].map((it, position) => [it.name + it.descriptor, position]));
  const order = ({ site }: Usage): number => (site.kind === 'class' ? -1 : members.get(site.name + site.descriptor)!);
  const distinct = new Map([...inAnnotations, ...inCode].map((use) => [JSON.stringify(use), use]));
  return [...distinct.values()].sort((a, b) => order(a) - order(b) || (a.line ?? 0) - (b.line ?? 0));
}
