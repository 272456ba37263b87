// An entry of a class path as plain data: a line of `--json`, and a value of the library.
import { chainOf, formatAddress, nameOf } from '../../archive/address';
import { type ResolvedClassPath, type ResolvedEntry, classPathOf, formatCoordinates } from '../../projects/resolution';

export interface ClassPathRecord {
  /** A jar or a folder of classes. */
  readonly address: string;
  readonly chain: readonly string[];
  /** The coordinates are null where no build tool names them, as in a war. */
  readonly group: string | null;
  readonly artifact: string | null;
  readonly version: string | null;
  readonly classifier: string | null;
  /** `compile`, `provided`, `runtime`, `test` or `system`. */
  readonly scope: string | null;
  /** The `group:artifact:version`s that brought it in, from the direct dependency down. */
  readonly via: readonly string[];
  /** Whether these are the program's own classes. */
  readonly own: boolean;
  /** The module whose class path this is. A build or an ear has several. */
  readonly project: string;
}

/** @internal */
export function coordinatesOf({ group, artifact, version, classifier }: ResolvedEntry): string | undefined {
  return group && artifact && version && formatCoordinates({ group, artifact, version, classifier });
}

/** By its coordinates, or else by its file's name. @internal */
export function isNamed(entry: ResolvedEntry, part = ''): boolean {
  return (coordinatesOf(entry) ?? nameOf(entry.address)).includes(part);
}

/** @internal */
export function classPathRecords(resolved: ResolvedClassPath, withJdk = false, why?: string): ClassPathRecord[] {
  const platform = withJdk ? classPathOf(resolved).filter(({ isJdk }) => isJdk) : [];
  return [...resolved.entries, ...platform]
    .filter((entry) => isNamed(entry, why))
    .map((entry) => {
      const { address, group = null, artifact = null, version = null, classifier = null, scope = null, via } = entry;
      const [chain, own, project] = [chainOf(address), entry.isOwn, resolved.name];
      return { address: formatAddress(address), chain, group, artifact, version, classifier, scope, via, own, project };
    });
}
