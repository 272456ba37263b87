// What a class names: other classes, members and variables.
import { annotationsOf, visitValues } from './annotations';
import { genericSignature } from './attributes';
import { localVariables, readCode } from './code';
import { type ConstantPool, type MemberReference, TAG } from './constantPool';
import { encodeModifiedUtf8 } from './modifiedUtf8';
import { type ClassFile, supertypesOf } from './parseClassFile';
import { classesInName, classesInSignature } from './signatures';
import { annotatedParts } from './stringConstants';

/** Those that a reader sees, each once. Those of classes are internal names. */
export function namesInClass(classFile: ClassFile): string[] {
  const { pool, fields, methods } = classFile;
  const names = new Set([classFile.name, ...referencedClasses(classFile)]);
  for (const { name } of [...fields, ...methods]) names.add(name);
  for (const name of [...usedMemberNames(pool), ...namesInAnnotations(classFile)]) names.add(name);
  for (const code of methods.flatMap((method) => readCode(method) ?? [])) {
    for (const { name } of localVariables(code, 'LocalVariableTable')) names.add(name);
  }
  return [...names];
}

/** Of the fields and methods that a class refers to. */
export function usedMemberNames(pool: ConstantPool): string[] {
  const names: string[] = [];
  for (let index = 1; index < pool.count; index++) {
    if (pool.tag(index) === TAG.NameAndType) names.push(pool.nameAndType(index).name);
  }
  return names;
}

/** Of their elements, and of the enum constants among their values. */
export function namesInAnnotations(classFile: ClassFile): Set<string> {
  const names = new Set<string>();
  for (const { value } of annotatedParts(classFile).flatMap(annotationsOf)) {
    visitValues(value, (nested) => {
      if (nested.kind === 'enum') names.add(nested.name);
      if (nested.kind === 'annotation') for (const { name } of nested.elements) names.add(name);
    });
  }
  return names;
}

/**
 * Wherever they are used. Strings that only look like names are among them. Only the constants that hold `spelling` are
 * looked at.
 */
export function mentionedClasses(pool: ConstantPool, spelling: string): string[] {
  const names = new Set<string>();
  for (let index = 1; index < pool.count; index++) {
    const text = pool.tag(index) === TAG.Utf8 ? pool.utf8(index) : '';
    if (!text.includes(spelling)) continue;
    for (const name of text.includes(';') ? classesInSignature(text) : [text]) names.add(name);
  }
  return [...names];
}

/**
 * Internal names, each once and without the class itself: supertypes first, then the constant pool (which has inner
 * and outer classes), descriptors, generic signatures and the annotations of declarations.
 */
/** Those that a decompiler may need to look at. */
export function referencedClasses(classFile: ClassFile): string[] {
  const { pool, fields, methods } = classFile;
  const names = new Set(supertypesOf(classFile));
  const signatures = new Set([...fields, ...methods].map((member) => member.descriptor));
  for (let index = 1; index < pool.count; index++) {
    const tag = pool.tag(index);
    if (tag === TAG.Class) names.add(pool.className(index));
    else if (tag === TAG.NameAndType) signatures.add(pool.nameAndType(index).descriptor);
    else if (tag === TAG.MethodType) signatures.add(pool.text(index, tag));
  }
  for (const declaration of [classFile, ...fields, ...methods]) {
    signatures.add(genericSignature(declaration) ?? '');
    for (const { value } of annotationsOf(declaration)) {
      visitValues(value, (nested) => {
        if ('descriptor' in nested) signatures.add(nested.descriptor);
      });
    }
  }
  const classes = new Set([...[...names].flatMap(classesInName), ...[...signatures].flatMap(classesInSignature)]);
  classes.delete(classFile.name);
  return [...classes];
}

/** Of one name, whoever owns them. */
export function memberReferences(pool: ConstantPool, name: string): MemberReference[] {
  return pool.membersNamed(pool.indexesOf(encodeModifiedUtf8(name))).map((index) => pool.member(index));
}
