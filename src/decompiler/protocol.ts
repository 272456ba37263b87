// Everything that passes between the decompiler's process and the thread that owns it.
import type { Limits } from '../archive/limits';
import type { DecompilerName } from '../java/source/classText';
import type { Token } from '../java/source/token';
import type { TrueLine } from '../java/source/trueLines';

export const DECOMPILER_TITLES = { vineflower: 'Vineflower', cfr: 'CFR' } as const;

export type DecompilerLimits = Pick<Limits, 'maxDecompileTime' | 'maxDecompileMemory'>;

/** The process's flag that leaves WebAssembly to V8's baseline compiler, which is slower and safe everywhere. */
export const LIFTOFF_ONLY = '--liftoff-only';

export interface Request {
  readonly decompiler: DecompilerName;
  /** The internal name of a class. Those nested in it are folded into its source. */
  readonly name: string;
  /** By internal name: that class, its nested classes, and what they refer to. */
  readonly classes: ReadonlyMap<string, Uint8Array>;
  /** For each of them: itself and its supertypes at any distance, also those that are missing, the nearest first. */
  readonly lineages?: ReadonlyMap<string, readonly string[]>;
  /** Write every number as it is, and none as a named constant or in a shorter type. */
  readonly keepsLiterals?: boolean;
  /** Give a name to an anonymous class that is not just created once, instead of leaving it out. */
  readonly namesClasses?: boolean;
}

/** With the thread that is to take it, from 0. */
export type Assignment = Request & { readonly thread?: number };

/** What a decompiler itself writes. */
export interface Draft {
  readonly text: string;
  /** In the order of the text. Only Vineflower has them. */
  readonly tokens: readonly Token[];
  /** How many methods or nested classes it gave up on. Each is marked by a comment in the text. */
  readonly failures: number;
  /** For each number in the line tables, the end of the line that shows its code. Only Vineflower has them. */
  readonly lineEnds: ReadonlyMap<number, number>;
}

export interface Decompiled extends Omit<Draft, 'lineEnds'> {
  /** In the order of the text. */
  readonly trueLines: readonly TrueLine[];
  /** How many members may not mean what their bytecode does. Each is marked by a comment in the text. */
  readonly doubts: number;
  /** The classes for want of which a cast that chooses an overload may be missing. */
  readonly missing: readonly string[];
}

/** After any but the first, the process is of no further use. */
export type Outcome =
  | { readonly type: 'source'; readonly source: Decompiled }
  | { readonly type: 'out-of-time' | 'out-of-memory' }
  | { readonly type: 'failed' | 'crashed'; readonly message: string };

/** `peakMemory` is the most bytes that the process has had resident. */
export type Reply = Outcome & { readonly thread?: number; readonly peakMemory: number };

/** The first line of the comment above a member that is in doubt. */
export const DOUBT_MARK = '// Jardive: in doubt. Check it with Show Bytecode, or `jardive cat --bytecode`.';
