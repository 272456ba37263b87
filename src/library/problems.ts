// The engine's problems and errors, as the library's callers see them.
import { chainOf, formatAddress } from '../archive/address';
import { isPassedOver } from '../archive/passedOver';
import { type Problem as EngineProblem, ProblemError, toProblem } from '../archive/problem';
import { JardiveError } from './error';
import type { Problem, ProblemKind, WalkOptions } from './types';

export function publicNotice({ address, message }: Omit<EngineProblem, 'kind'>): Omit<Problem, 'kind'> {
  return { address: formatAddress(address), chain: chainOf(address), message };
}

/** What is passed over has a channel of its own, and is never thrown. */
function publicKind({ kind }: Pick<EngineProblem, 'kind'>): ProblemKind {
  return kind === 'passed-over' ? 'unsupported' : kind;
}

function publicProblem(problem: EngineProblem): Problem {
  return { ...publicNotice(problem), kind: publicKind(problem) };
}

function errorOf(problems: readonly Problem[]): JardiveError {
  const [{ address, kind, message }] = problems;
  const more = problems.length > 1 ? ` (and ${problems.length - 1} more)` : '';
  return new JardiveError(kind, `${address}: ${message}${more}`, problems);
}

/** An abort's reason and the caller's own errors stay as they are. */
export function publicError(error: unknown): unknown {
  if (!(error instanceof ProblemError)) return error;
  if (!error.address) return new JardiveError(publicKind(error), error.message);
  return errorOf([publicProblem(toProblem(error, error.address))]);
}

/** Problems go to the caller's listener. If there is none, `finish` throws them, so that none is missed. */
export function problemChannel({ onProblem, onPassedOver }: WalkOptions): {
  readonly report: (problem: EngineProblem) => void;
  readonly finish: () => void;
} {
  const unheard: Problem[] = [];
  return {
    report(problem) {
      if (isPassedOver(problem)) onPassedOver?.({ ...publicNotice(problem), reason: problem.reason });
      else if (onProblem) onProblem(publicProblem(problem));
      else unheard.push(publicProblem(problem));
    },
    finish() {
      if (unheard.length > 0) throw errorOf(unheard);
    },
  };
}
