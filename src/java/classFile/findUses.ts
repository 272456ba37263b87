// Finds where one class uses other classes or their members, without decompiling it.
import { annotationsOf } from './annotations';
import { type Attributed, classList, genericSignature, recordComponents } from './attributes';
import { type Code, type LineFinder, lineFinder, localVariables, readCode } from './code';
import { forEachConstantOperand } from './codeScan';
import { type NameAndType, TAG } from './constantPool';
import { encodeModifiedUtf8 } from './modifiedUtf8';
import { moduleDescriptor } from './moduleDescriptor';
import { OPCODES } from './opcodes';
import type { ClassFile, Member } from './parseClassFile';
import { type Reference, type UseKind, UseMatcher, type UseQuery } from './useMatcher';

export type { UseKind, UseQuery };

type UseSite = { readonly kind: 'class' } | (NameAndType & { readonly kind: 'field' | 'method' });

export interface Usage extends Reference {
  readonly site: UseSite;
  /** In the original source. Only code has lines, and only if they were compiled in. */
  readonly line: number | undefined;
}

type Found = Reference & { readonly line?: number };

/** What an instruction does with its constant; the rest are the `invoke` family. */
const INSTRUCTION_USES: Readonly<Record<string, UseKind | undefined>> = {
  getfield: 'read',
  getstatic: 'read',
  putfield: 'write',
  putstatic: 'write',
  new: 'new',
  anewarray: 'new-array',
  multianewarray: 'new-array',
  checkcast: 'cast',
  instanceof: 'instanceof',
  ldc: 'class-literal',
  ldc_w: 'class-literal',
  ldc2_w: 'class-literal',
};
const USE_OF_OPCODE = OPCODES.map(({ mnemonic }) => INSTRUCTION_USES[mnemonic] ?? 'call');

/**
 * The class's header first, then its fields and methods, each by line; equal uses on one line count once.
 * A string that spells the name is no use, nor is the compiler's bookkeeping (InnerClasses, nests, stack maps).
 */
export function findUses(classFile: ClassFile, query: UseQuery): Usage[] {
  const matcher = new UseMatcher(classFile, query);
  const users = query.member === undefined ? undefined : new Set(mayUseInCode(classFile, query, query.member));
  const inMembers = (kind: 'field' | 'method', members: readonly Member[]): Usage[] =>
    members.flatMap((member) => usesAt(siteOf(kind, member), inMember(member, matcher, users?.has(member) ?? true)));
  return [
    ...usesAt({ kind: 'class' }, inHeader(classFile, matcher)),
    ...inMembers('field', classFile.fields),
    ...inMembers('method', classFile.methods),
  ];
}

/** Those of `findUses` that instructions make, at a fraction of the cost. */
export function findUsesInCode(classFile: ClassFile, query: UseQuery & { readonly member: string }): Usage[] {
  const matcher = new UseMatcher(classFile, query);
  return mayUseInCode(classFile, query, query.member)
    .flatMap((method) => usesAt(siteOf('method', method), inCode(readCode(method)!, matcher)))
    .filter(({ kind }) => kind !== 'annotation');
}

function mayUseInCode(classFile: ClassFile, { owners, descriptor = '' }: UseQuery, name: string): Member[] {
  const { pool } = classFile;
  const members = pool.membersNamed(pool.indexesOf(encodeModifiedUtf8(name))).filter((index) => {
    const member = pool.member(index);
    return owners.has(member.owner) && member.descriptor.startsWith(descriptor);
  });
  return methodsNaming(classFile, members);
}

function siteOf(kind: 'field' | 'method', { name, descriptor }: Member): UseSite {
  return { kind, name, descriptor };
}

