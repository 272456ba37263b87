// Which methods of a class are called by code that a call graph does not read: the launcher, a framework or the JDK.
import { ACCESS } from '../java/classFile/access';
import { ACT, ACT_KIND, TARGET_SHIFT, firstAct } from '../java/classFile/codeSummary';
import type { LinkedClass } from './linkedClass';
import { type Declared, isVirtual, isVisibleEverywhere, resolveMember } from './resolveMember';

/** For all but `main`, the class has instances too. */
export type Entrance = 'main' | 'constructors' | 'api' | 'all';

export const MAIN_METHOD = /^(?:pre|agent)?main\./;
/** As javac and ecj, Kotlin and Scala name them. */
const LAMBDA = /^lambda\$|\$lambda[$-]|^\$anonfun\$/;

/** Kotlin makes the body of a lambda private, but does not mark it as synthetic. */
export function isLambdaBody(key: string, access: number): boolean {
  return (access & (ACCESS.synthetic | ACCESS.private)) !== 0 && LAMBDA.test(key);
}

/**
 * With `all`, the lambdas and private methods that the class calls itself are left to their callers, which may guard
 * them. `withHelpers` enters the private methods even so.
 */
export function enteredMethods(linked: LinkedClass, entrance: Entrance, withHelpers = false): Declared[] {
  const inner = entrance === 'all' ? innerMethodsOf(linked) : undefined;
  const isEntered = {
    main: (key: string) => MAIN_METHOD.test(key),
    constructors: (key: string) => key.startsWith('<init>.'),
    api: (key: string, access: number) =>
      key.startsWith('<init>.') || (isVisibleEverywhere(access) && !(access & ACCESS.synthetic)),
    all: (key: string, access: number) => !inner!.has(key) || (withHelpers && !isLambdaBody(key, access)),
  }[entrance];
  const methods: Declared[] = [];
  const seen = new Set<string>();
  const overridden = new Set<string>();
  for (const holder of entrance === 'main' || entrance === 'api' ? linked.ancestry : [linked]) {
    for (const key of holder.copy.code?.methods ?? []) {
      const access = holder.outline.members.get(key)!;
      (seen.has(key) ? overridden : seen).add(key);
      if (isEntered(key, access) && (holder === linked || key[0] !== '<')) methods.push({ holder, key, access });
    }
  }
  return methods.filter(({ holder, key }) => !overridden.has(key) || resolveMember(linked, key)?.holder === holder);
}

/** The private methods and lambdas to which the other methods of the class lead. */
function innerMethodsOf({ copy, outline }: LinkedClass): Set<string> {
  const code = copy.code!;
  const { acts, methods, references } = code;
  const unseen = new Map<string | undefined, number>();
  const callers: number[] = [];
  methods.forEach((key, position) => {
    const access = outline.members.get(key)!;
    if (access & ACCESS.private || isLambdaBody(key, access)) unseen.set(key, position);
    else callers.push(position);
  });
  const calleeOf = (act: number): string | undefined => {
    const kind = act & ACT_KIND;
    if (kind === ACT.ownCall || kind === ACT.ownVirtualCall) return methods[act >> TARGET_SHIFT];
    const reference = kind === ACT.reference ? references[act >> TARGET_SHIFT] : undefined;
    const called = reference?.action === 'lambda' ? reference.body : reference;
    return called?.owner === outline.name && 'key' in called ? called.key : undefined;
  };
  const inner = new Set<string>();
  for (const caller of callers) {
    for (let at = firstAct(code, caller); at < firstAct(code, caller + 1) && unseen.size > 0; at++) {
      const key = calleeOf(acts[at]);
      if (!unseen.has(key)) continue;
      inner.add(key!);
      callers.push(unseen.get(key)!);
      unseen.delete(key);
    }
  }
  return inner;
}

/** The methods that override the JDK's. Where a supertype is missing, as a server's is, any that are visible may. */
export function calledBack(receiver: LinkedClass): Declared[] {
  const all = [...receiver.ancestry];
  const ofJdk = all.filter(({ copy }) => !copy.code);
  const methods: Declared[] = [];
  for (const holder of all) {
    for (const key of holder.copy.code?.methods ?? []) {
      if (!receiver.isIncomplete && !ofJdk.some(({ outline }) => outline.members.has(key))) continue;
      const access = holder.outline.members.get(key)!;
      if (key[0] !== '<' && isVirtual(access) && isVisibleEverywhere(access)) methods.push({ holder, key, access });
    }
  }
  return methods;
}
