// One run of one command: its engine, its output, and whether anything has gone wrong.
import { createReadStream, existsSync, statSync } from 'node:fs';
import { constants } from 'node:os';
import { type Address, fileAddress } from '../archive/address';
import { isPassedOver } from '../archive/passedOver';
import { type Problem, toProblem } from '../archive/problem';
import { Engine } from '../engine/engine';
import { resolvePath } from '../engine/resolvePath';
import type { Progress } from '../engine/sweep';
import type { Operation } from '../operation/operation';
import { type Options, type Values, usageError } from '../operation/option';
import { Session } from '../operation/session';
import { type SharedValues, engineOptionsOf, listedStart, resolveOptionsOf } from '../operation/sharedOptions';
import type { Scope } from '../search/scope';
import { expandWildcards } from './expandWildcards';
import type { Output } from './output';
import { ProblemLines } from './problemLines';

const STANDARD_INPUT = /^-(?:#|!\/|$)/;
const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;

export class Invocation extends Session {
  hasFailed = false;
  readonly problemLines: ProblemLines;

  constructor(
    private readonly options: SharedValues & { readonly json?: boolean; readonly quiet?: boolean },
    /** The flags that were given, by the key of their option. */
    readonly used: ReadonlyMap<string, string>,
    readonly output: Output,
    /** Is aborted when nobody reads the output any more. */
    private readonly controller = new AbortController(),
  ) {
    super(new Engine({ ...engineOptionsOf(options), mayBlock: true }), controller.signal, resolveOptionsOf(options));
    this.asking = options;
    this.problemLines = new ProblemLines(output, options);
    output.onClosed = (): void => controller.abort();
  }

  get isAborted(): boolean {
    return this.controller.signal.aborted;
  }

  /** A path, an address in any spelling, coordinates, or `-`. */
  async resolve(text: string): Promise<Address> {
    if (text === '') throw usageError('expected a path or an address, but it is empty');
    const { held } = this.engine;
    if (STANDARD_INPUT.test(text) && !held.files.has('-')) {
      if (process.stdin.isTTY) throw usageError('- reads an archive from standard input, but that is a terminal');
      await held.holdStream('-', process.stdin, this.signal);
    } else if (!held.files.has(text) && existsSync(text) && statSync(text).isFIFO()) {
      await held.holdStream(text, createReadStream(text), this.signal);
    }
    return resolvePath(this.engine, text, this.signal, this.resolving.repository);
  }

  /** What the PATHs cover. One that names nothing is reported and left out, unless the operation needs them all. */
  async scope(
    paths: readonly string[],
    { needsEverySource }: Pick<Operation, 'needsEverySource'> = {},
  ): Promise<Scope> {
    const { classPath } = this.options;
    const starts: Address[] = classPath ? [listedStart(classPath, paths)] : [];
    const expanded = process.platform === 'win32' ? paths.flatMap(expandWildcards) : paths;
    for (const path of expanded.length + starts.length > 0 ? expanded : ['.']) {
      try {
        starts.push(await this.resolve(path));
      } catch (error) {
        if (path === '' || needsEverySource) throw error;
        this.report(toProblem(error, fileAddress(path)));
      }
    }
    return needsEverySource ? this.scopeOfSources(starts, this.options) : this.scopeOver(starts, this.options);
  }

  /** Runs an operation. With `--json`, it prints each result's records, and the caller has nothing to print. */
  async *results<Table extends Options, Result>(
    operation: Operation<Table, Result>,
    scope: Scope,
    options: Values<Table>,
  ): AsyncGenerator<Result> {
    for await (const result of operation.run(this, scope, options)) {
      if (this.options.json) for (const record of operation.records?.(result, options) ?? []) this.output.json(record);
      yield result;
      if (this.output.isFull) await this.output.flush();
      if (this.isAborted) return;
    }
  }

  /** Prints the results as JSON, or else as these lines. False if there are none. */
  async list<Table extends Options, Result>(
    operation: Operation<Table, Result>,
    scope: Scope,
    options: Values<Table>,
    linesOf: (result: Result) => readonly string[],
  ): Promise<boolean> {
    let isFound = false;
    for await (const result of this.results(operation, scope, options)) {
      isFound = true;
      if (!this.options.json) for (const line of linesOf(result)) this.output.line(line);
    }
    return isFound;
  }

  /** The last word, such as that nothing was found. */
  conclude(verdict: string, isIncomplete = this.isIncomplete): void {
    this.note(isIncomplete ? `incomplete: ${verdict}` : verdict);
  }

  note(sentence: string): void {
    if (!this.options.quiet) this.output.note(sentence);
  }

  override spellOption(key: string, word = key): string {
    return `--${word}`;
  }

  override warn(notice: Omit<Problem, 'kind'>): void {
    this.output.problem(notice, 'warning');
  }

  override onProgress(progress?: Progress): void {
    this.output.progress(progress ? describeProgress(progress) : '');
  }

  /** Gradle runs in a process group of its own, which the terminal's Ctrl-C does not reach. */
  protected override askBuilds(projects: readonly Address[]): Promise<void> {
    const { onClosed } = this.output;
    return this.cleaningUp(() => super.askBuilds(projects)).finally(() => (this.output.onClosed = onClosed));
  }

  protected override afterBatch(): Promise<void> {
    return this.output.flush();
  }

  protected override onProblem(problem: Problem): void {
    const isFailure = isPassedOver(problem) ? this.options.strict : !this.problemLines.isWarning(problem);
    if (isFailure) this.hasFailed = true;
    this.problemLines.add(problem);
  }

  /** For work that writes files: Ctrl-C lets it clean up before it ends the process, and a closed pipe does not stop it. */
  async cleaningUp<Result>(work: () => Promise<Result>): Promise<Result> {
    const { controller, output } = this;
    output.onClosed = undefined;
    const interrupt = (name: NodeJS.Signals): void => controller.abort(name);
    for (const name of INTERRUPTS) process.once(name, interrupt);
    try {
      return await work();
    } finally {
      for (const name of INTERRUPTS) process.off(name, interrupt);
      if (this.isAborted) {
        await Promise.all([output.close(), this.close()]);
        endBy(controller.signal.reason as NodeJS.Signals);
      }
    }
  }

  close(): Promise<void> {
    if (this.asked?.size === 0) this.note('there is no Gradle build to ask');
    this.problemLines.end();
    return this.engine.close();
  }
}

/** Windows cannot send every signal, and ends with status 1 for the others, which would read as a plain "no". */
function endBy(signal: NodeJS.Signals): void {
  if (process.platform === 'win32') process.exit(128 + constants.signals[signal]);
  process.kill(process.pid, signal);
}

function describeProgress({ filesDone, files, bytesDone, bytes, isTotalKnown }: Progress): string {
  if (!isTotalKnown) return `${filesDone} of at least ${files} files`;
  return `${filesDone} of ${files} files, ${Math.floor((100 * bytesDone) / (bytes || 1))}%`;
}