function usesAt(site: UseSite, found: readonly Found[]): Usage[] {
  const place = ({ owner, line }: Found): string => `${owner};${line}`;
  const isIncidental = ({ kind }: Found): boolean => kind === 'descriptor' || kind === 'local-variable';
  const explicit = new Set(found.filter((item) => !isIncidental(item)).map(place));
  const uses = new Map<string, Usage>();
  for (const item of found) {
    // `Money sum = a.plus(b)` is a call; that Money is also in a descriptor and a variable adds nothing.
    if (isIncidental(item) && explicit.has(place(item))) continue;
    const key = isIncidental(item) ? place(item) : `${place(item)};${item.kind};${item.member}`;
    uses.set(key, { ...item, site, line: item.line });
  }
  return [...uses.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}

function inHeader(classFile: ClassFile, matcher: UseMatcher): Found[] {
  const named = (names: readonly (string | undefined)[], kind: UseKind): Reference[] =>
    names.flatMap((name) => matcher.inClassName(name, kind));
  const { uses = [], provides = [] } = moduleDescriptor(classFile) ?? {};
  const supertypes = [...named([classFile.superName], 'extends'), ...named(classFile.interfaces, 'implements')];
  return [
    ...supertypes,
    ...except(supertypes, matcher.inSignature(genericSignature(classFile), 'signature')),
    ...named(classList(classFile, 'PermittedSubclasses'), 'permits'),
    ...named([...uses, ...provides.flatMap(({ service, providers }) => [service, ...providers])], 'service'),
    ...[classFile, ...recordComponents(classFile)].flatMap((part) => inAnnotations(part, matcher)),
  ];
}

function inMember(member: Member, matcher: UseMatcher, mayBeInInstructions: boolean): Found[] {
  const thrown = classList(member, 'Exceptions').flatMap((name) => matcher.inClassName(name, 'throws'));
  const code = readCode(member);
  const mayBeInCode = mayBeInInstructions || code?.attributes.some(({ name }) => name.endsWith('TypeAnnotations'));
  return [
    ...matcher.inSignature(member.descriptor, 'signature'),
    ...except(thrown, matcher.inSignature(genericSignature(member), 'signature')),
    ...thrown,
    ...inAnnotations(member, matcher),
    ...(code && mayBeInCode ? inCode(code, matcher) : []),
  ];
}

function inAnnotations(part: Attributed, matcher: UseMatcher): Reference[] {
  return annotationsOf(part).flatMap(({ value }) => matcher.inAnnotation(value));
}

function inCode(code: Code, matcher: UseMatcher): Found[] {
  const found: Found[] = [];
  let lineAt: LineFinder | undefined;
  const add = (references: readonly Reference[], offset: number | undefined): void => {
    if (references.length === 0) return;
    lineAt ??= lineFinder(code);
    const line = offset === undefined ? undefined : lineAt(offset);
    for (const reference of references) found.push({ ...reference, line });
  };

  forEachConstantOperand(code.pool.bytes, code.start, code.end, (opcode, index, offset) =>
    add(matcher.inOperand(index, USE_OF_OPCODE[opcode]), offset),
  );
  for (const { type, target } of code.handlers) add(matcher.inClassName(type, 'catch'), target);
  for (const { value, offset, handler } of annotationsOf(code)) {
    add(matcher.inAnnotation(value), handler === undefined ? offset : code.handlers.at(handler)?.target);
  }

  for (const table of ['LocalVariableTable', 'LocalVariableTypeTable'] as const) {
    // Those that start at 0 are `this` and the parameters. Any other starts just after the store that declares it.
    for (const { type, start } of localVariables(code, table).filter((variable) => variable.start > 0)) {
      add(matcher.inSignature(type, 'local-variable'), start - 1);
    }
  }
  return found;
}

/** A generic signature repeats supertypes and exceptions, which have a better kind already. */
function except(known: readonly Reference[], references: readonly Reference[]): Reference[] {
  return references.filter(({ owner }) => !known.some((other) => other.owner === owner));
}

/**
 * Decoding all the others would be most of the work. `members` are indexes into the pool. A method that is left out
 * uses none, not even through a method handle.
 */
export function methodsNaming({ pool, methods }: ClassFile, members: readonly number[]): Member[] {
  if (members.length === 0) return [];
  const { bytes } = pool;
  const named = new Set(members);
  const computed: number[] = [];
  let hasHandle = false;
  for (let index = 1; index < pool.count; index++) {
    const tag = pool.tag(index);
    if (tag === TAG.Dynamic || tag === TAG.InvokeDynamic) computed.push(index);
    if (tag === TAG.MethodHandle && named.has(bytes.readUInt16BE(pool.locate(index, tag) + 1))) {
      named.add(index);
      hasHandle = true;
    }
  }
  // A bootstrap method and its arguments reach a member only through a handle.
  const isNamed = new Uint8Array(pool.count);
  for (const index of hasHandle ? [...named, ...computed] : named) isNamed[index] = 1;
  return methods.filter((method) => {
    const code = readCode(method);
    let isUser = false;
    if (code) forEachConstantOperand(bytes, code.start, code.end, (_, index) => (isUser ||= isNamed[index] === 1));
    return isUser;
  });
}
