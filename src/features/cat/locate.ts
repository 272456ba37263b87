// What is meant by the text that names something to read: an address, or a class and perhaps one of its members.
import { type Address, archiveOf, escapeControls, formatAddress } from '../../archive/address';
import { isInside } from '../../archive/confinement';
import { groupBy } from '../../archive/groupBy';
import { ProblemError } from '../../archive/problem';
import { type ClassPath, type ClassPathEntry, copiesToRead } from '../../classes/classPath';
import type { Session } from '../../operation/session';
import { type ResolvedClassPath, classPathOf, isLooseJars } from '../../projects/resolution';
import type { Scope } from '../../search/scope';

/** `com.x.A`, `com.x.A#member` or `com.x.A#member(int)`. */
const CLASS_NAME = /^([\p{L}\p{N}_$]+(?:[./][\p{L}\p{N}_$]+)*)(?:(?:#|::)([\p{L}\p{N}_$<>]+(?:\(.*)?))?$/u;
/** `com.x.A.member`, as a stack trace has it. */
const DOTTED_MEMBER = /^((?:[\w$]+\.)*\p{Lu}[\w$]*)\.(?!(?:class|java)$)(?=\p{Ll}[\w$]*(?:\(.*)?$)/u;
const NAMED_CLASSES = 15;
const NAMED_COPIES = 3;

export interface Located {
  readonly address: Address;
  readonly member?: string;
  /** Of a class that was given by its name: some of the copies that are not shown. */
  readonly others: readonly Address[];
}

/** What exists as an address wins over reading it as a name. Nothing if it can only be a name. */
export async function addressNamed(session: Session, typed: string): Promise<Address | undefined> {
  try {
    return await session.resolve(typed);
  } catch (error) {
    session.signal?.throwIfAborted();
    const { name } = parseName(typed);
    const isPath = name?.includes('/') ? !/\/\p{Lu}[^./]*(?:\.class)?$/u.test(name) : /\.[jwe]ar$/.test(name ?? '');
    const isInArchive = error instanceof ProblemError && Boolean(error.address?.steps.length);
    if (name === undefined || isPath || isInArchive) throw error;
    return undefined;
  }
}

export async function locate(session: Session, scope: Scope, typed: string): Promise<Located> {
  const given = await addressNamed(session, typed);
  if (given) return { address: given, others: [] };
  const { name = typed, member } = parseName(typed);
  const classes = groupBy(await session.copiesOf(scope, name), ({ className }) => className);
  // A simple name means a top-level class that programs can use, if there is one.
  const usable = [...classes].filter(
    ([found, [{ address }]]) => !found.includes('$') && !session.isJdkInternal(address, found),
  );
  const names = classes.has(name) ? [name] : [...(usable.length > 0 ? new Map(usable) : classes).keys()];
  if (names.length > 1) {
    const listed = escapeControls(names.slice(0, NAMED_CLASSES).join(', '));
    throw new ProblemError('invalid', `${names.length} classes have that name. Give one in full: ${listed}`);
  }
  const copies = classes.get(names[0])!;
  const loaded = copiesToRead(copies);
  const { address, deleted } = loaded.find((copy) => session.isInJdk(copy.address)) ?? loaded.at(0) ?? copies[0];
  session.noteDeleted({ deleted });
  const others = copies.flatMap((copy) => (copy.address === address ? [] : copy.address));
  return { address, member, others: others.slice(0, NAMED_COPIES) };
}

function parseName(typed: string): { name?: string; member?: string } {
  const [, name, member] = CLASS_NAME.exec(typed.replace(DOTTED_MEMBER, '$1#')) ?? [];
  return { name, member };
}

/** Where the names in a class are resolved: the first class path that has it. */
export function classPathWith(address: Address, classPaths: readonly ResolvedClassPath[]): ClassPath | undefined {
  const archive = archiveOf(address);
  const holds = ({ address: entry }: ClassPathEntry): boolean =>
    archive
      ? entry.file === archive.file && formatAddress(address).startsWith(formatAddress(entry))
      : isInside(address.file, entry.file);
  const own = classPaths.find((classPath) => classPathOf(classPath).some(holds));
  return own && (isLooseJars(own) ? classPaths.filter(isLooseJars) : [own]).flatMap(classPathOf);
}
