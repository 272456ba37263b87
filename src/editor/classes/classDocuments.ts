// Classes as read-only Java documents: their text in each view, and opening one at a location.
import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import { type Address, escapeControls, formatAddress, isSameAddress, nameOf } from '../../archive/address';
import { ProblemError } from '../../archive/problem';
import { withStatus } from '../progress';
import type { ClassDocument, DocumentRequest, Located, OutlineNode } from '../../engine/classText/classDocumentJobs';
import type { ClassView, Range } from '../../java/source/classText';
import { languageOf } from '../../java/source/language';
import type { CodeLocation } from '../../java/source/locate';
import { markedUtf8 } from '../../search/text/utf8';
import { setContext } from '../commands';
import { SCHEME, entryUri, locate } from '../documents/entryUri';
import { beginOpening, showEntry, switchView } from '../documents/tabs';
import { activeEntryUri } from '../selection';
import type { Services } from '../services';
import { describeProblem } from '../wording';
import { VIEWS, type ViewName, documentUri, uriFor } from './classUris';
import { Cursors, type Placement } from './cursors';
import { InterimTexts, type Reading, showsDeclarations } from './interimTexts';
import { LANGUAGE_IDS } from './languages';

export const CLASS_DOCUMENTS: vscode.DocumentSelector = LANGUAGE_IDS.map((language) => ({ scheme: SCHEME, language }));

/** A class that takes longer than this shows its declarations first, and its code when that is ready. */
const PROMPT_MILLISECONDS = 150;
const MORE_TIME_FACTOR = 4;

/** The seconds that the user has granted to classes which met the decompiler's limit, by `familyKey`. */
const grantedTime = new Map<string, number>();

export interface Target {
  readonly uri: vscode.Uri;
  readonly ranges: readonly vscode.Range[];
  /** The entry of real source that the document shows. */
  readonly source?: Address;
}

/** The first that can be shown of a class. */
interface Prompt {
  /** Absent if it is slow, and has no declarations to show meanwhile. */
  readonly target?: Target;
  /** Set if the target is in the declarations. It resolves when the code has been filled in. */
  readonly filled?: Promise<Reading>;
  readonly whole: Promise<Target>;
}

/** For the text that the document has now. Nothing for one that is neither a class nor an entry of source. */
export function requestOf(uri: vscode.Uri): (DocumentRequest & { readonly view: ClassView }) | undefined {
  if (isSourceEntry(uri)) return requestFor(locate(uri).address, 'source');
  if (showsDeclarations(uri)) return { address: locate(uri).address, view: 'declarations' };
  const isClass = uri.scheme === SCHEME && Object.hasOwn(VIEWS, uri.query);
  return isClass ? requestFor(locate(uri).address, uri.query as ViewName) : undefined;
}

export function isSourceEntry(uri: vscode.Uri): boolean {
  return uri.scheme === SCHEME && languageOf(uri.path) !== undefined && !Object.hasOwn(VIEWS, uri.query);
}

function requestFor(address: Address, name: ViewName): DocumentRequest & { readonly view: ClassView } {
  return { address, view: VIEWS[name], maxDecompileTime: grantedTime.get(familyKey(address)) };
}

