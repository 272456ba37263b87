// Decides what it means that something did not open as an archive: a problem, a thing passed over, or nothing.
import { NotEnteredError } from '../archive/containers';
import { isLinkToLowerLayer } from '../archive/image/findImages';
import type { Item } from '../archive/item';
import { passedOver } from '../archive/passedOver';
import { type Problem, type ProblemKind, toProblem } from '../archive/problem';
import { headOfItem } from '../archive/recognizeItem';

/** Why it was opened: its `suffix` is an archive's, the user has `given` it, or its first bytes led to a `guess`. */
export type Candidate = 'suffix' | 'given' | 'guess';

interface Verdict {
  /** It counts as a file with content of its own. */
  readonly isPlain: boolean;
  readonly problem?: Problem;
}

/** What lies in the content. The others, such as a limit, are problems whatever the name. */
const FLAWS: readonly ProblemKind[] = ['damaged', 'unsupported', 'encrypted'];

export async function whyNotEntered(
  item: Item,
  error: unknown,
  candidate: Candidate,
  aboutClasses = false,
): Promise<Verdict> {
  if (await isLinkToLowerLayer(item)) return { isPlain: true };
  const problem = toProblem(error, item.address);
  const { address, kind, message } = problem;
  const isPromised = candidate === 'suffix' && kind !== 'other-format';
  if (isPromised) return { isPlain: kind === 'not-an-archive', problem };
  if (error instanceof NotEnteredError) {
    const { description, holdsOnlyClasses } = error.container;
    if (holdsOnlyClasses && !aboutClasses) return { isPlain: true };
    return { isPlain: true, problem: passedOver(address, holdsOnlyClasses ? 'dex' : 'format', description) };
  }
  if (kind === 'other-format' || kind === 'not-an-archive') return { isPlain: true };
  if (candidate === 'given' || !FLAWS.includes(kind)) return { isPlain: false, problem };
  const isAccident = await headOfItem(item).then(hasMagicByChance, () => false);
  return { isPlain: true, problem: isAccident ? undefined : passedOver(address, 'unread', message) };
}

/** The magic numbers of zip and gzip are short, so the fields behind them tell a damaged archive from other data. */
function hasMagicByChance(head: Buffer): boolean {
  if (head.length < 30) return true;
  if (head.toString('latin1', 0, 4) === 'PK\x03\x04') {
    const [version, method, nameLength] = [head[4], head.readUInt16LE(8), head.readUInt16LE(26)]; // APPNOTE 4.3.7
    return version > 63 || method > 99 || nameLength === 0 || nameLength > 1024;
  }
  const [flags, extraFlags, system] = [head[3], head[8], head[9]]; // RFC 1952, 2.3
  return head.readUInt16BE(0) === 0x1f8b && (flags > 31 || extraFlags > 4 || (system > 19 && system < 255));
}
