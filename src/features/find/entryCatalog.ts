// The catalog behind Find Entry: a file on disk and every entry nested in it.
import { type Address, type Step, childAddress } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { deletedTest } from '../../archive/image/findImages';
import { nameIndex } from '../../archive/nameIndex';
import { baseName, baseNameStart, isDirectoryName } from '../../archive/names';
import type { Problem } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import type { Match } from '../../search/findMatches';
import { compileExclusion, composed } from '../../search/nameMatcher';
import type { Target } from '../../search/scanDisk';
import { type WalkScope, createWalk } from '../../search/walk';
import type { Catalog } from '../../search/quick/catalog';
import { NameTableBuilder, type NameTable, nameAt, prefixAt } from '../../search/quick/nameTable';

type EntryRow = Pick<Match, 'address' | 'size' | 'kind'> & { readonly isDeleted: boolean };

/** What a row holds beside its name. */
interface Columns {
  /** The first row of each archive; the rows before the first are the target's own. */
  readonly archives: { readonly firstRow: number; readonly address: Address }[];
  /** For the few rows whose step is not simply their prefix and name: copies, and names that were not composed. */
  readonly steps: Map<number, Step>;
  /** `DIRECTORY` for a directory. */
  readonly sizes: number[];
  /** The rows that a later layer of their image removes or replaces. */
  readonly deleted: Set<number>;
}

const DIRECTORY = -1;
/** A directory ranks below the files that match as well as it does. */
const DIRECTORY_PENALTY = 1536;

export async function entryCatalog(target: Target, scope: WalkScope, context: ReadContext): Promise<Catalog<EntryRow>> {
  const builder = new NameTableBuilder();
  const columns: Columns = { archives: [], steps: new Map(), sizes: [], deleted: new Set() };
  const problems: Problem[] = [];
  const isExcluded = compileExclusion(scope.excludeEntries);
  const add = (name: string, size: number): void => {
    builder.add(name.slice(0, baseNameStart(name)), baseName(name));
    columns.sizes.push(isDirectoryName(name) ? DIRECTORY : size);
  };
  const addEntries = async (archive: Archive, prefix: string): Promise<void> => {
    const { address, listing } = archive;
    const isDeleted = await deletedTest(archive);
    columns.archives.push({ firstRow: builder.count, address });
    const index = nameIndex(listing);
    for (let entry = 0; entry < listing.count; entry++) {
      const name = listing.name(entry);
      if (!name.startsWith(prefix) || isExcluded?.(name)) continue;
      const step = index.stepOf(entry, name);
      if (step.copy || composed(name) !== name) columns.steps.set(builder.count, step);
      if (isDeleted(entry)) columns.deleted.add(builder.count);
      add(name, listing.size(entry));
    }
  };

  if (target.address.steps.length === 0) add(target.relative, target.size);
  for await (const visit of createWalk(scope, () => false, context)({ target })) {
    if (visit.type === 'problem') problems.push(visit.problem);
    else if (visit.type === 'archive') await addEntries(visit.archive, visit.prefix);
  }
  return assemble(target.address, builder.build(), columns, problems);
}

/** A function of its own, so that the closures keep nothing but these arguments alive. */
function assemble(file: Address, table: NameTable, columns: Columns, problems: Problem[]): Catalog<EntryRow> {
  const { archives, steps, sizes, deleted } = columns;
  return {
    table,
    problems,
    memory: 8 * sizes.length + 32 * deleted.size + 256 * (archives.length + steps.size + problems.length),
    penalty: (row) => (sizes[row] === DIRECTORY ? DIRECTORY_PENALTY : 0),
    row(row) {
      const isDirectory = sizes[row] === DIRECTORY;
      const archive = archives.findLast(({ firstRow }) => firstRow <= row);
      const step = steps.get(row) ?? { name: prefixAt(table, row) + nameAt(table, row) + (isDirectory ? '/' : '') };
      const address = archive ? childAddress(archive.address, step) : file;
      return {
        address,
        kind: isDirectory ? 'directory' : 'file',
        size: Math.max(0, sizes[row]),
        isDeleted: deleted.has(row),
      };
    },
  };
}
