// What POMs and manifests state about licences, and how several statements are weighed.
import type { Address } from '../../../archive/address';
import type { Attributes } from '../../../java/manifest';
import { coordinatesOf } from '../../../projects/maven/pom';
import { type XmlElement, childAt, childrenAt, textAt } from '../../../projects/xml';
import type { Coordinates, License } from '../identity';
import { idOfName, idOfUrl, isLooseNameOf, isUrl, orLater } from './spdxName';

export type Named = Pick<License, 'name' | 'isSpdx'>;

export interface PomFile {
  readonly xml: XmlElement;
  readonly source: Address;
}

export interface PomLicenses {
  readonly licenses: readonly License[];
  /** They come from a parent of another maker, which may speak only for itself. */
  readonly isForeign?: boolean;
  /** The parent at which the search ended, because it was not at hand. */
  readonly absentParent?: Coordinates;
}

/** Real chains have up to about six, and a cycle has no end. */
const MAX_PARENTS = 20;
const MAX_LICENSES = 50;
const MAX_LENGTH = 200;
/** Applications of any licence, or none, have Spring Boot's parent for its build settings. */
const BUILD_PARENT = 'org.springframework.boot';

/** As in Maven, the nearest POM that has `<licenses>` decides. `start` is the library, or one of its parents. */
export async function licensesInPoms(
  library: Coordinates,
  start: Coordinates,
  find: (coordinates: Coordinates) => Promise<PomFile | undefined> | PomFile | undefined,
): Promise<PomLicenses> {
  const chain: XmlElement[] = [];
  for (let next = start; chain.length <= MAX_PARENTS;) {
    const isOwn = next === library;
    const isForeign = makerOf(next) !== makerOf(library);
    if (isForeign && next.group === BUILD_PARENT) break;
    const pom = await find(next);
    if (!pom) return { licenses: [], absentParent: isOwn ? undefined : next };
    chain.push(pom.xml);
    const listed = childrenAt(pom.xml, 'licenses').slice(0, MAX_LICENSES);
    const parent = childAt(pom.xml, 'parent');
    if (listed.length > 0 || !parent) {
      const found = listed.flatMap((license) => {
        const [name, url, comments] = ['name', 'url', 'comments'].map((tag) => filledIn(textAt(license, tag), chain));
        return named(name, url, comments);
      });
      return { licenses: withEvidence(found, isOwn ? 'POM' : 'parent POM', pom.source), isForeign };
    }
    next = coordinatesOf(parent);
  }
  return { licenses: [] };
}

function makerOf({ group = '' }: Coordinates): string {
  return group.split('.', /^(?:com|io)\.git(?:hub|lab)\./.test(group) ? 3 : 2).join('.');
}

function filledIn(text: string | undefined, chain: readonly XmlElement[]): string | undefined {
  const valueOf = (key: string): string | undefined => chain.map((xml) => textAt(xml, 'properties', key)).find(Boolean);
  return text?.replace(/^\$\{([^}]*)\}$/, (whole, key: string) => valueOf(key) ?? whole);
}

/** OSGi's header is a list of `name;link=URL;description=TEXT`. Mill writes a list of `id (name)`. */
export function licensesInManifest(attributes: Attributes, source: Address): License[] {
  const header = ['Bundle-License', 'SPDX-License-Identifier', 'Licenses', 'License'].find((it) => attributes.get(it));
  const found = clausesOf((header && attributes.get(header)) ?? '').flatMap((clause) => {
    const name = /^\s*(?:"([^"]*)"|([^;]*))/.exec(clause)!;
    const [link, description] = [/;\s*link\s*=\s*"?([^";]*)/, /;\s*description\s*=\s*"?([^";]*)/].map(
      (pattern) => pattern.exec(clause)?.[1],
    );
    const text = (name[1] ?? name[2]).trim();
    // The first means that the licence is stated elsewhere, and the second is a key of a translation.
    if (/^(?:<<EXTERNAL>>|%)/.test(text)) return [];
    if (isUrl(text)) return named(idOfUrl(text) ? undefined : description, text);
    const millId = header === 'Licenses' ? idOfName(text.split(' (')[0]) : undefined;
    return named(millId ?? text, link ?? /;\s*(https?:\S+)/.exec(clause)?.[1]);
  });
  return withEvidence(found, 'manifest', source);
}

