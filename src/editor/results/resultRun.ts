// One run of a search or report: what it has found so far, and the message that says how complete that is.
import { nameOf } from '../../archive/address';
import type { Problem } from '../../archive/problem';
import type { FileProgress } from '../../engine/quickSearch';
import { isCancellation } from '../commands';
import { WARNING_ICON } from '../icons';
import { counted, describeError, describeProblem, formatCount, withoutFlags, withoutLinks } from '../wording';
import type { ResultNode, ResultSink, ResultSource } from './resultNode';
import { VisibleRows } from './visibleRows';

const MAX_PROBLEM_NODES = 1000;

export class ResultRun implements ResultSink {
  isRunning = true;
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;
  private found: readonly ResultNode[] = [];
  summary?: string;
  readonly visible = new VisibleRows();
  private lastProgress?: FileProgress;
  private readonly notes: string[] = [];
  private problemCount = 0;
  private readonly problemNodes: ResultNode[] = [];
  private readonly problemGroup: ResultNode = { label: 'Not read', icon: WARNING_ICON, children: this.problemNodes };

  constructor(
    readonly source: ResultSource,
    private readonly onChange: (what: 'nodes' | 'message') => void,
    private readonly onProblem: (text: string) => void,
  ) {}

  get nodes(): readonly ResultNode[] {
    return this.problemCount > 0 ? [this.problemGroup, ...this.found] : this.found;
  }

  get message(): string {
    const { lastProgress: progress, problemCount } = this;
    const files = progress && `${formatCount(progress.filesDone)} of ${counted(progress.files, 'file')}`;
    const parts = [
      `${this.source.title}${this.summary ? `: ${this.summary}` : ''}.`,
      this.isRunning && (files ? `Reading, ${files}…` : 'Reading…'),
      ...this.notes,
      problemCount > 0 && `${counted(problemCount, 'item')} could not be read.`,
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
    const { address } = problem;
    const description = withoutFlags(problem.message);
    const tooltip = describeProblem(problem);
    this.onProblem(tooltip);
    if (++this.problemCount <= MAX_PROBLEM_NODES) {
      this.problemNodes.push({ label: nameOf(address), description, tooltip, address, icon: null });
    }
    const rest = this.problemCount > MAX_PROBLEM_NODES ? ', all of them in the Jardive log' : '';
    this.problemGroup.description = formatCount(this.problemCount) + rest;
    this.onChange('nodes');
  }

  incomplete(reason: string): void {
    this.notes.push(reason);
    this.onChange('message');
  }
}
