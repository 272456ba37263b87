// The catalog behind Find Symbol: the classes, fields and methods under one file on disk.
// A repository has millions, so a row is a name and one byte: overloads share a row, and no descriptor is kept.
import { type Address, childAddress, formatStep, parseStep } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import type { Item } from '../../archive/item';
import type { Problem } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import { type DeclaredSymbol, declaredSymbols } from '../../java/classFile/declaredSymbols';
import { parseClassFile } from '../../java/classFile/parseClassFile';
import { classAt, isClassName } from '../../java/className';
import { examineClasses } from '../../search/examineClasses';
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
}

const KINDS = ['class', 'interface', 'annotation', 'enum', 'record', 'field', 'enumConstant', 'method'] as const;
/** A member ranks below the classes that match as well as it does. */
const MEMBER_PENALTY = 512;

interface Declared {
  readonly type: 'declared';
  readonly archive?: Archive;
  readonly step: string;
  /** Only if the step does not tell it. */
  readonly className?: string;
  /** With a slash after each package and outer class, which is what a qualified search looks for. */
  readonly container: string;
  /** The class, then its members. */
  readonly symbols: readonly DeclaredSymbol[];
}

/** The first rows are the classes, and share their package's prefix. Their members follow in the same order. */
interface Columns {
  readonly kinds: Uint8Array;
  readonly firstMembers: Uint32Array;
  /** Each class's step, and a line feed, which no formatted step has. */
  readonly steps: string;
  readonly stepStarts: Uint32Array;
  /** For the few classes whose step does not tell their name. */
  readonly classNames: ReadonlyMap<number, string>;
  readonly archives: readonly { readonly firstClass: number; readonly address?: Address }[];
}

export async function symbolCatalog(
  target: Target,
  scope: WalkScope,
  context: ReadContext,
): Promise<Catalog<SymbolRow>> {
  const classes: Declared[] = [];
  const problems: Problem[] = [];
  for await (const found of examineClasses(createWalk(scope, isClassName, context)({ target }), declaredIn)) {
    if (found.type === 'problem') problems.push(found.problem);
    else classes.push(found);
  }
  const builder = new NameTableBuilder();
  const kinds: number[] = [];
  const add = (prefix: string, { kind, name }: DeclaredSymbol): void => {
    builder.add(prefix, name);
    kinds.push(KINDS.findIndex((known) => known === kind));
  };
  for (const { container, symbols } of classes) add(container, symbols[0]);
  const firstMembers = Uint32Array.from(classes, ({ container, symbols: [own, ...members] }) => {
    const prefix = `${container}${own.name}/`;
    for (const member of members) add(prefix, member);
    return builder.count - members.length;
  });
  let length = 0;
  const columns: Columns = {
    kinds: Uint8Array.from(kinds),
    firstMembers,
    steps: [...classes.map(({ step }) => step), ''].join('\n'),
    stepStarts: Uint32Array.from(classes, ({ step }) => (length += step.length + 1) - step.length - 1),
    classNames: new Map(classes.flatMap(({ className }, row) => (className ? [[row, className]] : []))),
    archives: classes.flatMap(({ archive }, firstClass) =>
      firstClass > 0 && archive === classes[firstClass - 1].archive ? [] : { firstClass, address: archive?.address },
    ),
  };
  return assemble(target.address, builder.build(), columns, problems);
}

/** An anonymous class is left out: it has no name, and its methods only repeat those of its supertype. */
function declaredIn(bytes: Buffer, { archive, address }: Item): Declared | undefined {
  const classFile = parseClassFile(bytes);
  const all = declaredSymbols(classFile).filter(({ kind }) => kind !== 'constructor');
  if (all.length === 0 || 'descriptor' in all[0]) return undefined;
  const container = classFile.name.slice(0, -all[0].name.length).replace(/\$\d*(?=.*\$\d*$|$)/g, '/');
  const symbols = [...new Map(all.map((symbol) => [symbol.kind + symbol.name, symbol])).values()];
  const step = archive ? formatStep(address.steps.at(-1)!) : '';
  const className = classAt(step)?.name === classFile.name ? undefined : classFile.name;
  return { type: 'declared', archive, step, className, container, symbols };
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
      const archive = archives.findLast(({ firstClass }) => firstClass <= owner)?.address;
      const step = steps.slice(stepStarts[owner], steps.indexOf('\n', stepStarts[owner]));
      return {
        address: archive ? childAddress(archive, parseStep(step)) : file,
        kind: KINDS[kinds[row]],
        name: nameAt(table, row),
        container: prefixAt(table, row).slice(0, -1).replaceAll('/', '.'),
        className: classNames.get(owner) ?? classAt(step)!.name,
      };
    },
  };
}
