// Decompiling on every core beside decompiling on one: a patch of two versions, and the export of a library's sources.
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { scratch } from '../support/scratch';
import { jardive, race } from './contenders';
import { faster, row } from './table';

const VERSIONS = ['2.10.1', '2.13.2'];
/** One decompiler already keeps a second core partly busy, with V8's compiler and collector. */
const TARGET = 1.1;

export async function sourceRows(repository: string): Promise<void> {
  const [old, fresh] = VERSIONS.map((it) => join(repository, `com/google/code/gson/gson/${it}/gson-${it}.jar`));
  if (!existsSync(old) || !existsSync(fresh))
    return row(`decompiling: no Gson ${VERSIONS.join(' and ')}`, '', '', '', `${TARGET}×`);
  const work = {
    [`\`diff --patch\`, Gson ${VERSIONS.join(' to ')}`]: ['diff', '--patch', old, fresh],
    [`\`extract --decompile\`, ${basename(fresh)}`]: ['extract', '--decompile', '--force', fresh, '-o', 'sources'],
  };
  for (const [title, args] of Object.entries(work)) {
    const run = (...more: string[]) => jardive(...args, '--no-index', ...more);
    const [all, one] = race(await scratch(), [run(), run('--threads', '1')], 3);
    faster(title, { ...all, entries: undefined }, { ...one, label: '`--threads 1`' }, TARGET);
  }
}
