// Turns a scope's starts into the files to search, in a stable order and a page at a time.
import { type Dirent, type Stats, lstatSync, readdirSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { type Address, fileAddress } from '../archive/address';
import { describeHeld, stampOf, statOnDisk } from '../archive/openFile';
import { type Problem, toProblem } from '../archive/problem';
import type { ReadContext } from '../archive/readContext';
import { suffixTest } from '../archive/suffixes';
import { childPrefix } from './childPrefix';
import { type NameMatcher, type NameQuery, compileExclusion, compileNameMatchers } from './nameMatcher';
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
  /** `suffix`: named like an archive. `content`: given by the user, so it may be one under any name. */
  readonly candidate: 'suffix' | 'content' | 'no';
}

/** Something that is yet to be looked at. A stack of these is the whole state of a scan. */
export interface Pending {
  readonly address: Address;
  /** Absent for a start. */
  readonly relative?: string;
  /** The folders above it, by identity when links are followed. */
  readonly ancestors: readonly string[];
  readonly isFolder?: boolean;
  /** Whether loose files count here. */
  readonly isLoose: boolean;
}

interface ScanPage {
  readonly found: readonly (Target | Problem)[];
  /** Pass this back for the next page. Empty at the end. */
  readonly pending: readonly Pending[];
}

interface ScanRequest {
  readonly scope: Scope;
  /** Leaves out the loose files that match none of these. */
  readonly names?: readonly NameQuery[];
  /** Absent for the first page. */
  readonly pending?: readonly Pending[];
}

/** The first page is short, so that other workers have something to do. */
const FIRST_PAGE_STEPS = 300;
const PAGE_STEPS = 2000;

export function scanDisk(request: ScanRequest, context: ReadContext): ScanPage {
  const { scope, names = [] } = request;
  const rules: Rules = {
    scope,
    isCandidate: suffixTest(context.settings.suffixes),
    isExcluded: compileExclusion(scope.exclude),
    isWanted: compileNameMatchers(names),
  };
  const stack = request.pending?.slice() ?? scope.starts.map((address): Pending => startOf(address, scope)).reverse();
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
  readonly isCandidate: NameMatcher;
  readonly isExcluded?: NameMatcher;
  readonly isWanted: NameMatcher;
}

function startOf(address: Address, { looseFiles, classFolders }: Scope): Pending {
  return { address, ancestors: [], isLoose: looseFiles || (classFolders?.includes(address.file) ?? false) };
}

function visit(next: Pending, stack: Pending[], rules: Rules, context: ReadContext): Target | undefined {
  const { address, relative } = next;
  const name = basename(address.file);
  const candidate = rules.isCandidate(name) ? 'suffix' : relative === undefined ? 'content' : 'no';
  const held = relative === undefined ? context.held.get(address.file) : undefined;
  if (held) {
    const { entry, stamp } = describeHeld(held);
    return { address, relative: name, size: entry.size, stamp, candidate };
  }

  const stats = next.isFolder ? undefined : statOnDisk(address.file || '.');
  if (!stats || (stats.isDirectory() && address.steps.length === 0)) {
    pushChildren(next, stack, rules);
    return undefined;
  }
  if (relative !== undefined && !(stats.isFile() && isSought(relative, next, rules))) return undefined;
  return {
    address,
    relative: relative ?? name,
    size: stats.size,
    modified: stats.mtimeMs,
    stamp: stampOf(stats),
    candidate,
  };
}

function isSought(relative: string, { isLoose }: Pending, { isCandidate, isWanted }: Rules): boolean {
  return isCandidate(relative) || (isLoose && isWanted(relative));
}

function pushChildren(folder: Pending, stack: Pending[], rules: Rules): void {
  const { folderDepth, followLinks } = rules.scope;
  if (folderDepth >= 0 && folder.ancestors.length > folderDepth) return;
  const path = folder.address.file;
  const identity = followLinks ? identityOf(path || '.') : '';
  // A link back to a folder above adds nothing: all of that folder is being searched already.
  if (identity !== '' && folder.ancestors.includes(identity)) return;

  const prefix = childPrefix(path);
  const ancestors = [...folder.ancestors, identity];
  const children = readdirSync(path || '.', { withFileTypes: true }).sort((a, b) => (a.name < b.name ? 1 : -1));
  for (const child of children) {
    const relative = folder.relative === undefined ? child.name : `${folder.relative}/${child.name}`;
    const type = child.isSymbolicLink() ? confirmedType(prefix + child.name, child) : child;
    const isFolder = type.isDirectory();
    const counts = isFolder || (type.isSymbolicLink() ? followLinks : isSought(relative, folder, rules));
    if (counts && !rules.isExcluded?.(relative)) {
      stack.push({ address: fileAddress(prefix + child.name), relative, ancestors, isFolder, isLoose: folder.isLoose });
    }
  }
}

/** Empty on the network file systems that give every file the number 0. Windows needs all 64 bits of that number. */
function identityOf(folder: string): string {
  const { dev, ino } = statSync(folder, { bigint: true });
  return ino === 0n ? '' : `${dev}:${ino}`;
}

/** Windows lists every reparse point as a link, also the plain files and folders that OneDrive keeps. */
function confirmedType(path: string, listed: Dirent): Dirent | Stats {
  try {
    return lstatSync(path);
  } catch {
    return listed;
  }
}
