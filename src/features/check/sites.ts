// Where in a class's code a reference is made, and whether the code is ready for it to fail there.
import type { Address } from '../../archive/address';
import type { OpenFiles } from '../../classes/openFiles';
import { type Code, type LineFinder, handlersAround, lineFinder, readCode } from '../../java/classFile/code';
import { givesUp } from '../../java/classFile/codeScan';
import { forEachConversion } from '../../java/classFile/conversions';
import type { ClassFile, Member } from '../../java/classFile/parseClassFile';
import {
  type ReferenceVisitor,
  type SymbolicReference,
  forEachReference,
} from '../../java/classFile/symbolicReferences';
import type { LinkageError, Site } from './finding';

export interface CodeSite {
  readonly site: Site;
  readonly reference: SymbolicReference;
  /** The classes that the handlers around it catch, without those of handlers that only throw again or exit. */
  readonly caught: readonly string[];
}

export interface SiteFilter {
  /** Every class that a wanted reference may name. */
  readonly owners: ReadonlySet<string>;
  readonly isWanted: (reference: SymbolicReference) => boolean;
  readonly withConversions: boolean;
}

/** Few classes have a finding, so this parses the class again, and no site is kept of the others. */
export async function sitesIn(address: Address, filter: SiteFilter, files: OpenFiles): Promise<CodeSite[]> {
  const read = async (): Promise<CodeSite[]> => readSites(await files.classFileAt(address), address, filter);
  // A summary does not read what linking has no need of, such as line numbers. The finding stands without them.
  return (await files.attempt(address, [], read)) ?? [];
}

function readSites(
  classFile: ClassFile,
  address: Address,
  { owners, isWanted, withConversions }: SiteFilter,
): CodeSite[] {
  const sites: CodeSite[] = [];
  let last: { method: Member; code: Code; lineAt: LineFinder } | undefined;
  const visit: ReferenceVisitor = (reference, method, offset) => {
    if (!isWanted(reference)) return;
    if (last?.method !== method) {
      const code = readCode(method)!;
      last = { method, code, lineAt: lineFinder(code) };
    }
    const { name, descriptor } = method;
    const line = last.lineAt(offset);
    const site = { address, className: classFile.name, method: { name, descriptor }, offset, line };
    sites.push({ site, reference, caught: caughtAt(last.code, offset) });
  };
  forEachReference(classFile, visit, owners);
  if (withConversions) forEachConversion(classFile, visit);
  return sites;
}

function caughtAt(code: Code, offset: number): string[] {
  const around = handlersAround(code, offset);
  return around.flatMap((handler) => (handler.type && !givesUp(code, handler) ? handler.type : []));
}

export const CLASS_CHANGES: readonly LinkageError[] = [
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
  return caught.some((type) => catching.includes(type.replace(/^java\/lang\//, '')));
}
