// The class paths of one project or program, resolved again whenever a file that they came from has changed.
import { nameOf } from '../archive/address';
import { isFolder } from '../archive/onDisk';
import { type Problem, toProblem } from '../archive/problem';
import {
  type Resolution,
  type ResolveOptions,
  type ResolvedClassPath,
  type Start,
  unresolved,
} from '../projects/resolution';
import { classPaths } from './classPaths';
import type { Engine } from './engine';

export class FollowedClassPaths {
  /** Why it could not be resolved at all, the last time that it was asked. */
  failure?: Problem;
  private last?: Resolution & { readonly stamp?: string };
  private reading?: Promise<readonly ResolvedClassPath[]>;

  constructor(
    private readonly engine: Engine,
    private readonly start: Start,
    private readonly options: ResolveOptions,
  ) {}

  /** The very same objects for as long as nothing has changed. What cannot be resolved at all is one with a gap. */
  current(): Promise<readonly ResolvedClassPath[]> {
    return (this.reading ??= this.read().finally(() => (this.reading = undefined)));
  }

  private async read(): Promise<readonly ResolvedClassPath[]> {
    const { engine, start, last } = this;
    if (last && last.stamp === (await engine.browse('stampFiles', last.watched).result()).stamp) return last.classPaths;
    const started = Date.now();
    let failure: Problem | undefined;
    const resolution = await classPaths(engine, start, this.options).catch((error): Resolution => {
      const gap = (failure = toProblem(error, start));
      return { classPaths: [unresolved('folder', nameOf(start), start, gap)], watched: [gap.address.file] };
    });
    const watched = [...resolution.watched, start.file];
    const { stamp, changed } = await engine.browse('stampFiles', watched).result();
    // A file that was written during the resolution may have been read before that.
    const isSettled = changed < started || changed > Date.now();
    // A folder that has no class path may get one anywhere below it.
    const canLast = isSettled && !(failure && isFolder(start.file));
    const isSame = last && JSON.stringify(last.classPaths) === JSON.stringify(resolution.classPaths);
    this.last = { classPaths: (isSame ? last : resolution).classPaths, watched, stamp: canLast ? stamp : undefined };
    this.failure = failure;
    return this.last.classPaths;
  }
}
