// What is asked and answered when a project or a built program is resolved to its class paths.
import { type Address, fileAddress } from '../archive/address';
import type { PassedOver } from '../archive/passedOver';
import type { Problem, ProblemKind } from '../archive/problem';
import { type ClassPathEntry, type Jdk, jdkClassPath } from '../classes/classPath';
import type { Launch } from '../java/launch';
import type { JdkChoice } from './jdk';

export const SCOPES = ['compile', 'runtime', 'test'] as const;
export type ClassPathScope = (typeof SCOPES)[number];

export interface ResolveOptions extends Omit<JdkChoice, 'release'> {
  /** By default `test`, which has every library. */
  readonly scope?: ClassPathScope;
  /** The local Maven repository. By default the user's. */
  readonly repository?: string;
  /**
   * For files that are not trusted. A path that they name is followed only into these folders, the user's repository,
   * Gradle's cache and the JDK; and they see no environment variable.
   */
  readonly within?: readonly string[];
}

/** Where a class path is asked for. */
export interface Start extends Address {
  /** It stands in place of whatever is at the address, a folder: a list in Java's syntax, or `@` and a file with one. */
  readonly classPath?: string;
}

export interface Coordinates {
  readonly group: string;
  readonly artifact: string;
  readonly version: string;
  readonly classifier?: string;
}

/** It has coordinates if a build tool named it. */
export interface ResolvedEntry extends ClassPathEntry, Partial<Coordinates> {
  /** The program's own classes, as opposed to a library's. Another module of the same build is a library. */
  readonly isOwn: boolean;
  /** Maven's: `compile`, `provided`, `runtime`, `test` or `system`. */
  readonly scope?: string;
  /** The `group:artifact:version`s that brought it in, from the direct dependency down. Empty for a direct one. */
  readonly via: readonly string[];
  /** The output folder of a module that has not been compiled, so there is nothing to read. */
  readonly isAbsent?: boolean;
}

/** One place where a library is asked for. */
export interface Dependency extends Coordinates {
  readonly scope: string;
  /** Only `used` has an entry. `no-classes` is a POM or a war; `omitted` has lost to another place in the tree. */
  readonly state: 'used' | 'missing' | 'no-classes' | 'omitted';
  readonly address?: Address;
  /** Why an omitted one lost, and to which version. If that is its own version, it is merely asked for twice. */
  readonly lostTo?: { readonly version: string; readonly reason: LossReason };
  /** The version or range that the POM states, if the project's management or the range made it another. */
  readonly requested?: string;
  /** The `group:artifact:version` that the POM states, if that has moved. */
  readonly relocatedFrom?: string;
  readonly children: readonly Dependency[];
}

/** The winner is nearer to the project, as near and declared first, newer, or demanded by a range or a Gradle rule. */
export type LossReason = 'nearer' | 'first' | 'newer' | 'range' | 'rule';

/** A library that is declared, by the project or by a library on the class path, and is not on it. */
export type LeftOut = Pick<Coordinates, 'group' | 'artifact'> & {
  /** The `group:artifact:version` whose POM declares it. Nothing for the project. */
  readonly declaredBy?: string;
} & (
    | { readonly reason: 'optional' | 'provided' }
    /** The POM `file` has the exclusion on its dependency `on`, a `group:artifact:version`, or manages it so. */
    | { readonly reason: 'excluded'; readonly on: string; readonly file: string }
    /** It has a scope that is not asked for: by the project's own dependency, its management, or the library's POM. */
    | { readonly reason: 'scope'; readonly scope: string; readonly setBy: 'project' | 'management' | 'library' }
  );

/** Why a class path is incomplete. */
export interface Gap extends Problem {
  /** A command line that mends it, or that has the build tool explain it. */
  readonly mend?: string;
  /** The top of a Gradle build, if asking Gradle about that mends it. */
  readonly buildToAsk?: string;
}

export interface ResolvedClassPath {
  /** The artifact's id, the folder's name or the archive's. */
  readonly name: string;
  /** `listed` is what the user has given, and `other-build` a project for which that has not been done. */
  readonly kind:
    'maven' | 'gradle' | 'listed' | 'other-build' | 'library' | 'war' | 'ear-module' | 'spring-boot' | 'jar' | 'folder';
  /** The POM, build file, archive or folder that it was read from. */
  readonly origin: Address;
  /** In class path order, without the JDK. `classPathOf` gives what can be read. */
  readonly entries: readonly ResolvedEntry[];
  /** The direct dependencies. Flat for a lock file, and empty for a built program. */
  readonly dependencies: readonly Dependency[];
  /** Only where POMs were read. One for each place that declares it. */
  readonly leftOut?: readonly LeftOut[];
  /** Empty if it is complete. */
  readonly gaps: readonly Gap[];
  /** What lies in a folder and may hold classes, but is not taken. Unlike a gap, it excuses no missing class. */
  readonly passedOver?: readonly PassedOver[];
  /** A sentence on what its source cannot tell, such as the order of a lock file. */
  readonly caveat?: string;
  /** The build has an order of its own, which is not known. */
  readonly isUnordered?: boolean;
  /** For a Gradle project: the top of its build, where Gradle is asked. */
  readonly build?: string;
  /** For a Gradle project with neither an answer nor a lock file: Gradle's whole cache, to be offered instead. */
  readonly wholeCache?: string;
  /** True for a module with sources and no class, false for one with nothing to compile. See `isUnbuilt`. */
  readonly needsCompiling?: boolean;
  /** The Java release that the project is written for. */
  readonly release?: number;
  /** For a Spring Boot archive, whose manifest is in none of its entries. */
  readonly launch?: Launch;
  readonly jdk?: Jdk;
}

export interface Resolution {
  /** One for each module. Never none. */
  readonly classPaths: readonly ResolvedClassPath[];
  /** The files and folders whose change, arrival or removal outdates this answer. */
  readonly watched: readonly string[];
}

export function gapIn(file: string, kind: ProblemKind, message: string): Gap {
  return { address: fileAddress(file), kind, message };
}

/** For a project or program of which nothing is known but why. */
export function unresolved(
  kind: ResolvedClassPath['kind'],
  name: string,
  origin: Address,
  gap: Gap,
): ResolvedClassPath {
  return { name, kind, origin, entries: [], dependencies: [], gaps: [gap] };
}

/** The entries that exist, in order, with the JDK behind them. */
export function classPathOf({ entries, jdk }: ResolvedClassPath): readonly ResolvedEntry[] {
  const platform = jdkClassPath(jdk).map((entry) => ({ ...entry, isOwn: false, via: [] }));
  return [...entries.filter(({ isAbsent }) => !isAbsent), ...platform];
}

/** Whether it is a project's, with sources or libraries but as yet without classes of its own. */
export function isUnbuilt({ kind, entries, needsCompiling }: ResolvedClassPath): boolean {
  if (needsCompiling !== undefined) return needsCompiling;
  const isProject = kind === 'maven' || kind === 'gradle';
  return isProject && entries.length > 0 && !entries.some(({ isOwn, isAbsent }) => isOwn && !isAbsent);
}

/** Several such paths are one class path, in their order. */
export function isLooseJars({ kind }: ResolvedClassPath): boolean {
  return kind === 'jar' || kind === 'folder';
}

export function formatCoordinates({ group, artifact, version, classifier }: Coordinates): string {
  return `${group}:${artifact}:${version}${classifier ? `:${classifier}` : ''}`;
}

/** Each is followed by all that it brings in. */
export function flattened(dependencies: readonly Dependency[]): Dependency[] {
  return dependencies.flatMap((it) => [it, ...flattened(it.children)]);
}
