// The fields and methods of one name that a class refers to, whoever owns them.
import type { ConstantPool, MemberReference } from './constantPool';
import { encodeModifiedUtf8 } from './modifiedUtf8';

export function memberReferences(pool: ConstantPool, name: string): MemberReference[] {
  return pool.membersNamed(pool.indexesOf(encodeModifiedUtf8(name))).map((index) => pool.member(index));
}
