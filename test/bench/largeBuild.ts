// `jardive classpath` on a Maven build of 500 modules, which depend on each other and on real libraries.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { fileAddress } from '../../src/archive/address';
import { resolveClassPaths } from '../../src/projects/resolveClassPaths';
import { seeded } from '../fuzz/random';
import { contextOf } from '../support/inProcess';
import { type Files, dependency, manages, modules, needs, parent, pom } from '../support/maven';
import { scratch, writeFiles } from '../support/scratch';
import { type RealLibrary, needing, realLibraries } from '../verify/classPath/projects';
import { jardive, measuredOnce } from './contenders';
import { row, time, under, within } from './table';

const MODULES = 500;
const LIBRARIES = 40;

/** `before` is the folder of another build of Jardive. */
export async function largeBuildRows(repository: string, before?: string): Promise<void> {
  const folder = await scratch(largeBuild(await completeLibraries(repository)));
  const contender = jardive('classpath', '--repository', repository);
  const ours = measuredOnce(folder, contender);
  const work = `\`classpath\`, ${MODULES} modules`;
  if (before) {
    const other = measuredOnce(folder, { command: contender.command.with(1, join(before, 'dist/cli.js')) });
    assert.equal(ours.printed, other.printed, 'the two builds give other class paths');
    within(
      `${work}, processor time`,
      ours,
      { ...other, label: `\`--before\` (${Math.round(other.megabytes)} MB)` },
      0.25,
    );
  } else {
    row(`${work}, processor time`, time(ours.seconds), '`--before`: not given', '', '≤ 0.25×');
  }
  under(`memory, ${work}`, ours.megabytes, 'MB', 400);
}

/** Each module needs five of the forty before it, so the last ones have nearly all others on their class path. */
function largeBuild(libraries: readonly RealLibrary[]): Files {
  const { below, pick } = seeded(1);
  const names = Array.from({ length: MODULES }, (_, at) => `m${at}`);
  const managed = manages(...names.map((name) => `${name}:\${project.version}`));
  const files: Files = { 'pom.xml': pom('top:1', modules(...names), managed) };
  for (const [at, name] of names.entries()) {
    const siblings = Array.from({ length: Math.min(at, 5) }, () => names[at - 1 - below(Math.min(at, 40))]);
    const real = libraries.length > 0 ? [pick(libraries), pick(libraries)] : [];
    const declared = real.map(({ groupId, library }) => dependency(library, { groupId }));
    files[`${name}/pom.xml`] = pom(`${name}:1`, parent('top:1'), needs(...new Set([...siblings, ...declared])));
    files[`${name}/target/classes/`] = '';
  }
  return files;
}

/** From all over the repository. Nothing that one needs by itself is missing. */
async function completeLibraries(repository: string): Promise<RealLibrary[]> {
  const folder = await scratch();
  const all = realLibraries(repository);
  const chosen: RealLibrary[] = [];
  for (let at = 0; at < all.length && chosen.length < LIBRARIES; at++) {
    const library = all[(at * 7919) % all.length];
    await writeFiles(folder, { 'pom.xml': needing('bench', [library]) });
    const { classPaths } = await resolveClassPaths(fileAddress(folder), { repository }, contextOf());
    if (classPaths[0].gaps.length === 0) chosen.push(library);
  }
  return chosen;
}
