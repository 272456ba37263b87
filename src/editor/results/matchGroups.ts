// Groups matching entries by the archive that holds them, for the Results view.
import * as vscode from 'vscode';
import { type Address, archiveOf, formatAddress, nameOf, pathOf } from '../../archive/address';
import { hasClassSuffix } from '../../java/disguisedClass';
import { formatCount } from '../../search/records/counts';
import { DELETED } from '../../search/records/matchRecord';
import { describeLocation, displayAddress, folderPart } from '../wording';
import { PagedList, paged } from './paged';
import type { ResultNode } from './resultNode';

/** Groups start expanded until about this many rows are on show. */
const EXPANDED_ROWS = 200;

interface Group {
  readonly entries: PagedList;
  leaves: number;
}

export class MatchGroups {
  entries = 0;
  /** The entries' children, or for an entry that has none, the entry itself. */
  leaves = 0;
  private readonly list = new PagedList();
  private readonly groups = new Map<string, Group>();

  get nodes(): readonly ResultNode[] {
    return this.list.nodes;
  }

  get archives(): number {
    return this.groups.size - Number(this.groups.has(''));
  }

  /** An entry that is a result by itself. Its node is made when it is first looked at. */
  add(address: Address, rest: () => Pick<ResultNode, 'open' | 'row'>, isDeleted = false): void {
    this.addEntry(address, rest, isDeleted);
  }

  /** An entry with results in it. */
  addWith<Item>(address: Address, items: readonly Item[], toNode: (item: Item) => ResultNode, isDeleted = false): void {
    this.addEntry(address, () => ({ children: () => paged(items, toNode) }), isDeleted, items.length);
  }

  private addEntry(address: Address, rest: () => Partial<ResultNode>, isDeleted: boolean, count?: number): void {
    const group = this.groupOf(archiveOf(address));
    const leaves = count ?? 1;
    const expanded = leaves < EXPANDED_ROWS && group.leaves < EXPANDED_ROWS;
    group.entries.add(() => ({ ...rest(), ...entryLook(address, isDeleted, count), expanded }));
    group.leaves += leaves;
    this.entries++;
    this.leaves += leaves;
  }

  private groupOf(archive?: Address): Group {
    const key = archive ? formatAddress(archive) : '';
    const known = this.groups.get(key);
    if (known) return known;
    const group = { entries: new PagedList(), leaves: 0 };
    const expanded = this.entries + this.leaves < EXPANDED_ROWS;
    this.groups.set(key, group);
    this.list.add(() => groupNode(group, archive, expanded));
    return group;
  }
}

/** A group grows after its node is made. */
function groupNode(group: Group, archive: Address | undefined, expanded: boolean): ResultNode {
  const context = archive && describeLocation(archive);
  return {
    ...(archive
      ? { label: nameOf(archive), address: archive, tags: ['archive'] }
      : { label: 'Files on disk', icon: new vscode.ThemeIcon('files') }),
    expanded,
    get description() {
      return describe(group.leaves, context);
    },
    get children() {
      return group.entries.nodes;
    },
  };
}

function entryLook(address: Address, isDeleted: boolean, count?: number): ResultNode {
  const path = pathOf(address);
  const folder = address.steps.length > 0 ? folderPart(path) : describeLocation(address);
  const tags = hasClassSuffix(path) ? ['class'] : [];
  const look = { address, label: nameOf(address), description: describe(count, folder), tags };
  if (!isDeleted) return look;
  const description = ['deleted', look.description].filter(Boolean).join(' · ');
  return { ...look, description, tooltip: `${displayAddress(address)}\n${DELETED}` };
}

function describe(count?: number, context?: string): string {
  return [count && formatCount(count), context].filter(Boolean).join(' · ');
}
