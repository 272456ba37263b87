// Everything under the starts of an extraction, found by the walk before anything is written.
import { type Address, formatAddress, isSameAddress } from '../../archive/address';
import { isPassedOver } from '../../archive/passedOver';
import type { Problem } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import { suffixTest } from '../../archive/suffixes';
import { firstReachTest } from '../../search/firstReach';
import { type Pending, type Target, scanDisk } from '../../search/scanDisk';
import type { Scope } from '../../search/scope';
import { createWalk } from '../../search/walk';
import { documentTest } from './documents';

/** A `directory` becomes a folder, also if it is an archive whose entries follow. All else is written as it is. */
export interface Selected {
  readonly address: Address;
  readonly kind: 'file' | 'directory' | 'archive';
  readonly size: number;
}

export async function selectAll(
  scope: Scope,
  context: ReadContext,
): Promise<{ selected: Selected[]; problems: Problem[] }> {
  const selected: Selected[] = [];
  const problems: Problem[] = [];
  const starts = new Set(scope.starts.map(formatAddress));
  const isCandidate = suffixTest(context.settings.suffixes);
  const { isDocument, isInDocument } = documentTest(scope.starts);
  const unpack = createWalk(scope, () => true, context);
  const take = createWalk({ ...scope, archiveDepth: 0 }, () => true, context);
  for (const target of targetsOf(scope, context)) {
    if ('message' in target) {
      problems.push(target);
      continue;
    }
    // Whoever extracts `a.jar#tool.exe` wants that file, though a search would look inside it.
    const name = target.address.steps.at(-1)?.name;
    const isPacked = name !== undefined && !name.endsWith('/') && !isCandidate(name);
    for await (const visit of (isPacked ? take : unpack)({ target })) {
      const { address } = visit.type === 'problem' ? visit.problem : visit.type === 'item' ? visit.item : visit.archive;
      if (isInDocument(address) || (visit.type === 'archive' && isDocument(address))) continue;
      if (visit.type === 'problem') {
        // What could not be looked into is written as it is, or fails then.
        if (!isPassedOver(visit.problem) || visit.problem.reason !== 'unread') problems.push(visit.problem);
        // But whoever asks for the entries of one archive has no use for a copy of it.
        const last = selected.at(-1);
        const isAsked = !isPassedOver(visit.problem) && starts.has(formatAddress(address));
        if (isAsked && last?.kind === 'file' && isSameAddress(last.address, address)) selected.pop();
      } else if (visit.type === 'item') {
        const { size, isDirectory } = visit.item;
        selected.push({ address, size, kind: isDirectory ? 'directory' : 'file' });
      } else if (visit.prefix === '') {
        // Only now is it known to open. One that does not is written as the file that it is.
        selected.push({ ...selected.pop()!, kind: 'directory' });
      }
    }
  }
  return { selected, problems };
}

function* targetsOf(scope: Scope, context: ReadContext): Generator<Target | Problem> {
  const isFirstReach = firstReachTest(scope);
  let pending: readonly Pending[] | undefined;
  do {
    const page = scanDisk({ scope, pending, isThorough: true }, context);
    yield* page.found.filter(isFirstReach);
    pending = page.pending;
  } while (pending.length > 0);
}
