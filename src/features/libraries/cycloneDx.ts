// Writes libraries as a software bill of materials in CycloneDX 1.6 JSON.
import { archiveOf, formatAddress, nameOf } from '../../archive/address';
import type { Problem } from '../../archive/problem';
import type { Algorithm } from '../../search/checksums';
import { safeJson } from '../../search/records/safeJson';
import type { Evidence, Library, License } from './identity';

export const SBOM_ALGORITHMS: readonly Algorithm[] = ['md5', 'sha1', 'sha256'];

const HASH_NAMES: Readonly<Record<Algorithm, string>> = { md5: 'MD5', sha1: 'SHA-1', sha256: 'SHA-256' };
const TECHNIQUES: Readonly<Record<Evidence, string>> = {
  'pom.properties': 'manifest-analysis',
  manifest: 'manifest-analysis',
  SBOM: 'manifest-analysis',
  'known package': 'binary-analysis',
  'package name': 'binary-analysis',
  'local cache': 'hash-comparison',
  'repository path': 'filename',
  'file name': 'filename',
  none: 'filename',
};
/** The schema's bound. */
const MAX_VERSION_LENGTH = 1024;

/**
 * One component for each library found, in one flat list because many scanners read no nested ones; `dependencies`
 * says which holds which. It has no time and no serial number, so the same archives give the same bytes.
 */
export function cycloneDx(libraries: readonly Library[], problems: readonly Problem[], toolVersion: string): string {
  const byReference = new Map(libraries.map((library) => [referenceOf(library), library]));
  const contents = new Map([...byReference.keys()].map((reference) => [reference, [] as string[]]));
  for (const [reference, { address, isShaded }] of byReference) {
    let holder = isShaded ? address : archiveOf(address);
    while (holder && !contents.has(formatAddress(holder))) holder = archiveOf(holder);
    if (holder) contents.get(formatAddress(holder))!.push(reference);
  }
  const unread = problems.map(({ address, message }) => `${formatAddress(address)}: ${message}`);
  const bom = {
    $schema: 'http://cyclonedx.org/schema/bom-1.6.schema.json',
    bomFormat: 'CycloneDX',
    specVersion: '1.6',
    version: 1,
    compositions: unread.length > 0 ? [{ aggregate: 'incomplete' }] : undefined,
    metadata: {
      tools: { components: [{ type: 'application', name: 'jardive', version: toolVersion }] },
      properties: unread.length > 0 ? unread.map((value) => ({ name: 'jardive:problem', value })) : undefined,
    },
    components: [...byReference].map(([reference, library]) => component(reference, library)),
    // An empty list would claim that a library has no dependencies, which a jar does not tell.
    dependencies: [...contents].filter(([, held]) => held.length > 0).map(([ref, dependsOn]) => ({ ref, dependsOn })),
  };
  return `${safeJson(bom, 2)}\n`;
}

function referenceOf({ address, source, isShaded }: Library): string {
  return formatAddress(isShaded && source ? source : address);
}

function component(reference: string, library: Library): object {
  const { address, group, artifact, version, purl, checksums, evidence, isGuess, isShaded, java, licenses } = library;
  const confidence = evidence === 'none' ? 0 : isGuess ? 0.5 : 1;
  const method = { technique: TECHNIQUES[evidence], confidence, value: formatAddress(library.source ?? address) };
  const properties = Object.entries({ evidence, guess: isGuess, shaded: isShaded, java }).filter(([, value]) => value);
  return {
    type: 'library',
    'bom-ref': reference,
    group,
    name: artifact ?? nameOf(address),
    version: version?.slice(0, MAX_VERSION_LENGTH),
    purl,
    licenses: licenses.length > 0 ? licenseChoice(licenses) : undefined,
    hashes: checksums && SBOM_ALGORITHMS.map((name) => ({ alg: HASH_NAMES[name], content: checksums[name] })),
    evidence: {
      identity: [{ field: purl ? 'purl' : 'name', confidence, methods: [method] }],
      occurrences: [{ location: formatAddress(address) }],
    },
    properties: [...properties, ...licenses.map(licenseProperty)].map(([name, value]) => ({
      name: `jardive:${name}`,
      value: String(value),
    })),
  };
}

/**
 * The schema allows an expression only by itself. Joining several would claim an AND or an OR that no source states,
 * so beside others an expression is given as a name.
 */
function licenseChoice(licenses: readonly License[]): object[] {
  return licenses.map(({ name, isSpdx }) => {
    const isExpression = isSpdx && name.includes(' ');
    if (isExpression && licenses.length === 1) return { expression: name, acknowledgement: 'declared' };
    return { license: { [isSpdx && !isExpression ? 'id' : 'name']: name, acknowledgement: 'declared' } };
  });
}

/** A POM outside the archive goes by its name, since its path tells about the machine that the SBOM was made on. */
function licenseProperty({ name, evidence, source }: License): [string, string] {
  const place = source && (source.steps.length > 0 ? formatAddress(source) : nameOf(source));
  return ['licenseEvidence', `${name}: ${evidence}${place ? `, ${place}` : ''}`];
}