/** Many builds do not quote a name such as "Apache License, Version 2.0". */
function clausesOf(header: string): string[] {
  const clauses: string[] = [];
  for (const piece of header.slice(0, MAX_LICENSES * MAX_LENGTH).match(/(?:"[^"]*"|[^,])+/g) ?? []) {
    const goesOn = /^\s*(?:(?:v|version)?\.?\s*\d[\d.]*(?:[\s;]|$)|(?:or|with)\s)/i.test(piece) && clauses.length > 0;
    clauses.push(goesOn ? `${clauses.pop()},${piece}` : piece);
  }
  return clauses.slice(0, MAX_LICENSES);
}

/** The address may make a name more exact. If the two disagree, neither is believed. */
function named(givenName = '', givenUrl = '', comments = ''): Named[] {
  const [name, url] = [givenName, givenUrl].map((text) =>
    text.includes('${') ? '' : text.replace(/\s+/g, ' ').trim(),
  );
  if (isUrl(name)) return named('', idOfUrl(url) && !idOfUrl(name) ? url : name);
  const [byName, byUrl] = [idOfName(name), idOfUrl(url)];
  if (!byName && !(byUrl && isLooseNameOf(name, byUrl))) return name || url ? [asFound(name || url)] : [];
  const isUrlExact = byUrl && (!byName || (isLooseNameOf(byName, byUrl) && !byUrl.includes(' OR ')));
  const id = isUrlExact ? byUrl : byName!;
  if (byName && byUrl && !agree(byName, byUrl)) return [asFound(`${name} (${url})`)];
  const later = orLater(id);
  const saysLater = later !== undefined && /\b(?:or|any) later\b/i.test(comments);
  const isQualified =
    /commons clause|non-?commercial/i.test(comments) ||
    (later !== undefined && /exception/i.test(comments)) ||
    (saysLater && /\b(?:not?|only)\b/i.test(comments));
  return isQualified ? [asFound(`${name || url}: ${comments}`)] : [{ name: saysLater ? later : id, isSpdx: true }];
}

/** One may say more than the other about the same licence. `CC-BY-NC-4.0` is another than `CC-BY-4.0`. */
function agree(one: string, other: string): boolean {
  const [ids, otherIds] = [one, other].map((it) => it.replace(/-only|-or-later/g, '').split(/ (?:OR|AND|WITH) |[()]/));
  return (isLooseNameOf(one, other) || isLooseNameOf(other, one)) && ids.some((id) => id && otherIds.includes(id));
}

export function asFound(text: string): Named {
  const name = text.replace(/\s+/g, ' ').trim();
  return { name: name.length > MAX_LENGTH ? `${name.slice(0, MAX_LENGTH)}…` : name, isSpdx: false };
}

export function withEvidence(found: readonly Named[], evidence: License['evidence'], source: Address): License[] {
  return distinct(found.map((license) => ({ ...license, evidence, source })));
}

export function distinct(licenses: readonly License[]): License[] {
  return licenses.filter(({ name }, at) => licenses.findIndex((other) => other.name === name) === at);
}

/**
 * The stronger statement stands, and the weaker only settles what that leaves open: which "BSD License" is meant, or
 * what is in the project's licence file, of which the stronger gives only the address.
 */
export function weighed(stronger: readonly License[], weaker: readonly License[]): readonly License[] {
  if (stronger.length === 0) return weaker;
  const settled = stronger.map((license) => {
    if (license.isSpdx) return license;
    const isOwnFile = stronger.length === 1 && isUrl(license.name) && /\/licen[cs]e(?:\.\w+)?$/i.test(license.name);
    const meant = isOwnFile ? weaker : weaker.filter(({ name }) => isLooseNameOf(license.name, name));
    return meant.length === 1 && meant[0].isSpdx ? meant[0] : license;
  });
  return distinct(settled);
}

/** What the POMs say comes first, unless it is another maker's word. */
export function withPoms({ licenses, isForeign }: PomLicenses, others: readonly License[]): readonly License[] {
  return isForeign ? weighed(others, licenses) : weighed(licenses, others);
}
