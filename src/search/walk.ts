// The one walk: a file on disk and everything nested in it, an archive before its entries, entries in their order.
import { type Address, fileAddress } from '../archive/address';
import { Archive, isLaterPart } from '../archive/archive';
import { showsWrite } from '../archive/fileState';
import { MergedArchive } from '../archive/image/mergedArchive';
import { Item } from '../archive/item';
import { isDirectoryName } from '../archive/names';
import { enter, folderAt, itemAt } from '../archive/openAddress';
import { OpenFile, changedError } from '../archive/openFile';
import { passedOver } from '../archive/passedOver';
import { isPlainEntryName, suffixTest } from '../archive/suffixes';
import { type Problem, ProblemError, type ProblemKind, type ProblemValue, toProblem } from '../archive/problem';
import type { ReadContext } from '../archive/readContext';
import { isNamedAsPart } from '../archive/splitParts';
import { rulesOut } from '../archive/zip/rulesOut';
import { isClassName } from '../java/className';
import { BombWatch } from './bombWatch';
import { liesIn, placeOf } from './firstReach';
import { narrowed, type Selection, selectionOf } from './index/selection';
import { containsItself, isWantedClass, looksLikeArchive, mayBeWantedClass } from './lookAtItem';
import { EVERY_NAME, type NameMatcher, compileExclusion } from './nameMatcher';
import { type Candidate, whyNotEntered } from './notEntered';
import type { Target } from './scanDisk';
import type { WalkScope } from './scope';
import { type Screen, classSkipper, rulesOutFile } from './screen';
import { type Rules, type Selected, selectEntries } from './selectEntries';
import { type Shard, WHOLE, owns } from './shard';
import { type MetImages, imagesAtStart, imagesInArchive } from './walkImages';

/** Items, archives and the bytes read from them are valid until the walk moves past them. */
export type Visit =
  /** `isArchive`: it is being entered, or is an archive that failed to open, so its own bytes are not content. */
  | { readonly type: 'item'; readonly item: Item; readonly isArchive: boolean }
  /**
   * An archive was entered; its entries follow. `prefix` is empty unless the walk starts at a folder inside it.
   * `image` is the top folder of the container image that it lies in, if the walk has merged one.
   */
  | { readonly type: 'archive'; readonly archive: Archive; readonly prefix: string; readonly image?: Address }
  | ProblemValue;

/** A target, or one worker's shard of a large one. */
export interface Piece {
  readonly target: Target;
  readonly part?: { readonly shard: Shard; readonly counters: BigInt64Array };
}

export type { WalkScope };

interface WalkRules extends Rules {
  readonly screen?: Screen;
  readonly images?: WalkScope['images'];
  /** Whether what the index rules out can be left without a look at its names. */
  readonly mayJump: boolean;
  /** Whether whatever is named `.class` is accepted, and is no archive. */
  readonly takesEveryClass: boolean;
}

/**
 * Only the names that `accepts` lets through become items. Nested archives are entered either way. In a question about
 * classes, a class under another suffix is put to `accepts` as `.class`.
 */
interface Walk {
  (piece: Piece): AsyncGenerator<Visit>;
  /**
   * True if it is sure, at a fraction of the cost, that walking the piece would give no item and no problem.
   * The screen has then heard of what was in it.
   */
  readonly canSkip: (piece: Piece) => boolean;
}

export function createWalk(scope: WalkScope, accepts: NameMatcher, context: ReadContext, screen?: Screen): Walk {
  const isCandidate = suffixTest(context.settings.suffixes);
  const isStrict = context.settings.strict;
  const mayHoldMore = (name: string): boolean => isCandidate(name) || !isPlainEntryName(name);
  const levels = scope.archiveDepth < 0 ? Infinity : scope.archiveDepth;
  const countsAll = accepts === EVERY_NAME && scope.excludeEntries.length === 0;
  const rules: WalkRules = {
    mayJump: levels === Infinity && (countsAll || !screen?.onRuledOut),
    takesEveryClass:
      (accepts === EVERY_NAME || accepts === isClassName) &&
      scope.excludeEntries.length === 0 &&
      !isCandidate('a.class') &&
      !isStrict,
    accepts,
    screen,
    isCandidate,
    aboutClasses: scope.aboutClasses,
    images: scope.images,
    isStrict,
    isExcluded: compileExclusion(scope.excludeEntries),
    hint: accepts.needle && !isStrict ? { needle: accepts.needle, mayHoldMore } : undefined,
  };
  const isWanted = (name: string): boolean =>
    accepts(name) || isCandidate(name) || isNamedAsPart(name) || mayBeWantedClass(name, rules);
  const sought = rules.hint && { ...rules.hint, isWanted };
  const canSkip = ({ target, part }: Piece): boolean => {
    const { address, candidate, relative, size } = target;
    if (jumpsOver(target, rules)) return true;
    // Opening a named pipe would wait for its writer.
    if (size === 0 || part || address.steps.length > 0 || context.held.has(address.file)) return false;
    if (candidate === 'suffix') return !!sought && !accepts(relative) && rulesOut(address.file, size, sought, context);
    if (candidate !== 'no' || !screen || !accepts(relative) || !rulesOutFile(target, screen, context)) return false;
    screen.onRuledOut?.(1);
    return true;
  };
  return Object.assign((piece: Piece) => walkFile(piece, levels, rules, context), { canSkip });
}

