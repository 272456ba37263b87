// The files that a container sees: an image's layers, applied one after another (OCI Image Format, "Image Layer
// Filesystem Changeset").
import type { Listing } from '../listing';
import { baseName, baseNameStart, isDirectoryName } from '../names';

/** An entry of a layer. */
export interface Stored {
  readonly layer: Listing;
  readonly index: number;
}

export interface VisibleFile {
  /** Without a leading slash. A folder's ends in one. */
  readonly path: string;
  /** The last has its content. Each layer may have an entry for a folder, and a hard link comes before its target. */
  readonly entries: readonly Stored[];
  /** Rises from layer to layer, and within each. */
  readonly order: number;
}

interface Node {
  readonly name: string;
  readonly parent?: Node;
  /** Only a folder has them. */
  readonly children?: Map<string, Node>;
  /** Only a symbolic link has one. */
  readonly target?: string;
  /** None for a folder that is only implied. */
  readonly entries: Stored[];
  order: number;
}

const WHITEOUT = '.wh.';
const OPAQUE = '.wh..wh..opq';
/** As many as Linux follows. */
const MAX_LINKS = 40;

/** It stands for a deletion, and is no file. An overlay file system writes a device in place of a whiteout. */
export function isMarker({ layer, index }: Stored): boolean {
  return `/${layer.name(index)}`.includes(`/${WHITEOUT}`) || layer.entry(index).device === true;
}

export class RootFileSystem {
  private readonly root: Node = { name: '', children: new Map(), entries: [], order: 0 };
  private added = 0;

  /** `spend` is told of each file and folder that is made, and may throw. */
  constructor(private readonly spend: () => void) {}

  apply(layer: Listing): void {
    // A whiteout hides only what is in the layers below, wherever it stands in its own.
    for (let index = 0; index < layer.count; index++) this.remove(layer.name(index));
    for (let index = 0; index < layer.count; index++) this.add({ layer, index });
  }

  *files(): Generator<VisibleFile> {
    const pending = [{ folder: this.root, prefix: '' }];
    for (const { folder, prefix } of pending) {
      for (const node of folder.children!.values()) {
        const path = prefix + node.name + (node.children ? '/' : '');
        if (node.entries.length > 0) yield { path, entries: node.entries, order: node.order };
        if (node.children) pending.push({ folder: node, prefix: path });
      }
    }
  }

  /** Where a path leads through symbolic links, if anything is there. A folder's ends in a slash. */
  realPath(path: string): string | undefined {
    const found = this.find(path);
    let real = found?.children && found.parent ? '/' : '';
    for (let node = found; node?.parent; node = node.parent) real = (node.parent.parent ? '/' : '') + node.name + real;
    return found && real;
  }

  private remove(path: string): void {
    const name = baseName(path);
    if (!name.startsWith(WHITEOUT) && !isDirectoryName(path)) return;
    const siblings = this.find(path.slice(0, baseNameStart(path)))?.children;
    if (name === OPAQUE) siblings?.clear();
    else if (name.startsWith(WHITEOUT)) siblings?.delete(name.slice(WHITEOUT.length));
    // A folder takes the place of a link, so the whiteouts in it must not reach through that link.
    else if (!siblings?.get(name)?.children) siblings?.delete(name);
  }

  private add(entry: Stored): void {
    const path = entry.layer.name(entry.index);
    const name = baseName(path);
    this.spend();
    if (name === '..' || `/${path}`.includes(`/${WHITEOUT}`)) return;
    const parent = this.find(path.slice(0, baseNameStart(path)), { makesFolders: true });
    if (!parent?.children) return;
    if (isMarker(entry)) return void parent.children.delete(name);

    const order = ++this.added;
    const present = parent.children.get(name);
    if (isDirectoryName(path)) {
      const folder = present?.children ? present : this.makeFolder(parent, name);
      folder.entries.push(entry);
      folder.order = order;
      return;
    }
    const link = entry.layer.link?.(entry.index);
    // The listing has followed the hard links within the layer. This one leads into a lower layer.
    const same = link?.isHard ? this.find(link.target, { keepsLastLink: true }) : undefined;
    const content = same && !same.children ? same.entries.slice(-1) : [];
    const target = link?.isHard ? same?.target : link?.target;
    parent.children.set(name, { name, parent, target, entries: [entry, ...content], order });
  }

  /** No link and no `..` leads out of the root, as in a container. */
  private find(path: string, { makesFolders = false, keepsLastLink = false } = {}): Node | undefined {
    const pending = path.split('/').reverse();
    let node = this.root;
    for (let links = 0, name = pending.pop(); name !== undefined; name = pending.pop()) {
      if (name === '' || name === '.') continue;
      const child = name === '..' ? (node.parent ?? node) : node.children?.get(name);
      if (child?.target !== undefined && !(keepsLastLink && pending.length === 0)) {
        if (++links > MAX_LINKS) return undefined;
        if (child.target.startsWith('/')) node = this.root;
        for (const component of child.target.split('/').reverse()) pending.push(component);
      } else if (makesFolders && !child?.children) {
        this.spend();
        node = this.makeFolder(node, name);
      } else if (child) node = child;
      else return undefined;
    }
    return node;
  }

  private makeFolder(parent: Node, name: string): Node {
    const folder = { name, parent, children: new Map<string, Node>(), entries: [], order: 0 };
    parent.children!.set(name, folder);
    return folder;
  }
}
