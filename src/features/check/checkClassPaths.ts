// A whole check, in a worker: reads the class paths, links them, and sorts out what fails.
import type { Address } from '../../archive/address';
import { type Problem, distinctProblems } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import { OpenFiles } from '../../classes/openFiles';
import { machineOf } from '../../projects/machine';
import { mavenRepository } from '../../projects/maven/settings';
import { type ResolveOptions, type ResolvedClassPath, isUnbuilt } from '../../projects/resolution';
import { Acceptance } from './baseline';
import { classPathsInOrder } from './classPathsInOrder';
import { DeclaredNeeds } from './declaredNeeds';
import { excuseFailures } from './excuses';
import { explainError, failuresMeant } from './explainError';
import type { CheckReport, CheckedClassPath, Explanation, FindingGroup, WarningGroup } from './finding';
import { groupFailures } from './groupFailures';
import { ProgramReader } from './loadedProgram';
import { blameMissingClasses, blameSuperclasses } from './blames';
import { OtherCopies } from './otherCopies';
import type { PastedError } from './pastedError';
import { expectMainClasses, lackingMains, mainClassesIn, startsAtApi } from './programReach';
import { linkForRelease, onRelease } from './release';
import { confirmed } from './suspectedFaults';
import { warningsOf } from './warnings';

/** Class paths, or the paths that are to be resolved to them. */
export type Checked =
  | { readonly classPaths: readonly ResolvedClassPath[] }
  | { readonly starts: readonly Address[]; readonly options: ResolveOptions };

export interface CheckRequest {
  readonly checked: Checked;
  readonly repository?: string;
  readonly onlyClassPath?: boolean;
  readonly all?: boolean;
  readonly message?: PastedError;
  readonly main?: readonly string[];
  readonly release?: number;
  /** Where a JDK for `release` is looked for. */
  readonly jdks?: ResolveOptions;
  readonly baseline?: readonly string[];
}

export type CheckStep =
  /** One more of so many entries has been read. */
  { readonly type: 'entry'; readonly of: number } | { readonly type: 'report'; readonly report: CheckReport };

export async function* checkClassPaths(request: CheckRequest, context: ReadContext): AsyncGenerator<CheckStep> {
  const { all = false, message, onlyClassPath } = request;
  const repository = onlyClassPath ? undefined : (request.repository ?? mavenRepository(machineOf()));
  const files = new OpenFiles(context);
  const reader = new ProgramReader(files);
  const needs = new DeclaredNeeds(files, repository);
  const foundMains = new Set<string>();
  const groups = new Map<string, FindingGroup>();
  const warnings = new Map<string, WarningGroup>();
  const acceptance = new Acceptance(request.baseline);
  const explanations: Explanation[] = [];
  const classPaths: CheckedClassPath[] = [];
  const problems: Problem[] = [];
  try {
    const { checked } = request;
    const resolvedPaths =
      'classPaths' in checked ? checked.classPaths : await classPathsInOrder(checked.starts, checked.options, context);
    const step = { type: 'entry', of: resolvedPaths.reduce((sum, { entries }) => sum + entries.length, 0) } as const;
    for (const given of resolvedPaths) {
      const resolved = await onRelease(given, request.release, request.jdks ?? {}, files);
      const { name, jdk, gaps, passedOver = [] } = resolved;
      const program = yield* reader.read(resolved, step);
      const copies = new OtherCopies(program, repository, files);
      const linkage = await linkForRelease(program, files);
      const found = await confirmed(linkage.failures, program, copies, files);
      const meant = message ? failuresMeant(message, found) : found;
      await blameMissingClasses(program, meant, copies);
      await blameSuperclasses(program, meant, copies);
      const named = mainClassesIn(program, request.main);
      for (const typed of named.keys()) foundMains.add(typed);
      const mains = [...named.values()];
      const withAllSites = all || message !== undefined;
      const byName = await excuseFailures(
        program,
        { ...linkage, failures: meant },
        { files, needs, mains, withAllSites },
      );
      const failures = message ? meant : [...meant, ...byName];
      acceptance.excuse(failures);
      const absent = failures.flatMap(({ lacker, excuse, blamed }) => (lacker || (excuse && !message) ? [] : blamed));
      const isNamed = message?.className !== undefined && !(await program.loader.load(message.className));
      await copies.lookFor(isNamed ? [message.className, ...absent] : absent);
      if (message) explanations.push(...(await explainError(message, failures, program, copies)));
      if (!message) {
        addDistinct(groups, await groupFailures(program, failures, copies, all));
        addDistinct(warnings, await warningsOf(program, failures, acceptance, all, files));
      }
      const { undecided, loaded, release, releaseLimit } = linkage;
      const errors = failures.filter(({ excuse }) => !excuse).length;
      classPaths.push({
        name,
        entries: program.entries.length,
        classes: loaded.length,
        errors,
        jdk,
        release,
        releaseLimit,
        undecided,
        startsAtApi: failures.length > 0 && startsAtApi(program, mains),
        isUnbuilt: isUnbuilt(resolved),
      });
      problems.push(...gaps, ...passedOver, ...linkage.problems, ...(await lackingMains(program)));
    }
  } finally {
    files.close();
  }
  expectMainClasses(request.main, foundMains);
  const report = {
    groups: [...groups.values()].sort((a, b) => Number(a.excuse !== undefined) - Number(b.excuse !== undefined)),
    explanations: explanations.some(({ fails }) => fails) ? explanations.filter(({ fails }) => fails) : explanations,
    warnings: [...warnings.values()].sort((a, b) => Number(b.isOwn) - Number(a.isOwn)),
    baseline: acceptance.entries,
    classPaths,
    problems: distinctProblems([...problems, ...reader.problems]),
  };
  yield { type: 'report', report };
}

/** Each module has a way of its own to a failure. */
function withoutWays(name: string, value: unknown): unknown {
  return name === 'path' ? undefined : value;
}

/** Modules that share two libraries would each tell what is wrong between them. */
function addDistinct<Group extends FindingGroup | WarningGroup>(
  known: Map<string, Group>,
  groups: readonly Group[],
): void {
  for (const group of groups) {
    const { needer, lacker } = group;
    const key = JSON.stringify(
      { ...group, classPath: undefined, needer: needer.address, lacker: lacker?.address },
      withoutWays,
    );
    if (!known.has(key)) known.set(key, group);
  }
}
