// Tells what an archive is from an equal file in the local Maven repository or in Gradle's cache.
import { type Address, fileAddress, nameOf } from '../../archive/address';
import { chunksAt } from '../../archive/openAddress';
import type { ReadContext } from '../../archive/readContext';
import { gradleCaches } from '../../projects/gradle/gradleCache';
import { machineOf } from '../../projects/machine';
import { mavenRepositories } from '../../projects/maven/settings';
import { checksumsOf } from '../../search/checksums';
import { type Pending, type Target, scanDisk } from '../../search/scanDisk';
import { scopeOf } from '../../search/scope';
import { type Identity, type Library, formatCoordinates } from './identity';
import { purlOf } from './purl';
import { repositoryIdentity } from '../../projects/repositoryIdentity';

interface Request {
  readonly archives: readonly { readonly address: Address; readonly size?: number }[];
  readonly repository?: string;
}

/** Only files of equal size are read, so a copy is found under any name. */
export async function* cachedCopies(
  { archives, repository }: Request,
  context: ReadContext,
): AsyncGenerator<{ position: number; identity: Identity & Pick<Library, 'purl'> }> {
  const machine = machineOf();
  const caches = [...mavenRepositories(machine, repository), ...gradleCaches(machine)];
  const bySize = filesOfSizes(caches, new Set(archives.map(({ size }) => size)), context);
  const hashOf = async (address: Address): Promise<string | undefined> => {
    // The caches are no part of the report, and the walk has told of an archive that cannot be read.
    const checksums = await checksumsOf(chunksAt(address, context), ['sha256']).catch(() => undefined);
    context.checkpoint();
    return checksums?.sha256;
  };
  for (const [position, { address, size }] of archives.entries()) {
    const candidates = bySize.get(size) ?? [];
    const hash = candidates.length > 0 && (await hashOf(address));
    const equal: Target[] = [];
    for (const candidate of hash ? candidates : []) {
      if ((await hashOf(candidate.address)) === hash) equal.push(candidate);
    }
    const identity = identityOf(address, equal);
    if (identity) yield { position, identity: { ...identity, purl: purlOf(identity, address) } };
  }
}

/** The same bytes may be published under several coordinates. Then the name decides, or it stays a guess. */
function identityOf(address: Address, equal: readonly Target[]): Identity | undefined {
  const namesakes = equal.filter((copy) => nameOf(copy.address) === nameOf(address));
  const identities = (namesakes.length > 0 ? namesakes : equal).flatMap(
    (copy) => repositoryIdentity(copy.address, copy.relative, true) ?? [],
  );
  if (identities.length === 0) return undefined;
  const isGuess = identities[0].isGuess || new Set(identities.map(formatCoordinates)).size > 1;
  return { ...identities[0], evidence: 'local cache', isGuess, source: undefined };
}

function filesOfSizes(
  folders: readonly string[],
  sizes: ReadonlySet<number | undefined>,
  context: ReadContext,
): Map<number | undefined, Target[]> {
  const scope = scopeOf(folders.map(fileAddress));
  const bySize = new Map<number | undefined, Target[]>();
  let pending: readonly Pending[] | undefined;
  do {
    const page = scanDisk({ scope, pending }, context);
    for (const found of page.found) {
      if (!('size' in found) || !sizes.has(found.size)) continue;
      if (!bySize.get(found.size)?.push(found)) bySize.set(found.size, [found]);
    }
    pending = page.pending;
  } while (pending.length > 0);
  return bySize;
}
