// A change to an entry or to the public API as plain data: a line of `--json`, a value of the library, and a row that the editor saves.
import { formatAddress } from '../../archive/address';
import { describeMember } from '../../java/classFile/declarations';
import { dottedName } from '../../java/className';
import type { ApiChange } from './api/apiChange';
import type { Change } from './compareTrees';

export interface ChangeRecord {
  readonly change: 'added' | 'removed' | 'changed';
  /** The path inside each archive, from the two sides down. */
  readonly chain: readonly string[];
  /** The address on each side. */
  readonly old: string | null;
  readonly new: string | null;
  /** For an archive that was paired with one of another name: the two versions. */
  readonly from?: string | null;
  readonly to?: string | null;
}

/** @internal */
export function changeRecord(change: Change): ChangeRecord {
  const replaces = change.change === 'changed' ? change.replaces : undefined;
  return {
    change: change.change,
    chain: change.chain.map(({ name }) => name),
    old: change.old ? formatAddress(change.old) : null,
    new: change.new ? formatAddress(change.new) : null,
    ...(replaces && { from: replaces.from ?? null, to: replaces.to ?? null }),
  };
}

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
  /** If a side may have several copies of a class, as an ear does: the path to the jar or folder that has this one. */
  readonly place: string | null;
  /** With a project: the addresses of the classes on its class path that the change concerns. Null if none is known, but not all could be read, or it is a constant. */
  readonly usedBy?: readonly string[] | null;
};

/** What has changed, where and how, in words. @internal */
export function describeApiChange({ className, member, place, detail }: ApiChange): string {
  return describeMember(dottedName(className), member) + (place ? ` in ${place}` : '') + (detail ? `: ${detail}` : '');
}

/** @internal */
export function apiChangeRecord({
  className,
  member,
  change,
  detail,
  error,
  place,
  isConstant,
  users,
}: ApiChange): ApiChangeRecord {
  return {
    class: dottedName(className),
    member: member?.name ?? null,
    descriptor: member?.descriptor ?? null,
    change,
    breaks: error !== undefined,
    error: error ?? null,
    detail: detail ?? null,
    place: place ?? null,
    usedBy: isConstant && users?.length === 0 ? null : users?.map(({ address }) => formatAddress(address)),
  };
}
