// Decompiled classes in the index's store. A record is named by all that its text was made from, so none is ever stale.
import { ProblemError } from '../../archive/problem';
import type { ReadSettings } from '../../archive/readContext';
import { packRecord, unpackRecord } from './classRecords';
import { DEFAULT_MAX_SIZE, IndexStore } from './indexStore';
import { prune, sizeOnDisk } from './upkeep';

/** Of the index's size, so that exporting a large jar does not push out what searches need. */
const SHARE = 1 / 8;
/** Pruning looks at every record, so it frees this much of the share, and waits until that is used again. */
const SLACK = 1 / 8;
const MIB = 1024 * 1024;

/** By the store's folder: what this thread may still write before it prunes. */
const room = new Map<string, number>();

export function keptText<Text extends object>(name: string, { index }: ReadSettings): Text | undefined {
  const record = IndexStore.open(index)?.renew('texts', name);
  return record && unpackRecord<Text>(record)[0];
}

/** Nothing is kept while there are passwords, since any class that shaped the text may have been encrypted. */
export function keepText(name: string, text: object, settings: ReadSettings): void {
  const { index, indexSize = DEFAULT_MAX_SIZE, passwords = [] } = settings;
  if (index === undefined || passwords.length > 0) return;
  const store = new IndexStore(index);
  const share = indexSize * MIB * SHARE;
  const record = packRecord(text);
  try {
    store.create();
    store.write('texts', name, record);
    const left = (room.get(store.folder) ?? 0) - sizeOnDisk(record.length);
    room.set(store.folder, left < 0 ? share * SLACK : left);
    if (left < 0) prune(store, share * (1 - SLACK), ['texts']);
  } catch (error) {
    // The class is only decompiled again, and building the index tells the cause.
    if (!(error instanceof ProblemError)) throw error;
  }
}
