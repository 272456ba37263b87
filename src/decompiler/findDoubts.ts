// Holds a decompiler's text against the bytecode, and names the methods for which it may mean something else.
import { assignmentTo } from '../java/behaviour/behaviour';
import { compareBehaviours } from '../java/behaviour/compareBehaviours';
import { compiledBehaviour } from '../java/behaviour/compiledBehaviour';
import { effectsImpliedBy, isImpliedMethod } from '../java/behaviour/implied';
import { writtenBehaviour } from '../java/behaviour/writtenBehaviour';
import { isSynthetic } from '../java/classFile/declaredSymbols';
import type { Member } from '../java/classFile/parseClassFile';
import type { Traced } from '../java/flow/traceValues';
import type { ClassText } from '../java/source/classText';
import { declarationOf } from '../java/source/declarationOf';
import { lexemes } from '../java/source/lexemes';
import { type Declaration, declarationsAround } from '../java/source/outline';
import { type Prepared, type PreparedMethod, type Remedy, finallyHandlers, keyOf } from './prepareClasses';
import type { Draft } from './protocol';
import { countFailures } from './runVineflower';

export interface Doubt {
  /** Where its mark belongs: at the member, or at its class if the text hides it. */
  readonly at: number;
  readonly reason: string;
  /** Missing for pseudo-code, where no decompiler does better. */
  readonly method?: PreparedMethod;
  /** What may help, the likeliest first. */
  readonly remedies?: readonly Remedy[];
  /** The method and its lambdas, by `keyOf`. */
  readonly keys?: readonly string[];
}

/** Where a method is in the text. */
interface Place {
  readonly owner?: Declaration;
  readonly declaration?: Declaration;
}

const CLASS_KINDS = /^(?:class|interface|annotation|enum|record|anonymous|enumConstant)$/;

