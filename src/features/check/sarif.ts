// A check's results as SARIF 2.1.0, which build servers and code scanning show beside the source.
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../../package.json';
import { formatAddress } from '../../archive/address';
import { groupBy } from '../../archive/groupBy';
import { isPassedOver } from '../../archive/passedOver';
import type { Problem } from '../../archive/problem';
import { dottedName } from '../../java/className';
import type { CheckReport, Excuse, Finding, FindingGroup, WarningGroup } from './finding';
import type { Places, TextPlace } from './places';
import { WARNINGS, describeWarnings } from './warningWords';
import { EXCUSES, adviceOn, byNeed, describeFinding, describeGroup, describeSite, listed, verdictOf } from './wording';

export interface SarifRun {
  /** The folder that locations are relative to. */
  readonly root: string;
  readonly isIncomplete: boolean;
  readonly problems: readonly Problem[];
  readonly notes: readonly string[];
}

type Group = FindingGroup | WarningGroup;

const ROOT = 'SRCROOT';

export function sarifLog(report: CheckReport, places: Places, run: SarifRun): object {
  const { root, isIncomplete, problems, notes } = run;
  const results = [...report.groups, ...report.warnings].flatMap((group) =>
    byNeed(group.findings).flatMap((same) => resultsOf(same, group, places, root)),
  );
  const rules = [...new Set(results.map(({ ruleId }) => ruleId))].sort().map(ruleOf);
  const toolExecutionNotifications = [
    ...problems.map((it) => ({
      level: isPassedOver(it) ? 'note' : 'error',
      message: messageOf([`${formatAddress(it.address)}: ${it.message}`]),
    })),
    ...notes.map((note) => ({ level: 'note', message: messageOf([note]) })),
  ];
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'Jardive', version, rules } },
        invocations: [{ executionSuccessful: !isIncomplete, toolExecutionNotifications }],
        originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(root + sep).href } },
        columnKind: 'utf16CodeUnits',
        results,
      },
    ],
  };
}

function ruleOf(id: string): object {
  const warned = Object.entries(WARNINGS).find(([warning]) => warning === id)?.[1];
  const text = warned ? `A use of ${warned}` : `The JVM would raise ${id}`;
  return { id, shortDescription: { text }, defaultConfiguration: { level: warned ? 'warning' : 'error' } };
}

/**
 * For findings with one need. Viewers show only a result's first location, so each line of the user's has a result.
 * What has no such line is one result, on the dependency in the build file, or else on the file that has the class.
 */
function resultsOf(same: readonly Finding[], group: Group, places: Places, root: string): { ruleId: string }[] {
  const fallback = (finding: Finding): TextPlace | { file: string } =>
    places.dependencyOf(group) ?? { file: (finding.from ?? group.needer).address.file };
  const placed = same.flatMap((finding) => {
    const calls = places.callsOf(finding);
    return (calls.length > 0 ? calls : [fallback(finding)]).map((place) => ({ finding, at: locationOf(place, root) }));
  });
  return [...groupBy(placed, ({ at }) => JSON.stringify(at)).values()].map((here) => {
    const findings = here.map(({ finding }) => finding);
    const classes = new Set(findings.flatMap(({ from }) => (from ? dottedName(from.className) : [])));
    const logicalLocations = [...classes].map((fullyQualifiedName) => ({ fullyQualifiedName, kind: 'type' }));
    const { excuse } = group;
    const isWarning = 'warning' in group;
    return {
      ruleId: isWarning ? group.warning : findings[0].error,
      level: isWarning ? 'warning' : levelOf(excuse),
      message: messageOf(sentencesOn(findings, group)),
      locations: [{ physicalLocation: here[0].at, logicalLocations }],
      ...(excuse === 'accepted' && { suppressions: [{ kind: 'external', justification: EXCUSES[excuse].label }] }),
    };
  });
}

function levelOf(excuse: Excuse | undefined): string {
  if (!excuse || excuse === 'accepted') return 'error';
  return verdictOf(excuse) === 'undecided' ? 'warning' : 'note';
}

function sentencesOn(findings: readonly Finding[], group: Group): string[] {
  const users = findings.flatMap(({ from, sites }) =>
    sites.length > 0 ? sites.map((it) => `at ${describeSite(it)}`) : from ? `in ${dottedName(from.className)}` : [],
  );
  const need = [describeFinding(findings[0]), ...(users.length > 0 ? [listed([...new Set(users)])] : [])].join(', ');
  if ('warning' in group) return [need, describeWarnings(group)];
  const { path = [] } = findings[0];
  const way = path.length > 1 ? [`the program gets there by ${path.map((it) => describeSite(it)).join(' > ')}`] : [];
  const rest = group.excuse
    ? [`${verdictOf(group.excuse)}: ${EXCUSES[group.excuse].label}`]
    : adviceOn(group, group.findings);
  return [need, ...way, describeGroup(group), ...rest];
}

/** Braces would make a placeholder (3.11.5), and `[text](uri)` a link (3.11.6). A name in a class may have both. */
function messageOf(sentences: readonly string[]): { text: string } {
  return { text: sentences.map((it) => `${it.replace(/[{}]/g, '$&$&').replaceAll('](', '] (')}.`).join('\n') };
}

function locationOf(place: TextPlace | { file: string }, root: string): object {
  const path = relative(root, place.file);
  const parts = path.split(sep);
  const artifactLocation =
    parts[0] === '..' || isAbsolute(path)
      ? { uri: pathToFileURL(resolve(place.file)).href }
      : { uri: parts.map(encodeURIComponent).join('/'), uriBaseId: ROOT };
  if (!('start' in place)) return { artifactLocation };
  const { start, end } = place;
  return {
    artifactLocation,
    region: { startLine: start.line, startColumn: start.column, endLine: end.line, endColumn: end.column },
  };
}
