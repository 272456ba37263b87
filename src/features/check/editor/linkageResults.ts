// A check in the Results view: a group for each pair of libraries, what to do about it, and each call on a click.
import * as vscode from 'vscode';
import { type Address, escapeControls } from '../../../archive/address';
import { paged } from '../../../editor/results/paged';
import type { ResultNode, ResultSink, ResultSource } from '../../../editor/results/resultNode';
import { archiveNames, displayAddress } from '../../../editor/wording';
import { dottedName } from '../../../java/className';
import type { CodeLocation } from '../../../java/source/locate';
import type { ResolvedClassPath } from '../../../projects/resolution';
import { counted } from '../../../search/records/counts';
import type { CheckOptions, CheckReport, Explanation, Finding, FindingGroup, WarningGroup } from '../check';
import { checkOperation } from '../operation';
import { notesOnError } from '../pastedError';
import { findingRecord } from '../record';
import { describeWarnings } from '../warningWords';
import {
  adviceOn,
  adviceOnError,
  byExcuse,
  byNeed,
  describeExcused,
  describeFinding,
  describeGroup,
  describeNear,
  describeReport,
  describeSite,
  limitsOf,
  verdictOf,
} from '../wording';
import { type OpenCode, type Step, failingStep, stepsOf, withoutPackage } from './steps';

/** What is checked. */
export interface Subject {
  readonly label: string;
  check(options: CheckOptions): Promise<CheckReport>;
  /** Those of the projects, also if they have no jars to check. */
  classPaths?(): readonly ResolvedClassPath[];
}

/** Up to this many groups start expanded. */
const EXPANDED_GROUPS = 3;

function icon(id: string, colour?: string): vscode.ThemeIcon {
  return new vscode.ThemeIcon(id, colour === undefined ? undefined : new vscode.ThemeColor(colour));
}

async function runCheck(subject: Subject, options: CheckOptions, sink: ResultSink): Promise<CheckReport> {
  const report = await subject.check({
    ...options,
    signal: sink.signal,
    onProgress: (progress) => sink.progress(progress),
  });
  for (const problem of report.problems) sink.problem(problem);
  sink.incomplete(...limitsOf(report.classPaths));
  const classPaths = subject.classPaths?.() ?? [];
  sink.follows(classPaths);
  // The report tells what the others lack.
  sink.coversClassPaths(classPaths.filter(({ wholeCache }) => wholeCache));
  return report;
}

export function linkageResults(open: OpenCode, subject: Subject): ResultSource {
  return {
    title: `Linkage of ${subject.label}`,
    async run(sink) {
      const report = await runCheck(subject, { all: true }, sink);
      const failing = report.groups.filter(({ excuse }) => !excuse);
      const toNode = (group: FindingGroup | WarningGroup): ResultNode => ({
        ...groupNode(open, group),
        description: report.classPaths.length > 1 ? escapeControls(group.classPath) : undefined,
        expanded: isError(group) && failing.length <= EXPANDED_GROUPS,
      });
      const excused = byExcuse(report.groups).map((groups) => {
        const label = escapeControls(describeExcused(groups));
        const verdict = verdictOf(groups[0].excuse!);
        return {
          label,
          tooltip: `${verdict[0].toUpperCase()}${verdict.slice(1)}: ${label}`,
          icon: icon(verdict === 'undecided' ? 'question' : 'info'),
          children: () => paged(groups, toNode),
        };
      });
      const isListed = ({ isOwn, excuse }: WarningGroup): boolean => isOwn && !excuse;
      const others = report.warnings.filter((it) => !isListed(it));
      const label = `Warnings on libraries${others.some(({ excuse }) => excuse) ? ', or in the baseline' : ''}`;
      const warnings = [
        ...paged(report.warnings.filter(isListed), toNode),
        ...(others.length > 0 ? [{ label, icon: icon('info'), children: () => paged(others, toNode) }] : []),
      ];
      sink.show([...paged(failing, toNode), ...warnings, ...excused], describeReport(report));
    },
  };
}

export function errorResults(open: OpenCode, subject: Subject, name: string, error: string): ResultSource {
  return {
    title: `${name} in ${subject.label}`,
    async run(sink) {
      const { explanations, classPaths } = await runCheck(subject, { error }, sink);
      const nodes = explanations.map((it) => ({
        ...explanationNode(open, it),
        description: classPaths.length > 1 ? escapeControls(it.classPath) : undefined,
      }));
      const verdict = explanations.some(({ fails }) => fails) ? 'its cause' : checkOperation.nothing({ error });
      sink.show(nodes, [verdict, ...notesOnError(error)].join('; '));
    },
  };
}

function isError(group: FindingGroup | WarningGroup): group is FindingGroup & { readonly excuse: undefined } {
  return !group.excuse && !('warning' in group);
}

