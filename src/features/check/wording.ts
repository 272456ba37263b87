// A check's results in words, the same in every front end.
import { isSameAddress } from '../../archive/address';
import { groupBy } from '../../archive/groupBy';
import { ACCESS, modifiers } from '../../java/classFile/access';
import { describeMember, memberLabel } from '../../java/classFile/declarations';
import { simpleTypeName } from '../../java/classFile/declaredTypes';
import { dottedName } from '../../java/className';
import type { LeftOut } from '../../projects/resolution';
import { counted } from '../../search/records/counts';
import {
  type CheckReport,
  type Declaration,
  type Excuse,
  type Explanation,
  FAILED_BEFORE,
  type Finding,
  type FindingGroup,
  type Library,
  type NearMember,
  type Site,
} from './finding';

const NAMED = 5;

/** `label` stands beside a group. `summary` follows a number of references. */
export const EXCUSES: Readonly<Record<Excuse, { readonly label: string; readonly summary: string }>> = {
  undecided: { label: 'it may be needed', summary: 'that may fail, if reflection or a setting leads there' },
  optional: { label: 'an optional library', summary: 'to optional libraries that are absent' },
  server: { label: 'the server provides it', summary: 'to what the server provides' },
  incomplete: {
    label: 'the class path is incomplete',
    summary: 'to classes that may be in what is missing or unreadable',
  },
  caught: { label: 'the code catches it', summary: 'in code that catches the error' },
  uncalled: {
    label: 'nothing calls it, unless reflection does',
    summary: 'to unimplemented methods that nothing calls',
  },
  unused: {
    label: 'nothing leads there, unless reflection does',
    summary: 'in library code that nothing here leads to',
  },
  'other-jdk': { label: 'code for another JDK', summary: 'in library code for other JDKs or JVM options' },
  'as-released': { label: 'it was released so', summary: 'within a library, as it was released' },
  accepted: { label: 'the baseline accepts it', summary: 'that the baseline accepts' },
};

export function listed(names: readonly string[]): string {
  if (names.length > NAMED + 1) return `${names.slice(0, NAMED).join(', ')} and ${names.length - NAMED} more`;
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names[0];
}

/** The findings of one group by what they need, since many classes may need the same. */
export function byNeed(findings: readonly Finding[]): Finding[][] {
  return [...groupBy(findings, ({ error, className, member }) => JSON.stringify([error, className, member])).values()];
}

/** `jackson-databind 2.22.3 needs 6 members that jackson-core 2.17.2 lacks` */
export function describeGroup({ needer, lacker, absent, findings }: FindingGroup): string {
  const needs = byNeed(findings).map(([first]) => first);
  const members = needs.filter(({ member }) => member).length;
  const classes = needs.length - members;
  const what = [classes > 0 && counted(classes, 'class', 'classes'), members > 0 && counted(members, 'member')]
    .filter(Boolean)
    .join(' and ');
  if (needs[0].error === 'UnsupportedClassVersionError')
    return `${needer.label} has ${what} that the JDK is too old to load`;
  if (needs[0].reason.includes('--add-exports'))
    return `${needer.label} uses packages that ${lacker!.label} keeps closed`;
  if (!lacker) return `${needer.label} needs ${what} of ${absent}, which is not on the class path`;
  const other = isSameAddress(lacker.address, needer.address) ? 'it' : lacker.label;
  if (needs.every(({ reason }) => reason === 'is missing')) return `${needer.label} needs ${what} that ${other} lacks`;
  if (needs.every(({ reason }) => reason.startsWith('is not implemented'))) {
    return `${needer.label} does not implement ${counted(members, 'method')} that ${other} declares`;
  }
  return `${needer.label} needs ${what} that ${other} lacks or has in another form`;
}

export function describeFinding({ className, member, reason }: Finding, naming = dottedName): string {
  return `${describeMember(naming(className), member)} ${reason}`;
}

export function describeNear({ className, access, ...member }: NearMember): string {
  const shown = modifiers(access & ~(ACCESS.synchronized | ACCESS.bridge | ACCESS.varargs), 'method');
  return [...shown, describeMember(simpleTypeName(className), member)].join(' ');
}

