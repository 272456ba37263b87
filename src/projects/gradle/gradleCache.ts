// Gradle's cache of downloads, where a file lies at `group/artifact/version/checksum/name`.
import { basename, join, resolve } from 'node:path';
import { type Machine, gradleHome, variable } from '../machine';
import { childrenOf } from '../../archive/onDisk';
import { fileNameOf } from '../maven/artifact';
import type { Repository } from '../maven/repository';
import type { ProjectFiles } from '../projectFiles';
import type { Coordinates } from '../resolution';

export function gradleCache(machine: Machine): string {
  return join(gradleHome(machine), 'caches/modules-2/files-2.1');
}

/** The same, behind the one that GRADLE_RO_DEP_CACHE shares among machines, where Gradle looks first. */
export function gradleCaches(machine: Machine): string[] {
  const shared = variable(machine, 'GRADLE_RO_DEP_CACHE');
  return [...(shared ? [resolve(shared, 'modules-2/files-2.1')] : []), gradleCache(machine)];
}

/** The cache that a file lies in. */
export function gradleCacheOf(file: string): string | undefined {
  const cache = resolve(file, '../../../../..');
  return basename(cache) === 'files-2.1' ? cache : undefined;
}

export function folderOfVersion(cache: string, { group, artifact, version }: Coordinates): string {
  return join(cache, group, artifact, version);
}

/** All that is downloaded of one version. */
export function filesOfVersion(folder: string, list = childrenOf): string[] {
  return list(folder).flatMap((it) => list(it));
}

/** The POM of a jar in the cache. */
export function cachedPomOf(jar: string): string | undefined {
  return gradleCacheOf(jar) && filesOfVersion(resolve(jar, '../..')).find((path) => path.endsWith('.pom'));
}

/** The caches as a Maven repository, with another behind them. */
export function gradleRepository(caches: readonly string[], behind: Repository, files: ProjectFiles): Repository {
  return {
    pathOf: (artifact) =>
      caches
        .flatMap((cache) => filesOfVersion(folderOfVersion(cache, artifact), (it) => files.childrenOf(it)))
        .find((path) => basename(path) === fileNameOf(artifact)) ?? behind.pathOf(artifact),
    versionsOf: (library) => behind.versionsOf(library),
  };
}
