// The one comparison of a method with what stands for it: decompiled text, or that text compiled again.
//
// Both graphs are read as automata over their effects, and walked together. Each must be able to do whatever the other
// does, in that order. Wherever the original uses a value, the other must use one with the same origins.
import { addTo } from '../../archive/groupBy';
import { ANYTHING, type Behaviour, type Point } from './behaviour';

export interface Difference {
  readonly kind: 'order' | 'value';
  /** A clause about the copy, such as `a call of trim is missing`. */
  readonly reason: string;
}

/** What can be reached from some points without an effect. */
interface Region {
  readonly id: number;
  /** For each effect that can come next, the points that follow it. */
  readonly effects: ReadonlyMap<string, readonly Point[]>;
  readonly uses: readonly Point[];
}

/** Points visited. Automata can be made to take exponential time, which no compiler's code does. */
const MAX_WORK = 5_000_000;

/** The first difference. Throws a RangeError if finding out takes too long. */
export function compareBehaviours(original: Behaviour, copy: Behaviour): Difference | undefined {
  const [needed, offered] = [new Reading(original), new Reading(copy, original)];
  const lost = walkTogether(needed, offered);
  if (lost.stray) return { kind: 'order', reason: lost.stray('missing') };
  const { stray } = walkTogether(new Reading(copy), new Reading(original, copy));
  if (stray) return { kind: 'order', reason: stray('added') };
  const reason = lostValue(needed, offered, lost.pairs);
  return reason === undefined ? undefined : { kind: 'value', reason };
}

type Pair = readonly [Region, Region];

/** The regions that the same effects lead to, or else an effect of the leader that the follower cannot match. */
function walkTogether(leader: Reading, follower: Reading): { pairs: Pair[]; stray?: (word: string) => string } {
  const pairs: Pair[] = [];
  // This also covers the handlers that no call leads to.
  const absent = [...leader.effects].find((effect) => !follower.effects.has(effect));
  if (absent) return { pairs, stray: (word) => `${absent} is ${word}` };
  const seen = new Set<string>();
  const queue = [{ own: [leader.start], other: [follower.start], last: 'the start' }] as {
    own: readonly Point[];
    other: readonly Point[];
    last: string;
  }[];
  for (const { own, other, last } of queue) {
    const pair = [leader.regionOf(own), follower.regionOf(other)] as const;
    const key = `${pair[0].id} ${pair[1].id}`;
    if (seen.has(key)) continue;
    seen.add(key);
    pairs.push(pair);
    leader.spend(pair[0].effects.size);
    for (const [effect, after] of pair[0].effects) {
      const matching = pair[1].effects.get(effect);
      if (!matching) return { pairs, stray: (word) => `${effect} is ${word} after ${last}` };
      queue.push({ own: after, other: matching, last: effect });
    }
  }
  return { pairs };
}

/**
 * One use in the original may be several in the copy, each with some of its origins, as when a `return` is repeated.
 * Where two variables have one origin, the copy needs two values, or one could stand in for the other.
 */
function lostValue(original: Reading, copy: Reading, pairs: readonly Pair[]): string | undefined {
  const partners = new Map<Point, Pair[]>();
  for (const pair of pairs) {
    original.spend(pair[0].uses.length);
    for (const use of pair[0].uses) addTo(partners, use, pair);
  }
  for (const [use, around] of partners) {
    for (const effect of original.effectsAfter(use)) {
      for (const origin of original.originsOf(use)) {
        const arrives = ([own, other]: Pair): boolean =>
          copy.countIn(other, effect, origin) >= Math.max(1, original.countIn(own, effect, origin)) ||
          copy.countIn(other, effect, ANYTHING) > 0;
        if (!around.some(arrives)) return `${origin} does not reach ${effect}`;
      }
    }
  }
  return undefined;
}

/** A leader takes only the ways that the other side must have. A follower takes any, and may skip what is implied. */
class Reading {
  readonly start: Point;
  readonly effects = new Set<string>();
  private readonly skippable = new Set<string | undefined>();
  private readonly regions = new Map<string, Region>();
  private readonly after = new Map<Point, readonly string[]>();
  private readonly origins = new Map<Point, ReadonlySet<string>>();
  private readonly used = new Map<Region, Map<string, Map<string, Set<Point | string>>>>();
  private writers?: Map<Point, Point[]>;
  private work = 0;

  constructor(
    { start, points }: Behaviour,
    private readonly leader?: Behaviour,
  ) {
    this.start = start;
    for (const { effect, isImplied, thrown } of points)
      if (effect && (leader ?? (!isImplied && thrown))) this.effects.add(effect);
    for (const { effect, isImplied } of leader?.points ?? []) if (effect && isImplied) this.skippable.add(effect);
  }

