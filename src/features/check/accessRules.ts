// Which classes and members a class may use (JVMS 5.4.4). Each answer is why it may not, or nothing if it may.
import type { ClassLoader } from '../../classes/classLoader';
import { type LinkedClass, isSamePackage, isSubclass } from '../../classes/linkedClass';
import type { Declared } from '../../classes/resolveMember';
import { ACCESS } from '../../java/classFile/access';
import type { MemberAction } from '../../java/classFile/symbolicReferences';

export function whyClassIsHidden(from: LinkedClass, target: LinkedClass): string | undefined {
  const { hiddenIn } = target.copy;
  if (hiddenIn) return `is in a package that the module ${hiddenIn} does not export`;
  return target.outline.access & ACCESS.public || isSamePackage(from, target) ? undefined : 'is not public';
}

/** `owner` is the class that the reference names, which may inherit the member. */
export function whyMemberIsHidden(
  from: LinkedClass,
  owner: LinkedClass,
  { holder, access }: Declared,
  loader: ClassLoader,
): string | undefined {
  if (access & ACCESS.public || holder === from) return undefined;
  if (access & ACCESS.private)
    return nestHostOf(from, loader) === nestHostOf(holder, loader) ? undefined : 'is private';
  if (isSamePackage(from, holder)) return undefined;
  if (!(access & ACCESS.protected)) return 'is package-private';
  // What is not known of either hierarchy could make one a subclass of the other.
  if (from.isIncomplete || owner.isIncomplete) return undefined;
  const isRelated = access & ACCESS.static || isSubclass(owner, from) || isSubclass(from, owner);
  return isRelated && isSubclass(from, holder) ? undefined : 'is protected';
}

/**
 * For a protected member that `from` may use. If the reference names a superclass in another package, the verifier
 * still asks whose member it is (JVMS 4.10.1.8). A call through `super` is always on `this`, but a constructor's is not.
 */
export function mayBeOnAnotherObject(
  from: LinkedClass,
  owner: LinkedClass,
  { holder, key, access }: Declared,
  action: MemberAction,
): boolean {
  if (access & ACCESS.static || owner === from || isSamePackage(from, holder) || !isSubclass(from, owner)) return false;
  if (action !== 'invokespecial') return true;
  return (
    key.startsWith('<') &&
    !!from.copy.code?.references.some((it) => it.action === 'new' && it.owner === owner.outline.name)
  );
}

/** A class is a host of its own, unless the one that it names lists it. */
function nestHostOf(member: LinkedClass, loader: ClassLoader): LinkedClass {
  const { name, nestHost } = member.outline;
  const host = nestHost === undefined ? undefined : loader.get(nestHost);
  return host?.outline.nestMembers.includes(name) && isSamePackage(member, host) ? host : member;
}

export function describeVisibility(access: number): string {
  return access & ACCESS.protected ? 'protected' : 'package-private';
}
