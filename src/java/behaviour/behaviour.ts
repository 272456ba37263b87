// What a method can do, in a form that bytecode and Java text have in common: a graph of points.
//
// Its paths are the orders in which effects can happen: calls, assignments to fields, locks, exceptions and the way out.
// Between effects, values are used. A value is known by its origins, which are followed through local variables.

export interface Point {
  readonly id: number;
  readonly next: Point[];
  /** A phrase such as `a call of trim`. */
  readonly effect?: string;
  /** Where a call goes on if it throws. */
  readonly thrown?: Point;
  /** Java does this unseen, so the other side need not show it. */
  readonly isImplied?: boolean;
  /** A way that the other side may take, and need not. */
  readonly isOptional?: boolean;
  /** As a value: a phrase such as `the field size`, and the values that it is made of. */
  readonly origin?: string;
  readonly parts?: readonly Point[];
  /** A local variable. */
  readonly reads?: string;
  readonly writes?: string;
  /** Whether its value is used here, and not only kept for later. */
  readonly isUse?: boolean;
}

/** Any origin, as for the value of `a && b`, and for the many variables that a compiler makes for a pattern. */
export const ANYTHING = 'anything';
export const COMPUTED = 'a computed value';
export const CAUGHT = 'a caught exception';
export const LOCK = 'a lock';
export const UNLOCK = 'the end of a lock';
export const LAMBDA = 'a lambda';
export const OTHER_CONSTRUCTOR = 'a call of super or this';

/** Decompilers replace what cannot be in a Java name, such as Kotlin's hyphens. */
const spelled = (name: string): string => name.replace(/[^\p{L}\p{N}$]/gu, '_');

export const callOf = (name: string): string => `a call of ${spelled(name)}`;
export const assignmentTo = (name: string): string => `an assignment to ${spelled(name)}`;
export const fieldValue = (name: string): string => `the field ${spelled(name)}`;
export const parameterValue = (position: number): string => `parameter ${position + 1}`;
export const literal = (value: string | number | null): string => JSON.stringify(value);
/** By the last part of its name. That of an anonymous class is a number, or one that Vineflower gave it. */
export const creationOf = (className: string): string =>
  `a new ${spelled(className.replace(/^(?:.*[/$]|NamelessClass_)?\d*/, '')) || 'anonymous class'}`;

/** No method of a compiler's has more, unless `finally` blocks in each other multiply. */
const MAX_POINTS = 200_000;

export class Behaviour {
  readonly points: Point[] = [];
  readonly start = this.add();
  readonly returns = this.add({ effect: 'the return' });
  readonly throws = this.add({ effect: 'a throw out of it' });

  /** Throws a RangeError if there are too many. */
  add(point: Partial<Omit<Point, 'id'>> = {}): Point {
    if (this.points.length === MAX_POINTS) throw new RangeError('the method has too many paths');
    // Points of one shape keep the comparison quick.
    const { next = [], effect, thrown, isImplied, isOptional, origin, parts, reads, writes, isUse } = point;
    const id = this.points.length;
    this.points.push({ id, next, effect, thrown, isImplied, isOptional, origin, parts, reads, writes, isUse });
    return this.points[id];
  }

  /** The `thrown` of the calls whose exceptions go to `handler`. */
  exceptionTo(handler: Point): Point {
    return this.add({ effect: 'an exception', next: [handler] });
  }
}