  spend(work: number): void {
    if ((this.work += work) > MAX_WORK) throw new RangeError('the method has too many paths');
  }

  regionOf(starts: readonly Point[]): Region {
    const reached = new Set(starts);
    const key = [...reached].map(({ id }) => id).join();
    if (this.regions.has(key)) return this.regions.get(key)!;
    const effects = new Map<string, Point[]>();
    const uses: Point[] = [];
    for (const point of reached) {
      if (!this.enters(point)) continue;
      if (point.isUse && (this.leader ?? !point.isImplied)) uses.push(point);
      if (this.shows(point)) {
        if (!effects.has(point.effect!)) effects.set(point.effect!, []);
        effects.get(point.effect!)!.push(...this.successorsOf(point));
      }
      if (this.passes(point)) for (const next of point.next) reached.add(next);
    }
    this.spend(reached.size);
    for (const points of effects.values()) points.sort((a, b) => a.id - b.id);
    this.regions.set(key, { id: this.regions.size, effects, uses });
    return this.regions.get(key)!;
  }

  /** The uses along a straight stretch share the answer, or a table of constants would take quadratic time. */
  effectsAfter(use: Point): readonly string[] {
    const stretch = new Set<Point>();
    let last = use;
    for (; !this.after.has(last) && !stretch.has(last); last = last.next[0]) {
      stretch.add(last);
      if (last.next.length !== 1 || last.next[0].effect) break;
    }
    const effects = this.after.get(last) ?? [...this.regionOf(last.next).effects.keys()];
    for (const point of stretch) this.after.set(point, effects);
    return effects;
  }

  /** How many values with an origin are used on the way to an effect. A leader counts only its variables. */
  countIn(region: Region, effect: string, origin: string): number {
    if (!this.used.has(region)) {
      const used = new Map([...region.effects.keys()].map((it) => [it, new Map<string, Set<Point | string>>()]));
      for (const use of region.uses) {
        const counts = this.effectsAfter(use).flatMap((it) => used.get(it) ?? []);
        const parts = new Set([use]);
        for (const part of parts) {
          for (const further of part.parts ?? []) parts.add(further);
          const value = this.leader ? part : part.reads;
          if (value === undefined) continue;
          for (const it of part.reads === undefined ? [part.origin ?? ''] : this.originsOf(part))
            for (const values of counts) values.set(it, (values.get(it) ?? new Set<Point | string>()).add(value));
        }
        this.spend(parts.size * counts.length);
      }
      this.used.set(region, used);
    }
    return this.used.get(region)!.get(effect)?.get(origin)?.size ?? 0;
  }

  originsOf(value: Point): ReadonlySet<string> {
    if (this.origins.has(value)) return this.origins.get(value)!;
    this.writers ??= this.findWriters();
    const origins = new Set<string>();
    const parts = new Set([value]);
    for (const part of parts) {
      if (part.origin && (this.leader ?? !part.isImplied)) origins.add(part.origin);
      for (const further of this.writers.get(part) ?? part.parts ?? []) parts.add(further);
    }
    this.spend(parts.size);
    this.origins.set(value, origins);
    return origins;
  }

  /** For each read of a variable, the assignments whose value it may see. */
  private findWriters(): Map<Point, Point[]> {
    const writers = new Map<Point, Point[]>();
    for (const writer of this.reachedFrom([this.start])) {
      if (writer.writes === undefined) continue;
      for (const point of this.reachedFrom(writer.next, writer.writes))
        if (point.reads === writer.writes) addTo(writers, point, writer);
    }
    return writers;
  }

  private reachedFrom(starts: readonly Point[], untilWritten?: string): Set<Point> {
    const reached = new Set(starts);
    for (const point of reached) {
      if (!this.enters(point) || (untilWritten !== undefined && point.writes === untilWritten)) continue;
      for (const next of this.successorsOf(point)) reached.add(next);
    }
    this.spend(reached.size);
    return reached;
  }

  private successorsOf(point: Point): readonly Point[] {
    return point.thrown && this.shows(point) ? [...point.next, point.thrown] : point.next;
  }

  private enters({ isOptional }: Point): boolean {
    return !isOptional || this.leader !== undefined;
  }

  private shows({ effect, isImplied }: Point): boolean {
    return effect !== undefined && (!isImplied || this.leader !== undefined);
  }

  private passes({ effect, isImplied }: Point): boolean {
    return effect === undefined || isImplied === true || this.skippable.has(effect);
  }
}
