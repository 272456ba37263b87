// What a call graph knows of each class and method that a program comes to, and of the way there.
import type { ClassLoader } from './classLoader';
import type { LinkedClass } from './linkedClass';
import type { Declared } from './resolveMember';

/** How much doubt there is that something runs. A way has that of its most doubtful step. */
export const DOUBT = {
  /** Each step is taken whenever its method returns. */
  none: 0,
  /** A step is behind a condition. */
  condition: 1,
  /** A step is the JDK's or a framework's: a call back, a service, a class that is loaded by its name. */
  callback: 2,
  /** The way starts at what a framework may call, or at a library's API, or a handler on it takes other errors. */
  framework: 3,
  /** A class on the way is only named, as it is for reflection. */
  reflection: 4,
  /** The way starts at a part of a library's API that the libraries which use it do not call. */
  unasked: 5,
  /** On the way, the code asks whether a class is there that is not, or is ready for one to be missing. */
  guard: 6,
} as const;

/** How the program first comes to something: by an act of a method, or as to a start. */
export interface Arrival {
  readonly doubt: number;
  readonly from?: ReachedMethod;
  /** A position in the `acts` of that method's class. */
  readonly act: number;
  /** No instruction takes this step. Reflection may. */
  readonly isGuess?: boolean;
  /** For a virtual call, how the program comes by the instance. */
  readonly receiver?: Arrival;
}

/** All have the same fields in the same order, with which V8 compiles the search once, and not again for each shape. */
export function arrivalAt(doubt: number, { from, act = 0, isGuess = false, receiver }: Partial<Arrival> = {}): Arrival {
  return { doubt, from, act, isGuess, receiver };
}

export interface ReachedMethod {
  readonly owner: ReachedClass;
  /** In the `methods` of its class. The one behind the last stands for the JVM's verifying of the class. */
  readonly position: number;
  readonly arrival: Arrival;
}

export class ReachedClass {
  /** Those that are reached, by their position. */
  readonly methods: (ReachedMethod | undefined)[];
  initialized?: Arrival;
  made?: Arrival;
  /** Of an interface: a class that implements it has been initialized. */
  isImplemented?: boolean;
  /** One of its supertypes is missing. */
  isRefused?: boolean;
  /** Of itself and its subtypes, those that have instances. */
  instances?: ReachedClass[];
  /** The virtual calls that name it, by `memberKey`. The value is undefined where a call of a supertype covers it. */
  calls?: Map<string, { readonly method: Declared; readonly arrival: Arrival } | undefined>;
  /** For each of its references, whether that has been followed. */
  readonly followed: boolean[];
  private positions?: Map<string, number>;

  constructor(
    readonly linked: LinkedClass,
    readonly loader: ClassLoader,
    readonly isOwn: boolean,
    readonly loaded: Arrival,
  ) {
    const { methods, references } = linked.copy.code!;
    this.methods = new Array<undefined>(methods.length + 1);
    this.followed = new Array<boolean>(references.length);
  }

  positionOf(key: string): number | undefined {
    if (!this.positions) {
      const positions = (this.positions = new Map<string, number>());
      this.linked.copy.code!.methods.forEach((it, position) => positions.set(it, position));
    }
    return this.positions.get(key);
  }
}

/** The step of a way at which its doubt arises. */
export function sourceOfDoubt(arrival: Arrival): Arrival {
  let at = arrival;
  for (let before; (before = [at.from?.arrival, at.receiver].find((it) => it?.doubt === arrival.doubt));) at = before;
  return at;
}

/** The steps that lead there from a start, the last first. */
export function wayBackFrom(arrival: Arrival): Arrival[] {
  const steps: Arrival[] = [];
  for (let at = arrival; at.from; at = at.from.arrival) steps.push(at);
  return steps;
}

/** Whether the act of a step has any of these bits of `CIRCUMSTANCE`. */
export function isUnder({ from, act }: Arrival, circumstance: number): boolean {
  return from !== undefined && (from.owner.linked.copy.code!.acts[act] & circumstance) !== 0;
}
