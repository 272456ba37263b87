// The nodes of the Archives view.
import type * as vscode from 'vscode';
import type { Address } from '../../archive/address';
import type { Entry } from '../../archive/listing';
import type { Problem } from '../../archive/problem';
import type { ResolvedClassPath } from '../../projects/resolution';
import type { Found } from '../roots/rootArchives';
import type { Root } from '../roots/roots';

interface Base {
  readonly parent?: Node;
  readonly address: Address;
  readonly label: string;
  readonly description?: string;
  /** Set on the node that stands for a root. */
  readonly root?: Root;
  /** Set on the node that stands for a class path. */
  readonly classPath?: ResolvedClassPath;
  /** Further lines for its tooltip, and further words for the `viewItem` of its menu. */
  readonly details?: readonly string[];
  readonly tags?: readonly string[];
  /** It shows its children from the start. */
  readonly isExpanded?: boolean;
  /** Kept once they are asked for. A refresh starts again from new top nodes. */
  children?: Promise<readonly Node[]>;
}

export type Node = Base &
  (
    | { readonly kind: 'root'; readonly root: Root }
    /** `depth` components of each archive's relative path lead to this folder. One with a `manifest` is a container image. */
    | {
        readonly kind: 'diskFolder';
        readonly found: readonly FoundAtPath[];
        readonly depth: number;
        readonly manifest?: Address;
      }
    /** `problem` is set when it turns out that it cannot be opened. */
    | { readonly kind: 'archive'; readonly entry?: Entry; problem?: Problem }
    | { readonly kind: 'folder' }
    /** `inner` are the inner classes that are folded under a class. */
    | { readonly kind: 'file'; readonly entry: Entry; readonly inner: readonly Unattached[] }
    /** A stretch of a folder that has too many children to show at once. */
    | { readonly kind: 'range'; readonly members: readonly Unattached[] }
    /** A row that another feature adds. */
    | {
        readonly kind: 'group';
        readonly icon: vscode.ThemeIcon;
        readonly members?: () => readonly Unattached[];
        readonly command?: vscode.Command;
      }
    /** A file that cannot be read, or as an archive's child, the reason why it cannot be. */
    | { readonly kind: 'problem'; readonly problem: Problem }
  );

/** A node before it is given its parent. */
export type Unattached = Node & { readonly parent?: undefined };

/** An archive or problem of a root, with the components of its path below that root. */
export interface FoundAtPath {
  readonly found: Found;
  readonly components: readonly string[];
}
