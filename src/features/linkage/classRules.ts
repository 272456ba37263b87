// What goes wrong when a class is loaded (JVMS 5.3.5), and which calls on its instances then find no method (JVMS 5.4.6).
import { ancestry, isInterface, isSamePackage } from '../../classpath/linker/linker';
import type { Outline } from '../../classpath/linker/outline';
import {
  canOverride,
  hasBody,
  isMethodKey,
  isVirtual,
  isVisibleEverywhere,
  selectMethods,
} from '../../classpath/linker/resolveMember';
import { ACCESS } from '../../java/classFile/access';
import { OBJECT } from '../../java/classFile/declaredTypes';
import { dottedName } from '../../java/className';
import { describeVisibility, whyClassIsHidden } from './accessRules';
import { type Fault, type Linked, type Linking, missingClass } from './fault';

/** Those of the class itself. A supertype that cannot be loaded has faults of its own. */
export function loadingFaults(linked: Linked, { linker, release }: Linking): Fault[] {
  const { outline, superclass } = linked;
  if (release !== undefined && (outline.release > release || (outline.isPreview && outline.release < release))) {
    const reason = `is compiled for Java ${outline.release}${outline.isPreview ? ' with preview features' : ''}`;
    return [{ error: 'UnsupportedClassVersionError', owner: outline.name, reason, stage: 'loading' }];
  }
  const faults: Fault[] = [];
  for (const name of linked.isIncomplete ? [outline.superName ?? [], outline.interfaces].flat() : []) {
    if (!linker.get(name)) faults.push(missingClass(name, 'loading'));
  }
  for (const supertype of superclass ? [superclass, ...linked.interfaces] : linked.interfaces) {
    const refusal = whyNoSupertype(linked, supertype, supertype === superclass);
    const reason = refusal ?? whyClassIsHidden(linked, supertype);
    const error = refusal ? 'IncompatibleClassChangeError' : 'IllegalAccessError';
    if (reason) faults.push({ error, owner: supertype.outline.name, reason, stage: 'loading' });
  }
  return faults.length > 0 ? faults : overriddenFinals(linked);
}

function whyNoSupertype(linked: Linked, supertype: Linked, isSuperclass: boolean): string | undefined {
  const { access, permitted } = supertype.outline;
  if (isInterface(supertype) === isSuperclass) {
    return isSuperclass ? 'is an interface, so no class extends it' : 'is a class, so nothing implements it';
  }
  if (access & ACCESS.final) return 'is final';
  if (!permitted) return undefined;
  const isReachable = linked.outline.access & ACCESS.public || isSamePackage(linked, supertype);
  return isReachable && permitted.includes(linked.outline.name) ? undefined : 'is sealed';
}

function overriddenFinals(linked: Linked): Fault[] {
  const faults: Fault[] = [];
  const { members } = linked.outline;
  for (let holder = linked.superclass; holder; holder = holder.superclass) {
    for (const key of methodsOf(holder.outline).final) {
      const own = members.get(key);
      if (own === undefined || !isVirtual(own)) continue;
      if (!canOverride(linked, { holder, key, access: holder.outline.members.get(key)! })) continue;
      const reason = 'is final, so it cannot be overridden';
      faults.push({ error: 'IncompatibleClassChangeError', owner: holder.outline.name, key, reason, stage: 'loading' });
    }
  }
  return faults;
}

/** Without what a superclass that can have instances lacks as well: that is its fault. */
export function callFaults(receiver: Linked): Fault[] {
  if (receiver.isIncomplete || receiver.outline.access & (ACCESS.abstract | ACCESS.interface)) return [];
  let concrete = receiver.superclass;
  if (concrete && receiver.interfaces.length === 0 && !(concrete.outline.access & ACCESS.abstract)) return [];
  while (concrete && concrete.outline.access & ACCESS.abstract) concrete = concrete.superclass;
  const covered = concrete && ancestry(concrete);
  const faults = new Map<string, Fault>();
  for (const holder of ancestry(receiver)) {
    if (covered?.has(holder)) continue;
    for (const key of methodsOf(holder.outline).open) {
      const own = receiver.outline.members.get(key);
      const isOverridden = own !== undefined && own & ACCESS.public && isVirtual(own);
      if ((isOverridden && isVisibleEverywhere(holder.outline.members.get(key)!)) || faults.has(key)) continue;
      const fault = callFault(receiver, holder, key);
      if (fault) faults.set(key, fault);
    }
  }
  return [...faults.values()];
}

function callFault(receiver: Linked, holder: Linked, key: string): Fault | undefined {
  const selected = selectMethods(receiver, { holder, key, access: holder.outline.members.get(key)! });
  const fault = (error: Fault['error'], reason: string): Fault => ({
    error,
    owner: holder.outline.name,
    key,
    reason,
    stage: 'call',
    receiver,
  });
  if (selected.length > 1) {
    const names = selected.map((method) => dottedName(method.holder.outline.name)).join(' and ');
    return fault('IncompatibleClassChangeError', `has a default in both ${names}`);
  }
  const method = selected.at(0);
  if (!method || !hasBody(method)) return fault('AbstractMethodError', 'is not implemented');
  if (!isInterface(holder) || method.access & ACCESS.public) return undefined;
  return fault('IllegalAccessError', `is implemented by a ${describeVisibility(method.access)} method`);
}

/** The class that the JVM makes for a lambda. */
export function lambdaClass(from: Linked, type: Linked, keys: readonly string[], object: Linked | undefined): Linked {
  const outline = {
    name: `${from.outline.name}$$Lambda`,
    access: ACCESS.final,
    superName: OBJECT,
    interfaces: [type.outline.name],
    release: from.outline.release,
    members: new Map(keys.map((it) => [it, ACCESS.public])),
  };
  return { copy: { outline }, outline, superclass: object, interfaces: [type], isIncomplete: type.isIncomplete };
}

interface Methods {
  readonly final: string[];
  /** Those that depend on the classes below: the abstract ones, and an interface's defaults. */
  readonly open: string[];
}

const methods = new WeakMap<Outline, Methods>();

function methodsOf(outline: Outline): Methods {
  let found = methods.get(outline);
  if (found) return found;
  methods.set(outline, (found = { final: [], open: [] }));
  const isFinalOrOpen = (access: number): boolean =>
    isVirtual(access) && ((access & (ACCESS.final | ACCESS.abstract)) !== 0 || isInterface({ outline }));
  for (const key of outline.members.keys(isFinalOrOpen)) {
    const access = outline.members.get(key)!;
    if (isFinalOrOpen(access) && isMethodKey(key)) (access & ACCESS.final ? found.final : found.open).push(key);
  }
  return found;
}
