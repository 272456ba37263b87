// The class paths below a folder by the answer that Gradle gave when it was last asked, and whether that still holds.
import { basename, relative } from 'node:path';
import { fileAddress } from '../../archive/address';
import { isInside, throughLinks } from '../../archive/confinement';
import { groupBy } from '../../archive/groupBy';
import { foldersUpFrom } from '../projectFiles';
import { type Gap, type ResolvedClassPath, gapIn, unresolved } from '../resolution';
import type { Resolving } from '../resolving';
import { type Answer, answerFile, readAnswer } from './answer';
import { answeredClassPath } from './answeredClassPath';
import { AnsweredFiles } from './answeredFiles';
import { changesSince } from './buildInputs';
import { type Outdated, byAsking } from './gradleCommand';

/** Of the nearest build that has this folder as a project. A string says why the answer that is kept is of no use. */
export function answerAbout(folder: string, { files, machine }: Resolving): Answer | string | undefined {
  let fault: string | undefined;
  for (const root of new Set([...foldersUpFrom(folder), ...foldersUpFrom(throughLinks(folder))])) {
    const file = answerFile(root, machine);
    if (!file) return undefined;
    files.watched.add(file);
    const stored = readAnswer(file, root);
    if (typeof stored === 'string') fault ??= stored;
    else if (stored && [stored.root, ...stored.projects.map((it) => it.folder)].some((it) => isSame(it, folder)))
      return stored;
  }
  return fault;
}

/** For a folder with a script that Gradle's answer about the build around it, if it still holds, does not have. */
export function isLeftOutOf(root: string, resolving: Resolving): boolean {
  const answer = answerAbout(root, resolving);
  return typeof answer === 'object' && stalenessOf(answer, root, resolving).length === 0;
}

export function answeredClassPaths(folder: string, answer: Answer, resolving: Resolving): ResolvedClassPath[] {
  const build = new AnsweredFiles(answer, resolving);
  const stale = stalenessOf(answer, folder, resolving);
  const [real, isWhole] = [throughLinks(folder), isSame(answer.root, folder)];
  const modules = answer.projects.filter(({ paths }) => Object.keys(paths).length > 0);
  const namesakes = groupBy(modules, ({ name }) => name);
  const found = modules
    .filter((project) => isWhole || isInside(project.folder, folder) || isInside(project.folder, real))
    .map((project) => {
      resolving.context.checkpoint();
      const { gaps, ...rest } = answeredClassPath(project, build);
      const name = (namesakes.get(project.name)!.length > 1 && project.path.slice(1)) || project.name;
      return { ...rest, name, gaps: [...stale, ...gaps] };
    });
  if (found.length > 0) return found;
  const none = gapIn(folder, 'unsupported', 'Gradle has no class path for the JVM here');
  return [{ ...unresolved('gradle', basename(folder), fileAddress(folder), stale[0] ?? none), build: answer.root }];
}

/** One gap for the whole build, or none if the answer holds. */
function stalenessOf({ root, digests, inputs }: Answer, start: string, { files }: Resolving): Gap[] {
  const { changed, unseen, state } = changesSince(digests, inputs, files);
  const gaps = unseen.slice(0, 1).map((path) => files.refusal(start, "what Gradle's answer depends on", path));
  if (changed.length === 0) return gaps;
  const [first] = changed;
  const name = isInside(first, root) ? relative(root, first) : first;
  const what = changed.length > 1 ? `${name} and ${changed.length - 1} more have` : `${name} has`;
  const gap = gapIn(root, 'changed', `Gradle's answer is out of date, since ${what} changed`);
  const outdated: Outdated = { ...gap, ...byAsking(root), buildState: state };
  return [outdated, ...gaps];
}

function isSame(stored: string, folder: string): boolean {
  return stored === folder || stored === throughLinks(folder);
}
