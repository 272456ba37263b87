// Which other methods a call could mean in source (JLS 15.12.2), judged by the classes that the decompiler was given.
import { ACCESS } from '../java/classFile/access';
import { unlessDamaged } from '../java/classFile/byteReader';
import type { MemberReference } from '../java/classFile/constantPool';
import { type ClassFile, type Member, parseClassFile } from '../java/classFile/parseClassFile';
import { NULL, OBJECT, STRING, parametersOf } from '../java/flow/stackEffect';
import { BOXES, UNBOXED, isPrimitive } from '../java/flow/valueTypes';
import type { Request } from './protocol';

export interface Overload {
  readonly parameters: readonly string[];
  readonly isVarargs: boolean;
}

export interface Overloads {
  /** The method that is called, if it has variable arguments. */
  readonly varargs?: Member;
  /** The other methods of that name. */
  readonly others: readonly Overload[];
  /** The class, or a supertype of it, that is not there and may have more. */
  readonly missing?: string;
}

const WIDER: Readonly<Record<string, string | undefined>> = {
  B: 'SIJFD',
  S: 'IJFD',
  C: 'IJFD',
  I: 'JFD',
  J: 'FD',
  F: 'D',
};
/** Its few methods are known to have no overload that a cast could choose. */
const ROOT = 'java/lang/Object';

export class KnownClasses {
  private readonly parsed = new Map<string, ClassFile | undefined>();

  constructor(private readonly context: Pick<Request, 'classes' | 'lineages'>) {}

  get(name: string): ClassFile | undefined {
    if (!this.parsed.has(name)) this.parsed.set(name, parseIfSound(this.context.classes.get(name)));
    return this.parsed.get(name);
  }

  fieldOf({ owner, name }: MemberReference): Member | undefined {
    return this.lineage(owner)
      .flatMap((it) => this.get(it)?.fields ?? [])
      .find((field) => field.name === name);
  }

  overloadsOf({ owner, name, descriptor }: MemberReference): Overloads {
    const lineage = name === '<init>' ? [owner] : this.lineage(owner);
    const named = lineage
      .flatMap((it) => this.get(it)?.methods ?? [])
      .filter((method) => method.name === name && !(method.access & ACCESS.synthetic));
    const isVarargs = ({ access }: Member): boolean => (access & ACCESS.varargs) !== 0;
    const parameters = descriptor.slice(0, descriptor.lastIndexOf(')') + 1);
    return {
      varargs: named.find((method) => method.descriptor === descriptor && isVarargs(method)),
      others: named
        .filter((method) => !method.descriptor.startsWith(parameters))
        .map((method) => ({ parameters: parametersOf(method.descriptor), isVarargs: isVarargs(method) })),
      missing: lineage.find((it) => it !== ROOT && !this.get(it)),
    };
  }

  /** Without boxing. Where a missing class would decide it, there is no answer. */
  isSubtype(type: string, of: string): boolean | undefined {
    if (type === of) return true;
    if (isPrimitive(type) || isPrimitive(of)) return isPrimitive(of) && (WIDER[type]?.includes(of) ?? false);
    if (type === NULL || of === OBJECT) return true;
    if (of.startsWith('[')) return /^\[[[L]/.test(type) && this.isSubtype(type.slice(1), of.slice(1));
    if (type.startsWith('[')) return of === 'Ljava/io/Serializable;' || of === 'Ljava/lang/Cloneable;';
    const lineage = this.lineage(type.slice(1, -1));
    if (lineage.includes(of.slice(1, -1))) return true;
    // Nothing extends String or a box, and the JDK's classes extend only each other.
    const mayExtend = (name: string): boolean => !name.startsWith('java/') || of.startsWith('Ljava/');
    const isOpen = of !== STRING && !UNBOXED.has(of);
    return isOpen && lineage.some((it) => it !== ROOT && !this.get(it) && mayExtend(it)) ? undefined : false;
  }

  /** Whether it may, with boxing and unboxing. */
  accepts(parameter: string, argument: string): boolean {
    const converted = isPrimitive(parameter) ? UNBOXED.get(argument) : BOXES.get(argument);
    return this.isSubtype(converted ?? argument, parameter) !== false;
  }

  private lineage(name: string): readonly string[] {
    return this.context.lineages?.get(name) ?? [name];
  }
}

function parseIfSound(bytes?: Uint8Array): ClassFile | undefined {
  return bytes && unlessDamaged(() => parseClassFile(bytes));
}
