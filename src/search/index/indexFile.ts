// Puts one file on disk into the index. It follows the same walk as a search, so it knows what a search would meet.
import { closeSync, fdatasyncSync, openSync, statSync, statfsSync } from 'node:fs';
import { fileAddress, formatStep } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { stampOf, isRacy } from '../../archive/fileState';
import { isLayer } from '../../archive/image/findImages';
import type { Item } from '../../archive/item';
import { statOnDisk } from '../../archive/openFile';
import { type Problem, ProblemError, type ProblemKind } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import { partsOf } from '../../archive/splitParts';
import { EVERY_NAME } from '../nameMatcher';
import type { Target } from '../scanDisk';
import type { Screen } from '../screen';
import { createWalk } from '../walk';
import { ArchiveIndexer } from './archiveIndexer';
import {
  type FileKey,
  type FileRecord,
  type IndexedArchive,
  type NestedArchive,
  archivesIn,
  fileKeyOf,
  recordNameOf,
} from './fileRecord';
import { GramSet } from './grams';
import type { IndexStore } from './indexStore';

/** What may be otherwise the next time, although the file is the same. */
const PASSING: readonly ProblemKind[] = ['changed', 'unreadable', 'unwritable', 'failed', 'not-found'];

const ARCHIVE_KINDS = ['terms', 'types', 'symbols'] as const;

/** A set is too large to make for each file, and jobs that take turns on one thread cannot share one. */
const idleGrams: GramSet[] = [];

export interface Indexed {
  /** `unfit`: it is no archive that opens, or is past a limit. `failed`: it could not be read this time. */
  readonly outcome: 'built' | 'kept' | 'unfit' | 'failed';
  /** The digest of each archive in it, and the size of that one's records. */
  readonly records: readonly (readonly [digest: string, bytes: number])[];
}

interface Described extends Indexed {
  readonly archive?: IndexedArchive;
}

/** An archive that the walk is in. */
interface Open {
  readonly archive: Archive;
  readonly digest: string;
  /** Absent if the index has this archive already, from a copy elsewhere. */
  readonly indexer?: ArchiveIndexer;
  readonly noticed: Set<number>;
  readonly nested: NestedArchive[];
  readonly own: Pick<NestedArchive, 'index' | 'step' | 'unpackedBytes'>;
  readonly hasNotice: boolean;
  readonly isLayer?: true;
  visited: number;
}

/** Throws an `unwritable` problem. What is wrong with the file is left for each search to tell. */
export async function indexFile(target: Target, store: IndexStore, context: ReadContext): Promise<Indexed> {
  try {
    // Without passwords, nothing that is encrypted can get in. One index serves strict searches and others.
    const settings = { ...context.settings, passwords: [], strict: false };
    const { outcome, records } = await update(target, store, { ...context, settings });
    return { outcome, records };
  } catch (error) {
    context.checkpoint();
    if (error instanceof ProblemError && error.address?.file === store.folder) throw error;
    return { outcome: 'failed', records: [] };
  }
}

async function update(target: Target, store: IndexStore, context: ReadContext): Promise<Described> {
  const byStamp = fileKeyOf(target, 'stamp', context);
  const current = renewedFile(byStamp, store);
  if (current) return current;

  const isTrusted = isStampTrusted(target.address.file);
  const bySize = fileKeyOf(target, 'size', context);
  const byContent = !isTrusted || store.read('files', bySize.name) ? fileKeyOf(target, 'content', context) : undefined;
  const indexed = (byContent && renewedFile(byContent, store)) ?? (await build(target, store, context));
  const isUnchanged = isTrusted
    ? stampOf(statOnDisk(target.address.file)) === target.stamp
    : fileKeyOf(target, 'content', context).name === byContent!.name;
  if (indexed.outcome === 'failed' || !isUnchanged) return { outcome: 'failed', records: [] };
  const { name, identity } = isTrusted ? byStamp : byContent!;
  store.write('files', name, Buffer.from(JSON.stringify({ identity, archive: indexed.archive } satisfies FileRecord)));
  if (!isTrusted) store.write('files', bySize.name, Buffer.alloc(0));
  return indexed;
}

