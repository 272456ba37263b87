// A throwaway VS Code profile that keeps off the network and leaves the user's own settings alone.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scratchFolder, type ScratchFolder } from './cleanUp';
import { withoutJava } from './programs';

export interface ProfileOptions {
  /** An extension to install before the window opens. */
  readonly vsix?: string;
  /** Further ones to install with it. */
  readonly otherVsixes?: readonly string[];
  readonly settings?: Readonly<Record<string, unknown>>;
  /** Turns Workspace Trust on, so that folders open in Restricted Mode. */
  readonly restricted?: boolean;
  /** Leaves Java on PATH, and the machine's JDK in use. By default both are hidden, which proves that nothing needs it. */
  readonly java?: boolean;
}

export interface Profile extends ScratchFolder {
  readonly logs: string;
  /** The flags that select this profile; the desktop build and code-server spell them alike. */
  readonly args: readonly string[];
  readonly env: NodeJS.ProcessEnv;
}

const SETTINGS = {
  'chat.commandCenter.enabled': false,
  'chat.disableAIFeatures': true,
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'git.enabled': false,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'remote.autoForwardPorts': false,
  'security.workspace.trust.startupPrompt': 'never',
  'telemetry.telemetryLevel': 'off',
  'typescript.disableAutomaticTypeAcquisition': true,
  'update.mode': 'none',
  'workbench.enableExperiments': false,
  'workbench.reduceMotion': 'on',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.settings.enableNaturalLanguageSearch': false,
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  // The desktop build's native menus and dialogs are outside the page, where no driver can reach them.
  'files.simpleDialog.enable': true,
  'window.dialogStyle': 'custom',
  'window.menuStyle': 'custom',
  'window.titleBarStyle': 'custom',
};

/** The flags that install the extensions. None if there are none. */
export function installFlags({ vsix, otherVsixes = [] }: ProfileOptions): string[] {
  return [vsix ?? [], otherVsixes].flat().flatMap((file) => ['--install-extension', resolve(file)]);
}

export function createProfile({ settings, restricted, java }: ProfileOptions): Profile {
  const folder = scratchFolder('vsc');
  const data = join(folder.path, 'data');
  mkdirSync(join(data, 'User'), { recursive: true });
  writeFileSync(join(data, 'User/settings.json'), JSON.stringify({ ...SETTINGS, ...settings }, null, 2));

  const args = ['--user-data-dir', data, '--extensions-dir', join(folder.path, 'extensions'), '--disable-telemetry'];
  if (!restricted) args.push('--disable-workspace-trust');

  // These would tie the new VS Code to the one whose terminal runs the tests, or to another server's settings.
  const foreign = /^(VSCODE_.*|CODE_SERVER_.*|ELECTRON_RUN_AS_NODE|NODE_OPTIONS|NODE_TEST_CONTEXT|PORT)$/;
  const inherited = Object.entries(java ? process.env : withoutJava(process.env)).filter(([key]) => !foreign.test(key));
  // Without VSCODE_CLI, VS Code asks a login shell for its environment, and Java is back on PATH.
  const env = {
    ...Object.fromEntries(inherited),
    VSCODE_CLI: '1',
    JARDIVE_INDEX: join(folder.path, 'index'),
    ...(!java && {
      JARDIVE_JDK: 'none',
      MAVEN_ARGS: `"-Dmaven.repo.local=${join(folder.path, 'repository')}"`,
      GRADLE_USER_HOME: folder.path,
      XDG_CACHE_HOME: folder.path,
    }),
  };
  return { ...folder, logs: join(data, 'logs'), args, env };
}
