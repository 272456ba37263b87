// What a check answers. It is plain data.
import type { Address } from '../../archive/address';
import type { Problem } from '../../archive/problem';
import type { Jdk } from '../../classes/classPath';
import type { Site } from '../../classes/ways';
import type { NameAndType } from '../../java/classFile/constantPool';
import type { LeftOut } from '../../projects/resolution';

export const LINKAGE_ERRORS = [
  'NoSuchMethodError',
  'NoSuchFieldError',
  'NoClassDefFoundError',
  'AbstractMethodError',
  'IllegalAccessError',
  'IncompatibleClassChangeError',
  'InstantiationError',
  'UnsupportedClassVersionError',
  'VerifyError',
  'UnsatisfiedLinkError',
  'ClassNotFoundException',
] as const;

export type LinkageError = (typeof LINKAGE_ERRORS)[number];

/** The reasons by which a message without names finds its faults. */
export const IS_FINAL = 'is final';
export const IS_NO_INTERFACE = 'is a class, so nothing implements it';
/** Of a class that `NoClassDefFoundError` names although it was found. */
export const FAILED_BEFORE = 'is there, but its static initializer has failed';

/** Why a program works all the same, or for `undecided` why it may. `EXCUSES` puts each in words. */
export type Excuse =
  | 'optional'
  | 'server'
  | 'incomplete'
  | 'caught'
  | 'uncalled'
  | 'unused'
  | 'other-jdk'
  | 'as-released'
  | 'accepted'
  | 'undecided';

/** An entry of a class path, another version of one, or the JDK. */
export interface Library {
  readonly address: Address;
  /** `jackson-core 2.17.2`, or a file's name. */
  readonly label: string;
  readonly group?: string;
  readonly artifact?: string;
  readonly version?: string;
  /** The `group:artifact:version`s that brought it in; empty for a direct dependency. Missing unless a build named it. */
  readonly via?: readonly string[];
  readonly isJdk?: boolean;
  /** Set if it is the project's Java release, which is earlier than the JDK's. */
  readonly release?: number;
}

export type { Site };

export interface Finding {
  readonly error: LinkageError;
  /** The class that would fail. For a pasted error, that may not be known. */
  readonly from?: { readonly address: Address; readonly className: string };
  /** What it needs: an internal name, and a member of that class. */
  readonly className: string;
  readonly member?: NameAndType;
  /** What is wrong with that: `is missing`, `is private`. */
  readonly reason: string;
  /** The copy of `className` that is loaded. */
  readonly provider?: Address;
  /** Copies that would do: those on the class path, then those in the local repository. */
  readonly elsewhere: readonly Address[];
  /** Where the JVM would raise it. None if that is while it loads the class. */
  readonly sites: readonly Site[];
  /** From a start of the program, the calls that lead there. Missing if none do, unless by reflection. */
  readonly path?: readonly Site[];
}

/** What is known of an absent library, from the one that uses it or from the history of the JDK. */
export interface Declaration {
  readonly isRequired: boolean;
  readonly source: 'POM' | 'module' | 'bundle' | 'manifest' | 'JDK';
  readonly library?: { readonly group: string; readonly artifact: string };
}

/** A library with which all the findings of a group would link. */
export interface Remedy extends Library {
  readonly isOnClassPath: boolean;
}

/** What one library needs and another lacks. */
export interface FindingGroup {
  /** The name of the module or program whose class path it is. */
  readonly classPath: string;
  readonly needer: Library;
  /** Missing for a library that is absent altogether. */
  readonly lacker?: Library;
  /** The package, dotted, that all the missing classes of an absent library are in or below. */
  readonly absent?: string;
  readonly declared?: Declaration;
  /** Why the build has left that library out. */
  readonly leftOut?: LeftOut;
  /** Its findings do not fail the check. */
  readonly excuse?: Excuse;
  /** The best first. */
  readonly remedies: readonly Remedy[];
  /** How many there are. `findings` is empty for an excused group, unless all were asked for. */
  readonly count: number;
  readonly findings: readonly Finding[];
}

/** What the JDK is about to remove, or keeps for itself. */
export type Warning = 'for-removal' | 'internal';

/** What one library uses of the JDK that works today, and may not with a later one. The `error` is what would come then. */
export interface WarningGroup extends Pick<FindingGroup, 'classPath' | 'needer' | 'lacker' | 'count'> {
  readonly warning: Warning;
  /** It is in the program's own code. */
  readonly isOwn: boolean;
  /** A baseline has its findings. */
  readonly excuse?: 'accepted';
  /** Empty for a library, unless all were asked for. */
  readonly findings: readonly Finding[];
}

export interface NearMember extends NameAndType {
  /** The class that declares it. */
  readonly address: Address;
  readonly className: string;
  /** Bits of `ACCESS`. */
  readonly access: number;
}

/** What one class path says about a pasted error. */
export interface Explanation extends Pick<FindingGroup, 'classPath' | 'lacker' | 'remedies'> {
  /** Missing if no class of the class path makes the reference. */
  readonly needer?: Library;
  readonly finding: Finding;
  /** False if the error cannot come from this class path. */
  readonly fails: boolean;
  /** What the loaded copy has that is most like the member, the nearest first. */
  readonly nearest: readonly NearMember[];
  /** Where it does not fail: the other copies with which it would. */
  readonly lacking: readonly Remedy[];
}

export interface CheckedClassPath {
  readonly name: string;
  readonly entries: number;
  readonly classes: number;
  /** How many of its findings fail the check, also those that are listed for an earlier class path. */
  readonly errors: number;
  readonly jdk?: Jdk;
  /** The release that it was checked against, if that is earlier than the JDK's own. */
  readonly release?: number;
  /** A sentence on what was not checked against the project's release, and why. */
  readonly releaseLimit?: string;
  /** How many references only a JDK could decide, where there is none, or none of the release. */
  readonly undecided: number;
  /** It has no classes of its own and no main class, so the public API of its libraries was taken to be used. */
  readonly startsAtApi?: boolean;
  /** Its own classes have not been compiled, so only its libraries were checked. */
  readonly isUnbuilt: boolean;
}

export interface CheckReport {
  /** Those that fail the check come first. */
  readonly groups: readonly FindingGroup[];
  /** None fails the check. The program's own come first. */
  readonly warnings: readonly WarningGroup[];
  /** What a baseline must have to accept every error, and every warning on the program's own code. Sorted. */
  readonly baseline: readonly string[];
  /** In place of the groups, for a pasted error. */
  readonly explanations: readonly Explanation[];
  readonly classPaths: readonly CheckedClassPath[];
  /** The report is complete if there are none. */
  readonly problems: readonly Problem[];
}
