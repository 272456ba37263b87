// The worker's part of a search for usages.
import { formatAddress } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import type { Item } from '../../archive/item';
import type { ProblemValue } from '../../archive/problem';
import { OpenFiles } from '../../classes/openFiles';
import { type Outline, outlineOf } from '../../classes/outline';
import { Platform } from '../../classes/platform';
import type { JobContext } from '../../engine/worker/jobContext';
import { type Sweep, type Swept, sweepPieces } from '../../engine/worker/sweepPieces';
import { readClassFile } from '../../java/classFile/parseClassFile';
import { isClassName } from '../../java/className';
import type { JavaSymbol } from '../../java/source/token';
import { compileSymbolQuery } from '../../java/symbolQuery';
import { findJdk } from '../../projects/jdk';
import { classScreen, examineClasses } from '../../search/examineClasses';
import type { Visit } from '../../search/walk';
import { type ClassUsages, createUsageFinder, createUsageTest } from './findUsages';
import type { Inheritors } from './textsOfUse';

/** Of one file on disk, or of one shard of it. */
export interface Census {
  readonly type: 'census';
  readonly classes: number;
  /** The addresses of the archives that they are in, and an empty one for a loose class. */
  readonly holders: readonly string[];
  /** Of the classes that were asked for. One stands for a whole package. */
  readonly outlines: readonly Outline[];
}

export const usagesJobs = {
  usages(
    params: Sweep & { symbol: string | JavaSymbol; inheritors?: Inheritors },
    context: JobContext,
  ): AsyncGenerator<Swept<ClassUsages | ProblemValue>> {
    const query = compileSymbolQuery(params.symbol);
    const finder = createUsageFinder(query, params.inheritors);
    const screen = classScreen(createUsageTest(query, params.inheritors));
    async function* examine(visits: AsyncIterable<Visit>): AsyncGenerator<ClassUsages | ProblemValue> {
      for await (const found of examineClasses(visits, finder)) yield* Array.isArray(found) ? found : [found];
    }
    return sweepPieces(params, isClassName, examine, context, screen);
  },

  census(
    params: Sweep & { symbols: readonly (string | JavaSymbol)[] },
    context: JobContext,
  ): AsyncGenerator<Swept<Census>> {
    const queries = params.symbols.map(compileSymbolQuery);
    let [classes, holders, outlines] = [0, new Set<Archive | undefined>(), [] as Outline[]];
    let last: Item | undefined;
    const count = (item: Item): boolean => {
      const { name, archive, file } = (last = item);
      classes++;
      holders.add(archive);
      const path = (archive ? name : file.path.replaceAll('\\', '/')).normalize('NFC');
      return queries.some(({ spelling, isPackage }) => path.includes(spelling) && !(isPackage && outlines.length > 0));
    };
    async function* examine(visits: AsyncIterable<Visit>): AsyncGenerator<Census> {
      for await (const visit of visits) {
        // The screen sees only the entries that the walk comes upon, and not a file that it starts at.
        if (visit.type !== 'item' || visit.isArchive || (visit.item !== last && !count(visit.item))) continue;
        try {
          const outline = outlineOf(readClassFile(await visit.item.bytes()));
          if (queries.some(({ isOwner }) => isOwner(outline.name))) outlines.push(outline);
        } catch {
          context.checkpoint();
        }
      }
      yield {
        type: 'census',
        classes,
        holders: [...holders].map((it) => (it ? formatAddress(it.address) : '')),
        outlines,
      };
      [classes, holders, outlines] = [0, new Set(), []];
    }
    return sweepPieces(params, isClassName, examine, context, count);
  },

  async jdkOutlines(names: readonly string[], context: JobContext): Promise<Outline[]> {
    const files = new OpenFiles(context);
    try {
      const platform = await Platform.open(findJdk(context.settings), files);
      const outlines: Outline[] = [];
      for (const name of names) {
        const copy = await platform.locate(name);
        if (copy) outlines.push(copy.outline);
      }
      return outlines;
    } finally {
      files.close();
    }
  },
};
