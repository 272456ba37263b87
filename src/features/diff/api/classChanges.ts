// What differs between two versions of a class for code in other packages, and whether that code still links (JLS 13).
import { type LinkedClass, isInterface } from '../../../classes/linkedClass';
import { type Declared, hasBody, isVirtual, isVisibleEverywhere, resolveMember } from '../../../classes/resolveMember';
import { ACCESS } from '../../../java/classFile/access';
import { isMethodKey, parseMemberKey } from '../../../java/classFile/symbolicReferences';
import { dottedName } from '../../../java/className';
import type { ApiChange } from './apiChange';
import type { Module } from './partsOfSide';
import { type SourceView, hasConstructor, isOpen } from './sourceView';

export interface Difference extends Pick<ApiChange, 'change' | 'member' | 'detail' | 'error' | 'isConstant'> {
  /** Which code it concerns: any that names it, or only code that does this with it. */
  readonly concerns:
    'use' | 'access' | 'call' | 'assignment' | 'creation' | 'subclass' | 'override' | 'implementation' | 'requirement';
  /** For a member that breaks in several ways. */
  readonly alsoConcerns?: readonly Difference['concerns'][];
  /** It breaks only code that happens to clash with it, so this is told only where there is such code. */
  readonly ifUsed?: Pick<ApiChange, 'detail' | 'error'>;
  /** It concerns only the modules for which this holds. */
  readonly breaksModule?: (reader: Module) => boolean;
}

interface ClassPair {
  readonly old: LinkedClass;
  readonly fresh: LinkedClass;
  /** Whether code in other packages could have subtypes of the old one. */
  readonly isExtensible: boolean;
  /** Whether code in other packages can get at a class. */
  readonly isApi: (linked: LinkedClass) => boolean;
  readonly viewOf: (linked: LinkedClass) => SourceView | undefined;
  /** By `memberKey`: the interfaces of the new side that have a default for a method. */
  readonly defaults: ReadonlyMap<string, readonly { readonly holder: LinkedClass }[]>;
}

const INCOMPATIBLE = 'IncompatibleClassChangeError';

function changed(detail: string, error?: string | false, concerns: Difference['concerns'] = 'use'): Difference {
  return { change: 'changed', detail, error: error || undefined, concerns };
}

export function classChanges(pair: ClassPair, jdkRelease = Infinity): Difference[] {
  const { old, fresh } = pair;
  if (isInterface(old) !== isInterface(fresh))
    return [changed(isInterface(old) ? 'is now a class' : 'is now an interface', INCOMPATIBLE, 'call')];
  const [before, after] = [old.outline, fresh.outline];
  const differences: Difference[] = [];
  if (after.release > Math.max(jdkRelease, before.release)) {
    differences.push(changed(`is now compiled for Java ${after.release}`, 'UnsupportedClassVersionError'));
  }
  const gained = after.access & ~before.access;
  const lost = before.access & ~after.access;
  if (gained & ACCESS.abstract) {
    differences.push(
      changed('is now abstract', hasConstructor(old, ACCESS.public) && 'InstantiationError', 'creation'),
    );
  }
  if (gained & ACCESS.final) differences.push(changed('is now final', isOpen(old) && INCOMPATIBLE, 'subclass'));
  // From Java 17, javac seals an enum whose constants have bodies. Nothing else could ever extend it.
  const isEnum = before.access & after.access & ACCESS.enum;
  if (after.permitted && !before.permitted && !isEnum)
    differences.push(changed('is now sealed', isOpen(old) && INCOMPATIBLE, 'subclass'));
  if (lost & ACCESS.abstract) differences.push(changed('is no longer abstract'));
  if (lost & ACCESS.final) differences.push(changed('is no longer final'));
  if (before.permitted && !after.permitted && !isEnum) differences.push(changed('is no longer sealed'));
  return [...differences, ...supertypeChanges(pair), ...memberChanges(pair)];
}

