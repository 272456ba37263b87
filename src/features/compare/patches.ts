// Unified diffs for the changes of a comparison, with classes as source.
import { type Address, formatAddress, pathOf } from '../../archive/address';
import { type Problem, ProblemError, toProblem } from '../../archive/problem';
import type { Change } from './compareTrees';
import type { DiffSide } from './unifiedDiff';
import type { Engine } from '../../engine/engine';

interface Patch {
  readonly change: Change;
  /** Empty for an archive, whose entries follow, and for a class whose outer class's patch tells its change. */
  readonly text: string;
}

type Pair = readonly [old: Address | undefined, fresh: Address | undefined];

interface Patching {
  readonly engine: Engine;
  readonly onProblem: (problem: Problem) => void;
  readonly signal?: AbortSignal;
  /** For each top-level class that was decompiled, whether its source differs. */
  readonly sources: Map<string, boolean>;
}

/** One patch for each change, in their order. What cannot be read goes to `onProblem`, and has an empty patch. */
export async function* patches(
  engine: Engine,
  changes: Iterable<Change>,
  onProblem: (problem: Problem) => void,
  signal?: AbortSignal,
): AsyncGenerator<Patch> {
  const patching: Patching = { engine, onProblem, signal, sources: new Map() };
  for (const change of changes) {
    let text = '';
    try {
      if (change.change !== 'changed' || !change.isArchive) text = await patchOf([change.old, change.new], patching);
    } catch (error) {
      signal?.throwIfAborted();
      onProblem(toProblem(error, change.new ?? change.old));
    }
    yield { change, text };
  }
}

async function patchOf(pair: Pair, patching: Patching): Promise<string> {
  const tops = await topLevelClasses(pair, patching);
  const text = tops ? await classPatch(pair, tops, patching) : await diff(pair, (address) => address, patching);
  if (text !== undefined) return text;
  if (!pair[0] || !pair[1]) return '';
  return `Files ${pair.map(labelOf).join(' and ')} read the same, but their bytes differ\n`;
}

/** Nothing unless both are class files. Whatever is only named like one is compared as it is. */
async function topLevelClasses(pair: Pair, { engine, signal }: Patching): Promise<Pair | undefined> {
  if (!pair.every((address) => !address || pathOf(address).endsWith('.class'))) return undefined;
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
async function classPatch(pair: Pair, tops: Pair, patching: Patching): Promise<string | undefined> {
  const { engine, signal, sources, onProblem } = patching;
  const key = tops.map(labelOf).join('\n');
  const isNested = key !== pair.map(labelOf).join('\n');
  // The outer class lists its nested ones, so it has changed too.
  if (sources.get(key) || (isNested && !(pair[0] && pair[1]))) return '';
  const sourceOf = async (address: Address): Promise<string> => {
    const { text, problem } = await engine.browse('decompile', { address }, signal).result();
    if (problem) onProblem(problem);
    return text;
  };
  const text = sources.has(key) ? undefined : await diff(tops, sourceOf, patching);
  sources.set(key, text !== undefined);
  return text ?? diff(pair, (address) => engine.browse('bytecode', address, signal).result(), patching);
}

/** Nothing if the two read the same. */
async function diff(
  [old, fresh]: Pair,
  contentOf: (address: Address) => Address | Promise<string>,
  { engine, signal }: Patching,
): Promise<string | undefined> {
  const side = async (address?: Address): Promise<DiffSide> => {
    return { label: labelOf(address), content: address ? await contentOf(address) : '' };
  };
  return (await engine.browse('unifiedDiff', [await side(old), await side(fresh)], signal).result()) || undefined;
}

function labelOf(address?: Address): string {
  return address ? formatAddress(address) : '/dev/null';
}
