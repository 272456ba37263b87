// Reads the coordinates that stand in place of a file at the start of a path or an address.
import type { Coordinates } from './resolution';

export interface TypedCoordinates extends Coordinates {
  /** As they were typed, without the entry that may follow. */
  readonly text: string;
  readonly extension?: string;
}

/** No part has a slash. Java's own URLs, such as `jar:file:a.jar`, have colons too. */
const COORDINATES = /^(?!(?:\w+:)?(?:file|nested):)([\w.-]+(?::[\w.+~-]+){2,5})(?:@(\w+))?(?=$|#|![/\\])/;
const PACKAGING = /^(?:jar|test-jar|bundle|maven-plugin|ejb|aar|war|ear|zip|pom)$/;
const MAVEN_SCOPE = /^(?:compile|provided|runtime|test|system)$/;

/**
 * `group:artifact:version[:classifier]`, with Gradle's `@aar` if need be. Maven's messages and its tree of dependencies
 * have `group:artifact:jar[:classifier]:version[:scope]`, which people paste.
 */
export function parseCoordinates(typed: string): TypedCoordinates | undefined {
  const match = COORDINATES.exec(typed);
  if (!match) return undefined;
  const [text, joined, extension] = match;
  const [group, artifact, ...rest] = joined.split(':');
  if (rest.length === 1 || !PACKAGING.test(rest[0]))
    return rest.length > 2 ? undefined : { text, group, artifact, version: rest[0], classifier: rest.at(1), extension };

  const [type, ...others] = rest;
  if (others.length > 1 && MAVEN_SCOPE.test(others.at(-1)!)) others.pop();
  const version = others.pop()!;
  if (others.length > 1) return undefined;
  const classifier = others.at(0) ?? (type === 'test-jar' ? 'tests' : undefined);
  return { text, group, artifact, version, classifier, extension: /^(?:[awe]ar|zip|pom)$/.test(type) ? type : 'jar' };
}
