// Refuses a wide nested bomb long before walking it would reach a limit.
import type { Step } from '../archive/address';
import { Archive } from '../archive/archive';
import type { Cost } from '../archive/budget';
import { crc32 } from '../archive/crc32';
import { Item } from '../archive/item';
import { folderAt } from '../archive/openAddress';
import { OpenFile } from '../archive/openFile';
import { recognizeItem } from '../archive/recognizeItem';
import { type Rules, selectEntries } from './selectEntries';
import { WHOLE } from './shard';

// A survey opens nested archives a second time, so it waits for numbers that real files hardly ever reach.
const DEEP = 3;
const USUAL_DEEP_ARCHIVES = 1024;
const USUAL: Cost = { entries: 20_000, bytes: 128 * 1024 * 1024 };
const USUAL_PER_BYTE: Cost = { entries: 1 / 50, bytes: 50 };

/**
 * A bomb is small because it repeats itself. A survey adds up what the whole walk will cost, but opens each distinct
 * archive only once.
 */
export class BombWatch {
  private deepArchives = 0;
  private isSurveyed = false;

  /** The arguments are those of the walk that is watched. */
  constructor(
    private readonly file: OpenFile,
    private readonly start: readonly Step[],
    private readonly levels: number,
    private readonly rules: Rules,
  ) {}

  /** To be told of each archive that the walk enters. True when a survey is due. */
  suspects({ depth }: Archive): boolean {
    if (this.isSurveyed || depth === 1) return false;
    if (depth >= DEEP && ++this.deepArchives > USUAL_DEEP_ARCHIVES) return true;
    const { budget, entry } = this.file;
    const { entries, bytes } = budget.spent;
    return (
      entries > USUAL.entries + USUAL_PER_BYTE.entries * entry.size ||
      bytes > USUAL.bytes + USUAL_PER_BYTE.bytes * entry.size
    );
  }

  /** Throws the refusal that the walk is sure to meet, if any. */
  async survey(): Promise<void> {
    this.isSurveyed = true;
    // Opened again for a budget of its own: a harmless file must not pay twice.
    const twin = new OpenFile(this.file.path, this.file.context);
    const rules = { ...this.rules, accepts: () => false };
    try {
      const { archive, prefix } = await folderAt(twin, this.start);
      await surveyArchive(archive, prefix, this.levels, { rules, costs: new Map() });
    } catch (error) {
      if (!twin.budget.refusal) throw error;
      this.file.budget.spend(twin.budget.spent);
    } finally {
      twin.close();
    }
  }
}

interface Survey {
  readonly rules: Rules;
  readonly costs: Map<string, Cost>;
}

async function surveyArchive(archive: Archive, prefix: string, levels: number, survey: Survey): Promise<void> {
  const { budget, context } = archive.item.file;
  budget.spendEntries(archive.listing.count);
  for (const { index, name, needsLook, nested } of selectEntries(archive, prefix, WHOLE, levels > 1, survey.rules)) {
    try {
      const item = Item.ofEntry(archive, index, name);
      if (nested && (!needsLook || (await recognizeItem(item)))) await surveyNested(item, levels - 1, survey);
    } catch (error) {
      // Any other problem is for the walk to report when it gets there.
      if (budget.refusal) throw error;
    }
    context.checkpoint();
  }
}

async function surveyNested(item: Item, levels: number, survey: Survey): Promise<void> {
  const { budget } = item.file;
  const key = `${item.archive?.depth}:${item.size}:${await crcOf(item)}`;
  const known = survey.costs.get(key);
  if (known) return budget.spend(known);

  const before = budget.spent;
  let archive: Archive | undefined;
  try {
    archive = await Archive.open(item, 'pass');
    await surveyArchive(archive, '', levels, survey);
  } finally {
    archive?.close();
    const { entries, bytes } = budget.spent;
    survey.costs.set(key, { entries: entries - before.entries, bytes: bytes - before.bytes });
  }
}

/** A tar keeps none. */
async function crcOf(item: Item): Promise<number> {
  let { crc } = item.entry;
  if (crc !== undefined) return crc;
  for await (const chunk of item.chunks()) crc = crc32(chunk, crc);
  return crc ?? 0;
}
