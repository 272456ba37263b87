// A search over one walk: names first, then content and checksums for the names that match.
import type { Address } from '../archive/address';
import { deletedFileOf, isLinkToLowerLayer } from '../archive/image/findImages';
import type { Item } from '../archive/item';
import type { ProblemValue } from '../archive/problem';
import { scratchBuffer } from '../archive/unpack';
import { type Algorithm, type Checksums, checksumsOf } from './checksums';
import { type ContentMatcher, type ContentQuery, compileContentMatcher } from './content/contentMatcher';
import type { Hit } from './content/hit';
import { type NameFilter, compileNameFilter } from './nameFilter';
import type { NameQuery } from './nameMatcher';
import { formatCount } from './records/counts';
import { LOOSE_WHOLE_SIZE, type Screen } from './screen';
import type { Visit } from './walk';

export interface Query {
  /** A name must match one of these. With none, every name matches. */
  readonly names: readonly NameQuery[];
  /** And it must pass this, whose `starts` are the folders that are searched. */
  readonly filter?: NameFilter & { readonly starts: readonly string[] };
  readonly content?: ContentQuery;
  readonly checksums?: readonly Algorithm[];
}

export interface Match {
  readonly address: Address;
  /** An `archive` is a file that the search enters. */
  readonly kind: 'file' | 'directory' | 'archive';
  readonly size: number;
  readonly modified?: number;
  readonly encrypted?: boolean;
  /** In a container image: the file that a later layer removes or replaces, if this is that file or lies in it. */
  readonly deleted?: Address;
  /** Present, and never empty, in a content search. */
  readonly hits?: readonly Hit[];
  /** Absent if the content could not be read. */
  readonly checksums?: Checksums;
}

export type Finding =
  | { readonly type: 'match'; readonly match: Match }
  /** Names that matched in entries whose content did not. Results are numbered by name, so they count. */
  | { readonly type: 'passed'; readonly count: number }
  | ProblemValue;

/** An entry's hits travel together, so without a bound one huge entry could use up the memory. */
const MAX_HITS = 500_000;

/** Serves one walk after another: give it that walk's visits, and give the walk its screen. */
export class Finder {
  readonly screen: Screen;
  private readonly content?: ContentMatcher;
  private readonly algorithms: readonly Algorithm[];
  private readonly passesFilter?: (item: Item) => boolean;
  private passed = 0;
  /** What the screen found in the entry that it let through last. */
  private screened?: { readonly item: Item; readonly hits: Hit[] };

  constructor({ filter, content, checksums = [] }: Query) {
    this.passesFilter = filter && compileNameFilter(filter, filter.starts);
    this.content = content && compileContentMatcher({ ...content, maxHits: Math.min(content.maxHits, MAX_HITS + 1) });
    this.algorithms = checksums;
    const onRuledOut = (count: number): void => void (this.passed += count);
    // To rule a class out means to unpack it, which a filter may spare.
    this.screen = Object.assign(this.mayMatch, { rulesOut: filter ? undefined : this.content?.rulesOut, onRuledOut });
  }

  /** Nearly every entry of a content search is small and has no hit, and ends here without a single promise. */
  private readonly mayMatch = (item: Item): boolean => {
    if (this.passesFilter?.(item) === false) return false;
    if (!this.content) return true;
    try {
      const hits = item.isDirectory ? [] : this.hitsAtOnce(this.content, item);
      this.screened = hits && { item, hits };
      if (hits?.length !== 0) return true;
      this.passed++;
      return false;
    } catch {
      // The visit meets the same problem, and reports it.
      return true;
    }
  };

  readonly examine = (visits: AsyncIterable<Visit>): AsyncGenerator<Finding> => this.findings(visits);

  private async *findings(visits: AsyncIterable<Visit>): AsyncGenerator<Finding> {
    for await (const visit of visits) {
      if (visit.type === 'problem') yield visit;
      if (visit.type !== 'item' || this.passesFilter?.(visit.item) === false) continue;
      const { item, isArchive } = visit;
      let hits: Hit[] | undefined = this.content && [];
      let checksums: Checksums | undefined;
      try {
        if (this.content && !isArchive && !item.isDirectory) hits = await this.hitsIn(this.content, item);
        if (this.algorithms.length > 0 && hits?.length !== 0)
          checksums = await checksumsOf(item.chunks(), this.algorithms);
      } catch (error) {
        const problem = item.problemFrom(error);
        if (problem && !(await isLinkToLowerLayer(item))) yield { type: 'problem', problem };
      }
      if (hits && hits.length > MAX_HITS) {
        hits.length = MAX_HITS;
        const message = `only the first ${formatCount(MAX_HITS)} hits in one entry are given`;
        yield { type: 'problem', problem: { address: item.address, kind: 'limit', message } };
      }
      if (hits?.length === 0) {
        this.passed++;
        continue;
      }
      if (this.passed > 0) yield this.takePassed();
      yield {
        type: 'match',
        match: { ...matchOf(item, isArchive), deleted: await deletedFileOf(item), hits, checksums },
      };
    }
  }

  private hitsAtOnce(content: ContentMatcher, item: Item): Hit[] | undefined {
    const bytes = item.bytesAtOnce(scratchBuffer());
    return bytes && content.inBytes(item.name, bytes);
  }

  private async hitsIn(content: ContentMatcher, item: Item): Promise<Hit[]> {
    if (this.screened?.item === item) return this.screened.hits;
    // Whole, it is ruled out by the prefilter, and not line by line.
    if (!item.archive && item.size <= LOOSE_WHOLE_SIZE) return content.inBytes(item.name, await item.bytes());
    await item.archive?.source();
    return this.hitsAtOnce(content, item) ?? content.inChunks(item.name, item.chunks());
  }

  /** Those since the last match. Call it after the last walk. */
  takePassed(): Finding {
    const count = this.passed;
    this.passed = 0;
    return { type: 'passed', count };
  }
}

export function matchOf(item: Item, isArchive: boolean): Match {
  const { size, modified, encrypted } = item.entry;
  const kind = item.isDirectory ? 'directory' : isArchive ? 'archive' : 'file';
  return { address: item.address, kind, size, modified, encrypted };
}
