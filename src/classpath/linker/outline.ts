// What the JVM needs to know of a class in order to link others to it. It keeps none of the class file's bytes.
import { type Attributed, classList, readAttribute, readTable } from '../../java/classFile/attributes';
import type { ClassFile, ClassHeader } from '../../java/classFile/parseClassFile';
import { memberKey } from '../../java/classFile/symbolicReferences';

/** The access flags of a class's fields and methods, by `memberKey`. A Map will do. */
export interface Members extends Iterable<[string, number]> {
  readonly size: number;
  get(key: string): number | undefined;
  /** At least those whose flags are wanted. */
  keys(isWanted?: (access: number) => boolean): Iterable<string>;
}

export interface Outline extends Pick<ClassFile, 'name' | 'access' | 'superName' | 'interfaces'> {
  /** The Java release that it was compiled for. */
  readonly release: number;
  /** It uses preview features, so no later release loads it either. */
  readonly isPreview?: boolean;
  readonly members: Members;
  readonly nestHost?: string;
  readonly nestMembers?: readonly string[];
  /** Only a sealed class has them. */
  readonly permitted?: readonly string[];
}

/** The JVM ignores these attributes in the classes of earlier releases. */
const FIRST_WITH_NESTS = 11;
const FIRST_WITH_SEALED = 17;
const PREVIEW_MINOR = 0xffff;

export function outlineOf(classFile: ClassFile): Outline {
  const members = new Map([...classFile.fields, ...classFile.methods].map((it) => [memberKey(it), it.access]));
  return outlineWith(classFile, classFile, members);
}

export function outlineWith(header: ClassHeader, attributed: Attributed, members: Members): Outline {
  const { name, access, superName, interfaces, pool, majorVersion, minorVersion } = header;
  const release = majorVersion - 44;
  const hasNest = release >= FIRST_WITH_NESTS;
  const permitted = release >= FIRST_WITH_SEALED ? classList(attributed, 'PermittedSubclasses') : [];
  return {
    name,
    access,
    superName,
    interfaces,
    release,
    isPreview: release > FIRST_WITH_NESTS && minorVersion === PREVIEW_MINOR,
    members,
    nestHost: hasNest ? readAttribute(attributed, 'NestHost', (body) => pool.className(body.u2())) : undefined,
    nestMembers: hasNest ? readTable(attributed, 'NestMembers', (row) => pool.className(row.u2())) : undefined,
    permitted: permitted.length > 0 ? permitted : undefined,
  };
}
