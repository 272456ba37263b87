// Finds where one class uses other classes or their members, without decompiling it.
import { annotationsOf } from './annotations';
import { type Attributed, classList, genericSignature } from './attributes';
import { isDamage } from './byteReader';
import { type Code, lineAt, type LineNumber, lineNumbers, localVariables, readCode } from './code';
import { type NameAndType, TAG } from './constantPool';
import { instructions } from './instructions';
import { encodeModifiedUtf8 } from './modifiedUtf8';
import { moduleDescriptor } from './moduleDescriptor';
import { type ClassFile, type Member, openClassFile, parseClassFile } from './parseClassFile';
import { recordComponents } from './recordComponents';
import { type Reference, type UseKind, UseMatcher, type UseQuery } from './useMatcher';

export type { UseKind, UseQuery };

/** Past this many owners, parsing a class is quicker than searching its bytes for each. */
const MAX_OWNERS_TO_SCAN_FOR = 64;

const LDC = 0x12;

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

/**
 * The class's header first, then its fields and methods, each by line; equal uses on one line count once.
 * A string that spells the name is no use, nor is the compiler's bookkeeping (InnerClasses, nests, stack maps).
 */
export function findUses(bytes: Uint8Array, query: UseQuery): Usage[] {
  if (!mayUse(openClassFile(bytes).bytes, query)) return [];
  const classFile = parseClassFile(bytes);
  const matcher = new UseMatcher(classFile, query);
  const mayBeInCode = codeTest(classFile, query);
  const inMembers = (kind: 'field' | 'method', members: readonly Member[]): Usage[] =>
    members.flatMap((member) =>
      usesAt({ kind, name: member.name, descriptor: member.descriptor }, inMember(member, matcher, mayBeInCode)),
    );
  return [
    ...usesAt({ kind: 'class' }, inHeader(classFile, matcher)),
    ...inMembers('field', classFile.fields),
    ...inMembers('method', classFile.methods),
  ];
}

/** A class that does not spell a name cannot use it. */
function mayUse(bytes: Buffer, { owners, member }: UseQuery): boolean {
  const spells = (text: string): boolean => bytes.includes(encodeModifiedUtf8(text));
  if (member !== undefined && !spells(member)) return false;
  // A generic signature can write Outer$Inner as Outer<T>.Inner.
  return owners.size > MAX_OWNERS_TO_SCAN_FOR || [...owners].some((owner) => spells(owner.split('$', 1)[0]));
}

type CodeTest = (code: Code) => boolean;

/** Most methods of a class that uses a member do not, and decoding them would be most of the work. */
function codeTest(classFile: ClassFile, query: UseQuery): CodeTest {
  if (query.member === undefined) return () => true;
  const { pool } = classFile;
  const matcher = new UseMatcher(classFile, query);
  const indexes: number[] = [];
  for (let index = 1; index < pool.count; index++) {
    const tag = pool.tag(index);
    const mayLeadToMember = tag >= TAG.Fieldref && tag <= TAG.InvokeDynamic && tag !== TAG.NameAndType;
    try {
      if (mayLeadToMember && matcher.inConstant(index, 'call').length > 0) indexes.push(index);
    } catch (error) {
      if (!isDamage(error)) throw error;
      // It counts only if some code names that constant.
      return () => true;
    }
  }
  return ({ start, end, attributes }) => {
    if (attributes.some(({ name }) => name.endsWith('TypeAnnotations'))) return true;
    const { bytes } = pool;
    // An operand is the two bytes of an index, or its low byte after `ldc`.
    for (const index of indexes) {
      for (let at = start + 1; at < end; at++) {
        if (bytes[at] === (index & 0xff) && (bytes[at - 1] === index >> 8 || bytes[at - 1] === LDC)) return true;
      }
    }
    return false;
  };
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

function inMember(member: Member, matcher: UseMatcher, mayBeInCode: CodeTest): Found[] {
  const thrown = classList(member, 'Exceptions').flatMap((name) => matcher.inClassName(name, 'throws'));
  const code = readCode(member);
  return [
    ...matcher.inSignature(member.descriptor, 'signature'),
    ...except(thrown, matcher.inSignature(genericSignature(member), 'signature')),
    ...thrown,
    ...inAnnotations(member, matcher),
    ...(code && mayBeInCode(code) ? inCode(code, matcher) : []),
  ];
}

function inAnnotations(part: Attributed, matcher: UseMatcher): Reference[] {
  return annotationsOf(part).flatMap(({ value }) => matcher.inAnnotation(value));
}

function inCode(code: Code, matcher: UseMatcher): Found[] {
  const found: Found[] = [];
  let lines: LineNumber[] | undefined;
  const add = (references: readonly Reference[], offset: number | undefined): void => {
    if (references.length === 0) return;
    lines ??= lineNumbers(code).sort((a, b) => a.offset - b.offset);
    const line = offset === undefined ? undefined : lineAt(lines, offset);
    for (const reference of references) found.push({ ...reference, line });
  };

  for (const { offset, mnemonic, operation } of instructions(code)) {
    if (operation.kind !== 'constant') continue;
    add(matcher.inConstant(operation.index, INSTRUCTION_USES[mnemonic] ?? 'call'), offset);
  }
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
