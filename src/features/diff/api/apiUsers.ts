// Finds the classes of a project that a change to a library's API concerns.
import { formatAddress } from '../../../archive/address';
import { groupBy } from '../../../archive/groupBy';
import type { Problem } from '../../../archive/problem';
import type { ReadContext } from '../../../archive/readContext';
import { ClassLoader } from '../../../classes/classLoader';
import type { LinkedClass } from '../../../classes/linkedClass';
import { resolveMember } from '../../../classes/resolveMember';
import { WholeEntry } from '../../../classes/summary';
import { ACCESS } from '../../../java/classFile/access';
import { type SymbolicReference, memberKey } from '../../../java/classFile/symbolicReferences';
import type { ResolvedClassPath } from '../../../projects/resolution';
import type { ApiChange, ApiUser } from './apiChange';
import type { Side } from './readSide';

/** The project is taken to have the old side in front of its libraries. */
export async function withUsers(
  changes: readonly ApiChange[],
  old: Side,
  classPaths: readonly ResolvedClassPath[],
  problems: Problem[],
  context: ReadContext,
): Promise<ApiChange[]> {
  const byClass = groupBy(
    changes.filter(({ change, error }) => change !== 'added' || error),
    ({ className }) => className,
  );
  const entries = classPaths
    .flatMap((it) => it.entries.filter(({ isAbsent }) => !isAbsent))
    .sort((a, b) => +b.isOwn - +a.isOwn);
  const read = new Map<string, { whole: WholeEntry; isOwn: boolean }>();
  for (const { address, isOwn } of entries) {
    if (read.has(formatAddress(address))) continue;
    const whole = await WholeEntry.read(address, { context, release: classPaths[0].jdk?.release });
    read.set(formatAddress(address), { whole, isOwn });
    problems.push(...whole.problems);
  }
  const project = [...read.values()].map(({ whole }) => whole);
  const loader = new ClassLoader([...project, ...old.loader.entries], old.loader.delegation);

  const keys = new Set([...byClass.values()].flat().flatMap(({ member }) => (member ? memberKey(member) : [])));
  const mayMatter = (reference: SymbolicReference): boolean =>
    reference.action === 'lambda' ||
    ('key' in reference ? keys.has(reference.key) : false) ||
    byClass.has(reference.owner);
  const users = new Map(changes.map((change) => [change, new Map<string, ApiUser>()]));
  const changesAbove = (linked: LinkedClass): ApiChange[] =>
    [...linked.ancestry].flatMap(({ outline }) => byClass.get(outline.name) ?? []);
  for (const { whole, isOwn } of read.values()) {
    for (const [className, copy] of whole.classes) {
      context.checkpoint();
      const linked = await loader.load(className);
      if (linked?.copy !== copy) continue;
      // javac keeps the tables of a file's switches in a class that it makes up, and names after the file's own.
      const outer = copy.outline.access & ACCESS.synthetic ? className.replace(/\$\d+$/, '') : className;
      const writer = whole.classes.get(outer) ?? copy;
      const user = { address: writer.address, className: writer.outline.name, isOwn };
      for (const change of changesAbove(linked))
        if (concernsSubtype(change, linked)) users.get(change)!.set(user.className, user);
      for (const reference of copy.code.references.filter(mayMatter)) {
        const owner = await loader.load(reference.owner);
        for (const change of owner ? changesAbove(owner) : []) {
          if (concernsReference(change, reference, owner!, loader)) users.get(change)!.set(user.className, user);
        }
      }
    }
  }
  return changes.map((change) => ({ ...change, users: [...users.get(change)!.values()] }));
}

function concernsSubtype({ className, member, concerns }: ApiChange, subtype: LinkedClass): boolean {
  const { superName, interfaces, members, access } = subtype.outline;
  const isDirect = superName === className || interfaces.includes(className);
  if (concerns === 'override') return members.get(memberKey(member!)) !== undefined;
  if (concerns !== 'implementation') return isDirect && !member && concerns !== 'creation';
  if (access & (ACCESS.abstract | ACCESS.interface)) return false;
  const implemented = member && resolveMember(subtype, memberKey(member));
  return !implemented || implemented.holder.outline.name === className;
}

function concernsReference(
  change: ApiChange,
  reference: SymbolicReference,
  owner: LinkedClass,
  loader: ClassLoader,
): boolean {
  const { className, member, concerns } = change;
  const { action } = reference;
  if (action === 'lambda' && (concerns === 'implementation' || concerns === 'subclass')) return true;
  if (!member)
    return reference.owner === className && (concerns === 'use' || (concerns === 'creation' && action === 'new'));
  if (!('key' in reference) || reference.key !== memberKey(member)) return false;
  if (resolveMember(owner, reference.key)?.holder !== resolveMember(loader.get(className)!, reference.key)?.holder)
    return false;
  return (
    concerns === 'use' ||
    (concerns === 'assignment' && action.startsWith('put')) ||
    (concerns === 'implementation' && action === 'invokespecial')
  );
}
