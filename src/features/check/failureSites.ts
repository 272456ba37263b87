// Which classes, and which of their instructions, would raise a failure.
import { addTo, groupBy } from '../../archive/groupBy';
import type { Copy } from '../../classes/linkedClass';
import type { OpenFiles } from '../../classes/openFiles';
import { ACCESS } from '../../java/classFile/access';
import type { SymbolicReference } from '../../java/classFile/symbolicReferences';
import type { Failure, Linkage } from './failures';
import type { Program } from './loadedProgram';
import { classOf } from './referenceRules';
import { type CodeSite, sitesIn } from './sites';

/** A method without an implementation does no harm until something calls it. */
export async function findCallers({ loaded, failures }: Linkage, files: OpenFiles): Promise<void> {
  const atCalls = failures.filter(({ fault }) => fault.stage === 'call');
  if (atCalls.length === 0) return;
  for (const failure of atCalls) failure.callers = [];
  const byKey = groupBy(atCalls, ({ fault }) => fault.key!);
  const owners = new Set(atCalls.flatMap(ownersOf));
  for (const caller of loaded) {
    for (const reference of caller.code.references) {
      if (!isVirtualCall(reference) || !owners.has(reference.owner)) continue;
      for (const failure of byKey.get(reference.key) ?? []) {
        if (failure.callers!.at(-1) !== caller && raises(reference, failure)) failure.callers!.push(caller);
      }
    }
  }
  // A summary leaves out a class's calls of its own methods, which a subclass may have made abstract again.
  for (const failure of atCalls) {
    for (const { copy, outline } of failure.fault.receiver!.ancestry) {
      const access = outline.members.get(failure.fault.key!) ?? ACCESS.abstract;
      if (!copy.code || access & ACCESS.abstract || failure.callers!.includes(copy)) continue;
      const isWanted = (reference: SymbolicReference): boolean => raises(reference, failure);
      const filter = { owners: new Set([outline.name]), isWanted, withConversions: false };
      if ((await sitesIn(copy.address!, filter, files)).length > 0) failure.callers!.push(copy);
    }
  }
}

/** The classes in whose code it shows. A fault at a call needs `findCallers` first. */
function usersOf({ fault, linked, callers = [] }: Failure): readonly Copy[] {
  return fault.stage === 'code' ? [linked.copy] : callers;
}

/** For each failure, the sites that raise it, by user. */
export async function sitesOf(
  failures: readonly Failure[],
  program: Program,
  files: OpenFiles,
): Promise<Map<Failure, Map<Copy, CodeSite[]>>> {
  const found = new Map(failures.map((it) => [it, new Map(usersOf(it).map((user) => [user, [] as CodeSite[]]))]));
  const uses = failures.flatMap((failure) => usersOf(failure).map((user) => ({ user, failure })));
  for (const [user, own] of groupBy(uses, (it) => it.user)) {
    files.context.checkpoint();
    const byOwner = new Map<string, Failure[]>();
    for (const { failure } of own) for (const owner of ownersOf(failure)) addTo(byOwner, owner, failure);
    const raisedBy = (reference: SymbolicReference): Failure[] => {
      const owners = reference.action === 'convert' ? [reference.owner, reference.target] : [classOf(reference)];
      return owners.flatMap((owner) => byOwner.get(owner) ?? []).filter((it) => raises(reference, it));
    };
    const filter = {
      owners: new Set(byOwner.keys()),
      isWanted: (reference: SymbolicReference) => raisedBy(reference).length > 0,
      withConversions: program.entryOf(user)!.conversions.has(user),
    };
    for (const site of await sitesIn(user.address!, filter, files))
      for (const failure of raisedBy(site.reference)) found.get(failure)!.get(user)!.push(site);
  }
  return found;
}

/** The classes that a reference which raises it may name. */
function ownersOf({ fault }: Pick<Failure, 'fault'>): string[] {
  return fault.receiver ? [...fault.receiver.ancestry].map(({ outline }) => outline.name) : [fault.owner];
}

function isVirtualCall(reference: SymbolicReference): reference is Extract<SymbolicReference, { key: string }> {
  return reference.action === 'invokevirtual' || reference.action === 'invokeinterface';
}

/** Whether the fault shows at an instruction with this reference. */
export function raises(reference: SymbolicReference, { fault }: Failure): boolean {
  const key = 'key' in reference ? reference.key : undefined;
  if (fault.receiver) {
    return isVirtualCall(reference) && key === fault.key && ownersOf({ fault }).includes(reference.owner);
  }
  const { action } = fault.reference!;
  if (reference.action === 'convert')
    return action === 'convert' && [reference.owner, reference.target].includes(fault.owner);
  if (classOf(reference) !== fault.owner) return false;
  if (fault.error === 'NoClassDefFoundError' || (fault.error === 'IllegalAccessError' && !fault.key)) return true;
  return key === fault.key && (fault.error.startsWith('NoSuch') || reference.action === action);
}
