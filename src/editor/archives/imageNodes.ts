// A container image in the Archives view: the files that a container sees, and its layers beside them.
import * as vscode from 'vscode';
import type { Address } from '../../archive/address';
import type { ImageRow } from '../../archive/image/describeImages';
import { counted, formatSize } from '../../search/records/counts';
import type { Unattached } from './node';

/** `stored` are the entries of the folder that has the images, unless that is on disk. */
export function imageNodes(folder: Address, images: readonly ImageRow[], stored?: readonly Unattached[]): Unattached[] {
  const group = (label: string, icon: string, members: readonly Unattached[], description?: string): Unattached => ({
    kind: 'group',
    address: folder,
    label,
    description,
    icon: new vscode.ThemeIcon(icon),
    members: () => members,
  });
  const rowsOf = ({ tag, top, layers }: ImageRow): Unattached[] => [
    {
      kind: 'folder',
      address: top,
      label: 'Files',
      // A layout may have the tag alone, which would read as a count.
      description: tag && !tag.includes(':') ? `tag ${tag}` : tag,
      details: ['The files that a container sees: all layers, in their order.'],
      isExpanded: true,
    },
    group(
      'Layers',
      'layers',
      layers.map((layer, at) => layerNode(layer, at, top)),
      String(layers.length),
    ),
  ];
  const rows =
    images.length === 1
      ? rowsOf(images[0])
      : images.map((image) => group(image.name, 'package', rowsOf(image), counted(image.layers.length, 'layer')));
  return stored ? [...rows, group('As stored', 'archive', stored)] : rows;
}

function layerNode({ name, command, address, size }: ImageRow['layers'][number], at: number, top: Address): Unattached {
  const label = `Layer ${at + 1}`;
  if (!address) {
    const problem = { address: top, kind: 'not-found', message: `${name} is missing` } as const;
    return { kind: 'problem', address: top, label, problem };
  }
  // Docker records a step as the shell that runs it.
  const step = command?.replace(/^(?:RUN )?\/bin\/sh -c (?:#\(nop\) *)?/, '').replace(/\s+/g, ' ');
  const description = [formatSize(size), step].filter(Boolean).join(' · ');
  return { kind: 'archive', address, label, description, entry: { size }, details: step ? [step] : [] };
}
