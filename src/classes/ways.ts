// The way by which a program comes to something, as the calls that were written.
import type { Address } from '../archive/address';
import { ACCESS } from '../java/classFile/access';
import type { Attributed } from '../java/classFile/attributes';
import { type Code, lineFinder, readCode } from '../java/classFile/code';
import { summarizeCode } from '../java/classFile/codeSummary';
import type { NameAndType } from '../java/classFile/constantPool';
import { readClassFile } from '../java/classFile/parseClassFile';
import { parseMemberKey } from '../java/classFile/symbolicReferences';
import { dottedName } from '../java/className';
import { isLambdaBody } from './entrances';
import type { OpenFiles } from './openFiles';
import { type Arrival, type ReachedClass, wayBackFrom } from './reached';

/** A place in the code. */
export interface Site {
  /** Of the class file. */
  readonly address: Address;
  /** An internal name. */
  readonly className: string;
  readonly method: NameAndType;
  /** Of the instruction in the method's code. */
  readonly offset: number;
  readonly line?: number;
}

/** `a.b.C#member` */
export function stepName({ className, method }: Pick<Site, 'className' | 'method'>): string {
  return `${dottedName(className)}#${method.name}`;
}

/** Whether each step is in the code, also those by which the receivers of its calls are made. */
export function isShown(arrival: Arrival): boolean {
  const steps = new Set([arrival]);
  for (const { isGuess, from, receiver } of steps) {
    if (isGuess) return false;
    if (from) steps.add(from.arrival);
    if (receiver) steps.add(receiver);
  }
  return true;
}

/** Where a step is taken. Without `code`, the class could not be read again, and the way is shown without its line. */
interface Place {
  readonly code?: Code;
  readonly offset: number;
}

/** A call graph keeps no offsets or lines, so the few classes on a way are read again. */
export class Ways {
  private readonly classes = new Map<ReachedClass, { methods: readonly Attributed[]; offsets: number[] } | undefined>();
  /** The ways to many failures share most of their steps. */
  private readonly sites = new Map<Arrival, Site>();

  constructor(private readonly files: OpenFiles) {}

  /**
   * From the start, each method at the instruction that leads on. A lambda's body is a step of the method that it was
   * written in, and bridges and accessors are none.
   */
  async to(arrival: Arrival): Promise<Site[]> {
    const way: Site[] = [];
    let inLambda: Site | undefined;
    for (const at of wayBackFrom(arrival)) {
      const { owner, position, arrival: before } = at.from!;
      const { copy, outline } = owner.linked;
      const key = copy.code!.methods.at(position);
      if (key === undefined) continue;
      const site = this.sites.get(at) ?? (await this.siteOf(at));
      const access = outline.members.get(key)!;
      const isStart = before.from === undefined;
      if (!isStart && isLambdaBody(key, access)) inLambda ??= site;
      else if (isStart || !(access & ACCESS.synthetic) || at === arrival) {
        way.push(inLambda?.className === site.className ? { ...site, line: inLambda.line } : site);
        inLambda = undefined;
      }
    }
    return way.reverse();
  }

  /** Of a step that a method takes. */
  async siteOf(step: Arrival): Promise<Site> {
    const { owner, position } = step.from!;
    const { copy, outline } = owner.linked;
    const { code, offset } = await this.placeOf(step);
    const line = code && (await this.files.attempt(copy.address!, [], () => lineFinder(code)(offset)));
    const method = parseMemberKey(copy.code!.methods[position]);
    const site = { address: copy.address!, className: outline.name, method, offset, line };
    this.sites.set(step, site);
    return site;
  }

  async placeOf({ from, act }: Arrival): Promise<Place> {
    const { owner, position } = from!;
    const address = owner.linked.copy.address!;
    const place = await this.files.attempt(address, [], async () => {
      if (!this.classes.has(owner)) {
        this.classes.set(owner, undefined);
        const classFile = readClassFile(await this.files.bytesAt(address));
        const offsets: number[] = [];
        summarizeCode(classFile, offsets);
        this.classes.set(owner, { methods: classFile.methods, offsets });
      }
      const read = this.classes.get(owner);
      const method = read?.methods.at(position);
      return method && { code: readCode(method), offset: read!.offsets[act] ?? 0 };
    });
    return place ?? { offset: 0 };
  }
}
