// Guesses coordinates from a manifest, a file name and packages, for an archive that states none.
import type { Attributes } from '../../java/manifest';
import type { FileName } from '../../projects/parseFileName';
import type { Coordinates, Identity } from './identity';
import { knownGroup } from './knownGroups';
import type { Metadata } from './readMetadata';

const DOTTED_NAME = /^[a-z][\w-]*(?:\.[\w-]+)+$/;
const REVERSED_DOMAIN = /^(?:[a-z]{2}|com|org|net|dev)(?:\.[a-z][\w-]*)+$/;
const ONE_WORD = /^[\w.-]+$/;

export function guessIdentity(name: FileName, metadata: Metadata): Identity {
  const isOther = metadata.manifest && isManifestOfOther(metadata.manifest.attributes, name, metadata.poms);
  const { attributes: manifest, source } = (!isOther && metadata.manifest) || {};
  const get = (attribute: string): string | undefined => attributeOf(manifest, attribute);
  const moduleNames = [get('Bundle-SymbolicName'), get('Automatic-Module-Name')].filter((found) => found !== undefined);
  const titles = [get('Implementation-Title'), get('Specification-Title'), get('Bundle-Name')];
  const statedVersion = manifestVersion(manifest);
  const statedNames = [titles[0], ...moduleNames, ...titles].filter((title) => title && ONE_WORD.test(title));
  const version = name.version === undefined ? statedVersion : weighedVersion(name.version, manifest);
  const classifier = name.classifier ?? (name.artifact.endsWith('-sources') && !name.version ? 'sources' : undefined);

  // A name that a build tool gave is closer to the artifact than a title, which is prose as often as not.
  // A jmod is named for its module.
  const isNamed = name.version !== undefined || name.suffix === 'jmod';
  const packages = metadata.packages().map((found) => found.replaceAll('/', '.'));
  const isEmpty = packages.length === 0 && name.suffix === 'jar' && !get('Main-Class');
  for (const artifact of isNamed
    ? [name.artifact]
    : [name.artifact.replace(/-sources$/, ''), ...statedNames.slice(0, 1)]) {
    const isConfirmed = classifier === 'sources' || statedNames.some((it) => it!.replaceAll('.', '-') === artifact);
    const group = knownGroup(artifact!, version, isEmpty && isConfirmed ? undefined : packages);
    if (!group) continue;
    // Eclipse publishes a plug-in without the time of its build, which its own installations have in the name.
    const isPlugIn = artifact!.startsWith('org.eclipse.') && !name.stem.startsWith(`${artifact}-`);
    const published = isPlugIn ? version?.replace(/\.v\d{8}.*/, '') : version;
    return { group, artifact, version: published, classifier, evidence: 'known package', isGuess: true, source };
  }

  const artifact = isNamed ? name.artifact : (statedNames[0] ?? (statedVersion && name.artifact));
  if (!artifact) return { evidence: 'none', isGuess: false };
  const [vendorId, vendor] = [get('Implementation-Vendor-Id'), get('Implementation-Vendor')];
  const statedGroup = [
    metadata.folders.find((folder) => folder.artifact === artifact)?.group,
    vendorId !== 'org.apache' && ONE_WORD.test(vendorId ?? '') && vendorId, // Old Apache builds put the foundation here.
    REVERSED_DOMAIN.test(vendor ?? '') && vendor, // sbt and Mill put the group here.
    ...moduleNames.map((module) => groupOfModule(module, artifact)),
  ].find((found): found is string => Boolean(found));
  const group = statedGroup ?? (name.suffix === 'jmod' ? undefined : groupOfPackages(packages, artifact));
  const isFromManifest = !isNamed || (version !== undefined && (statedVersion === version || version !== name.version));
  const evidence = group !== statedGroup ? 'package name' : group || isFromManifest ? 'manifest' : 'file name';
  return {
    group,
    artifact,
    version,
    classifier,
    evidence,
    isGuess: true,
    source: evidence === 'manifest' ? source : undefined,
  };
}