function supertypeChanges(pair: ClassPair): Difference[] {
  const { old, fresh } = pair;
  const [before, after] = [old, fresh].map((linked) => {
    const found = [...linked.ancestry].slice(1).filter(pair.isApi);
    const missing = linked.missingSupertypes.map((name) => [name, undefined] as const);
    return new Map([...found.map((it) => [it.outline.name, it] as const), ...missing]);
  });
  // A supertype that is new, and not at hand, may well have the old ones above it.
  const isUnknown = [...after].some(([name, linked]) => !linked && !before.has(name));
  const lost = [...before].filter(([name]) => !after.has(name));
  const gained = [...after].filter(([name]) => !before.has(name));
  const names = (types: typeof lost): string => types.map(([name]) => dottedName(name)).join(', ');
  const differences: Difference[] = [];
  if (lost.length > 0) {
    const error = lost.every(([, linked]) => linked && !isInterface(linked)) ? 'VerifyError' : INCOMPATIBLE;
    differences.push(
      changed(
        `is no longer a ${names(lost)}${isUnknown ? ', unless through a supertype that is not at hand' : ''}`,
        error,
      ),
    );
  }
  if (gained.length > 0) {
    const isOwed = gained.some(([, linked]) =>
      [...(linked?.outline.members.keys() ?? [])].some((key) => isNewlyAbstract(pair, key)),
    );
    const difference = changed(`is now a ${names(gained)}`, isOwed && 'AbstractMethodError', 'implementation');
    differences.push(isOwed ? difference : { ...difference, ifUsed: { error: INCOMPATIBLE } });
  }
  return differences;
}

/** Whether subtypes must implement a method that they did not have to before. */
function isNewlyAbstract({ old, fresh, isExtensible }: ClassPair, key: string): boolean {
  const [before, after] = [resolveMember(old, key), resolveMember(fresh, key)];
  if (!isExtensible || !after || hasBody(after) || (before && !hasBody(before))) return false;
  // An interface may repeat a public method of Object, which every class has.
  return !(isInterface(fresh) && fresh.superclass && (fresh.superclass.outline.members.get(key) ?? 0) & ACCESS.public);
}

/** An unrelated interface of the same library that has a default for the same method. */
function rivalDefault({ fresh, isExtensible, defaults }: ClassPair, key: string): LinkedClass | undefined {
  const holders = defaults.get(key)?.map(({ holder }) => holder) ?? [];
  if (!isExtensible || !holders.includes(fresh)) return undefined;
  return holders.find((other) => isOpen(other) && !other.ancestry.has(fresh) && !fresh.ancestry.has(other));
}

/** What a public supertype declares is told there. What a hidden one declares belongs to the classes that inherit it. */
function ownKeys(linked: LinkedClass, { isApi }: ClassPair): string[] {
  const holders = linked.ancestryThrough((it) => !isApi(it));
  return [...holders].flatMap(({ outline }) => [...outline.members.keys()]);
}

function memberChanges(pair: ClassPair): Difference[] {
  const keys = [...new Set([...ownKeys(pair.old, pair), ...ownKeys(pair.fresh, pair)])].sort();
  return keys.flatMap((key) => {
    const differences = key.startsWith('<clinit>') ? [] : differencesIn(pair, key);
    if (differences.length === 0) return [];
    const before = resolveMember(pair.old, key);
    const worst = differences.find(({ error }) => error) ?? differences[0];
    return {
      ...worst,
      alsoConcerns: differences.flatMap((it) => (it.error && it !== worst ? it.concerns : [])),
      isConstant: before && pair.viewOf(before.holder)?.constants.has(key),
      member: parseMemberKey(key),
      detail: differences.flatMap(({ detail }) => detail ?? []).join(' and ') || undefined,
    };
  });
}

/** As a compiler sees it: without the bridge that javac gives a public class for each method of a hidden superclass. */
function writtenMember(linked: LinkedClass, key: string, pair: ClassPair): Declared | undefined {
  const found = resolveMember(linked, key);
  const above = found && pair.viewOf(found.holder)?.forwards.has(key) && found.holder.superclass;
  return (above && writtenMember(above, key, pair)) || found;
}

