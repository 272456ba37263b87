// How much doubt there is that each instruction of a reached method runs. A library that can do without another one
// looks for one of its classes by name, keeps the answer in a flag, and tests that before it goes on.
import { ACT, ACT_KIND, CIRCUMSTANCE, TARGET_SHIFT, firstAct, isFlag } from '../java/classFile/codeSummary';
import type { LinkedClass } from './linkedClass';
import { DOUBT, type ReachedClass, type ReachedMethod } from './reached';

export const CATCHING = CIRCUMSTANCE.expectsMissing | CIRCUMSTANCE.catchesAll;
const MAY_BE_SKIPPED = CIRCUMSTANCE.conditional | CIRCUMSTANCE.triesName;

export class Guards {
  private readonly probing = new Map<LinkedClass, boolean>();
  private readonly probingForOwn = new Map<LinkedClass, boolean>();

  constructor(
    readonly isMissing: (name: string) => boolean,
    private readonly isOfAbsentLibrary: (name: string) => boolean,
  ) {}

  /** The classes that the method's references name must have been loaded. */
  forEachAct(method: ReachedMethod, visit: (method: ReachedMethod, position: number, doubt: number) => void): void {
    const { owner, position, arrival } = method;
    const code = owner.linked.copy.code!;
    const { acts, names } = code;
    // The JVM refuses a class whose supertype is missing, so that is the error to tell of, and not what lies behind.
    owner.isRefused ??= !owner.isOwn && owner.linked.missingSupertypes.some(this.isMissing);
    let least = owner.isRefused ? DOUBT.guard : arrival.doubt;
    let isAfterProbe = false;
    // A class was not found by its name, and a handler of this method took that. What follows the `try` still runs.
    let isAfterMiss = false;
    for (let at = firstAct(code, position), end = firstAct(code, position + 1); at < end; at++) {
      const act = acts[at];
      if (!(act & CIRCUMSTANCE.conditional)) isAfterProbe = false;
      const isGuarded = isAfterProbe || act & CIRCUMSTANCE.expectsMissing || (isAfterMiss && act & MAY_BE_SKIPPED);
      let doubt = isGuarded ? DOUBT.guard : least;
      // A program's own `catch (Throwable)` is a last resort, and each of its own branches is there to be taken.
      if (!owner.isOwn && act & CIRCUMSTANCE.conditional) doubt = Math.max(doubt, DOUBT.condition);
      if ((!owner.isOwn && act & CIRCUMSTANCE.catchesAll) || act & CIRCUMSTANCE.expectsChange)
        doubt = Math.max(doubt, DOUBT.framework);
      visit(method, at, doubt);
      if ((act & ACT_KIND) === ACT.forName && this.isMissing(names[act >> TARGET_SHIFT])) {
        if (act & CIRCUMSTANCE.triesName) isAfterMiss = true;
        else least = DOUBT.guard;
      }
      if (at + 1 < end && acts[at + 1] & CIRCUMSTANCE.conditional) isAfterProbe ||= this.isProbe(method, act);
    }
  }

  /** Whether the act may tell the code that a class is missing: it names one, or reads a flag of a class that does. */
  private isProbe({ owner }: ReachedMethod, act: number): boolean {
    const { linked, loader } = owner;
    const { references, methods, names } = linked.copy.code!;
    const [kind, target] = [act & ACT_KIND, act >> TARGET_SHIFT];
    if (kind === ACT.name || kind === ACT.forName) return this.namesMissing(names[target], owner);
    if (kind === ACT.ownFlag) return this.probesInVain(linked, owner);
    if (kind !== ACT.reference)
      return kind !== ACT.literal && isFlag(methods[target]) && this.probesInVain(linked, owner);
    const reference = references[target];
    if ((reference.action !== 'getstatic' && reference.action !== 'invokestatic') || !isFlag(reference.key))
      return false;
    const holder = loader.get(reference.owner);
    return holder?.copy.code !== undefined && this.probesInVain(holder, owner);
  }

  /** The name of a setting or a logger looks like that of a class, and must not put the program's own code in doubt. */
  private namesMissing(name: string, { isOwn }: ReachedClass): boolean {
    return this.isMissing(name) && (!isOwn || this.isOfAbsentLibrary(name));
  }

  /** Whether the class looks for one that is missing, so that its flags may say so to `reader`. */
  private probesInVain(linked: LinkedClass, reader: ReachedClass): boolean {
    const known = reader.isOwn ? this.probingForOwn : this.probing;
    let answer = known.get(linked);
    if (answer === undefined) {
      const { names, acts, references } = linked.copy.code!;
      const tries = (act: number): boolean =>
        (act & CATCHING) !== 0 &&
        (act & ACT_KIND) <= ACT.literal &&
        this.isMissing(references[act >> TARGET_SHIFT].owner);
      known.set(linked, (answer = names.some((it) => this.namesMissing(it, reader)) || acts.some(tries)));
    }
    return answer;
  }
}
