// The `types` and `symbols` records of an archive: what each of its classes extends, and what it declares.
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { formatStep } from '../../archive/address';
import { addTo } from '../../archive/groupBy';
import type { Item } from '../../archive/item';
import { declaredSymbols } from '../../java/classFile/declaredSymbols';
import { type ClassFile, type ClassHeader, supertypesOf } from '../../java/classFile/parseClassFile';
import { classAt } from '../../java/className';
import { composed } from '../nameMatcher';

export const SYMBOL_KINDS = [
  'class',
  'interface',
  'annotation',
  'enum',
  'record',
  'field',
  'enumConstant',
  'method',
] as const;

/** A repository has millions of members, so those of a class are one string, and overloads count once. */
export type ClassSymbols = readonly [
  index: number,
  /** Formatted; empty for a class file on disk. */
  step: string,
  /** The internal name, only if the step does not tell it. */
  className: string,
  /** With a slash after each package and outer class, which is what a qualified search looks for. */
  container: string,
  name: string,
  /** Each followed by a line feed. */
  members: string,
  /** For the class and then each member, one digit: its place in `SYMBOL_KINDS`. */
  kinds: string,
];

/** An anonymous class is left out: it has no name, and its methods only repeat those of its supertype. */
export function classSymbolsOf(classFile: ClassFile, item: Item): ClassSymbols | undefined {
  const [own, ...declared] = declaredSymbols(classFile);
  if (!own || 'descriptor' in own) return undefined;
  const [fields, methods] = [new Set<string>(), new Set<string>()];
  let members = '';
  let kinds = String(SYMBOL_KINDS.indexOf(own.kind));
  for (const { kind, name } of declared) {
    const known = kind === 'method' ? methods : fields;
    if (kind === 'constructor' || known.has(name)) continue;
    known.add(name);
    members += `${name.includes('\n') ? name.replaceAll('\n', '\ufffd') : name}\n`;
    kinds += SYMBOL_KINDS.indexOf(kind);
  }
  const container = classFile.name.slice(0, -own.name.length).replace(/\$\d*(?=.*\$\d*$|$)/g, '/');
  const step = item.archive ? formatStep(item.address.steps.at(-1)!) : '';
  const className = classAt(step)?.name === classFile.name ? '' : classFile.name;
  return [item.index, step, className, container, own.name, composed(members), kinds];
}

export interface Types {
  /** Of each class, its entry's index and its internal name. */
  readonly indexes: number[];
  readonly names: string[];
  /** Each supertype, and the classes that name it, by their place in `names`. */
  readonly subtypes: [supertype: string, classes: number[]][];
}

export class TypesBuilder {
  private readonly indexes: number[] = [];
  private readonly names: string[] = [];
  private readonly subtypes = new Map<string, number[]>();

  get count(): number {
    return this.names.length;
  }

  /** Only the index needs to find the class's entry again, by its `index`. */
  add(header: Pick<ClassHeader, 'name' | 'superName' | 'interfaces'>, index?: number): void {
    for (const supertype of supertypesOf(header)) addTo(this.subtypes, supertype, this.names.length);
    if (index !== undefined) this.indexes.push(index);
    this.names.push(header.name);
  }

  build(): Types {
    return { indexes: this.indexes, names: this.names, subtypes: [...this.subtypes] };
  }
}

export function packRecord(value: object | null): Buffer {
  return deflateRawSync(JSON.stringify(value), { level: 4 });
}

/** Also gives roughly the bytes that the value takes. */
export function unpackRecord<Value>(record: Buffer): [value: Value, memory: number] {
  const json = inflateRawSync(record, { chunkSize: Math.max(constants.Z_MIN_CHUNK, 12 * record.length) }).toString();
  return [JSON.parse(json) as Value, 2 * json.length];
}
