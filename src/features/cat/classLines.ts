// A class as lines of text: whole, as an outline, one member, or some lines.
import { type Address, escapeControls } from '../../archive/address';
import { ProblemError } from '../../archive/problem';
import type { ClassPath } from '../../classes/classPath';
import type { ClassDocument } from '../../engine/classText/classDocumentJobs';
import type { Declarer } from '../../engine/classText/jobs';
import { OBJECT, simpleTypeName } from '../../java/classFile/declaredTypes';
import { dottedName } from '../../java/className';
import { Lines, isJava } from '../../java/source/classText';
import type { Declaration } from '../../java/source/outline';
import { writtenNames } from '../../java/source/writtenNames';
import type { Session } from '../../operation/session';
import { Excerpts } from './excerpts';

export const VIEWS = ['outline', 'source', 'decompiled', 'bytecode'] as const;

/** Text is as it is in the class, so a face must escape it. */
export type Line = string | Origin;

/** A comment that says where the text is from. */
interface Origin {
  readonly origin: string;
  readonly isRealSource: boolean;
}

/** Where the class is, and the class path on which its supertypes are looked for. */
interface Request {
  readonly address: Address;
  readonly classPath?: ClassPath;
}

interface Part {
  readonly member?: string;
  readonly view?: (typeof VIEWS)[number];
  readonly lines?: string;
}

interface Shown extends Pick<ClassDocument, 'text' | 'view' | 'isKotlin'> {
  /** Unless it is real source, the text's first line says so too. */
  readonly heading: Origin;
  readonly excerpts: Excerpts;
  /** For decompiled text: the lines of the real source that each line, counted from 0, was made from. */
  readonly trueLines: ReadonlyMap<number, readonly number[]>;
}

const CLASS_VIEWS = { outline: 'source', source: 'source', decompiled: 'vineflower', bytecode: 'bytecode' } as const;
/** Up to this many characters, the whole class costs less than a second call would. */
const SHORT_CLASS = 6000;
const NAMED_MEMBERS = 40;

export async function* classLines(session: Session, request: Request, part: Part): AsyncGenerator<Line, void> {
  const { member, view, lines } = part;
  const { engine, signal } = session;
  const classes = await engine.browse('declarers', request, signal).result();
  const isAsWritten = view !== 'decompiled' && view !== 'bytecode';
  const files = isAsWritten ? await engine.browse('filesOfFacade', request.address, signal).result() : [];
  if (files.length > 0) return yield* facadeLines(session, request, classes[0], files, part);
  if (member) return yield* memberLines(session, request, classes, member, view);
  let shown = await show(session, request, view);
  // A bad range is refused before anything is printed.
  if (lines) return yield* [shown.heading, ...textLines(shown.text, lines)];
  const isWhole = view ? view !== 'outline' : ownText(shown, classes[0].name).length <= SHORT_CLASS;
  if (!isWhole && shown.isKotlin && shown.view === 'vineflower') shown = await show(session, request, 'outline');
  const { heading, excerpts } = shown;
  yield heading;
  const types = excerpts.typesNamed(classes[0].name);
  const outlined = types.length > 0 ? types : excerpts.membersOf(classes[0].name);
  if (isWhole || outlined.length === 0 || shown.view === 'kotlin') {
    yield* textLines(ownText(shown, classes[0].name));
    if (shown.view !== 'kotlin') return;
  } else {
    const parts = `${session.spellOption('member')} or ${session.spellOption('lines')}`;
    yield `// Outline of ${escapeControls(dottedName(classes[0].name))}, with line numbers. Pass ${parts} for the code.`;
    for (const declaration of outlined) yield* excerpts.outline(declaration);
  }
  for (const { name, members, address: found } of classes.slice(1).filter((it) => it.name !== OBJECT)) {
    const all = members.filter((it) => !classes[0].members.includes(it));
    const inherited = all.slice(0, NAMED_MEMBERS).join(', ') + (all.length > NAMED_MEMBERS ? ', …' : '');
    const remark = found ? inherited && `: ${inherited}` : ', which is not on the class path';
    yield escapeControls(`// Inherits from ${dottedName(name)}${remark}`);
  }
}

/** Without the heading. Of a long text, a nested class has only its own lines. */
function ownText({ text, heading, excerpts }: Shown, className: string): string {
  const type = /\$./.test(className) && text.length > SHORT_CLASS && excerpts.typesNamed(className).at(0);
  return type ? linesOf(text, type, excerpts) : text.slice(heading.isRealSource ? 0 : text.indexOf('\n') + 1);
}