/** `app.Main.run(String), line 42` */
export function describeSite({ className, method, line }: Site, naming = dottedName): string {
  const label = memberLabel(className, method);
  return `${naming(className)}${method.name === '<init>' ? label.slice(label.indexOf('(')) : `.${label}`}${line === undefined ? '' : `, line ${line}`}`;
}

/** What brought the lacking library in, and what to use in its place. */
export function adviceOn(
  { lacker, remedies, declared, leftOut }: Pick<FindingGroup, 'lacker' | 'remedies' | 'declared' | 'leftOut'>,
  findings: readonly Finding[],
): string[] {
  const advice = [...(declared ? [describeDeclaration(declared)] : []), ...(leftOut ? [describeLeftOut(leftOut)] : [])];
  if (lacker?.via) {
    advice.push(
      `${lacker.label} ${lacker.via.length > 0 ? `is brought in by ${lacker.via.join(' > ')}` : 'is a direct dependency'}`,
    );
  }
  const isOne = byNeed(findings).length === 1;
  const isSupplied = findings.every(({ reason }) => reason === 'is missing');
  const would = (libraries: readonly Library[]): string =>
    isSupplied ? `${libraries.length > 1 ? 'have' : 'has'} ${isOne ? 'it' : 'them all'}` : 'would do';
  const hidden = remedies.filter(({ isOnClassPath }) => isOnClassPath);
  const stored = remedies.filter(({ isOnClassPath }) => !isOnClassPath);
  if (hidden.length > 0) {
    advice.push(
      `${listed(hidden.map(({ label }) => label))}, later on the class path, ${would(hidden)}: remove ${lacker?.label}, or put it behind`,
    );
  }
  if (stored.length > 0) {
    const names = stored.map((it, at) =>
      at > 0 && it.artifact === stored[at - 1].artifact ? (it.version ?? it.label) : it.label,
    );
    advice.push(`${listed(names)}, in the local repository, ${would(stored)}`);
  }
  // What the code asks of the JDK was there when it was compiled. What it fails to implement may never have been.
  const isOfOtherJdk = ({ error }: Finding): boolean =>
    error === 'UnsupportedClassVersionError' || (!!lacker?.isJdk && /^No(?:Such|Class)/.test(error));
  if (lacker?.release)
    advice.push(`the project is for ${lacker.label}; if it only runs on a later one, give --release`);
  else if (findings.every(isOfOtherJdk)) advice.push('it was built for another JDK');
  else if (remedies.length === 0 && !lacker?.isJdk) advice.push(`no other copy was found that ${would([])}`);
  return advice;
}

function describeDeclaration({ source, isRequired, library }: Declaration): string {
  if (source === 'JDK') return 'that was part of the JDK once, and is a library to add now';
  const name = library ? `${library.group}:${library.artifact}` : 'that';
  return isRequired ? `its ${source} requires ${name}` : `its ${source} leaves ${name} to whoever uses this part`;
}

function describeLeftOut(leftOut: LeftOut): string {
  const name = `${leftOut.group}:${leftOut.artifact}`;
  if (leftOut.reason === 'excluded') return `${name} is excluded from ${leftOut.on}`;
  if (leftOut.reason !== 'scope') return `${name} is ${leftOut.reason}, so the project must declare it`;
  const by = { project: 'the project', management: "the project's management", library: leftOut.declaredBy };
  return `${by[leftOut.setBy]} gives ${name} the scope ${leftOut.scope}`;
}

export function adviceOnError(explanation: Explanation): string[] {
  const { fails, finding, lacking } = explanation;
  if (fails) return adviceOn(explanation, [finding]);
  if (finding.reason === FAILED_BEFORE) return ['the cause is an earlier error, further up in the log'];
  const others = lacking.length > 0 ? `, such as ${listed(lacking.map(({ label }) => label))}` : '';
  return [`the program that failed had another copy${others}, or another class loader`];
}

