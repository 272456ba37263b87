// Which class extends which, among the indexed files of a scope. Only the archives that mention a name are read for it.
import type { ReadContext } from '../../archive/readContext';
import { type Pending, scanDisk } from '../scanDisk';
import type { Scope } from '../scope';
import type { Types } from './classRecords';
import { type IndexedArchive, archivesIn } from './fileRecord';
import { IndexReader } from './indexReader';
import { classesTest } from './runTests';

/** Some classes of one archive. */
interface Subtypes {
  readonly names: readonly string[];
  readonly places: readonly number[];
}

export class TypeGraph {
  private readonly loaded: Types[] = [];
  private readonly subtypes = new Map<string, Subtypes[]>();

  private constructor(
    private readonly reader: IndexReader,
    /** By digest, the archives that are not in the graph yet. */
    private readonly waiting: Map<string, IndexedArchive>,
  ) {}

  /** Nothing if none of the scope's files is indexed. */
  static of(scope: Scope, context: ReadContext): TypeGraph | undefined {
    const reader = IndexReader.open(context);
    if (!reader) return undefined;
    const archives = new Map<string, IndexedArchive>();
    let pending: readonly Pending[] | undefined;
    do {
      const page = scanDisk({ scope: { ...scope, looseFiles: false }, pending, isThorough: true }, context);
      for (const target of page.found) {
        const outermost = 'message' in target ? undefined : reader.fileOf(target)?.archive;
        for (const archive of outermost ? archivesIn(outermost) : []) archives.set(archive.digest, archive);
      }
      pending = page.pending;
    } while (pending.length > 0);
    return archives.size > 0 ? new TypeGraph(reader, archives) : undefined;
  }

  /** All that any class names. Those that `link` adds meanwhile are given too. */
  supertypes(): Iterable<string> {
    this.load();
    return this.subtypes.keys();
  }

  /** For a class from elsewhere that may connect two indexed ones. */
  link(name: string, supertypes: readonly string[]): void {
    for (const supertype of supertypes) this.addSubtypes(supertype, { names: [name], places: [0] });
  }

  /** The names in the graph that `isRoot` accepts, and all below those. Each root has one of `spellings` in it. */
  below(spellings: readonly string[], isRoot: (name: string) => boolean): string[] {
    this.load(spellings);
    const found = new Set<string>();
    for (const { names } of this.loaded) for (const name of names) if (isRoot(name)) found.add(name);
    for (const name of this.subtypes.keys()) if (isRoot(name)) found.add(name);
    for (let asked = 0; asked < found.size;) {
      const fresh = [...found].slice(asked);
      asked = found.size;
      this.load(fresh);
      for (const { names, places } of fresh.flatMap((name) => this.subtypes.get(name) ?? [])) {
        for (const place of places) found.add(names[place]);
      }
    }
    return [...found];
  }

  /** Adds the archives in which a class may have one of the texts, or else all. */
  private load(texts?: readonly string[]): void {
    if (this.waiting.size === 0) return;
    const test = texts && classesTest([texts]);
    for (const archive of this.waiting.values()) {
      if (test && this.reader.termsOf(archive)?.passes(test) === false) continue;
      this.waiting.delete(archive.digest);
      const types = this.reader.typesOf(archive);
      if (!types) continue;
      this.loaded.push(types);
      for (const [supertype, places] of types.subtypes) this.addSubtypes(supertype, { names: types.names, places });
    }
  }

  private addSubtypes(supertype: string, subtypes: Subtypes): void {
    const known = this.subtypes.get(supertype);
    if (known) known.push(subtypes);
    else this.subtypes.set(supertype, [subtypes]);
  }
}
