// Class files under another name. Java agents and plugins store them so, to hide them from the class path.
import { baseNameStart } from '../archive/names';

const MAGIC = 0xcafebabe;
const FIRST_MAJOR_VERSION = 45;

const CLASS_SUFFIX = /\.(?:class|classdata|esclazz|clazz|class_terracotta|SCL\.lombok)$/;

/** For whoever has only the name: `.class`, or one of the suffixes that are known to stand for it. */
export function classSuffixOf(path: string): string | undefined {
  return CLASS_SUFFIX.exec(path)?.[0];
}

export function hasClassSuffix(path: string): boolean {
  return CLASS_SUFFIX.test(path);
}

/** `p/A.class` for `p/A.classdata` or `p/A.SCL.lombok`. No class has a dot in its name. */
export function asClassName(path: string): string {
  const dot = path.indexOf('.', baseNameStart(path));
  return `${dot < 0 ? path : path.slice(0, dot)}.class`;
}

/** A universal binary of macOS has the same magic, and a small count where a class has its version. */
export function startsAsClass(head: Buffer): boolean {
  return head.length >= 8 && head.readUInt32BE(0) === MAGIC && head.readUInt16BE(6) >= FIRST_MAJOR_VERSION;
}