/** For groups with one excuse: `12 references to optional libraries that are absent (org.osgi and org.slf4j)`. */
export function describeExcused(groups: readonly FindingGroup[]): string {
  const excuse = groups[0].excuse!;
  const caveat = ['optional', 'unused', 'uncalled'].includes(excuse) ? '; what reflection reaches is not seen' : '';
  const count = groups.reduce((sum, group) => sum + group.count, 0);
  const names = groups.toSorted((a, b) => b.count - a.count).map(({ absent, needer }) => absent ?? needer.label);
  return `${counted(count, 'reference')} ${EXCUSES[excuse].summary} (${listed([...new Set(names)])})${caveat}`;
}

/** The groups that do not fail the check, by their excuse. */
export function byExcuse(groups: readonly FindingGroup[]): FindingGroup[][] {
  const excused = groupBy(groups, ({ excuse }) => excuse);
  return (Object.keys(EXCUSES) as Excuse[]).flatMap((excuse) => (excused.has(excuse) ? [excused.get(excuse)!] : []));
}

/** Whether it is known to do no harm. */
export function verdictOf(excuse: Excuse): string {
  return excuse === 'undecided' || excuse === 'incomplete' ? 'undecided' : 'no error';
}

/** One line for each excuse, and for each thing that limits the check. */
export function notesOn({ groups, classPaths }: CheckReport): string[] {
  return [
    ...byExcuse(groups).map((same) => `${verdictOf(same[0].excuse!)}: ${describeExcused(same)}`),
    ...limitsOf(classPaths),
  ];
}

export function limitsOf(classPaths: CheckReport['classPaths']): string[] {
  const undecided = classPaths.reduce((sum, it) => sum + it.undecided, 0);
  const references = `${counted(undecided, 'reference')} to its classes or their members, and `;
  const unbuilt = classPaths.filter(({ isUnbuilt }) => isUnbuilt).map(({ name }) => name);
  return [
    ...(classPaths.some(({ jdk }) => !jdk)
      ? [`there is no JDK, so ${undecided > 0 ? references : ''}whether any class is too new could not be decided`]
      : []),
    ...(undecided > 0 && classPaths.every(({ jdk }) => jdk)
      ? [`${counted(undecided, 'reference')} to the JDK's internals could not be decided without a JDK of that release`]
      : []),
    ...new Set(classPaths.flatMap(({ releaseLimit }) => releaseLimit ?? [])),
    ...(classPaths.some((it) => it.startsAtApi && !it.isUnbuilt)
      ? [
          'there is no program to start from, so the public API of the libraries was taken to be used; a main class narrows that',
        ]
      : []),
    ...(unbuilt.length > 0 ? [`not compiled yet, so only their libraries were checked: ${listed(unbuilt)}`] : []),
  ];
}

/** `6 linkage errors in 1,204 classes, with JDK 17` */
export function describeReport({ groups, classPaths }: CheckReport): string {
  const errors = groups.reduce((sum, { excuse, findings }) => sum + (excuse ? 0 : byNeed(findings).length), 0);
  const releases = [...new Set(classPaths.flatMap(({ jdk }) => jdk?.ownRelease ?? jdk?.release ?? []))];
  const earlier = [...new Set(classPaths.flatMap(({ release }) => release ?? []))];
  const checked =
    classPaths.length === 1
      ? counted(classPaths[0].classes, 'class', 'classes')
      : counted(classPaths.length, 'class path');
  const open = [
    ...groups.flatMap(({ excuse, count }) => (excuse && verdictOf(excuse) === 'undecided' ? count : [])),
    ...classPaths.map(({ undecided }) => undecided),
  ].reduce((sum, count) => sum + count, 0);
  const none = groups.some(({ excuse }) => excuse === 'accepted') ? 'no new linkage errors' : 'no linkage errors';
  const found = errors > 0 ? counted(errors, 'linkage error') : open > 0 ? 'no certain error' : none;
  return `${found}${open > 0 ? ` and ${counted(open, 'undecided reference')}` : ''} in ${checked}${releases.length > 0 ? `, with JDK ${releases.join(' and ')}` : ''}${earlier.length > 0 ? `, for Java ${earlier.join(' and ')}` : ''}`;
}
