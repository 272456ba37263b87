// Weighs the evidence about one archive: which library it is, and which others are shaded into it.
import { type Address, nameOf } from '../../archive/address';
import { type FileName, parseFileName } from '../../classpath/parseFileName';
import { attributeOf, guessIdentity, manifestVersion } from './guessIdentity';
import type { Identity } from './identity';
import type { Metadata, Pom } from './readMetadata';
import { repositoryIdentity } from './repositoryIdentity';

export type Sourced = Identity & { readonly source?: Address };

interface Identified {
  readonly own: Sourced;
  readonly shaded: readonly Sourced[];
}

/** `relative` is the archive's path below the folder that was searched. */
export function identify(address: Address, metadata: Metadata, relative?: string): Identified {
  const name = parseFileName(nameOf(address));
  const placed = repositoryIdentity(address, relative);
  const pom = placed ? metadata.poms.find((other) => agrees(other, placed)) : ownPom(name, metadata);
  const guess = guessIdentity(name, metadata.manifest?.attributes);
  const source = guess.evidence === 'manifest' ? metadata.manifest?.source : undefined;
  const own: Sourced = pom ? fromPom(pom) : (placed ?? { ...guess, source });
  const version = own.version ?? placed?.version ?? guess.version;
  const prefix = `${own.artifact}-${version}-`;
  const rest = name.stem.startsWith(prefix) ? name.stem.slice(prefix.length) : undefined;
  return {
    own: { ...own, version, classifier: rest ?? name.classifier, isGuess: own.isGuess || version !== own.version },
    shaded: metadata.poms.filter((other) => other !== pom).map(fromPom),
  };
}

function fromPom(pom: Pom): Sourced {
  return { ...pom, evidence: 'pom.properties', isGuess: false };
}

/** A republished jar keeps the `pom.properties` of its origin; the repository knows what it is now called. */
function agrees(pom: Pom, placed: Identity): boolean {
  if (pom.artifact !== placed.artifact) return false;
  return placed.isGuess || (pom.group === placed.group && pom.version === placed.version);
}

/** The `pom.properties` that describes the archive itself. A shaded jar may hold only those of others. */
function ownPom(name: FileName, { poms, manifest }: Metadata): Pom | undefined {
  const titles = ['Implementation-Title', 'Bundle-SymbolicName', 'Automatic-Module-Name'].map((attribute) =>
    attributeOf(manifest?.attributes, attribute),
  );
  const version = name.version ?? manifestVersion(manifest?.attributes);
  const tests: ((pom: Pom) => boolean)[] = [
    (pom) => `${name.stem}-`.startsWith(`${pom.artifact}-${pom.version}-`),
    (pom) => [pom.artifact, `${pom.group}.${pom.artifact}`].includes(name.artifact),
    (pom) => titles.includes(pom.artifact) || titles.includes(`${pom.group}.${pom.artifact}`),
    (pom) => version !== undefined && pom.version === version,
    // A renamed archive, such as ROOT.war, has nothing that contradicts its one pom.properties.
    (pom) => name.version === undefined || name.stem.includes(pom.artifact),
  ];
  return tests.map((test) => poms.filter(test)).find((passed) => passed.length === 1)?.[0];
}
