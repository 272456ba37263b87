// Divides one large file among workers. Each takes a stretch of its packed bytes, measured from 0 to 1.

export interface Share {
  readonly from: number;
  readonly to: number;
  /** `to - from`, but the very same number in every share, so that all of them reach the same decisions. */
  readonly width: number;
}

export const WHOLE: Share = { from: 0, to: Infinity, width: Infinity };

export function shareOf(part: number, parts: number): Share {
  return { from: part / parts, to: part + 1 === parts ? Infinity : (part + 1) / parts, width: 1 / parts };
}

/** The share in which an entry starts reports it. */
export function owns({ from, to }: Share, start: number): boolean {
  return from <= start && start < to;
}

/** This share of a nested archive that spans `start` to `end`; nothing if they do not meet. */
export function shareWithin(share: Share, start: number, end: number): Share | undefined {
  if (share.to <= start || share.from >= end) return undefined;
  const scale = 1 / (end - start);
  return {
    from: (share.from - start) * scale,
    to: share.to >= end ? Infinity : (share.to - start) * scale,
    width: share.width * scale,
  };
}
