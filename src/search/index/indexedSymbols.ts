// What the classes under one file declare, taken from the index instead of from the classes.
import { type Address, childAddress, parseStep } from '../../archive/address';
import type { ReadContext } from '../../archive/readContext';
import type { Target } from '../scanDisk';
import type { WalkScope } from '../scope';
import type { ClassSymbols } from './classRecords';
import type { IndexedArchive } from './fileRecord';
import { IndexReader } from './indexReader';

/** Classes that follow one another in one archive. */
export interface SymbolRun {
  /** Absent for a class file on disk. */
  readonly address?: Address;
  /** The file that a later layer of an image removes or replaces, if the classes lie in one. */
  readonly deleted?: Address;
  readonly classes: ClassSymbols[];
}

/** In the order of the walk. Nothing unless it would cover the whole file, and tell of no problem or deletion. */
export function indexedSymbols(target: Target, scope: WalkScope, context: ReadContext): SymbolRun[] | undefined {
  const isWhole = target.address.steps.length === 0 && scope.archiveDepth < 0 && scope.excludeEntries.length === 0;
  const reader = isWhole && !target.innerStarts && scope.aboutClasses ? IndexReader.open(context) : undefined;
  const archive = reader?.fileOf(target)?.archive;
  const runs: SymbolRun[] = [];
  return archive && addRuns(archive, target.address, reader, runs) ? runs : undefined;
}

function addRuns(archive: IndexedArchive, address: Address, reader: IndexReader, runs: SymbolRun[]): boolean {
  const classes =
    archive.hasNotice || archive.isLayer || archive.noticed.length > 0 ? undefined : reader.symbolsOf(archive);
  if (!classes) return false;
  let next = 0;
  const addUpTo = (end: number): void => {
    const first = next;
    while (next < classes.length && classes[next][0] < end) next++;
    if (next > first) runs.push({ address, classes: classes.slice(first, next) });
  };
  for (const nested of archive.nested) {
    addUpTo(nested.index);
    if (!addRuns(nested, childAddress(address, parseStep(nested.step)), reader, runs)) return false;
  }
  addUpTo(Infinity);
  return true;
}
