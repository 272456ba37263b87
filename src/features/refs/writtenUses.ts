// Moves uses from the code that a compiler made up to the code that was written: accessors and switch tables.
import { ACCESS } from '../../java/classFile/access';
import { type BootstrapMethod, bootstrapMethods } from '../../java/classFile/attributes';
import { lineFinder, lineNumbers, readCode } from '../../java/classFile/code';
import type { NameAndType } from '../../java/classFile/constantPool';
import { type Usage, methodsNaming } from '../../java/classFile/findUses';
import { instructions } from '../../java/classFile/instructions';
import { encodeModifiedUtf8 } from '../../java/classFile/modifiedUtf8';
import type { ClassFile, Member } from '../../java/classFile/parseClassFile';
import type { SymbolQuery } from '../../java/symbolQuery';
import { SWITCH_TABLE, type SwitchTables, enumSwitchesIn, fillsTable, switchTablesOf } from './enumSwitches';

/** The uses that a class file spells out, its uses of itself included. */
type SpelledUses = (classFile: ClassFile) => readonly Usage[];

const JAVA_21 = 65;
const GO_BETWEENS = ['access$', '$SwitchMap$', '$SWITCH_TABLE$', '$EnumSwitchMapping$'].map(encodeModifiedUtf8);
const SWITCH_BOOTSTRAPS = encodeModifiedUtf8('SwitchBootstraps');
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
  /** What each accessor uses, if it has anything to do with the query. */
  private readonly held = new Map<string, Usage[]>();
  private readonly heldNames = new Set<string>();
  private readonly accessorNames = new Set<string>();
  private readonly tables: SwitchTables;
  /** The accessors whose callers were found, the classes whose tables were used, and the lines of the switches. */
  private readonly taken = new Set<string>();

  constructor(
    family: readonly ClassFile[],
    spelled: readonly (readonly Usage[])[],
    private readonly query: SymbolQuery,
  ) {
    const hasSwitches = family.some((classFile, at) => bearsOnSwitches(classFile, spelled[at], query));
    this.tables = hasSwitches ? switchTablesOf(family) : new Map();
    family.forEach(({ name, methods }, at) => {
      for (const method of methods.filter(isAccessor)) {
        if (method.name !== '<init>') this.accessorNames.add(`${name}.${method.name}`);
        const uses = spelled[at].filter((use) => isIn(method, use));
        if (uses.length === 0) continue;
        // Its parameters only repeat the types of the member that it stands for.
        this.held.set(
          keyOf(name, method),
          uses.filter(({ kind }) => kind !== 'signature'),
        );
        this.heldNames.add(method.name);
      }
    });
  }

  /** The uses that a class makes through them. */
  usesBy(classFile: ClassFile): Usage[] {
    const { held, tables, taken, query } = this;
    const { pool } = classFile;
    const maySwitch = (tables.size > 0 && pool.bytes.includes('ordinal')) || pool.bytes.includes(SWITCH_BOOTSTRAPS);
    const names = [...this.heldNames].flatMap((name) => pool.indexesOf(encodeModifiedUtf8(name)));
    const accessors = pool.membersNamed(names).filter((index) => {
      const member = pool.member(index);
      return held.has(keyOf(member.owner, member));
    });
    const callers = new Set(methodsNaming(classFile, accessors));
    const bootstraps = callers.size > 0 ? bootstrapMethods(classFile) : [];
    const uses: Usage[] = [];
    for (const method of maySwitch ? classFile.methods : callers) {
      if (isAccessor(method)) continue;
      const site = { kind: 'method', name: method.name, descriptor: method.descriptor } as const;
      for (const { key, line } of callers.has(method) ? referencesIn(method, bootstraps) : []) {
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
    const { name, fields, methods } = classFile;
    const { taken } = this;
    if (uses.length === 0 || (taken.has(name) && onlyHoldsTables(classFile))) return [];
    const isGone = (method: Member): boolean =>
      (method.access & ACCESS.bridge) !== 0 || taken.has(fillsTable(classFile, method) ? name : keyOf(name, method));
    const bookkeeping = [...fields, ...methods].filter(
      (it) => it.access & ACCESS.synthetic && BOOKKEEPING.test(it.name),
    );
    const gone = new Set([...bookkeeping, ...methods.filter(isGone)].map((it) => keyOf(name, it)));
    const filling = readsForValues(classFile, uses);
    return uses.filter((use) => {
      const { site, owner, member = '', line } = use;
      if (filling.has(use)) return false;
      if (this.accessorNames.has(`${owner}.${member}`) || SWITCH_TABLE.test(member)) return false;
      if (site.kind === 'class') return true;
      return !gone.has(keyOf(name, site)) && !(member === 'ordinal' && taken.has(`${keyOf(name, site)}:${line}`));
    });
  }
}

/** Whether following the family's switches could add a use, or take one of this class's away. */
function bearsOnSwitches(classFile: ClassFile, uses: readonly Usage[], { isOwner, member }: SymbolQuery): boolean {
  const { name, fields, methods } = classFile;
  const hasConstant = fields.some((it) => it.access & ACCESS.enum && (member === undefined || member === it.name));
  if (hasConstant && isOwner(name)) return true;
  if (uses.length === 0) return false;
  const fillers = methods.filter((method) => fillsTable(classFile, method));
  return (
    onlyHoldsTables(classFile) || uses.some((use) => use.member === 'ordinal' || fillers.some((it) => isIn(it, use)))
  );
}

/** Without a method `$values`, javac reads an enum's constants on the line of its heading, above where they are made. */
function readsForValues({ name, access, methods }: ClassFile, uses: readonly Usage[]): Set<Usage> {
  const initializer = access & ACCESS.enum ? methods.find((it) => it.name === '<clinit>') : undefined;
  const own = initializer ? uses.filter((use) => use.owner === name && isIn(initializer, use)) : [];
  const code = own.length > 0 ? readCode(initializer!) : undefined;
  const heading = code && lineNumbers(code).reduce((first, { line }) => Math.min(first, line), Infinity);
  const madeBelow = new Set(
    own.flatMap(({ kind, line, member }) => (kind === 'write' && line !== heading ? member : [])),
  );
  return new Set(own.filter(({ kind, line, member }) => kind === 'read' && line === heading && madeBelow.has(member)));
}

function onlyHoldsTables(classFile: ClassFile): boolean {
  return (classFile.access & ACCESS.synthetic) !== 0 && classFile.methods.every((it) => fillsTable(classFile, it));
}

function isIn({ name, descriptor }: Member, { site }: Usage): boolean {
  return site.kind === 'method' && site.name === name && site.descriptor === descriptor;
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
  const lineAt = lineFinder(code);
  return [...instructions(code)].flatMap(({ operation, offset }) => {
    if (operation.kind !== 'constant') return [];
    const named = code.pool.constant(operation.index);
    const all =
      named.kind === 'callSite'
        ? (bootstraps.at(named.bootstrap)?.arguments ?? []).map((it) => code.pool.constant(it))
        : [named];
    return all
      .map((constant) => (constant.kind === 'methodHandle' ? constant.target : constant))
      .flatMap((member) => ('owner' in member ? [{ key: keyOf(member.owner, member), line: lineAt(offset) }] : []));
  });
}

/** Each once: the class's heading first, then its members, each by line. */
function inOrderOf({ fields, methods }: ClassFile, uses: readonly Usage[]): Usage[] {
  if (uses.length < 2) return [...uses];
  const members = new Map([...fields, ...methods].map((it, position) => [keyOf('', it), position]));
  const order = ({ site }: Usage): number => (site.kind === 'class' ? -1 : members.get(keyOf('', site))!);
  const distinct = new Map(
    uses.map((use) => [JSON.stringify([order(use), use.line, use.kind, use.owner, use.member]), use]),
  );
  return [...distinct.values()].sort((a, b) => order(a) - order(b) || (a.line ?? 0) - (b.line ?? 0));
}
