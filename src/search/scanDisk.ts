// Turns a scope's starts into the files to search, in a stable order and a page at a time.
import { type Stats, statSync } from 'node:fs';
import { basename } from 'node:path';
import { type Address, fileAddress } from '../archive/address';
import { stampOf, stateOf } from '../archive/fileState';
import { describeHeld, statOnDisk } from '../archive/openFile';
import { passedOver } from '../archive/passedOver';
import { isPlainName, suffixTest } from '../archive/suffixes';
import { type Problem, toProblem } from '../archive/problem';
import type { ReadContext } from '../archive/readContext';
import type { Format } from '../archive/recognize';
import { isNamedAsPart } from '../archive/splitParts';
import { asClassName } from '../java/disguisedClass';
import { childPrefix, listDiskFolder } from '../archive/onDisk';
import { identityOfFile, imageManifestIn, recognizeFile } from './diskFile';
import type { Selection } from './index/selection';
import { liesIn, type Origin, placeOf, placesByFile, reachTest } from './firstReach';
import { type NameMatcher, type NameQuery, compileExclusion, compileNameMatchers } from './nameMatcher';
import type { Candidate } from './notEntered';
import type { Scope } from './scope';

/** Where one walk begins: a file on disk, or a start inside one. */
export interface Target {
  readonly address: Address;
  /** The path below its start folder, with forward slashes. */
  readonly relative: string;
  /** Of the file on disk. */
  readonly size: number;
  readonly modified?: number;
  readonly stamp: string;
  /** For a file on disk, its `stateOf`. What is kept between scans goes by this, and not by the stamp. */
  readonly state?: string;
  /** Why it is to be opened as an archive. */
  readonly candidate: Candidate | 'no';
  /** Known only of a guess. */
  readonly format?: Format;
  /** Where a file may be reached twice. */
  readonly origin?: Origin;
  /** The places of the other starts that lie in it. Each is walked by itself, since depths count from there. */
  readonly innerStarts?: readonly string[];
  readonly inImage?: InImage;
  /** What the index leaves of it. Without one, all of it is read. */
  readonly selection?: Selection;
}

/** Where a file lies in the folder of a container image, for a scope with `images`. */
interface InImage {
  /** The name of the file at that folder's top which lists the images. */
  readonly manifest: string;
  readonly path: string;
}

/** Something that is yet to be looked at. A stack of these is the whole state of a scan. */
export interface Pending {
  readonly address: Address;
  /** Absent for a start. */
  readonly relative?: string;
  /** The folders above it, by identity when links are followed. */
  readonly ancestors: readonly string[];
  readonly type?: 'folder' | 'link';
  /** The position of its start in the scope. */
  readonly start: number;
  /** Whether loose files count here. */
  readonly isLoose: boolean;
  readonly inImage?: InImage;
}

export interface ScanPage {
  readonly found: readonly (Target | Problem)[];
  /** Pass this back for the next page. Empty at the end. */
  readonly pending: readonly Pending[];
}

export interface ScanRequest {
  readonly scope: Scope;
  /** Leaves out the loose files that match none of these. */
  readonly names?: readonly NameQuery[];
  /** For a walk: content decides what is an archive, and skipped links are named. A list goes by suffix alone. */
  readonly isThorough?: boolean;
  /** Absent for the first page. */
  readonly pending?: readonly Pending[];
}

/** The first page is short, so that other workers have something to do. */
const FIRST_PAGE_STEPS = 300;
const PAGE_STEPS = 2000;

