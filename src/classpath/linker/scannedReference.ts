// A scanned class's reference to a member. Its key becomes a string only if someone asks, which is seldom.
import type { MemberAction } from '../../java/classFile/symbolicReferences';
import { MemberTable } from './memberTable';
import type { Members } from './outline';
import type { SymbolTable } from './symbolTable';

export class ScannedReference {
  linksIn: object | undefined = undefined;

  constructor(
    readonly action: MemberAction,
    readonly owner: string,
    readonly inInterface: boolean,
    readonly symbols: SymbolTable,
    readonly symbol: number,
  ) {}

  get key(): string {
    return this.symbols.text(this.symbol);
  }
}

/** As `members.get(reference.key)`, without a string where one scanner has read both. */
export function declaredAccess(members: Members, reference: { readonly key: string }): number | undefined {
  return reference instanceof ScannedReference &&
    members instanceof MemberTable &&
    members.symbols === reference.symbols
    ? members.accessOf(reference.symbol)
    : members.get(reference.key);
}
