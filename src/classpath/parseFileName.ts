// Splits a name such as `netty-epoll-4.1.9.Final-linux-x86_64.jar` by Maven's and Eclipse's conventions.

export interface FileName {
  /** The name without its suffix. */
  readonly stem: string;
  readonly artifact: string;
  readonly version?: string;
  readonly classifier?: string;
  /** In lower case and without the dot: `jar`, `tar.gz`. */
  readonly suffix: string;
}

const SUFFIX = /(?<=.)\.((?:tar\.)?[a-z]\w*)$/i;
/** The number in `log4j-1.2-api-2.17.1` that `-api` and another number follow belongs to the artifact. */
const MAVEN_VERSION = /(?<=.)-(?![\d.]+-(?:api|spec)-\d)(?=[vr]?\d+(?:[.\-+_]|$))/;
/** Three numbers, because `_2.13` is a version of Scala and belongs to the artifact. */
const ECLIPSE_VERSION = /(?<=.)_(?=\d+\.\d+\.\d+(?:\.|$))/;
/** Nothing but the word tells a classifier from a version's qualifier, such as Guava's `-jre`. */
const CLASSIFIER =
  /-((?:(?:test-)?sources|javadoc|tests?|all|bin|src|shaded|uber|no_?aop|jar-with-dependencies|(?:natives?|linux|osx|macos|mac|windows|win)(?:-.+)?))$/;

export function parseFileName(name: string): FileName {
  const suffix = SUFFIX.exec(name);
  const stem = name.slice(0, suffix?.index);
  const parts = { stem, suffix: suffix?.[1].toLowerCase() ?? '' };
  const start = Math.min(...[MAVEN_VERSION, ECLIPSE_VERSION].map((mark) => mark.exec(stem)?.index ?? Infinity));
  if (start === Infinity) return { ...parts, artifact: stem };
  const rest = stem.slice(start + 1);
  const classifier = CLASSIFIER.exec(rest);
  return {
    ...parts,
    artifact: stem.slice(0, start),
    version: rest.slice(0, classifier?.index),
    classifier: classifier?.[1],
  };
}
