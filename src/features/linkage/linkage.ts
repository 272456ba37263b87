// The errors that the JVM would raise as it links a class path, found without running it.
import type { Address } from '../../archive/address';
import { ProblemError } from '../../archive/problem';
import type { ResolveOptions, ResolvedClassPath } from '../../classpath/resolution';
import type { Engine } from '../../engine/engine';
import type { ReportOptions } from '../../engine/report';
import type { CheckReport } from './finding';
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
  const request = { classPaths, repository, onlyClassPath, all, message, mayStartThread: engine.threads > 1 };
  for await (const step of engine.work('checkClassPaths', request, signal, { isLight: true }).values()) {
    if (step.type === 'report') return step.report;
    onProgress?.({ filesDone: ++done, files, bytesDone: done, bytes: files, isTotalKnown: true });
  }
  throw new ProblemError('failed', 'the check ended without a report');
}
