// What the JVM resolves when it runs a class's code (JVMS 5.1): classes, fields and methods, each with what is done to it.
import { type Attributed, type BootstrapMethod, bootstrapMethods } from './attributes';
import { damaged } from './byteReader';
import { readCode } from './code';
import { forEachConstantOperand } from './codeScan';
import { type Constant, type ConstantPool, type MemberReference, type NameAndType, TAG } from './constantPool';
import { OPCODES } from './opcodes';
import type { ClassFile, Member } from './parseClassFile';

export type MemberAction =
  `${'get' | 'put'}${'static' | 'field'}` | `invoke${'virtual' | 'special' | 'static' | 'interface'}`;

/** `owner` is an internal name, or for a method of an array the array's descriptor. */
export type SymbolicReference =
  | { readonly action: 'load' | 'new'; readonly owner: string }
  | { readonly action: MemberAction; readonly owner: string; readonly key: string; readonly inInterface: boolean }
  /** An instance of `owner` is used as one of `target`. Only `forEachConversion` gives these. */
  | { readonly action: 'convert'; readonly owner: string; readonly target: string }
  /** The JVM makes a class that implements the interface `owner` with these methods, which run `body`. */
  | {
      readonly action: 'lambda';
      readonly owner: string;
      readonly keys: readonly string[];
      readonly body?: SymbolicReference;
    };

/** `offset` is that of the instruction in the method's code; for the class that a handler catches, that of the handler. */
export type ReferenceVisitor = (reference: SymbolicReference, method: Member, offset: number) => void;

const METAFACTORY = 'java/lang/invoke/LambdaMetafactory';

/** A member's name and descriptor as one string. No name has a dot (JVMS 4.2.2). */
export function memberKey({ name, descriptor }: NameAndType): string {
  return `${name}.${descriptor}`;
}

export function parseMemberKey(key: string): NameAndType {
  const dot = key.indexOf('.');
  return { name: key.slice(0, dot), descriptor: key.slice(dot + 1) };
}

export function isMethodKey(key: string): boolean {
  return key[key.indexOf('.') + 1] === '(';
}

/** The classes that a field's or a method's descriptor names. */
export function classesInDescriptor(descriptor: string): string[] {
  const names: string[] = [];
  for (let start = descriptor.indexOf('L'), end; start >= 0 && (end = descriptor.indexOf(';', start)) > 0;) {
    names.push(descriptor.slice(start + 1, end));
    start = descriptor.indexOf('L', end);
  }
  return names;
}

/**
 * The constant pool also names classes that the JVM never resolves, such as those of annotations, `throws` and inner
 * classes, so this reads the instructions. With `owners`, it may leave out those that use a member of another class.
 */
export function forEachReference(classFile: ClassFile, visit: ReferenceVisitor, owners?: ReadonlySet<string>): void {
  const { pool } = classFile;
  const referencesOf = instructionReferences(classFile);
  for (const method of classFile.methods) {
    const code = readCode(method);
    if (!code) continue;
    forEachConstantOperand(pool.bytes, code.start, code.end, (opcode, index, offset) => {
      const owner = owners && pool.ownerOf(index);
      if (owner && !owners.has(owner) && !owner.startsWith('[')) return;
      referencesOf(opcode, index, (reference) => visit(reference, method, offset));
    });
    for (const { type, target } of code.handlers) if (type) visit({ action: 'load', owner: type }, method, target);
  }
}

/**
 * For the instructions of one class that name a constant: gives what linking one of them takes.
 * With `seen`, what several call sites share is given only for the first.
 */
export function instructionReferences(
  classFile: Attributed,
  seen?: Set<number>,
): (opcode: number, index: number, found: (reference: SymbolicReference) => void) => void {
  const { pool } = classFile;
  let bootstraps: BootstrapMethod[] | undefined;
  const bootstrapAt = (position: number): BootstrapMethod | undefined =>
    (bootstraps ??= bootstrapMethods(classFile)).at(position);
  return (opcode, index, found) => {
    const action = OPCODES[opcode].mnemonic as MemberAction | 'new';
    const tag = pool.tag(index);
    const owner = tag === TAG.Class ? pool.className(index) : pool.ownerOf(index);
    if (owner === undefined || (tag === TAG.Class && owner[0] === '['))
      referencesOfConstant(pool, index, bootstrapAt, found, (tag === TAG.Class ? undefined : seen) ?? new Set());
    else if (tag === TAG.Class || action === 'new') found({ action: action === 'new' ? action : 'load', owner });
    else found({ action, owner, key: pool.keyOf(index), inInterface: tag === TAG.InterfaceMethodref });
  };
}

