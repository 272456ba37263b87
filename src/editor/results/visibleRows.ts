// Which rows of one run are on show: those that the user has not dismissed, and that pass the filter.
import { counted } from '../../search/records/counts';
import { timeSlices } from '../timeSlices';
import { type ResultNode, childrenOf, descendants, labelOf } from './resultNode';

/** A filter opens the groups of what it finds, if that is no more than this. */
const EXPANDED_MATCHES = 200;

interface Filtered {
  readonly text: string;
  /** The rows that match, and the groups above them. */
  readonly nodes: ReadonlySet<ResultNode>;
  readonly matches: number;
}

export class VisibleRows {
  private filtered?: Filtered;
  private filtering?: object;
  private readonly dismissed = new Set<ResultNode>();
  /** The groups that have lost a row, and so may have none left. */
  private readonly reduced = new Set<ResultNode>();

  get filter(): string {
    return this.filtered?.text ?? '';
  }

  get expandsAll(): boolean {
    return this.filtered !== undefined && this.filtered.matches <= EXPANDED_MATCHES;
  }

  /** Sentences for the view's message, whose counts are those of all results. */
  get notes(): string[] {
    const { filtered, dismissed } = this;
    return [
      ...(filtered ? [`Filter “${filtered.text}”: ${counted(filtered.matches, 'row')}.`] : []),
      ...(dismissed.size > 0 ? [`${counted(dismissed.size, 'row')} dismissed.`] : []),
    ];
  }

  among(nodes: readonly ResultNode[]): readonly ResultNode[] {
    return this.filtered || this.dismissed.size > 0 ? nodes.filter((node) => this.isVisible(node)) : nodes;
  }

  readonly childrenOf = (node: ResultNode): readonly ResultNode[] => this.among(childrenOf(node));

  dismiss(node: ResultNode, above: readonly ResultNode[]): void {
    this.dismissed.add(node);
    for (const group of above) this.reduced.add(group);
  }

  /**
   * Keeps the rows that have every word of `text` in themselves or in a group above them, and no word that is written
   * `!word`. A later call overtakes an earlier one.
   */
  async applyFilter(text: string, nodes: readonly ResultNode[]): Promise<void> {
    const filtering = (this.filtering = {});
    const words = text.toLowerCase().match(/\S+/g) ?? [];
    const found = new Set<ResultNode>();
    let matches = 0;
    const pause = timeSlices();
    for (const { node, above } of descendants(words.length > 0 ? nodes : [])) {
      await pause();
      if (filtering !== this.filtering) return;
      if (!node.open && childrenOf(node).length > 0) continue;
      const path = [...above, node];
      if (!passes(words, path)) continue;
      matches++;
      for (const shown of path) found.add(shown);
    }
    this.filtered = words.length > 0 ? { text: text.trim(), nodes: found, matches } : undefined;
  }

  private isVisible(node: ResultNode): boolean {
    if (this.dismissed.has(node) || this.filtered?.nodes.has(node) === false) return false;
    return !this.reduced.has(node) || node.open !== undefined || childrenOf(node).some((it) => this.isVisible(it));
  }
}

function passes(words: readonly string[], path: readonly ResultNode[]): boolean {
  const texts = path.filter(({ isPage }) => !isPage).flatMap((node) => [labelOf(node), node.description ?? '']);
  const text = texts.join('\n').toLowerCase();
  return words.every((word) =>
    word.startsWith('!') ? word === '!' || !text.includes(word.slice(1)) : text.includes(word),
  );
}