async function build(target: Target, store: IndexStore, context: ReadContext): Promise<Described> {
  const grams = idleGrams.pop() ?? new GramSet();
  const indexer = new FileIndexer(grams, store, context);
  const archive = await indexer.walk({ ...target, address: fileAddress(target.address.file), innerStarts: undefined });
  grams.clear();
  idleGrams[0] = grams;
  if (archive) return { outcome: indexer.hasFailed ? 'failed' : 'built', records: [...indexer.records], archive };
  return { outcome: indexer.hasFailed ? 'failed' : 'unfit', records: [] };
}

/** Nothing unless the index has the file's record, and those of all archives in it. */
function renewedFile({ name, identity }: FileKey, store: IndexStore): Described | undefined {
  const stored = store.renew('files', name);
  const known = stored && (JSON.parse(stored.toString()) as FileRecord);
  const records = known?.identity === identity ? recordsOf(known.archive, store) : undefined;
  return records && { outcome: known?.archive ? 'kept' : 'unfit', records, archive: known?.archive };
}

/** The size of an archive's records. Nothing if one of them is missing or damaged. */
function renewed(digest: string, store: IndexStore): number | undefined {
  const sizes = ARCHIVE_KINDS.map((kind) => store.renew(kind, digest)?.length ?? NaN);
  return sizes.includes(NaN) ? undefined : sizes.reduce((sum, size) => sum + size);
}

function recordsOf(archive: IndexedArchive | undefined, store: IndexStore): Indexed['records'] | undefined {
  const records = [...(archive ? archivesIn(archive) : [])].map(
    ({ digest }) => [digest, renewed(digest, store)] as const,
  );
  return records.every((record): record is [string, number] => record[1] !== undefined) ? records : undefined;
}

class FileIndexer {
  readonly records = new Map<string, number>();
  hasFailed = false;
  private isUnfit = false;
  /** Since the last item. What the walk tells of an archive itself comes between its item and its entries. */
  private hasNotice = false;
  /** The outermost first. */
  private readonly path: Open[] = [];

  constructor(
    private readonly grams: GramSet,
    private readonly store: IndexStore,
    private readonly context: ReadContext,
  ) {}

  async walk(target: Target): Promise<IndexedArchive | undefined> {
    // A question about classes gives the most notices.
    const scope = { archiveDepth: -1, excludeEntries: [], aboutClasses: true };
    for await (const visit of createWalk(scope, EVERY_NAME, this.context, this.screen)({ target })) {
      if (visit.type === 'archive') await this.enter(visit.archive);
      else if (visit.type === 'problem') this.notice(visit.problem);
      else await this.add(visit.item, visit.isArchive);
      if (this.hasFailed || this.isUnfit) return undefined;
    }
    // A cancelled walk ends with a problem.
    this.context.checkpoint();
    this.leaveTo(1);
    const outermost = this.path.pop();
    return outermost && this.finish(outermost);
  }

  /** Nearly every entry ends here, without a promise. */
  private readonly screen: Screen = (item) => {
    const open = this.path.at(-1)!;
    if (item.archive !== open.archive || (open.indexer && !open.indexer.addAtOnce(item))) return true;
    open.visited++;
    return false;
  };

  private async add(item: Item, isArchive: boolean): Promise<void> {
    this.hasNotice = false;
    if (!item.archive) return;
    const open = this.leaveTo(item.archive.depth);
    open.visited++;
    if (!isArchive) return open.indexer?.add(item);
    open.noticed.add(item.index);
    open.indexer?.leaveOut(item);
  }