/** Tells the screen of a file that the index has ruled out whole. */
function jumpsOver({ address, selection }: Target, { mayJump, screen }: WalkRules): boolean {
  if (selection?.bytes !== 0 || !mayJump || address.steps.length > 0) return false;
  screen?.onRuledOut?.(1 + selection.entries);
  return true;
}

/** What a walk knows on its way into an archive. */
interface Descent {
  /** How many more levels may be entered, this one included. */
  readonly levels: number;
  readonly shard: Shard;
  readonly watch: BombWatch;
  /** Of the whole file. */
  readonly selection?: Selection;
  readonly innerStarts?: Target['innerStarts'];
  readonly image?: Address;
}

/** What may befall one shard of a file and not another. Any other problem is told by the shard that owns the archive. */
const ACCIDENTS: readonly ProblemKind[] = ['unreadable', 'unwritable', 'failed'];

async function* walkFile(piece: Piece, levels: number, rules: WalkRules, context: ReadContext): AsyncGenerator<Visit> {
  const { address, candidate, relative, stamp, selection, innerStarts } = piece.target;
  if (jumpsOver(piece.target, rules)) return;
  let file: OpenFile | undefined;
  let failure: unknown;
  try {
    file = new OpenFile(address.file, context, piece.part?.counters);
    if (piece.part && showsWrite(stamp, file.stamp)) throw changedError();
    const watch = new BombWatch(file, address.steps, levels, rules);
    const shard = piece.part?.shard ?? WHOLE;
    const descent: Descent = {
      levels,
      shard,
      watch,
      selection: file.stamp === stamp ? selection : undefined,
      innerStarts,
    };
    const last = address.steps.at(-1);
    if (last && isDirectoryName(last.name)) {
      const { archive, prefix } = await folderAt(file, address.steps);
      const own = archive.find(last);
      if (own && rules.accepts(last.name)) yield { type: 'item', item: own, isArchive: false };
      yield* walkArchive(archive, prefix, { ...descent, levels: Math.max(levels, 1) }, rules);
    } else {
      const item = await itemAt(file, address.steps);
      const isOwn = owns(descent.shard, 0);
      const isAccepted =
        isOwn && (rules.accepts(last?.name ?? relative) || (await isWantedClass(item, last?.name ?? relative, rules)));
      const ofEntry = last && (rules.isCandidate(last.name) ? 'suffix' : 'given');
      const images = await imagesAtStart(item, piece.target, rules.images);
      if (images && isOwn) yield* walkImages(images, descent, rules);
      const instead = await images?.insteadOf(item);
      if (instead) yield* isOwn ? instead.map(asVisit) : [];
      else if (levels > 0 && candidate !== 'no')
        yield* walkCandidate(item, isAccepted, ofEntry ?? candidate, descent, rules);
      else if (isAccepted) yield { type: 'item', item, isArchive: false };
    }
    if (file.budget.refusal) throw file.budget.refusal;
  } catch (error) {
    failure = error;
  } finally {
    try {
      file?.checkUnchanged();
    } catch (error) {
      failure = error;
    }
    file?.close();
  }
  if (failure) yield { type: 'problem', problem: toProblem(failure, fileAddress(address.file)) };
}

