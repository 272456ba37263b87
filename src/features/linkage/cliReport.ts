// A check's results as lines for people.
import { escapeControls, formatAddress } from '../../archive/address';
import type { Output, Style } from '../../cli/output';
import { dottedName } from '../../java/className';
import type { CheckedClassPath, Explanation, Finding, FindingGroup } from './finding';
import {
  EXCUSES,
  adviceOn,
  adviceOnError,
  byNeed,
  describeFinding,
  describeGroup,
  describeNear,
  describeSite,
} from './wording';

/** `--json` has them all. */
const SHOWN_SITES = 3;

type Print = (indent: number, text: string, style?: Style) => void;

function printer(output: Output): Print {
  return (indent, text, style) =>
    output.line('  '.repeat(indent) + (style ? output.paint(style, escapeControls(text)) : escapeControls(text)));
}

export function printGroup(group: FindingGroup, classPaths: readonly CheckedClassPath[], output: Output): void {
  const { classPath, excuse, findings } = group;
  if (findings.length === 0) return;
  const print = printer(output);
  const title = `${classPaths.length > 1 ? `${classPath}: ` : ''}${describeGroup(group)}`;
  print(0, excuse ? `${title} (no error: ${EXCUSES[excuse].label})` : title, excuse ? 'changed' : 'hit');
  for (const advice of excuse ? [] : adviceOn(group, findings)) print(1, advice);
  for (const same of byNeed(findings)) printNeed(same, 1, print);
  output.line('');
}

export function printExplanation(
  explanation: Explanation,
  classPaths: readonly CheckedClassPath[],
  output: Output,
): void {
  const { classPath, finding, fails, nearest } = explanation;
  const print = printer(output);
  if (classPaths.length > 1) print(0, `${classPath}:`);
  if (fails) printNeed([finding], 0, print);
  else print(0, describeFinding(finding));
  if (finding.provider) print(1, `loaded: ${formatAddress(finding.provider)}`);
  for (const member of nearest) print(1, `it has: ${describeNear(member)}`);
  for (const address of finding.elsewhere) print(1, `would do: ${formatAddress(address)}`);
  for (const advice of adviceOnError(explanation)) print(1, advice);
}

function printNeed(findings: readonly Finding[], indent: number, print: Print): void {
  const [first] = findings;
  print(indent, `${first.error}: ${describeFinding(first)}`);
  const places = findings.flatMap(({ from, className, sites }) => {
    const isElsewhere = sites.every((site) => site.className !== from?.className) && from?.className !== className;
    return [
      ...(from && isElsewhere ? [`in ${dottedName(from.className)}`] : []),
      ...sites.map((it) => `at ${describeSite(it)}`),
    ];
  });
  const distinct = [...new Set(places)];
  const shown = distinct.length > SHOWN_SITES + 1 ? distinct.slice(0, SHOWN_SITES) : distinct;
  for (const place of shown) print(indent + 1, place, 'dim');
  if (shown !== distinct) print(indent + 1, `and ${distinct.length - shown.length} more`, 'dim');
}
