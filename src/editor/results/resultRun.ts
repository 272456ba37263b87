// One run of a search or report: what it has found so far, and the message that says how complete that is.
import * as vscode from 'vscode';
import { isPassedOver } from '../../archive/passedOver';
import type { Problem } from '../../archive/problem';
import type { FileProgress } from '../../engine/quickSearch';
import type { ReportOptions } from '../../engine/report';
import { counted, formatCount } from '../../search/records/counts';
import { isCancellation } from '../commands';
import { WARNING_ICON } from '../icons';
import { describeError, describeProblem, describeUnread, withoutLinks } from '../wording';
import { ProblemGroup } from './problemGroup';
import type { ResultNode, ResultSink, ResultSource } from './resultNode';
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
  private readonly notes: string[] = [];
  private readonly problems: Problem[] = [];
  private readonly unread = new ProblemGroup('Not read', WARNING_ICON);
  private readonly passedOver = new ProblemGroup('Passed over', new vscode.ThemeIcon('debug-step-over'), PASSED_OVER);

  constructor(
    readonly source: ResultSource,
    private readonly onChange: (what: 'nodes' | 'message') => void,
    private readonly onProblem: (text: string) => void,
  ) {}

  get nodes(): readonly ResultNode[] {
    const groups = [this.unread, this.passedOver].filter(({ count }) => count > 0).map(({ node }) => node);
    return groups.length > 0 ? [...groups, ...this.found] : this.found;
  }

  get message(): string {
    const { lastProgress: progress, problems } = this;
    const files = progress && `${formatCount(progress.filesDone)} of ${counted(progress.files, 'file')}`;
    const parts = [
      `${this.source.title}${this.summary ? `: ${this.summary}` : ''}.`,
      this.isRunning && (files ? `Reading, ${files}…` : 'Reading…'),
      ...this.notes,
      problems.length > 0 && `${describeUnread(problems)}.`,
      ...this.visible.notes,
    ];
    return withoutLinks(parts.filter(Boolean).join(' '));
  }

  async run(): Promise<void> {
    try {
      await this.source.run(this);
      if (this.nodes.length === 0 && (await this.source.where?.lacksArchives())) {
        this.incomplete('There are no archives to look in. Add an archive or folder in the Archives view.');
      }
    } catch (error) {
      if (!isCancellation(error)) this.incomplete(`Failed: ${describeError(error)}.`);
    }
    this.isRunning = false;
  }

  stop(): void {
    if (this.isRunning && !this.signal.aborted) this.incomplete('Stopped before the end.');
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

  incomplete(reason: string): void {
    this.notes.push(reason);
    this.onChange('message');
  }
}
