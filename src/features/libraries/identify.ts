// Weighs the evidence about one archive or folder: which library it is, and which others are shaded into it.
import { basename, resolve } from 'node:path';
import { type Address, nameOf } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import type { Problem } from '../../archive/problem';
import { type FileName, parseFileName } from '../../projects/parseFileName';
import { archiveContents } from './contents';
import { listedAround } from './embeddedSbom';
import { guessIdentity } from './guessIdentity';
import { type Identity, isSameRelease } from './identity';
import { namedPom, ownPom } from './ownPom';
import { type Metadata, type Pom, readMetadata } from './readMetadata';
import { classifierIn, repositoryIdentity } from '../../projects/repositoryIdentity';

export interface Identified {
  readonly own: Identity;
  readonly shaded: readonly Identity[];
}

/**
 * What an archive's surroundings say it is: its place in a repository, or the SBOM of the application that holds it.
 * `relative` is its path below the folder that was searched.
 */
export async function identityOutside(
  archive: Archive,
  metadata: Metadata,
  relative?: string,
): Promise<Identity | undefined> {
  const placed = repositoryIdentity(archive.address, relative);
  if (placed && !placed.isGuess) return placed;
  const isNamed = namedPom(parseFileName(nameOf(archive.address)), metadata.poms) !== undefined;
  return (isNamed ? undefined : await listedAround(archive)) ?? placed;
}

/** From an archive and those around it alone. What cannot be read is added to `problems`. */
export async function identifyArchive(archive: Archive, problems: Problem[]): Promise<Identified & Metadata> {
  const metadata = await readMetadata(archiveContents(archive, problems));
  return { ...metadata, ...identify(archive.address, metadata, await identityOutside(archive, metadata)) };
}

export function identify(
  address: Address,
  metadata: Metadata,
  outside?: Identity,
  { isFolder = false } = {},
): Identified {
  const name = isFolder ? folderName(address) : parseFileName(nameOf(address));
  const { poms, sbom } = metadata;
  const stated = outside ?? (namedPom(name, poms) ? undefined : sbom.subject);
  const pom = stated ? poms.find((other) => agrees(other, stated)) : ownPom(name, metadata);
  const guess = (): Identity => guessIdentity(name, metadata);
  const found = pom ? fromPom(pom) : (stated ?? guess());
  const version = found.version ?? stated?.version ?? guess().version;
  const classifier = stated?.classifier ?? classifierIn(name, { ...found, version });
  const own = { ...found, version, classifier, isGuess: found.isGuess || version !== found.version };
  const shaded = poms.filter((other) => other !== pom).map(fromPom);
  const merged = mergedComponents(own, metadata).filter((one) => !shaded.some((other) => isSameRelease(one, other)));
  return { own, shaded: [...shaded, ...merged] };
}

/** A folder's name has no suffix, unless it kept that of its archive. */
function folderName(address: Address): FileName {
  const name = address.steps.length > 0 ? nameOf(address).replace(/\/$/, '') : basename(resolve(address.file));
  return parseFileName(/\.[jwe]ar$/i.test(name) ? name : `${name}.jar`);
}

function fromPom(pom: Pom): Identity {
  return { ...pom, evidence: 'pom.properties', isGuess: false };
}

/** A republished jar keeps the `pom.properties` of its origin; the repository knows what it is now called. */
function agrees(pom: Pom, stated: Identity): boolean {
  return stated.isGuess ? pom.artifact === stated.artifact : isSameRelease(pom, stated);
}

/** An SBOM also lists what a jar merely needs, so a component counts as shaded only if its group has a package here. */
function mergedComponents(own: Identity, { sbom, packages }: Metadata): Identity[] {
  const present = sbom.components.length > 0 ? packages() : [];
  return sbom.components.flatMap(({ identity }) => {
    const { group = '' } = identity;
    const isHere = present.some((name) => `/${name}`.includes(`/${group.replaceAll('.', '/')}/`));
    return isHere && !`${own.group}.`.startsWith(`${group}.`) ? { ...identity, isGuess: true } : [];
  });
}