function differencesIn(pair: ClassPair, key: string): Difference[] {
  const { old, fresh, isExtensible, viewOf } = pair;
  const [before, after] = [writtenMember(old, key, pair), writtenMember(fresh, key, pair)];
  const isMethod = isMethodKey(key);
  // No compiler calls a bridge by its descriptor, though a call that was compiled earlier may end in one.
  const isApi = (member: Declared | undefined): boolean =>
    !!member &&
    !(isMethod && member.access & ACCESS.bridge) &&
    !!(member.access & ACCESS.public || (member.access & ACCESS.protected && isExtensible));
  if (!before || !isApi(before)) {
    const isOwed = isMethod && isNewlyAbstract(pair, key);
    if (
      !isOwed &&
      (!after || !isApi(after) || after.access & ACCESS.synthetic || (before && isVisibleEverywhere(before.access)))
    )
      return [];
    if (isOwed)
      return [
        {
          change: 'added',
          detail: 'subtypes must implement it',
          error: 'AbstractMethodError',
          concerns: 'implementation',
        },
      ];
    const rival = rivalDefault(pair, key);
    const detail = rival && `a class that also implements ${dottedName(rival.outline.name)} has two defaults`;
    if (rival) return [{ change: 'added', detail, error: INCOMPATIBLE, concerns: 'implementation' }];
    if (!isMethod || !isExtensible || !isVirtual(after!.access)) return [{ change: 'added', concerns: 'use' }];
    const isFinal = after!.access & ACCESS.final;
    const clash = isFinal ? 'is final, and a subclass has such a method' : 'clashes with a method of a subtype';
    return [
      {
        change: 'added',
        concerns: isFinal ? 'override' : 'implementation',
        ifUsed: { detail: clash, error: INCOMPATIBLE },
      },
    ];
  }
  const constant = viewOf(before.holder)?.constants.get(key);
  const unlessCopied = (error: string): string | undefined => (constant === undefined ? error : undefined);
  if (!after) {
    const doubt =
      fresh.isIncomplete && !key.startsWith('<')
        ? 'unless it is inherited from a supertype that is not at hand'
        : undefined;
    const detail = constant === undefined ? doubt : 'compiled code has a copy of its value';
    return [
      {
        change: 'removed',
        detail,
        error: unlessCopied(isMethod ? 'NoSuchMethodError' : 'NoSuchFieldError'),
        concerns: 'use',
      },
    ];
  }
  const differences = flagChanges(pair, before, after, unlessCopied);
  const value = viewOf(after.holder)?.constants.get(key);
  if (constant !== undefined && value !== constant)
    differences.push(changed('has another value, which compiled code does not see'));
  const isSameHolder = before.holder.outline.name === after.holder.outline.name;
  const [oldTypes, newTypes] = [before, after].map(({ holder }) => viewOf(holder)?.types.get(key));
  if (isSameHolder && oldTypes !== newTypes && isApi(after))
    differences.push(changed('has other generic types or exceptions'));
  return differences;
}

function flagChanges(
  pair: ClassPair,
  before: Declared,
  { access, key }: Declared,
  unlessCopied: (error: string) => string | undefined,
): Difference[] {
  const gained = access & ~before.access;
  const lost = before.access & ~access;
  if (!isVisibleEverywhere(access)) {
    return [
      changed(
        `is now ${access & ACCESS.private ? 'private' : 'package-private'}`,
        unlessCopied('IllegalAccessError'),
        'access',
      ),
    ];
  }
  const differences: Difference[] = [];
  if (lost & ACCESS.public) {
    const isForSubclasses = key.startsWith('<init>') && (pair.old.outline.access & ACCESS.abstract) !== 0;
    differences.push(changed('is now protected', !isForSubclasses && unlessCopied('IllegalAccessError'), 'access'));
  }
  if (gained & ACCESS.public) {
    differences.push(changed('is now public'));
  }
  if ((gained | lost) & ACCESS.static) {
    differences.push(
      changed(gained & ACCESS.static ? 'is now static' : 'is no longer static', unlessCopied(INCOMPATIBLE)),
    );
  }
  if (gained & ACCESS.final) {
    differences.push(
      isMethodKey(key)
        ? changed('is now final', pair.isExtensible && isVirtual(access) && INCOMPATIBLE, 'override')
        : changed('is now final', 'IllegalAccessError', 'assignment'),
    );
  }
  if (lost & ACCESS.final) differences.push(changed('is no longer final'));
  if (gained & ACCESS.abstract) {
    differences.push(changed('is now abstract', isNewlyAbstract(pair, key) && 'AbstractMethodError', 'implementation'));
  }
  if (gained & ACCESS.native) differences.push(changed('is now native', 'UnsatisfiedLinkError'));
  if (lost & ACCESS.abstract) differences.push(changed('is no longer abstract'));
  return differences;
}