export function scanDisk(request: ScanRequest, context: ReadContext): ScanPage {
  const { scope, names = [], isThorough = false } = request;
  const isCandidate = suffixTest(context.settings.suffixes);
  const unusual = scope.starts.filter(({ file, steps }) => steps.length > 0 || !isCandidate(file));
  const rules: Rules = {
    scope,
    isThorough,
    isStrict: context.settings.strict ?? false,
    isReachedAnyway: reachTest(scope),
    isCandidate,
    startsIn: placesByFile(scope.starts.length > 1 ? unusual : [], context.held),
    onClassPath: new Set(scope.classFolders),
    isExcluded: compileExclusion(scope.exclude),
    isWanted: compileNameMatchers(names),
  };
  const stack = request.pending?.slice() ?? scope.starts.map((_, start) => startOf(scope, start)).reverse();
  // The stack travels with every page, so a page is long enough to be worth it.
  const steps = request.pending ? Math.max(PAGE_STEPS, stack.length / 4) : FIRST_PAGE_STEPS;
  const found: (Target | Problem)[] = [];
  for (let step = 0; step < steps && stack.length > 0; step++) {
    const next = stack.pop()!;
    context.checkpoint();
    try {
      const target = visit(next, stack, rules, context);
      if (target) found.push(target);
    } catch (error) {
      found.push(toProblem(error, fileAddress(next.address.file)));
    }
  }
  return { found, pending: stack };
}

interface Rules {
  readonly scope: Scope;
  readonly isThorough: boolean;
  readonly isStrict: boolean;
  readonly isReachedAnyway: ReturnType<typeof reachTest>;
  readonly isCandidate: NameMatcher;
  /** The starts that a folder or an archive around them would treat otherwise: entries, and files of other suffixes. */
  readonly startsIn: ReturnType<typeof placesByFile>;
  /** The starts of a class path that are files or folders on disk. */
  readonly onClassPath: ReadonlySet<string>;
  readonly isExcluded?: NameMatcher;
  readonly isWanted: NameMatcher;
}

function startOf({ starts, looseFiles, classFolders }: Scope, start: number): Pending {
  const address = starts[start];
  return { address, start, ancestors: [], isLoose: looseFiles || (classFolders?.includes(address.file) ?? false) };
}

function visit(next: Pending, stack: Pending[], rules: Rules, context: ReadContext): Target | Problem | undefined {
  const { address, relative, type } = next;
  const { followLinks, aboutClasses } = rules.scope;
  const held = relative === undefined ? context.held.get(address.file) : undefined;
  if (held) {
    const { entry, stamp } = describeHeld(held);
    const name = basename(address.file);
    const candidate = rules.isCandidate(name) ? 'suffix' : 'given';
    return { address, relative: name, size: entry.size, stamp, candidate, ...overlapOf(next, address.file, rules) };
  }

  const isSkippedLink = type === 'link' && !followLinks;
  let stats: Stats | undefined;
  try {
    stats = type === 'folder' ? undefined : statOnDisk(address.file || '.');
  } catch (error) {
    if (!isSkippedLink) throw error;
    // Java ignores a link that leads nowhere, but whoever made it expects a jar there.
    if (!rules.isCandidate(address.file)) return undefined;
    return aboutClasses ? unread(address, error) : skippedLink(address);
  }
  if (!stats || (stats.isDirectory() && address.steps.length === 0)) {
    if (!isSkippedLink) pushChildren(next, stack, rules, context);
    else if (!isTooDeep(next, rules) && !rules.isReachedAnyway(address.file, true)) return skippedLink(address);
    return undefined;
  }

  const found = relative === undefined || stats.isFile() ? targetOf(next, stats, rules, context) : undefined;
  if (!found || 'message' in found || type !== 'link') return found;
  if (aboutClasses) return rules.isReachedAnyway(address.file, false) ? undefined : found;
  if (!isSkippedLink) return found;
  return found.candidate === 'no' && rules.isReachedAnyway(address.file, false) ? undefined : skippedLink(address);
}

function skippedLink(address: Address): Problem {
  return passedOver(address, 'link', 'a symbolic link');
}

function unread(address: Address, error: unknown): Problem {
  return passedOver(address, 'unread', toProblem(error, address).message);
}

