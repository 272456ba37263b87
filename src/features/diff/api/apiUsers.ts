// Finds the classes of a project that a change to a library's API concerns.
import { type Address, formatAddress } from '../../../archive/address';
import { groupBy } from '../../../archive/groupBy';
import type { Problem } from '../../../archive/problem';
import type { ReadContext } from '../../../archive/readContext';
import { ClassLoader } from '../../../classes/classLoader';
import { type LinkedClass, isInterface, isSamePackage, isSubclass } from '../../../classes/linkedClass';
import { hasBody, isVirtual, resolveMember, selectMethods } from '../../../classes/resolveMember';
import { type WholeCopy, WholeEntry } from '../../../classes/summary';
import { ACCESS } from '../../../java/classFile/access';
import { type SymbolicReference, isMethodKey, memberKey } from '../../../java/classFile/symbolicReferences';
import { contentsAt } from '../../../projects/programs/contents';
import type { ResolveOptions, ResolvedClassPath } from '../../../projects/resolution';
import { startResolving } from '../../../projects/resolving';
import type { ApiChange, ApiUser } from './apiChange';
import type { Difference } from './classChanges';
import { type Module, moduleOf } from './partsOfSide';

/** A change before it is known who uses it. */
export interface Candidate extends Difference, Pick<ApiChange, 'className' | 'old' | 'new'> {
  /** The jar or folder that has the class. */
  readonly entry: Address;
  /** No source can name the class, so the change counts only if some bytecode does. */
  readonly isUnreachable?: boolean;
}

interface ProjectEntry {
  readonly whole: WholeEntry;
  readonly isOwn: boolean;
}

/** A class of the project, or one that it names, before and after the change. */
interface Versions {
  readonly before: LinkedClass;
  readonly after: LinkedClass | undefined;
}

export class Project {
  private constructor(
    private readonly classPaths: readonly (readonly ProjectEntry[])[],
    private readonly moduleAt: (address: Address) => Promise<Module | undefined>,
    private readonly context: ReadContext,
    readonly problems: readonly Problem[],
  ) {}

  static async read(
    resolved: readonly ResolvedClassPath[],
    options: ResolveOptions,
    context: ReadContext,
  ): Promise<Project> {
    const read = new Map<string, ProjectEntry>();
    const all = resolved.flatMap(({ entries }) => entries.filter(({ isAbsent }) => !isAbsent));
    for (const { address, isOwn } of all.sort((a, b) => +b.isOwn - +a.isOwn)) {
      if (read.has(formatAddress(address))) continue;
      const whole = await WholeEntry.read(address, { context, release: resolved[0].jdk?.release });
      read.set(formatAddress(address), { whole, isOwn });
    }
    const classPaths = resolved.map(({ entries }) =>
      entries.flatMap(({ address }) => read.get(formatAddress(address)) ?? []),
    );
    const reading = startResolving(options, context);
    // An entry that cannot be read has told so above.
    const moduleAt = (address: Address): Promise<Module | undefined> =>
      contentsAt(address, reading)
        .then(moduleOf)
        .catch(() => undefined);
    return new Project(
      classPaths,
      moduleAt,
      context,
      [...read.values()].flatMap(({ whole }) => whole.problems),
    );
  }

  /** The project is taken to have the old side in front of its libraries, and then the new one. */
  async usersOf(
    changes: readonly Candidate[],
    old: ClassLoader,
    fresh: ClassLoader,
  ): Promise<Map<Candidate, ApiUser[]>> {
    const relevant = changes.filter(({ change, error, ifUsed }) => change !== 'added' || error || ifUsed);
    const byClass = groupBy(relevant, ({ className }) => className);
    const keys = new Set(relevant.flatMap(({ member }) => (member ? memberKey(member) : [])));
    const mayMatter = (reference: SymbolicReference): boolean =>
      reference.action === 'lambda' || ('key' in reference && keys.has(reference.key)) || byClass.has(reference.owner);
    const changesAbove = (linked: LinkedClass): Candidate[] =>
      [...linked.ancestry].flatMap(({ outline }) => byClass.get(outline.name) ?? []);
    const concernsModules = relevant.some(({ breaksModule }) => breaksModule);
    const users = new Map(changes.map((change) => [change, new Map<string, ApiUser>()]));
    const seen = new Set<WholeCopy>();

    for (const entries of relevant.length > 0 ? this.classPaths : []) {
      const [before, after] = [old, fresh].map(
        (side) => new ClassLoader([...entries.map(({ whole }) => whole), ...side.entries], side.delegation),
      );
      const versionsOf = async (linked: LinkedClass): Promise<Versions> => ({
        before: linked,
        after: await after.load(linked.outline.name),
      });
      for (const { whole, isOwn } of entries) {
        const module = concernsModules ? await this.moduleAt(whole.address) : undefined;
        // Only a descriptor shows that code is meant for the module path.
        const applies = ({ breaksModule }: Candidate): boolean =>
          !breaksModule || (!!module?.requires && breaksModule(module));
        let isInProject = false;
        for (const [className, copy] of whole.classes) {
          this.context.checkpoint();
          const linked = seen.has(copy) ? undefined : await before.load(className);
          if (linked?.copy !== copy) continue;
          seen.add(copy);
          isInProject = true;
          // javac keeps the tables of a file's switches in a class that it makes up, and names after the file's own.
          const outer = copy.outline.access & ACCESS.synthetic ? className.replace(/\$\d+$/, '') : className;
          const { address, outline } = whole.classes.get(outer) ?? copy;
          const add = (change: Candidate): void =>
            void users.get(change)!.set(formatAddress(address), { address, className: outline.name, isOwn });
          for (const change of changesAbove(linked).filter(applies)) {
            const subtype = await versionsOf(linked);
            if (aspectsOf(change).some((it) => concernsSubtype(it, subtype))) add(change);
          }
          for (const reference of copy.code.references.filter(mayMatter)) {
            const owner = await before.load(reference.owner);
            for (const change of owner ? changesAbove(owner).filter(applies) : []) {
              const named = before.get(change.className) ?? owner!;
              const versions = await versionsOf(owner!);
              if (aspectsOf(change).some((it) => concernsReference(it, reference, linked, versions, named)))
                add(change);
            }
          }
        }
        for (const change of isInProject ? (byClass.get('module-info') ?? []).filter(applies) : [])
          users.get(change)!.set(module!.name, { address: module!.address, className: module!.name, isOwn });
      }
    }
    return new Map([...users].map(([change, all]) => [change, [...all.values()].sort((a, b) => +b.isOwn - +a.isOwn)]));
  }
}

