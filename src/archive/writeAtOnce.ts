// Writes a file of the user's, and never half-way.
import { randomUUID } from 'node:crypto';
import { access, constants, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileAddress } from './address';
import { realPath, renamePatiently } from './onDisk';
import { ProblemError, toProblem } from './problem';

/** Writing into the file itself would empty it first, and a full disk would leave it so. */
export async function writeAtOnce(path: string, bytes: Uint8Array): Promise<void> {
  const real = realPath(path);
  const partial = join(dirname(real ?? path), `.jardive-${randomUUID()}`);
  try {
    if (real) await access(real, constants.W_OK);
    await writeFile(partial, bytes, { mode: real && (await stat(real)).mode });
    renamePatiently(partial, real ?? path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    throw new ProblemError('unwritable', `cannot write ${path}: ${toProblem(error, fileAddress(path)).message}`);
  }
}
