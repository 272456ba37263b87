// The errors that the JVM would raise as it links a class path, found without running it.
import type { Address } from '../../archive/address';
import { ProblemError } from '../../archive/problem';
import type { Engine } from '../../engine/engine';
import type { ReportOptions } from '../../engine/report';
import type { ResolveOptions, ResolvedClassPath } from '../../projects/resolution';
import type { Checked } from './checkClassPaths';
import type { CheckReport } from './finding';
import type { FoundWays, WaysRequest } from './findWays';
import { missingClass, parseJvmMessage } from './pastedError';

export type * from './finding';
export type { FoundWays, Way } from './findWays';
export { missingClass, parseJvmMessage };

export interface CheckOptions extends ResolveOptions, ReportOptions {
  /** Gives the findings of excused groups too. */
  readonly all?: boolean;
  /** The JVM's message, or a stack trace. The report then has `explanations` of it, and no groups. */
  readonly error?: string;
  /** The classes at which the program starts, as they were typed. */
  readonly main?: readonly string[];
  /** The Java release that it must run on. By default the project's. */
  readonly release?: number;
  /** The entries of a baseline. What it has gets the excuse `accepted`. */
  readonly baseline?: readonly string[];
  /** Looks for no other versions of libraries in the local repository. */
  readonly onlyClassPath?: boolean;
}

/** `starts` is a project, a built program, or several paths that are one class path in that order. */
export function check(engine: Engine, starts: readonly Address[], options: CheckOptions = {}): Promise<CheckReport> {
  const { scope, repository, jdk, jdkCandidates, within } = options;
  const resolving = { scope, repository, jdk, jdkCandidates, within };
  return runCheck(engine, starts.length > 0 ? { starts, options: resolving } : { classPaths: [] }, options);
}

/** Each class path is checked apart. */
export function checkResolved(
  engine: Engine,
  classPaths: readonly ResolvedClassPath[],
  options: CheckOptions = {},
): Promise<CheckReport> {
  return runCheck(engine, { classPaths }, options);
}

/** What `check` takes these starts for. */
export function classPathsInOrder(
  engine: Engine,
  starts: readonly Address[],
  options: ResolveOptions,
  signal?: AbortSignal,
): Promise<readonly ResolvedClassPath[]> {
  return engine.work('classPathsInOrder', { starts, options }, signal, engine.classPlacement).result();
}

/** On the thread that keeps what a check has read. */
export function waysTo(engine: Engine, request: WaysRequest, signal?: AbortSignal): Promise<FoundWays> {
  return engine.work('findWays', request, signal, engine.classPlacement).result();
}

async function runCheck(
  engine: Engine,
  checked: Checked,
  {
    signal,
    onProgress,
    all,
    error,
    main,
    release,
    baseline,
    repository,
    onlyClassPath,
    jdk,
    jdkCandidates,
  }: CheckOptions,
): Promise<CheckReport> {
  const message = error === undefined ? undefined : parseJvmMessage(error);
  if (error !== undefined && !message) {
    throw new ProblemError(
      'invalid',
      'the text has no linkage error; expected one such as "java.lang.NoSuchMethodError: ..."',
    );
  }
  if (message?.unread !== undefined) {
    const cause = `the message of ${message.error} cannot be read: "${message.unread.slice(0, 200)}"`;
    throw new ProblemError('invalid', `${cause}; expected the whole line, as the JVM has written it`);
  }
  let done = 0;
  const request = {
    checked,
    repository,
    onlyClassPath,
    all,
    message,
    main,
    release,
    baseline,
    jdks: { jdk, jdkCandidates },
  };
  for await (const step of engine.work('checkClassPaths', request, signal, engine.classPlacement).values()) {
    if (step.type === 'report') return step.report;
    onProgress?.({ filesDone: ++done, files: step.of, bytesDone: done, bytes: step.of, isTotalKnown: true });
  }
  throw new ProblemError('failed', 'the check ended without a report');
}
