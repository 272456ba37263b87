// Where code takes an instance of one class for an instance of another, without a cast. The compiler knew the first to be
// a subtype of the second, and no instruction says so. This follows values only within a stretch of code without jumps.
import { ACCESS } from './access';
import { type Code, readCode } from './code';
import { OBJECT } from './declaredTypes';
import { type Instruction, instructions } from './instructions';
import type { ClassFile, Member } from './parseClassFile';
import type { ReferenceVisitor } from './symbolicReferences';

/** A class's internal name. Nothing for an array, a primitive, and whatever is not known. */
type Type = string | undefined;

const TYPE = /\[*(?:L[^;]*;|[A-Z])/g;
const PUSHES_ONE = /^(?:.const|[bs]ipush|ldc|[ilfd]load)/;

export function forEachConversion(classFile: ClassFile, visit: ReferenceVisitor): void {
  for (const method of classFile.methods) {
    const code = readCode(method);
    if (!code) continue;
    follow(classFile.name, method, code, (owner, target, offset) => {
      const isPlain =
        owner === undefined || target === undefined || owner === target || target === OBJECT || owner === OBJECT;
      if (!isPlain) visit({ action: 'convert', owner, target }, method, offset);
    });
  }
}

function typeOf(descriptor: string): Type {
  return descriptor.startsWith('L') ? descriptor.slice(1, -1) : undefined;
}

function slotOf({ mnemonic, operation }: Instruction): number {
  return (operation.kind === 'plain' ? operation.values.at(0) : undefined) ?? Number(mnemonic.at(-1));
}

function follow(
  self: string,
  method: Member,
  code: Code,
  convert: (from: Type, to: Type, offset: number) => void,
): void {
  const all = [...instructions(code)];
  const joins = new Set(code.handlers.map(({ target }) => target));
  for (const { mnemonic, operation } of all) {
    if (operation.kind === 'switch')
      for (const { target } of [...operation.cases, { target: operation.defaultTarget }]) joins.add(target);
    else if (operation.kind === 'plain' && /^(?:if|goto|jsr)/.test(mnemonic)) joins.add(operation.values[0]);
  }
  const declared = method.descriptor.match(TYPE) ?? [];
  const result = typeOf(declared.pop() ?? '');
  const parameters = [
    ...(method.access & ACCESS.static ? [] : [self]),
    ...declared.flatMap((it) => (it === 'J' || it === 'D' ? [undefined, undefined] : [typeOf(it)])),
  ];
  const assigned = new Set(all.filter(({ mnemonic }) => mnemonic.startsWith('astore')).map(slotOf));

  let locals = [...parameters];
  // It holds the values on top, as far down as they are known.
  let stack: Type[] = [];
  for (const instruction of all) {
    const { offset, mnemonic, operation } = instruction;
    if (joins.has(offset))
      [locals, stack] = [parameters.map((type, slot) => (assigned.has(slot) ? undefined : type)), []];
    const constant =
      operation.kind === 'constant' && !mnemonic.startsWith('ldc') ? code.pool.constant(operation.index) : undefined;
    if (constant && 'descriptor' in constant) {
      const types = constant.descriptor.match(TYPE) ?? [];
      const given = mnemonic.startsWith('put') ? undefined : types.pop();
      for (const type of types.reverse()) convert(stack.pop(), typeOf(type), offset);
      if ('owner' in constant && !mnemonic.endsWith('static')) {
        convert(
          stack.pop(),
          constant.owner.startsWith('[') || mnemonic === 'invokespecial' ? undefined : constant.owner,
          offset,
        );
      }
      if (given !== undefined && given !== 'V') stack.push(typeOf(given));
    } else if (constant?.kind === 'class' && (mnemonic === 'new' || mnemonic === 'checkcast')) {
      if (mnemonic === 'checkcast') stack.pop();
      stack.push(constant.name.startsWith('[') ? undefined : constant.name);
    } else if (mnemonic.startsWith('aload')) stack.push(locals[slotOf(instruction)]);
    else if (mnemonic.startsWith('astore')) locals[slotOf(instruction)] = stack.pop();
    else if (mnemonic === 'dup') stack.push(stack.at(-1));
    else if (PUSHES_ONE.test(mnemonic)) stack.push(undefined);
    else {
      if (mnemonic === 'areturn') convert(stack.pop(), result, offset);
      if (mnemonic === 'athrow') convert(stack.pop(), 'java/lang/Throwable', offset);
      stack = [];
    }
  }
}
