// POMs and a local Maven repository for tests. Everything is in one group, so a library is written `name:version`.
import { rawZip } from './zip';

export type Files = Record<string, string | Buffer>;

export const GROUP = 'example.group';
export const IMPORT = { type: 'pom', scope: 'import' };

export function elements(values: Record<string, string | undefined>): string {
  return Object.entries(values)
    .map(([name, text]) => (text === undefined ? '' : `<${name}>${text}</${name}>`))
    .join('');
}

function coordinates(library: string, more: Record<string, string | undefined> = {}): string {
  const [artifactId, version] = library.split(':');
  return elements({ groupId: GROUP, artifactId, version, ...more });
}

/** `more` holds other elements, such as `scope`. `without` names the artifacts to exclude. */
export function dependency(library: string, { without, ...more }: Record<string, string | undefined> = {}): string {
  const exclusions = without?.split(' ').map((name) => elements({ exclusion: coordinates(name) }));
  return elements({ dependency: coordinates(library, { ...more, exclusions: exclusions?.join('') }) });
}

/** Each is a library, or what `dependency` gave. */
export function needs(...libraries: string[]): string {
  return elements({ dependencies: libraries.map((it) => (it.startsWith('<') ? it : dependency(it))).join('') });
}

export const manages = (...libraries: string[]): string => elements({ dependencyManagement: needs(...libraries) });
export const properties = (values: Record<string, string>): string => elements({ properties: elements(values) });
export const parent = (library: string, relativePath?: string): string =>
  elements({ parent: coordinates(library, { relativePath }) });
export const modules = (...names: string[]): string =>
  elements({ packaging: 'pom', modules: names.map((module) => elements({ module })).join('') });
export const movedTo = (target: Record<string, string>): string =>
  elements({ distributionManagement: elements({ relocation: elements(target) }) });

/** Each is an id, what activates it, and what it declares. */
export function profiles(...all: [string, string, string][]): string {
  const each = all.map(([id, activation, body]) => elements({ profile: elements({ id, activation }) + body }));
  return elements({ profiles: each.join('') });
}

export function pom(library: string, ...body: string[]): string {
  return elements({ project: elements({ modelVersion: '4.0.0' }) + coordinates(library) + body.join('') });
}

/** A path in the repository, which is the folder `repository`. */
export function inRepository(path: string): string {
  return `repository/${GROUP.replaceAll('.', '/')}/${path}`;
}

/** `name:1 2` is two versions with the same POM. */
export function published(libraries: string, ...body: string[]): Files {
  const [name, versions] = libraries.split(':');
  const files = versions.split(' ').flatMap((version) => {
    const path = inRepository(`${name}/${version}/${name}-${version}`);
    const jar = rawZip([{ name: `${name}.txt`, content: `${name} ${version}` }]);
    return [
      [`${path}.pom`, pom(`${name}:${version}`, ...body)],
      [`${path}.jar`, jar],
    ];
  });
  return Object.fromEntries(files);
}

export const publishedPom = (libraries: string, ...body: string[]): Files =>
  published(libraries, elements({ packaging: 'pom' }), ...body);

/** Libraries that need nothing. */
export function leaves(...libraries: string[]): Files {
  return Object.assign({}, ...libraries.map((it) => published(it)));
}

/** The list of versions that ranges are resolved in. */
export function listed(libraries: string): Files {
  const [name, all] = libraries.split(':');
  const versions = all.replace(/(\S+) ?/g, '<version>$1</version>');
  return {
    [inRepository(`${name}/maven-metadata-local.xml`)]: elements({
      metadata: elements({ versioning: elements({ versions }) }),
    }),
  };
}
