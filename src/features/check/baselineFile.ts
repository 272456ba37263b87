// The file of a baseline: a line with its version, and the entries in order, one a line, with people's comments.
import { existsSync, readFileSync } from 'node:fs';
import { fileAddress } from '../../archive/address';
import { fileText } from '../../archive/fileText';
import { isFile } from '../../archive/onDisk';
import { ProblemError, toProblem } from '../../archive/problem';
import { writeAtOnce } from '../../archive/writeAtOnce';

const VERSION = 1;
const VERSION_LINE = /^\s*jardive-baseline\s+(\d+)\s*(?:#.*)?$/;
const MERGE_MARKER = /^([<=>|])\1{6}(?:\s|$)/;

const INTRODUCTION = [
  '# What `jardive check --baseline` accepts: a class, an error or a warning, and what the class needs.',
  '# `--write-baseline` renews this file, and keeps a comment that is above or behind an entry.',
];

/** Its entries. Throws a problem that names the file, if it is none of this version. */
export function readBaseline(path: string): string[] {
  const lines = linesOf(path);
  if (!hasVersion(lines, path)) throw refusal(path, 'not a baseline: it has no line "jardive-baseline 1"');
  return lines.flatMap((line, index) => {
    if (MERGE_MARKER.test(line))
      throw refusal(path, `line ${index + 1} is a marker of a merge conflict; resolve that, or write the file again`);
    const { words } = partsOf(line);
    if (words.length === 0 || VERSION_LINE.test(line)) return [];
    if (words.length === 3) return words.join(' ');
    throw refusal(path, `line ${index + 1}: expected a class, an error and what is needed, with spaces between them`);
  });
}

/** `entries` are sorted. It replaces only a baseline or an empty file. */
export async function writeBaseline(path: string, entries: readonly string[]): Promise<void> {
  if (existsSync(path) && !isFile(path)) throw refusal(path, 'not a file, so no baseline is written there');
  const before = existsSync(path) ? linesOf(path) : [];
  if (before.some((line) => line.trim() !== '') && !hasVersion(before, path))
    throw refusal(path, 'not a baseline, so it is left as it is; name another file, or delete it');
  let top = INTRODUCTION;
  let above: string[] = [];
  const commented = new Map<string, string[]>();
  for (const line of before.filter((it) => !MERGE_MARKER.test(it))) {
    const { words, comment } = partsOf(line);
    if (words.length === 0) {
      if (comment) above.push(comment);
      continue;
    }
    const entry = words.join(' ');
    if (VERSION_LINE.test(line)) top = comment ? [...above, comment] : above;
    else if (comment || above.length > 0) commented.set(entry, [...above, comment ? `${entry} ${comment}` : entry]);
    above = [];
  }
  const lines = [
    ...top,
    `jardive-baseline ${VERSION}`,
    '',
    ...entries.flatMap((it) => commented.get(it) ?? it),
    ...above,
  ];
  await writeAtOnce(path, Buffer.from(`${lines.join('\n')}\n`));
}

function linesOf(path: string): string[] {
  try {
    return fileText(readFileSync(path)).split(/\r\n?|\n/);
  } catch (error) {
    const { kind, message, address } = toProblem(error, fileAddress(path));
    throw new ProblemError(kind, `cannot read the baseline: ${message}`, address);
  }
}

/** The line may be anywhere, as it is after the file has been sorted. */
function hasVersion(lines: readonly string[], path: string): boolean {
  const versions = lines.flatMap((line) => VERSION_LINE.exec(line)?.[1] ?? []).map(Number);
  const other = versions.find((it) => it !== VERSION);
  if (other === undefined) return versions.length > 0;
  throw refusal(path, `a baseline of version ${other}, and this Jardive has only version ${VERSION}; use a later one`);
}

/** A `#` within a word stands before a member. */
function partsOf(line: string): { words: string[]; comment: string } {
  const start = line.search(/(?<!\S)#|$/);
  return { words: line.slice(0, start).match(/\S+/g) ?? [], comment: line.slice(start).trimEnd() };
}

function refusal(path: string, message: string): ProblemError {
  return new ProblemError('invalid', message, fileAddress(path));
}
