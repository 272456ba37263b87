// What differs between two archives, folders or entries.
import type { Address } from '../../archive/address';
import type { Problem } from '../../archive/problem';
import type { ResolveOptions, ResolvedClassPath } from '../../projects/resolution';
import type { Engine } from '../../engine/engine';
import { type ReportOptions, gather } from '../../engine/report';
import { type Progress, sweep } from '../../engine/sweep';
import { type Scope, scopeOf } from '../../search/scope';
import type { ApiComparison } from './api/apiChange';
import type { Change } from './compareTrees';
import { withoutRebuilt } from './ignoreRebuild';

interface Comparison {
  readonly changes: readonly Change[];
  /** The comparison is complete if there are none. If a side could not be read at all, there are no changes. */
  readonly problems: readonly Problem[];
  /** How many entries `ignoreRebuild` left out. */
  readonly rebuilt: number;
}

interface CompareOptions extends ReportOptions {
  /** Applies to both sides. */
  readonly scope?: Partial<Scope>;
  /** Leaves out the entries that differ only by being built again. */
  readonly ignoreRebuild?: boolean;
  /** If the two are projects, the entries of their class paths, which are compared in their place. */
  readonly classPaths?: readonly (readonly Address[])[];
}

/** Comparing a plain file with an archive or a folder throws an `invalid` problem. */
export async function compare(
  engine: Engine,
  old: Address,
  fresh: Address,
  { signal, onProgress, scope: limits, classPaths, ignoreRebuild }: CompareOptions = {},
): Promise<Comparison> {
  const latest: Progress[] = [];
  const [oldSide, newSide] = await Promise.all(
    [old, fresh].map(async (root, side) => {
      const scope: Scope = { ...scopeOf(classPaths?.[side] ?? [root], limits), looseFiles: true, images: 'merged' };
      const gathered = await gather(sweep(engine, 'snapshot', {}, { scope, effort: 'content', signal }), (progress) => {
        latest[side] = progress;
        onProgress?.(combined(latest));
      });
      return { ...gathered, root, classPath: classPaths?.[side] };
    }),
  );
  const changes = await engine.work('compareSnapshots', [oldSide, newSide], signal).all();
  const kept = ignoreRebuild ? await withoutRebuilt(engine, changes, signal) : { changes, rebuilt: 0 };
  return { ...kept, problems: [...oldSide.problems, ...newSide.problems] };
}

interface ApiOptions extends ResolveOptions {
  /** The class paths of a project. Each change then has the classes on them that it concerns. */
  readonly usedBy?: readonly ResolvedClassPath[];
  /** Globs for the class files to leave out. */
  readonly exclude?: readonly string[];
  readonly signal?: AbortSignal;
}

/** The public and protected classes and members that differ, and which of them can make compiled code fail. */
export function compareApi(
  engine: Engine,
  old: Address,
  fresh: Address,
  { usedBy, exclude = [], signal, ...options }: ApiOptions = {},
): Promise<ApiComparison> {
  const request = { old, fresh, options, usedBy, exclude };
  return engine.work('compareApis', request, signal, engine.classPlacement).result();
}

function combined(sides: readonly Progress[]): Progress {
  const sum = (key: Exclude<keyof Progress, 'isTotalKnown'>): number =>
    sides.reduce((total, side) => total + side[key], 0);
  return {
    filesDone: sum('filesDone'),
    files: sum('files'),
    bytesDone: sum('bytesDone'),
    bytes: sum('bytes'),
    isTotalKnown: sides.filter((side) => side.isTotalKnown).length === 2,
  };
}
