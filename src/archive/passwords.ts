// The passwords that a reader may try, and what to say when none of them helps.
import { loadCrypto } from './loadCrypto';
import { ProblemError } from './problem';

/** What unpacking may draw on, apart from the archive's bytes. */
export interface Access {
  readonly passwords: readonly string[];
  /** Counts work, in bytes, against the limit on inflation. Throws at that limit, and once the job is cancelled. */
  readonly spend: (bytes: number) => void;
}

export const NO_ACCESS: Access = { passwords: [], spend() {} };

export function noPassword(): ProblemError {
  return new ProblemError('encrypted', 'encrypted, so its content was skipped');
}

export function wrongPassword({ passwords }: Access): ProblemError {
  const tried = passwords.length === 1 ? 'the one given does not' : `none of the ${passwords.length} given can`;
  return new ProblemError('encrypted', `wrong password: it is encrypted, and ${tried} open it`);
}

const marks = new WeakMap<readonly string[], string>();
let salt: Buffer | undefined;

/** Tells sets of passwords apart in the key of a cache, and gives none away: the salt dies with the thread. */
export function markOf(passwords: readonly string[]): string {
  if (passwords.length === 0) return '';
  if (!marks.has(passwords)) {
    const { createHmac, randomBytes } = loadCrypto();
    const hash = createHmac('sha256', (salt ??= randomBytes(16))).update(JSON.stringify(passwords));
    marks.set(passwords, hash.digest('base64'));
  }
  return marks.get(passwords)!;
}