function groupNode(open: OpenCode, group: FindingGroup | WarningGroup): ResultNode {
  const { excuse, findings, lacker, needer } = group;
  const label = escapeControls('warning' in group ? describeWarnings(group) : describeGroup(group));
  const kindOf = ({ error }: Finding): string => ('warning' in group ? group.warning : error);
  const needNode = (same: readonly Finding[]): ResultNode => ({
    label: escapeControls(describeFinding(same[0], withoutPackage)),
    description: kindOf(same[0]),
    tooltip: `${kindOf(same[0])}: ${describeFinding(same[0])}`,
    icon: icon(
      !same[0].member ? 'symbol-class' : same[0].member.descriptor.startsWith('(') ? 'symbol-method' : 'symbol-field',
    ),
    expanded: !excuse && findings.length === 1,
    children: () => [
      ...paged(
        same.flatMap((finding) => siteNodes(open, finding, group)),
        (node) => node,
      ),
      ...wayNodes(open, same),
    ],
  });
  return {
    label,
    tooltip: [label, ...[needer, lacker].flatMap((it) => (it ? displayAddress(it.address) : []))].join('\n'),
    icon: excuse
      ? icon('library')
      : isError(group)
        ? icon('error', 'errorForeground')
        : icon('warning', 'editorWarning.foreground'),
    children: () => [
      ...(isError(group) ? [...remedyNodes(group), ...adviceOn(group, findings).map(adviceNode)] : []),
      ...paged(byNeed(findings), needNode),
    ],
  };
}

function explanationNode(open: OpenCode, explanation: Explanation): ResultNode {
  const { finding, fails, nearest } = explanation;
  const { member, provider, elsewhere } = finding;
  const copyNode = (address: Address, description: string, id: string, location: CodeLocation): ResultNode => ({
    label: archiveNames(address).at(-1) ?? displayAddress(address),
    description,
    icon: icon(id),
    address,
    open: (how) => open(address, location, how),
  });
  const nearNodes = nearest.map((near) => ({
    ...copyNode(near.address, 'it has', near.descriptor.startsWith('(') ? 'symbol-method' : 'symbol-field', {
      member: near,
    }),
    label: escapeControls(describeNear(near)),
  }));
  return {
    label: escapeControls(describeFinding(finding, withoutPackage)),
    tooltip: describeFinding(finding),
    icon: fails ? icon('error', 'errorForeground') : icon('pass'),
    expanded: true,
    children: [
      ...(fails ? remedyNodes(explanation) : []),
      ...adviceOnError(explanation).map(adviceNode),
      ...(provider ? [copyNode(provider, 'is loaded', 'arrow-right', {})] : []),
      ...nearNodes,
      ...elsewhere.map((address) => copyNode(address, 'would do', 'check', { member })),
      ...paged(siteNodes(open, finding, explanation), (node) => node),
      ...wayNodes(open, [finding]),
    ],
  };
}

/** The side bar is narrow, so the best remedy has a row that starts with the version. */
function remedyNodes({ lacker, remedies }: Pick<FindingGroup, 'lacker' | 'remedies'>): ResultNode[] {
  return remedies.slice(0, 1).map(({ label, artifact, version, address, isOnClassPath }) => {
    const isVersion = !isOnClassPath && version !== undefined && artifact === lacker?.artifact;
    const whole = isOnClassPath ? `Put ${label} first` : `${lacker ? 'Use' : 'Add'} ${label}`;
    return {
      label: escapeControls(isVersion ? `Use ${version}` : whole),
      description: isVersion ? `of ${artifact}` : undefined,
      tooltip: whole,
      icon: icon('lightbulb'),
      address,
    };
  });
}

function adviceNode(advice: string): ResultNode {
  return { label: escapeControls(advice), tooltip: advice, icon: icon('info') };
}

function stepNode(open: OpenCode, { site, location }: Step): ResultNode {
  return {
    label: escapeControls(describeSite(site, withoutPackage)),
    description: dottedName(site.className.slice(0, Math.max(site.className.lastIndexOf('/'), 0))),
    icon: icon('call-outgoing'),
    address: site.address,
    open: (how) => open(site.address, location, how),
  };
}

/** The shortest way from the program to one of these findings, unless the program makes the failing call itself. */
function wayNodes(open: OpenCode, findings: readonly Finding[]): ResultNode[] {
  const reached = findings.filter((it) => it.path?.length).map(stepsOf);
  const steps = reached.sort((a, b) => a.length - b.length).at(0) ?? [];
  if (steps.length < 2) return [];
  const children = (): ResultNode[] => steps.map((step) => stepNode(open, step));
  return [
    {
      label: 'How the program gets there',
      description: counted(steps.length, 'call'),
      icon: icon('type-hierarchy-sub'),
      children,
    },
  ];
}

/** The calls, after the class that fails if they are not in it. */
function siteNodes(open: OpenCode, finding: Finding, group: FindingGroup | WarningGroup | Explanation): ResultNode[] {
  const { from, sites } = finding;
  const record = findingRecord(finding, group);
  const { error, address, descriptor, reason, provider, fails } = record;
  const row = {
    error,
    address,
    class: record.class,
    member: record.member,
    descriptor,
    reason,
    provider,
    fails,
    elsewhere: record.elsewhere.join(' '),
  };
  const calls = sites.map((site): ResultNode => ({
    ...stepNode(open, failingStep(finding, site)),
    row: { ...row, method: site.method.name, line: site.line ?? null },
  }));
  if (!from || sites.some(({ className }) => className === from.className)) return calls;
  const label = escapeControls(dottedName(from.className));
  return [
    {
      label,
      address: from.address,
      open: (how) => open(from.address, {}, how),
      row: { ...row, method: null, line: null },
    },
    ...calls,
  ];
}
