// What a program reaches, by rapid type analysis: a virtual call leads to the methods of those classes that reached
// code makes instances of. The JDK's code is not read, so it is taken to call back whatever it declares.
import { ACCESS } from '../java/classFile/access';
import { ACT, ACT_KIND, CIRCUMSTANCE, TARGET_SHIFT, firstAct } from '../java/classFile/codeSummary';
import type { SymbolicReference } from '../java/classFile/symbolicReferences';
import type { ClassLoader } from './classLoader';
import { type Entrance, calledBack, enteredMethods } from './entrances';
import { Guards } from './guards';
import { useOf } from './jdkServices';
import { type Copy, type LinkedClass, isInterface } from './linkedClass';
import { type Arrival, DOUBT, ReachedClass, type ReachedMethod, arrivalAt } from './reached';
import { type Declared, hasBody, isVirtual, isVisibleEverywhere, resolveMember, selectMethods } from './resolveMember';

export interface Start {
  readonly name: string;
  readonly loader: ClassLoader;
  readonly entrance: Entrance;
  readonly doubt: number;
}

export interface Surroundings {
  /** Of a class that is not the JDK's. */
  readonly placeOf: (copy: Copy) => { readonly loader: ClassLoader; readonly isOwn: boolean };
  readonly isMissing: (name: string) => boolean;
  /** Of a name that no class has: whether it is of a library that is absent although some code uses it. */
  readonly isOfAbsentLibrary: (name: string) => boolean;
  /** The providers that are made once code names a service. For the JDK's, see `triggersOf`. */
  readonly providers: ReadonlyMap<string, readonly string[]>;
  /** The graph then weighs no doubt and guesses at no reflection, so that its ways are short, and all in the code. */
  readonly isPlain?: boolean;
  readonly checkpoint: () => void;
}

export class CallGraph {
  /** Without the JDK's. */
  readonly classes = new Map<LinkedClass, ReachedClass>();
  readonly guards: Guards;
  private doubt = 0;
  private pending: ReachedMethod[] = [];
  /** By doubt, the steps that wait until all that is less doubtful has been found. */
  private readonly deferred: (() => unknown)[][] = Object.values(DOUBT).map(() => []);
  private readonly entered = new Set<string>();
  private readonly triggered = new Set<string>();
  private readonly ofJdk = new Set<string>();

  constructor(private readonly around: Surroundings) {
    this.guards = new Guards(around.isMissing, around.isOfAbsentLibrary);
  }

  /** A virtual call waits for its receiver to be made. Knowing the receivers beforehand gives it its shortest way. */
  assumeInstancesOf(earlier: CallGraph): void {
    for (const { linked, made, loaded } of earlier.classes.values())
      if (made) this.addInstance(this.load(linked, loaded)!);
  }

  /** Breadth first, and the least doubtful first. It may be called again, with more starts. */
  async grow(starts: readonly Start[]): Promise<void> {
    for (const { name, loader, entrance, doubt } of starts) this.enter(name, loader, entrance, arrivalAt(doubt));
    for (const [doubt, steps] of this.deferred.entries()) {
      this.doubt = doubt;
      while (steps.length + this.pending.length > 0) {
        for (const step of steps.splice(0)) await step();
        const methods = this.pending;
        this.pending = [];
        for (let count = 0; count < methods.length; count++) {
          if (count % 1024 === 0) this.around.checkpoint();
          const method = methods[count];
          const unloaded = unloadedIn(method);
          if (unloaded) for (const name of unloaded) await method.owner.loader.load(name);
          this.guards.forEachAct(method, this.take);
        }
      }
    }
    this.doubt = 0;
  }

  /** Follows one act of a reached method, or puts it off until the search has come to the doubt `weighed`. */
  private readonly take = (from: ReachedMethod, position: number, weighed: number): void => {
    const { owner } = from;
    const { acts, references, methods, names } = owner.linked.copy.code!;
    const kind = acts[position] & ACT_KIND;
    const target = acts[position] >> TARGET_SHIFT;
    if (kind === ACT.reference ? owner.followed[target] : kind === ACT.ownFlag) return;
    if (kind === ACT.ownCall ? owner.methods[target] : kind === ACT.ownVirtualCall && owner.calls?.has(methods[target]))
      return;
    if (weighed > this.doubt && !this.around.isPlain)
      return void this.deferred[weighed].push(() => this.take(from, position, weighed));
    const { doubt } = this;
    const arrival = { doubt, from, act: position, isGuess: false, receiver: undefined };
    if (kind === ACT.ownCall) return this.reachAt(owner, target, arrival);
    if (kind === ACT.ownVirtualCall) return this.call(owner, resolveMember(owner.linked, methods[target])!, arrival);
    const name = kind <= ACT.literal ? references[target].owner : names[target];
    if (kind <= ACT.literal) {
      owner.followed[target] = true;
      this.follow(references[target], owner.loader, arrival);
    }
    if (kind === ACT.forName && !(acts[position] & CIRCUMSTANCE.onlyAsks))
      this.deferred[doubt].push(() => this.loadByName(name, owner.loader, arrival));
    if (kind !== ACT.reference) {
      this.provide(name, owner.loader, arrival);
      const guess = arrivalAt(Math.max(doubt, DOUBT.reflection), { ...arrival, isGuess: true });
      if (!this.around.isPlain) this.enter(name, owner.loader, 'api', guess);
    }
    if (name[0] === 'j' && this.ofJdk.size < this.ofJdk.add(name).size)
      this.provide(useOf(name), owner.loader, arrival);
  };

