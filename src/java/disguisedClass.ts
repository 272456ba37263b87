// Class files under another name. Java agents and plugins store them so, to hide them from the class path.
import { baseNameStart } from '../archive/names';

const MAGIC = 0xcafebabe;
const FIRST_MAJOR_VERSION = 45;

/** `p/A.class` for `p/A.classdata` or `p/A.SCL.lombok`. No class has a dot in its name. */
export function asClassName(path: string): string {
  const dot = path.indexOf('.', baseNameStart(path));
  return `${dot < 0 ? path : path.slice(0, dot)}.class`;
}

/** A universal binary of macOS has the same magic, and a small count where a class has its version. */
export function startsAsClass(head: Buffer): boolean {
  return head.length >= 8 && head.readUInt32BE(0) === MAGIC && head.readUInt16BE(6) >= FIRST_MAJOR_VERSION;
}
