// A file in a repository, by its coordinates, and what a dependency's `<type>` says about that file.
import { basename } from 'node:path';
import type { Coordinates } from '../resolution';
import type { Declaration } from './pom';

export interface Artifact extends Coordinates {
  readonly extension: string;
}

interface ArtifactType {
  readonly extension: string;
  readonly classifier?: string;
  readonly isOnClassPath?: boolean;
  /** It carries its libraries inside, so its POM's dependencies are not followed. */
  readonly isSelfContained?: boolean;
}

const JAR = { extension: 'jar', isOnClassPath: true };

/** Maven's own, and `bundle`, which the plugin of every OSGi project adds. */
const TYPES = new Map<string, ArtifactType>([
  ...['jar', 'ejb', 'maven-plugin', 'bundle', 'modular-jar', 'classpath-jar'].map((type) => [type, JAR] as const),
  ...['war', 'ear', 'rar', 'par'].map((type) => [type, { extension: type, isSelfContained: true }] as const),
  ['test-jar', { ...JAR, classifier: 'tests' }],
  ['ejb-client', { ...JAR, classifier: 'client' }],
  ['javadoc', { ...JAR, classifier: 'javadoc' }],
  ['fatjar', { ...JAR, isSelfContained: true }],
  // Maven 4 gives these, with all that they need, to the compiler as processors.
  ...['processor', 'classpath-processor', 'modular-processor'].map(
    (type) => [type, { extension: 'jar', isSelfContained: true }] as const,
  ),
  ['bom', { extension: 'pom' }],
  ['java-source', { extension: 'jar', classifier: 'sources' }],
]);

export function isKnownType(type: string): boolean {
  return type === 'pom' || TYPES.has(type);
}

export function typeOf({ type }: Declaration): ArtifactType {
  return TYPES.get(type) ?? { extension: type };
}

export function artifactOf(declaration: Declaration): Artifact {
  const { group, artifact, version = '' } = declaration;
  const { extension, classifier } = typeOf(declaration);
  return { group, artifact, version, extension, classifier: declaration.classifier || classifier };
}

export function pomOf({ group, artifact, version }: Coordinates): Artifact {
  return { group, artifact, version, extension: 'pom' };
}

/** The same for all versions of one artifact, of which a class path has only one. */
export function identityOf({ group, artifact, extension, classifier = '' }: Artifact): string {
  return `${group}:${artifact}:${extension}:${classifier}`;
}

export function fileNameOf({ artifact, version, classifier, extension }: Artifact): string {
  return `${artifact}-${version}${classifier ? `-${classifier}` : ''}.${extension}`;
}

/** Whether each part is one plain name, so that a path made of them stays inside the repository. */
export function isWellFormed(
  { group, artifact, version, classifier, extension }: Artifact,
  reveal = (text: string): string => text,
): boolean {
  const names = [...reveal(group).split('.'), ...[artifact, version, extension, classifier || 'none'].map(reveal)];
  return names.every((name) => /^(?![. ]+$)[^\\/:*?"<>|\p{Cc}]{1,200}$/u.test(name));
}

/** The reverse of `fileNameOf`, for a path. */
export function classifierOf(file: string, { artifact, version }: Coordinates): string | undefined {
  const [name, prefix] = [basename(file).replace(/\.\w+$/, ''), `${artifact}-${version}-`];
  return name.startsWith(prefix) ? name.slice(prefix.length) : undefined;
}
