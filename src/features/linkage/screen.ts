// Sifts a class's references by their numbers alone. It passes those that plainly link, which is nearly all, and leaves
// any doubt to `referenceRules`, so that only they need strings and objects.
import { type LinkedClass, type Linker, interfacesOf, isInterface } from '../../classpath/linker/linker';
import { ABSENT } from '../../classpath/linker/memberTable';
import { PairTable } from '../../classpath/linker/pairTable';
import { OP, ROW, type ScannedReferences, USE } from '../../classpath/linker/scannedReferences';
import { ACCESS } from '../../java/classFile/access';
import type { SymbolicReference } from '../../java/classFile/symbolicReferences';
import { whyClassIsHidden, whyMemberIsHidden } from './accessRules';
import { lambdaFaults } from './classRules';
import type { Copy, Linked } from './fault';

/** For the classes of one scanner, as one linker sees them. */
export class Screen {
  /** By the number of its name. Null for a class that is missing. */
  private readonly classes: (Linked | null | undefined)[];
  /** The lambdas that are known to have every method of their interface. */
  private readonly soundLambdas = new PairTable();

  constructor(
    private readonly linker: Linker<Copy>,
    private readonly names: readonly string[],
  ) {
    this.classes = new Array<undefined>(names.length).fill(undefined);
  }

  /** The classes that must be loaded before these references are sifted. */
  unloaded({ cells, start, end }: ScannedReferences): string[] {
    const { linker, names, classes } = this;
    const unloaded: string[] = [];
    for (let row = start; row < end; row += ROW) {
      const number = cells[row];
      if (classes[number] === undefined && !linker.has(names[number])) unloaded.push(names[number]);
    }
    return unloaded;
  }

  /** Of the references to a missing class, only the first. */
  doubtful(from: Linked, references: ScannedReferences): SymbolicReference[] {
    const { cells, start, end } = references;
    const rows: number[] = [];
    let missing: Set<number> | undefined;
    for (let row = start; row < end; row += ROW) {
      const owner = (this.classes[cells[row]] ??= this.linker.get(this.names[cells[row]]) ?? null);
      if (!owner) {
        if ((missing ??= new Set()).size < missing.add(cells[row]).size) rows.push(row);
      } else if (!this.links(from, owner, references, row)) rows.push(row);
    }
    return references.spell(rows);
  }

  private links(from: Linked, owner: Linked, references: ScannedReferences, row: number): boolean {
    if (whyClassIsHidden(from, owner)) return false;
    const { cells } = references;
    const use = cells[row + 1];
    const opcode = use & USE.opcode;
    if (opcode === OP.ldc || use & USE.ofArray) return true;
    if (opcode === OP.new) return !(owner.outline.access & (ACCESS.abstract | ACCESS.interface));
    if (opcode === OP.invokedynamic) return this.lambdaLinks(from, owner, references, row);
    return this.memberLinks(from, owner, use, cells[row + 2], cells[row + 3]);
  }

  private memberLinks(from: Linked, owner: Linked, use: number, high: number, low: number): boolean {
    const opcode = use & USE.opcode;
    const isField = opcode <= OP.putfield;
    if (!isField && ((use & USE.inInterface) !== 0) !== isInterface(owner)) return false;
    let holder: Linked | undefined = owner;
    let access = ABSENT;
    while (holder && (access = flagsIn(holder, high, low)) === ABSENT) holder = holder.superclass;
    if (holder !== owner) {
      if (use & USE.initializer) return false;
      // An interface's field may come before a superclass's, and its method comes after.
      const shared = isField || !holder ? flagsInInterfaces(owner, high, low) : ABSENT;
      if (!holder) {
        const isCall = opcode === OP.invokevirtual || opcode === OP.invokeinterface;
        return isCall
          ? shared === ACCESS.public
          : opcode === OP.getstatic && shared === (ACCESS.public | ACCESS.static);
      }
      if (shared !== ABSENT || (isInterface(owner) && !(access & ACCESS.public))) return false;
    }
    if (!(access & ACCESS.public) && whyMemberIsHidden(from, owner, { holder, access }, this.linker)) return false;
    const isStatic = opcode === OP.getstatic || opcode === OP.putstatic || opcode === OP.invokestatic;
    if (isStatic !== ((access & ACCESS.static) !== 0)) return false;
    if (opcode === OP.putstatic || opcode === OP.putfield) return !(access & ACCESS.final) || holder === from;
    if (opcode !== OP.invokespecial || access & ACCESS.private || use & USE.initializer) return true;
    return owner === from.superclass && !(access & ACCESS.abstract);
  }

  /** Which methods a lambda lacks does not depend on the class that makes it, so each kind is spelled out once. */
  private lambdaLinks(from: Linked, type: Linked, references: ScannedReferences, row: number): boolean {
    if (!isInterface(type) || type.outline.permitted) return false;
    const { cells } = references;
    const [high, low] = [cells[row + 2] ^ cells[row], cells[row + 3]];
    if (this.soundLambdas.get(high, low) !== 0) return true;
    const isSound = references
      .spell([row])
      .every((it) => it.action !== 'lambda' || lambdaFaults(from, it, this.linker).length === 0);
    if (isSound) this.soundLambdas.add(high, low, 1);
    return isSound;
  }
}

function flagsIn({ outline }: LinkedClass, high: number, low: number): number {
  return outline.members.find(high, low);
}

/** Whether the member is public and static in the superinterfaces that have it, or 0 if they differ. */
function flagsInInterfaces(owner: Linked, high: number, low: number): number {
  let found = ABSENT;
  for (const other of interfacesOf(owner)) {
    const access = flagsIn(other, high, low);
    if (access === ABSENT) continue;
    const flags = access & (ACCESS.public | ACCESS.static);
    found = found === ABSENT || found === flags ? flags : 0;
  }
  return found;
}
