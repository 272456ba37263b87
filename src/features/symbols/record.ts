// A symbol as plain data: a line of `--json`, and a value of the library.
import { chainOf, formatAddress } from '../../archive/address';
import { dottedName } from '../../java/className';
import type { SymbolRow } from './symbolCatalog';

export interface SymbolRecord {
  /** Of the class file. */
  readonly address: string;
  readonly chain: readonly string[];
  /** Dotted: `a.b.C$Inner`. */
  readonly class: string;
  /** The name of the field or method; null for the class itself. Overloads are one symbol. */
  readonly member: string | null;
  /** `class`, `interface`, `annotation`, `enum`, `record`, `field`, `enumConstant` or `method`. */
  readonly kind: string;
  /** A later layer of its image removes or replaces it. */
  readonly deleted?: true;
}

/** @internal */
export function isMember({ kind }: SymbolRow): boolean {
  return kind === 'method' || kind === 'field' || kind === 'enumConstant';
}

/** @internal */
export function symbolRecord(row: SymbolRow): SymbolRecord {
  const { address, className, name, kind } = row;
  const member = isMember(row) ? name : null;
  return {
    address: formatAddress(address),
    chain: chainOf(address),
    class: dottedName(className),
    member,
    kind,
    ...(row.deleted && { deleted: true }),
  };
}

/** `a.b.C` or `a.b.C#member`. @internal */
export function symbolName(row: SymbolRow): string {
  return dottedName(row.className) + (isMember(row) ? `#${row.name}` : '');
}