async function* walkCandidate(
  item: Item,
  isAccepted: boolean,
  candidate: Candidate,
  descent: Descent,
  rules: WalkRules,
): AsyncGenerator<Visit> {
  const { budget } = item.file;
  let archive: Archive;
  try {
    if (await containsItself(item)) throw new ProblemError('limit', 'the archive contains itself, so it has no end');
    if (candidate === 'guess' && (await isLaterPart(item))) {
      if (isAccepted) yield { type: 'item', item, isArchive: true };
      return;
    }
    archive = await Archive.open(item, descent.shard === WHOLE ? 'pass' : 'shard');
  } catch (error) {
    item.file.context.checkpoint();
    const { isPlain, problem } = await whyNotEntered(item, error, candidate, rules.aboutClasses);
    if (isAccepted) yield { type: 'item', item, isArchive: !isPlain };
    const isOurs = problem && (owns(descent.shard, 0) || ACCIDENTS.includes(problem.kind));
    if (isOurs && !budget.refusal) yield { type: 'problem', problem };
    return;
  }
  try {
    if (isAccepted) yield { type: 'item', item, isArchive: true };
    yield* walkArchive(archive, '', descent, rules);
  } finally {
    archive.close();
  }
}

async function* walkArchive(
  archive: Archive,
  prefix: string,
  descent: Descent,
  rules: WalkRules,
): AsyncGenerator<Visit> {
  const { budget, context } = archive.item.file;
  if (owns(descent.shard, 0)) {
    budget.spendEntries(archive.listing.count);
    if (descent.watch.suspects(archive)) await descent.watch.survey();
    if (archive.damage) {
      yield { type: 'problem', problem: { address: archive.address, kind: 'damaged', message: archive.damage } };
    }
    const rest = prefix === '' && archive.listing.passedOver;
    if (rest) yield { type: 'problem', problem: passedOver(archive.address, 'data', rest) };
    yield { type: 'archive', archive, prefix, image: descent.image };
  }
  const levels = descent.levels - 1;
  const images = rules.images && levels > 0 ? await imagesInArchive(archive, prefix) : undefined;
  if (images && owns(descent.shard, 0)) yield* walkImages(images, { ...descent, levels }, rules);
  const selection = selectionOf(archive.item, descent.selection);
  const screen =
    !selection && prefix === '' && !descent.innerStarts && rules.takesEveryClass ? rules.screen : undefined;
  const firstOf = screen && (await classSkipper(archive, screen));
  const all = (only?: number[]): Iterable<Selected> =>
    selectEntries(archive, prefix, descent.shard, levels > 0, rules, { only, firstOf });
  const isWhole = prefix === '' && descent.shard === WHOLE;
  for (const selected of selection
    ? narrowed(all, selection, { ...rules, isWhole, count: archive.listing.count })
    : all()) {
    const { index, name, needsLook, nested } = selected;
    context.checkpoint();
    if (budget.refusal) return;
    const item = Item.ofEntry(archive, index, name);
    if (descent.innerStarts?.some(holds(item))) continue;
    const isOwn = !nested || owns(nested, 0);
    const instead = images?.insteadOf(item);
    if (instead) {
      if (isOwn) yield* (await instead).map(asVisit);
      continue;
    }
    let isArchive = nested !== undefined;
    let unread: Problem | undefined;
    try {
      if (isArchive && needsLook && !isNamedAsPart(name)) isArchive = await looksLikeArchive(item, rules);
    } catch (error) {
      isArchive = false;
      unread = item.problemFrom(error);
    }
    if (nested && isArchive) {
      const merged = archive instanceof MergedArchive ? archive : undefined;
      const stored = merged && prefix === '' && rules.images === 'stored' && (await merged.storedItem(index));
      const within = { ...descent, levels, shard: nested, image: merged?.imageOf(name) ?? descent.image };
      if (stored && descent.innerStarts?.some(holds(stored))) continue;
      yield* walkCandidate(stored || item, selected.isAccepted, needsLook ? 'guess' : 'suffix', within, rules);
    } else if (selected.isAccepted || (needsLook && isOwn && (await isWantedClass(item, name, rules)))) {
      if (rules.screen?.(item) ?? true) yield { type: 'item', item, isArchive: false };
    }
    if (unread && isOwn) yield { type: 'problem', problem: passedOver(item.address, 'unread', unread.message) };
  }
}

/** One thread takes a whole image, since each would have to unpack every layer to know its files. */
async function* walkImages(images: MetImages, descent: Descent, rules: WalkRules): AsyncGenerator<Visit> {
  yield* images.problems.map(asVisit);
  for (const manifest of images.manifests) {
    const merged = await enter(manifest, 'lookup');
    try {
      yield* walkArchive(merged, '', { ...descent, shard: WHOLE, selection: undefined }, rules);
    } finally {
      merged.close();
    }
  }
}

function asVisit(problem: Problem): Visit {
  return { type: 'problem', problem };
}

function holds({ address }: Item): (start: string) => boolean {
  const place = placeOf(address);
  return (start) => liesIn(place, start);
}
