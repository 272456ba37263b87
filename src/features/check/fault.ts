// What the rules of linking are given, and what they answer.
import type { LinkedClass } from '../../classes/linkedClass';
import type { SymbolicReference } from '../../java/classFile/symbolicReferences';
import type { LinkageError } from './finding';

export interface Fault {
  readonly error: LinkageError;
  /** The internal name of the class that is needed, and the `memberKey` of its member. */
  readonly owner: string;
  readonly key?: string;
  /** What is wrong with that class or member: `is private`. */
  readonly reason: string;
  /** When the JVM raises it: as it loads the class, at an instruction of it, or at a call of it from anywhere. */
  readonly stage: 'loading' | 'code' | 'call';
  /** The class that is at fault, if that is a supertype of `owner`. */
  readonly holder?: LinkedClass;
  /** The class that lacks a method, and so its calls fail. For a lambda, that class is made at run time. */
  readonly receiver?: LinkedClass;
  readonly reference?: SymbolicReference;
  /** The reference alone does not show it. `confirmed` decides. */
  readonly isSuspected?: boolean;
}

/** Equal for the faults of one class that are one finding. */
export function faultId({ error, owner, key = '' }: Pick<Fault, 'error' | 'owner' | 'key'>): string {
  return `${error} ${owner} ${key}`;
}

export function missingClass(owner: string, stage: Fault['stage'], reference?: SymbolicReference): Fault {
  return { error: 'NoClassDefFoundError', owner, reason: 'is missing', stage, reference };
}
