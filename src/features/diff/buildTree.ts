// Arranges one side's snapshot as archives within archives, whether that side is a folder, an archive or an entry.
import { type Address, type Step, archiveOf, formatAddress, formatStep, nameOf } from '../../archive/address';
import { baseNameStart, isDirectoryName } from '../../archive/names';
import type { Problem } from '../../archive/problem';
import { composed } from '../../search/nameMatcher';
import type { Content, SnapshotRow } from './snapshot';

export interface Node {
  /** Its path inside the node above. */
  readonly step: Step;
  readonly address: Address;
  /** Absent for a folder. */
  readonly content?: Content;
  /** By `keyOf`. Present for a folder, and for an archive whose entries are all known. */
  children?: Map<string, Node>;
}

export interface Side {
  readonly root: Address;
  readonly rows: Iterable<SnapshotRow>;
  readonly problems: readonly Problem[];
}

/** Unpacking an archive on macOS may decompose its names. */
export function keyOf(step: Step): string {
  return composed(formatStep(step));
}

/** Nothing if the root itself could not be read, since all of the other side would then seem added or removed. */
export function buildTree({ root, rows, problems }: Side): Node | undefined {
  const prefix = root.steps.map(({ name }) => (isDirectoryName(name) ? name : '')).at(-1) ?? '';
  const folder: Node = { step: { name: '' }, address: root, children: new Map() };
  const rootKey = formatAddress(root);
  const archives = new Map<string, Node>();
  if (prefix) archives.set(formatAddress(archiveOf(root)!), folder);

  /** An image's files stand in the place of its manifest and its layers, so that it compares with any folder. */
  const pathsInImages = new Map<string, (name: string) => string>();
  let top = folder;
  let last = folder;
  for (const row of rows) {
    const { address } = row;
    if (row.type === 'entered') {
      if (last.content) archives.set(formatAddress(address), Object.assign(last, { children: new Map() }));
      continue;
    }
    const holder = archiveOf(address);
    const parent = holder ? archives.get(formatAddress(holder)) : folder;
    const own = address.steps.at(-1) ?? { name: row.relative };
    const inImage = holder && pathsInImages.size > 0 ? pathsInImages.get(formatAddress(holder)) : undefined;
    const step = inImage
      ? { name: inImage(own.name) }
      : parent === folder
        ? { ...own, name: own.name.slice(prefix.length) }
        : own;
    if (row.type === 'images') {
      const [place, { length }] = [step.name.slice(0, baseNameStart(step.name)), row.top ?? ''];
      pathsInImages.set(formatAddress(address), (name) => place + name.slice(length));
      if (parent) archives.set(formatAddress(address), parent);
      continue;
    }
    last = { step, address, content: row };
    if (address.steps.length === root.steps.length && formatAddress(address) === rootKey) top = last;
    else parent?.children?.set(keyOf(step), last);
  }

  for (const { address, kind } of problems) {
    if (kind === 'passed-over') continue;
    const key = formatAddress(address);
    const archive = archives.get(key);
    // What was salvaged is compared. After any other problem, an archive's entries are only partly known.
    if (archive && kind === 'damaged') continue;
    if (key === rootKey || archive === top) return undefined;
    if (archive) delete archive.children;
    else if (!top.content && top.children?.size === 0) return undefined;
  }
  return top;
}

/**
 * A class path as one folder of its entries, wherever each of them lies. The rows are in the order of the entries.
 * Nothing if an entry could not be read, as for any other root.
 */
export function classPathTree(entries: readonly Address[], { root, rows, problems }: Side): Node | undefined {
  const rowsByEntry = entries.map((): SnapshotRow[] => []);
  let current = 0;
  for (const row of rows) {
    const owner = entries.findIndex((entry, at) => at >= current && holds(entry, row.address));
    // The archive around a folder is entered before the folder's rows come.
    if (owner >= 0) rowsByEntry[(current = owner)].push(row);
  }
  const children = new Map<string, Node>();
  for (const [at, entry] of entries.entries()) {
    const own = problems.filter(({ address }) => holds(entry, address));
    const tree = buildTree({ root: entry, rows: rowsByEntry[at], problems: own });
    if (!tree) return undefined;
    const name = nameOf(entry);
    let step: Node['step'] = { name };
    for (let copy = 2; children.has(keyOf(step)); copy++) step = { name, copy };
    children.set(keyOf(step), { ...tree, step });
  }
  return { step: { name: '' }, address: root, children };
}

function holds(entry: Address, address: Address): boolean {
  const [outer, inner] = [entry, address].map(formatAddress);
  return inner.startsWith(outer) && (outer.endsWith('/') || /^[#/\\]?$/.test(inner.charAt(outer.length)));
}
