// All that passes between an archive's page and the extension. The page gets finished text and numbered links, so it
// knows no address and no command, and can ask for nothing but what it was offered.

export interface Phrase {
  readonly text: string;
  readonly remark?: string;
  readonly tone?: 'good' | 'warning' | 'bad';
  readonly isBelow?: boolean;
  readonly link?: number;
}

export interface Row {
  readonly label: string;
  readonly phrases: readonly Phrase[];
}

export interface Tile {
  readonly name: string;
  readonly kind: 'library' | 'package' | 'folder' | 'class' | 'file' | 'rest';
  readonly bytes: number;
  readonly size: string;
  readonly share: string;
  readonly tooltip: string;
  readonly link: number;
}

export interface Picture {
  /** From the archive to what is pictured. */
  readonly trail: readonly Phrase[];
  /** The way from what is pictured to its own page, or to its row. */
  readonly onward: Phrase;
  readonly tiles: readonly Tile[];
  /** After going back up: the tile that was left. */
  readonly left?: number;
}

/** A message to the page has the parts that have changed. */
export interface View {
  readonly heading: { readonly name: string; readonly location: string };
  readonly size: string;
  /** The first is the main one. */
  readonly actions: readonly Phrase[];
  readonly problems: readonly Phrase[];
  readonly identity: readonly Row[];
  readonly declared: readonly Row[];
  readonly signature: readonly Row[];
  readonly picture: Picture | null;
  readonly libraries: { readonly count: string; readonly phrases: readonly Phrase[] } | null;
  readonly isBusy: boolean;
}

export type Request =
  /** VS Code loads the page again each time that its tab is shown. `isNew` is true only the first time. */
  { readonly type: 'ready'; readonly isNew: boolean } | { readonly type: 'follow'; readonly link: number };
