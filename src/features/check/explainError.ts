// Explains a pasted error on one class path: the copy that is loaded, what it has instead, and the copies that would do.
import { distance } from 'fastest-levenshtein';
import type { Address } from '../../archive/address';
import type { ClassLoader } from '../../classes/classLoader';
import type { LinkedClass } from '../../classes/linkedClass';
import { resolveMember } from '../../classes/resolveMember';
import { ACCESS } from '../../java/classFile/access';
import { OBJECT, formatTypes } from '../../java/classFile/declaredTypes';
import { parseSignature } from '../../java/classFile/signatures';
import { isMethodKey, parseMemberKey } from '../../java/classFile/symbolicReferences';
import { dottedName } from '../../java/className';
import { type Failure, blame } from './failures';
import { type Fault, missingClass } from './fault';
import { type Explanation, FAILED_BEFORE, type Finding, type NearMember } from './finding';
import { groupFailures, libraryOf, tryOtherCopies } from './groupFailures';
import { spellingOf } from './jvmMessage';
import type { Program } from './loadedProgram';
import type { OtherCopies } from './otherCopies';
import type { PastedError } from './pastedError';

const MAX_NEAREST = 5;

/** The failures that the message is about: those of the class that it blames, if that class has any. */
export function failuresMeant(message: PastedError, failures: readonly Failure[]): Failure[] {
  const { error, className, member, descriptor, from, reason, start, frames } = message;
  if (message.isUninitialized) return failures.filter(({ linked }) => linked.outline.name === className);
  const fitting = failures.filter(({ fault, linked }) => {
    const needed = fault.key === undefined ? undefined : parseMemberKey(fault.key);
    // The JVM names the class that the code names, the one that declares the member, or the one that lacks it.
    const others = fault.receiver
      ? [...fault.receiver.ancestry, linked]
      : fault.stage === 'code'
        ? [fault.holder]
        : [linked];
    const names = [fault.owner, ...others.map((it) => it?.outline.name)];
    return (
      fault.error === error &&
      (start === undefined || spellingsOf(fault).some((it) => it.startsWith(start))) &&
      (reason === undefined || fault.reason === reason) &&
      (className === undefined || names.includes(className)) &&
      (member === undefined || needed?.name === member) &&
      (descriptor === undefined || needed?.descriptor === descriptor)
    );
  });
  const failing = new Set(fitting.map(({ linked }) => linked.outline.name));
  const name = [from ?? [], frames].flat().find((it) => failing.has(it));
  if (name !== undefined) return fitting.filter(({ linked }) => linked.outline.name === name);
  // A member is missed in the first frame, and a message without a name has no other tie to a failure.
  return error.startsWith('NoSuch') && message.spelling === '' && frames.length > 0 ? [] : fitting;
}

/** The messages that the releases of Java have for it, as far as they are only a name or a signature. */
function spellingsOf({ owner, key }: Fault): string[] {
  if (key === undefined) return [spellingOf(owner)];
  const { name, descriptor } = parseMemberKey(key);
  const { parameters, types = [] } = parseSignature(descriptor, 'descriptor') ?? {};
  if (!parameters) return [spellingOf(name)];
  const written = `${owner}.${name}(${formatTypes(parameters, dottedName)})`;
  return [`${owner}.${name}${descriptor}`, written, formatTypes(types, dottedName) + written].map(spellingOf);
}

/** One for each class and member that the message may mean. `failures` have their sites. */
export async function explainError(
  message: PastedError,
  failures: readonly Failure[],
  program: Program,
  copies: OtherCopies,
): Promise<Explanation[]> {
  for (const failure of failures) failure.excuse = undefined;
  const explanations = new Map<string, Explanation>();
  for (const { findings, ...group } of await groupFailures(program, failures, copies, true)) {
    for (const finding of findings) {
      if (message.isUninitialized && !finding.sites.some(({ method }) => method.name === '<clinit>')) continue;
      const key = JSON.stringify([finding.className, finding.member, finding.provider]);
      const known = explanations.get(key);
      const merged = known ? { ...known.finding, sites: [...known.finding.sites, ...finding.sites] } : finding;
      const { classPath, needer, lacker, remedies } = known ?? group;
      // The classes that are loaded are the JDK's, and not those of the project's release.
      const nearest = known?.nearest ?? (lacker?.release ? [] : nearestMembers(finding, program));
      explanations.set(key, {
        classPath,
        needer,
        lacker,
        remedies,
        finding: merged,
        nearest,
        fails: true,
        lacking: [],
      });
    }
  }
  return explanations.size > 0 ? [...explanations.values()] : explainWithoutCaller(message, program, copies);
}