  private async enter(archive: Archive): Promise<void> {
    const { item, listing } = archive;
    // The other parts of a split archive may change while this one stays.
    if (!item.archive && partsOf(item)) this.isUnfit = true;
    this.path.at(-1)?.indexer?.pause();
    // The entry of a compressed file is named after that file, and names decide how a text is read.
    const { nameEncoding, salvage } = this.context.settings;
    const salt = JSON.stringify([nameEncoding, salvage, listing.count, listing.count === 1 && listing.name(0)]);
    const digest = recordNameOf(await archive.source(), salt, this.context);
    const size = this.records.get(digest) ?? renewed(digest, this.store);
    if (size !== undefined) this.records.set(digest, size);
    const isInPlace = item.archive?.listing.packedSize(item.index) === item.size;
    const step = item.archive ? formatStep(item.address.steps.at(-1)!) : '';
    this.path.push({
      archive,
      digest,
      indexer: size === undefined ? new ArchiveIndexer(this.grams) : undefined,
      noticed: new Set(),
      nested: [],
      own: { index: item.index, step, unpackedBytes: isInPlace ? 0 : item.size },
      hasNotice: this.hasNotice,
      isLayer: (await isLayer(archive)) || undefined,
      visited: 0,
    });
  }

  private notice({ address: { steps }, kind }: Problem): void {
    this.hasFailed ||= PASSING.includes(kind);
    this.hasNotice = true;
    if (steps.length === 0 && this.path.length === 0) return;
    const open = steps.length > 0 && steps.length <= this.path.length ? this.leaveTo(steps.length) : undefined;
    const entry = open?.archive.find(steps.at(-1)!);
    if (entry) open!.noticed.add(entry.index);
    else this.isUnfit = true;
  }

  /** Finishes the archives that the walk has left, and gives the one at this depth. */
  private leaveTo(depth: number): Open {
    while (this.path.length > depth) {
      const open = this.path.pop()!;
      const archive = this.finish(open);
      const outer = this.path.at(-1)!;
      if (!archive) continue;
      outer.nested.push({ ...archive, ...open.own });
      outer.noticed.delete(open.own.index);
    }
    return this.path.at(-1)!;
  }

  private finish(open: Open): IndexedArchive | undefined {
    const { archive, digest, indexer, noticed, nested, hasNotice, visited } = open;
    const { count } = archive.listing;
    if (visited !== count) return undefined;
    try {
      archive.item.file.checkUnchanged();
    } catch {
      this.hasFailed = true;
      return undefined;
    }
    if (indexer) this.records.set(digest, indexer.write(this.store, digest));
    return { digest, count, hasNotice, isLayer: open.isLayer, noticed: [...noticed], nested };
  }
}

/** The types that Linux gives to ext2 to ext4, XFS, Btrfs, ZFS, F2FS and overlayfs. */
const KEEP_CHANGE_TIME = new Set([0xef53, 0x58465342, 0x9123683e, 0x2fc12fc1, 0xf2f52010, 0x794c7630]);
/** It lets a memory map write for ever without a time stamp. */
const TMPFS = 0x01021994;

/**
 * Whether any later change will move the stamp. The time of a file's last change cannot be set back, so a rebuilt file
 * has another stamp even with the same size and date. Call it before the file is read.
 */
function isStampTrusted(path: string): boolean {
  const stats = statSync(path);
  if (isRacy(stats)) return false;
  // FAT and some network disks keep no such time, and give one in whole milliseconds.
  const isFine = !Number.isInteger(stats.ctimeMs);
  if (process.platform !== 'linux') return isFine;
  const type = statfsSync(path).type >>> 0;
  return KEEP_CHANGE_TIME.has(type) ? flush(path) : isFine && type !== TMPFS;
}

/** Through a memory map, Linux stamps only the first write to a page since that page was saved. This saves them all. */
function flush(path: string): boolean {
  const descriptor = openSync(path, 'r');
  try {
    fdatasyncSync(descriptor);
    return true;
  } catch {
    return false;
  } finally {
    closeSync(descriptor);
  }
}
