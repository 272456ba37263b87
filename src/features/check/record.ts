// A finding as plain data: a line of `--json`, and a value of the library.
import { formatAddress } from '../../archive/address';
import { stepName } from '../../classes/ways';
import { dottedName } from '../../java/className';
import type { CheckReport, Explanation, Finding, FindingGroup, WarningGroup } from './finding';

export interface LinkageRecord {
  /** The JVM's, such as `NoSuchMethodError`. For a warning, the one that a later JDK may raise. */
  readonly error: string;
  /** The class that would fail. Null for a pasted error that no class of the class path is found to raise. */
  readonly address: string | null;
  /** What it needs: a dotted name, and the name and descriptor of a member of that class. */
  readonly class: string;
  readonly member: string | null;
  readonly descriptor: string | null;
  /** What is wrong with that: `is missing`, `is private`. */
  readonly reason: string;
  /** The copy of `class` that is loaded. */
  readonly provider: string | null;
  /** The copies that would do: on the class path, then in the local repository. */
  readonly elsewhere: readonly string[];
  /** False for a warning, for what `all` adds, and for a pasted error that this class path does not have. */
  readonly fails: boolean;
  /** Why it does not fail, such as `optional` or `caught`. More may be added. */
  readonly excuse: string | null;
  /** `for-removal` or `internal`, for a use of the JDK that works today. */
  readonly warning: string | null;
  /** The module or program whose class path it is. */
  readonly module: string;
  /** The library that needs and the one that lacks, such as `jackson-core 2.17.2`. */
  readonly neededBy: string | null;
  readonly lackedBy: string | null;
  /** The `group:artifact:version`s that brought the lacking library in. */
  readonly via: readonly string[];
  /** Where the JVM would raise it. */
  readonly sites: readonly { readonly address: string; readonly method: string; readonly line: number | null }[];
  /** The methods, as `a.b.C#member`, by which the program gets there. Null if only reflection can lead there. */
  readonly path: readonly string[] | null;
  /** For a pasted error: what the loaded copy has that is most like the member. */
  readonly nearest?: readonly { readonly class: string; readonly member: string; readonly descriptor: string }[];
}

/** @internal */
export function linkageRecords({ groups, warnings, explanations }: CheckReport): LinkageRecord[] {
  return [
    ...[...groups, ...warnings].flatMap((group) => group.findings.map((finding) => findingRecord(finding, group))),
    ...explanations.map((explanation) => ({
      ...findingRecord(explanation.finding, explanation),
      nearest: explanation.nearest.map(({ className, name, descriptor }) => ({
        class: dottedName(className),
        member: name,
        descriptor,
      })),
    })),
  ];
}

/** @internal */
export function findingRecord(finding: Finding, group: FindingGroup | WarningGroup | Explanation): LinkageRecord {
  const { error, from, className, member, reason, provider, elsewhere, sites } = finding;
  const { classPath, needer, lacker } = group;
  const excuse = 'count' in group ? group.excuse : undefined;
  const warning = 'warning' in group ? group.warning : null;
  const fails = 'count' in group ? !excuse && !warning : group.fails;
  return {
    error,
    address: from ? formatAddress(from.address) : null,
    class: dottedName(className),
    member: member?.name ?? null,
    descriptor: member?.descriptor || null,
    reason,
    provider: provider ? formatAddress(provider) : null,
    elsewhere: elsewhere.map(formatAddress),
    fails,
    excuse: excuse ?? null,
    warning,
    module: classPath,
    neededBy: needer?.label ?? null,
    lackedBy: lacker?.label ?? null,
    via: lacker?.via ?? [],
    sites: sites.map(({ address, method, line }) => ({
      address: formatAddress(address),
      method: method.name,
      line: line ?? null,
    })),
    path: finding.path?.map(stepName) ?? null,
  };
}
