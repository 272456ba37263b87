// Runs a decompiler so that its text means what the class means, or says where it may not.
import { isLocal } from '../java/behaviour/implied';
import { TAG } from '../java/classFile/constantPool';
import { ownInnerClass } from '../java/classFile/declaredSymbols';
import type { ClassFile } from '../java/classFile/parseClassFile';
import type { Step } from '../java/flow/traceValues';
import type { ClassText, DecompilerName } from '../java/source/classText';
import { declarationOf } from '../java/source/declarationOf';
import { foldMetadata } from '../java/source/foldMetadata';
import { type Declaration, outline } from '../java/source/outline';
import { unicodeEscaped } from '../java/source/stringLiteral';
import { withDollarNames } from './dollarNames';
import { type Edit, editDraft } from './editDraft';
import { type Doubt, findDoubts, findPseudoCode } from './findDoubts';
import { loadDecompiler } from './loadDecompiler';
import {
  type Prepared,
  type PreparedMethod,
  type Remedies,
  type Remedy,
  keyOf,
  prepareClasses,
} from './prepareClasses';
import { type Decompiled, type Draft, type Request, DECOMPILER_TITLES, DOUBT_MARK } from './protocol';
import { restoreConversions } from './restoreConversions';
import { countFailures } from './runVineflower';
import { trueLinesOf } from './trueLinesOf';

interface Attempt {
  readonly prepared: Prepared;
  readonly draft: Draft;
  readonly shown: ClassText;
  readonly doubts: readonly Doubt[];
}

const NAMED_DOUBLES = [Math.PI, Math.E, Number.MAX_VALUE, Number.MIN_VALUE];
/** What would steer a terminal, reorder a line or not survive UTF-8. It can only be in a literal or a name. */
const UNPRINTABLE = /(?!\n)[\p{Cc}\p{Cs}\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff]/gu;

export async function decompileFaithfully(request: Request): Promise<Decompiled> {
  const remedies = new Map<string, Remedy[]>();
  let best = await attempt(request, remedies);
  for (let last = best; addRemedies(remedies, last.doubts);) {
    last = await attempt(request, remedies);
    if (last.doubts.length < best.doubts.length) best = last;
  }

  const { edits, doubts, repairs } = await settle(request, best);
  const settled = editDraft(best.draft, edits);
  const folded = editDraft(settled, foldMetadata(settled.text));
  const draft = editDraft(folded, escapesOf(folded.text));
  const { text, tokens } = draft;
  const trueLines = trueLinesOf(draft, best.prepared);
  return { text, tokens, trueLines, doubts, failures: draft.failures - repairs, missing: [...best.prepared.missing] };
}

async function attempt(request: Request, remedies: Remedies): Promise<Attempt> {
  const prepared = prepareClasses(request, remedies);
  const isVineflower = request.decompiler === 'vineflower';
  const changed = {
    ...request,
    classes: prepared.classes,
    keepsLiterals: [...prepared.family.values()].some(hasLongDouble),
    namesClasses: prepared.methods.some(createsItself),
  };
  const decompile = await loadDecompiler(request.decompiler);
  const written = await withDollarNames(isVineflower ? prepared.dollarNames : [], changed, decompile);
  const draft = restoreConversions(written, prepared.casts);
  const { text, tokens } = draft;
  const shown = { view: request.decompiler, text, tokens, family: prepared.family, declarations: outline(text) };
  // Without tokens, the members of CFR's text cannot all be told apart.
  const doubts = isVineflower ? findDoubts(draft, shown, prepared) : findPseudoCode(shown);
  return { prepared, draft, shown, doubts };
}

/** Vineflower writes a double with many digits as the nearest float: 2147483647.0 becomes 2.1474836E9F. */
function hasLongDouble({ pool }: ClassFile): boolean {
  return [...Array(pool.count).keys()].some((index) => {
    if (pool.tag(index) !== TAG.Double) return false;
    const size = Math.abs((pool.constant(index) as { value: number }).value);
    const isShort = Number(size.toPrecision(6)) === size && size < 1e15 && (size > 1e-15 || size === 0);
    return Number.isFinite(size) && !isShort && !NAMED_DOUBLES.includes(size);
  });
}

/** As Kotlin's lambdas do. Java cannot say that of an anonymous class. */
function createsItself({ classFile, traced }: PreparedMethod): boolean {
  const isOwn = ({ mnemonic, gives }: Step): boolean => mnemonic === 'new' && gives === `L${classFile.name};`;
  return isLocal(classFile) && !ownInnerClass(classFile)!.simpleName && (traced?.steps.some(isOwn) ?? false);
}

/** Gives each method in doubt the next remedy that it has not had. False if none is left. */
function addRemedies(remedies: Map<string, Remedy[]>, doubts: readonly Doubt[]): boolean {
  let isFresh = false;
  for (const { keys = [], remedies: offered = [] } of doubts) {
    const had = remedies.get(keys[0]) ?? [];
    const next = offered.find((remedy) => !had.includes(remedy));
    if (next) for (const key of keys) remedies.set(key, [...had, next]);
    isFresh ||= next !== undefined;
  }
  return isFresh;
}