/** No class of the class path fails in that way. Either the caller is not on it, or the program had other copies. */
async function explainWithoutCaller(
  message: PastedError,
  program: Program,
  copies: OtherCopies,
): Promise<Explanation[]> {
  const { error, className, member: name, descriptor } = message;
  if (className === undefined) return [];
  const faultWith = async (loader: ClassLoader): Promise<Fault | undefined> => {
    const owner = await loader.load(className);
    if (!owner) return missingClass(className, 'code');
    const key = `${name}.${descriptor}`;
    if (error === 'UnsatisfiedLinkError' && (resolveMember(owner, key)?.access ?? 0) & ACCESS.native)
      return { error, owner: className, key, reason: 'is native, and no code for it was loaded', stage: 'code' };
    const isMissing = error.startsWith('NoSuch') && name !== undefined && !hasMember(owner, name, descriptor);
    return isMissing ? { error, owner: className, key: `${name}.`, reason: 'is missing', stage: 'code' } : undefined;
  };
  const fault = await faultWith(program.loader);
  const loaded = program.loader.get(className);
  if (fault && (loaded ? loaded.isIncomplete : program.platform.cannotTell(className))) return [];
  const need = blame(fault ?? missingClass(className, 'code'), undefined, program);
  const isDecidable =
    error.startsWith('NoSuch') || error === 'NoClassDefFoundError' || error === 'UnsatisfiedLinkError';
  const needs = isDecidable ? [need] : [];
  const mending = await tryOtherCopies(needs, copies, async (_, loader) => !(await faultWith(loader)));
  const breaking = await tryOtherCopies(fault ? [] : needs, copies, async (_, loader) => !!(await faultWith(loader)));
  const finding: Finding = {
    error: fault?.error ?? error,
    className,
    member: name === undefined || !loaded ? undefined : { name, descriptor: descriptor ?? '' },
    reason: fault?.reason ?? (message.isUninitialized ? FAILED_BEFORE : 'links on this class path'),
    provider: loaded?.copy.address,
    elsewhere: mending.elsewhere.get(need) ?? [],
    sites: [],
  };
  return [
    {
      classPath: program.resolved.name,
      lacker: libraryOf(need.lacker, program),
      remedies: fault ? mending.remedies : [],
      finding,
      nearest: fault ? nearestMembers(finding, program) : [],
      fails: fault !== undefined,
      lacking: message.isUninitialized ? [] : breaking.remedies,
    },
  ];
}

function hasMember(owner: LinkedClass, name: string, descriptor: string | undefined): boolean {
  if (descriptor !== undefined) return resolveMember(owner, `${name}.${descriptor}`) !== undefined;
  return [...owner.ancestry].some(({ outline }) => [...outline.members.keys()].some((it) => it.startsWith(`${name}.`)));
}

/** Those of the same name first, by how alike their descriptors are, then those whose names are alike. */
function nearestMembers({ className, member, error }: Finding, { loader }: Program): NearMember[] {
  const owner = loader.get(className);
  if (!owner || !member) return [];
  const wantsMethod = member.descriptor === '' ? error !== 'NoSuchFieldError' : member.descriptor.startsWith('(');
  const near = new Map<string, NearMember & { rank: number }>();
  for (const { outline, copy } of member.name === '<init>' ? [owner] : owner.ancestry) {
    for (const [key, access] of outline.members) {
      const { name, descriptor } = parseMemberKey(key);
      if (near.has(key) || isMethodKey(key) !== wantsMethod || (outline.name === OBJECT && name !== member.name))
        continue;
      const slips = distance(name.toLowerCase(), member.name.toLowerCase());
      const isAlike = slips <= member.name.length / 2 || descriptor === member.descriptor;
      if (name.startsWith('<') ? name !== member.name : !isAlike || name.includes('$')) continue;
      const rank = 1000 * slips + distance(descriptor, member.descriptor);
      near.set(key, { address: copy.address as Address, className: outline.name, name, descriptor, access, rank });
    }
  }
  const best = [...near.values()].sort((a, b) => a.rank - b.rank).slice(0, MAX_NEAREST);
  return best.map(({ address, className, name, descriptor, access }) => ({
    address,
    className,
    name,
    descriptor,
    access,
  }));
}
