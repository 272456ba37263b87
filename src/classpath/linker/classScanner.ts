// Reads the outline and the references of many classes. It finds what `outlineOf` and `forEachReference` find, many
// times as fast: it makes no object and no string for a member, an instruction or a reference.
import { ACCESS } from '../../java/classFile/access';
import { TAG } from '../../java/classFile/constantPool';
import { MAGIC, parseClassFile } from '../../java/classFile/parseClassFile';
import { forEachReference } from '../../java/classFile/symbolicReferences';
import { MemberTable } from './memberTable';
import { type ClassesAttribute, type Outline, outlineOf, outlineWith } from './outline';
import { ReferenceScanner } from './referenceScanner';
import { ScannedPool, malformed } from './scannedPool';
import type { ScannedReferences } from './scannedReferences';

export interface ScannedClass {
  readonly outline: Outline;
  readonly references: ScannedReferences;
}

const SHARED_CELLS = 1 << 17;

export class ClassScanner {
  private readonly pool = new ScannedPool();
  private readonly references = new ReferenceScanner(this.pool);
  /** The member tables of many classes lie in one array. */
  private cells = new Int32Array(0);
  private usedCells = 0;
  /** Where the class's attributes start. */
  private attributes = 0;

  /** Of the classes that any reference names, by their numbers. */
  get names(): readonly string[] {
    return this.pool.names;
  }

  /** The result keeps the bytes. Without code, it has no references. */
  scan(bytes: Buffer, withCode = true): ScannedClass {
    try {
      return this.read(bytes, withCode);
    } catch (error) {
      // These say what is wrong and where.
      const classFile = parseClassFile(bytes);
      outlineOf(classFile);
      forEachReference(classFile, () => undefined);
      throw error instanceof RangeError ? malformed() : error;
    }
  }

  /** A read beyond the end throws. */
  private read(bytes: Buffer, withCode: boolean): ScannedClass {
    const { pool, references } = this;
    const header = pool.read(bytes);
    const { view, names } = pool;
    if (view.getUint32(0) !== MAGIC) throw malformed();
    const access = view.getUint16(header);
    const self = pool.classNumber(view.getUint16(header + 2));
    const superName = view.getUint16(header + 4) === 0 ? undefined : this.classAt(header + 4);
    const interfaces = this.classList(header + 6);
    const fields = header + 8 + 2 * interfaces.length;
    const methods = this.skipMembers(fields);
    const attributes = (this.attributes = this.skipMembers(methods));
    if (this.skipAttributes(attributes) > bytes.length) throw malformed();

    const members = this.emptyTable(view.getUint16(fields) + view.getUint16(methods));
    this.readMembers(fields, members);
    this.readMembers(methods, members);
    references.begin(access & ACCESS.interface ? 0 : self, members);
    if (withCode) this.readCode(methods);
    const bootstraps = references.hasDeferred ? this.findAttribute(attributes, 'BootstrapMethods') : 0;
    if (references.hasDeferred) references.readDeferred(bootstraps);
    const [minorVersion, majorVersion] = [view.getUint16(4), view.getUint16(6)];
    return {
      outline: outlineWith(
        { name: names[self], access, superName, interfaces, majorVersion, minorVersion },
        members,
        this.classesOfAttribute,
      ),
      references: references.end(bootstraps),
    };
  }

  private skipMembers(start: number): number {
    let at = start + 2;
    for (let count = this.pool.view.getUint16(start); count > 0; count--) at = this.skipAttributes(at + 6);
    return at;
  }

  private skipAttributes(start: number): number {
    const { view } = this.pool;
    let at = start + 2;
    for (let count = view.getUint16(start); count > 0; count--) {
      this.pool.locate(view.getUint16(at), TAG.Utf8);
      at += 6 + view.getUint32(at + 2);
    }
    return at;
  }

  /** Where its content starts, or 0. */
  private findAttribute(start: number, name: string): number {
    const { pool } = this;
    let at = start + 2;
    for (let count = pool.view.getUint16(start); count > 0; count--) {
      if (pool.spells(pool.view.getUint16(at), name)) return at + 6;
      at += 6 + pool.view.getUint32(at + 2);
    }
    return 0;
  }

  private emptyTable(capacity: number): MemberTable {
    const needed = MemberTable.cellsFor(capacity);
    if (this.usedCells + needed > this.cells.length) {
      this.cells = new Int32Array(Math.max(needed, SHARED_CELLS));
      this.usedCells = 0;
    }
    this.usedCells += needed;
    return new MemberTable(this.pool.bytes, this.cells, this.usedCells - needed, capacity);
  }

  private readMembers(start: number, members: MemberTable): void {
    const { pool } = this;
    const { view } = pool;
    for (let count = view.getUint16(start), at = start + 2; count > 0; count--, at = this.skipAttributes(at + 6)) {
      const name = view.getUint16(at + 2);
      const descriptor = view.getUint16(at + 4);
      pool.fingerprint(name, descriptor);
      members.set(pool.high, pool.low, view.getUint16(at), pool.offset(name), pool.offset(descriptor));
    }
  }

  private readCode(methods: number): void {
    const { view } = this.pool;
    for (let count = view.getUint16(methods), at = methods + 2; count > 0; count--, at = this.skipAttributes(at + 6)) {
      const code = this.findAttribute(at + 6, 'Code');
      if (code !== 0) this.references.readCode(code, code + view.getUint32(code - 4));
    }
  }

  private readonly classesOfAttribute = (name: ClassesAttribute): string[] => {
    const at = this.findAttribute(this.attributes, name);
    if (at === 0) return [];
    const isOne = name === 'NestHost';
    const classes = isOne ? [this.classAt(at)] : this.classList(at);
    if (2 * classes.length + (isOne ? 0 : 2) > this.pool.view.getUint32(at - 4)) throw malformed();
    return classes;
  };

  private classList(start: number): string[] {
    const classes = new Array<string>(this.pool.view.getUint16(start));
    for (let done = 0; done < classes.length; done++) classes[done] = this.classAt(start + 2 + 2 * done);
    return classes;
  }

  private classAt(at: number): string {
    const { pool } = this;
    return pool.names[pool.classNumber(pool.view.getUint16(at))];
  }
}