/** What Java has no words for, Vineflower writes as `name<"…">(…)`, and CFR as a call of the bootstrap method. */
const PSEUDO_CODE =
  /\b(?:\w+\.)?\w+(?=<")|SwitchBootstraps\.(\w+)(?=\("\1")|<(?:unrepresentable|anonymous constructor)>/g;

/** In the order of the text. `methods` are those to look at. */
export function findDoubts(draft: Draft, shown: ClassText, prepared: Prepared, methods = prepared.methods): Doubt[] {
  const placeOf = places(draft, shown, prepared);
  const traced = new Map(prepared.methods.flatMap(({ member, traced }) => (traced ? [[member, traced] as const] : [])));
  const pseudoCode = findPseudoCode(shown);
  const doubts = methods.flatMap((method): Doubt[] => {
    const { classFile, member } = method;
    const place = placeOf(method);
    if (!place.declaration && isImpliedMethod(classFile, member)) return [];
    const block = member.name === '<clinit>' ? place.owner?.children.find(({ name }) => name === 'static') : undefined;
    const at = (place.declaration ?? block ?? place.owner ?? shown.declarations.at(0))?.start ?? 0;
    const marked = pseudoCode.find((doubt) => doubt.at === at);
    if (marked) return [marked];
    const unchecked = { at, method, reason: 'nothing could be checked' };
    try {
      const found = method.traced ? check(method, place, shown, traced) : {};
      return found ? [{ ...unchecked, ...found }] : [];
    } catch {
      // The class may be damaged, the method too large, or the text not Java.
      return [unchecked];
    }
  });
  return [...new Set([...(methods === prepared.methods ? pseudoCode : []), ...doubts])].sort((a, b) => a.at - b.at);
}

export function findPseudoCode({ text, declarations }: ClassText): Doubt[] {
  const found = [...text.matchAll(PSEUDO_CODE)];
  // The same letters may be in a literal or a comment.
  const starts = new Set(found.length > 0 ? lexemes(text).map(({ start }) => start) : []);
  return found
    .filter(({ index }) => starts.has(index))
    .map(({ 0: name, index }) => ({
      at: declarationsAround(declarations, index).findLast(({ kind }) => kind !== 'anonymous')?.start ?? 0,
      reason: `${name} is pseudo-code`,
    }));
}

function check(
  { classFile, member }: PreparedMethod,
  { owner, declaration }: Place,
  { text, family }: ClassText,
  traced: ReadonlyMap<Member, Traced>,
): Partial<Doubt> | undefined {
  const body = declaration ? ownText(text, declaration) : '';
  if (countFailures(body) > 0) return { reason: 'the code is missing' };

  const written = writtenBehaviour({ text, classFile, members: owner?.children ?? [] }, member, declaration);
  const effects = new Set(written.behaviour.points.map(({ effect }) => effect));
  const expectation = { implied: effectsImpliedBy(written.constructs), has: (effect: string) => effects.has(effect) };
  const { behaviour, methods } = compiledBehaviour(family, classFile, member, expectation, traced);
  const keys = [...methods].map((it) => keyOf({ classFile, member: it }));
  const difference = compareBehaviours(behaviour, written.behaviour);
  // Vineflower sometimes splits a named variable, and declares only one of the parts or gives it the wrong type.
  const isField = (name: string): boolean => behaviour.points.some(({ effect }) => effect === assignmentTo(name));
  const stray = difference && [...written.assigned].find((name) => !isField(name));
  if (stray) return { reason: `${stray} is not declared`, keys, remedies: ['forgetVariables'] };
  if (/^ *int var\d+ = (?:true|false);/m.test(body))
    return { reason: 'a number is a boolean', keys, remedies: ['forgetVariables'] };
  if (!difference) return undefined;
  if (!owner) return { reason: `the class ${classFile.name.replace(/.*\//, '')} is missing` };

  const remedies: Remedy[] = [];
  if (member.name.startsWith('<') || !declaration) remedies.push('keepInPlace');
  if (difference.kind === 'value') remedies.push('keepVariables');
  if ([...methods].some((it) => traced.has(it) && finallyHandlers(traced.get(it)!).size > 0)) remedies.push('unfold');
  return { reason: difference.reason, keys, remedies };
}

/** Without the members of the classes in it, which have their own doubts. */
function ownText(text: string, { start, end, children }: Declaration): string {
  const [starts, ends] = [children.map((it) => it.start), children.map((it) => it.end)];
  return [start, ...ends].map((from, at) => text.slice(from, starts.at(at) ?? end)).join('');
}

/** Vineflower's tokens say where each member is. CFR has none, and its members are found by their signatures. */
function places({ lineEnds }: Draft, shown: ClassText, { methods }: Prepared): (method: PreparedMethod) => Place {
  const declared = new Map<string, Declaration>();
  const owners = new Map<string, Declaration | undefined>();
  for (const { declares, symbol, start } of shown.tokens) {
    if (!declares || !('owner' in symbol)) continue;
    const around = declarationsAround(shown.declarations, start);
    const isType = (it: Declaration): boolean =>
      CLASS_KINDS.test(it.kind) && (it.nameSpan.start !== start || !symbol.member);
    owners.set(symbol.owner, around.findLast(isType));
    const own = around.at(-1);
    if (symbol.member && own && /^(?:method|constructor)$/.test(own.kind) && own.nameSpan.start === start)
      declared.set(`${symbol.owner}.${symbol.member.name}${symbol.member.descriptor}`, own);
  }
  // An anonymous class may have nothing but an initializer.
  for (const { classFile, numbered } of methods) {
    const end = owners.has(classFile.name)
      ? undefined
      : numbered.map(({ number }) => lineEnds.get(number)).find(Boolean);
    if (end)
      owners.set(
        classFile.name,
        declarationsAround(shown.declarations, end - 1).findLast(({ kind }) => CLASS_KINDS.test(kind)),
      );
  }
  return (method) => {
    const { classFile, member } = method;
    if (shown.view === 'vineflower')
      return { owner: owners.get(classFile.name), declaration: declared.get(keyOf(method)) };
    const [owner, found] = [declarationOf(shown, classFile), declarationOf(shown, classFile, member)];
    return { owner, declaration: found?.parameters && !isSynthetic(member) ? found : undefined };
  };
}
