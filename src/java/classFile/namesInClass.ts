// The names that a reader sees in a class: its own, and those of the classes, members and variables in it.
import { annotationsOf, visitValues } from './annotations';
import { localVariables, readCode } from './code';
import { TAG } from './constantPool';
import type { ClassFile } from './parseClassFile';
import { referencedClasses } from './referencedClasses';
import { annotatedParts } from './stringConstants';

/** Each once. Those of classes are internal names. */
export function namesInClass(classFile: ClassFile): string[] {
  const { pool, fields, methods } = classFile;
  const names = new Set([classFile.name, ...referencedClasses(classFile)]);
  for (const { name } of [...fields, ...methods]) names.add(name);
  for (let index = 1; index < pool.count; index++) {
    if (pool.tag(index) === TAG.NameAndType) names.add(pool.nameAndType(index).name);
  }
  for (const name of namesInAnnotations(classFile)) names.add(name);
  for (const code of methods.flatMap((method) => readCode(method) ?? [])) {
    for (const { name } of localVariables(code, 'LocalVariableTable')) names.add(name);
  }
  return [...names];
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
