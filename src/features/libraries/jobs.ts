// The jobs behind the reports. Duplicates and comparisons take two: a sweep that gathers, and one job that concludes.
import type { Address } from '../../archive/address';
import { enter, fileAt, withFile } from '../../archive/openAddress';
import type { Problem } from '../../archive/problem';
import { buildTree } from '../compare/buildTree';
import { type Change, compareTrees } from '../compare/compareTrees';
import { type InventoryRow, inventory } from '../compare/snapshot';
import { unifiedDiff } from '../compare/unifiedDiff';
import { type DependencyRoot, type Machine, dependencyRoots } from '../../classpath/dependencyRoots';
import { type DuplicateGroup, groupDuplicates } from '../duplicates/groupDuplicates';
import { type Provided, providedClasses } from '../duplicates/providedClasses';
import { type ArchiveSummary, archiveSummary } from './archiveSummary';
import { cycloneDx } from './cycloneDx';
import type { Library } from './identity';
import { type LibraryFinding, listLibraries } from './listLibraries';
import { type SharedJson, fromSharedJson } from '../../engine/sharedJson';
import type { Algorithm } from '../../search/checksums';
import { compileExclusion } from '../../search/nameMatcher';
import type { JobContext } from '../../engine/worker/jobContext';
import { type Sweep, type Swept, sweepPieces } from '../../engine/worker/sweepPieces';
import { type Rows, sweepRows } from '../../engine/worker/sweepRows';

/** What a sweep with `sweepRows` found. */
export interface Gathered<Row> {
  readonly blocks: readonly SharedJson<Row[]>[];
  readonly problems: readonly Problem[];
}

type GatheredSide = Gathered<InventoryRow> & { readonly root: Address };

export const reportJobs = {
  archiveSummary(address: Address, context: JobContext): Promise<ArchiveSummary> {
    return withFile(address, context, async (file) => archiveSummary(await enter(await fileAt(file, address.steps))));
  },

  dependencyRoots(machine: Partial<Machine> | undefined): DependencyRoot[] {
    return dependencyRoots(machine);
  },

  async *libraries(
    { pieces, scope, checksums }: Sweep & { checksums: readonly Algorithm[] },
    context: JobContext,
  ): AsyncGenerator<Swept<LibraryFinding>> {
    for (const piece of pieces) {
      const { relative } = piece.target;
      const one = { pieces: [piece], scope };
      yield* sweepPieces(one, nothing, (visits) => listLibraries(visits, relative, checksums), context);
    }
  },

  sbom(
    params: { libraries: readonly Library[]; problems: readonly Problem[]; version: string },
    context: JobContext,
  ): Uint8Array {
    return context.transfer(Buffer.from(cycloneDx(params.libraries, params.problems, params.version)));
  },

  providedClasses(params: Sweep, context: JobContext): AsyncGenerator<Swept<Rows<Provided>>> {
    const isExcluded = compileExclusion(params.scope.excludeEntries);
    // Only loose files are wanted as items: an archive's classes are taken from its listing.
    const loose = new Set(params.pieces.flatMap(({ target }) => (target.candidate === 'no' ? target.relative : [])));
    const isLoose = (name: string): boolean => loose.size > 0 && loose.has(name);
    return sweepRows(params, isLoose, (visits, _, problems) => providedClasses(visits, isExcluded, problems), context);
  },

  groupDuplicates(blocks: readonly SharedJson<Provided[]>[], context: JobContext): AsyncIterable<DuplicateGroup> {
    return streamed(groupDuplicates(rowsOf(blocks, context)));
  },

  inventory(params: Sweep, context: JobContext): AsyncGenerator<Swept<Rows<InventoryRow>>> {
    return sweepRows(params, everything, (visits, { relative }, found) => inventory(visits, relative, found), context);
  },

  compareInventories(sides: readonly [GatheredSide, GatheredSide], context: JobContext): AsyncIterable<Change> {
    const [old, fresh] = sides.map((side) => buildTree({ ...side, rows: rowsOf(side.blocks, context) }));
    return streamed(old && fresh ? compareTrees(old, fresh) : []);
  },

  unifiedDiff,
};

const nothing = (): boolean => false;
const everything = (): boolean => true;

function* rowsOf<Row>(blocks: readonly SharedJson<Row[]>[], context: JobContext): Generator<Row> {
  for (const block of blocks) {
    context.checkpoint();
    yield* fromSharedJson(block);
  }
}

/** A job's values go out in batches only if it returns an async iterable. */
// eslint-disable-next-line @typescript-eslint/require-await
async function* streamed<Value>(values: Iterable<Value>): AsyncGenerator<Value> {
  yield* values;
}
