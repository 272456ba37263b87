// Which class extends which, among the indexed files of a scope.
import type { ReadContext } from '../../archive/readContext';
import { type Pending, scanDisk } from '../scanDisk';
import type { Scope } from '../scope';
import type { Types } from './classRecords';
import { archivesIn } from './fileRecord';
import { IndexReader } from './indexReader';

export class TypeGraph {
  private readonly archives = new Set<Types>();
  private readonly subtypes = new Map<
    string,
    { readonly names: readonly string[]; readonly places: readonly number[] }[]
  >();

  /** Nothing if none of the scope's files is indexed. */
  static of(scope: Scope, context: ReadContext): TypeGraph | undefined {
    const reader = IndexReader.open(context);
    if (!reader) return undefined;
    const graph = new TypeGraph();
    let pending: readonly Pending[] | undefined;
    do {
      const page = scanDisk({ scope: { ...scope, looseFiles: false }, pending }, context);
      for (const target of page.found) {
        const outermost = 'message' in target ? undefined : reader.fileOf(target)?.archive;
        for (const archive of outermost ? archivesIn(outermost) : []) graph.addArchive(reader.typesOf(archive));
      }
      pending = page.pending;
    } while (pending.length > 0);
    return graph.archives.size > 0 ? graph : undefined;
  }

  /** Those that `link` adds meanwhile are given too. */
  supertypes(): Iterable<string> {
    return this.subtypes.keys();
  }

  /** For a class from elsewhere that may connect two indexed ones. */
  link(name: string, supertypes: readonly string[]): void {
    for (const supertype of supertypes) this.addSubtypes(supertype, [name], [0]);
  }

  /** The names in the graph that `isRoot` accepts, and all that are below one of those. */
  below(isRoot: (name: string) => boolean): string[] {
    const found = new Set<string>();
    for (const { names } of this.archives) for (const name of names) if (isRoot(name)) found.add(name);
    for (const name of this.subtypes.keys()) if (isRoot(name)) found.add(name);
    for (const name of found) {
      for (const { names, places } of this.subtypes.get(name) ?? [])
        for (const place of places) found.add(names[place]);
    }
    return [...found];
  }

  private addArchive(types: Types | undefined): void {
    if (!types || this.archives.has(types)) return;
    this.archives.add(types);
    for (const [supertype, places] of types.subtypes) this.addSubtypes(supertype, types.names, places);
  }

  private addSubtypes(supertype: string, names: readonly string[], places: readonly number[]): void {
    const known = this.subtypes.get(supertype);
    if (known) known.push({ names, places });
    else this.subtypes.set(supertype, [{ names, places }]);
  }
}
