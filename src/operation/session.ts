// What an operation gets from the face that runs it: an engine, class paths, and someone to tell of problems.
import { type Address, fileAddress, formatAddress } from '../archive/address';
import { isPassedOver } from '../archive/passedOver';
import { type Problem, ProblemError, type ProblemValue, toProblem } from '../archive/problem';
import type { Jdk } from '../classes/classPath';
import { readClassPaths, scopeOfClassPaths } from '../engine/classPaths';
import type { Engine } from '../engine/engine';
import type { ReportOptions } from '../engine/report';
import type { Progress, SweepBatch } from '../engine/sweep';
import { type ClassMatch, copiesOf } from '../engine/which';
import type { ResolveOptions, ResolvedClassPath } from '../projects/resolution';
import { describeUnbuilt, withMend } from '../projects/shortfall';
import type { Match } from '../search/findMatches';
import { DELETED } from '../search/records/matchRecord';
import { type Scope, scopeOf } from '../search/scope';
import { type SharedValues, scopeRulesOf } from './sharedOptions';

export function noClass(className: string | undefined): string {
  return `no class ${className} was found`;
}

export abstract class Session {
  /** All that has been reported. */
  readonly problems: Problem[] = [];
  /** The class paths that the scope was made from, if any. */
  resolved: readonly ResolvedClassPath[] = [];
  /** Those whose classes are in the scope, where the face tells them apart. */
  jdks: readonly Jdk[] = [];
  /** Only a face whose user may have a build run sets it. */
  protected asking?: Pick<SharedValues, 'askBuild' | 'offline'>;
  /** The builds that have been asked. Nothing until one has been looked for. */
  protected asked?: Set<string>;

  private lastDeleted?: string;

  constructor(
    readonly engine: Engine,
    /** Give it to every job. */
    readonly signal: AbortSignal | undefined,
    readonly resolving: ResolveOptions,
  ) {}

  /** A path or an address as it was typed. Throws if it names nothing. */
  abstract resolve(typed: string): Promise<Address>;

  /** Something that the user must know to understand the answer, in lower case and without a full stop. */
  abstract note(sentence: string): void;

  /** Something about one address that is no problem. */
  warn({ address, message }: Omit<Problem, 'kind'>): void {
    this.note(`${this.show(address)}: ${message}`);
  }

  /** As the user can pass it on. */
  readonly show = (address: Address): string => this.spell(address);

  readonly report = (problem: Problem): void => {
    this.problems.push(problem);
    this.onProblem?.(problem);
  };

  /** Whether "none" may be wrong. */
  get isIncomplete(): boolean {
    return !this.problems.every(isPassedOver) || describeUnbuilt(this.resolved).length > 0;
  }

  /** What the options of `WALK` cover under these starts. */
  async scopeOver(starts: readonly Address[], options: SharedValues): Promise<Scope> {
    if (!options.project) return scopeOf(starts, scopeRulesOf(options));
    this.resolved = await this.classPaths(starts);
    return scopeOfClassPaths(starts, this.resolved, options.withJdk ?? false, scopeRulesOf(options));
  }

  /** For an operation that is about its sources, and may resolve them in a job of its own. */
  async scopeOfSources(starts: readonly Address[], options: SharedValues): Promise<Scope> {
    if (this.asking?.askBuild) await this.askBuilds(starts);
    return scopeOf(starts, scopeRulesOf(options));
  }

  /** Whatever makes one incomplete is reported. */
  async classPaths(projects: readonly Address[], report = this.report): Promise<ResolvedClassPath[]> {
    if (this.asking?.askBuild) await this.askBuilds(projects);
    return readClassPaths(this.engine, projects, this.resolving, report, this.signal);
  }

  /** Those of the project that an option names. */
  async classPathsAt(typed: string): Promise<readonly ResolvedClassPath[]> {
    return this.classPaths([await this.resolve(typed)]);
  }