function aspectsOf(change: Candidate): Candidate[] {
  return [change, ...(change.alsoConcerns ?? []).map((concerns) => ({ ...change, concerns }))];
}

function concernsSubtype(change: Candidate, subtype: Versions): boolean {
  const { className, member, concerns } = change;
  const { superName, interfaces, members, access } = subtype.before.outline;
  if (concerns === 'override') return isVirtual(members.get(memberKey(member!)) ?? ACCESS.private);
  // A method that goes or hides may have implemented an interface for the subtype.
  if (member || concerns === 'implementation')
    return !(access & (ACCESS.abstract | ACCESS.interface)) && losesMethod(change, subtype);
  return (superName === className || interfaces.includes(className)) && concerns !== 'creation';
}

/** Whether a call on an instance has found its one method before, or was not possible, and now fails. */
function losesMethod(
  { className, member }: Candidate,
  { before, after }: Versions,
  own: readonly string[] = [],
): boolean {
  const changed = [...(after?.ancestry ?? [])].find(({ outline }) => outline.name === className);
  if (!after || !changed) return false;
  const fails = (receiver: LinkedClass, key: string): boolean =>
    [...receiver.ancestry].some((holder) => {
      const access = holder.outline.members.get(key);
      if (access === undefined || !isVirtual(access)) return false;
      const selected = selectMethods(receiver, { holder, key, access });
      const isRefused = isInterface(holder) && selected.length === 1 && !(selected[0].access & ACCESS.public);
      return selected.length !== 1 || !hasBody(selected[0]) || isRefused;
    });
  const gained = [...changed.ancestry].filter(({ outline }) => !before.lineage.has(outline.name));
  const keys = member ? [memberKey(member)] : gained.flatMap(({ outline }) => [...outline.members.keys()]);
  return keys.some(
    (key) => isMethodKey(key) && !key.startsWith('<') && !own.includes(key) && fails(after, key) && !fails(before, key),
  );
}

/** `changed` is the old version of the class that has the change. */
function concernsReference(
  change: Candidate,
  reference: SymbolicReference,
  user: LinkedClass,
  owner: Versions,
  changed: LinkedClass,
): boolean {
  const { className, member, concerns } = change;
  const { action } = reference;
  if (reference.action === 'lambda' && concerns === 'implementation') return losesMethod(change, owner, reference.keys);
  if (!member) {
    if (reference.owner !== className) return false;
    if (concerns === 'call') return action.startsWith('invoke') || action === 'new' || action === 'lambda';
    return concerns === 'use' || action === (concerns === 'creation' ? 'new' : concerns === 'subclass' && 'lambda');
  }
  if (!('key' in reference) || reference.key !== memberKey(member)) return false;
  const [before, after] = [owner.before, owner.after].map((it) => it && resolveMember(it, reference.key));
  if (!before || before.holder !== resolveMember(changed, reference.key)?.holder) return false;
  if (concerns === 'implementation') return action === 'invokespecial' && !(after && hasBody(after));
  if (concerns === 'assignment') return action.startsWith('put');
  if (concerns !== 'access') return concerns === 'use';
  if (!after || after.access & ACCESS.private) return true;
  if (isSamePackage(user, after.holder)) return false;
  const isHeir = user.lineage.has(after.holder.outline.name);
  const creates =
    member.name === '<init>' && user.copy.code!.references.some((it) => it.action === 'new' && it.owner === className);
  const isOnItself =
    action.endsWith('static') || (action === 'invokespecial' ? !creates : isSubclass(owner.before, user));
  return !(after.access & ACCESS.protected && isHeir && isOnItself);
}
