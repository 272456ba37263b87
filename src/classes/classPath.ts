// A class path: the places that classes come from, in the order in which they are searched. It is plain data.
import { join } from 'node:path';
import { type Address, fileAddress, formatAddress } from '../archive/address';
import { groupBy } from '../archive/groupBy';

export interface ClassPathEntry {
  /** A jar, a jmod, a JDK's `lib/modules`, a folder on disk, or a folder in an archive, whose name ends in a slash. */
  readonly address: Address;
  /** Only the JDK may define the classes of `java.*`. */
  readonly isJdk?: boolean;
}

export type ClassPath = readonly ClassPathEntry[];

export interface Jdk {
  readonly home: string;
  /** 8, 17, 25. */
  readonly release: number;
  /** Set if it is a later JDK, which stands in for `release` with its record of that. */
  readonly ownRelease?: number;
  /** In the order in which they are searched: `lib/modules`, else the jmods, else `rt.jar` and its siblings. */
  readonly classes: readonly string[];
  /** Its `src.zip`, if that is installed. */
  readonly sources?: string;
}

/** Where it has its record of earlier releases, unless it is a JRE or of Java 8. */
export function ctSymOf({ home }: Jdk): string {
  return join(home, 'lib/ct.sym');
}

export function jdkClassPath(jdk: Jdk | undefined): ClassPath {
  return jdk?.classes.map((file) => ({ address: fileAddress(file), isJdk: true })) ?? [];
}

/** Where a class is on a class path, in the order in which Java looks: the JDK first. Behind all, if it is not on it. */
export function positionOn(classPath: ClassPath, address: Address): number {
  const text = formatAddress(address);
  const holds = (entry: string): boolean =>
    text.startsWith(entry) && /[#/\\]/.test(text.slice(entry.length - 1, entry.length + 1));
  const position = classPath.findIndex((entry) => holds(formatAddress(entry.address)));
  return position < 0 ? classPath.length : classPath[position].isJdk ? position - classPath.length : position;
}

/** Whether the package of this class is one that some JDK has, or has had. */
export function isOfSomeJdk(name: string): boolean {
  return /^(?:java|javax|jdk|sun|com\/sun|org\/w3c\/dom|org\/xml\/sax|org\/ietf\/jgss|org\/omg|netscape)\//.test(name);
}

/** Whether its package is of those that JDKs have kept for themselves, and that a later one may have dropped. */
export function isFormerInternal(name: string): boolean {
  return FORMER_INTERNAL.test(name);
}

const FORMER_INTERNAL =
  /^(?:sun|(?:jdk|com\/sun)\/(?:.*\/)?internal|com\/sun\/(?:awt|corba\/se|image\/codec|java\/(?:browser|swing)|net\/ssl|nio\/zipfs|org\/(?:glassfish|omg)|tracing))\//;

/**
 * Of copies in class path order, those to read: none that Java ignores, and of a multi-release class the base, or else
 * its oldest variant. One that a later layer of an image deletes counts only if all are such.
 */
export function copiesToRead<Found extends { address: Address; release?: number; ignored?: string; deleted?: Address }>(
  copies: readonly Found[],
): Found[] {
  const baseOf = ({ address }: Found): string =>
    formatAddress(address).replace(/META-INF\/versions\/\d+\/|%~\d+$/g, '');
  const present = copies.some(({ deleted }) => !deleted) ? copies.filter(({ deleted }) => !deleted) : copies;
  const loaded = present.filter(({ ignored }) => !ignored);
  return [...groupBy(loaded, baseOf).values()].map((all) => all.sort((a, b) => (a.release ?? 0) - (b.release ?? 0))[0]);
}
