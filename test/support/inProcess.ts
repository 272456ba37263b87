// Reads archives in the calling thread, from memory or from disk, with no engine.
import { fileAddress, formatAddress } from '../../src/archive/address';
import { ArchiveCache } from '../../src/archive/archiveCache';
import { DEFAULT_LIMITS } from '../../src/archive/limits';
import { toProblem } from '../../src/archive/problem';
import { DEFAULT_SETTINGS, type ReadContext } from '../../src/archive/readContext';
import { type Piece, type Visit, createWalk } from '../../src/search/walk';

/** `files` maps names to the bytes that are held under them. */
export function contextOf(files = {}, { limits = {}, cacheBytes = 1 << 24, ...settings } = {}): ReadContext {
  return {
    settings: { ...DEFAULT_SETTINGS, ...settings, limits: { ...DEFAULT_LIMITS, ...limits } },
    held: new Map(Object.entries<Buffer>(files).map(([name, bytes]) => [name, { bytes, version: 0 }])),
    cache: new ArchiveCache(cacheBytes),
    checkpoint() {},
  };
}

/** Visits everything under a held file. */
export function walkHeld(name: string, context: ReadContext, part?: Piece['part']): AsyncGenerator<Visit> {
  const walk = createWalk({ archiveDepth: -1, excludeEntries: [] }, () => true, context);
  const target = { address: fileAddress(name), relative: name, size: 0, stamp: 'held:0', candidate: 'suffix' } as const;
  return walk({ target, part });
}

/**
 * Everything under one archive, by address below it: `names` in order, the `texts` of what is not an archive, the
 * `entries`, the `problems` as `address: kind: message`, and what was `passedOver` as `address: message`.
 */
export async function readAll(bytes, { name = 'a.zip', ...settings } = {}) {
  const read = { names: [], texts: {}, entries: {}, problems: [], passedOver: [] };
  const report = ({ address, kind, message }) =>
    kind === 'passed-over'
      ? read.passedOver.push(`${formatAddress(address)}: ${message}`)
      : read.problems.push(`${formatAddress(address)}: ${kind}: ${message}`);
  for await (const visit of walkHeld(name, contextOf({ [name]: await bytes }, settings))) {
    if (visit.type === 'problem') report(visit.problem);
    if (visit.type !== 'item' || !visit.item.archive) continue;
    const { item, isArchive } = visit;
    const key = formatAddress(item.address).slice(name.length + 1);
    read.names.push(key);
    read.entries[key] = item.entry;
    try {
      if (!isArchive && !item.isDirectory) read.texts[key] = (await item.bytes()).toString();
    } catch (error) {
      report(toProblem(error, item.address));
    }
  }
  return read;
}
