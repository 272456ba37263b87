// The licences of a library: what its archive states, and then what its POMs in the local repository add.
import { resolve } from 'node:path';
import { fileAddress } from '../../../archive/address';
import type { Item } from '../../../archive/item';
import type { ReadContext } from '../../../archive/readContext';
import { gradleCacheOf, gradleCaches, gradleRepository } from '../../../projects/gradle/gradleCache';
import { machineOf } from '../../../projects/machine';
import { isWellFormed, pomOf } from '../../../projects/maven/artifact';
import { readXmlFile } from '../../../projects/maven/pom';
import { localRepository } from '../../../projects/maven/repository';
import { mavenRepositories } from '../../../projects/maven/settings';
import { ProjectFiles } from '../../../projects/projectFiles';
import { parseXml } from '../../../projects/xml';
import type { ContainedFile, Contents } from '../contents';
import { isManifestOfOther } from '../guessIdentity';
import type { Identified } from '../identify';
import type { Coordinates, Identity, Library, License } from '../identity';
import type { Metadata } from '../readMetadata';
import { licensesInFiles } from './licenseFiles';
import { type PomFile, licensesInManifest, licensesInPoms, weighed, withPoms } from './statements';

export type Licensed = Identity & Pick<Library, 'licenses' | 'unreadPom'>;

const POM_XML = /(?:^|\/)META-INF\/maven\/([^/]+\/[^/]+)\/pom\.xml$/;

/** From the archive alone, whose own library comes first. Its manifest and its files say nothing of shaded ones. */
export async function withLicenses(
  identified: Identified,
  metadata: Metadata,
  contents: Contents,
): Promise<Licensed[]> {
  const { own, shaded } = identified;
  const poms = new Map(contents.resources.map((file) => [POM_XML.exec(file.name)?.[1], file]));
  const parse = async (item: Item): Promise<PomFile> => ({ xml: parseXml(await item.bytes()), source: item.address });
  const read = new Map<ContainedFile, PomFile | undefined>();
  const find = async ({ group, artifact }: Coordinates): Promise<PomFile | undefined> => {
    const file = poms.get(`${group}/${artifact}`);
    if (file && !read.has(file)) read.set(file, await contents.read(file, parse));
    return file && read.get(file);
  };
  const outsidePoms = async (): Promise<readonly License[]> => {
    const { manifest } = metadata;
    const isOwn = manifest && !isManifestOfOther(manifest.attributes, own, shaded);
    const stated = isOwn ? licensesInManifest(manifest.attributes, manifest.source) : [];
    return isSettled(stated) ? stated : weighed(stated, await licensesInFiles(identified, metadata, contents));
  };

  const all: Licensed[] = [];
  for (const library of [own, ...shaded]) {
    const inPoms = await licensesInPoms(library, library, find);
    const needsMore = library === own && (inPoms.isForeign || !isSettled(inPoms.licenses));
    const licenses = withPoms(inPoms, needsMore ? await outsidePoms() : []);
    const hasPom = poms.has(`${library.group}/${library.artifact}`);
    all.push({ ...library, licenses, unreadPom: inPoms.absentParent ?? (hasPom ? undefined : 'own') });
  }
  return all;
}

function isSettled(licenses: readonly License[]): boolean {
  return licenses.length > 0 && licenses.every(({ isSpdx }) => isSpdx);
}

/** The licences of each library, with what the POMs in Maven's and Gradle's caches say. */
export async function licensesWithCaches(
  { libraries, repository }: { libraries: readonly Library[]; repository?: string },
  context: ReadContext,
): Promise<(readonly License[])[]> {
  const machine = machineOf();
  const files = new ProjectFiles();
  const around = libraries.filter(({ evidence, address }) => evidence === 'repository path' && !address.steps.length);
  const roots = around.map(({ address, group = '' }) =>
    resolve(address.file, '../'.repeat(group.split('.').length + 3)),
  );
  const caches = gradleRepository(
    [...new Set([...gradleCaches(machine), ...around.flatMap(({ address }) => gradleCacheOf(address.file) ?? [])])],
    localRepository([...new Set([...mavenRepositories(machine, repository), ...roots])], files),
    files,
  );
  const read = new Map<string, PomFile | undefined>();
  const find = ({ group = '', artifact = '', version = '' }: Coordinates): PomFile | undefined => {
    const [key, pom] = [`${group}:${artifact}:${version}`, pomOf({ group, artifact, version })];
    if (!read.has(key)) read.set(key, isWellFormed(pom) ? cachedPom(caches.pathOf(pom)) : undefined);
    return read.get(key);
  };

  const all: (readonly License[])[] = [];
  for (const library of libraries) {
    context.checkpoint();
    const { unreadPom, isGuess, licenses } = library;
    // Guessed coordinates may be those of another library.
    const start = unreadPom === 'own' ? (isGuess ? undefined : library) : unreadPom;
    all.push(start ? withPoms(await licensesInPoms(library, start, find), licenses) : licenses);
  }
  return all;
}

function cachedPom(file: string): PomFile | undefined {
  try {
    return { xml: readXmlFile(file), source: fileAddress(file) };
  } catch {
    // The caches are no part of the report, and most POMs that are looked for are not in them.
    return undefined;
  }
}
