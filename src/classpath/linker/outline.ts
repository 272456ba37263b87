// What the JVM needs to know of a class in order to link others to it. It keeps none of the class file's bytes.
import { classList, readAttribute, readTable } from '../../java/classFile/attributes';
import type { ClassFile } from '../../java/classFile/parseClassFile';
import { memberKey } from '../../java/classFile/symbolicReferences';

export interface Outline extends Pick<ClassFile, 'name' | 'access' | 'superName' | 'interfaces'> {
  /** The Java release that it was compiled for. */
  readonly release: number;
  /** It uses preview features, so no later release loads it either. */
  readonly isPreview?: boolean;
  /** The access flags of its fields and methods, by `memberKey`. */
  readonly members: ReadonlyMap<string, number>;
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
  const { name, access, superName, interfaces, pool, majorVersion, minorVersion } = classFile;
  const release = majorVersion - 44;
  const members = new Map<string, number>();
  for (const field of classFile.fields) members.set(memberKey(field), field.access);
  for (const method of classFile.methods) members.set(memberKey(method), method.access);
  const hasNest = release >= FIRST_WITH_NESTS;
  const permitted = release >= FIRST_WITH_SEALED ? classList(classFile, 'PermittedSubclasses') : [];
  return {
    name,
    access,
    superName,
    interfaces,
    release,
    isPreview: release > FIRST_WITH_NESTS && minorVersion === PREVIEW_MINOR,
    members,
    nestHost: hasNest ? readAttribute(classFile, 'NestHost', (body) => pool.className(body.u2())) : undefined,
    nestMembers: hasNest ? readTable(classFile, 'NestMembers', (row) => pool.className(row.u2())) : undefined,
    permitted: permitted.length > 0 ? permitted : undefined,
  };
}
