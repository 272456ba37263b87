// The way by which a program comes to something, as the calls that were written.
import type { Address } from '../archive/address';
import { ACCESS } from '../java/classFile/access';
import { lineAt, lineNumbers, readCode } from '../java/classFile/code';
import { summarizeCode } from '../java/classFile/codeSummary';
import type { NameAndType } from '../java/classFile/constantPool';
import { readClassFile } from '../java/classFile/parseClassFile';
import { parseMemberKey } from '../java/classFile/symbolicReferences';
import { dottedName } from '../java/className';
import { isLambdaBody } from './entrances';
import type { OpenFiles } from './openFiles';
import type { Arrival, ReachedClass } from './reached';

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

/** A call graph keeps no offsets or lines, so the few classes on a way are read again. */
export class Ways {
  private readonly placers = new Map<ReachedClass, Placer | undefined>();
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
    for (let at = arrival; at.from; at = at.from.arrival) {
      const { owner, position } = at.from;
      const { copy, outline } = owner.linked;
      const key = copy.code!.methods.at(position);
      if (key === undefined) continue;
      if (!this.placers.has(owner)) this.placers.set(owner, await this.placerOf(owner));
      let site = this.sites.get(at);
      if (!site) {
        const place = this.placers.get(owner)?.(position, at.act) ?? { offset: 0 };
        site = { address: copy.address!, className: outline.name, method: parseMemberKey(key), ...place };
        this.sites.set(at, site);
      }
      const access = outline.members.get(key)!;
      const isStart = at.from.arrival.from === undefined;
      if (!isStart && isLambdaBody(key, access)) inLambda ??= site;
      else if (isStart || !(access & ACCESS.synthetic) || at === arrival) {
        way.push(inLambda?.className === site.className ? { ...site, line: inLambda.line } : site);
        inLambda = undefined;
      }
    }
    return way.reverse();
  }

  /** Undefined if the class cannot be read again. The way is then shown without its lines. */
  private placerOf({ linked: { copy } }: ReachedClass): Promise<Placer | undefined> {
    return this.files.attempt(copy.address!, [], async () => {
      const classFile = readClassFile((await this.files.classFileAt(copy.address!)).pool.bytes);
      const offsets: number[] = [];
      summarizeCode(classFile, offsets);
      const lines = classFile.methods.map((method) => {
        const code = readCode(method);
        return code ? lineNumbers(code).sort((a, b) => a.offset - b.offset) : [];
      });
      return (method, act) => ({ offset: offsets[act] ?? 0, line: lineAt(lines[method] ?? [], offsets[act]) });
    });
  }
}

type Placer = (method: number, act: number) => Pick<Site, 'offset' | 'line'>;
