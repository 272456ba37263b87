// What Download and Download Sources are about, wherever they are chosen, and the open classes that follow them.
import * as vscode from 'vscode';
import type { Address } from '../../../archive/address';
import { ProblemError } from '../../../archive/problem';
import type { Node } from '../../../editor/archives/node';
import { CLASS_DOCUMENTS, requestOf } from '../../../editor/classes/classDocuments';
import { guard, registerCommands } from '../../../editor/commands';
import { allTabs } from '../../../editor/documents/tabs';
import { canonicalFile } from '../../../editor/roots/fileUri';
import type { Services } from '../../../editor/services';
import { withoutIcons } from '../../../editor/wording';
import type { ResolvedClassPath, ResolvedEntry } from '../../../projects/resolution';
import { coordinatesOf } from '../record';
import { canGetSources, download, downloadSources, isOfBuild, missingFile } from './downloads';

interface Wanted {
  readonly modules: readonly ResolvedClassPath[];
  /** Without one, every library is meant. */
  readonly entry?: ResolvedEntry;
}

export function registerDownloads(services: Services): void {
  const { context, roots } = services;
  const openClasses = new OpenClasses(services);
  const lenses: vscode.CodeLensProvider = {
    onDidChangeCodeLenses: openClasses.onDidChange,
    async provideCodeLenses({ uri }) {
      const isOffered =
        vscode.workspace.isTrusted && (await lacksSource(services, uri)) && (await libraryOf(services, uri));
      const command = { title: 'Download Sources', command: 'jardive.downloadSources', arguments: [uri] };
      return isOffered ? [new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), command)] : [];
    },
  };
  context.subscriptions.push(openClasses, vscode.languages.registerCodeLensProvider(CLASS_DOCUMENTS, lenses));
  registerCommands(services, {
    async download(clicked?: Node) {
      const module = clicked?.classPath ?? clicked?.parent?.classPath;
      const modules = (module ? [module] : await roots.projects.all()).filter(
        (it) => isOfBuild(it) && it.gaps.some((gap) => missingFile(gap) ?? gap.buildToAsk),
      );
      if (modules.length === 0) throw new ProblemError('not-found', 'no Maven or Gradle project here lacks a library');
      await download(
        services,
        modules,
        module?.gaps.find(({ address }) => address === clicked?.address),
      );
    },
    async downloadSources(clicked?: Node | vscode.Uri) {
      const wanted = await sourcesWanted(services, clicked);
      if (wanted) await openClasses.following(() => downloadSources(services, wanted.modules, wanted.entry));
    },
  });
}

async function sourcesWanted(services: Services, clicked?: Node | vscode.Uri): Promise<Wanted | undefined> {
  const builds = (await services.roots.projects.all()).filter(isOfBuild);
  if (!clicked) return chooseSources(builds);
  if (!(clicked instanceof vscode.Uri) && clicked.kind === 'group')
    return { modules: clicked.classPath ? [clicked.classPath] : builds };
  const wanted =
    clicked instanceof vscode.Uri
      ? await libraryOf(services, clicked)
      : libraryOn(clicked.parent?.classPath, clicked.address);
  if (!wanted) throw new ProblemError('not-found', 'neither Maven nor Gradle has downloaded this library');
  return wanted;
}

function libraryOn(classPath: ResolvedClassPath | undefined, { file }: Address): Wanted | undefined {
  const entry = classPath?.entries.find(({ address }) => canonicalFile(address.file) === file);
  return entry && canGetSources(classPath!, entry) ? { modules: [classPath!], entry } : undefined;
}

async function libraryOf({ roots }: Services, uri: vscode.Uri): Promise<Wanted | undefined> {
  const address = requestOf(uri)?.address;
  return address && libraryOn(await roots.projects.classPathOf(address), address);
}

async function chooseSources(modules: readonly ResolvedClassPath[]): Promise<Wanted | undefined> {
  if (modules.length === 0) throw new ProblemError('not-found', 'there is no Maven or Gradle project here');
  const libraries = modules.flatMap((module) =>
    module.entries
      .filter((entry) => canGetSources(module, entry))
      .map((entry) => {
        const [label, description] = [`${entry.artifact} ${entry.version}`, entry.group!].map(withoutIcons);
        return [coordinatesOf(entry), { label, description, modules: [module], entry }] as const;
      }),
  );
  const items = [{ label: '$(library) All Libraries', modules }, ...new Map(libraries).values()];
  return vscode.window.showQuickPick(items, { title: 'Download Sources', matchOnDescription: true });
}

/** Whether a document is decompiled for want of its source, and not by the user's choice. */
async function lacksSource({ engine }: Services, uri: vscode.Uri): Promise<boolean> {
  const address = ['decompiled', 'kotlin'].includes(uri.query) && requestOf(uri)?.address;
  const shown =
    address &&
    (await engine
      .browse('whereShown', { address })
      .result()
      .catch(() => undefined));
  return Boolean(shown && !shown.source);
}

/** Turns each decompiled class into its source once that has arrived. A tab in the background waits until it is shown. */
class OpenClasses implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly waiting = new Set<string>();
  private readonly subscription: vscode.Disposable;

  constructor(private readonly services: Services) {
    this.subscription = vscode.Disposable.from(
      this.changed,
      vscode.window.onDidChangeVisibleTextEditors(() => void guard(services, () => this.switchVisible())),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.changed.fire()),
    );
  }

  async following(work: () => Promise<void>): Promise<void> {
    const tabs = allTabs();
    const lacking: vscode.Uri[] = [];
    for (const { input } of tabs)
      if (input instanceof vscode.TabInputText && (await lacksSource(this.services, input.uri)))
        lacking.push(input.uri);
    try {
      await work();
    } finally {
      for (const uri of lacking) if (!(await lacksSource(this.services, uri))) this.waiting.add(uri.toString());
      this.services.documents.renderAgain();
      this.changed.fire();
      await this.switchVisible();
    }
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private async switchVisible(): Promise<void> {
    for (const { uri } of vscode.window.visibleTextEditors.map(({ document }) => document))
      if (this.waiting.delete(uri.toString())) await vscode.commands.executeCommand('jardive.showSource', uri);
  }
}