/** The same for a class and those nested in it. */
function familyKey(address: Address): string {
  return formatAddress(address).replace(/(\$[^/\\#]*)?\.class$/, '');
}

function isSame(address: Address, uri: vscode.Uri): boolean {
  return isSameAddress(address, locate(uri).address);
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** A class that cannot be read has a document that says why, and nothing in it to find. */
export function unlessUnreadable(error: unknown): undefined {
  if (error instanceof ProblemError && error.kind !== 'not-found') return undefined;
  throw error;
}

export class ClassDocuments {
  private readonly facts = new Map<string, Omit<ClassDocument, 'text'>>();
  private readonly cursors = new Cursors();
  private readonly interims = new InterimTexts({
    outlines: (uri) => this.outlinesOf(uri),
    reload: (uri) => this.services.documents.renderAgain(uri),
  });
  /** The documents for whose whole text VS Code is waiting. */
  private readonly awaited = new Set<string>();
  private readonly openedAtLine = new vscode.EventEmitter<vscode.Uri>();
  /** A document was opened for a line of its original source. */
  readonly onDidOpenAtLine = this.openedAtLine.event;

  private readonly changedFacts = new vscode.EventEmitter<void>();
  readonly onDidChangeFacts = this.changedFacts.event;

  constructor(private readonly services: Services) {
    for (const name of Object.keys(VIEWS) as ViewName[]) {
      services.documents.addView(name, async (address) => markedUtf8(await this.render(address, name)));
    }
    services.context.subscriptions.push(
      this.cursors,
      this.interims,
      this.openedAtLine,
      this.changedFacts,
      // This also tells of a document that only changes its language.
      vscode.workspace.onDidCloseTextDocument(
        ({ uri, isClosed }) => isClosed && this.facts.delete(uri.toString()) && this.updateContext(),
      ),
    );
  }

  /** What an open document turned out to be. */
  factsOf(uri: vscode.Uri): Omit<ClassDocument, 'text'> | undefined {
    return this.facts.get(uri.toString());
  }

  /** The document that shows a class, which is its outer class's if it is nested, and the locations in its whole text. */
  async targetOf(address: Address, locations: readonly CodeLocation[], name: ViewName = 'source'): Promise<Target> {
    const target = await this.inWholeText(address, locations, name);
    await this.interims.end(target.uri);
    return target;
  }

  /**
   * As `targetOf`, for a place that VS Code is to open at once. In a slow class it is among the declarations, and the
   * cursor follows it when the code is filled in.
   */
  async targetNow(address: Address, location: CodeLocation, name: ViewName = 'source'): Promise<Target> {
    const { target, whole } = await this.prompt(address, location, name);
    return target ?? whole;
  }

  /** As `targetNow` is to `targetOf`, for `targetFrom`. */
  async targetNowFrom(from: vscode.Uri, address: Address, location: CodeLocation): Promise<Target> {
    // A loose class may lead to a project's own source, and CFR's view stays within its class.
    const prompt = address.steps.length > 0 && from.query !== 'cfr' && (await this.prompt(address, location));
    return prompt && prompt.filled ? prompt.target! : this.targetFrom(from, address, [location]);
  }

  /** As `targetOf`, but within the class that `from` shows, the view that the user chose stays. */
  async targetFrom(from: vscode.Uri, address: Address, locations: readonly CodeLocation[]): Promise<Target> {
    const target = await this.targetOf(address, locations);
    if (isSourceEntry(from)) return target.source && isSame(target.source, from) ? { ...target, uri: from } : target;
    // One file of Kotlin or Scala is the source of many top-level classes.
    const shown = from.query === 'source' && this.factsOf(from)?.source;
    if (shown && target.source && isSameAddress(shown, target.source)) return { ...target, uri: from };
    const isSameClass = from.scheme === SCHEME && isSame(locate(target.uri).address, from);
    return isSameClass && target.uri.query !== from.query
      ? this.targetOf(address, locations, from.query as ViewName)
      : target;
  }

  /** The document that `targetOf` will most likely give. It costs no decompiling. */
  async uriOf(address: Address, sought: CodeLocation = {}, name: ViewName = 'source'): Promise<vscode.Uri> {
    await this.services.virtualFiles.hold([address]);
    const job = this.services.engine.browse('whereShown', { address, sought, view: VIEWS[name] });
    return uriFor(address, name, await job.result().catch(unlessUnreadable));
  }

  /**
   * Without a location, a top-level class opens at its declaration, and from then on where it was left. The tab opens
   * at once even for a slow class, so that nothing comes to the front after the user has moved on.
   */
  async open(
    address: Address,
    location: CodeLocation | undefined,
    options: vscode.TextDocumentShowOptions,
  ): Promise<void> {
    const isWanted = beginOpening();
    const { target: prompt, filled, whole } = await this.prompt(address, location ?? {});
    const uri = prompt?.uri ?? (await this.uriOf(address, location));
    if (!isWanted()) return;

    const wasVisited = this.cursors.wasVisited(uri);
    const placementIn = ({ uri: found, ranges }: Target): Placement | undefined => {
      const range = found.toString() === uri.toString() ? ranges.at(0) : undefined;
      if (!range || location || !isSame(address, uri)) return range && { range };
      return wasVisited ? undefined : { range: range.with({ end: range.start }), isDeclaration: true };
    };
    const place = this.cursors.claim(uri);
    if (location?.line && !location.used) this.openedAtLine.fire(uri);
    await showEntry(uri, { ...options, selection: prompt && placementIn(prompt)?.range });
    const target = await whole;
    // The user may have moved on before the declarations came on screen.
    await this.interims.end(uri);
    const reading = await filled;
    // Where the decompiler gave up, a nested class is shown as its own bytecode, and not within the outer class.
    const isMisled = target.uri.path !== uri.path && isWanted() && activeEntryUri()?.toString() === uri.toString();
    if (isMisled) return switchView(uri, target.uri, { preserveFocus: true, selection: target.ranges.at(0) });
    const placement = placementIn(target);
    if (!placement || reading === 'moved') return;
    // Among the declarations, a statement or a constant could only be stood in for by its member.
    const isDue = reading === 'stayed' ? !placement.isDeclaration : !prompt || filled || placement.isDeclaration;
    if (isDue) place(placement);
  }

  /** The seconds that `allowMoreTime` would give. */
  moreTimeFor(address: Address): number {
    const { maxDecompileTime } = this.services.engine.settings.limits;
    return MORE_TIME_FACTOR * Math.max(maxDecompileTime, grantedTime.get(familyKey(address)) ?? 0);
  }

  /** For this class alone, and as long as the window is open. */
  allowMoreTime(address: Address): void {
    grantedTime.set(familyKey(address), this.moreTimeFor(address));
    this.services.documents.renderAgain();
  }

  private async inWholeText(address: Address, locations: readonly CodeLocation[], name: ViewName): Promise<Target> {
    const { engine, virtualFiles } = this.services;
    await virtualFiles.hold([address]);
    // No signal: cancelling would end the decompiler, and the next class would wait for a new one.
    const job = engine.browse('locateInClass', { ...requestFor(address, name), locations, sought: locations.at(0) });
    const located: Located | undefined = await job.result().catch(unlessUnreadable);
    const source = located?.view === 'source' ? located.source : undefined;
    return { uri: uriFor(address, name, located), ranges: located?.ranges.map(toRange) ?? [], source };
  }

  private async prompt(address: Address, location: CodeLocation, name: ViewName = 'source'): Promise<Prompt> {
    const uri = await this.uriOf(address, location, name);
    // VS Code knows where a class that was visited was left, in lines of the whole text.
    const mayBegin = (): boolean =>
      this.interims.mayBegin(uri) &&
      !this.awaited.has(uri.toString()) &&
      (this.interims.isInterim(uri) || !this.cursors.wasVisited(uri));
    const request = { address, view: 'declarations', locations: [location] } as const;
    const early = mayBegin() && this.services.engine.browse('locateInClass', request).result().catch(unlessUnreadable);
    const locating = (): Promise<Target> => this.inWholeText(address, [location], name);
    const whole = Promise.resolve(withStatus(`Reading ${nameOf(address)}`, locating));
    const [target, declared] = await Promise.all([Promise.race([whole, pause(PROMPT_MILLISECONDS, undefined)]), early]);
    if (target) await this.interims.end(target.uri);
    if (target || !declared || !mayBegin()) return { target, whole };
    const ranges = declared.ranges.map(toRange);
    return { target: { uri, ranges }, filled: this.interims.begin(uri, ranges.at(0)?.start, whole), whole };
  }

  /** A class that has become unreadable has none, and its document says why. */
  private outlinesOf(uri: vscode.Uri): Promise<OutlineNode[][]> {
    const whole = requestFor(locate(uri).address, uri.query as ViewName);
    const outlineOf = (request: DocumentRequest): Promise<OutlineNode[]> =>
      this.services.engine
        .browse('classOutline', request)
        .result()
        .catch(() => []);
    return Promise.all([outlineOf({ ...whole, view: 'declarations' }), outlineOf(whole)]);
  }

  private async render(address: Address, name: ViewName): Promise<string> {
    const { engine, log } = this.services;
    const uri = entryUri(address, name);
    const request = requestFor(address, name);
    const view = this.interims.isInterim(uri) ? 'declarations' : request.view;
    if (view === request.view) this.awaited.add(uri.toString());
    try {
      const { text, ...facts } = await engine.browse('classDocument', { ...request, view }).result();
      for (const problem of [facts.problem, facts.sourceProblem, facts.metadataProblem])
        if (problem) log.warn(describeProblem(problem));
      this.facts.set(documentUri(address, name, facts.source).toString(), facts);
      this.updateContext();
      return text;
    } catch (error) {
      unlessUnreadable(error);
      return `// ${escapeControls(`${nameOf(address)} cannot be shown: ${(error as Error).message}`)}\n`;
    } finally {
      if (this.awaited.delete(uri.toString())) this.interims.noteViews(uri);
    }
  }

  /** A list, because each editor group has buttons of its own. */
  private updateContext(): void {
    const having = (fact: 'source' | 'isKotlin'): string[] =>
      [...this.facts].flatMap(([uri, it]) => (it[fact] ? uri : []));
    setContext('withSource', having('source'));
    setContext('withKotlin', having('isKotlin'));
    this.changedFacts.fire();
  }
}
