// The members that a name may mean in a class, and the choice among overloads, as far as the arguments' types are known.
import type { ClassLoader } from '../../classes/classLoader';
import { type LinkedClass, isInterface } from '../../classes/linkedClass';
import type { Declared } from '../../classes/resolveMember';
import { ACCESS } from '../../java/classFile/access';
import { OBJECT, parseDescriptor } from '../../java/classFile/declaredTypes';
import type { JavaType } from '../../java/classFile/signatures';
import { isMethodKey, parseMemberKey } from '../../java/classFile/symbolicReferences';
import { BOXES, KEYWORDS } from '../../java/flow/valueTypes';
import type { Declaration } from '../../java/source/outline';

/** Without type arguments. */
export type Type =
  | ClassType
  | { readonly kind: 'array'; readonly element: Type | undefined }
  | { readonly kind: 'primitive'; readonly name: string }
  | { readonly kind: 'null' | 'lambda' };

/** A class on the class path, or one that the file declares. */
export interface ClassType {
  readonly kind: 'class';
  /** Itself and its supertypes that the file declares, the nearest first. */
  readonly own: readonly Declaration[];
  /** Likewise, those on the class path. */
  readonly linked: readonly LinkedClass[];
  /** Some supertype is not known. */
  readonly isIncomplete: boolean;
}

/** Nothing where it cannot be told. */
type Verdict = boolean | undefined;

/** The internal name of each box, by its primitive type's keyword. */
const BOX_CLASSES = new Map([...BOXES].map(([primitive, box]) => [KEYWORDS[primitive]!, box.slice(1, -1)]));
const WIDENING = ['byte', 'short', 'int', 'long', 'float', 'double'];
const ABOVE_ARRAYS = [OBJECT, 'java/lang/Cloneable', 'java/io/Serializable'];

export function isPrimitive(name: string): boolean {
  return BOX_CLASSES.has(name);
}

export function classType(linked: LinkedClass | undefined): ClassType | undefined {
  return linked && { kind: 'class', own: [], linked: [...linked.ancestry], isIncomplete: linked.isIncomplete };
}

/** Nothing for a type variable, which stands for a class that only the compiler infers. */
export async function loadType(loader: ClassLoader, type: JavaType): Promise<Type | undefined> {
  if (type.kind === 'class') return classType(await loader.load(type.name));
  if (type.kind === 'array') return { kind: 'array', element: await loadType(loader, type.element) };
  return type.kind === 'primitive' ? { kind: 'primitive', name: type.name } : undefined;
}

/** `(I)` of `size.(I)V`, and nothing of a field. */
export function parametersIn(key: string): string {
  return key.slice(key.indexOf('.') + 1, key.indexOf(')') + 1);
}

/** Those that a class of the package `from` can name, less those that are overridden or hidden. */
export function membersNamed(type: ClassType, name: string, isMethod: boolean, from: string): Declared[] {
  const named = (name === '<init>' ? type.linked.slice(0, 1) : type.linked).flatMap((holder) =>
    [...holder.outline.members].flatMap(([key, access]) =>
      key.startsWith(`${name}.`) && isMethodKey(key) === isMethod ? { holder, key, access } : [],
    ),
  );
  const hides = (lower: Declared, upper: Declared): boolean => {
    if (lower.holder === upper.holder || (isMethod && parametersIn(lower.key) !== parametersIn(upper.key)))
      return false;
    // A public class repeats each method of a superclass that is not public as a bridge, which nobody wrote.
    if (lower.access & ACCESS.bridge && !(upper.holder.outline.access & (ACCESS.public | ACCESS.interface)))
      return false;
    if (lower.holder.outline.name === OBJECT) return false;
    return lower.holder.ancestry.has(upper.holder) || (isInterface(upper.holder) && !isInterface(lower.holder));
  };
  const isVisible = ({ holder, access }: Declared): boolean => {
    if (access & (ACCESS.private | ACCESS.synthetic)) return false;
    const isInherited = type.own.length > 0 || holder !== type.linked[0];
    if (isMethod && isInherited && isInterface(holder) && access & ACCESS.static) return false;
    return (access & (ACCESS.public | ACCESS.protected)) !== 0 || holder.package === from;
  };
  return named.filter((it) => isVisible(it) && !named.some((other) => hides(other, it)));
}

