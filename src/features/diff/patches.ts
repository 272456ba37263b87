// Unified diffs for the changes of a comparison, with classes as source.
import { setMaxListeners } from 'node:events';
import { type Address, formatAddress, nameOf, pathOf } from '../../archive/address';
import { type Problem, ProblemError, toProblem } from '../../archive/problem';
import type { Engine } from '../../engine/engine';
import { inOrder } from '../../engine/inOrder';
import { CLASSES_AHEAD, threadsFor } from '../../decompiler/decompiler';
import { hasClassSuffix } from '../../java/disguisedClass';
import type { Change } from './compareTrees';
import type { DiffSide } from './unifiedDiff';

interface Patch {
  readonly change: Change;
  /** Empty for an archive, whose entries follow, and for a class whose outer class's patch tells its change. */
  readonly text: string;
}

type Pair = readonly [old: Address | undefined, fresh: Address | undefined];

interface Patching {
  readonly engine: Engine;
  readonly signal?: AbortSignal;
  readonly threads: number;
  /** For each top-level class that was decompiled, whether its source differs. */
  readonly sources: Map<string, Promise<boolean>>;
}

/** One patch for each change, in their order. What cannot be read goes to `onProblem`, and has an empty patch. */
export async function* patches(
  engine: Engine,
  changes: readonly Change[],
  onProblem: (problem: Problem) => void,
  outerSignal?: AbortSignal,
): AsyncGenerator<Patch> {
  // Ends the work that is ahead of a consumer who stops early.
  const ended = new AbortController();
  const signal = outerSignal ? AbortSignal.any([outerSignal, ended.signal]) : ended.signal;
  setMaxListeners(0, signal);
  const classes = changes.filter((change) => /^[^$]*\.class$/.test(nameOf(change.new ?? change.old))).length;
  const threads = threadsFor(2 * classes, engine.threads, engine.settings.limits);
  const patching: Patching = { engine, signal, threads, sources: new Map() };
  let lastTops: Promise<unknown> = Promise.resolve();
  const patchOf = async (change: Change): Promise<Patch & { problems: Problem[] }> => {
    const problems: Problem[] = [];
    if (change.change === 'changed' && change.isArchive) return { change, text: '', problems };
    const pair = [change.old, change.new] as const;
    // One after the other, so that a source goes to the first of its classes, however the work is timed.
    const tops = lastTops.then(() => topLevelClasses(pair, patching));
    lastTops = tops.catch(() => {});
    try {
      return { change, text: await textOf(pair, await tops, patching, problems), problems };
    } catch (error) {
      signal.throwIfAborted();
      return { change, text: '', problems: [...problems, toProblem(error, change.new ?? change.old)] };
    }
  };
  try {
    for await (const { problems, ...patch } of inOrder(changes, CLASSES_AHEAD * threads, patchOf)) {
      problems.forEach(onProblem);
      yield patch;
    }
  } finally {
    ended.abort();
  }
}

async function textOf(pair: Pair, tops: Pair | undefined, patching: Patching, problems: Problem[]): Promise<string> {
  const text = tops ? await classPatch(pair, tops, patching, problems) : await diff(pair, pair, patching);
  if (text !== undefined) return text;
  if (!pair[0] || !pair[1]) return '';
  return `Files ${pair.map(labelOf).join(' and ')} read the same, but their bytes differ\n`;
}

/** Nothing unless both are class files. Whatever is only named like one is compared as it is. */
async function topLevelClasses(pair: Pair, { engine, signal }: Patching): Promise<Pair | undefined> {
  if (!pair.every((address) => !address || hasClassSuffix(pathOf(address)))) return undefined;
  const topOf = async (address?: Address): Promise<Address | undefined> =>
    address && (await engine.browse('classSummary', address, signal).result()).top;
  try {
    return [await topOf(pair[0]), await topOf(pair[1])];
  } catch (error) {
    if (error instanceof ProblemError && error.kind === 'damaged') return undefined;
    throw error;
  }
}

/** A class may change and keep its source, as under another compiler. Its bytecode then shows how. */
async function classPatch(
  pair: Pair,
  tops: Pair,
  patching: Patching,
  problems: Problem[],
): Promise<string | undefined> {
  const { engine, signal, sources, threads } = patching;
  const key = tops.map(labelOf).join('\n');
  const isNested = key !== pair.map(labelOf).join('\n');
  // The outer class lists its nested ones, so it has changed too.
  if (isNested && !(pair[0] && pair[1])) return '';
  if (!sources.has(key)) {
    const comparing = engine.browse('classTexts', { pair: tops, threads }, signal).result();
    sources.set(
      key,
      comparing.then(
        ({ isSource }) => isSource,
        () => false,
      ),
    );
    const compared = await comparing;
    problems.push(...compared.problems);
    if (await sources.get(key)) return diff(tops, compared.texts, patching);
  } else if (await sources.get(key)) return '';
  const bytecodeOf = async (address?: Address): Promise<string> =>
    address ? engine.browse('bytecode', address, signal).result() : '';
  return diff(pair, await Promise.all(pair.map(bytecodeOf)), patching);
}

/** Nothing if the two read the same. */
async function diff(
  pair: Pair,
  contents: readonly (DiffSide['content'] | undefined)[],
  { engine, signal }: Patching,
): Promise<string | undefined> {
  const [old, fresh] = pair.map((address, side) => ({ label: labelOf(address), content: contents[side] ?? '' }));
  return (await engine.browse('unifiedDiff', [old, fresh], signal).result()) || undefined;
}

function labelOf(address?: Address): string {
  return address ? formatAddress(address) : '/dev/null';
}
