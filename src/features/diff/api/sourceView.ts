// What only compilers look at in a class, and which classes the source of another package can get at.
import { groupBy } from '../../../archive/groupBy';
import { type Copy, type LinkedClass, isInterface } from '../../../classes/linkedClass';
import { isVisibleEverywhere } from '../../../classes/resolveMember';
import { ACCESS } from '../../../java/classFile/access';
import { classList, genericSignature, readAttribute } from '../../../java/classFile/attributes';
import { readCode } from '../../../java/classFile/code';
import type { ClassFile, Member } from '../../../java/classFile/parseClassFile';
import { classesInSignature } from '../../../java/classFile/signatures';
import { forEachConstantOperand } from '../../../java/classFile/codeScan';
import { memberKey } from '../../../java/classFile/symbolicReferences';

export interface SourceView {
  /** By `memberKey`: the values that they copy into the code that uses them. */
  readonly constants: ReadonlyMap<string, string>;
  /** By `memberKey`: generic types and checked exceptions. */
  readonly types: ReadonlyMap<string, string>;
  /** The bridges that stand for a method of a superclass that is not public. */
  readonly forwards: ReadonlySet<string>;
  /** The class that it is declared in. It is empty for a local or anonymous class. */
  readonly outer?: string;
  readonly isProtected: boolean;
  /** The classes that its public and protected members can hand out. */
  readonly exposes: readonly string[];
}

const INVOKESPECIAL = 183;

export function sourceViewOf(classFile: ClassFile): SourceView {
  const { name, fields, methods, innerClasses } = classFile;
  const constants = new Map<string, string>();
  const types = new Map<string, string>();
  const signatures = [genericSignature(classFile)];
  for (const member of [...fields, ...methods]) {
    if (!isVisibleEverywhere(member.access)) continue;
    const value = constantOf(member);
    if (value !== undefined) constants.set(memberKey(member), value);
    const written = [genericSignature(member) ?? [], classList(member, 'Exceptions').sort()].flat().join();
    if (written !== '') types.set(memberKey(member), written);
    signatures.push(genericSignature(member) ?? member.descriptor);
  }
  const own = innerClasses.find((it) => it.name === name);
  return {
    constants,
    types,
    forwards: new Set(methods.filter(isForward).map(memberKey)),
    outer: own && (own.outerName ?? ''),
    isProtected: !!(own && own.access & ACCESS.protected),
    // Only a nested class needs that to be got at.
    exposes: signatures.flatMap((text) => (text && /\$|\./.test(text) ? classesInSignature(text) : [])),
  };
}

function constantOf(member: Member): string | undefined {
  if (!(member.access & ACCESS.final)) return undefined;
  const constant = readAttribute(member, 'ConstantValue', (body) => member.pool.constant(body.u2()));
  return constant && 'value' in constant ? String(constant.value) : undefined;
}

function isForward(method: Member): boolean {
  const code = method.access & ACCESS.bridge ? readCode(method) : undefined;
  let callsSuper = false;
  if (code) {
    forEachConstantOperand(code.pool.bytes, code.start, code.end, (opcode, index) => {
      callsSuper ||= opcode === INVOKESPECIAL && memberKey(code.pool.member(index)) === memberKey(method);
    });
  }
  return callsSuper;
}

export function isPublicClass({ outline: { access } }: LinkedClass): boolean {
  return (access & (ACCESS.public | ACCESS.synthetic)) === ACCESS.public;
}

/** Whether another package can name it as its direct supertype. Annotations can be implemented, but are not meant to be. */
export function isOpen(linked: LinkedClass): boolean {
  const { access, permitted } = linked.outline;
  if (!isPublicClass(linked) || permitted || access & (ACCESS.final | ACCESS.annotation)) return false;
  return isInterface(linked) || hasConstructor(linked, ACCESS.public | ACCESS.protected);
}

export function hasConstructor({ outline }: LinkedClass, visibility: number): boolean {
  return [...outline.members].some(([key, access]) => key.startsWith('<init>') && access & visibility);
}

/**
 * The classes that are public in their class files and still out of reach: the local and anonymous ones, and those in a
 * class that is hidden, unless a class that is in reach inherits them or hands them out.
 */
export function outOfReach(classes: ReadonlyMap<string, LinkedClass>, views: ReadonlyMap<Copy, SourceView>): Set<Copy> {
  const all = [...classes.values()].filter(isPublicClass);
  const nested = groupBy(all, ({ copy }) => views.get(copy)?.outer);
  const isAtTop = ({ copy }: LinkedClass): boolean => {
    const outer = views.get(copy)?.outer;
    return outer === undefined || (outer !== '' && !classes.has(outer));
  };
  const extensible = new Set(all.filter(isOpen).flatMap(({ ancestry }) => [...ancestry]));
  const reached = new Set(all.filter(isAtTop));
  for (const linked of reached) {
    for (const { copy, outline } of linked.ancestry) {
      const inner = nested
        .get(outline.name)
        ?.filter((it) => extensible.has(linked) || !views.get(it.copy)!.isProtected);
      const exposed = views.get(copy)?.exposes.flatMap((name) => classes.get(name) ?? []);
      for (const other of [...(inner ?? []), ...(exposed ?? [])]) if (isPublicClass(other)) reached.add(other);
    }
  }
  return new Set(all.flatMap((it) => (reached.has(it) ? [] : it.copy)));
}
