// What compilers make for Java's constructs, and source does not show: calls, methods, parameters and recipes.
import { ACCESS } from '../classFile/access';
import { bootstrapMethods } from '../classFile/attributes';
import type { Constant } from '../classFile/constantPool';
import { isSynthetic, ownInnerClass } from '../classFile/declaredSymbols';
import type { ClassFile, Member } from '../classFile/parseClassFile';
import type { Step } from '../flow/traceValues';
import { callOf, creationOf } from './behaviour';

/** A name with a capital is a class that is created. */
const IMPLIED_BY = {
  concatenation: 'StringBuilder StringBuffer append toString valueOf concat',
  forEach: 'iterator hasNext next',
  resources: 'close addSuppressed',
  switch: 'ordinal hashCode equals typeSwitch enumSwitch MatchException IncompatibleClassChangeError',
  recordPattern: 'MatchException toString',
  classLiteral: 'forName getMessage initCause NoClassDefFoundError',
};

export type Construct = keyof typeof IMPLIED_BY;

export const CONSTRUCTS = Object.keys(IMPLIED_BY) as Construct[];

export function effectsImpliedBy(constructs: Iterable<Construct>): Set<string> {
  const names = [...constructs].flatMap((construct) => IMPLIED_BY[construct].split(' '));
  return new Set([...names, 'desiredAssertionStatus'].map((name) => (/^[A-Z]/.test(name) ? creationOf : callOf)(name)));
}

/**
 * Who wrote a check for null whose result is dropped. A compiler checks a value that it goes on to use, as the
 * receiver of `x::m`, so it makes a copy first.
 */
export function authorOfNullCheck(
  { constant, index }: Step,
  steps: readonly Step[],
): 'compiler' | 'programmer' | undefined {
  if (!constant || !('owner' in constant) || steps.at(index + 1)?.mnemonic !== 'pop') return undefined;
  const { owner, name, descriptor } = constant;
  const isCheck =
    name === 'getClass'
      ? descriptor.startsWith('()')
      : name === 'requireNonNull' && owner === 'java/util/Objects' && descriptor.startsWith('(Ljava/lang/Object;)');
  if (!isCheck) return undefined;
  return steps[index - 1]?.mnemonic === 'dup' ? 'compiler' : 'programmer';
}

/** Whether source rightly has nothing for it. A lambda or an accessor is part of the method that uses it. */
export function isImpliedMethod(classFile: ClassFile, method: Member): boolean {
  const ofEnum = [`values()[L${classFile.name};`, `valueOf(Ljava/lang/String;)L${classFile.name};`];
  if (classFile.access & ACCESS.enum && ofEnum.includes(method.name + method.descriptor)) return true;
  return isSynthetic(method) || isSynthetic(classFile);
}

/** How many of a constructor's parameters come before those that were written. */
export function addedParameters(classFile: ClassFile): number {
  const inner = ownInnerClass(classFile);
  if (isLocal(classFile)) return Infinity;
  return classFile.access & ACCESS.enum ? 2 : Number(inner !== undefined && !(inner.access & ACCESS.static));
}

/** Or anonymous. Its constructors take the variables that it captures. */
export function isLocal(classFile?: ClassFile): boolean {
  const inner = classFile && ownInnerClass(classFile);
  return inner !== undefined && !(inner.outerName && inner.simpleName);
}

/** A concatenation's text, cut where its operands go. A marker in the recipe stands for the next constant. */
export function concatenatedParts(classFile: ClassFile, constant?: Constant): string[] | undefined {
  if (constant?.kind !== 'callSite' || constant.name !== 'makeConcatWithConstants') return undefined;
  const values = argumentsOf(classFile, constant.bootstrap).map((it) => ('value' in it ? String(it.value) : '?'));
  const parts = values.shift()?.split('\u0001');
  return parts?.map((part) => part.replaceAll('\u0002', () => values.shift() ?? '?'));
}

const bootstraps = new WeakMap<ClassFile, ReturnType<typeof bootstrapMethods>>();

export function argumentsOf(classFile: ClassFile, bootstrap: number): Constant[] {
  if (!bootstraps.has(classFile)) bootstraps.set(classFile, bootstrapMethods(classFile));
  const indexes = bootstraps.get(classFile)!.at(bootstrap)?.arguments ?? [];
  return indexes.map((index) => classFile.pool.constant(index));
}
