// A check's warnings in words, the same in every front end.
import { groupBy } from '../../archive/groupBy';
import { counted } from '../../search/records/counts';
import type { Warning, WarningGroup } from './finding';
import { listed } from './wording';

export const WARNINGS: Readonly<Record<Warning, string>> = {
  'for-removal': 'what the JDK is about to remove',
  internal: "the JDK's internals",
};

/** `billing 3.0.0 uses what the JDK is about to remove` */
export function describeWarnings({ needer, warning }: WarningGroup): string {
  return `${needer.label} uses ${WARNINGS[warning]}`;
}

/** A line for each kind that is not listed by default: in libraries, or in a baseline. */
export function warningNotes(warnings: readonly WarningGroup[]): string[] {
  const countOf = (groups: readonly WarningGroup[]): number => groups.reduce((sum, { count }) => sum + count, 0);
  const inLibraries = warnings.filter(({ isOwn }) => !isOwn);
  const accepted = countOf(warnings.filter(({ excuse }) => excuse));
  const lines = [...groupBy(inLibraries, ({ warning }) => warning)].map(([warning, groups]) => {
    const names = new Set(groups.toSorted((a, b) => b.count - a.count).map(({ needer }) => needer.label));
    return `warning: ${counted(countOf(groups), 'reference')} in libraries to ${WARNINGS[warning]} (${listed([...names])})`;
  });
  return accepted > 0 ? [...lines, `the baseline accepts ${counted(accepted, 'warning')}`] : lines;
}