/** JLS 15.12.2: first without boxing, then with it, then with a variable number. Whichever may be the one stays. */
export async function overloadsFor(
  loader: ClassLoader,
  methods: readonly Declared[],
  given: readonly (Type | undefined)[],
): Promise<Declared[]> {
  const candidates: { method: Declared; parameters: (Type | undefined)[] }[] = [];
  for (const method of methods) {
    const parameters = [];
    for (const type of parseDescriptor(parseMemberKey(method.key).descriptor).parameters!)
      parameters.push(await loadType(loader, type));
    candidates.push({ method, parameters });
  }
  const boxes = new Map<string, Type | undefined>();
  for (const type of given)
    if (type?.kind === 'primitive')
      boxes.set(type.name, classType(await loader.load(BOX_CLASSES.get(type.name) ?? '')));
  const withBoxing = (from: Type | undefined, to: Type | undefined): Verdict => {
    if (from?.kind === 'primitive' && to?.kind === 'class') return isAssignable(boxes.get(from.name), to);
    if (from?.kind === 'class' && to?.kind === 'primitive') return isAssignable(unboxed(from) ?? from, to);
    return !from && nameOf(to) === OBJECT ? true : isAssignable(from, to);
  };

  const chosen = new Set<Declared>();
  for (const phase of ['strict', 'boxing', 'varargs']) {
    const fitting = candidates.flatMap(({ method, parameters }) => {
      const types = phase === 'varargs' ? spread(method, parameters, given.length) : parameters;
      if (types?.length !== given.length) return [];
      const verdicts = types.map((type, at) => (phase === 'strict' ? isAssignable : withBoxing)(given[at], type));
      return verdicts.includes(false) ? [] : { method, types, isSure: verdicts.every(Boolean) };
    });
    const sure = fitting.filter(({ isSure }) => isSure);
    const isAsSpecific = (one: (typeof sure)[number], other: (typeof sure)[number]): boolean =>
      one.types.every((type, at) => isAssignable(type, other.types[at]));
    for (const it of fitting)
      if (!sure.some((other) => isAsSpecific(other, it) && !isAsSpecific(it, other))) chosen.add(it.method);
    if (sure.length > 0) break;
  }
  return [...chosen];
}

function spread({ access }: Declared, parameters: (Type | undefined)[], count: number): typeof parameters | undefined {
  const last = parameters.at(-1);
  if (!(access & ACCESS.varargs) || last?.kind !== 'array' || count < parameters.length - 1) return undefined;
  return Array.from({ length: count }, (_, at) => (at < parameters.length - 1 ? parameters[at] : last.element));
}

/** Of a class on the class path. */
export function nameOf(type: Type | undefined): string | undefined {
  return type?.kind === 'class' && type.own.length === 0 ? type.linked.at(0)?.outline.name : undefined;
}

function unboxed(type: ClassType): Type | undefined {
  const name = [...BOX_CLASSES.keys()].find((it) => BOX_CLASSES.get(it) === nameOf(type));
  return name === undefined ? undefined : { kind: 'primitive', name };
}

function isAssignable(from: Type | undefined, to: Type | undefined): Verdict {
  if (from?.kind === 'primitive' && to?.kind === 'primitive') {
    const lowest = WIDENING.indexOf(from.name === 'char' ? 'short' : from.name);
    return from.name === to.name || (lowest >= 0 && WIDENING.indexOf(to.name) > lowest);
  }
  if (!from || !to) return undefined;
  if (from.kind === 'primitive' || to.kind === 'primitive') return false;
  if (from.kind === 'null') return true;
  if (to.kind === 'array') {
    if (from.kind !== 'array') return false;
    const isOfPrimitives = from.element?.kind === 'primitive' && to.element?.kind === 'primitive';
    return isOfPrimitives ? from.element.name === to.element.name : isAssignable(from.element, to.element);
  }
  if (to.kind !== 'class') return false;
  const [wanted] = to.linked;
  if (from.kind === 'array') return ABOVE_ARRAYS.includes(wanted.outline.name);
  // Kotlin takes a lambda for any object.
  if (from.kind !== 'class') return isInterface(wanted) || wanted.outline.name === OBJECT ? undefined : false;
  return from.linked.includes(wanted) || wanted.outline.name === OBJECT || (from.isIncomplete ? undefined : false);
}
