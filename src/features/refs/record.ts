// A use of a class or member, in words and as a record.
import { formatAddress } from '../../archive/address';
import { memberLabel } from '../../java/classFile/declarations';
import { simpleTypeName } from '../../java/classFile/declaredTypes';
import type { Usage } from '../../java/classFile/findUses';
import { dottedName } from '../../java/className';
import type { Way } from '../check/check';
import { pathOf } from './ways';

export type UsageRecord = {
  /** Such as `call`, `read`, `write`, `new` or `extends`. More may be added. */
  readonly kind: string;
  /** Dotted, and for a member followed by `#name`. */
  readonly target: string;
  /** The name and descriptor of the field or method that has the use; null for the class's own heading. */
  readonly member: string | null;
  readonly descriptor: string | null;
  readonly line: number | null;
};

/** @internal */
export function useRecord({ kind, owner, member, site, line }: Usage): UsageRecord {
  const own = site.kind === 'class' ? undefined : site;
  const target = dottedName(owner) + (member === undefined ? '' : `#${member}`);
  return { kind, target, member: own?.name ?? null, descriptor: own?.descriptor ?? null, line: line ?? null };
}

export type WayRecord = {
  /** The written methods, as `a.b.C#member`, from the program to the target, which is the last. */
  readonly path: readonly string[];
  /** Where each of those methods makes its call. */
  readonly steps: readonly {
    readonly address: string;
    readonly member: string;
    readonly descriptor: string;
    readonly line: number | null;
  }[];
};

/** @internal */
export function wayRecord(way: Way): WayRecord {
  const steps = way.steps.map(({ address, method: { name, descriptor }, line = null }) => ({
    address: formatAddress(address),
    member: name,
    descriptor,
    line,
  }));
  return { path: pathOf(way), steps };
}

/** Such as `total(int), line 42` and `call TaxRate#percent`. `className` is the class that has the use. @internal */
export function describeUse(
  className: string,
  { kind, owner, member, site, line }: Usage,
): { site: string; detail: string } {
  const where = site.kind === 'class' ? simpleTypeName(className) : memberLabel(className, site);
  return {
    site: line === undefined ? where : `${where}, line ${line}`,
    detail: `${kind} ${simpleTypeName(owner)}${member === undefined ? '' : `#${member}`}`,
  };
}
