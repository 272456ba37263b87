// A change to the public API, as plain data.
import type { Address } from '../../../archive/address';
import type { Problem } from '../../../archive/problem';
import type { NameAndType } from '../../../java/classFile/constantPool';

export interface ApiChange {
  readonly change: 'added' | 'removed' | 'changed';
  /** An internal name. The members of a class that was added or removed are not listed. */
  readonly className: string;
  readonly member?: NameAndType;
  /** What is different, or what follows from it: `is now final`. */
  readonly detail?: string;
  /** What code that was compiled against the old side can fail with. */
  readonly error?: string;
  /** It is to a constant, whose uses bytecode does not show. */
  readonly isConstant?: boolean;
  /** If a side may have several copies of a class: the path to the jar or folder that has this one. */
  readonly place?: string;
  /** The class files. For a module without a descriptor, its manifest. */
  readonly old?: Address;
  readonly new?: Address;
  /** Present if a project was given: the classes on its class path that the change concerns, its own first. */
  readonly users?: readonly ApiUser[];
}

export interface ApiUser {
  readonly address: Address;
  readonly className: string;
  readonly isOwn: boolean;
}

export interface ApiComparison {
  /** By class name. What breaks the project comes first, then the rest of what it uses. */
  readonly changes: readonly ApiChange[];
  /** Sentences on what concerns the whole, such as the Java release. */
  readonly notes: readonly string[];
  /** Sentences on what could not be decided. */
  readonly limits: readonly string[];
  readonly problems: readonly Problem[];
}
