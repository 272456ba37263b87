// The children of each node of the Archives view, read when they are first asked for.
import { type Address, archiveOf, childAddress, fileAddress, formatAddress, nameOf } from '../../archive/address';
import { groupBy } from '../../archive/groupBy';
import { mayListImages } from '../../archive/image/layout';
import type { Child } from '../../archive/listFolder';
import { baseName, baseNameStart, isDirectoryName } from '../../archive/names';
import { inNaturalOrder } from '../../archive/naturalOrder';
import { ProblemError, toProblem } from '../../archive/problem';
import { isProblem } from '../../engine/scanTargets';
import { counted } from '../../search/records/counts';
import { DELETED } from '../../search/records/matchRecord';
import { componentsBelow, folderOf } from '../roots/fileUri';
import { type Found, folderOfImage } from '../roots/rootArchives';
import type { Root } from '../roots/roots';
import type { Services } from '../services';
import { displayPath, sentence } from '../wording';
import { imageNodes } from './imageNodes';
import type { FoundAtPath, Node, Unattached } from './node';

/** Gives nodes for the top of the view. It is asked again whenever the roots have changed. */
export type NodeSource = () => Promise<readonly Unattached[]>;

/** One state of the tree. A refresh makes a new model. */
export class ArchivesModel {
  private top?: Promise<readonly Node[]>;

  constructor(
    private readonly services: Pick<Services, 'engine' | 'roots' | 'virtualFiles'>,
    private readonly sources: readonly NodeSource[],
  ) {}

  children(node?: Node): Promise<readonly Node[]> {
    if (!node)
      return (this.top ??= Promise.all([...this.sources.map((source) => source()), this.rootNodes()]).then((all) =>
        all.flat(),
      ));
    return (node.children ??= this.read(node).then((children) =>
      children.map((child) => ({ ...child, parent: node })),
    ));
  }

  /** The node of an address, or the compacted folder that it is part of. */
  async find(address: Address, below?: Node): Promise<Node | undefined> {
    for (const node of await this.children(below)) {
      const relation = relate(node, address);
      const found = relation === 'same' ? node : relation === 'above' && (await this.find(address, node));
      if (found) return found;
    }
    return undefined;
  }

  /** The only workspace folder needs no node of its own, unless there is something beside it. */
  private async rootNodes(): Promise<readonly Node[]> {
    const roots = this.services.roots.all();
    if (roots.length === 1 && roots[0].kind === 'workspace') return this.rootChildren(roots[0]);
    const nodes = await Promise.all(roots.map((root) => this.rootNode(root)));
    const isBare = (node: Node): boolean => node.kind === 'root' && node.root.kind === 'workspace' && !node.description;
    return nodes.every(isBare)
      ? []
      : nodes.map((node) => (isBare(node) ? { ...node, description: 'no archives' } : node));
  }

  private async rootNode(root: Root): Promise<Node> {
    const found = await this.services.roots.archivesOf(root).archives();
    const { label, file } = root;
    if (found.length === 1 && found[0].address.file === file) {
      const description = displayPath(file).replace(/[\\/]?[^\\/]*$/, '');
      return { ...archiveNode({ found: found[0], components: [label] }, 0), root, description };
    }
    const description = found.length > 0 || root.kind !== 'workspace' ? counted(found.length, 'archive') : undefined;
    return { kind: 'root', root, address: fileAddress(file), label, description };
  }

  private async rootChildren(root: Root): Promise<readonly Unattached[]> {
    const found = await this.services.roots.archivesOf(root).archives();
    return inRanges(fileAddress(root.file), diskNodes(withComponents(root.file, found), 0));
  }

  private async read(node: Node): Promise<readonly Unattached[]> {
    switch (node.kind) {
      case 'root':
        return this.rootChildren(node.root);
      case 'diskFolder':
        return node.manifest
          ? this.readImages(node.manifest)
          : inRanges(node.address, diskNodes(node.found, node.depth));
      case 'archive':
      case 'folder':
        return this.readFolder(node);
      case 'file':
        return inRanges(node.address, node.inner);
      case 'range':
        return node.members;
      case 'group':
        return node.members?.() ?? [];
      case 'problem':
        return [];
    }
  }

  private async readImages(manifest: Address): Promise<readonly Unattached[]> {
    try {
      return imageNodes(manifest, (await this.services.engine.browse('images', manifest).result()) ?? []);
    } catch (error) {
      const problem = toProblem(error, manifest);
      return [{ kind: 'problem', address: manifest, label: nameOf(manifest), problem }];
    }
  }

  private async readFolder(node: Node): Promise<readonly Unattached[]> {
    const { address } = node;
    const reason = (error: unknown): Unattached => {
      const problem = toProblem(error, address);
      if (node.kind === 'archive') node.problem = problem;
      return { kind: 'problem', address, label: sentence(problem.message), problem };
    };
    try {
      await this.services.virtualFiles.hold([address]);
      const children = await this.services.engine.browse('children', address).all();
      const entries = children.filter((child) => child.kind !== 'damage');
      const stored = inRanges(address, entryNodes(node.kind === 'archive' ? address : archiveOf(address)!, entries));
      const hasManifest = entries.some(({ step }) => mayListImages(step.name));
      const images = hasManifest ? await this.services.engine.browse('images', address).result() : undefined;
      const nodes = images ? imageNodes(address, images, stored) : stored;
      const [first] = children;
      return first?.kind === 'damage' ? [reason(new ProblemError('damaged', first.message)), ...nodes] : nodes;
    } catch (error) {
      return [reason(error)];
    }
  }
}

