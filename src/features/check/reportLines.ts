// A check's results as lines of text, for people and for agents. Names from archives are in them as they are.
import { formatAddress } from '../../archive/address';
import { memberKey } from '../../java/classFile/symbolicReferences';
import { dottedName } from '../../java/className';
import { counted } from '../../search/records/counts';
import type { CheckReport, Explanation, Finding, Site, FindingGroup, WarningGroup } from './finding';
import { describeWarnings } from './warningWords';
import {
  EXCUSES,
  adviceOn,
  adviceOnError,
  byNeed,
  describeFinding,
  describeGroup,
  describeNear,
  describeSite,
  verdictOf,
} from './wording';

export interface ReportLine {
  readonly text: string;
  readonly role?: 'error' | 'excused' | 'site';
}

/** The records have them all. */
const SHOWN_SITES = 3;
const SHOWN_STEPS = 8;

/** Without the notes and the last word, which `notesOn` and `describeReport` give. */
export function reportLines(
  { groups, warnings, explanations, classPaths }: CheckReport,
  show = formatAddress,
): ReportLine[] {
  const prefix = ({ classPath }: Pick<FindingGroup, 'classPath'>): string =>
    classPaths.length > 1 ? `${classPath}: ` : '';
  const blocks = [
    ...groups.flatMap((group) => (group.findings.length > 0 ? [groupLines(group, prefix(group))] : [])),
    ...warnings.flatMap((group) => (group.findings.length > 0 ? [warningLines(group, prefix(group))] : [])),
    ...explanations.map((explanation) => explanationLines(explanation, prefix(explanation), show)),
  ];
  return blocks.flatMap((lines, position) => (position > 0 ? [{ text: '' }, ...lines] : lines));
}

function groupLines(group: FindingGroup, prefix: string): ReportLine[] {
  const { excuse, findings } = group;
  const title = prefix + describeGroup(group);
  return [
    excuse
      ? { text: `${title} (${verdictOf(excuse)}: ${EXCUSES[excuse].label})`, role: 'excused' }
      : { text: title, role: 'error' },
    ...(excuse ? [] : adviceOn(group, findings)).map((advice) => ({ text: `  ${advice}` })),
    ...byNeed(findings).flatMap((same, position) => [
      { text: `  ${same[0].error}: ${describeFinding(same[0])}` },
      ...(position === 0 ? wayLines(same) : siteLines(same, '    ')),
    ]),
  ];
}

function warningLines(group: WarningGroup, prefix: string): ReportLine[] {
  const label = group.excuse ? `a warning: ${EXCUSES[group.excuse].label}` : 'a warning';
  return [
    { text: `${prefix}${describeWarnings(group)} (${label})`, role: 'excused' },
    ...byNeed(group.findings).flatMap((same) => [
      { text: `  ${describeFinding(same[0])}` },
      ...siteLines(same, '    '),
    ]),
  ];
}

function explanationLines(explanation: Explanation, prefix: string, show: typeof formatAddress): ReportLine[] {
  const { finding, fails, nearest } = explanation;
  const facts = [
    ...(finding.provider ? [`loaded: ${show(finding.provider)}`] : []),
    ...nearest.map((member) => `it has: ${describeNear(member)}`),
    ...finding.elsewhere.map((address) => `would do: ${show(address)}`),
    ...adviceOnError(explanation),
  ];
  const title = describeFinding(finding);
  return [
    fails ? { text: `${prefix}${finding.error}: ${title}`, role: 'error' } : { text: prefix + title },
    ...siteLines([finding], '  '),
    ...facts.map((fact) => ({ text: `  ${fact}` })),
  ];
}

/** As a stack trace: the failing call first. Where there is no way to show, the places stand in for it. */
function wayLines(findings: readonly Finding[]): ReportLine[] {
  const [{ path = [], sites, from }] = findings;
  const last = path.at(-1);
  const endsAtSite = sites.some((it) => it.className === last?.className && it.line === last.line);
  if (path.length < (endsAtSite ? 2 : 1)) return siteLines(findings, '    ');
  const steps = path.toReversed().map((it, at) => `${at === 0 && endsAtSite ? 'at' : '  from'} ${describeSite(it)}`);
  const skipped = steps.length - SHOWN_STEPS;
  if (skipped > 1) steps.splice(SHOWN_STEPS - 2, skipped, `  and ${skipped} more calls`);
  const others = new Set(findings.flatMap((it) => it.sites.map(placeKey))).size - Number(endsAtSite);
  const lines = [
    ...(endsAtSite ? [] : [`in ${dottedName(from!.className)}`]),
    ...steps,
    ...(others > 0 ? [`and at ${counted(others, endsAtSite ? 'more place' : 'place')}`] : []),
  ];
  return lines.map((text) => ({ text: `    ${text}`, role: 'site' }));
}

function placeKey({ className, method, line }: Site): string {
  return `${className} ${memberKey(method)} ${line}`;
}

function siteLines(findings: readonly Finding[], indent: string): ReportLine[] {
  const places = new Map<string, string | Site>();
  for (const { from, className, sites } of findings) {
    const isElsewhere = sites.every((site) => site.className !== from?.className) && from?.className !== className;
    if (from && isElsewhere) places.set(from.className, `in ${dottedName(from.className)}`);
    for (const site of sites) places.set(placeKey(site), site);
  }
  const hidden = places.size - SHOWN_SITES;
  const shown = [...places.values()];
  if (hidden > 1) shown.splice(SHOWN_SITES, hidden, `and ${hidden} more`);
  return shown.map((it) => ({ text: indent + (typeof it === 'string' ? it : `at ${describeSite(it)}`), role: 'site' }));
}