/** When jars are merged, the manifest of any one of them may be the one that is left. */
export function isManifestOfOther(manifest: Attributes, own: Coordinates, shaded: readonly Coordinates[]): boolean {
  const stated = manifestVersion(manifest);
  const isOf = ({ version }: Coordinates): boolean => isSameNumber(numbersOf(version), numbersOf(stated));
  return own.version !== undefined && stated !== undefined && !isOf(own) && shaded.some(isOf);
}

/**
 * Anyone may rename a file, so the manifest wins where the two disagree. Where they agree, the name has the spelling of
 * the repository: a manifest pads the numbers, and adds the time of the build.
 */
function weighedVersion(named: string, manifest?: Attributes): string {
  const stated = ['Implementation-Version', 'Bundle-Version']
    .map((attribute) => attributeOf(manifest, attribute)?.split(/\s/)[0] ?? '')
    .filter((version) => /^v?\d/.test(version));
  const own = numbersOf(named);
  for (const version of stated) {
    const numbers = numbersOf(version);
    const shortest = numbers.findIndex((_, at) => at > 0 && numbers.slice(0, at + 1).join('') === named);
    if (shortest > 0 && numbers.slice(shortest + 1).every((it) => Number(it) === 0)) {
      return numbers.slice(0, shortest + 1).join('.');
    }
  }
  // A manifest with fewer numbers says less, and 0.0.0 is what bnd writes where it was told no version.
  const agreeing = stated.find((version) => {
    const numbers = numbersOf(version);
    return isSameNumber(numbers, own) || isSameNumber(numbers, own.slice(0, numbers.length)) || /^[0.]+$/.test(version);
  });
  if (agreeing === undefined) return own.length > 0 ? (stated.at(0) ?? named) : named;
  const isPreRelease = /^[\d.]+$/.test(named) && /^[\d.]+[.-](?:alpha|beta|rc|cr|m)[.-]?\d*$/i.test(agreeing);
  return isPreRelease ? agreeing : named;
}

/** Those that it starts with, up to one that is so long that it counts builds. */
function numbersOf(version = ''): string[] {
  return /^v?(\d+(?:\.\d{1,4}(?!\d))*)/.exec(version)?.[1].split('.') ?? [];
}

function isSameNumber(one: readonly string[], other: readonly string[]): boolean {
  return [...one, ...other].every((_, at) => Number(one[at] ?? 0) === Number(other[at] ?? 0));
}

/** Open projects name their group as they name their package: `org.mockito` for `mockito-core`. Firms are less regular. */
function groupOfPackages(packages: readonly string[], artifact: string): string | undefined {
  const word = artifact.split(/[-_]/)[0].toLowerCase();
  return ['org', 'io', 'org.apache', 'org.eclipse']
    .map((domain) => `${domain}.${word}`)
    .find((group) => 2 * packages.filter((name) => name.startsWith(`${group}.`)).length > packages.length);
}

export function manifestVersion(manifest?: Attributes): string | undefined {
  return ['Implementation-Version', 'Bundle-Version', 'Specification-Version']
    .map((attribute) => attributeOf(manifest, attribute)?.split(/\s/)[0])
    .find((version) => version && /\d/.test(version));
}

/** Without OSGi's directives and the quotes that old manifests have. An unfilled placeholder is no value. */
export function attributeOf(manifest: Attributes | undefined, attribute: string): string | undefined {
  const value = manifest?.get(attribute)?.split(';')[0].replaceAll('"', '').trim();
  return value && !/^%|\$\{/.test(value) ? value : undefined;
}

/** Module names tend to be the group and then the artifact, with the word that they share written once. */
function groupOfModule(module: string, artifact: string): string | undefined {
  if (!DOTTED_NAME.test(module)) return undefined;
  const words = module.split('.');
  if (artifact.includes('-') && words.at(-1) === artifact) return words.slice(0, -1).join('.');
  const shared = words.indexOf(artifact.split('-')[0], 1);
  return shared < 0 ? undefined : words.slice(0, shared + 1).join('.');
}
