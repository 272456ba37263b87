// `check` beside `jdeps --missing-deps`, on one class path of about 20,000 classes.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import JSZip from 'jszip';
import { fileAddress } from '../../src/archive/address';
import { check } from '../../src/features/check/check';
import { compareVersions } from '../../src/projects/compareVersions';
import { scratch } from '../support/scratch';
import { jardive, peakMemory, race } from './contenders';
import { median } from './median';
import { faster, under, within } from './table';
import { timed, withEngine } from './warm';

const CLASSES = 20_000;
const OWN_CLASSES = 200;

/** The newest version of each library. `jdeps` refuses a modular jar whose required modules are not all there. */
export async function largeClassPath(jars: readonly string[]): Promise<{ chosen: string[]; classes: number }> {
  const version = (jar: string): string => basename(dirname(jar));
  const newest = new Map(
    jars.toSorted((a, b) => compareVersions(version(a), version(b))).map((jar) => [dirname(dirname(jar)), jar]),
  );
  const chosen: string[] = [];
  let classes = 0;
  for (const jar of [...newest.values()].sort()) {
    const names = Object.keys((await JSZip.loadAsync(readFileSync(jar))).files).filter((name) =>
      name.endsWith('.class'),
    );
    if (
      names.length === 0 ||
      classes + names.length > 1.05 * CLASSES ||
      names.some((name) => name.endsWith('module-info.class'))
    )
      continue;
    chosen.push(jar);
    if ((classes += names.length) >= CLASSES) break;
  }
  return { chosen, classes };
}

export async function linkage({ repository, jars }: { repository: string; jars: readonly string[] }): Promise<void> {
  const { chosen, classes } = await largeClassPath(jars);
  const found = (): string => '';
  const contender = { ...jardive('check', '--repository', repository, ...chosen), found };
  const command = ['jdeps', '--missing-deps', '--multi-release', 'base', ...chosen];
  const [ours, peer] = race(
    repository,
    [contender, { label: '`jdeps --missing-deps`', needs: 'jdeps', command, found }],
    9,
    Infinity,
  );
  faster(
    `\`check\`, ${chosen.length} jars with ${classes.toLocaleString('en-US')} classes`,
    { ...ours, entries: undefined },
    peer,
    1,
  );
  under('memory, `check`', peakMemory(repository, contender), 'MB', 500);
  within(
    "a second `check` on a running engine, after the project's classes changed",
    ...(await checkTwice(repository, chosen)),
    0.2,
  );
}

/** The last library of some size is unpacked to be the project's own classes, and all of them are written again. */
async function checkTwice(repository: string, jars: readonly string[]) {
  const classesOf = async (jar: string) => (await JSZip.loadAsync(readFileSync(jar))).file(/\.class$/);
  let own = jars.length - 1;
  while (own > 0 && (await classesOf(jars[own])).length < OWN_CLASSES) own--;
  const classes = await classesOf(jars[own]);
  const files = await Promise.all(classes.map(async (it) => [it.name, await it.async('nodebuffer')] as const));
  const folder = await scratch(Object.fromEntries(files));
  const starts = [folder, ...jars.toSpliced(own, 1)].map(fileAddress);

  const [first, second]: number[][] = [[], []];
  for (let run = 0; run < 5; run++) {
    await withEngine(async (engine) => {
      const before = await timed(() => check(engine, starts, { repository }));
      for (const [name, bytes] of files) writeFileSync(join(folder, name), bytes);
      const after = await timed(() => check(engine, starts, { repository }));
      assert.deepEqual(after.result, before.result);
      first.push(before.seconds);
      second.push(after.seconds);
    });
  }
  return [
    { seconds: median(second) },
    { seconds: median(first), label: `the first, with ${files.length} own classes` },
  ] as const;
}