/** Kotlin's facade of several files has no text of its own, so each file's class is shown in turn. */
async function* facadeLines(
  session: Session,
  { classPath }: Request,
  facade: Declarer,
  files: readonly Declarer[],
  { member, view, lines }: Part,
): AsyncGenerator<Line, void> {
  const names = files.map(({ name }) => escapeControls(dottedName(name)));
  if (member)
    return yield* memberLines(session, { classPath }, [{ ...facade, members: [] }, ...files], member, view, true);
  if (lines && files.length > 1)
    throw new ProblemError(
      'invalid',
      `it is made of ${files.length} files, so give the class of one: ${names.join(', ')}`,
    );
  for (const [at, { address }] of files.entries()) {
    if (files.length > 1) yield `// File ${at + 1} of ${files.length}: ${names[at]}`;
    const each = view ?? (files.length > 1 ? 'outline' : undefined);
    for await (const line of classLines(session, { address: address!, classPath }, { view: each, lines }))
      if (typeof line !== 'string' || !line.startsWith('// Inherits from ')) yield line;
  }
}

/** The nearest class that declares it gives the answer. Overloads further up are named. */
async function* memberLines(
  session: Session,
  { classPath }: Pick<Request, 'classPath'>,
  classes: readonly Declarer[],
  member: string,
  view: Part['view'],
  isFacade = false,
): AsyncGenerator<Line, void> {
  const [, name, list] = /^([^(]*)(?:\(([^)]*))?/.exec(member.replace(/\s+(?=\()/, '').trim())!;
  const above = classes.slice(1).filter(({ members }) => members.includes(name));
  const signatures: string[] = [];
  // Its text also has constructors and nested classes, but making it takes time.
  const mayHaveIt = classes[0].members.includes(name) || (above.length === 0 && !isFacade);
  let isFound = false;
  for (const declarer of mayHaveIt ? [classes[0], ...above] : above) {
    const shown = await show(session, { address: declarer.address!, classPath }, view);
    const { text, heading, excerpts, trueLines } = shown;
    const named = declarationsCalled(shown, name, declarer);
    const found = named.filter(({ parameters }) => list === undefined || parameters?.join() === typesIn(list));
    signatures.push(...named.map(({ parameters }) => `${name}(${parameters?.join(', ') ?? ''})`));
    if (found.length === 0) continue;
    yield heading;
    isFound = true;
    if (declarer !== classes[0])
      yield `// ${isFacade ? 'In' : 'Inherited from'} ${escapeControls(dottedName(declarer.name))}`;
    for (const declaration of found) {
      const { first, last } = excerpts.rangeOf(declaration);
      if (shown.view === 'kotlin') yield* textLines(linesOf(text, declaration, excerpts));
      else if (view === 'outline') yield* excerpts.outline(declaration);
      else {
        yield trueLines.size > 0 ? '' : `// Lines ${first}-${last}`;
        for (const [offset, line] of [...textLines(linesOf(text, declaration, excerpts))].entries()) {
          const original = trueLines.get(first - 1 + offset);
          yield original ? `${line} // line ${original.join(', ')}` : line;
        }
      }
    }
    if (isFacade) continue;
    const others = above
      .filter((it) => it !== declarer && it.name !== OBJECT)
      .map((it) => escapeControls(dottedName(it.name)));
    if (others.length > 0) yield `// ${name} is also declared in ${others.join(', ')}`;
    return;
  }
  if (!isFound) throw new ProblemError('not-found', escapeControls(whyNot(session, classes, member, name, signatures)));
}

function whyNot(
  session: Session,
  classes: readonly Declarer[],
  member: string,
  name: string,
  signatures: readonly string[],
): string {
  const className = dottedName(classes[0].name);
  if (signatures.length > 0) return `${className} has no ${member}. It has ${[...new Set(signatures)].join(', ')}.`;
  const members = [...new Set(classes.flatMap((it) => it.members))];
  if (members.includes(name))
    return `${className} has ${name}, but not in its source. Pass ${session.spellOption('view', 'bytecode')}.`;
  const { distance } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const farness = (other: string): number => {
    const [one, two] = [name, other].map((it) => it.toLowerCase());
    return two.includes(one) ? 1 : distance(one, two);
  };
  const near = members.sort((a, b) => farness(a) - farness(b)).slice(0, 8);
  const absent = classes.filter(({ address }) => !address).map((it) => dottedName(it.name));
  const unseen = absent.length > 0 ? ` It may inherit it from ${absent.join(', ')}, which could not be found.` : '';
  return `${className} has no member ${name}.${unseen} The nearest names: ${near.join(', ')}. ${session.spellOption('view', 'outline')} lists all.`;
}

/** Beyond Java, a member may be asked for as it was written, or as a stack trace names it. */
function declarationsCalled({ excerpts, isKotlin, view }: Shown, wanted: string, declarer: Declarer): Declaration[] {
  const members = excerpts.membersOf(declarer.name);
  const exact = members.filter((it) => isCalled(it, wanted, declarer));
  if (exact.length > 0 || (isJava(excerpts) && !isKotlin) || view === 'bytecode') return exact;
  // The decompiler makes a name such as `plus-h4sH` one of Java.
  if (isJava(excerpts))
    return members.filter(({ name }) => [name, name.replace('_', '-')].flatMap(writtenNames).includes(wanted));
  return declarer.members.includes(wanted) ? members.filter(({ name }) => writtenNames(wanted).includes(name)) : [];
}

function isCalled({ kind, name }: Declaration, wanted: string, { name: className }: Declarer): boolean {
  if (kind === 'constructor') return ['<init>', 'new', className.split(/[/$]/).at(-1)].includes(wanted);
  return name === wanted;
}

/** As `Declaration.parameters` has them. A model may give the parameters' names too. */
function typesIn(list: string): string {
  let erased = list.replaceAll('...', '[] ');
  while (/<[^<>]*>/.test(erased)) erased = erased.replace(/<[^<>]*>/g, '');
  return erased
    .split(',')
    .map((parameter) => simpleTypeName(parameter.replace(/^[^:]*:|\?/g, '').replace(/^\s*(?:final\s+)?(\S*).*/, '$1')))
    .join();
}

async function show(
  session: Session,
  { address, classPath }: Request,
  wanted: Part['view'] = 'source',
): Promise<Shown> {
  const { engine, signal } = session;
  const request = { address, classPath, view: CLASS_VIEWS[wanted], sought: wanted === 'outline' ? {} : undefined };
  const document = await engine.browse('classDocument', request, signal).result();
  const { text, view, language, source, problem, sourceProblem, metadataProblem, mismatch, isKotlin } = document;
  if (mismatch) session.note(`the source in ${session.show(source!)} is not what was compiled: ${mismatch}`);
  if (metadataProblem && wanted === 'outline' && view !== 'source') session.report(metadataProblem);
  if (sourceProblem && request.view === 'source')
    session.report({ ...sourceProblem, message: `its sources were not read: ${sourceProblem.message}` });
  if (problem) session.report({ ...problem, message: `not decompiled: ${problem.message}` });
  const lines = new Lines(text);
  const nodes = await engine.browse('classOutline', request, signal).result();
  const declarationOf = ({ range, nameRange, children, ...rest }: (typeof nodes)[number]): Declaration => ({
    ...rest,
    start: lines.offsetAt(range.start),
    end: lines.offsetAt(range.end),
    nameSpan: { start: lines.offsetAt(nameRange.start), end: lines.offsetAt(nameRange.end) },
    children: children.map(declarationOf),
  });
  const excerpts = new Excerpts(text, nodes.map(declarationOf), language);
  const trueLines = await engine.browse('trueLines', request, signal).result();
  const isRealSource = view === 'source';
  const caution =
    trueLines.size === 0
      ? ''
      : ` With ${session.spellOption('member')}, comments give the lines that stack traces name.`;
  // The first line of other text names the decompiler, and says what may be missing.
  const origin = isRealSource
    ? `// Source: ${session.show(source!)}`
    : text.slice(0, text.indexOf('\n')).replace(/\.?$/, '.') + caution;
  return { text, view, isKotlin, excerpts, trueLines, heading: { origin, isRealSource } };
}

function linesOf(text: string, declaration: Declaration, excerpts: Excerpts): string {
  const { first, last } = excerpts.rangeOf(declaration);
  return text
    .split('\n')
    .slice(first - 1, last)
    .join('\n');
}

/** With a range such as `120-160`, only those lines, each with its number. */
export function* textLines(text: string, range?: string): Generator<string, void> {
  const lines = text.replace(/\r?\n$/, '').split(/\r\n?|\n/);
  if (!range) return yield* lines;
  const [, from, dash, to] = /^\s*(\d+)\s*(?:([-:,]|\.\.)\s*(\d*))?\s*$/.exec(range) ?? [];
  const [first, last] = [Number(from), Math.min(dash ? Number(to || Infinity) : Number(from), lines.length)];
  if (!(first >= 1 && first <= last)) {
    throw new ProblemError('invalid', `expected a range of lines within 1-${lines.length}, but got ${range}`);
  }
  for (let number = first; number <= last; number++) yield `${number}\t${lines[number - 1]}`;
}
