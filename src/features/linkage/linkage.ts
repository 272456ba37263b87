// The errors that the JVM would raise as it links a class path, found without running it.
import { type Address, archiveOf, fileAddress, nameOf } from '../../archive/address';
import { ProblemError } from '../../archive/problem';
import { compareVersions } from '../../classpath/compareVersions';
import { parseFileName } from '../../classpath/parseFileName';
import type { ResolveOptions, ResolvedClassPath } from '../../classpath/resolution';
import type { Engine } from '../../engine/engine';
import type { ReportOptions } from '../../engine/report';
import { scopeOf } from '../../search/scope';
import { classesNamed } from '../which/which';
import type { CheckReport, Finding, Remedy } from './finding';
import { parseJvmMessage } from './jvmMessage';

export type * from './finding';
export { parseJvmMessage };

export interface CheckOptions extends ResolveOptions, ReportOptions {
  /** Gives the findings of excused groups too. */
  readonly all?: boolean;
  /** The JVM's message, or a stack trace. The report then has `explanations` of it, and no groups. */
  readonly error?: string;
  /** Looks for no other versions of libraries in the local repository. */
  readonly onlyClassPath?: boolean;
}

/** `starts` is a project, a built program, or several paths that are one class path in that order. */
export async function check(
  engine: Engine,
  starts: readonly Address[],
  options: CheckOptions = {},
): Promise<CheckReport> {
  const { signal, scope, repository, jdk, jdkCandidates, within } = options;
  const request = { starts, options: { scope, repository, jdk, jdkCandidates, within } };
  const classPaths =
    starts.length > 0 ? await engine.work('classPathsInOrder', request, signal, { isLight: true }).result() : [];
  return checkResolved(engine, classPaths, options);
}

/** Each class path is checked apart. */
export async function checkResolved(
  engine: Engine,
  classPaths: readonly ResolvedClassPath[],
  { signal, onProgress, all, error, repository, onlyClassPath }: CheckOptions = {},
): Promise<CheckReport> {
  const message = error === undefined ? undefined : parseJvmMessage(error);
  if (error !== undefined && !message) {
    throw new ProblemError(
      'invalid',
      'the text has no linkage error; expected one such as "java.lang.NoSuchMethodError: ..."',
    );
  }
  const files = classPaths.reduce((sum, { entries }) => sum + entries.length, 0);
  let done = 0;
  for await (const step of engine
    .work('checkClassPaths', { classPaths, repository, onlyClassPath, all, message }, signal, { isLight: true })
    .values()) {
    if (step.type === 'report')
      return step.repository ? withAbsentLibraries(engine, step.report, step.repository, signal) : step.report;
    onProgress?.({ filesDone: ++done, files, bytesDone: done, bytes: files, isTotalKnown: true });
  }
  throw new ProblemError('failed', 'the check ended without a report');
}

/** Each class costs a pass over the directories of the whole repository. */
const MAX_SEARCHES = 4;

/** For what is absent altogether and fails the check, looks for the libraries in the local repository that have it. */
async function withAbsentLibraries(
  engine: Engine,
  report: CheckReport,
  repository: string,
  signal?: AbortSignal,
): Promise<CheckReport> {
  const scope = scopeOf([fileAddress(repository)], { archiveDepth: 1 });
  const searched = new Map<string, Address[]>();
  const complete = async (findings: readonly Finding[]): Promise<{ findings: Finding[]; remedies: Remedy[] }> => {
    const names = [...new Set(findings.map(({ className }) => className))];
    for (const name of names) {
      if (searched.has(name) || searched.size === MAX_SEARCHES) continue;
      const found = await classesNamed(engine, scope, name, signal);
      searched.set(
        name,
        found.filter(({ steps }) => steps.at(0)?.name === `${name}.class`),
      );
    }
    const [first = [], ...others] = names.map((name) => searched.get(name) ?? []);
    const jars = first.filter(({ file }) => others.every((copies) => copies.some((it) => it.file === file)));
    const remedies = jars.map((copy) => remedyAt(archiveOf(copy)!));
    return {
      findings: findings.map((it) => ({ ...it, elsewhere: searched.get(it.className) ?? [] })),
      remedies: remedies.sort(
        (a, b) => a.artifact!.localeCompare(b.artifact!) || compareVersions(b.version ?? '', a.version ?? ''),
      ),
    };
  };
  const groups = [];
  for (const group of report.groups) {
    groups.push((group.lacker ?? group.excuse) ? group : { ...group, ...(await complete(group.findings)) });
  }
  const explanations = [];
  for (const explanation of report.explanations) {
    const found = explanation.lacker ? undefined : await complete([explanation.finding]);
    explanations.push(found ? { ...explanation, finding: found.findings[0], remedies: found.remedies } : explanation);
  }
  return { ...report, groups, explanations };
}

function remedyAt(address: Address): Remedy {
  const { artifact, version, stem } = parseFileName(nameOf(address));
  return { address, label: version ? `${artifact} ${version}` : stem, artifact, version, isOnClassPath: false };
}
