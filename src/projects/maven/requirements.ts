// What a library's POM says that the library needs, whether the POM lies in a repository or inside the jar.
import { gradleCacheOf } from '../gradle/gradleCache';
import type { Resolving } from '../resolving';
import { parseXml } from '../xml';
import { modelsFor } from './mavenClassPaths';
import type { Models } from './models';
import { type Pom, parsePom } from './pom';
import { isTrue } from './profiles';

export interface Requirement {
  readonly group: string;
  readonly artifact: string;
  /** Only a `required` one comes with the library, in the scope `compile` or `runtime`. */
  readonly need: 'required' | 'optional' | 'provided' | 'test';
  /** False if it states no scope, and a parent or BOM that may give it one is not downloaded. */
  readonly isCertain: boolean;
}

/** A file on disk, or with `bytes` any name that no other POM has, such as the address of an entry. */
export type RequirementsOf = (file: string, bytes?: Buffer) => Requirement[] | undefined;

/** It gives nothing for a POM that cannot be read. Parents and BOMs are read once for all that is asked. */
export function requirementsReader(resolving: Resolving): RequirementsOf {
  const known = new Map<string | undefined, Models>();
  return (file, bytes) => {
    // The parents of a POM in Gradle's cache are there too.
    const cache = bytes ? undefined : gradleCacheOf(file);
    const models = known.get(cache) ?? modelsFor(undefined, resolving, cache && file);
    known.set(cache, models);
    const pom = bytes ? parsed(file, bytes) : resolving.files.mayRead(file) ? models.read(file) : undefined;
    if (!pom || !('file' in pom)) return undefined;
    const { dependencies, gaps } = models.build(pom, 'library');
    return models.settings.privateValues.printable(
      dependencies.map(({ group, artifact, scope, optional }): Requirement => {
        const isPassedOn = !scope || scope === 'compile' || scope === 'runtime';
        const need = scope === 'test' ? scope : !isPassedOn ? 'provided' : isTrue(optional) ? 'optional' : 'required';
        return { group, artifact, need, isCertain: gaps.length === 0 || Boolean(scope) };
      }),
    );
  };
}

function parsed(file: string, bytes: Buffer): Pom | undefined {
  try {
    return parsePom(file, parseXml(bytes));
  } catch {
    return undefined;
  }
}
