// One of a project's source files, and what its compiled classes tell of it as long as it has not changed since.
import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileAddress } from '../../archive/address';
import { distinctBy } from '../../archive/groupBy';
import { childrenOf } from '../../archive/onDisk';
import type { ReadContext } from '../../archive/readContext';
import { OpenFiles } from '../../classes/openFiles';
import { type LineFinder, lineFinder, readCode } from '../../java/classFile/code';
import type { ClassFile, Member } from '../../java/classFile/parseClassFile';
import {
  type MemberAction,
  forEachReference,
  isMethodKey,
  parseMemberKey,
} from '../../java/classFile/symbolicReferences';
import { findMismatch } from '../../java/source/findMismatch';
import { languageOf } from '../../java/source/language';
import { SourceFile } from '../../java/source/sourceFile';
import { sourceText } from '../../java/source/sourceText';
import { writtenNames } from '../../java/source/writtenNames';
import { readSmallFile } from '../../projects/projectFiles';
import type { ResolvedEntry } from '../../projects/resolution';
import { xmlText } from '../../projects/xml';

export interface OwnFileRequest {
  readonly path: string;
  /** As the editor has it, which knows its encoding. */
  readonly open?: { readonly text: string; readonly isSaved: boolean };
  /** That of its module. */
  readonly classPath: readonly ResolvedEntry[];
}

export interface OwnFile {
  readonly path: string;
  readonly file: SourceFile;
  /** Those that were compiled from this very text. */
  readonly classes: readonly ClassFile[];
  readonly files: OpenFiles;
}

interface MemberUse {
  readonly owner: string;
  readonly key: string;
  readonly action: MemberAction;
  readonly line: number;
}

/** FAT keeps times to two seconds. */
const CLOCK_SLACK_MILLISECONDS = 2000;

export async function withOwnFile<T>(
  { path, open, classPath }: OwnFileRequest,
  context: ReadContext,
  work: (own: OwnFile) => T | Promise<T>,
): Promise<T> {
  const file = new SourceFile(open?.text ?? xmlText(readSmallFile(path)), languageOf(path));
  const outputs = classPath.flatMap(({ isOwn, address }) => (isOwn && open?.isSaved !== false ? address.file : []));
  const files = new OpenFiles(context);
  try {
    // A build may be rewriting them.
    const classes = await files.attempt(fileAddress(path), [], () => currentClassesOf(path, file, outputs, files));
    return await work({ path, file, classes: classes ?? [], files });
  } finally {
    files.close();
  }
}

async function currentClassesOf(
  path: string,
  file: SourceFile,
  outputs: readonly string[],
  files: OpenFiles,
): Promise<ClassFile[]> {
  const name = basename(path);
  const written = statSync(path).mtimeMs - CLOCK_SLACK_MILLISECONDS;
  const classes: ClassFile[] = [];
  for (const child of outputs.flatMap((folder) => childrenOf(join(folder, file.package)))) {
    const top = /^(.+?)(?:(?:\$|__).*)?\.class$/.exec(basename(child))?.[1];
    // Kotlin compiles what `cart.kt` has outside classes into `CartKt`.
    const isNamed =
      top !== undefined && (file.text.includes(top) || top.toLowerCase() === name.replace('.', '').toLowerCase());
    if (!isNamed || statSync(child).mtimeMs < written) continue;
    const classFile = await files.classFileAt(fileAddress(child));
    if (classFile.sourceFile === name) classes.push(classFile);
  }
  // A copy or a checkout may leave the times of two files in any order.
  const family = new Map(classes.sort((a, b) => a.name.length - b.name.length).map((it) => [it.name, it]));
  return family.size > 0 && findMismatch(sourceText(path, file.text, family)) ? [] : classes;
}

/**
 * The members that the code on a name's line uses under that name. None unless it has as many uses as the text has
 * names, since a constant or an inline function leaves none, and would be given that of a namesake.
 */
export function usesOfName(
  classes: readonly ClassFile[],
  file: SourceFile,
  at: number,
  name = file.at(at),
): MemberUse[] {
  const isCall = name === '<init>' || file.isCall(at);
  const isMeant = ({ key, action }: MemberUse): boolean => {
    const { name: compiled, descriptor } = parseMemberKey(key);
    if (!file.isKotlin) return compiled === name && isMethodKey(key) === isCall;
    const names = compiled.includes('$lambda') ? [] : writtenNames(compiled);
    if (file.is(at - 1, '::')) return names.includes(name);
    if (isCall) return isMethodKey(key) && names[0] === name;
    // A property is a field, an accessor, or a method such as `size`.
    const isWrite = action.startsWith('put') || (names[0] !== name && compiled.startsWith('set'));
    const isFunction = names[0] === name && /^\([^)]/.test(descriptor) && !/^is\p{Lu}/u.test(name);
    return names.includes(name) && !isFunction && isWrite === file.isAssignment(at + 1);
  };
  // Java's compilers give a call its own line, but a field or a method reference that of an earlier part of its statement.
  const own = file.lineOf(at);
  let start = at;
  if (!file.isKotlin && !file.argumentsOf(at)) while (!file.is(start - 1, '', ';', '{', '}')) start--;
  const first = file.lineOf(start);
  const near = classes.flatMap(usesIn).filter((use) => first <= use.line && use.line <= own && isMeant(use));
  const isNamesake = (other: number): boolean =>
    file.lineOf(other) >= first &&
    file.lineOf(other) <= own &&
    file.isCall(other) === file.isCall(at) &&
    !file.declares(other) &&
    (!file.isKotlin || file.isAssignment(other + 1) === file.isAssignment(at + 1)) &&
    (isCall || other === at || file.receiverOf(other) !== undefined);
  if (near.length < file.indexesOf(file.at(at)).filter(isNamesake).length) return [];
  return distinctBy(near, (use) => use.owner + use.key);
}

const knownUses = new WeakMap<ClassFile, MemberUse[]>();

function usesIn(classFile: ClassFile): MemberUse[] {
  let uses = knownUses.get(classFile);
  if (uses) return uses;
  knownUses.set(classFile, (uses = []));
  const finders = new Map<Member, LineFinder>();
  forEachReference(classFile, (reference, method, offset) => {
    if (!('key' in reference)) return;
    if (!finders.has(method)) finders.set(method, lineFinder(readCode(method)!));
    uses.push({ ...reference, line: finders.get(method)!(offset) ?? 0 });
  });
  return uses;
}
