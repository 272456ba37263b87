// Kotlin marks as synthetic the functions that Java must not call, such as those with a `reified` type parameter. A
// decompiler would leave them out, although their author wrote them.
import { ACCESS } from '../classFile/access';
import { type ClassFile, type Member, parseClassFile } from '../classFile/parseClassFile';
import { kotlinMemberOf } from '../source/writtenNames';

/** From a method's flags to the body of its first attribute: four numbers, and the attribute's name and length. */
const METHOD_HEAD = 14;

/** A copy in which they are ordinary methods, or the class itself if it has none. */
export function revealFunctions(classFile: ClassFile): ClassFile {
  const isWritten = (method: Member): boolean =>
    classFile.name.endsWith('$DefaultImpls')
      ? !method.name.includes('$')
      : !method.name.endsWith('$default') && kotlinMemberOf(new Map(), classFile, method) !== undefined;
  const hidden = classFile.methods.filter((it) => it.access & ACCESS.synthetic && isWritten(it));
  if (hidden.length === 0) return classFile;
  const bytes = Buffer.from(classFile.pool.bytes);
  for (const { access, attributes } of hidden.filter((it) => it.attributes.length > 0)) {
    const at = attributes[0].start - METHOD_HEAD;
    if (bytes.readUInt16BE(at) === access) bytes.writeUInt16BE(access & ~ACCESS.synthetic, at);
  }
  return parseClassFile(bytes);
}
