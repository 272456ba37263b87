// What goes wrong when one instruction is linked: resolution (JVMS 5.4.3), then the instruction's own rules (JVMS 6.5).
import type { ClassLoader } from '../../classes/classLoader';
import { type LinkedClass, isInterface, isSubclass } from '../../classes/linkedClass';
import { hasBody, isVirtual, resolveMember, selectMethods } from '../../classes/resolveMember';
import { ACCESS } from '../../java/classFile/access';
import { OBJECT } from '../../java/classFile/declaredTypes';
import { type SymbolicReference, classesInDescriptor, isMethodKey } from '../../java/classFile/symbolicReferences';
import { dottedName } from '../../java/className';
import { mayBeOnAnotherObject, whyClassIsHidden, whyMemberIsHidden } from './accessRules';
import { type Fault, missingClass } from './fault';
import type { LinkageError } from './finding';

type MemberReference = Extract<SymbolicReference, { key: string }>;
type Conversion = Extract<SymbolicReference, { action: 'convert' }>;

/** The class that a reference makes the JVM load: for an array, that of its elements. */
export function classOf({ owner }: SymbolicReference): string {
  return owner[0] === '[' ? (classesInDescriptor(owner).at(0) ?? OBJECT) : owner;
}

/** `owner` is what `classOf` names. Only the first fault is given, as the JVM would raise it. */
export function referenceFault(
  from: LinkedClass,
  reference: SymbolicReference,
  owner: LinkedClass | undefined,
  loader: ClassLoader,
): Fault | undefined {
  if (reference.action === 'convert') return conversionFault(reference, loader);
  if (!owner) return missingClass(classOf(reference), 'code', reference);
  const hidden = whyClassIsHidden(from, owner);
  if (hidden) return fault('IllegalAccessError', reference, hidden, owner.outline.name);
  // An array has the methods of Object, and they are all public in it.
  if (reference.action === 'load' || reference.owner[0] === '[') return undefined;
  if ('key' in reference) return memberFault(from, owner, reference, loader);
  if (reference.action === 'lambda') {
    if (!isInterface(owner)) return fault('IncompatibleClassChangeError', reference, 'is a class, not an interface');
    return (
      owner.outline.permitted &&
      fault('IncompatibleClassChangeError', reference, 'is sealed, so no lambda implements it')
    );
  }
  if (!(owner.outline.access & (ACCESS.abstract | ACCESS.interface))) return undefined;
  return fault('InstantiationError', reference, isInterface(owner) ? 'is an interface' : 'is abstract');
}

/** The verifier takes anything for an interface, so there the error comes with the first call (JVMS 4.10.1.2). */
function conversionFault(reference: Conversion, loader: ClassLoader): Fault | undefined {
  const [source, target] = [loader.get(reference.owner), loader.get(reference.target)];
  if (!target) return missingClass(reference.target, 'code', reference);
  if (!source) return isInterface(target) ? undefined : missingClass(reference.owner, 'code', reference);
  if (source.isIncomplete || isSubclass(source, target) || source.ancestry.has(target)) return undefined;
  const reason = `is not a ${dottedName(reference.target)}`;
  if (!isInterface(target)) return fault('VerifyError', reference, reason);
  return [...target.outline.members].some(([, access]) => isVirtual(access))
    ? fault('IncompatibleClassChangeError', reference, reason)
    : undefined;
}

function memberFault(
  from: LinkedClass,
  owner: LinkedClass,
  reference: MemberReference,
  loader: ClassLoader,
): Fault | undefined {
  const { action, inInterface } = reference;
  const isField = action[0] !== 'i';
  if (!isField && inInterface !== isInterface(owner)) {
    const reason = inInterface ? 'is in a class, not in an interface' : 'is in an interface, not in a class';
    return memberError('IncompatibleClassChangeError', reference, reason);
  }
  const resolved = resolveMember(owner, reference.key);
  if (!resolved)
    return memberError(isMethodKey(reference.key) ? 'NoSuchMethodError' : 'NoSuchFieldError', reference, 'is missing');
  const { holder, access } = resolved;
  const hidden = whyMemberIsHidden(from, owner, resolved, loader);
  if (hidden) return memberError('IllegalAccessError', reference, hidden, holder);
  const isStatic = (access & ACCESS.static) !== 0;
  if (isStatic !== action.endsWith('static')) {
    return memberError('IncompatibleClassChangeError', reference, isStatic ? 'is static' : 'is not static', holder);
  }
  if (action[0] === 'p' && access & ACCESS.final && holder !== from)
    return memberError('IllegalAccessError', reference, 'is final, so it cannot be assigned', holder);
  if (access & ACCESS.protected && mayBeOnAnotherObject(from, owner, resolved, action)) {
    const reason = 'is protected, and is used on an object of another class';
    return { ...memberError('VerifyError', reference, reason, holder), isSuspected: true };
  }
  // A library that calls a native method of its own was released that way.
  if (access & ACCESS.native && !isField && holder.copy.entry && holder.copy.entry !== from.copy.entry)
    return { ...memberError('UnsatisfiedLinkError', reference, 'is native', holder), isSuspected: true };
  if (action !== 'invokespecial' || access & ACCESS.private || reference.key.startsWith('<')) return undefined;
  // A call through `super` starts at the direct superclass, whichever class above it the reference names.
  const start = isInterface(owner) || owner === from ? owner : from.superclass;
  if (!start || start.isIncomplete) return undefined;
  const selected = isInterface(start) && holder === start ? [resolved] : selectMethods(start, resolved);
  if (selected.length > 1) return memberError('IncompatibleClassChangeError', reference, 'has conflicting defaults');
  const [method = resolved] = selected;
  return hasBody(method) ? undefined : memberError('AbstractMethodError', reference, 'is abstract', method.holder);
}

function fault(error: LinkageError, reference: SymbolicReference, reason: string, owner = reference.owner): Fault {
  return { error, owner, reason, stage: 'code', reference };
}

function memberError(error: LinkageError, reference: MemberReference, reason: string, holder?: LinkedClass): Fault {
  return { error, owner: reference.owner, reason, stage: 'code', reference, key: reference.key, holder };
}
