// Ask Gradle: on a click, or after each change to a build where the user has allowed that.
import { basename } from 'node:path';
import * as vscode from 'vscode';
import { ProblemError } from '../../../archive/problem';
import { runBuildTask } from '../../../editor/buildTask';
import { guard, setContext } from '../../../editor/commands';
import type { Services } from '../../../editor/services';
import { withoutIcons } from '../../../editor/wording';
import { askGradle } from '../../../engine/askGradle';
import { isOutdated } from '../../../projects/gradle/gradleCommand';

/** It is kept by VS Code for the workspace, and is no setting, so that no file of a project can switch it on. */
const PERMISSION = 'asksGradleAutomatically.v1';
/** A build's files must have been left alone for so many milliseconds, since a checkout writes many. */
const QUIET = 2500;
/** A build that rewrites its own scripts would otherwise be asked for ever. */
const MAX_RUNS_OVERTAKEN = 3;

export class BuildAsker implements vscode.Disposable {
  /** By build, the state of its files that was last asked about. One that failed is not tried again. */
  private readonly tried = new Map<string, string | undefined>();
  private readonly running = new Set<string>();
  private overtaken = 0;
  private timer?: NodeJS.Timeout;
  private readonly subscription: vscode.Disposable;

  constructor(private readonly services: Services) {
    this.subscription = services.roots.projects.onDidChange(() => this.schedule());
    setContext('asksGradleAutomatically', this.isAutomatic);
  }

  get isAutomatic(): boolean {
    return vscode.workspace.isTrusted && this.services.context.workspaceState.get(PERMISSION) === true;
  }

  async allow(isAllowed: boolean): Promise<void> {
    if (isAllowed && !vscode.workspace.isTrusted)
      throw new ProblemError('invalid', 'Gradle runs the code of the project, so trust this workspace first');
    await this.services.context.workspaceState.update(PERMISSION, isAllowed || undefined);
    setContext('asksGradleAutomatically', isAllowed);
    this.overtaken = 0;
    this.schedule();
  }

  /** Only a build of the workspace is run, whatever a link that leads to the command may name. */
  async ask(wanted?: string): Promise<void> {
    const all = await this.services.roots.projects.all();
    const builds = [...new Set(all.flatMap(({ build }) => build ?? []))].filter((it) => it === (wanted ?? it));
    if (builds.length === 0) throw new ProblemError('not-found', 'there is no Gradle build in this workspace');
    const items = builds.map((build) => ({ label: withoutIcons(basename(build)), detail: withoutIcons(build), build }));
    const chosen = items.length === 1 ? items[0] : await vscode.window.showQuickPick(items, { title: 'Ask Gradle' });
    this.overtaken = 0;
    if (chosen) await this.run(chosen.build, false);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscription.dispose();
  }

  private async run(build: string, isQuiet: boolean): Promise<void> {
    const { engine, roots } = this.services;
    const before = this.outdated().get(build);
    this.tried.set(build, before);
    this.running.add(build);
    try {
      await runBuildTask(`Ask Gradle about ${build}`, (listener) => askGradle(engine, build, listener), isQuiet);
    } finally {
      await roots.projects.all().finally(() => this.running.delete(build));
      const after = this.outdated().get(build);
      if (after === undefined) this.tried.delete(build);
      this.overtaken = after !== undefined && after !== before ? this.overtaken + 1 : 0;
      this.schedule();
    }
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (!this.isAutomatic || this.overtaken >= MAX_RUNS_OVERTAKEN) return;
      for (const [build, state] of this.outdated()) {
        if (this.tried.get(build) === state || this.running.has(build)) continue;
        void guard(this.services, () => this.run(build, true));
      }
    }, QUIET);
  }

  /** The state of each build whose answer is out of date. One that was never asked is not among them. */
  private outdated(): Map<string, string> {
    const gaps = this.services.roots.projects.known.flatMap(({ gaps }) => gaps);
    return new Map(gaps.filter(isOutdated).map(({ buildToAsk, buildState }) => [buildToAsk!, buildState]));
  }
}
