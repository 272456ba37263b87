// Tells whether source is what its classes were compiled from. It looks only for what no compiler, and no tool that
// adds code or moves packages, would bring about; so a change to an operator or a comment goes unseen.
import { ACCESS } from '../classFile/access';
import { unlessDamaged } from '../classFile/byteReader';
import { type LineNumber, lineFinder, lineNumbers, readCode } from '../classFile/code';
import { forEachConstantOperand } from '../classFile/codeScan';
import { isSynthetic, simpleName } from '../classFile/declaredSymbols';
import type { ClassFile, Member } from '../classFile/parseClassFile';
import { metadataOf } from '../kotlin/readMetadata';
import { lastOwnLine } from '../kotlin/sourceMap';
import { type ClassText, isJava } from './classText';
import { typesNamed } from './declarationBeyondJava';
import { declarationOf } from './declarationOf';
import type { Declaration } from './outline';
import { WrittenCode } from './writtenCode';

/** Java's compilers call these for boxing, loops, switches, concatenation, assertions, resources and null checks. */
const IMPLIED_CALL =
  /^(?:valueOf|[a-z]+Value|iterator|hasNext|next|ordinal|hashCode|equals|append|toString|concat|desiredAssertionStatus|close|addSuppressed|getClass|requireNonNull|forName|getMessage|getComponentType)$|[$<]/;
/** They write these for an enum, a record or a data class, and their plugins the rest. */
const IMPLIED_MEMBER =
  /^(?:values|valueOf|toString|hashCode|equals|copy|component\d+|serializer|describeContents|writeToParcel)$|[$<]/;
/** Lombok's `@Cleanup` calls these where the block ends. */
const CLEANUP_CALL = /^(?:singletonList|get|preventNullAnalysis)$/;

/** The first sign that it is not, as a clause in lower case. */
export function findMismatch(text: ClassText): string | undefined {
  // Damage in a class says nothing about its source, and the other views tell of it.
  return unlessDamaged(() => {
    const [first] = signsOfMismatch(text);
    return first;
  });
}

function* signsOfMismatch(text: ClassText): Generator<string> {
  const written = new WrittenCode(text);
  const classFiles = [...text.family.values()];
  for (const classFile of classFiles)
    yield* isJava(text) ? inJavaMembers(written, classFile) : inKotlinMembers(written, classFile);
  const linesWithCode = new Set<number>();
  for (const classFile of classFiles) {
    const lastOwn = lastOwnLine(classFile);
    for (const method of classFile.methods) {
      const code = readCode(method);
      // Code that belongs to no line is given the first, or none.
      const rows = (code ? lineNumbers(code) : []).filter(({ line }) => line > 1 && line <= lastOwn);
      for (const { line } of rows) linesWithCode.add(line);
      const isLambda = method.name.startsWith('lambda$');
      if (code && (isLambda || !(isSynthetic(method) || isSynthetic(classFile) || method.access & ACCESS.bridge)))
        yield* inCode(written, classFile, method, rows);
    }
  }
  if (text.language !== 'scala' && text.language !== 'groovy') yield* written.notCompiled(classFiles, linesWithCode);
}

function* inJavaMembers(written: WrittenCode, classFile: ClassFile): Generator<string> {
  if (isSynthetic(classFile) || classFile.enclosingMethod || /[$-]/.test(simpleName(classFile))) return;
  const type = declarationOf(written.text, classFile);
  const name = simpleName(classFile);
  const members = [...classFile.fields, ...classFile.methods];
  // Since Java 25, a file with a method `main` needs no class around it.
  const mayBeImplied = written.usesLombok || (written.has('main') && members.some((it) => it.name === 'main'));
  if (type?.name !== name) return yield* mayBeImplied ? [] : [`the source has no class ${name}`];
  for (const member of written.usesLombok ? [] : members) {
    if (!isSynthetic(member) && !IMPLIED_MEMBER.test(member.name) && !written.has(member.name, type))
      yield `the class has ${member.name}, and the source does not`;
  }
  yield* lackedBy(type.children, new Set(members.map((it) => it.name)));
}

function* inKotlinMembers(written: WrittenCode, classFile: ClassFile): Generator<string> {
  const metadata = metadataOf(classFile);
  if (!metadata || metadata.kind === 'facade' || classFile.enclosingMethod || classFile.name.includes('$$')) return;
  const { declarations } = written.text;
  const type = metadata.kind === 'class' ? typesNamed(declarations, classFile.name).at(0) : undefined;
  if (metadata.kind === 'class' && !type) yield `the source has no class ${simpleName(classFile)}`;
  if (type && type.name !== simpleName(classFile)) return;
  for (const { keyword, name, isGenerated } of metadata.members) {
    if (keyword !== 'constructor' && !isGenerated && !IMPLIED_MEMBER.test(name) && !written.has(name, type))
      yield `the class has ${name}, and the source does not`;
  }
  const actual = (type?.children ?? declarations).filter(
    (it) => !written.has('expect', { ...it, end: it.nameSpan.start }),
  );
  yield* lackedBy(actual, new Set(metadata.members.map(({ name }) => name)));
}

function* lackedBy(declarations: readonly Declaration[], compiled: ReadonlySet<string>): Generator<string> {
  for (const { kind, name } of declarations) {
    if ((kind === 'method' || kind === 'field') && !compiled.has(name) && !name.includes('$'))
      yield `the source has ${name}, and the class does not`;
  }
}

function* inCode(written: WrittenCode, classFile: ClassFile, method: Member, rows: LineNumber[]): Generator<string> {
  const { text } = written;
  const declaration = isJava(text) ? declarationOf(text, classFile, method) : undefined;
  const { name } = method;
  const isWritten = declaration?.kind === 'method' && declaration.name === name;
  // What Lombok generates has the line of its annotation, of a field, or none that makes sense.
  if (written.usesLombok && !isWritten) return;
  // Eclipse's compiler gives an enum constant the line of the comment above it.
  const isExact = name !== '<clinit>' || !(classFile.access & ACCESS.enum);
  const blank = isExact && rows.find(({ line }) => !written.hasCodeOn(line));
  if (blank) yield `the class has code on line ${blank.line}, and the source has none there`;
  if (!isJava(text)) return;

  const code = readCode(method)!;
  const lineAt = lineFinder(code);
  const calls: { name: string; line?: number }[] = [];
  forEachConstantOperand(code.pool.bytes, code.start, code.end, (_, index, offset) => {
    const constant = code.pool.constant(index);
    const isCall = constant.kind === 'method' || constant.kind === 'interfaceMethod';
    // The code that a weaver adds calls the weaver's own classes.
    if (isCall && !IMPLIED_CALL.test(constant.name) && !/^org\/(?:aspectj|jacoco)\//.test(constant.owner))
      calls.push({ name: constant.name, line: lineAt(offset) });
  });
  if (!isWritten && !/^lambda\$|^</.test(name) && IMPLIED_MEMBER.test(name)) return;
  for (const { name: called, line } of calls) {
    const place = line ? written.statementsOn(line) : isWritten ? declaration : undefined;
    if (!place || written.has(called, place) || written.mayImplyCalls(place)) continue;
    if (written.usesLombok && CLEANUP_CALL.test(called)) continue;
    yield `the class calls ${called} ${line ? `on line ${line}` : `in ${name}`}, and the source does not`;
  }
}
