// Where in a class's code a reference is made, and whether the code is ready for it to fail there.
import { isDamage } from '../../java/classFile/byteReader';
import { type Code, lineAt, lineNumbers, readCode } from '../../java/classFile/code';
import { forEachConversion } from '../../java/classFile/conversions';
import { instructions } from '../../java/classFile/instructions';
import { parseClassFile } from '../../java/classFile/parseClassFile';
import {
  type ReferenceVisitor,
  type SymbolicReference,
  forEachReference,
} from '../../java/classFile/symbolicReferences';
import type { Copy } from './fault';
import type { LinkageError, Site } from './finding';

export interface CodeSite {
  readonly site: Site;
  readonly reference: SymbolicReference;
  /** The classes that the handlers around it catch, without those of handlers that only throw again. */
  readonly caught: () => string[];
}

/** Few classes have a finding, so this parses the class again, and no site is kept of the others. */
export function sitesIn(copy: Copy): CodeSite[] {
  try {
    return readSites(copy);
  } catch (error) {
    // The scanner does not read what linking has no need of, such as line numbers. The finding stands without them.
    if (isDamage(error)) return [];
    throw error;
  }
}

function readSites({ address, outline, bytes, conversions = [] }: Copy): CodeSite[] {
  if (!address || !bytes) return [];
  const classFile = parseClassFile(bytes);
  const sites: CodeSite[] = [];
  const codes = new Map(classFile.methods.map((method) => [method, readCode(method)]));
  const lines = new Map(
    [...codes.values()].map((it) => [it, it ? lineNumbers(it).sort((a, b) => a.offset - b.offset) : []]),
  );
  const visit: ReferenceVisitor = (reference, method, offset) => {
    const code = codes.get(method)!;
    const { name, descriptor } = method;
    const line = lineAt(lines.get(code)!, offset);
    const site = { address, className: outline.name, method: { name, descriptor }, offset, line };
    sites.push({ site, reference, caught: () => caughtAt(code, offset) });
  };
  forEachReference(classFile, visit);
  if (conversions.length > 0) forEachConversion(classFile, visit);
  return sites;
}

function caughtAt(code: Code, offset: number): string[] {
  const around = code.handlers.filter(({ from, to }) => from <= offset && offset < to);
  return around.flatMap(({ type, target }) => (type && !endsInThrow(code, target) ? type : []));
}

/** As the handlers of `try` with resources do, and those that wrap what they have caught. */
function endsInThrow(code: Code, start: number): boolean {
  let reach = start;
  for (const { offset, mnemonic, operation } of instructions(code)) {
    if (offset < start) continue;
    const target = /^(?:if|goto)/.test(mnemonic) && operation.kind === 'plain' ? operation.values[0] : undefined;
    if (mnemonic.endsWith('return') || (target !== undefined && target < start)) return false;
    if (mnemonic === 'athrow' && offset >= reach) return true;
    reach = Math.max(reach, target ?? 0);
  }
  return false;
}

const CLASS_CHANGES: readonly LinkageError[] = [
  'NoSuchMethodError',
  'NoSuchFieldError',
  'AbstractMethodError',
  'IllegalAccessError',
  'InstantiationError',
];

/** A program's own `catch (Throwable)` is a last resort. In a library it is how a feature is tried out. */
export function isCaught(error: LinkageError, { caught }: CodeSite, isOwn: boolean): boolean {
  // The verifier refuses the whole class, before any of its handlers is in place.
  if (error === 'VerifyError') return false;
  const catching = [
    ...[error, 'LinkageError'],
    ...(CLASS_CHANGES.includes(error) ? ['IncompatibleClassChangeError'] : []),
    ...(isOwn ? [] : ['Error', 'Throwable']),
  ];
  return caught().some((type) => catching.includes(type.replace(/^java\/lang\//, '')));
}