  /**
   * A library that chooses among classes loads them by name, so as not to touch those whose own libraries are absent.
   * Behind a condition, such a class is therefore more doubtful than the others.
   */
  private async loadByName(name: string, loader: ClassLoader, arrival: Arrival): Promise<void> {
    const lacks = ({ copy }: LinkedClass): boolean =>
      !!copy.code?.references.some((it) => this.around.isMissing(it.owner));
    const isUnlikely =
      arrival.doubt === DOUBT.condition && [...((await loader.load(name))?.ancestry ?? [])].some(lacks);
    this.enter(name, loader, 'constructors', isUnlikely ? arrivalAt(DOUBT.callback, arrival) : arrival);
  }

  private follow(reference: SymbolicReference, loader: ClassLoader, arrival: Arrival): void {
    const linked = reference.owner.startsWith('java/') ? undefined : loader.get(reference.owner);
    const owner = linked && this.load(linked, arrival);
    if (reference.action === 'lambda') {
      if (owner) this.make(owner, arrival);
      const { body } = reference;
      if (body) this.whenCalledBack(arrival, (later) => this.followBody(body, loader, later));
    } else if (!owner) return;
    else if (reference.action === 'new') this.make(owner, arrival);
    else if ('key' in reference && !reference.action.endsWith('field')) {
      const member = resolveMember(linked, reference.key);
      if (!member) return;
      if (reference.action === 'invokevirtual' || reference.action === 'invokeinterface')
        return this.call(owner, member, arrival);
      const holder = this.classes.get(member.holder);
      if (holder && member.access & ACCESS.static) this.initialize(holder, arrival);
      this.reach(member, arrival);
    }
  }

  private followBody(body: SymbolicReference, loader: ClassLoader, arrival: Arrival): void {
    if ('key' in body && body.key.startsWith('<init>.'))
      this.follow({ action: 'new', owner: body.owner }, loader, arrival);
    this.follow(body, loader, arrival);
  }

  private whenCalledBack(arrival: Arrival, step: (arrival: Arrival) => void): void {
    if (this.doubt >= DOUBT.callback || this.around.isPlain || arrival.from?.owner.isOwn) step(arrival);
    else this.deferred[DOUBT.callback].push(() => step(arrivalAt(DOUBT.callback, arrival)));
  }

  private provide(service: string, loader: ClassLoader, arrival: Arrival): void {
    const providers = this.around.providers.get(service);
    if (!providers || this.triggered.size === this.triggered.add(service).size) return;
    const doubt = this.around.isPlain ? 0 : Math.max(arrival.doubt, DOUBT.callback);
    for (const name of providers) this.enter(name, loader, 'constructors', arrivalAt(doubt, arrival));
  }

  private enter(name: string, loader: ClassLoader, entrance: Entrance, arrival: Arrival): void {
    if (name.startsWith('java/') || this.entered.size === this.entered.add(`${arrival.doubt} ${entrance} ${name}`).size)
      return;
    const enter = (linked: LinkedClass | undefined): void => {
      const owner = linked && this.load(linked, arrival);
      if (!owner) return;
      this.initialize(owner, arrival);
      for (const method of enteredMethods(linked, entrance, this.around.isPlain)) {
        this.reach(method, arrival);
        if (entrance === 'main' && !(method.access & ACCESS.static)) this.enter(name, loader, 'constructors', arrival);
      }
      if (entrance !== 'main') this.make(owner, arrival);
    };
    this.deferred[arrival.doubt].push(() =>
      loader.has(name) ? enter(loader.get(name)) : loader.load(name).then(enter),
    );
  }

  /** Nothing for a class of the JDK. */
  private load(linked: LinkedClass, arrival: Arrival): ReachedClass | undefined {
    if (!linked.copy.code) return undefined;
    if (!this.classes.has(linked)) {
      for (const it of linked.ancestryThrough((above) => above.copy.code !== undefined && !this.classes.has(above))) {
        const { loader, isOwn } = this.around.placeOf(it.copy);
        this.classes.set(it, new ReachedClass(it, loader, isOwn, arrival));
      }
    }
    return this.classes.get(linked);
  }

