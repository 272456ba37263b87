// The libraries of a Gradle project by its lock file, each with its jar.
import { basename, dirname, join, resolve } from 'node:path';
import { fileAddress } from '../../archive/address';
import { fileText } from '../../archive/fileText';
import { isFile } from '../../archive/onDisk';
import { fileNameOf, isWellFormed } from '../maven/artifact';
import { localRepository } from '../maven/repository';
import { mavenRepository } from '../maven/settings';
import { readSmallFile } from '../projectFiles';
import {
  type Dependency,
  type Gap,
  type ResolvedClassPath,
  type ResolvedEntry,
  formatCoordinates,
  gapIn,
} from '../resolution';
import type { Resolving } from '../resolving';
import { filesOfVersion, folderOfVersion, gradleCache } from './gradleCache';
import { type Locked, lockedLibraries } from './lockFile';

const CAVEAT = "A lock file gives the versions, but not Gradle's order, other projects of the build or local files.";

/** Without the project's own classes. Nothing if no class path of this scope is locked. `gradle` runs the project. */
export function lockedClassPath(
  origin: string,
  project: string,
  gradle: string,
  resolving: Resolving,
): Pick<ResolvedClassPath, 'entries' | 'dependencies' | 'gaps' | 'caveat'> | undefined {
  const { files, machine, scope } = resolving;
  const locked = lockedLibraries(project, scope, files);
  if (!locked) return undefined;
  const repository = localRepository(resolve(resolving.repository ?? mavenRepository(machine)), files);
  const entries: ResolvedEntry[] = [];
  const gaps: Gap[] = [];
  const dependencies = locked.flatMap((library): Dependency[] => {
    const name = formatCoordinates(library);
    if (!isWellFormed({ ...library, extension: 'jar' })) {
      gaps.push(gapIn(join(project, 'gradle.lockfile'), 'invalid', `"${name}" are not valid coordinates`));
      return [];
    }
    const folder = folderOfVersion(gradleCache(machine), library);
    const jars = jarsOf(library, folder, repository.pathOf({ ...library, extension: 'jar' }));
    if (!jars) {
      files.watched.add(folder);
      gaps.push({ ...gapIn(folder, 'not-found', `${name} is not downloaded`), mend: `${gradle} build` });
    }
    if (!jars?.length) return [{ ...library, state: jars ? 'no-classes' : 'missing', children: [] }];
    return jars.map((jar) => {
      if (!files.mayRead(jar)) {
        gaps.push(files.refusal(origin, name, jar));
        return { ...library, state: 'missing', children: [] };
      }
      const found = { ...library, classifier: classifierOf(jar, library), address: fileAddress(jar) };
      entries.push({ ...found, isOwn: false, via: [] });
      return { ...found, state: 'used', children: [] };
    });
  });
  return { entries, dependencies, gaps, caveat: CAVEAT };
}

/** None for a library that has no jar, such as a BOM; nothing if its jar is not downloaded. */
function jarsOf(library: Locked, folder: string, inRepository: string): string[] | undefined {
  const cached = filesOfVersion(folder);
  const jars = cached.filter((path) => /(?<!-sources|-javadoc)\.[ja]ar$/.test(path));
  const plain = jars.find((path) => basename(path) === fileNameOf({ ...library, extension: 'jar' }));
  // A lock file names no classifier. Without a plain jar, those with one are all that can be meant.
  if (jars.length > 0) return plain ? [plain] : jars;
  if (isFile(inRepository)) return [inRepository];
  const descriptors = [...cached, join(dirname(inRepository), fileNameOf({ ...library, extension: 'pom' }))];
  return descriptors.some(hasNoJar) ? [] : undefined;
}

/** A POM says so by its packaging. Gradle's own metadata says so by pointing to another module, or naming no file. */
function hasNoJar(descriptor: string): boolean {
  if (!/\.(?:pom|module)$/.test(descriptor) || !isFile(descriptor)) return false;
  const text = fileText(readSmallFile(descriptor));
  if (descriptor.endsWith('.pom')) return /<packaging>\s*pom\s*</.test(text);
  return text.includes('"available-at"') || !text.includes('"files"');
}

function classifierOf(jar: string, { artifact, version }: Locked): string | undefined {
  const [name, prefix] = [basename(jar).slice(0, -'.jar'.length), `${artifact}-${version}-`];
  return name.startsWith(prefix) ? name.slice(prefix.length) : undefined;
}
