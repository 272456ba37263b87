// Reads a class path out of what a build tool has printed, or a person has typed. It looks at no file.
import { stripVTControlCharacters } from 'node:util';

export interface ListedEntry {
  /** Empty between two separators. */
  readonly path: string;
  /** Mill lists each folder that a module could have, and says which of them it found nothing at. */
  readonly mayBeAbsent?: boolean;
}

export interface ParsedClassPaths {
  /** A build with several modules prints one for each, under its name. None is empty. */
  readonly lists: readonly { readonly name?: string; readonly entries: readonly ListedEntry[] }[];
  /** The first line in which the tool says that it has failed. */
  readonly failure?: string;
}

/** `[info]` of sbt and Maven, and the task that Ant is in. */
const TAG = /^\[([\w./ -]+)\] */;
const FAILURE = /^(?:\[error\] *\S|ERROR: |BUILD FAILED|Error building classpath|Exception in thread )/i;
/** The line that sbt, Maven and Mill put above a module's class path. */
const HEADINGS = [
  /^(?:([\w.-]+) \/ )??(?:(?:Compile|Runtime|Test) \/ )?\w+Classpath$/,
  /^--- .*:build-classpath .*@ (\S+) ---$/,
  /^"([\w.[\]-]+)\.\w+Classpath": \[/,
];
/** A comment, the rest of a JSON text, Ant's verdict, a stack frame, or a sentence such as `Total time: 2 seconds`. */
const NO_ENTRY = /^(?:#|[[\]{}, ]*$|BUILD SUCCESSFUL|Loading:$|at \S+\(|\.\.\. \d|[A-Za-z][\w ]+: )| warning: /;
/** As a shell script, a file of Java's arguments or an `<echo>` puts it before the entries. */
const LABEL = /^(?:(?:-cp|--?class-?path)(?:[ =]+|$)|[\w .-]{0,40}class ?path(?: is)?(?: ?= *|: +))/i;
const ABSOLUTE = /^(?:[\\/]|[A-Za-z]:[\\/])/;
const MILL_REFERENCE = /^q?ref:(?:v\d+:)?([\da-f]+):/;
/** The hash of no content. */
const MILL_NOTHING = 'c984eca8';

export function parseClassPaths(text: string, platform: NodeJS.Platform): ParsedClassPaths {
  const lines = stripVTControlCharacters(text).split(/[\r\n]+/);
  const isOfAnt = lines.some((line) => line.startsWith('Buildfile: '));
  const lists: { name?: string; entries: ListedEntry[] }[] = [{ entries: [] }];
  let failure: string | undefined;
  for (const whole of lines.map((line) => line.trim())) {
    const hasFailed = FAILURE.test(whole);
    if (hasFailed) failure ??= whole;
    const tag = TAG.exec(whole)?.[1].toLowerCase();
    const bare = whole.replace(TAG, '');
    const heading = HEADINGS.map((form) => form.exec(bare)).find(Boolean);
    if (heading) lists.push({ name: heading.at(1), entries: [] });
    const line = heading ? bare.slice(heading[0].length) : bare.replace(LABEL, '');
    const isTarget = isOfAnt && /^[\w.-]+:$/.test(line);
    if (hasFailed || isTarget || NO_ENTRY.test(line) || (tag && tag !== 'info' && tag !== 'echo')) continue;
    const entries = entriesIn(line, platform);
    // A log has other lines than the class path under the same tag.
    if ((tag || isOfAnt) && !looksListed(line, entries)) continue;
    for (const entry of entries) lists.at(-1)!.entries.push(entry);
  }
  return { lists: lists.filter(({ entries }) => entries.some(({ path }) => path !== '')), failure };
}

function looksListed(line: string, entries: readonly ListedEntry[]): boolean {
  const first = entries.at(0)?.path ?? '';
  if (/Attributed\(|^List\(/.test(line)) return true;
  if (/: /.test(line)) return false;
  const hasJar = entries.some(({ path }) => /(?:\.jar|[\\/]\*)$/i.test(path));
  return ABSOLUTE.test(first) || (hasJar && !/^\w+ /.test(first)) || /^[\w.-]+(?:[\\/][\w.-]+)+$/.test(line);
}

function entriesIn(line: string, platform: NodeJS.Platform): ListedEntry[] {
  const collection = /^(?:List|Vector)\((.*)\)$/.exec(line)?.[1] ?? /^\* (.+)/.exec(line)?.[1];
  if (collection !== undefined) {
    // sbt 2 puts a file's hash and size behind it.
    const items = collection.split(/, (?=Attributed\(|\$\{|[\\/]|[A-Za-z]:[\\/])/).filter(Boolean);
    return items.map((item) => ({ path: item.replace(/^Attributed\((.*)\)$/, '$1').replace(/>\w+-\w+\/\d+$/, '') }));
  }
  if (!/^\[? *"/.test(line)) return split(line, platform);
  return [...line.matchAll(/"([^"]*)"|([^"\s,;:[\]][^";:]*)/g)].flatMap((match) => {
    // JSON, like a file of Java's arguments, doubles each backslash.
    const quoted = match.at(1)?.replace(/(?<!^)\\\\/g, '\\') ?? match[2];
    const path = quoted.replace(MILL_REFERENCE, '');
    if (path === quoted) return split(path, platform);
    return [{ path, mayBeAbsent: MILL_REFERENCE.exec(quoted)![1] === MILL_NOTHING }];
  });
}

/** At `;` or at `:`, whichever system the text is from. */
function split(text: string, platform: NodeJS.Platform): ListedEntry[] {
  const drive = platform === 'win32' ? /^[A-Za-z]:[\\/]/ : /^(?:[A-Za-z]:\\|[A-Z]:\/)/;
  const hasColons = text.split(';').some((part) => part.trim().replace(drive, '').includes(':'));
  const atSemicolons = !hasColons || (platform === 'win32' && text.includes(';'));
  const parts = atSemicolons ? text.split(';') : text.split(/(?<!(?:^|:)[A-Z](?=:[\\/])):/);
  return parts.map((part) => ({ path: part.trim().replace(/^(["'])(.*)\1$/, '$2') }));
}
