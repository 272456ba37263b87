// One run of a search or report: what it has found so far, and the message that says how complete that is.
import * as vscode from 'vscode';
import { isPassedOver } from '../../archive/passedOver';
import type { Problem } from '../../archive/problem';
import type { FileProgress } from '../../engine/quickSearch';
import type { ReportOptions } from '../../engine/report';
import type { ResolvedClassPath } from '../../projects/resolution';
import { describeGaps, describeUnbuilt, gapsOf } from '../../projects/shortfall';
import { counted, formatCount } from '../../search/records/counts';
import { isCancellation } from '../commands';
import { WARNING_ICON } from '../icons';
import { problemLines } from '../replaceFile';
import { describeError, describeProblem, describeUnread, incompleteFirst, withoutLinks } from '../wording';
import { ProblemList } from './problemList';
import type { ResultNode, ResultSink, ResultSource, Row } from './resultNode';
import { VisibleRows } from './visibleRows';

const PASSED_OVER = 'These may hold entries or classes, and Jardive did not look into them.';

export class ResultRun implements ResultSink {
  isRunning = true;
  /** It runs while the user types: it leaves the focus where it is, and is not kept among the earlier results. */
  isPreview = false;
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;
  private found: readonly ResultNode[] = [];
  summary?: string;
  readonly visible = new VisibleRows();
  private lastProgress?: FileProgress;
  private readonly reasons = new Set<string>();
  private lacksArchives = false;
  readonly problems: Problem[] = [];
  /** The class paths that it is about, as they were then. */
  readonly classPaths: ResolvedClassPath[] = [];
  private readonly gaps = new ProblemList('Missing from the class path', WARNING_ICON);
  private readonly unread = new ProblemList('Not read', WARNING_ICON);
  private readonly passedOver = new ProblemList('Passed over', new vscode.ThemeIcon('debug-step-over'), PASSED_OVER);
  private readonly lists = [this.gaps, this.unread, this.passedOver];

  constructor(
    readonly source: ResultSource,
    private readonly onChange: (what: 'nodes' | 'message') => void,
    private readonly onProblem: (text: string) => void,
  ) {}

  get nodes(): readonly ResultNode[] {
    const lists = this.lists.filter(({ isEmpty }) => !isEmpty).map(({ node }) => node);
    return lists.length > 0 ? [...lists, ...this.found] : this.found;
  }

  /** Why it is not the whole answer, in clauses. */
  get shortfall(): string[] {
    return [...this.reasons, ...(this.problems.length > 0 ? [describeUnread(this.problems)] : [])];
  }

  /** For what is copied or saved, which outlasts the view's sign of progress. */
  get shortfallSoFar(): string[] {
    return [...(this.isRunning && !this.signal.aborted ? ['it was still running'] : []), ...this.shortfall];
  }

  /** What leads a saved file, whatever the filter hides. */
  get shortfallRows(): Row[] {
    const clauses = this.shortfallSoFar;
    return clauses.length > 0 ? [{ incomplete: clauses.join('; ') }, ...this.lists.flatMap(({ rows }) => rows)] : [];
  }

  /** For the question before a file is replaced. */
  get missing(): string[] {
    return [...this.shortfallSoFar, ...problemLines(this.problems)];
  }

  message(shortfall = this.shortfall): string {
    const progress = this.lastProgress;
    const files = progress && `${formatCount(progress.filesDone)} of ${counted(progress.files, 'file')}`;
    const parts = [
      `${this.source.title}${this.summary ? `: ${this.summary}` : ''}.`,
      this.isRunning && (files ? `Reading, ${files}…` : 'Reading…'),
      this.lacksArchives && 'There are no archives to look in. Add an archive or folder in the Archives view.',
      ...this.visible.notes,
    ];
    const lines = [incompleteFirst(shortfall), parts.filter(Boolean).join(' ')];
    return lines.filter(Boolean).map(withoutLinks).join('\n');
  }

  async run(): Promise<void> {
    try {
      await this.source.run(this);
      this.lacksArchives = this.nodes.length === 0 && ((await this.source.where?.lacksArchives()) ?? false);
    } catch (error) {
      if (!isCancellation(error)) this.incomplete(`it failed (${describeError(error)})`);
    }
    this.isRunning = false;
  }

  stop(): void {
    if (this.isRunning && !this.signal.aborted) this.incomplete('stopped before the end');
    this.controller.abort();
  }

  show(nodes: readonly ResultNode[], summary: string): void {
    this.found = nodes;
    this.summary = summary;
    this.onChange('nodes');
  }

  progress(progress: FileProgress): void {
    this.lastProgress = progress;
    this.onChange('message');
  }

  problem(problem: Problem): void {
    this.onProblem(describeProblem(problem));
    this.problems.push(problem);
    (isPassedOver(problem) ? this.passedOver : this.unread).add(problem);
    this.onChange('nodes');
  }

  async runReport<Report extends { readonly problems: readonly Problem[] }>(
    run: (options: ReportOptions) => Promise<Report>,
  ): Promise<Report> {
    const report = await run({ signal: this.signal, onProgress: (progress) => this.progress(progress) });
    for (const problem of report.problems) this.problem(problem);
    return report;
  }

  incomplete(...clauses: string[]): void {
    for (const clause of clauses) this.reasons.add(clause);
    this.onChange('message');
  }

  follows(classPaths: readonly ResolvedClassPath[]): void {
    this.classPaths.push(...classPaths);
  }

  coversClassPaths(classPaths: readonly ResolvedClassPath[]): void {
    this.follows(classPaths);
    for (const gap of gapsOf(classPaths)) this.gaps.add(gap);
    this.incomplete(...describeGaps(classPaths), ...(this.source.ignoresOwnClasses ? [] : describeUnbuilt(classPaths)));
    this.onChange('nodes');
  }
}
