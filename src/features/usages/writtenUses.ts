// Moves uses from the code that a compiler made up to the code that was written: accessors and switch tables.
import { ACCESS } from '../../java/classFile/access';
import { type BootstrapMethod, bootstrapMethods } from '../../java/classFile/attributes';
import { lineAt, lineNumbers, readCode } from '../../java/classFile/code';
import type { NameAndType } from '../../java/classFile/constantPool';
import type { Usage } from '../../java/classFile/findUses';
import { instructions } from '../../java/classFile/instructions';
import type { ClassFile, Member } from '../../java/classFile/parseClassFile';
import type { SymbolQuery } from '../../java/symbolQuery';
import { SWITCH_TABLE, type SwitchTables, enumSwitchesIn, fillsTable, switchTablesOf } from './enumSwitches';

/** The uses that a class file spells out, its uses of itself included. */
type SpelledUses = (classFile: ClassFile) => readonly Usage[];

const JAVA_21 = 65;
const GO_BETWEENS = ['access$', '$SwitchMap$', '$SWITCH_TABLE$', '$EnumSwitchMapping$'];
/** These only repeat what is written elsewhere. */
const BOOKKEEPING = /^\$(?:deserializeLambda\$|values|VALUES)$|^ENUM\$VALUES$/;

const keyOf = (owner: string, { name, descriptor }: NameAndType): string => `${owner}.${name}${descriptor}`;

/** Whether the classes that share its source may have uses that it holds, or hold uses of its own. */
export function needsFamily(
  { name, access, majorVersion, innerClasses, pool }: ClassFile,
  query: SymbolQuery,
): boolean {
  if (innerClasses.length === 0) return false;
  if (access & ACCESS.enum && majorVersion >= JAVA_21 && query.isOwner(name)) return true;
  return query.member === '<init>' || GO_BETWEENS.some((text) => pool.bytes.includes(text));
}

/** By the name of the class. A go-between that no class of the family uses keeps its uses, so that none is lost. */
export function writtenUses(
  family: readonly ClassFile[],
  query: SymbolQuery,
  spelledIn: SpelledUses,
): Map<string, Usage[]> {
  const spelled = family.map(spelledIn);
  const goBetweens = new GoBetweens(family, spelled, query);
  const moved = family.map((classFile) => goBetweens.usesBy(classFile));
  return new Map(
    family.map((classFile, at) => [
      classFile.name,
      inOrderOf(classFile, [...goBetweens.without(classFile, spelled[at]), ...moved[at]]),
    ]),
  );
}

class GoBetweens {
  /** What each accessor uses. */
  private readonly held = new Map<string, Usage[]>();
  private readonly accessorNames = new Set<string>();
  private readonly tables: SwitchTables;
  /** The accessors whose callers were found, the classes whose tables were used, and the lines of the switches. */
  private readonly taken = new Set<string>();

  constructor(
    family: readonly ClassFile[],
    spelled: readonly (readonly Usage[])[],
    private readonly query: SymbolQuery,
  ) {
    this.tables = switchTablesOf(family);
    family.forEach(({ name, methods }, at) => {
      for (const method of methods.filter(isAccessor)) {
        const key = keyOf(name, method);
        // Its parameters only repeat the types of the member that it stands for.
        const isOwn = ({ site, kind }: Usage): boolean =>
          site.kind === 'method' && keyOf(name, site) === key && kind !== 'signature';
        this.held.set(key, spelled[at].filter(isOwn));
        if (method.name !== '<init>') this.accessorNames.add(`${name}.${method.name}`);
      }
    });
  }