/** Each member that is still in doubt is taken from CFR, if that does better, and gets a comment either way. */
async function settle(request: Request, best: Attempt): Promise<{ edits: Edit[]; doubts: number; repairs: number }> {
  const own = best.shown;
  // If CFR fails as well, the comments are all that can be done.
  const second = best.doubts.some(mayBorrow)
    ? await attempt({ ...request, decompiler: 'cfr' }, new Map()).catch(() => undefined)
    : undefined;
  const marks = new Map<number, Edit>();
  const borrowed: Edit[] = [];
  for (const doubt of best.doubts) {
    const start = own.text.lastIndexOf('\n', doubt.at) + 1;
    if (marks.has(start) || borrowed.some(({ end }) => doubt.at < end)) continue;
    const replacement = second && mayBorrow(doubt) ? borrowMethod(own, second, doubt.method!) : undefined;
    if (replacement) borrowed.push(replacement);
    const reason = doubt.reason.replace(/[\p{Cc}\\]/gu, ' ');
    const why = `In ${DECOMPILER_TITLES[own.view as DecompilerName]}'s text ${reason}${replacement ? ", so this is CFR's" : ''}.`;
    const indent = /^ */.exec(own.text.slice(start, doubt.at))![0];
    const text = `${indent}${DOUBT_MARK}\n${indent}// ${why}\n`;
    marks.set(start, { start: replacement ? startOfRemarks(own.text, start) : start, end: start, text });
  }
  const repairs = borrowed.reduce((sum, { start, end }) => sum + countFailures(own.text.slice(start, end)), 0);
  const edits = [...borrowImports(own.text, second?.draft.text ?? '', borrowed), ...marks.values(), ...borrowed];
  return { edits, doubts: marks.size, repairs };
}

/**
 * The two move different assignments from a constructor to the fields, so only methods can be exchanged. Within an
 * anonymous or local class, each has its own names for the variables around it.
 */
function mayBorrow({ method }: Doubt): boolean {
  return method !== undefined && !method.member.name.startsWith('<') && !isLocal(method.classFile);
}

/** Vineflower's comments above a method are about its own text, and go with it. */
function startOfRemarks(text: string, start: number): number {
  const above = text.lastIndexOf('\n', start - 2) + 1;
  return above < start && /^ *\/\/ /.test(text.slice(above, start)) ? startOfRemarks(text, above) : start;
}

function escapesOf(text: string): Edit[] {
  return [...text.matchAll(UNPRINTABLE)].map(({ 0: character, index: start }) => ({
    start,
    end: start + 1,
    text: unicodeEscaped(character),
  }));
}

/** How CFR marks what it could not structure. */
const TROUBLE = /Decompilation failed|\*\* (?:GOTO|continue|break|case|while|if)|\blbl-?\d+:/;
const IMPORT = /^import (?:[\w$]+\.)+([\w$]+);\n/gm;

/**
 * Puts CFR's version of a method in the place of Vineflower's. Nothing unless both texts have the method, and CFR's
 * agrees with the bytecode, or at least looks sound where Vineflower has none.
 */
function borrowMethod(own: ClassText, other: Attempt, method: PreparedMethod): Edit | undefined {
  const [to, from] = [own, other.shown].map((text) => declarationOf(text, method.classFile, method.member));
  const isMethod = (it?: Declaration): it is Declaration => it?.kind === 'method';
  if (!isMethod(to) || !isMethod(from) || to.name !== from.name || String(to.parameters) !== String(from.parameters))
    return undefined;
  const text = other.draft.text.slice(from.start, from.end);
  if (TROUBLE.test(text)) return undefined;
  const same = other.prepared.methods.filter((it) => keyOf(it) === keyOf(method));
  const isBetter =
    countFailures(own.text.slice(to.start, to.end)) > 0 ||
    findDoubts(other.draft, other.shown, other.prepared, same).length === 0;
  return isBetter ? { start: to.start, end: to.end, text } : undefined;
}

/** Adds those of the other text's imports that the borrowed methods need. */
function borrowImports(own: string, other: string, borrowed: readonly Edit[]): Edit[] {
  const words = new Set(borrowed.flatMap(({ text }) => text.match(/[\w$]+/g) ?? []));
  const present = [...own.matchAll(IMPORT)];
  const lacking = [...other.matchAll(IMPORT)].filter(
    ([, name]) => words.has(name) && !present.some((it) => it[1] === name),
  );
  const start = present.at(0)?.index ?? /^package .*;\n+/.exec(own)?.[0].length ?? 0;
  return lacking.length === 0 ? [] : [{ start, end: start, text: lacking.map(([line]) => line).join('') }];
}