/** Whether a node is that of the address, or may have it below. */
function relate(node: Node, address: Address): 'same' | 'above' | undefined {
  if (node.kind === 'range') return node.members.some((member) => relate(member, address)) ? 'above' : undefined;
  if (node.kind === 'group') return node.members?.().some((member) => relate(member, address)) ? 'above' : undefined;
  if (node.kind === 'root' || node.kind === 'diskFolder') {
    if (node.address.file === address.file) return 'same';
    return componentsBelow(node.address.file, address.file) && 'above';
  }
  const { file, steps } = node.address;
  if (file !== address.file || steps.length > address.steps.length) return undefined;
  if (node.kind === 'file' && node.inner.some((inner) => relate(inner, address))) return 'above';
  const own = formatAddress(node.address);
  const wanted = formatAddress(address);
  if (node.kind === 'folder') {
    const isPartOfChain = isDirectoryName(wanted) && own.startsWith(wanted);
    return isPartOfChain ? 'same' : wanted.startsWith(own) ? 'above' : undefined;
  }
  if (own === wanted) return 'same';
  return node.kind === 'archive' && wanted.startsWith(`${own}#`) ? 'above' : undefined;
}

function withComponents(root: string, all: readonly Found[]): FoundAtPath[] {
  return all.map((found) => ({
    found,
    components: isProblem(found) ? (componentsBelow(root, found.address.file) ?? []) : found.relative.split('/'),
  }));
}

/**
 * A root's archives by their folders on disk, with as few clicks to each as can be. A chain of single folders is one
 * node, and a folder with only one archive below it gives way to that archive.
 */
function diskNodes(all: readonly FoundAtPath[], depth: number): Unattached[] {
  const groups = groupBy(all, ({ components }) => components[depth] ?? '');
  const folders: Unattached[] = [];
  const files: Unattached[] = [];
  for (const group of groups.values()) {
    if (group.length === 1) files.push(archiveNode(group[0], depth));
    else folders.push(folderNode(group, depth));
  }
  return [folders, files].flatMap((nodes) => inNaturalOrder(nodes, (node) => `${node.label}\0${node.description}`));
}

function archiveNode({ found, components }: FoundAtPath, depth: number): Unattached {
  const { address } = found;
  const shown = {
    address,
    label: components.at(-1) ?? found.address.file,
    description: components.slice(depth, -1).join('/'),
  };
  if (isProblem(found)) return { ...shown, kind: 'problem', problem: found };
  const image = folderOfImage(found);
  if (image) {
    const description = [components.slice(depth, -2).join('/'), 'container image'].filter(Boolean).join(' · ');
    return {
      kind: 'diskFolder',
      address: image,
      label: nameOf(image),
      description,
      found: [],
      depth,
      manifest: address,
    };
  }
  return { ...shown, kind: 'archive', entry: { size: found.size, modified: found.modified } };
}

function folderNode(found: readonly FoundAtPath[], start: number): Unattached {
  const { components, found: first } = found[0];
  let depth = start + 1;
  while (found.every((other) => depth < other.components.length - 1 && other.components[depth] === components[depth])) {
    depth++;
  }
  let file = first.address.file;
  for (let level = components.length; level > depth; level--) file = folderOf(file);
  return {
    kind: 'diskFolder',
    address: fileAddress(file),
    label: components.slice(start, depth).join('/'),
    found,
    depth,
  };
}

/** VS Code needs more than a second to show 20,000 children, and the extension host is busy for much of it. */
const MAX_CHILDREN = 3000;
const RANGE_SIZE = 1000;

function entryNodes(archive: Address, children: readonly Child[]): Unattached[] {
  const nodes: Unattached[] = [];
  const innerOf = new Map<string, Unattached[]>();
  for (const { step } of children) {
    if (step.name.endsWith('.class') && !step.copy) innerOf.set(step.name, []);
  }
  for (const child of children) {
    const { name, copy } = child.step;
    if (child.kind === 'folder') {
      const label = child.compacted.slice(baseNameStart(name), -1);
      nodes.push({ kind: 'folder', address: childAddress(archive, { name: child.compacted }), label });
      continue;
    }
    const shown = {
      address: childAddress(archive, child.step),
      label: baseName(name),
      description: copy ? `duplicate ${copy}` : child.isDeleted ? 'deleted' : undefined,
      details: child.isDeleted ? [sentence(DELETED)] : undefined,
      entry: child.entry,
    };
    if (child.kind === 'archive') nodes.push({ ...shown, kind: 'archive' });
    else
      (outerClass(name, innerOf) ?? nodes).push({ ...shown, kind: 'file', inner: (!copy && innerOf.get(name)) || [] });
  }
  return nodes;
}

/** The list of the outermost class that `Foo$1$2.class` belongs under, if that class is there. */
function outerClass(name: string, innerOf: ReadonlyMap<string, Unattached[]>): Unattached[] | undefined {
  if (!name.endsWith('.class')) return undefined;
  for (let at = name.indexOf('$', baseNameStart(name) + 1); at >= 0; at = name.indexOf('$', at + 1)) {
    const inner = innerOf.get(`${name.slice(0, at)}.class`);
    if (inner) return inner;
  }
  return undefined;
}

/** The nodes themselves, or if they are very many, ranges of them. */
function inRanges(address: Address, nodes: readonly Unattached[]): readonly Unattached[] {
  if (nodes.length <= MAX_CHILDREN) return nodes;
  return Array.from({ length: Math.ceil(nodes.length / RANGE_SIZE) }, (_, range) => {
    const members = nodes.slice(range * RANGE_SIZE, (range + 1) * RANGE_SIZE);
    return { kind: 'range', address, label: `${members[0].label} … ${members.at(-1)!.label}`, members };
  });
}
