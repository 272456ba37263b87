// The server's PATHs over time: their class paths are resolved again when a file that they came from has changed.
import { resolve } from 'node:path';
import { fileAddress } from '../archive/address';
import { throughLinks } from '../archive/confinement';
import type { Jdk } from '../classes/classPath';
import { readClassPaths } from '../engine/classPaths';
import type { Engine } from '../engine/engine';
import { FollowedClassPaths } from '../engine/followedClassPaths';
import { findJdk } from '../projects/jdk';
import type { TypedCoordinates } from '../projects/parseCoordinates';
import type { ResolveOptions, ResolvedClassPath } from '../projects/resolution';
import { type Reach, reachOf } from './reach';

export class Workspace {
  private readonly roots: readonly string[];
  private readonly followed: readonly FollowedClassPaths[];
  private readonly jdk?: Jdk;
  /** The files of the libraries that were named by coordinates, by their real paths. */
  private readonly admitted = new Set<string>();
  private known?: { readonly found: readonly (readonly ResolvedClassPath[])[]; readonly reach: Reach };

  /** From here on the engine reads nothing outside. Throws if its settings name a JDK that is none. */
  constructor(
    private readonly engine: Engine,
    paths: readonly string[],
    private readonly options: ResolveOptions,
  ) {
    this.roots = [...new Set(paths.map((path) => resolve(path)))];
    this.followed = this.roots.map((root) => new FollowedClassPaths(engine, fileAddress(root), options));
    this.jdk = findJdk(engine.settings);
    this.confineTo(reachOf(this.roots, [], options, this.jdk));
  }

  /** Cancelling one call does not stop what the others wait for. */
  async reach(): Promise<Reach> {
    const { roots, followed, options, jdk } = this;
    const found = await Promise.all(followed.map((it) => it.current()));
    if (this.known?.found.every((it, at) => it === found[at])) return this.known.reach;
    const resolved = found.filter((_, at) => !followed[at].failure).flat();
    const problems = followed.flatMap(({ failure }) => failure ?? []);
    this.known = { found, reach: reachOf(roots, resolved, options, jdk, problems) };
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
