// A class with its supertypes (JVMS 5.3.5). Once it is loaded, every question about what is above it needs no wait.
import type { Address } from '../archive/address';
import { ACCESS } from '../java/classFile/access';
import type { CodeSummary } from '../java/classFile/codeSummary';
import { supertypesOf } from '../java/classFile/parseClassFile';
import { packageOf } from '../java/className';
import type { Outline } from './outline';

/** One class file. A class path may have several copies of a class, and loads one. */
export interface Copy {
  readonly outline: Outline;
  /** Only a stand-in has none. */
  readonly address?: Address;
  /** The entry of the class path that has it. The JDK's classes have none. */
  readonly entry?: Address;
  /** The module of the JDK that has it and does not export its package. */
  readonly hiddenIn?: string;
  /** It is the JDK's, and programs are not meant to use it, whether or not they can. */
  readonly isInternal?: boolean;
  /** Only the copies of an entry that was read whole have it. */
  readonly code?: CodeSummary;
}

/** Keeping them all for a chain of thousands of classes would take the square of that. */
const MAX_KEPT_ANCESTRY = 64;

export class LinkedClass {
  private knownAncestry?: ReadonlySet<LinkedClass>;
  readonly outline: Outline;
  /** With a final slash. */
  readonly package: string;
  /** The direct ones that were found, the superclass first. */
  readonly supertypes: readonly LinkedClass[];

  constructor(
    readonly copy: Copy,
    readonly superclass: LinkedClass | undefined,
    readonly interfaces: readonly LinkedClass[],
    /** A supertype at any distance was not found, or leads in a circle, so it may inherit more than is known. */
    readonly isIncomplete: boolean,
  ) {
    this.outline = copy.outline;
    this.package = packageOf(copy.outline.name);
    this.supertypes = superclass ? [superclass, ...interfaces] : interfaces;
  }

  /** The class itself and all its supertypes, each once, the nearer ones first. */
  get ancestry(): ReadonlySet<LinkedClass> {
    const all = this.knownAncestry ?? this.ancestryThrough(() => true);
    if (all.size <= MAX_KEPT_ANCESTRY) this.knownAncestry = all;
    return all;
  }

  /** As `ancestry`, without the supertypes that `isWanted` refuses, and what lies above those alone. */
  ancestryThrough(isWanted: (supertype: LinkedClass) => boolean): Set<LinkedClass> {
    const all = new Set<LinkedClass>().add(this);
    for (const { supertypes } of all) for (const supertype of supertypes) if (isWanted(supertype)) all.add(supertype);
    return all;
  }

  /** As `ancestry`, by name, and with the supertypes that were not found. */
  get lineage(): Map<string, LinkedClass | undefined> {
    const found = new Map([...this.ancestry].map((it) => [it.outline.name, it]));
    const names = [this.outline.name, ...[...found.values()].flatMap(({ outline }) => supertypesOf(outline))];
    return new Map(names.map((name) => [name, found.get(name)]));
  }

  /** At any distance. */
  get missingSupertypes(): string[] {
    return this.isIncomplete ? [...this.lineage].flatMap(([name, found]) => (found ? [] : name)) : [];
  }
}

/** Also true of a class and itself. */
export function isSubclass(lower: LinkedClass, upper: LinkedClass): boolean {
  for (let at: LinkedClass | undefined = lower; at; at = at.superclass) if (at === upper) return true;
  return false;
}

export function isInterface({ outline }: Pick<Copy, 'outline'>): boolean {
  return (outline.access & ACCESS.interface) !== 0;
}

export function isSamePackage(a: LinkedClass, b: LinkedClass): boolean {
  return a.package === b.package;
}