  /** For a question that the project's own classes may answer. */
  noteUnbuilt(): void {
    for (const clause of describeUnbuilt(this.resolved)) this.note(`incomplete: ${clause}`);
  }

  /** For output whose lines have no place for it. Each file is named once, however many matches are in it. */
  noteDeleted({ deleted }: Pick<Match, 'deleted'>): void {
    const name = deleted && this.show(deleted);
    if (name && name !== this.lastDeleted) this.note(`${(this.lastDeleted = name)}: ${DELETED}`);
  }

  isInJdk({ file }: Address): boolean {
    return this.jdks.some(({ classes }) => classes.includes(file));
  }

  /** A class of the JDK that programs are not meant to use. */
  isJdkInternal(address: Address, className: string): boolean {
    return this.isInJdk(address) && !/^(?:javax?|org)[./]/.test(className);
  }

  /** At least one. */
  async copiesOf(scope: Scope, className: string): Promise<ClassMatch[]> {
    const { copies, near, problems } = await copiesOf(this.engine, scope, className, this.signal);
    for (const problem of problems) if (copies.length === 0 || !isPassedOver(problem)) this.report(problem);
    if (copies.length === 0) throw new ProblemError('not-found', this.missingClass(className, near));
    return copies;
  }

  /** `near` are the names that may have been meant. */
  missingClass(className: string, near: readonly string[]): string {
    this.noteUnbuilt();
    const advice = near.length > 0 ? `; did you mean ${near.join(' or ')}?` : '';
    return `${this.isIncomplete ? 'incomplete: ' : ''}${noClass(className)}${advice}`;
  }

  /** For advice that names an option, or one of its values. */
  spellOption(key: string, word?: string): string {
    return word ? `${key}=${word}` : key;
  }

  /** The values of a sweep. Its problems and its progress go to the face. */
  async *follow<Value extends { readonly type: string }>(
    batches: AsyncIterable<SweepBatch<Value>>,
  ): AsyncGenerator<Exclude<Value, ProblemValue>> {
    for await (const { values, progress } of batches) {
      for (const value of values) {
        if (value.type === 'problem') this.report((value as Value & ProblemValue).problem);
        else yield value as Exclude<Value, ProblemValue>;
      }
      this.onProgress?.(progress);
      await this.afterBatch?.();
    }
    this.onProgress?.();
  }

  /** The same for a report. */
  async runReport<Report extends { readonly problems: readonly Problem[] }>(
    run: (options: ReportOptions) => Promise<Report>,
  ): Promise<Report> {
    const result = await run({ signal: this.signal, onProgress: (progress) => this.onProgress?.(progress) });
    this.onProgress?.();
    for (const problem of result.problems) this.report(withMend(problem));
    return result;
  }

  /** Is called with nothing when a step is over. */
  onProgress?(progress?: Progress): void;

  /** Each Gradle build once, however many of its projects are named. After a failure, its last answer is used. */
  protected async askBuilds(projects: readonly Address[]): Promise<void> {
    const { engine, signal, report } = this;
    const asked = (this.asked ??= new Set());
    const { askGradle } = await import('../engine/askGradle');
    const found = await readClassPaths(engine, projects, this.resolving, () => {}, signal);
    const builds = found.flatMap(({ build }) => build ?? []);
    const onLine = (line: string): void => void (line.trim() && this.note(`Gradle: ${line.replaceAll('\t', '  ')}`));
    for (const build of builds) {
      if (asked.has(build)) continue;
      asked.add(build);
      await askGradle(engine, build, { offline: this.asking?.offline, onLine, signal }).catch((error) => {
        signal?.throwIfAborted();
        report(toProblem(error, fileAddress(build)));
      });
    }
  }

  protected onProblem?(problem: Problem): void;

  /** The sweep waits for it. */
  protected afterBatch?(): Promise<void>;

  protected spell(address: Address): string {
    return formatAddress(address);
  }
}
