// How a program comes to a failure, if it does.
import { groupBy } from '../../archive/groupBy';
import type { CallGraph } from '../../classes/callGraph';
import type { OpenFiles } from '../../classes/openFiles';
import { type Arrival, DOUBT, type ReachedClass, type ReachedMethod, wayBackFrom } from '../../classes/reached';
import { ACT, ACT_KIND, TARGET_SHIFT, firstAct } from '../../java/classFile/codeSummary';
import { type SymbolicReference, classesInDescriptor, parseMemberKey } from '../../java/classFile/symbolicReferences';
import { makerOf } from '../../java/className';
import type { Failure } from './failures';
import { raises } from './failureSites';
import { classOf, referenceFault } from './referenceRules';
import { sitesIn } from './sites';

/** Gives each that is reached the least doubtful arrival. */
export function findArrivals(failures: readonly Failure[], graph: CallGraph): void {
  for (const [linked, own] of groupBy(failures, (it) => it.linked)) {
    const reached = graph.classes.get(linked);
    if (!reached) continue;
    const inCode: Failure[] = [];
    for (const failure of own) {
      const { stage, error, reference } = failure.fault;
      if (stage === 'loading') failure.arrival = reached.loaded;
      else if (stage === 'call') failure.arrival = arrivalAtCall(failure, reached, graph);
      // The verifier looks at all methods before any runs.
      else if (error === 'VerifyError' || reference?.action === 'convert') failure.arrival = reached.initialized;
      else inCode.push(failure);
    }
    if (inCode.length > 0) arriveInCode(inCode, reached, graph);
  }
}

/**
 * The verifier loads the classes that any method catches, or takes for a supertype, whether or not that method runs.
 * Finding those takes another reading, so it is done only for the classes that the program is certain to initialize.
 */
export async function arriveAtVerifier(
  failures: readonly Failure[],
  graph: CallGraph,
  files: OpenFiles,
): Promise<void> {
  const missing = failures.filter(({ fault }) => fault.stage === 'code' && fault.error === 'NoClassDefFoundError');
  for (const [linked, own] of groupBy(missing, (it) => it.linked)) {
    const reached = graph.classes.get(linked);
    if (reached?.initialized?.doubt !== DOUBT.none || linked.isIncomplete) continue;
    const code = linked.copy.code!;
    const caught = code.acts.slice(firstAct(code, code.methods.length));
    const needed = new Set(caught.map((act) => code.references[act >> TARGET_SHIFT].owner));
    const isWanted = ({ action }: SymbolicReference): boolean => action === 'convert';
    const filter = { owners: new Set<string>(), isWanted, withConversions: true };
    for (const { reference } of await sitesIn(linked.copy.address!, filter, files)) {
      if (reference.action === 'convert') await reached.loader.load(reference.target);
      const fault = referenceFault(linked, reference, await reached.loader.load(reference.owner), reached.loader);
      if (fault?.error === 'NoClassDefFoundError') needed.add(fault.owner);
    }
    for (const failure of own.filter(({ fault }) => needed.has(fault.owner))) {
      failure.stopsVerifier = true;
      if (failure.arrival?.doubt !== DOUBT.none) failure.arrival = reached.initialized;
    }
  }
}

function arriveInCode(failures: readonly Failure[], { linked, methods }: ReachedClass, { guards }: CallGraph): void {
  const { acts, references } = linked.copy.code!;
  const byOwner = groupBy(failures, ({ fault }) => fault.owner);
  const raised = references.map((reference) => {
    if (reference.action !== 'lambda' && !byOwner.has(classOf(reference))) return undefined;
    return partsOf(reference).flatMap((part) => byOwner.get(classOf(part))?.filter((it) => raises(part, it)) ?? []);
  });
  const visit = (from: ReachedMethod, act: number, doubt: number): void => {
    const some = (acts[act] & ACT_KIND) > ACT.literal ? undefined : raised[acts[act] >> TARGET_SHIFT];
    if (some) for (const it of some) if (doubt < (it.arrival?.doubt ?? Infinity)) it.arrival = { doubt, from, act };
  };
  for (const from of methods) if (from) guards.forEachAct(from, visit);
}

/** Linking a lambda links its body, and loads the classes in the types of both. */
function partsOf(reference: SymbolicReference): SymbolicReference[] {
  if (reference.action !== 'lambda' || !reference.body) return [reference];
  const { body, keys } = reference;
  const types = [...keys, 'key' in body ? body.key : ''].flatMap((key) =>
    classesInDescriptor(parseMemberKey(key).descriptor),
  );
  return [
    reference,
    body,
    ...('key' in body && body.key.startsWith('<init>') ? [{ action: 'new', owner: body.owner } as const] : []),
    ...types.map((owner) => ({ action: 'load', owner }) as const),
  ];
}

/** A method without an implementation fails given an instance and a call. The JDK may call those that it declares. */
function arrivalAtCall({ fault, linked }: Failure, reached: ReachedClass, { classes }: CallGraph): Arrival | undefined {
  const receiver = fault.receiver === linked ? reached.instances?.[0].made : reached.initialized;
  if (!receiver) return undefined;
  const calls = [...fault.receiver!.ancestry].flatMap((it) => classes.get(it)?.calls?.get(fault.key!)?.arrival ?? []);
  const call = calls.sort((a, b) => a.doubt - b.doubt).at(0);
  // Which instance a call gets is not known, so the way that is shown leads to where the instance is made.
  if (call) return { ...receiver, doubt: Math.max(call.doubt, receiver.doubt) };
  const isOfJdk = [...fault.receiver!.ancestry].some(
    ({ copy, outline }) => !copy.code && outline.members.has(fault.key!),
  );
  return isOfJdk ? { ...receiver, doubt: Math.max(receiver.doubt, DOUBT.callback) } : undefined;
}

/**
 * Each class that is only named opens all its API, so far behind such a guess nearly everything is reached. Most
 * losses that stop real programs are within this many calls of a start.
 */
const NEAR = 6;

/**
 * Marks the failures whose way is too long and too doubtful to fail a check by itself. People trim the libraries of
 * others, knowing which parts they use, so that is no excuse for a library of the program's own `makers`.
 */
export function markRemote(failures: readonly Failure[], makers: ReadonlySet<string>): void {
  for (const failure of failures) {
    const { arrival, linked } = failure;
    if (!arrival || arrival.doubt < DOUBT.reflection || makers.has(makerOf(linked.package))) continue;
    failure.isRemote = wayBackFrom(arrival).length > NEAR;
  }
}