function handleReference({ action, target }: Extract<Constant, { kind: 'methodHandle' }>): SymbolicReference {
  return memberReference(action.replace(/^new/, '').toLowerCase() as MemberAction, target);
}

function memberReference(action: MemberAction, member: MemberReference): SymbolicReference {
  return { action, owner: member.owner, key: memberKey(member), inInterface: member.kind === 'interfaceMethod' };
}

/** Method types, method handles and call sites resolve every class in their descriptors (JVMS 5.4.3.5, 5.4.3.6). */
function referencesOfConstant(
  pool: ConstantPool,
  index: number,
  bootstrapAt: (position: number) => BootstrapMethod | undefined,
  found: (reference: SymbolicReference) => void,
  seen: Set<number>,
): void {
  if (seen.has(index)) return;
  seen.add(index);
  const constant = pool.constant(index);
  const loadAll = (descriptor: string): void => {
    for (const owner of classesInDescriptor(descriptor)) found({ action: 'load', owner });
  };
  if (constant.kind === 'class') {
    if (constant.name.startsWith('[')) loadAll(constant.name);
    else found({ action: 'load', owner: constant.name });
  } else if (constant.kind === 'methodType') {
    loadAll(constant.descriptor);
  } else if (constant.kind === 'methodHandle') {
    const { action, target } = constant;
    if (action === 'newInvokeSpecial') found({ action: 'new', owner: target.owner });
    found(handleReference(constant));
    loadAll(target.descriptor);
  } else if (constant.kind === 'dynamic' || constant.kind === 'callSite') {
    const bootstrap = bootstrapAt(constant.bootstrap);
    if (!bootstrap) throw damaged(`constant #${index} names a bootstrap method that is not there`);
    const factory = pool.constant(bootstrap.handle);
    // Not by its own index, which an instruction may name too.
    const isNew = seen.size < seen.add(-bootstrap.handle).size;
    if (isNew && factory.kind === 'methodHandle' && factory.action === 'invokeStatic')
      found(memberReference('invokestatic', factory.target));
    for (const part of bootstrap.arguments) referencesOfConstant(pool, part, bootstrapAt, found, seen);
    loadAll(constant.descriptor);
    const lambda = lambdaOf(constant, factory, bootstrap.arguments, pool);
    if (lambda) found(lambda);
  }
}

/** The arguments of both metafactories start with the method's type and its body. Those after the third may be types of bridges. */
function lambdaOf(
  { name, descriptor }: NameAndType,
  factory: Constant,
  argumentIndexes: readonly number[],
  pool: ConstantPool,
): SymbolicReference | undefined {
  if (factory.kind !== 'methodHandle' || factory.target.owner !== METAFACTORY) return undefined;
  const keys = argumentIndexes.flatMap((index, position) => {
    const type = position === 0 || position > 2 ? pool.constant(index) : undefined;
    return type?.kind === 'methodType' ? memberKey({ name, descriptor: type.descriptor }) : [];
  });
  const handle = argumentIndexes.length > 1 ? pool.constant(argumentIndexes[1]) : undefined;
  const body = handle?.kind === 'methodHandle' ? handleReference(handle) : undefined;
  return { action: 'lambda', owner: descriptor.slice(descriptor.lastIndexOf(')') + 2, -1), keys, body };
}

/**
 * A call of such a method has the descriptor of its arguments (JVMS 2.9.3). By the declaration's name and type, since
 * whoever asks may not have its flags.
 */
export function isPolymorphic(owner: string, { name, descriptor }: NameAndType): boolean {
  const isHandle = owner === 'java/lang/invoke/MethodHandle' || owner === 'java/lang/invoke/VarHandle';
  return isHandle && descriptor.startsWith('([Ljava/lang/Object;)') && name !== 'invokeWithArguments';
}
