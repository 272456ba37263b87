// The server's PATHs over time: their class paths are resolved again when a file that they came from has changed.
import { resolve } from 'node:path';
import { fileAddress } from '../archive/address';
import { isInside, throughLinks } from '../archive/confinement';
import type { Jdk } from '../classes/classPath';
import { readClassPaths } from '../engine/classPaths';
import type { Engine } from '../engine/engine';
import { FollowedClassPaths } from '../engine/followedClassPaths';
import { findJdk } from '../projects/jdk';
import { typedPaths } from '../projects/listed/listedClassPaths';
import { machineOf } from '../projects/machine';
import type { TypedCoordinates } from '../projects/parseCoordinates';
import type { ResolveOptions, ResolvedClassPath } from '../projects/resolution';
import { spellingsOf } from '../projects/resolving';
import { type Reach, reachOf } from './reach';

export class Workspace {
  private readonly roots: readonly string[];
  private readonly followed: readonly FollowedClassPaths[];
  private readonly jdk?: Jdk;
  /** Where the entries of a listed class path may lie, beside the root. */
  private readonly chosen: readonly string[];
  /** Those, and the files of the libraries that were named by coordinates. */
  private readonly admitted: Set<string>;
  private known?: { readonly found: readonly (readonly ResolvedClassPath[])[]; readonly reach: Reach };

  /** From here on the engine reads nothing outside. Throws if its settings name a JDK that is none. */
  constructor(
    private readonly engine: Engine,
    paths: readonly string[],
    private readonly options: ResolveOptions,
    private readonly classPath?: string,
  ) {
    const all = [...new Set(paths.map((path) => resolve(path)))];
    this.roots = classPath ? all.slice(0, 1) : all;
    this.chosen = classPath ? [...all.slice(1), ...chosenBy(classPath, all[0])] : [];
    this.admitted = spellingsOf(this.chosen);
    this.followed = this.roots.map(
      (root) => new FollowedClassPaths(engine, { ...fileAddress(root), classPath }, options),
    );
    this.jdk = findJdk(engine.settings);
    this.confineTo(reachOf(this.roots, [], options, this.jdk));
  }

  /** Cancelling one call does not stop what the others wait for. */
  async reach(): Promise<Reach> {
    const { roots, followed, options, jdk } = this;
    const found = await Promise.all(followed.map((it) => it.current()));
    if (this.known?.found.every((it, at) => it === found[at])) return this.known.reach;
    // Without the class path that the user has listed, every answer is incomplete.
    const resolved = found.filter((_, at) => !followed[at].failure || this.classPath).flat();
    const problems = followed.flatMap(({ failure }) => failure ?? []);
    this.known = { found, reach: reachOf(roots, resolved, options, jdk, problems, this.chosen) };
    this.confineTo(this.known.reach);
    return this.known.reach;
  }

  /**
   * The file that coordinates stand for. From here on it may be read, with its sources and with the libraries that its
   * POM names, since what its classes inherit is in those.
   */
  async admit(coordinates: TypedCoordinates, signal: AbortSignal): Promise<string> {
    const { engine, roots, options, jdk } = this;
    const { repository } = options;
    const file = await engine.browse('fileOfCoordinates', { coordinates, repository }, signal).result();
    const address = fileAddress(file);
    const itself = { name: '', kind: 'jar', origin: address, dependencies: [], gaps: [] } as const;
    const libraries = await readClassPaths(engine, [address], options, () => {}, signal);
    const all = [...libraries, { ...itself, entries: [{ address, isOwn: true, via: [] }] }];
    for (const path of reachOf(roots, all, options, jdk).granted) this.admitted.add(throughLinks(path));
    this.confineTo(await this.reach());
    return file;
  }

  private confineTo({ readable }: Reach): void {
    this.engine.settings = { ...this.engine.settings, readable: new Set([...readable, ...this.admitted]) };
  }
}

/** What the user has typed may be read. A file is a project's, which may be rewritten, so what it lists is not chosen. */
function chosenBy(classPath: string, root: string): string[] {
  if (!classPath.startsWith('@')) return typedPaths(classPath, root, machineOf());
  return [resolve(classPath.slice(1))].filter((file) => !isInside(file, root));
}