  /** The uses that a class makes through them. */
  usesBy(classFile: ClassFile): Usage[] {
    const { held, tables, taken, query } = this;
    const { bytes } = classFile.pool;
    const maySwitch = (tables.size > 0 && bytes.includes('ordinal')) || bytes.includes('SwitchBootstraps');
    const bootstraps = held.size > 0 ? bootstrapMethods(classFile) : [];
    const uses: Usage[] = [];
    for (const method of classFile.methods.filter((it) => !isAccessor(it))) {
      const site = { kind: 'method', name: method.name, descriptor: method.descriptor } as const;
      for (const { key, line } of held.size > 0 ? referencesIn(method, bootstraps) : []) {
        if (held.has(key)) taken.add(key);
        for (const use of held.get(key) ?? []) uses.push({ ...use, site, line });
      }
      for (const { constants, line, table } of maySwitch ? enumSwitchesIn(classFile, method, tables) : []) {
        if (table) taken.add(table.split('.')[0]).add(`${keyOf(classFile.name, site)}:${line}`);
        for (const { owner, name } of constants) {
          const isWanted =
            query.isOwner(owner) &&
            (query.member === undefined || (query.member === name && query.isOverload(`L${owner};`)));
          if (isWanted) uses.push({ kind: 'read', owner, member: name, site, line });
        }
      }
    }
    return uses;
  }

  /** Without the uses in them and of them. Only right once `usesBy` has seen the whole family. */
  without(classFile: ClassFile, uses: readonly Usage[]): Usage[] {
    const { name, access, fields, methods } = classFile;
    const { taken } = this;
    if (access & ACCESS.synthetic && taken.has(name) && methods.every((it) => fillsTable(classFile, it))) return [];
    const isGone = (method: Member): boolean =>
      (method.access & ACCESS.bridge) !== 0 || taken.has(fillsTable(classFile, method) ? name : keyOf(name, method));
    const bookkeeping = [...fields, ...methods].filter(
      (it) => it.access & ACCESS.synthetic && BOOKKEEPING.test(it.name),
    );
    const gone = new Set([...bookkeeping, ...methods.filter(isGone)].map((it) => keyOf(name, it)));
    return uses.filter(({ site, owner, member = '', line }) => {
      if (this.accessorNames.has(`${owner}.${member}`) || SWITCH_TABLE.test(member)) return false;
      if (site.kind === 'class') return true;
      return !gone.has(keyOf(name, site)) && !(member === 'ordinal' && taken.has(`${keyOf(name, site)}:${line}`));
    });
  }
}

/** Before Java 11, nested classes reach each other's private members and constructors through these. */
function isAccessor({ name, access }: Member): boolean {
  return (
    (access & ACCESS.synthetic) !== 0 &&
    (name.startsWith('access$') || (name === '<init>' && !(access & ACCESS.public)))
  );
}

/** The members that a method calls, or makes a method reference of. */
function referencesIn(
  method: Member,
  bootstraps: readonly BootstrapMethod[],
): { key: string; line: number | undefined }[] {
  const code = readCode(method);
  if (!code) return [];
  const lines = lineNumbers(code).sort((a, b) => a.offset - b.offset);
  return [...instructions(code)].flatMap(({ operation, offset }) => {
    if (operation.kind !== 'constant') return [];
    const named = code.pool.constant(operation.index);
    const all =
      named.kind === 'callSite'
        ? (bootstraps.at(named.bootstrap)?.arguments ?? []).map((it) => code.pool.constant(it))
        : [named];
    return all
      .map((constant) => (constant.kind === 'methodHandle' ? constant.target : constant))
      .flatMap((member) =>
        'owner' in member ? [{ key: keyOf(member.owner, member), line: lineAt(lines, offset) }] : [],
      );
  });
}

/** Each once: the class's heading first, then its members, each by line. */
function inOrderOf({ fields, methods }: ClassFile, uses: readonly Usage[]): Usage[] {
  const members = new Map([...fields, ...methods].map((it, position) => [keyOf('', it), position]));
  const order = ({ site }: Usage): number => (site.kind === 'class' ? -1 : members.get(keyOf('', site))!);
  const distinct = new Map(
    uses.map((use) => [JSON.stringify([order(use), use.line, use.kind, use.owner, use.member]), use]),
  );
  return [...distinct.values()].sort((a, b) => order(a) - order(b) || (a.line ?? 0) - (b.line ?? 0));
}
