// The file that coordinates stand for, in the local repository or in Gradle's cache.
import { basename, join } from 'node:path';
import { fileAddress } from '../archive/address';
import { isFile } from '../archive/onDisk';
import { ProblemError } from '../archive/problem';
import type { ReadContext } from '../archive/readContext';
import { folderOfVersion, gradleCaches, gradleRepository } from './gradle/gradleCache';
import { isWellFormed } from './maven/artifact';
import { ascending, localRepository } from './maven/repository';
import { mavenRepositories } from './maven/settings';
import type { TypedCoordinates } from './parseCoordinates';
import { startResolving } from './resolving';
import { shellWord } from './shellWord';

/** In the order in which they are tried, where the coordinates name none. */
const EXTENSIONS = ['jar', 'aar', 'war', 'ear'];
const NAMED_VERSIONS = 8;

/** Throws if it is not downloaded. */
export function fileOfCoordinates(
  typed: TypedCoordinates,
  repository: string | undefined,
  context: ReadContext,
): string {
  const { machine, files } = startResolving({ repository, jdk: 'none' }, context);
  const { text, extension, ...library } = typed;
  const failure = (kind: 'invalid' | 'not-found' | 'unreadable', message: string): ProblemError =>
    new ProblemError(kind, message, fileAddress(text));
  if (!isWellFormed({ ...library, extension: extension ?? 'jar' }))
    throw failure('not-found', 'no such file, and no valid coordinates');

  const [roots, caches] = [mavenRepositories(machine, repository), gradleCaches(machine)];
  const local = localRepository(roots, files);
  const find = (extension: string, classifier?: string): string | undefined =>
    [local, gradleRepository(caches, local, files)]
      .map((it) => it.pathOf({ ...library, classifier, extension }))
      .find((path) => files.mayRead(path) && isFile(path));
  for (const candidate of extension ? [extension] : EXTENSIONS) {
    const file = find(candidate, library.classifier);
    if (file) return file;
  }
  const [refused] = files.refused.values();
  if (refused) throw failure('unreadable', refused.message);

  const { group, artifact, version, classifier } = library;
  const cached = caches
    .flatMap((cache) => files.childrenOf(join(folderOfVersion(cache, library), '..')))
    .map((path) => basename(path));
  const others = ascending([...local.versionsOf(library).downloaded, ...cached]).filter((it) => it !== version);
  const named = [group, artifact, version, extension ?? (classifier && 'jar'), classifier].filter(Boolean).join(':');
  const clauses = [
    `no such file, and no such library in ${roots.join(', ')} or Gradle's cache`,
    !classifier && find('pom') && 'only its POM is there',
    others.length > 0 && `other versions there: ${others.slice(-NAMED_VERSIONS).join(', ')}`,
    `to download it, run: mvn dependency:get ${shellWord(`-Dartifact=${named}`)}`,
  ];
  throw failure('not-found', clauses.filter(Boolean).join('; '));
}
