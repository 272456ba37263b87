// Finds the class that declares a symbol, going through supertypes as the JVM does (JVMS 5.4.3).
import type { Address } from '../archive/address';
import { ACCESS } from '../java/classFile/access';
import type { NameAndType } from '../java/classFile/constantPool';
import { classDeclaration, memberDeclaration } from '../java/classFile/declarations';
import { OBJECT } from '../java/classFile/declaredTypes';
import type { ClassFile, Member } from '../java/classFile/parseClassFile';
import { isPolymorphic } from '../java/isPolymorphic';
import type { JavaSymbol } from '../java/source/token';
import type { ClassLoader, LoadedClass } from './classLoader';

export interface Definition {
  /** Of the class file that declares it. */
  readonly address: Address;
  readonly symbol: JavaSymbol;
  /** As it would be written in Java. */
  readonly declaration: string;
}

export interface Resolution {
  readonly definition?: Definition;
  /** The classes that would have been looked in, had they been on the class path. */
  readonly missing: readonly string[];
}

export async function resolveSymbol(loader: ClassLoader, { owner, member }: JavaSymbol): Promise<Resolution> {
  const name = owner.startsWith('[') ? OBJECT : owner;
  const start = await loader.find(name);
  if (!start) return { missing: [name] };
  // Constructors are not inherited.
  if (!member || member.name === '<init>') {
    return { definition: definitionOf(start, member && declared(start.classFile, member)), missing: [] };
  }
  return (member.descriptor.startsWith('(') ? resolveMethod : resolveField)(loader, start.classFile, member);
}

/** In each class's interfaces before its superclass (5.4.3.2). */
async function resolveField(loader: ClassLoader, start: ClassFile, wanted: NameAndType): Promise<Resolution> {
  const missing: string[] = [];
  const parentsOf = (classFile: ClassFile): string[] => [...classFile.interfaces, ...superclassOf(classFile)];
  for await (const loaded of ancestry(loader, [start.name], parentsOf, missing)) {
    const field = declared(loaded.classFile, wanted);
    if (field) return { definition: definitionOf(loaded, field), missing };
  }
  return { missing };
}

/** In all superclasses before any interface (5.4.3.3). An interface has only the public ones of Object (5.4.3.4). */
async function resolveMethod(loader: ClassLoader, start: ClassFile, wanted: NameAndType): Promise<Resolution> {
  const missing: string[] = [];
  const interfaces: string[] = [];
  for await (const loaded of ancestry(loader, [start.name], superclassOf, missing)) {
    const { classFile } = loaded;
    const method = declared(classFile, wanted) ?? polymorphic(classFile, wanted);
    const needsPublic = start.access & ACCESS.interface && classFile.name !== start.name;
    if (method && (!needsPublic || method.access & ACCESS.public)) {
      return { definition: definitionOf(loaded, method), missing };
    }
    interfaces.push(...classFile.interfaces);
  }
  const inherited = await mostSpecific(loader, interfaces, wanted);
  return { ...inherited, missing: [...missing, ...inherited.missing] };
}

/** Of the interface methods that no subinterface overrides, one with a body if there is one. */
async function mostSpecific(loader: ClassLoader, names: readonly string[], wanted: NameAndType): Promise<Resolution> {
  const missing: string[] = [];
  const found: { loaded: LoadedClass; method: Member }[] = [];
  const parentsOf = ({ interfaces }: ClassFile): readonly string[] => interfaces;
  for await (const loaded of ancestry(loader, names, parentsOf, missing)) {
    const method = declared(loaded.classFile, wanted);
    if (method && !(method.access & (ACCESS.private | ACCESS.static))) found.push({ loaded, method });
  }
  const overridden: string[] = [];
  const above = found.flatMap(({ loaded }) => loaded.classFile.interfaces);
  for await (const { classFile } of ancestry(loader, above, parentsOf, overridden)) overridden.push(classFile.name);
  const specific = found.filter(({ loaded }) => !overridden.includes(loaded.classFile.name));
  const best = specific.find(({ method }) => !(method.access & ACCESS.abstract)) ?? specific.at(0);
  return {
    definition: best && definitionOf(best.loaded, best.method),
    missing: missing.filter((name) => !overridden.includes(name)),
  };
}

/** The named classes and their parents, depth first and each once. Those that are not found are added to `missing`. */
async function* ancestry(
  loader: ClassLoader,
  names: readonly string[],
  parentsOf: (classFile: ClassFile) => readonly string[],
  missing: string[],
): AsyncGenerator<LoadedClass> {
  const seen = new Set<string>();
  const stack = names.toReversed();
  for (let name; (name = stack.pop()) !== undefined; seen.add(name)) {
    if (seen.has(name)) continue;
    const loaded = await loader.find(name);
    if (loaded) {
      yield loaded;
      stack.push(...parentsOf(loaded.classFile).toReversed());
    } else {
      missing.push(name);
    }
  }
}

function superclassOf({ superName }: ClassFile): string[] {
  return superName === undefined ? [] : [superName];
}

function declared({ fields, methods }: ClassFile, wanted: NameAndType): Member | undefined {
  return [...fields, ...methods].find(
    ({ name, descriptor }) => name === wanted.name && descriptor === wanted.descriptor,
  );
}

function polymorphic({ name: owner, methods }: ClassFile, wanted: NameAndType): Member | undefined {
  return methods.find((method) => method.name === wanted.name && isPolymorphic(owner, method));
}

/** Without a member, that of the class. */
function definitionOf({ item: { address }, classFile }: LoadedClass, member?: Member): Definition {
  const owner = classFile.name;
  if (!member) return { address, symbol: { owner }, declaration: classDeclaration(classFile) };
  const symbol = { owner, member: { name: member.name, descriptor: member.descriptor } };
  return { address, symbol, declaration: memberDeclaration(classFile, member) };
}
