// Tells the copies of a class that a build has moved into another package, as Maven's Shade plugin and Gradle's Shadow do.
import { type Item, attempt } from '../archive/item';
import type { ProblemValue } from '../archive/problem';
import { type ClassFile, parseClassFile } from '../java/classFile/parseClassFile';
import { type ClassQuery, dottedName } from '../java/className';
import type { Visit } from '../search/walk';
import { type ClassMatch, findClass } from './whichClass';

export interface RelocatedCopy extends ClassMatch {
  /** Its name ends with the whole name that was asked for. Any other only resembles that class. */
  readonly isCertain: boolean;
}

/** A class of the simple name that was asked for. A `namesake` is in another package. */
export interface Candidate {
  readonly type: 'match' | 'namesake';
  readonly match: ClassMatch;
  /** Its fields and methods, without any package, so that relocation leaves them as they were. */
  readonly members: readonly string[];
}

export async function* findCandidates(
  visits: AsyncIterable<Visit>,
  query: ClassQuery,
): AsyncGenerator<Candidate | ProblemValue> {
  const wanted = partsOf(query.text).name;
  for await (const visit of visits) {
    if (visit.type === 'problem') yield visit;
    if (visit.type !== 'item') continue;
    // The walk gives whatever ends with the name, and most of that needs no reading.
    const isNamedSo = query.isQualified && bare(simpleNameOf(visit.item)) === bare(wanted);
    const parsed = isNamedSo ? await parse(visit.item) : undefined;
    const members = parsed ? membersOf(parsed) : [];
    let isTold = false;
    for await (const finding of findClass([visit], query)) {
      isTold = true;
      yield finding.type === 'match' ? { ...finding, members } : finding;
    }
    if (isTold || !isNamedSo) continue;
    const any: ClassQuery = { ...query, matches: () => true };
    for await (const finding of findClass([visit], any)) {
      if (finding.type !== 'match') continue;
      // Only the class itself knows where its package starts.
      const className = parsed ? dottedName(parsed.name) : finding.match.className;
      yield { type: 'namesake', match: { ...finding.match, className }, members };
    }
  }
}

/** How alike the members must be: where the packages end alike, and where nothing but the simple name is the same. */
const ALIKE = { hinted: 0.5, unhinted: 0.8 };
/** Fewer members are alike by chance. */
const MIN_MEMBERS = 3;
const MOVED = /shade|shadow|reloc|repack|third_?party|jarjar|vendor/;
const DOMAINS = ['com', 'org', 'net', 'io'];

/**
 * A build usually puts a prefix before the whole name. It may also replace the start of the package, and then the
 * members decide, or where there is no certain copy to compare with, the name alone.
 */
export function relocatedAmong(candidates: readonly Candidate[], query: ClassQuery): RelocatedCopy[] {
  const wanted = partsOf(query.text).packages.toReversed();
  const packagesOf = ({ className }: ClassMatch): string[] => className.split('.').slice(0, -1).map(bare).reverse();
  const isCertain = (match: ClassMatch): boolean => packagesOf(match).slice(0, wanted.length).join() === wanted.join();
  const originals = candidates.filter(({ type, match }) => type === 'match' || isCertain(match));
  const memberSets = [...new Map(originals.map(({ members }) => [members.join(), new Set(members)])).values()];
  return candidates.flatMap(({ type, match, members }): RelocatedCopy[] => {
    if (type === 'match') return [];
    if (isCertain(match)) return [{ ...match, isCertain: true }];

    const packages = packagesOf(match);
    const differsAt = wanted.findIndex((name, at) => name !== packages[at]);
    const prefix = packages.slice(differsAt);
    const movedAt = prefix.findIndex((name) => MOVED.test(name));
    // In `shaded.org.other.util`, the whole package of another library follows the prefix.
    const isMoved = movedAt >= 0 && !prefix.slice(0, movedAt).some((name) => DOMAINS.includes(name));
    const isNamedAlike = differsAt > 0 && (isMoved || (differsAt > 1 && memberSets.length === 0));
    const needed = differsAt > 0 ? ALIKE.hinted : ALIKE.unhinted;
    const isAlike = members.length >= MIN_MEMBERS && memberSets.some((it) => likeness(it, members) >= needed);
    return isNamedAlike || isAlike ? [{ ...match, isCertain: false }] : [];
  });
}

/** After the address, in lower case and without a full stop. */
export function describeRelocated({ className, isCertain }: RelocatedCopy): string {
  return `${isCertain ? 'a' : 'perhaps a'} relocated copy, ${className}`;
}

/** For `a.b.C.Inner`: `a` and `b`, and `C$Inner`. */
function partsOf(typed: string): { packages: string[]; name: string } {
  const names = typed.split(/[./]/);
  const at = typed.includes('/') ? typed.split('/').length - 1 : names.findIndex((name) => /^\p{Lu}/u.test(name));
  return { packages: names.slice(0, at), name: names.slice(at).join('$') };
}

/** Some builds hide a copy from an editor's completion with a `$` around its names. */
function bare(name: string): string {
  return name.replace(/^\$|\$$/g, '').normalize('NFC');
}

function simpleNameOf({ name }: Item): string {
  return name.slice(name.lastIndexOf('/') + 1).replace(/\.[^.]*\/?$/, '');
}

/** One that cannot be read is judged by its name. */
function parse(item: Item): Promise<ClassFile | undefined> {
  return attempt(item, [], async () => parseClassFile(await item.bytes()));
}

/** Nearly any class may have these, and the compiler adds those with a `$`. */
const USUAL = /^(?:<.*|toString|equals|hashCode|values|valueOf|serialVersionUID)$|\$/;

function membersOf({ fields, methods }: ClassFile): string[] {
  const own = [...fields, ...methods].filter(({ name }) => !USUAL.test(name));
  return own.map(({ name, descriptor }) => name + descriptor.replace(/L[^;]*\/\$?/g, 'L'));
}

/** The share of all members that both have. */
function likeness(original: ReadonlySet<string>, members: readonly string[]): number {
  const common = members.filter((member) => original.has(member)).length;
  return common / (original.size + members.length - common);
}
