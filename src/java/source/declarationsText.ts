// A class as Java without any code, straight from its class files, to be read while a decompiler works on the rest.
import { escapeControls } from '../../archive/address';
import { ACCESS } from '../classFile/access';
import { classDeclaration, memberDeclaration } from '../classFile/declarations';
import { classKind, isSynthetic, ownInnerClass } from '../classFile/declaredSymbols';
import type { ClassFile, Member } from '../classFile/parseClassFile';
import { dottedName, packageOf } from '../className';
import { type Family, outerNameOf, topOf } from '../family';

const INDENT = '    ';
const OF_EVERY_ENUM = /^(?:values\(\)|valueOf\(Ljava\/lang\/String;\))/;

/** In the order in which the decompilers write: fields, methods, and nested classes. */
export function declarationsText(family: Family): string {
  const top = topOf(family);
  const folder = packageOf(top.name).slice(0, -1);
  const lines = [...(folder ? [`package ${dottedName(folder)};`, ''] : []), ...linesOf(top, family)];
  return lines.map((line) => `${escapeControls(line)}\n`).join('');
}

function linesOf(classFile: ClassFile, family: Family): string[] {
  const isEnum = classKind(classFile) === 'enum';
  const isConstant = ({ access }: Member): boolean => isEnum && (access & ACCESS.enum) !== 0;
  const isWritten = (it: Member): boolean =>
    !isSynthetic(it) && it.name !== '<clinit>' && !(isEnum && OF_EVERY_ENUM.test(it.name + it.descriptor));
  const isNested = (it: ClassFile): boolean =>
    it !== topOf(family) && outerNameOf(it) === classFile.name && ownInnerClass(it)?.outerName !== undefined;
  const declare = (member: Member): string =>
    memberDeclaration(classFile, member) + (member.attributes.some(({ name }) => name === 'Code') ? ' { … }' : ';');

  const constants = classFile.fields.filter(isConstant).map(({ name }) => name);
  const paragraphs = [
    isEnum ? `${constants.join(',\n')};`.split('\n') : [],
    classFile.fields.filter((it) => isWritten(it) && !isConstant(it)).map(declare),
    ...classFile.methods.filter(isWritten).map((it) => [declare(it)]),
    ...[...family.values()].filter(isNested).map((it) => linesOf(it, family)),
  ];
  const body = paragraphs.flatMap((lines) => (lines.length > 0 ? ['', ...lines] : [])).slice(1);
  return [`${classDeclaration(classFile)} {`, ...body.map((line) => line && INDENT + line), '}'];
}
