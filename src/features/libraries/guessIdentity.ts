// Guesses coordinates from a manifest, a file name and packages, for an archive that states none.
import type { Attributes } from '../../java/manifest';
import type { FileName } from '../../projects/parseFileName';
import type { Coordinates, Identity } from './identity';
import { knownGroup } from './knownGroups';
import type { Metadata } from './readMetadata';

const DOTTED_NAME = /^[a-z][\w-]*(?:\.[\w-]+)+$/;
const REVERSED_DOMAIN = /^(?:[a-z]{2}|com|org|net|dev)(?:\.[a-z][\w-]*)+$/;
const MODULE_NAMES = ['Bundle-SymbolicName', 'Automatic-Module-Name'];
const ONE_WORD = /^[\w.-]+$/;

export function guessIdentity(name: FileName, metadata: Metadata): Identity {
  const isOther = metadata.manifest && isManifestOfOther(metadata.manifest.attributes, name, metadata.poms);
  const { attributes: manifest, source } = (!isOther && metadata.manifest) || {};
  const statedVersion = manifestVersion(manifest);
  const version = name.version === undefined ? statedVersion : weighedVersion(name.version, manifest);
  const packages = metadata.packages().map((found) => found.replaceAll('/', '.'));
  const guess = { version, classifier: name.classifier, isGuess: true };
  const known = knownLibrary(name, version, manifest, packages);
  if (known) return { ...guess, ...known, evidence: 'known package', source };

  // A name that a build tool gave is closer to the artifact than a title, which is prose as often as not.
  // A jmod is named for its module.
  const isNamed = name.version !== undefined || name.suffix === 'jmod';
  const artifact = isNamed ? name.artifact : (statedNames(manifest).at(0) ?? (statedVersion && name.artifact));
  if (!artifact) return { evidence: 'none', isGuess: false };
  const group = metadata.folders.find((it) => it.artifact === artifact)?.group ?? statedGroup(manifest, artifact);
  const inPackages = group ? undefined : groupOfPackages(packages, artifact);
  if (inPackages) return { ...guess, group: inPackages, artifact, evidence: 'package name' };
  const isStatedVersion = version !== undefined && (version === statedVersion || version !== name.version);
  return group || !isNamed || isStatedVersion
    ? { ...guess, group, artifact, evidence: 'manifest', source }
    : { ...guess, artifact, evidence: 'file name' };
}

function knownLibrary(
  name: FileName,
  version: string | undefined,
  manifest: Attributes | undefined,
  packages: readonly string[],
): Coordinates | undefined {
  const stated = statedNames(manifest);
  const mayBeRenamed = name.version === undefined || name.version !== version;
  // A war or a Boot application has no packages either.
  const isEmpty = packages.length === 0 && name.suffix === 'jar' && !attributeOf(manifest, 'Main-Class');
  for (const artifact of [name.artifact, ...stated.slice(0, mayBeRenamed ? 1 : 0)]) {
    const isConfirmed = name.classifier === 'sources' || stated.some((it) => it.replaceAll('.', '-') === artifact);
    const group = knownGroup(artifact, version, isEmpty && isConfirmed ? undefined : packages);
    // Eclipse publishes a plug-in without the time of its build, which its own installations have in the name.
    const isPlugIn = artifact.startsWith('org.eclipse.') && !name.stem.startsWith(`${artifact}-`);
    if (group) return { group, artifact, version: isPlugIn ? version?.replace(/\.v\d{8}.*/, '') : version };
  }
  return undefined;
}

/** Those that could be an artifact's, from the likeliest. */
function statedNames(manifest?: Attributes): string[] {
  return ['Implementation-Title', ...MODULE_NAMES, 'Specification-Title', 'Bundle-Name']
    .map((attribute) => attributeOf(manifest, attribute) ?? '')
    .filter((title) => ONE_WORD.test(title));
}

function statedGroup(manifest: Attributes | undefined, artifact: string): string | undefined {
  const get = (attribute: string): string => attributeOf(manifest, attribute) ?? '';
  const [vendorId, vendor] = [get('Implementation-Vendor-Id'), get('Implementation-Vendor')];
  // Old Apache builds put the foundation in the first, and Mill puts the group in the second.
  if (ONE_WORD.test(vendorId) && vendorId !== 'org.apache') return vendorId;
  if (REVERSED_DOMAIN.test(vendor)) return vendor;
  return MODULE_NAMES.map((attribute) => groupOfModule(get(attribute), artifact)).find(Boolean);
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
