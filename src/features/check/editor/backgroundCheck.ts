// Checks the workspace's projects whenever a build file or their classes have changed, and says how that stands.
import * as vscode from 'vscode';
import { logProblems } from '../../../editor/problemLog';
import type { Services } from '../../../editor/services';
import { checkSettings, onDidChangeSettings, resolveOptions } from '../../../editor/settings';
import { describeError, describeProblem, incompleteFirst, sentence } from '../../../editor/wording';
import { type ResolvedClassPath, classPathOf } from '../../../projects/resolution';
import { type CheckReport, checkResolved } from '../check';
import { placesOf } from '../places';
import { byExcuse, describeExcused, describeReport, limitsOf, listed, verdictOf } from '../wording';
import { LinkageProblems, type Note } from './linkageProblems';
import { SettledRun } from './settledRun';
import { VersionFixes } from './versionFixes';

interface Input {
  readonly projects: readonly ResolvedClassPath[];
  readonly stamp: string;
}

const { Information, Warning } = vscode.DiagnosticSeverity;

/** An edit in one may move a finding's line and leave the class path as it is. */
const BUILD_FILES = '**/{pom.xml,*.gradle,*.gradle.kts,*.versions.toml}';
/** Of a folder that is deleted, only the folder is reported. */
const BUILD_OUTPUT = '**/{*.class,classes,target,build}';
const POLL_MILLISECONDS = 5000;
/** In a large project the polls are further apart, so that they take this share of the time. */
const POLLING_SHARE = 0.02;

/** The entries of the baseline that the settings name. */
export async function readAccepted({ engine }: Services): Promise<string[] | undefined> {
  const { baseline } = checkSettings();
  return baseline === undefined ? undefined : engine.work('readBaseline', baseline).result();
}

/** While it is turned off, nothing is watched and nothing is shown. */
export function registerBackgroundCheck(services: Services): void {
  let running: BackgroundCheck | undefined;
  const stop = (): void => {
    running?.dispose();
    running = undefined;
  };
  const follow = (): void => {
    if (checkSettings().inBackground) running ??= new BackgroundCheck(services);
    else stop();
  };
  follow();
  services.context.subscriptions.push(onDidChangeSettings(follow), { dispose: stop });
}

class BackgroundCheck implements vscode.Disposable {
  private readonly problems: LinkageProblems;
  private readonly status = vscode.window.createStatusBarItem('jardive.linkage', vscode.StatusBarAlignment.Left);
  private readonly subscription: vscode.Disposable;
  /** Counts the changes that no stamp of a class path shows. */
  private changes = 0;
  private nextPoll = Infinity;

  constructor(private readonly services: Services) {
    this.problems = new LinkageProblems(services);
    this.status.name = 'Jardive Linkage';
    this.status.command = 'jardive.checkLinkage';
    const runs = new SettledRun<Input>({
      read: () => this.read(),
      onStale: ({ projects }) => projects.length > 0 && this.say('sync~spin', 'The linkage is being checked.'),
      run: (input, signal) => this.check(input, signal),
      onFailure: (error) => this.fail(error),
    });
    const poke = (): void => runs.poke();
    const outdate = (): void => {
      this.changes++;
      poke();
    };
    const watch = (glob: string, listener: () => void): vscode.Disposable => {
      const watcher = vscode.workspace.createFileSystemWatcher(glob);
      for (const event of [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete]) event(listener);
      return watcher;
    };
    // VS Code's watcher is often told to leave out `target`, and never sees the local repository.
    const poll = setInterval(
      () => vscode.window.state.active && Date.now() >= this.nextPoll && poke(),
      POLL_MILLISECONDS,
    );
    this.subscription = vscode.Disposable.from(
      runs,
      { dispose: () => clearInterval(poll) },
      watch(BUILD_FILES, outdate),
      watch(BUILD_OUTPUT, poke),
      services.roots.projects.onDidChange(outdate),
      onDidChangeSettings(outdate),
      vscode.workspace.onDidGrantWorkspaceTrust(outdate),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => (this.problems.areIn(uri) ? outdate() : poke())),
      new VersionFixes(services, this.problems),
      this.problems,
      this.status,
    );
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private async read(): Promise<Input> {
    const { engine, roots } = this.services;
    const projects = await roots.projects.all();
    this.nextPoll = Infinity;
    if (projects.length === 0) return { projects, stamp: '' };
    const started = Date.now();
    const files = new Set(projects.flatMap(classPathOf).flatMap(({ address, isJdk }) => (isJdk ? [] : address.file)));
    const { baseline } = checkSettings();
    const stamp = await engine.work('stampClassPaths', [...files, ...(baseline ? [baseline] : [])]).result();
    this.nextPoll = Date.now() + Math.min(60_000, (Date.now() - started) / POLLING_SHARE);
    return { projects, stamp: `${this.changes} ${stamp}` };
  }

  private async check({ projects }: Input, signal: AbortSignal): Promise<void> {
    if (projects.length === 0) {
      this.problems.show([], []);
      return this.status.hide();
    }
    const { engine, log, roots } = this.services;
    const options = { ...resolveOptions(), within: roots.projects.allowed([]), signal };
    const classPaths = projects.filter(({ wholeCache }) => !wholeCache);
    const limits: string[] = [];
    const baseline = await readAccepted(this.services).catch((error) => void limits.push(describeError(error)));
    const report = await checkResolved(engine, classPaths, { ...options, baseline });
    const errors = report.groups.filter(({ excuse }) => !excuse);
    const groups = [...errors, ...report.warnings.filter(({ isOwn, excuse }) => isOwn && !excuse)];
    const places = await placesOf(engine, groups, { classPaths }, options);
    signal.throwIfAborted();

    limits.push(...shortfallOf(report, projects));
    const headline = classPaths.length > 0 ? `${sentence(describeReport(report))}, as last compiled.` : '';
    const summary = `${incompleteFirst(limits)} ${headline}`.trim();
    const undecided = byExcuse(report.groups).filter(([{ excuse }]) => verdictOf(excuse!) === 'undecided');
    this.problems.show(
      groups.map((group) => ({ group, places })),
      [
        ...limits.map((it): Note => [`The linkage check is incomplete: ${it}`, Warning]),
        ...undecided.map((it): Note => [`Undecided: ${describeExcused(it)}. Check Linkage lists them.`, Information]),
      ],
    );
    const doubt = limits.length > 0 ? 'warning' : undecided.length > 0 ? 'question' : undefined;
    this.say(errors.length > 0 ? 'error' : (doubt ?? 'pass'), summary);
    logProblems(log, report.problems);
    log.info(`Checked the linkage. ${summary}`);
  }

  private fail(error: unknown): void {
    const message = `The linkage was not checked: ${describeError(error)}`;
    this.services.log.warn(message);
    this.problems.show([], [[message, Warning]]);
    this.say('warning', message);
  }

  private say(icon: string, tooltip: string): void {
    Object.assign(this.status, { text: `$(${icon}) Linkage`, tooltip, accessibilityInformation: { label: tooltip } });
    this.status.show();
  }
}

/** Why the report may lack errors. */
function shortfallOf({ classPaths, problems }: CheckReport, projects: readonly ResolvedClassPath[]): string[] {
  const unknown = projects.filter(({ wholeCache }) => wholeCache);
  const more = problems.length > 1 ? `, and ${problems.length - 1} more (see the Jardive log)` : '';
  return [
    ...(unknown.length > 0 ? [`the class path is not known of ${listed(unknown.map(({ name }) => name))}`] : []),
    ...problems.slice(0, 1).map((it) => describeProblem(it) + more),
    ...limitsOf(classPaths),
  ];
}
