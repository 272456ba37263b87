// One call of one tool: where it may look, how it spells addresses, and what it could not read.
import { type Address, archiveOf, escapeControls, fileAddress, nameOf } from '../archive/address';
import { isInside } from '../archive/confinement';
import { isPassedOver } from '../archive/passedOver';
import { type Problem, ProblemError, distinctProblems } from '../archive/problem';
import type { Engine } from '../engine/engine';
import { Session, noClass } from '../operation/session';
import { parseCoordinates } from '../projects/parseCoordinates';
import type { ResolvedClassPath } from '../projects/resolution';
import { withMend } from '../projects/shortfall';
import { summarised } from '../search/records/problemGroups';
import type { Scope } from '../search/scope';
import { clipped, sentence } from './page';
import type { Reach } from './reach';
import { jdkStarts, scopeAt, wholeScope } from './scopes';
import { Spelling } from './spelling';
import type { Workspace } from './workspace';

const NAMED_PROBLEMS = 4;
const PROBLEM_LENGTH = 400;

export class Call extends Session {
  readonly spelling: Spelling;
  readonly notes: string[] = [];

  constructor(
    engine: Engine,
    workspace: Workspace,
    readonly reach: Reach,
    override readonly signal: AbortSignal,
  ) {
    super(engine, signal, reach.options);
    this.spelling = new Spelling(reach, workspace);
    this.resolved = reach.classPaths;
    this.jdks = reach.jdks;
  }

  /** Where a class is, for an answer that gives its name. */
  holderOf(address: Address): string {
    return this.isInJdk(address) ? 'the JDK' : this.show(archiveOf(address) ?? address);
  }

  note(clause: string): void {
    this.notes.push(clipped(escapeControls(sentence(clause)), PROBLEM_LENGTH));
  }

  resolve(text: string): Promise<Address> {
    return this.spelling.resolve(this.engine, text, this.signal);
  }

  /** Everything, or what the argument `within` names. A class path's gaps make the answer incomplete. */
  async scope(within?: string): Promise<Scope> {
    const { reach } = this;
    if (!within) {
      this.reportGaps();
      return wholeScope(reach);
    }
    if (within === 'project') return scopeAt(reach.roots.map(fileAddress));
    this.resolved = [];
    if (within === 'jdk' && reach.jdks.length > 0) return scopeAt(jdkStarts(reach.jdks.slice(0, 1)));
    const entries = reach.classPaths.flatMap(({ entries }) => entries.filter(({ isAbsent }) => !isAbsent));
    const named = entries.filter(({ address, group, artifact, version }) =>
      [nameOf(address), group && `${group}:${artifact}:${version}`].some((name) => name?.includes(within)),
    );
    try {
      return scopeAt([await this.resolve(within)]);
    } catch (error) {
      if (named.length > 0) return scopeAt(named.map(({ address }) => address));
      if (/[\\/#]/.test(within) || parseCoordinates(within)) throw error;
      throw new ProblemError('not-found', `no jar has "${within}" in its name; class_path lists them`);
    }
  }

  /** For a class's name. The JDK is asked last, even where searches do not cover it. */
  get classScope(): Scope {
    return scopeAt([...wholeScope(this.reach).starts, ...jdkStarts(this.reach.jdks.slice(0, 1))]);
  }

  /** `project` is all of the server's PATHs. What the server has resolved is not resolved again. */
  override async classPathsAt(typed: string): Promise<readonly ResolvedClassPath[]> {
    const { classPaths, problems } = this.reach;
    const place = typed === 'project' ? undefined : await this.resolve(typed);
    const known = classPaths.filter(
      ({ origin }) => !place || (!place.steps.length && isInside(origin.file, place.file)),
    );
    if (place && known.length === 0) return this.classPaths([place]);
    if (!place) problems.forEach(this.report);
    this.reportGaps(known);
    known.flatMap(({ passedOver = [] }) => passedOver).forEach(this.report);
    return known;
  }

  reportGaps(classPaths = this.reach.classPaths): void {
    for (const gap of classPaths.flatMap(({ gaps }) => gaps)) this.report(withMend(gap));
  }

  /** The class may be in a library that is not downloaded, so the gaps are told too. */
  override missingClass(className: string, near: readonly string[]): string {
    this.reportGaps();
    this.noteUnbuilt();
    const advice = near.length > 0 ? `Did you mean ${near.join(' or ')}?` : 'find_symbol takes a part of a name.';
    return escapeControls(`${sentence(noClass(className))} ${advice}`);
  }

  /** What goes above the answer, so that a model does not believe "not found" where it should not. */
  preface(): string[] {
    const distinct = distinctProblems(this.problems);
    const listed = (heading: string, problems: readonly Problem[]): string[] => {
      const causes = summarised(problems);
      const named = causes.slice(0, NAMED_PROBLEMS).map((problem) => `- ${this.describe(problem)}`);
      const more = causes.length - named.length;
      return causes.length === 0 ? [] : [heading, ...named, ...(more > 0 ? [`- and ${more} more`] : [])];
    };
    return [
      ...listed(
        'Incomplete, because of:',
        distinct.filter((problem) => !isPassedOver(problem)),
      ),
      ...new Set(this.notes),
      ...listed('Passed over, and not searched:', distinct.filter(isPassedOver)),
    ];
  }

  protected override spell(address: Address): string {
    return this.spelling.short(address);
  }

  describe({ address, message }: Problem): string {
    return clipped(`${this.show(address)}: ${escapeControls(message)}`, PROBLEM_LENGTH);
  }
}
