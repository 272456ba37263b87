// Divides one large file among workers. Each takes a stretch of its packed bytes, measured from 0 to 1.

export interface Shard {
  readonly from: number;
  readonly to: number;
  /** `to - from`, but the very same number in every shard, so that all of them reach the same decisions. */
  readonly width: number;
}

export const WHOLE: Shard = { from: 0, to: Infinity, width: Infinity };

export function shardOf(part: number, parts: number): Shard {
  return { from: part / parts, to: part + 1 === parts ? Infinity : (part + 1) / parts, width: 1 / parts };
}

/** The shard in which an entry starts reports it. */
export function owns({ from, to }: Shard, start: number): boolean {
  return from <= start && start < to;
}

/** This shard of a nested archive that spans `start` to `end`; nothing if they do not meet. */
export function shardWithin(shard: Shard, start: number, end: number): Shard | undefined {
  if (shard.to <= start || shard.from >= end) return undefined;
  const scale = 1 / (end - start);
  return {
    from: (shard.from - start) * scale,
    to: shard.to >= end ? Infinity : (shard.to - start) * scale,
    width: shard.width * scale,
  };
}
