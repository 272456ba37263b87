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
/** A hyphen that a version may follow, and that version's first numbers. */
const VERSION_START = /(?<=.)-(?=[vr]?(\d+(?:\.\d+)*)(?:[.\-+_]|$))/g;
/** After one of these, further numbers still belong to the version: `1.0-alpha-2.1`, `1-20250101.120000-3`. */
const QUALIFIER =
  /[.-](?:alpha|beta|rc|cr|m|rev|build|final|release|jre|android|snapshot)\d*(?:[.-]|$)|-\d{8}\.\d{6}$/i;
/** These end an artifact's name: a version of Scala, or a word for a specification. */
const ARTIFACT_END = /(?:_2\.1\d|_3|[-_](?:api|spec))$/;
/** So does a version of Scala that follows the artifact's own numbers: `repl-2.13.17_2.13.17-3.0.3`. */
const AFTER_SCALA = /(?<=\d_(?:2\.1\d(?:\.\d{1,2})?|3(?:\.\d{1,2}\.\d{1,2})?))-(?=\d+\.\d)/;
/** Three numbers, because `_2.13` is a version of Scala and belongs to the artifact. */
const ECLIPSE_VERSION = /(?<=.)_(?=\d+\.\d+\.\d+(?:\.|$))/;
/** Nothing but the word tells a classifier from a version's qualifier, such as Guava's `-jre`. */
const CLASSIFIER =
  /-((?:(?:test-)?sources|javadoc|tests?|all|bin|src|shaded|uber|no_?aop|jar-with-dependencies|(?:natives?|linux|osx|macos|mac|windows|win)(?:-.+)?))$/;

export function parseFileName(name: string): FileName {
  const suffix = SUFFIX.exec(name);
  const stem = name.slice(0, suffix?.index);
  const parts = { stem, suffix: suffix?.[1].toLowerCase() ?? '' };
  const start =
    AFTER_SCALA.exec(stem)?.index ?? Math.min(versionStart(stem), ECLIPSE_VERSION.exec(stem)?.index ?? Infinity);
  if (start === Infinity) {
    const sources = /(?<=.)-(sources)$/.exec(stem);
    return { ...parts, artifact: stem.slice(0, sources?.index), classifier: sources?.[1] };
  }
  const rest = stem.slice(start + 1);
  const classifier = CLASSIFIER.exec(rest);
  return {
    ...parts,
    artifact: stem.slice(0, start),
    version: rest.slice(0, classifier?.index),
    classifier: classifier?.[1],
  };
}

/** A short number belongs to the artifact if a longer one follows: `jsr-275-0.9.1`, but not `kafka-3.1.0-1.18`. */
function versionStart(stem: string): number {
  const [first, ...later] = [...stem.matchAll(VERSION_START)].map(({ index, 1: numbers }) => ({ index, numbers }));
  if (!first) return Infinity;
  const lengthOf = ({ numbers }: typeof first): number => numbers.split('.').length;
  let start = first;
  for (const next of later) {
    if (lengthOf(start) > 2 || QUALIFIER.test(stem.slice(start.index, next.index + 1 + next.numbers.length))) break;
    if (lengthOf(next) > lengthOf(start) || ARTIFACT_END.test(stem.slice(start.index, next.index))) start = next;
  }
  return start.index;
}
