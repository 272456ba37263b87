// Two versions of a class as texts to compare, in which every method whose code changed reads differently.
import type { Address } from '../../archive/address';
import type { Problem } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import { loadFamily } from '../../classes/loadFamily';
import { canonicalClass, canonicalCode, isNumbered } from '../../java/bytecode/canonicalForm';
import { Printer } from '../../java/bytecode/printer';
import { ACCESS } from '../../java/classFile/access';
import { isDamage } from '../../java/classFile/byteReader';
import { localVariables, readCode } from '../../java/classFile/code';
import type { ClassFile, Member } from '../../java/classFile/parseClassFile';
import { dottedName } from '../../java/className';
import { declarationOf } from '../../java/source/declarationOf';
import type { Declaration } from '../../java/source/outline';
import { withClass } from '../../projects/openClass';
import { decompiledText } from './jobs';
import type { ShownClass } from './showClass';

export interface ClassTexts {
  /** The old and the new source of the top-level class. Nothing for a side that is not there, or if no source differs. */
  readonly texts: readonly [string, string];
  /** False if the sources are the same, or one could not be had. Then only the bytecode can tell the change. */
  readonly isSource: boolean;
  /** Whether they end with the bytecode of methods that changed, although their source did not. */
  readonly hasBytecode: boolean;
  readonly problems: readonly Problem[];
}

export interface ClassTextsRequest {
  readonly pair: readonly [old: Address | undefined, fresh: Address | undefined];
  /** How many classes may be decompiled at once. */
  readonly threads?: number;
}

export async function classTexts({ pair, threads }: ClassTextsRequest, context: ReadContext): Promise<ClassTexts> {
  if (await readsTheSame(pair, context)) return { texts: ['', ''], isSource: false, hasBytecode: false, problems: [] };
  const [old, fresh] = await Promise.all(
    pair.map(async (address) => address && decompiledText(address, context, threads)),
  );
  const problems = [old, fresh].flatMap((side) => side?.problem ?? []);
  const isSource = old?.text !== fresh?.text && problems.length === 0;
  const hidden = old && fresh && isSource ? hiddenChanges(old, fresh) : [];
  const textOf = (side: 0 | 1): string => {
    const printer = new Printer();
    for (const { title, code } of hidden) {
      printer.line();
      // The word for the side makes the title a changed line, which a patch shows however far off the change is.
      printer.line(`// ${side ? 'New' : 'Old'} bytecode of ${title}, whose source reads the same:`);
      for (const line of code[side]) printer.line(`// ${line}`);
    }
    return ([old, fresh][side]?.text ?? '') + (hidden.length > 0 ? printer.toString() : '');
  };
  return { texts: [textOf(0), textOf(1)], isSource, hasBytecode: hidden.length > 0, problems };
}

/** Most classes of a new version differ only in their line numbers, their pools or the Java that they were built for. */
async function readsTheSame([old, fresh]: ClassTextsRequest['pair'], context: ReadContext): Promise<boolean> {
  const formAt = (address: Address): Promise<string | undefined> =>
    withClass({ address, classPath: [] }, context, async ({ origin, files }) => {
      const unread: Problem[] = [];
      const family = await loadFamily(origin, files, unread);
      return unread.length > 0 ? undefined : family.map(({ classFile }) => sourceFormOf(classFile)).join('\n');
    });
  try {
    const form = old && fresh && (await formAt(old));
    return form !== undefined && form === (await formAt(fresh!));
  } catch (error) {
    if (isDamage(error)) return false;
    throw error;
  }
}

/** Source also shows the order of the methods, and the names and types of their variables. */
function sourceFormOf(classFile: ClassFile): string {
  const methods = classFile.methods.map((method) => {
    const code = readCode(method);
    const tables = ['LocalVariableTable', 'LocalVariableTypeTable'] as const;
    const variables = tables.flatMap((table) => (code ? localVariables(code, table) : []));
    return [method.name, method.descriptor, variables.map(({ slot, name, type }) => [slot, name, type])];
  });
  return canonicalClass({ ...classFile, majorVersion: 0, minorVersion: 0 }) + JSON.stringify(methods);
}

function hiddenChanges(old: ShownClass, fresh: ShownClass): { title: string; code: string[][] }[] {
  return [...fresh.family.values()].flatMap((newClass) => {
    const oldClass = old.family.get(newClass.name);
    const olds = new Map(oldClass?.methods.map((method) => [method.name + method.descriptor, method]));
    return newClass.methods.flatMap((method) => {
      const before = olds.get(method.name + method.descriptor);
      if (!oldClass || !before || isNumbered(method)) return [];
      const code = [codeOf(old, oldClass, before), codeOf(fresh, newClass, method)];
      if (code[0].join('\n') === code[1].join('\n')) return [];
      if (sourceOf(old, oldClass, before) !== sourceOf(fresh, newClass, method)) return [];
      return [{ title: `${dottedName(newClass.name)}#${method.name}${method.descriptor}`, code }];
    });
  });
}

function codeOf({ family }: ShownClass, classFile: ClassFile, method: Member): string[] {
  try {
    return canonicalCode(family, classFile, method);
  } catch (error) {
    if (!isDamage(error)) throw error;
    const { start, end } = method.attributes.find(({ name }) => name === 'Code')!;
    return [`Damaged: ${error.message}`, classFile.pool.bytes.toString('hex', start, end)];
  }
}

/** The text that stands for a method's code. That of a constructor includes the fields' initializers. */
function sourceOf(shown: ShownClass, classFile: ClassFile, method: Member): string {
  const owner = declarationOf(shown, classFile);
  const own = declarationOf(shown, classFile, method);
  const textOf = ({ start, end }: Declaration): string => shown.text.slice(start, end);
  const isInitializer = (part: Declaration): boolean => {
    if (part.kind !== 'field' && part.kind !== 'initializer')
      return part.kind === 'enumConstant' && method.name === '<clinit>';
    const head = shown.text.slice(part.start, part.nameSpan.end);
    const isStatic = owner?.kind === 'interface' || /\bstatic\b/.test(head);
    return method.name === (isStatic ? '<clinit>' : '<init>') && /[={]/.test(textOf(part));
  };
  // A method that the compiler made up has no text, and leads to that of its class or of a namesake.
  const isWritten = own && own !== owner && !(method.access & ACCESS.synthetic);
  return [...(isWritten ? [own] : []), ...(owner?.children.filter(isInitializer) ?? [])].map(textOf).join('\n');
}
