// Pairs a removed archive with an added one when their names differ only in a version.
import { baseName } from '../../archive/names';
import { compareVersions } from '../../projects/compareVersions';
import { parseFileName } from '../../projects/parseFileName';
import type { Node } from './buildTree';

export type Pair =
  | { readonly old: Node; readonly new: Node }
  | { readonly old: Node; readonly new?: undefined }
  | { readonly old?: undefined; readonly new: Node };

/** Every node comes back, in a pair or alone. Where two versions give way to one, no pairing is right, and none is made. */
export function pairVersions(removed: readonly Node[], added: readonly Node[]): Pair[] {
  const families = new Map<unknown, [Node[], Node[]]>();
  [removed, added].forEach((nodes, side) => {
    for (const node of nodes) {
      const key = node.children ? versionless(node.step.name) : node;
      const family = families.get(key) ?? [[], []];
      families.set(key, family);
      family[side].push(node);
    }
  });
  return [...families.values()].flatMap((family): Pair[] => {
    const [olds, news] = family.map((nodes) => nodes.sort(byVersion));
    if (olds.length === news.length) return olds.map((old, position) => ({ old, new: news[position] }));
    return [...olds.map((old) => ({ old })), ...news.map((node) => ({ new: node }))];
  });
}

export function versionOf({ step }: Node): string | undefined {
  return parseFileName(baseName(step.name)).version;
}

function byVersion(a: Node, b: Node): number {
  return compareVersions(versionOf(a) ?? '', versionOf(b) ?? '') || (a.step.name < b.step.name ? -1 : 1);
}

/** Folders carry versions too: `app-1.2/lib/` in a distribution, `guava/33.0/` in a repository. */
export function versionless(path: string): string {
  const folders = path.split('/').slice(0, -1);
  const { artifact, classifier, suffix } = parseFileName(baseName(path));
  return [...folders.map((folder) => folder.replace(/(?:^|-)v?\d+\.\d.*/, '')), artifact, classifier, suffix].join('/');
}
