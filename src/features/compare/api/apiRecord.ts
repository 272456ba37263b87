// A change to the public API as a line of `--json`, and a value of the library.
import { formatAddress } from '../../../archive/address';
import { dottedName } from '../../../java/className';
import type { ApiChange } from './apiChange';

export type ApiChangeRecord = {
  /** Dotted: `a.b.C$Inner`. */
  readonly class: string;
  /** Null for a change to the class itself. */
  readonly member: string | null;
  readonly descriptor: string | null;
  readonly change: 'added' | 'removed' | 'changed';
  /** Whether code that was compiled against the old side can fail to link, and with which error. */
  readonly breaks: boolean;
  readonly error: string | null;
  /** What is different, in words. */
  readonly detail: string | null;
  /** With a project: the addresses of the classes on its class path that the change concerns. */
  readonly usedBy?: readonly string[];
};

/** @internal */
export function apiChangeRecord({ className, member, change, detail, error, users }: ApiChange): ApiChangeRecord {
  return {
    class: dottedName(className),
    member: member?.name ?? null,
    descriptor: member?.descriptor ?? null,
    change,
    breaks: error !== undefined,
    error: error ?? null,
    detail: detail ?? null,
    usedBy: users?.map(({ address }) => formatAddress(address)),
  };
}
