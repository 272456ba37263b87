// The uses of a class or a member in one class file.
import { basename } from 'node:path';
import { type Address, fileAddress, formatAddress } from '../../archive/address';
import { deletedFileOf } from '../../archive/image/findImages';
import type { Item } from '../../archive/item';
import { loadFamily } from '../../classes/loadFamily';
import { type LoadedClass, OpenFiles } from '../../classes/openFiles';
import { type Usage, findUses, findUsesInCode } from '../../java/classFile/findUses';
import { encodeModifiedUtf8, utf8Entry } from '../../java/classFile/modifiedUtf8';
import { memberReferences, mentionedClasses, namesInAnnotations } from '../../java/classFile/namesInClass';
import { type ClassFile, openClassFile, parseClassFile } from '../../java/classFile/parseClassFile';
import type { SymbolQuery } from '../../java/symbolQuery';
import { type Match, matchOf } from '../../search/findMatches';
import { type Inheritors, textsOfUse } from './textsOfUse';
import { needsFamily, writtenUses } from './writtenUses';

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

/**
 * The code that was written need not spell what it uses, as with a constant in a `switch`. Such a class is ruled out
 * on its own, and is told by the first class of its source that is not.
 */
export function createUsageFinder(
  query: SymbolQuery,
  inheritors?: Inheritors,
): (bytes: Buffer, item: Item) => ClassUsages[] | Promise<ClassUsages[]> | undefined {
  const mayUse = createUsageTest(query, inheritors);
  const spelledIn = (classFile: ClassFile): Usage[] => {
    if (!mayUse(classFile.pool.bytes)) return [];
    return query.member ? usesOfMember(classFile, query, query.member, inheritors) : usesOfClass(classFile, query);
  };
  const rowOf = (match: Match, className: string, all: readonly Usage[] = []): ClassUsages[] => {
    // That the classes of a package use each other is no news either.
    if (query.isPackage && query.isOwner(className)) return [];
    const uses = all.filter(({ owner }) => query.member !== undefined || query.countsOwnUses || owner !== className);
    return uses.length === 0 ? [] : [{ type: 'match', match, className, uses }];
  };

  /** What each class of the last family has to tell, by its address. They mostly follow each other in an archive. */
  let told = new Map<string, ClassUsages[]>();
  const fromFamily = async (origin: LoadedClass): Promise<ClassUsages[]> => {
    const files = new OpenFiles(origin.item.file.context, origin.item);
    try {
      const family = await loadFamily(origin, files);
      const uses = writtenUses(
        family.map(({ classFile }) => classFile),
        query,
        spelledIn,
      );
      const deletions = new Map<Item, Address | undefined>();
      for (const { item } of [origin, ...family]) deletions.set(item, await deletedFileOf(item));
      const rowsOf = ({ item, classFile: { name } }: LoadedClass): ClassUsages[] =>
        rowOf({ ...siblingMatch(item, origin.item), deleted: deletions.get(item) }, name, uses.get(name));
      const ruledOut = family.filter(({ classFile }) => !mayUse(classFile.pool.bytes));
      const tellers = family.filter((it) => !ruledOut.includes(it) && needsFamily(it.classFile, query));
      const rows = tellers.map((it, at) => [it, ...(at === 0 ? ruledOut : [])].flatMap(rowsOf));
      told = new Map(tellers.map(({ item }, at) => [formatAddress(siblingMatch(item, origin.item).address), rows[at]]));
      return rows[tellers.indexOf(origin)] ?? rowsOf(origin);
    } finally {
      files.close();
    }
  };

  return (bytes, item) => {
    if (!mayUse(bytes)) return undefined;
    const classFile = parseClassFile(bytes);
    if (needsFamily(classFile, query)) return told.get(formatAddress(item.address)) ?? fromFamily({ item, classFile });
    const uses = writtenUses([classFile], query, spelledIn).get(classFile.name);
    return deletedFileOf(item).then((deleted) => rowOf({ ...matchOf(item, false), deleted }, classFile.name, uses));
  };
}

/** On disk, its path is spelled as that of the class which the walk came to. */
function siblingMatch(sibling: Item, { address: { file } }: Item): Match {
  const match = matchOf(sibling, false);
  if (sibling.archive) return match;
  return { ...match, address: fileAddress(file.slice(0, -basename(file).length) + basename(sibling.address.file)) };
}

function usesOfClass(classFile: ClassFile, { isOwner, spelling }: SymbolQuery): Usage[] {
  const owners = new Set(mentionedClasses(classFile.pool, spelling).filter(isOwner));
  return owners.size > 0 ? findUses(classFile, { owners }) : [];
}

function usesOfMember(classFile: ClassFile, query: SymbolQuery, member: string, inheritors?: Inheritors): Usage[] {
  const { pool } = classFile;
  const isInherited = (owner: string, descriptor: string): boolean =>
    inheritors?.hidden.get(owner)?.includes(descriptor) === false &&
    (inheritors.declared.length === 0 || inheritors.declared.includes(descriptor));
  const inCode = memberReferences(pool, member)
    .filter(
      ({ owner, descriptor }) =>
        query.isOverload(descriptor) && (query.isOwner(owner) || isInherited(owner, descriptor)),
    )
    .flatMap(({ owner, descriptor }) => findUsesInCode(classFile, { owners: new Set([owner]), member, descriptor }));
  if (!namesInAnnotations(classFile).has(member)) return inCode;
  const owners = new Set(mentionedClasses(pool, query.spelling).filter(query.isOwner));
  const inAnnotations = owners.size > 0 ? findUses(classFile, { owners, member }) : [];
  return [...inAnnotations.filter(({ kind }) => kind === 'annotation'), ...inCode];
}
