// How the methods of one class relate to others: what they call, what they override, and which were written by hand.
import { ACCESS } from '../java/classFile/access';
import { bootstrapMethods } from '../java/classFile/attributes';
import { lineFinder, readCode } from '../java/classFile/code';
import type { MemberReference, NameAndType } from '../java/classFile/constantPool';
import { isSynthetic } from '../java/classFile/declaredSymbols';
import { OBJECT } from '../java/classFile/declaredTypes';
import { instructions } from '../java/classFile/instructions';
import type { ClassFile, Member } from '../java/classFile/parseClassFile';
import { memberKey } from '../java/classFile/symbolicReferences';
import type { JavaSymbol } from '../java/source/token';
import type { ClassLoader } from './classLoader';

export interface Call {
  readonly symbol: JavaSymbol;
  /** The method whose code has the call, which may be a lambda's body. */
  readonly site: NameAndType;
  readonly line?: number;
}

const NOT_INHERITED = ACCESS.private | ACCESS.static;

function methodOf({ methods }: ClassFile, { name, descriptor }: NameAndType): Member | undefined {
  return methods.find((method) => method.name === name && method.descriptor === descriptor);
}

/** Method references count, and so do the calls in its lambdas. */
export function callsOf(classFile: ClassFile, wanted: NameAndType): Call[] {
  const calls: Call[] = [];
  const bodies = new Set([methodOf(classFile, wanted)]);
  for (const body of bodies) {
    for (const { owner, name, descriptor, line } of body ? invokedBy(classFile, body) : []) {
      const own = owner === classFile.name ? methodOf(classFile, { name, descriptor }) : undefined;
      if (own && isSynthetic(own)) bodies.add(own);
      else calls.push({ symbol: { owner, member: { name, descriptor } }, site: plain(body!), line });
    }
  }
  return calls;
}

function* invokedBy(classFile: ClassFile, method: Member): Generator<MemberReference & { line?: number }> {
  const { pool } = classFile;
  const code = readCode(method);
  if (!code) return;
  const lineAt = lineFinder(code);
  for (const { offset, operation } of instructions(code)) {
    if (operation.kind !== 'constant') continue;
    const constant = pool.constant(operation.index);
    const passed = constant.kind === 'callSite' ? bootstrapMethods(classFile).at(constant.bootstrap)?.arguments : [];
    for (const named of [constant, ...(passed ?? []).map((index) => pool.constant(index))]) {
      const target = named.kind === 'methodHandle' ? named.target : named;
      if (target.kind === 'method' || target.kind === 'interfaceMethod') yield { ...target, line: lineAt(offset) };
    }
  }
}

/** The method as it was written: for a lambda's body the one that it stands in. Nothing for a bridge. */
export function writtenMethod(classFile: ClassFile, site: NameAndType): NameAndType | undefined {
  const seen = new Set<Member>();
  let method = methodOf(classFile, site);
  while (method && isSynthetic(method) && !seen.has(method)) {
    if (method.access & ACCESS.bridge) return undefined;
    seen.add(method);
    const { name, descriptor } = method;
    const isIt = (it: MemberReference): boolean =>
      it.owner === classFile.name && it.name === name && it.descriptor === descriptor;
    method = classFile.methods.find((other) => [...invokedBy(classFile, other)].some(isIt)) ?? method;
  }
  return plain(method ?? site);
}

/** Its method with a body that overrides `wanted`. With generics that has another descriptor, and a bridge leads to it. */
export function overrideIn(classFile: ClassFile, wanted: NameAndType): NameAndType | undefined {
  const found = methodOf(classFile, wanted);
  const method = found && found.access & ACCESS.bridge ? bridgedBy(classFile, found) : found;
  return method && !(method.access & (NOT_INHERITED | ACCESS.abstract)) ? plain(method) : undefined;
}

function bridgedBy(classFile: ClassFile, bridge: Member): Member | undefined {
  const call = [...invokedBy(classFile, bridge)].find(
    ({ owner, name }) => owner === classFile.name && name === bridge.name,
  );
  return call && methodOf(classFile, call);
}

/** The methods of supertypes through which a call can arrive. Those of `Object` would be called from everywhere. */
export async function overriddenBy(
  classFile: ClassFile,
  loader: ClassLoader,
  wanted: NameAndType,
): Promise<JavaSymbol[]> {
  const method = methodOf(classFile, wanted);
  if (!method || method.access & NOT_INHERITED || wanted.name === '<init>') return [];
  const forms = [
    method,
    ...classFile.methods.filter((it) => it.access & ACCESS.bridge && bridgedBy(classFile, it) === method),
  ];
  const [, ...above] = (await loader.load(classFile.name))!.ancestry;
  return above.flatMap(({ outline: { name: owner, members } }) =>
    forms.flatMap((form) => {
      const access = owner === OBJECT ? undefined : members.get(memberKey(form));
      return access === undefined || access & (NOT_INHERITED | ACCESS.bridge) ? [] : { owner, member: plain(form) };
    }),
  );
}

/** An interface has `Object` as its superclass only in its class file. */
export function writtenSupertypes({ access, superName, interfaces }: ClassFile): string[] {
  return [...(superName === undefined || access & ACCESS.interface ? [] : [superName]), ...interfaces];
}

/** Without its attributes, so that it can leave the worker. */
function plain({ name, descriptor }: NameAndType): NameAndType {
  return { name, descriptor };
}
