// Class names: as people type them, and as the paths of entries give them.
import { ProblemError } from '../archive/problem';

/** What an entry's path says about the class in it. */
export interface ClassLocation {
  /** The folder that a class loader starts from, such as `WEB-INF/classes/`; empty for the archive's own root. */
  readonly root: string;
  /** The internal name: `a/b/C$Inner`. */
  readonly name: string;
  /** N for a class in `META-INF/versions/N/` below the root. `whyIgnored` tells whether Java looks there. */
  readonly release?: number;
}

export interface ClassQuery {
  /** As typed, without decoration such as `.class`. */
  readonly text: string;
  /** What follows the last `.` or `/`. The internal name of every class that matches ends with it. */
  readonly tail: string;
  /** It names a package, so only one class can match. */
  readonly isQualified: boolean;
  readonly matches: (internalName: string) => boolean;
}

const CLASS_SUFFIX = '.class';
/** An application may be packed inside a folder, so these count at any depth. */
const APPLICATION_ROOT = /^(?:.*\/)?(?:WEB|BOOT|APP)-INF\/classes\//;
const JMOD_ROOT = 'classes/';
const JDK_IMAGE = /(^|[\\/])modules$|\.jimage$/;
const VERSIONED = /^META-INF\/versions\/([1-9]\d*)\//;

/** The `._` files that macOS adds to archives hold attributes, and the `.wh.` files of an image's layer only delete. */
export function isClassName(path: string): boolean {
  const start = path.lastIndexOf('/') + 1;
  return path.endsWith(CLASS_SUFFIX) && !path.startsWith('._', start) && !path.startsWith('.wh.', start);
}

export function versionFolder(release: number): string {
  return `META-INF/versions/${release}/`;
}

/** Nothing unless `path` is a class file's. A jmod and a JDK image have roots of their own, so the archive's name matters. */
export function classAt(path: string, archiveName = ''): ClassLocation | undefined {
  if (!isClassName(path)) return undefined;
  const root = rootOf(path, archiveName);
  const name = path.slice(root.length, -CLASS_SUFFIX.length);
  const versioned = VERSIONED.exec(name);
  return versioned ? { root, name: name.slice(versioned[0].length), release: Number(versioned[1]) } : { root, name };
}

/** Where a class loader starts from to find this entry. In a JDK's `lib/modules`, each module's folder is a root. */
export function rootOf(path: string, archiveName = ''): string {
  if (path.startsWith(JMOD_ROOT) && /\.jmod$/i.test(archiveName)) return JMOD_ROOT;
  const applicationRoot = path.includes('-INF/classes/') ? APPLICATION_ROOT.exec(path)?.[0] : undefined;
  return applicationRoot ?? (JDK_IMAGE.test(archiveName) ? path.slice(0, path.indexOf('/') + 1) : '');
}

/** `a/b/` for `a/b/C`. */
export function packageOf(internalName: string): string {
  return internalName.slice(0, internalName.lastIndexOf('/') + 1);
}

/** `a.b.C$Inner` for `a/b/C$Inner`. */
export function dottedName(internalName: string): string {
  return internalName.replaceAll('/', '.');
}

/**
 * Takes `a.b.C`, `a/b/C.class`, `a.b.C.Inner`, `a.b.C$Inner` and the descriptor `La/b/C;`.
 * Without a package (`C`, `Inner`, `C.Inner`) it matches in every package.
 */
export function parseClassQuery(typed: string): ClassQuery {
  const path = typed.trim().normalize('NFC').replaceAll('\\', '/');
  const bare = path.replace(/^\[*L(.+);$/, '$1').replace(/^\.?\//, '');
  const text = classAt(bare)?.name ?? bare;
  if (!/^[^./;[\s]+(?:[./][^./;[\s]+)*$/.test(text)) {
    throw new ProblemError('invalid', `"${typed}" is not a class name; expected one such as a.b.C, a/b/C.class or C`);
  }
  const isQualified = text.includes('/') || /^\P{Lu}[^.]*\./u.test(text);
  // A dot stands before a nested class as well as after a package.
  const source = text.replace(/[$^*+?(){}|\]]/g, '\\$&').replaceAll('.', '[/$]');
  const pattern = new RegExp(`${isQualified ? '^' : '(?:^|[/$])'}${source}$`);
  return {
    text,
    tail: text.split(/[./]/).at(-1)!,
    isQualified,
    matches: (internalName) => pattern.test(internalName.normalize('NFC')),
  };
}

/** The start of a package that names only a domain, or a foundation with many projects. */
const DOMAIN =
  /^(?:(?:com|org|net|io|dev|javax?|jakarta|[a-z]{2})\/(?:(?:apache|google|github|eclipse|codehaus|sun)\/)?)?/;

/** `org/springframework/` for `org/springframework/web/Client`, and `org/apache/maven/` for Maven's classes. */
export function makerOf(name: string): string {
  return name.slice(0, name.indexOf('/', DOMAIN.exec(name)![0].length) + 1);
}