function targetOf(next: Pending, stats: Stats, rules: Rules, context: ReadContext): Target | Problem | undefined {
  const { address, inImage } = next;
  const { aboutClasses, starts } = rules.scope;
  const identity = aboutClasses || starts.length > 1 ? identityOfFile(address.file, stats) : undefined;
  const isStart = next.relative === undefined || (identity !== undefined && rules.startsIn.get(identity)?.includes(''));
  const relative = next.relative ?? basename(address.file);
  const isWanted = (name: string): boolean => next.isLoose && rules.isWanted(name);
  const isGiven = isStart || (inImage && inImage.path === inImage.manifest);
  let candidate: Target['candidate'] = rules.isCandidate(relative) ? 'suffix' : isGiven ? 'given' : 'no';
  let format: Format | undefined;
  if (candidate === 'no') {
    let found: ReturnType<typeof recognizeFile>;
    try {
      if (stats.size > 0 && needsLook(relative, rules)) found = recognizeFile(address.file, context);
    } catch (error) {
      if (!isWanted(relative)) return unread(address, error);
    }
    if (found ? found.type !== 'class' : rules.isThorough && isNamedAsPart(relative)) candidate = 'guess';
    else if (!isWanted(relative) && !(found && aboutClasses && isWanted(asClassName(relative)))) return undefined;
    if (found?.type === 'archive') format = found.format;
  }
  // Java loads nothing from an archive in a folder of classes. One that is on the class path has its own turn.
  const isAmongClasses = next.relative !== undefined && rules.onClassPath.has(starts[next.start].file);
  if (isAmongClasses && candidate !== 'no' && (aboutClasses || rules.onClassPath.has(address.file))) return undefined;
  const { size, mtimeMs: modified } = stats;
  const overlap = identity === undefined ? {} : overlapOf(next, identity, rules);
  return {
    address,
    relative,
    size,
    modified,
    stamp: stampOf(stats),
    state: stateOf(stats),
    candidate,
    format,
    inImage,
    ...overlap,
  };
}

function overlapOf(
  { address, start }: Pending,
  identity: string,
  rules: Rules,
): Pick<Target, 'origin' | 'innerStarts'> {
  const own = placeOf(address);
  const inner = rules.startsIn.get(identity)?.filter((place) => place !== own && liesIn(place, own));
  return { origin: { identity, start }, innerStarts: inner?.length ? inner : undefined };
}

function needsLook(relative: string, { isThorough, isStrict, scope }: Rules): boolean {
  return isThorough && scope.archiveDepth !== 0 && (isStrict || !isPlainName(relative));
}

function isTooDeep(folder: Pending, { scope: { folderDepth } }: Rules): boolean {
  return folderDepth >= 0 && folder.ancestors.length > folderDepth;
}

function pushChildren(folder: Pending, stack: Pending[], rules: Rules, context: ReadContext): void {
  const { followLinks } = rules.scope;
  if (isTooDeep(folder, rules)) return;
  const { start, isLoose } = folder;
  const path = folder.address.file;
  const identity = followLinks ? identityOf(path || '.') : '';
  // A link back to a folder above adds nothing: all of that folder is being searched already.
  if (identity !== '' && folder.ancestors.includes(identity)) return;

  const prefix = childPrefix(path);
  const ancestors = [...folder.ancestors, identity];
  const children = listDiskFolder(path || '.').reverse();
  const entersImages = rules.scope.images && rules.scope.archiveDepth !== 0;
  const manifest = entersImages ? imageManifestIn(prefix, children, context) : undefined;
  for (const child of children) {
    const above = manifest ? undefined : folder.inImage;
    const inImage = above
      ? { ...above, path: `${above.path}/${child.name}` }
      : manifest
        ? { manifest, path: child.name }
        : undefined;
    const relative = folder.relative === undefined ? child.name : `${folder.relative}/${child.name}`;
    const type = child.isDirectory() ? 'folder' : child.isSymbolicLink() ? 'link' : undefined;
    const counts = type
      ? type === 'folder' || followLinks || rules.isThorough
      : rules.isCandidate(relative) || (isLoose && rules.isWanted(relative)) || needsLook(relative, rules);
    // The manifest stands for the layers, so a glob for JSON files must not take them away.
    if (child.name === manifest || (counts && !rules.isExcluded?.(relative))) {
      stack.push({ address: fileAddress(prefix + child.name), relative, ancestors, type, start, isLoose, inImage });
    }
  }
}

/** Empty on the network file systems that give every file the number 0. Windows needs all 64 bits of that number. */
function identityOf(folder: string): string {
  const { dev, ino } = statSync(folder, { bigint: true });
  return ino === 0n ? '' : `${dev}:${ino}`;
}
