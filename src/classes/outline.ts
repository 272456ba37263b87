// What the JVM needs to know of a class in order to link others to it.
import { annotationsOf } from '../java/classFile/annotations';
import { type Attributed, readAttribute, readTable } from '../java/classFile/attributes';
import type { ByteReader } from '../java/classFile/byteReader';
import { OBJECT } from '../java/classFile/declaredTypes';
import type { ClassFile, RawClassFile } from '../java/classFile/parseClassFile';

export interface Outline extends Pick<ClassFile, 'name' | 'access' | 'superName' | 'interfaces'> {
  /** The Java release that it was compiled for. */
  readonly release: number;
  /** It uses preview features, so no later release loads it either. */
  readonly isPreview: boolean;
  /** The access flags of its fields and methods, by `memberKey`. */
  readonly members: ReadonlyMap<string, number>;
  readonly nestHost?: string;
  readonly nestMembers: readonly string[];
  /** Only a sealed class has them. */
  readonly permitted?: readonly string[];
  /** The keys of the members that are deprecated for removal, and `THE_CLASS`. Only a `LazyEntry` reads them. */
  readonly forRemoval?: ReadonlySet<string>;
}

/** Among the keys of members, it stands for the class itself. */
export const THE_CLASS = '';

/** The JVM ignores these attributes in the classes of earlier releases. */
const FIRST_WITH_NESTS = 11;
const FIRST_WITH_SEALED = 17;
const PREVIEW_MINOR = 0xffff;

/** It keeps none of the class file's bytes. */
export function outlineOf(classFile: RawClassFile, forRemoval?: ReadonlySet<string>): Outline {
  const { header, pool, fields, methods } = classFile;
  const { name, access, superName, interfaces } = header;
  const release = header.majorVersion - 44;
  const readName = (reader: ByteReader): string => pool.className(reader.u2());
  const members = new Map<string, number>();
  for (const all of [fields, methods]) for (const it of all) members.set(pool.key(it.name, it.descriptor), it.access);
  const hasNest = release >= FIRST_WITH_NESTS;
  const permitted = release >= FIRST_WITH_SEALED ? readTable(classFile, 'PermittedSubclasses', readName) : [];
  return {
    name,
    access,
    superName,
    interfaces,
    release,
    isPreview: release > FIRST_WITH_NESTS && header.minorVersion === PREVIEW_MINOR,
    members,
    nestHost: hasNest ? readAttribute(classFile, 'NestHost', readName) : undefined,
    nestMembers: hasNest ? readTable(classFile, 'NestMembers', readName) : [],
    permitted: permitted.length > 0 ? permitted : undefined,
    forRemoval,
  };
}

/** With `forRemoval`, for which the annotations must be read. */
export function markedOutlineOf(classFile: RawClassFile): Outline {
  const { pool, fields, methods } = classFile;
  if (!pool.bytes.includes('forRemoval')) return outlineOf(classFile);
  const keys = [...fields, ...methods].filter(isForRemoval).map((it) => pool.key(it.name, it.descriptor));
  return outlineOf(classFile, new Set(isForRemoval(classFile) ? [THE_CLASS, ...keys] : keys));
}

function isForRemoval(declaration: Attributed): boolean {
  return annotationsOf(declaration)
    .flatMap(({ value }) =>
      value.kind === 'annotation' && value.descriptor === 'Ljava/lang/Deprecated;' ? value.elements : [],
    )
    .some(
      ({ name, value }) =>
        name === 'forRemoval' && value.kind === 'primitive' && value.constant.kind === 'int' && value.constant.value,
    );
}

/** For a class that has no file, or of which no more is wanted. It has every field, since V8 is quicker with one shape. */
export function standIn(
  parts: Pick<Outline, 'name' | 'access'> & Partial<Pick<Outline, 'superName' | 'interfaces' | 'members'>>,
): Outline {
  return {
    name: parts.name,
    access: parts.access,
    superName: parts.superName ?? (parts.name === OBJECT ? undefined : OBJECT),
    interfaces: parts.interfaces ?? [],
    release: 1,
    isPreview: false,
    members: parts.members ?? new Map(),
    nestHost: undefined,
    nestMembers: [],
    permitted: undefined,
    forRemoval: undefined,
  };
}

/** Roughly, in bytes. */
export function memoryOf({ members }: Outline): number {
  return 700 + 100 * members.size;
}
