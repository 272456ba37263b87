// Counts the entries and inflated bytes under one file on disk against the limits.
import { type Limits, inflationAllowance, limitError, tooManyEntries } from './limits';
import type { ProblemError } from './problem';

const ENTRIES = 0;
const BYTES = 1;
const ID = 2;

let nextId = 0n;

/** Counters for the workers that share one large file. */
export function sharedCounters(): BigInt64Array {
  const counters = new BigInt64Array(new SharedArrayBuffer(3 * BigInt64Array.BYTES_PER_ELEMENT));
  counters[ID] = nextId++;
  return counters;
}

/** Another process gets a copy with each message, and tells by this which copies belong together. */
export function idOfCounters(counters: BigInt64Array): bigint {
  return counters[ID];
}

export interface Cost {
  readonly entries: number;
  readonly bytes: number;
}

export class Budget {
  /** Set once a limit is passed: nothing more under this file is to be read. */
  refusal?: ProblemError;
  private readonly totals = [0, 0];
  private maxBytes: number;

  constructor(
    private readonly limits: Limits,
    fileSize: number,
    private readonly shared?: BigInt64Array,
  ) {
    this.maxBytes = inflationAllowance(fileSize, limits.maxInflation);
  }

  /** For a file that turns out to be one part of a larger whole. */
  allowFor(wholeSize: number): void {
    this.maxBytes = Math.max(this.maxBytes, inflationAllowance(wholeSize, this.limits.maxInflation));
  }

  get spent(): Cost {
    return { entries: this.totals[ENTRIES], bytes: this.totals[BYTES] };
  }

  spend({ entries, bytes }: Cost): void {
    this.add(BYTES, bytes);
    this.spendEntries(entries);
  }

  spendEntries(count: number): void {
    this.add(ENTRIES, count);
    this.check();
  }

  spendBytes(count: number): void {
    this.add(BYTES, count);
    this.check();
  }

  private check(): void {
    if (this.totals[ENTRIES] > this.limits.maxEntries) this.refusal ??= tooManyEntries(this.limits.maxEntries);
    if (this.totals[BYTES] > this.maxBytes) {
      this.refusal ??= limitError('maxInflation', `inflates to more than ${this.maxBytes.toLocaleString('en')} bytes`);
    }
    if (this.refusal) throw this.refusal;
  }

  private add(counter: number, count: number): void {
    const before = this.shared
      ? Number(Atomics.add(this.shared, counter, BigInt(Math.min(count, Number.MAX_SAFE_INTEGER))))
      : this.totals[counter];
    this.totals[counter] = before + count;
  }
}