  private initialize(first: ReachedClass, arrival: Arrival): void {
    for (
      let at: ReachedClass | undefined = first;
      at && !at.initialized;
      at = this.classes.get(at.linked.superclass!)
    ) {
      at.initialized = arrival;
      this.reachAt(at, at.linked.copy.code!.methods.length, arrival);
      this.reachAt(at, at.positionOf('<clinit>.()V'), arrival);
      if (!isInterface(at.linked)) this.initializeInterfaces(at.linked.interfaces, arrival);
    }
  }

  /** Of the interfaces that a class implements, those with a default method are initialized with it (JVMS 5.5). */
  private initializeInterfaces(direct: readonly LinkedClass[], arrival: Arrival): void {
    const pending = [...direct];
    for (const holder of pending) {
      const reached = this.classes.get(holder);
      if (!reached || reached.isImplemented) continue;
      reached.isImplemented = true;
      for (const above of holder.interfaces) pending.push(above);
      const members = [...holder.outline.members];
      if (members.some(([key, access]) => !(access & ACCESS.static) && hasBody({ holder, key, access })))
        this.initialize(reached, arrival);
    }
  }

  /** An interface is made where a lambda implements it. */
  private make(owner: ReachedClass, arrival: Arrival): void {
    if (owner.made) return;
    owner.made = arrival;
    if (isInterface(owner.linked)) this.initializeInterfaces([owner.linked], arrival);
    else this.initialize(owner, arrival);
    this.addInstance(owner);
    this.whenCalledBack(arrival, (later) => {
      for (const method of calledBack(owner.linked)) this.dispatch(owner, method, later);
    });
  }

  private addInstance(receiver: ReachedClass): void {
    if (receiver.instances?.[0] === receiver) return;
    for (const above of receiver.linked.ancestry) {
      const type = this.classes.get(above);
      if (!type) continue;
      if (type === receiver) (type.instances ??= []).unshift(receiver);
      else (type.instances ??= []).push(receiver);
      for (const call of type.calls?.values() ?? []) if (call) this.dispatch(receiver, call.method, call.arrival);
    }
  }

  private call(owner: ReachedClass, method: Declared, arrival: Arrival): void {
    if (!isVirtual(method.access)) return this.reach(method, arrival);
    if (owner.calls?.has(method.key)) return;
    // A call that names a supertype has gone to all these instances, and will go to later ones.
    const isCovered = owner.linked.supertypes.some((it) => {
      const calls = this.classes.get(it)?.calls;
      return calls?.has(method.key) && isVisibleEverywhere(calls.get(method.key)?.method.access ?? ACCESS.public);
    });
    (owner.calls ??= new Map()).set(
      method.key,
      isCovered && isVisibleEverywhere(method.access) ? undefined : { method, arrival },
    );
    if (!owner.calls.get(method.key)) return;
    for (const receiver of owner.instances ?? []) this.dispatch(receiver, method, arrival);
  }

  private dispatch(receiver: ReachedClass, method: Declared, { from, act, isGuess }: Arrival): void {
    for (const { holder, key } of selectMethods(receiver.linked, method)) {
      const owner = holder === receiver.linked ? receiver : this.classes.get(holder);
      const position = owner?.positionOf(key);
      if (position !== undefined && !owner!.methods[position])
        this.reachAt(owner!, position, { doubt: this.doubt, from, act, isGuess, receiver: receiver.made });
    }
  }

  private reach({ holder, key }: Declared, arrival: Arrival): void {
    const owner = this.classes.get(holder);
    if (owner) this.reachAt(owner, owner.positionOf(key), arrival);
  }

  private reachAt(owner: ReachedClass, position: number | undefined, arrival: Arrival): void {
    if (position === undefined || owner.methods[position]) return;
    const method = { owner, position, arrival };
    owner.methods[position] = method;
    this.pending.push(method);
  }
}

/** The classes that the method names and that are not loaded yet. That is rare, so no array is made for none. */
function unloadedIn({ owner: { linked, loader, followed }, position }: ReachedMethod): string[] | undefined {
  const code = linked.copy.code!;
  let names: string[] | undefined;
  for (let at = firstAct(code, position), end = firstAct(code, position + 1); at < end; at++) {
    const act = code.acts[at];
    if ((act & ACT_KIND) > ACT.literal || followed[act >> TARGET_SHIFT]) continue;
    const reference = code.references[act >> TARGET_SHIFT];
    const { owner } = reference;
    if (!owner.startsWith('java/') && owner[0] !== '[' && !loader.has(owner)) (names ??= []).push(owner);
    const body = reference.action === 'lambda' ? reference.body : undefined;
    if (body && !loader.has(body.owner)) (names ??= []).push(body.owner);
  }
  return names;
}
