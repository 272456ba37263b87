// What the JVM needs to know of a class in order to link others to it.
import { readAttribute, readTable } from '../../java/classFile/attributes';
import type { ByteReader } from '../../java/classFile/byteReader';
import type { ClassFile, ClassHeader } from '../../java/classFile/parseClassFile';
import { memberKey } from '../../java/classFile/symbolicReferences';
import { MemberTable } from './memberTable';

export interface Outline extends Pick<ClassFile, 'name' | 'access' | 'superName' | 'interfaces'> {
  /** The Java release that it was compiled for. */
  readonly release: number;
  /** It uses preview features, so no later release loads it either. */
  readonly isPreview?: boolean;
  readonly members: MemberTable;
  readonly nestHost?: string;
  readonly nestMembers?: readonly string[];
  /** Only a sealed class has them. */
  readonly permitted?: readonly string[];
}

/** The JVM ignores these attributes in the classes of earlier releases. */
const FIRST_WITH_NESTS = 11;
const FIRST_WITH_SEALED = 17;
const PREVIEW_MINOR = 0xffff;

/** The attributes that name the classes of a nest, or the subclasses of a sealed class. */
export type ClassesAttribute = 'NestHost' | 'NestMembers' | 'PermittedSubclasses';

/** It keeps none of the class file's bytes. */
export function outlineOf(classFile: ClassFile): Outline {
  const members = MemberTable.of([...classFile.fields, ...classFile.methods].map((it) => [memberKey(it), it.access]));
  const readName = (reader: ByteReader): string => classFile.pool.className(reader.u2());
  return outlineWith(classFile, members, (name) =>
    name === 'NestHost'
      ? [readAttribute(classFile, name, readName) ?? []].flat()
      : readTable(classFile, name, readName),
  );
}

export function outlineWith(
  { name, access, superName, interfaces, majorVersion, minorVersion }: Omit<ClassHeader, 'pool'>,
  members: MemberTable,
  classesIn: (attribute: ClassesAttribute) => string[],
): Outline {
  const release = majorVersion - 44;
  const hasNest = release >= FIRST_WITH_NESTS;
  const permitted = release >= FIRST_WITH_SEALED ? classesIn('PermittedSubclasses') : [];
  return {
    name,
    access,
    superName,
    interfaces,
    release,
    isPreview: release > FIRST_WITH_NESTS && minorVersion === PREVIEW_MINOR,
    members,
    nestHost: hasNest ? classesIn('NestHost').at(0) : undefined,
    nestMembers: hasNest ? classesIn('NestMembers') : undefined,
    permitted: permitted.length > 0 ? permitted : undefined,
  };
}
