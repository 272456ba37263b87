// The WebAssembly module of `wasm/`, which keeps a whole class path and answers with numbers. JavaScript would spend
// most of a check in warming up, and in making strings and objects for references that turn out to be sound.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ProblemError } from '../../archive/problem';
import { decodeModifiedUtf8, encodeModifiedUtf8 } from '../../java/classFile/modifiedUtf8';
import { OPCODES } from '../../java/classFile/opcodes';
import {
  HAS_CONSTANT,
  LENGTH_OF,
  type MemberAction,
  type SymbolicReference,
} from '../../java/classFile/symbolicReferences';

/** The address of a name or of a class in the module's memory. 0 is none. */
export type Handle = number;

/** A list of names that is given ends with 0. A reference is given as `takeReferences` reads it. */
interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  describeOpcode(opcode: number, length: number, hasConstant: number): void;
  /** Gives the place for the next input. */
  reserve(size: number): number;
  /** Gives a place for the bytes that `intern` makes a name of. */
  reserveText(length: number): number;
  intern(start: number, length: number): Handle;
  startOf(name: Handle): number;
  lengthOf(name: Handle): number;
  isAscii(name: Handle): number;

  /** Of a part of the input. It traps if that is malformed. */
  scanClass(offset: number, size: number, withCode: boolean): Handle;
  nameOfClass(scanned: Handle): Handle;
  /** The flags, both versions, the superclass and the nest's host; then lists of interfaces, nest members and permitted subclasses. */
  giveOutline(scanned: Handle): void;
  /** For each its name, its descriptor and its flags. */
  giveMembers(scanned: Handle): void;
  /** For each reference, the class that it names. */
  giveOwners(scanned: Handle): void;

  /** Whether a part of the input is the path of this class, and an ordinary one. */
  isPlainPath(scanned: Handle, offset: number, size: number): number;
  /** Returns the name of its package, or 0 if the entry has a class of this name already. */
  addToEntry(scanned: Handle, entry: number, position: number): Handle;
  /** -1 if the entry has no such class. */
  positionIn(entry: number, name: Handle): number;

  beginSelection(): void;
  addToSelection(name: Handle): void;
  /** The references whose class is selected, or whose name and descriptor both are. */
  giveSelected(scanned: Handle, withLambdas: boolean): void;

  forgetClassPath(): void;
  beginLoader(): void;
  /** Returns whether it is the loader's first of this name. */
  define(scanned: Handle, isHidden: boolean): number;
  /** The names that the classes defined since the last call need, and that are neither defined nor given before. */
  giveWanted(): void;
  /** Gives the references in doubt, and returns whether the class itself is beyond doubt. `release` may be 0. */
  screen(scanned: Handle, release: number): number;
}

// TypeScript declares this global only among the browser's types.
declare const WebAssembly: {
  Module: new (bytes: Buffer) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

const IN_INTERFACE = 0x100;

let compiled: object | undefined;

/** Its memory only grows, and goes when it does. */
export class LinkerModule {
  readonly exports: Exports;
  private readonly texts = new Map<Handle, string>();
  private readonly names = new Map<string, Handle>();
  private answer: number[] = [];
  private bytes = Buffer.alloc(0);

  constructor() {
    const host = {
      SEED: Math.random() * 2 ** 31,
      give: (value: number) => this.answer.push(value),
      outOfMemory(): never {
        throw new ProblemError('failed', 'there is no memory left for the classes of this class path');
      },
    };
    // The build puts it beside this file, and beside the bundles.
    compiled ??= new WebAssembly.Module(readFileSync(join(__dirname, 'linker.wasm')));
    this.exports = new WebAssembly.Instance(compiled, { host }).exports;
    for (const [opcode, length] of LENGTH_OF.entries())
      this.exports.describeOpcode(opcode, length, HAS_CONSTANT[opcode]);
  }

  /** The input is `bytes`, then `more`. */
  setInput(bytes: Uint8Array, more?: Uint8Array): void {
    const start = this.exports.reserve(bytes.length + (more?.length ?? 0));
    this.memory().set(bytes, start);
    if (more) this.memory().set(more, start + bytes.length);
  }

  nameOf(text: string): Handle {
    let name = this.names.get(text);
    if (name === undefined) {
      const bytes = encodeModifiedUtf8(text);
      const start = this.exports.reserveText(bytes.length);
      this.memory().set(bytes, start);
      this.names.set(text, (name = this.exports.intern(start, bytes.length)));
    }
    return name;
  }

  text(name: Handle): string {
    let text = this.texts.get(name);
    if (text === undefined) {
      const start = this.exports.startOf(name);
      const end = start + this.exports.lengthOf(name);
      const memory = this.memory();
      const isAscii = this.exports.isAscii(name);
      text = isAscii ? memory.toString('latin1', start, end) : decodeModifiedUtf8(memory, start, end);
      this.texts.set(name, text);
      // Beyond ASCII, malformed bytes may decode to the same text as sound ones.
      if (isAscii) this.names.set(text, name);
    }
    return text;
  }

  get hasAnswer(): boolean {
    return this.answer.length > 0;
  }

  /** What the module has given since this was last called. */
  take(): number[] {
    const { answer } = this;
    this.answer = [];
    return answer;
  }

  takeNames(): string[] {
    return this.take().map((name) => this.text(name));
  }

  /** Each is an opcode and a class. A member has its name and descriptor too, and a lambda a name and a list of descriptors. */
  takeReferences(): SymbolicReference[] {
    const answer = this.take();
    const references: SymbolicReference[] = [];
    for (let at = 0; at < answer.length;) {
      const use = answer[at++];
      const action = OPCODES[use & ~IN_INTERFACE].mnemonic;
      const owner = this.text(answer[at++]);
      if (action === 'ldc' || action === 'new') {
        references.push({ action: action === 'ldc' ? 'load' : 'new', owner });
        continue;
      }
      const name = this.text(answer[at++]);
      if (action === 'invokedynamic') {
        const keys: string[] = [];
        while (answer[at++] !== 0) keys.push(`${name}.${this.text(answer[at - 1])}`);
        references.push({ action: 'lambda', owner, keys });
      } else {
        const key = `${name}.${this.text(answer[at++])}`;
        references.push({ action: action as MemberAction, owner, key, inInterface: (use & IN_INTERFACE) !== 0 });
      }
    }
    return references;
  }

  /** Growing leaves the earlier buffer empty. */
  private memory(): Buffer {
    if (this.bytes.length === 0) this.bytes = Buffer.from(this.exports.memory.buffer);
    return this.bytes;
  }
}
