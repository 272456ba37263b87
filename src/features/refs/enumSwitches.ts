// The enum constants that `switch` statements name. No compiler writes them where the switch is.
import { ACCESS } from '../../java/classFile/access';
import { type BootstrapMethod, bootstrapMethods } from '../../java/classFile/attributes';
import { unlessDamaged } from '../../java/classFile/byteReader';
import { lineFinder, readCode } from '../../java/classFile/code';
import type { Constant, MemberReference } from '../../java/classFile/constantPool';
import type { ClassFile, Member } from '../../java/classFile/parseClassFile';
import { type Source, type Step, traceValues } from '../../java/flow/traceValues';
import { intConstant } from '../../java/flow/valueTypes';

type EnumConstant = Pick<MemberReference, 'owner' | 'name'>;

export interface EnumSwitch {
  readonly line: number | undefined;
  readonly constants: readonly EnumConstant[];
  /** The key of the table that it goes through, if any. */
  readonly table?: string;
}

/** The names of the tables of javac, ecj and Kotlin. */
export const SWITCH_TABLE = /^\$(?:SwitchMap|SWITCH_TABLE|EnumSwitchMapping)\$/;

/** `tableswitch`, `lookupswitch` and `invokedynamic`. */
const SWITCH_OPCODES = [0xaa, 0xab, 0xba];

/** For each table, the constant behind each of its numbers. An enum's own name stands for its ordinals. */
export type SwitchTables = ReadonlyMap<string, ReadonlyMap<number, EnumConstant>>;

export function switchTablesOf(family: readonly ClassFile[]): SwitchTables {
  const tables = new Map<string, Map<number, EnumConstant>>();
  for (const classFile of family) {
    const { name: owner, fields, methods } = classFile;
    const constants = fields.filter(({ access }) => access & ACCESS.enum).map(({ name }) => ({ owner, name }));
    if (constants.length > 0) tables.set(owner, new Map(constants.entries()));
    for (const steps of methods.filter((it) => fillsTable(classFile, it)).map((it) => stepsOf(classFile, it))) {
      for (const { mnemonic, operands, index } of steps) {
        const constant = mnemonic === 'iastore' ? memberOf(ordinalOf(operands[1])?.operands[0]) : undefined;
        if (!constant) continue;
        // javac fills the field's array. The others fill a new one, and store it last.
        const table =
          memberOf(operands[0]) ??
          memberOf(
            steps
              .slice(index)
              .filter((it) => it.mnemonic === 'putstatic')
              .slice(0, 1),
          );
        const key = `${owner}.${table?.name}`;
        tables.set(
          key,
          (tables.get(key) ?? new Map<number, EnumConstant>()).set(intConstant(operands[2][0]) ?? 0, constant),
        );
      }
    }
  }
  return tables;
}

export function fillsTable({ fields, access }: ClassFile, { name }: Member): boolean {
  if (name !== '<clinit>') return SWITCH_TABLE.test(name);
  return (access & ACCESS.synthetic) !== 0 && fields.some((field) => SWITCH_TABLE.test(field.name));
}

export function enumSwitchesIn(classFile: ClassFile, method: Member, tables: SwitchTables): EnumSwitch[] {
  if (!maySwitch(method)) return [];
  const steps = stepsOf(classFile, method);
  if (steps.length === 0) return [];
  const lineAt = lineFinder(readCode(method)!);
  return steps.flatMap(({ mnemonic, operation, operands, constant, offset }): EnumSwitch[] => {
    const line = lineAt(offset);
    if (constant?.kind === 'callSite' && /^(?:enum|type)Switch$/.test(constant.name)) {
      return [{ line, constants: patternLabels(classFile, constant) }];
    }
    const value = operation.kind === 'switch' ? stepOf(operands[0]) : undefined;
    if (operation.kind !== 'switch' || !value) return [];
    const array = value.mnemonic === 'iaload' && ordinalOf(value.operands[1]) && memberOf(value.operands[0]);
    // Since Java 21, javac switches on the ordinal itself if the enum is in the same file.
    const table = array ? `${array.owner}.${array.name}` : ordinalOf([value]) && memberOf([value])?.owner;
    const { cases, defaultTarget } = operation;
    // A table's gaps lead to the default.
    const isWritten = ({ target }: (typeof cases)[number], at: number): boolean =>
      mnemonic === 'lookupswitch' || target !== defaultTarget || at === 0 || at === cases.length - 1;
    const constants = cases.filter(isWritten).flatMap(({ key }) => tables.get(table ?? '')?.get(key) ?? []);
    return tables.has(table ?? '') ? [{ line, constants, table }] : [];
  });
}

/** Few methods have so much as a byte that is the opcode of a switch or of `invokedynamic`. */
function maySwitch({ pool, attributes }: Member): boolean {
  const code = attributes.find(({ name }) => name === 'Code');
  const bytes = code && pool.bytes.subarray(code.start, code.end);
  return SWITCH_OPCODES.some((opcode) => bytes?.includes(opcode));
}

/** Among patterns, a constant is its bare name in a switch on its enum, and an `EnumDesc` in any other. */
function patternLabels(classFile: ClassFile, site: Constant & { kind: 'callSite' | 'dynamic' }): EnumConstant[] {
  const bootstraps: readonly (BootstrapMethod | undefined)[] = bootstrapMethods(classFile);
  const argumentsOf = (constant?: Constant): Constant[] =>
    constant && 'bootstrap' in constant
      ? (bootstraps[constant.bootstrap]?.arguments.map((index) => classFile.pool.constant(index)) ?? [])
      : [];
  return argumentsOf(site).flatMap((label) => {
    if (label.kind === 'string')
      return site.name === 'enumSwitch'
        ? [{ owner: site.descriptor.slice(2, site.descriptor.indexOf(';')), name: label.value }]
        : [];
    const [type, name] = [argumentsOf(argumentsOf(label).at(1)).at(1), argumentsOf(label).at(2)];
    return type?.kind === 'string' && name?.kind === 'string'
      ? [{ owner: type.value.replaceAll('.', '/'), name: name.value }]
      : [];
  });
}

/** Code whose values cannot be followed has no switch that could be read. */
function stepsOf({ name }: ClassFile, method: Member): Step[] {
  const code = unlessDamaged(() => readCode(method));
  return (code && unlessDamaged(() => traceValues(name, method, code))) ?? [];
}

function stepOf(sources: readonly Source[] = []): Step | undefined {
  return sources.find((source) => source.index !== undefined);
}

function memberOf(sources?: readonly Source[]): MemberReference | undefined {
  const constant = stepOf(sources)?.constant;
  return constant && 'owner' in constant ? constant : undefined;
}

function ordinalOf(sources?: readonly Source[]): Step | undefined {
  return memberOf(sources)?.name === 'ordinal' ? stepOf(sources) : undefined;
}
