// The one way to say that something could not be read.
import { type Address, formatAddress } from './address';
import { distinctBy } from './groupBy';

export type ProblemKind =
  /** No such file, entry or class. */
  | 'not-found'
  /** The file system refused: no permission, a dangling link, an I/O error. */
  | 'unreadable'
  /** The name promises an archive, and the content is something else. */
  | 'not-an-archive'
  /** Another format that rightly has an archive's suffix, such as a WinRAR `.rar`. A search takes it as a plain file. */
  | 'other-format'
  /** Truncated, a wrong checksum, or a structure that contradicts itself. */
  | 'damaged'
  /** Well formed, in a format or method that Jardive does not read. */
  | 'unsupported'
  | 'encrypted'
  /** One of the configurable limits was reached. */
  | 'limit'
  /** The file changed while it was being read. */
  | 'changed'
  /** An extraction could not, or would not, write its output. */
  | 'unwritable'
  /** The request is wrong: a bad regex, an unknown encoding, a folder where a file is needed. */
  | 'invalid'
  /** A worker or the decompiler died, or Jardive has a bug. */
  | 'failed'
  /** No fault, and no problem to the user: see `PassedOver`. */
  | 'passed-over';

export interface Problem {
  readonly address: Address;
  readonly kind: ProblemKind;
  /** The cause alone, in lower case and without the address. */
  readonly message: string;
}

/** A problem among the other values of a walk or a job. */
export interface ProblemValue {
  readonly type: 'problem';
  readonly problem: Problem;
}

/** A problem on its way up. Parsers throw it without an address; whoever knows the address adds it. */
export class ProblemError extends Error {
  override readonly name = 'ProblemError';

  constructor(
    readonly kind: ProblemKind,
    message: string,
    readonly address?: Address,
  ) {
    super(message);
  }
}

const SYSTEM_CAUSES: Readonly<Record<string, readonly [ProblemKind, string]>> = {
  ENOENT: ['not-found', 'no such file or folder'],
  ENOTDIR: ['not-found', 'no such file or folder'],
  EACCES: ['unreadable', 'no permission'],
  EPERM: ['unreadable', 'no permission'],
  EBUSY: ['unreadable', 'locked by another program'],
  ELOOP: ['unreadable', 'a symbolic link that leads to itself'],
  ENAMETOOLONG: ['unreadable', 'the name is too long for this file system'],
  ENOSPC: ['unwritable', 'no space left on the device'],
  EROFS: ['unwritable', 'a read-only file system'],
};

/** Turns anything thrown while working on `address` into a value. */
export function toProblem(error: unknown, address: Address): Problem {
  if (error instanceof ProblemError) {
    return { address: error.address ?? address, kind: error.kind, message: error.message };
  }
  const { code = '', syscall, message = String(error) } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  const [kind, cause] = SYSTEM_CAUSES[code] ?? [syscall ? 'unreadable' : 'failed', message];
  return { address, kind, message: cause };
}

/** The same error, sure to carry an address. */
export function errorAt(error: unknown, address: Address): ProblemError {
  const problem = toProblem(error, address);
  return new ProblemError(problem.kind, problem.message, problem.address);
}

/** Each cause at an address once, although several parts of a run may have met it. */
export function distinctProblems<Found extends Problem>(problems: readonly Found[]): Found[] {
  return distinctBy(problems, ({ address, message }) => `${formatAddress(address)}\0${message}`);
}
