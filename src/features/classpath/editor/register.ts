// The Dependencies nodes of the Archives view, and Why Is This Library Here.
import * as vscode from 'vscode';
import { ProblemError } from '../../../archive/problem';
import { type Gap, type ResolvedClassPath, flattened, formatCoordinates } from '../../../projects/resolution';
import { registerCommands } from '../../../editor/commands';
import { canonicalFile } from '../../../editor/roots/fileUri';
import type { Services } from '../../../editor/services';
import { describeProblem, withoutIcons, withoutLinks } from '../../../editor/wording';
import type { ArchivesView } from '../../../editor/archives/archivesView';
import type { Node } from '../../../editor/archives/node';
import { BuildAsker } from './askBuild';
import { dependencyNodes } from './dependencyNodes';
import { registerDownloads } from './downloadCommands';
import { isOfBuild, missingFile } from './downloads';
import { LanguageServer } from './languageServer';
import { labelOf, whyResults } from './whyResults';

/** A download into the repository raises no event in the workspace. */
const POLL_MILLISECONDS = 2000;

export function registerDependencies(services: Services, archives: ArchivesView): void {
  const { projects } = services.roots;
  const languageServer = new LanguageServer(services);
  projects.refine = languageServer.refine;
  const asker = new BuildAsker(services);
  archives.addTopNodes(async () => dependencyNodes(await projects.all(), () => asker.isAutomatic));
  // A failure shows when the view or a search next asks.
  const poll = setInterval(
    () => (archives.view.visible || asker.isAutomatic) && void projects.all().catch(() => {}),
    POLL_MILLISECONDS,
  );
  services.context.subscriptions.push(languageServer, asker, { dispose: () => clearInterval(poll) });
  registerDownloads(services);
  registerCommands(services, {
    async whyLibrary(clicked?: Node) {
      const asked = (clicked && libraryAt(clicked)) ?? (await chooseLibrary(await projects.all()));
      if (asked) await services.results.run(whyResults(services, asked.classPath, asked.library));
    },
    askGradle: (clicked?: Node | string) =>
      asker.ask(typeof clicked === 'string' ? clicked : clicked?.classPath?.build),
    askGradleAutomatically: () => asker.allow(true).then(() => archives.refresh()),
    stopAskingGradleAutomatically: () => asker.allow(false).then(() => archives.refresh()),
    _explainGap: explainGap,
  });
}

interface Asked {
  readonly classPath: ResolvedClassPath;
  readonly library: { readonly group: string; readonly artifact: string };
}

function libraryAt({ parent, address }: Node): Asked | undefined {
  const classPath = parent?.classPath;
  const { group, artifact } =
    classPath?.entries.find((entry) => canonicalFile(entry.address.file) === address.file) ?? {};
  return classPath && group && artifact ? { classPath, library: { group, artifact } } : undefined;
}

/** Those that are not downloaded have no entry, and come last. */
function librariesOf({
  entries,
  dependencies,
}: ResolvedClassPath): (Asked['library'] & { version?: string; isMissing?: boolean })[] {
  const missing = flattened(dependencies).filter(({ state }) => state === 'missing');
  return [
    ...entries.flatMap(({ isOwn, group, artifact, version }) =>
      isOwn || !group || !artifact ? [] : { group, artifact, version },
    ),
    ...new Map(missing.map((it) => [formatCoordinates(it), { ...it, isMissing: true }])).values(),
  ];
}

async function chooseLibrary(all: readonly ResolvedClassPath[]): Promise<Asked | undefined> {
  const items = all.flatMap((classPath) =>
    librariesOf(classPath).map(({ group, artifact, version, isMissing }) => {
      const parts = [group, all.length > 1 && `in ${classPath.name}`, isMissing && 'not downloaded'];
      const description = withoutIcons(parts.filter(Boolean).join(' · '));
      return { label: withoutIcons(labelOf(artifact, version)), description, classPath, library: { group, artifact } };
    }),
  );
  if (items.length === 0)
    throw new ProblemError('not-found', 'there is no Maven or Gradle project with libraries here');
  return vscode.window.showQuickPick(items, { title: 'Why Is This Library Here?', matchOnDescription: true });
}

async function explainGap(gap: Gap, module?: ResolvedClassPath): Promise<void> {
  const { mend, buildToAsk } = gap;
  const message = withoutLinks(describeProblem(gap) + (mend && !buildToAsk ? `. To mend it, run: ${mend}` : ''));
  const { executeCommand } = vscode.commands;
  const isMissing = module && isOfBuild(module) && missingFile(gap) && vscode.workspace.isTrusted;
  const actions: Record<string, () => unknown> = {
    ...(isMissing && {
      Download: () => executeCommand('jardive.download', { classPath: module, address: gap.address }),
    }),
    ...(buildToAsk && !isMissing && { 'Ask Gradle': () => executeCommand('jardive.askGradle', buildToAsk) }),
    ...(mend && !buildToAsk && { 'Copy Command': () => vscode.env.clipboard.writeText(mend) }),
    ...(module?.kind === 'other-build' && {
      'Open Setting': () => executeCommand('workbench.action.openWorkspaceSettings', 'jardive.classPath.file'),
    }),
  };
  const choice = await vscode.window.showWarningMessage(message, ...Object.keys(actions));
  if (choice) await actions[choice]();
}
