// A class path as a tree for people: what brought each library in, and which versions lost.
import { escapeControls, formatAddress } from '../../archive/address';
import { type Dependency, type LossReason, type ResolvedClassPath, formatCoordinates } from '../../projects/resolution';
import type { Output } from '../../cli/output';

interface Row {
  readonly text: string;
  readonly note?: string;
  readonly style?: 'dim' | 'removed';
  readonly children?: readonly Row[];
}

const REASONS: Readonly<Record<LossReason, string>> = {
  nearer: 'which is nearer',
  first: 'which is declared first',
  newer: 'which is newer',
  range: 'which a range demands',
  rule: 'which the build demands',
};

/** With `why`, only the ways to the libraries that have it in their coordinates. False if that leaves nothing. */
export function printTree(
  resolved: ResolvedClassPath,
  output: Output,
  { why, withJdk }: { why?: string; withJdk?: boolean },
): boolean {
  const { name, entries, dependencies, gaps, jdk, caveat } = resolved;
  const files = entries
    .filter(({ isOwn, artifact }) => isOwn || !artifact || dependencies.length === 0)
    .map(({ address, isOwn }): Row => ({ text: formatAddress(address), note: isOwn ? 'own classes' : undefined }));
  const jdkFiles = (withJdk ? (jdk?.classes ?? []) : []).map((text): Row => ({ text }));
  const libraries = dependencies.flatMap((it) => rowOf(it, why));
  const rows =
    why === undefined
      ? [
          ...files,
          ...libraries,
          jdk
            ? { text: `JDK ${jdk.release}`, note: jdk.home, children: jdkFiles }
            : { text: 'no JDK', style: 'dim' as const },
        ]
      : [
          ...files.filter(({ text }) => text.includes(why)),
          ...libraries,
          ...jdkFiles.filter(({ text }) => text.includes(why)),
        ];
  if (rows.length === 0) return false;
  output.line(
    output.paint('archive', escapeControls(name)) + (gaps.length > 0 ? output.paint('removed', ' (incomplete)') : ''),
  );
  printRows(rows, '', output);
  if (caveat) output.line(output.paint('dim', caveat));
  return true;
}

function rowOf(dependency: Dependency, why: string | undefined): Row[] {
  const { version, scope, state, lostTo, requested, relocatedFrom } = dependency;
  const text = formatCoordinates(dependency);
  const children = dependency.children.flatMap((it) => rowOf(it, why));
  const isRepeated = lostTo?.version === version;
  if (why === undefined ? isRepeated : children.length === 0 && !text.includes(why)) return [];
  const notes = [
    scope !== 'compile' && scope,
    state === 'missing' && 'missing',
    state === 'no-classes' && 'no classes',
    requested && `asked for as ${requested}`,
    relocatedFrom && `moved from ${relocatedFrom}`,
    lostTo && (isRepeated ? 'asked for again' : `lost to ${lostTo.version}, ${REASONS[lostTo.reason]}`),
  ];
  const style = state === 'missing' ? 'removed' : lostTo && 'dim';
  return [{ text, note: notes.filter(Boolean).join('; '), style, children }];
}

function printRows(rows: readonly Row[], indent: string, output: Output): void {
  const { paint } = output;
  for (const [position, { text, note, style, children = [] }] of rows.entries()) {
    const isLast = position === rows.length - 1;
    const label = style ? paint(style, escapeControls(text)) : escapeControls(text);
    output.line(
      paint('dim', indent + (isLast ? '└─ ' : '├─ ')) + label + paint('dim', note ? ` (${escapeControls(note)})` : ''),
    );
    printRows(children, indent + (isLast ? '   ' : '│  '), output);
  }
}
