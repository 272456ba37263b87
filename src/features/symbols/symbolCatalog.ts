// The catalog behind Find Symbol: the classes, fields and methods under one file on disk.
// A repository has millions, so a row is a name and one byte: overloads share a row, and no descriptor is kept.
import { type Address, childAddress, parseStep } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { deletedFileOf } from '../../archive/image/findImages';
import type { Problem } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import type { DeclaredSymbol } from '../../java/classFile/declaredSymbols';
import { parseClassFile } from '../../java/classFile/parseClassFile';
import { classAt, isClassName } from '../../java/className';
import { examineClasses } from '../../search/examineClasses';
import { SYMBOL_KINDS, classSymbolsOf } from '../../search/index/classRecords';
import { type SymbolRun, indexedSymbols } from '../../search/index/indexedSymbols';
import type { Catalog } from '../../search/quick/catalog';
import { type NameTable, NameTableBuilder, nameAt, prefixAt } from '../../search/quick/nameTable';
import type { Target } from '../../search/scanDisk';
import { type WalkScope, createWalk } from '../../search/walk';

export interface SymbolRow {
  /** Of the class file. */
  readonly address: Address;
  readonly kind: DeclaredSymbol['kind'];
  readonly name: string;
  /** The package or class that it is in, with dots. */
  readonly container: string;
  /** The internal name of the class that it is, or that declares it. */
  readonly className: string;
  /** As that of a `Match`. */
  readonly deleted?: Address;
}

/** A member ranks below the classes that match as well as it does. */
const MEMBER_PENALTY = 512;

/** The first rows are the classes, and share their package's prefix. Their members follow in the same order. */
interface Columns {
  /** A digit for each row. */
  readonly kinds: string;
  readonly firstMembers: Uint32Array;
  /** Each class's step, and a line feed, which no formatted step has. */
  readonly steps: string;
  readonly stepStarts: Uint32Array;
  /** For the few classes whose step does not tell their name. */
  readonly classNames: ReadonlyMap<number, string>;
  readonly archives: readonly { readonly firstClass: number; readonly address?: Address; readonly deleted?: Address }[];
}

export async function symbolCatalog(
  target: Target,
  scope: WalkScope,
  context: ReadContext,
): Promise<Catalog<SymbolRow>> {
  const problems: Problem[] = [];
  const runs = indexedSymbols(target, scope, context) ?? (await readSymbols(target, scope, context, problems));
  const classes = runs.flatMap((run) => run.classes);
  const builder = new NameTableBuilder();
  const classNames = new Map<number, string>();
  const stepStarts = new Uint32Array(classes.length + 1);
  classes.forEach(([, step, className, container, name], row) => {
    builder.add(container, name);
    if (className) classNames.set(row, className);
    stepStarts[row + 1] = stepStarts[row] + step.length + 1;
  });
  const firstMembers = Uint32Array.from(classes, ([, , , container, name, members]) => {
    const first = builder.count;
    builder.addLines(`${container}${name}/`, members);
    return first;
  });
  const digits = classes.map(([, , , , , , kinds]) => kinds);
  let firstClass = 0;
  const columns: Columns = {
    kinds: [...digits.map((kinds) => kinds[0]), ...digits.map((kinds) => kinds.slice(1))].join(''),
    firstMembers,
    steps: [...classes.map(([, step]) => step), ''].join('\n'),
    stepStarts,
    classNames,
    archives: runs.map(({ address, deleted, classes: { length } }) => ({
      firstClass: (firstClass += length) - length,
      address,
      deleted,
    })),
  };
  return assemble(target.address, builder.build(), columns, problems);
}

async function readSymbols(
  target: Target,
  scope: WalkScope,
  context: ReadContext,
  problems: Problem[],
): Promise<SymbolRun[]> {
  const runs: SymbolRun[] = [];
  let last: Archive | undefined;
  const visits = createWalk(scope, isClassName, context)({ target });
  for await (const found of examineClasses(visits, (bytes, item) => ({
    item,
    symbols: classSymbolsOf(parseClassFile(bytes), item),
  }))) {
    if ('problem' in found) problems.push(found.problem);
    if ('problem' in found || !found.symbols) continue;
    const { archive } = found.item;
    const isSame = runs.length > 0 && archive === last;
    // In a tar, which may be a layer, each class may be deleted by itself.
    const deleted = isSame && !archive?.listing.link ? runs.at(-1)!.deleted : await deletedFileOf(found.item);
    if (!isSame || deleted !== runs.at(-1)!.deleted)
      runs.push({ address: (last = archive)?.address, deleted, classes: [] });
    runs.at(-1)!.classes.push(found.symbols);
  }
  return runs;
}

/** A function of its own, so that the closures keep nothing but these arguments alive. */
function assemble(file: Address, table: NameTable, columns: Columns, problems: Problem[]): Catalog<SymbolRow> {
  const { kinds, firstMembers, steps, stepStarts, classNames, archives } = columns;
  const classCount = firstMembers.length;
  return {
    table,
    problems,
    memory: kinds.length + 8 * classCount + steps.length + 256 * (archives.length + classNames.size + problems.length),
    penalty: (row) => (row < classCount ? 0 : MEMBER_PENALTY),
    row(row) {
      const owner = row < classCount ? row : firstMembers.findLastIndex((first) => first <= row);
      const { address: archive, deleted } = archives.findLast(({ firstClass }) => firstClass <= owner)!;
      const step = steps.slice(stepStarts[owner], steps.indexOf('\n', stepStarts[owner]));
      return {
        address: archive ? childAddress(archive, parseStep(step)) : file,
        kind: SYMBOL_KINDS[Number(kinds[row])],
        name: nameAt(table, row),
        container: prefixAt(table, row).slice(0, -1).replaceAll('/', '.'),
        className: classNames.get(owner) ?? classAt(step)!.name,
        ...(deleted && { deleted }),
      };
    },
  };
}
