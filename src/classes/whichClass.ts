// Finds the class files that a class name stands for, and the names that a mistyped one may have meant.
import { nameOf } from '../archive/address';
import { deletedFileOf } from '../archive/image/findImages';
import type { Item } from '../archive/item';
import type { Problem, ProblemValue } from '../archive/problem';
import { parseClassHeader } from '../java/classFile/parseClassFile';
import { type ClassLocation, type ClassQuery, classAt, dottedName } from '../java/className';
import { asClassName } from '../java/disguisedClass';
import { type Match, matchOf } from '../search/findMatches';
import { type NameMatcher, composed, requiring } from '../search/nameMatcher';
import type { Visit } from '../search/walk';
import { whyIgnored } from './classFiles';

export interface ClassMatch extends Match {
  /** Dotted: `a.b.C$Inner`. */
  readonly className: string;
  /** N for a class in `META-INF/versions/N/`. */
  readonly release?: number;
  /** Why Java does not load it from there. */
  readonly ignored?: string;
}

export type ClassFinding = { readonly type: 'match'; readonly match: ClassMatch } | ProblemValue;

export interface NearName {
  readonly type: 'near';
  readonly className: string;
  /** Lower is nearer. */
  readonly distance: number;
}

export function mayHoldClass({ tail }: ClassQuery): NameMatcher {
  const ending = `${tail}.class`;
  return requiring(ending, (path) => composed(path).endsWith(ending));
}

export async function* findClass(
  visits: AsyncIterable<Visit> | Iterable<Visit>,
  query: ClassQuery,
): AsyncGenerator<ClassFinding> {
  for await (const visit of visits) {
    if (visit.type === 'problem') yield visit;
    if (visit.type !== 'item') continue;
    const { item } = visit;
    const problems: Problem[] = [];
    try {
      const location = locationOf(item);
      const isKnown = item.archive && query.matches(location.name);
      const name = isKnown ? location.name : await nameBelowUnknownRoot(item, location.name, query);
      if (!name) continue;
      const ignored = await whyIgnored(item, location, problems);
      const deleted = await deletedFileOf(item);
      const match = {
        ...matchOf(item, false),
        deleted,
        className: dottedName(name),
        release: location.release,
        ignored,
      };
      yield { type: 'match', match };
    } catch (error) {
      const problem = item.problemFrom(error);
      if (problem) problems.push(problem);
    }
    for (const problem of problems) yield { type: 'problem', problem };
  }
}

function locationOf(item: Item): ClassLocation {
  const { archive, name, file } = item;
  const path = archive ? name : file.path.replaceAll('\\', '/');
  const plain = path.endsWith('.class') ? path : asClassName(path);
  return classAt(plain, archive && nameOf(archive.address)) ?? { root: '', name };
}

/** Only the class itself can tell `target/classes/a/b/C.class`, which is a.b.C, from a shaded `x/a/b/C.class`. */
async function nameBelowUnknownRoot(item: Item, path: string, query: ClassQuery): Promise<string | undefined> {
  const components = path.split('/');
  const endings = components.map((_, start) => components.slice(start).join('/'));
  const ending = endings.findLast(query.matches);
  if (item.archive && !ending) return undefined;
  const declared = declaredName(await item.bytes());
  if (declared === undefined) return item.archive ? undefined : ending;
  return query.matches(declared) ? declared : undefined;
}

function declaredName(bytes: Buffer): string | undefined {
  try {
    return parseClassHeader(bytes).name;
  } catch {
    return undefined;
  }
}

/** Accepts the classes whose simple name is the query's, give or take letter case and a slip or two. */
export function resemblesClass({ text }: ClassQuery): NameMatcher {
  const { distance } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const wanted = simpleName(text);
  const slips = wanted.length < 4 ? 1 : 2;
  return (path) => {
    if (!path.endsWith('.class')) return false;
    const name = simpleName(path.slice(0, -'.class'.length));
    return Math.abs(name.length - wanted.length) <= slips && distance(name, wanted) <= slips;
  };
}

export async function* findNearNames(visits: AsyncIterable<Visit>, query: ClassQuery): AsyncGenerator<NearName> {
  const { distance } = await import('fastest-levenshtein');
  for await (const visit of visits) {
    if (visit.type !== 'item') continue;
    const { item } = visit;
    const name = item.archive ? locationOf(item).name : await item.bytes().then(declaredName, () => undefined);
    if (name === undefined) continue;
    const className = dottedName(name);
    const inName = distance(simpleName(name), simpleName(query.text));
    const inWhole = query.isQualified ? distance(className, dottedName(query.text)) : 0;
    yield { type: 'near', className, distance: 4 * inName + inWhole };
  }
}

function simpleName(name: string): string {
  const start = Math.max(name.lastIndexOf('/'), name.lastIndexOf('.'), name.lastIndexOf('$', name.length - 2)) + 1;
  return name.slice(start).toLowerCase();
}
