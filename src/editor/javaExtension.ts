// Red Hat's Java extension, where it is running. Jardive never starts it.
import * as vscode from 'vscode';

/** The part of its API that Jardive uses. */
export interface JavaApi {
  readonly serverMode: string;
  serverReady(): Promise<unknown>;
  getClasspaths(
    uri: string,
    options: { scope: 'runtime' | 'test' },
  ): Promise<{ classpaths: string[]; modulepaths: string[] }>;
  /** With the folder of one project. */
  readonly onDidClasspathUpdate: vscode.Event<unknown>;
  readonly onDidProjectsImport?: vscode.Event<unknown>;
  readonly onDidProjectsDelete?: vscode.Event<unknown>;
}

export class JavaExtension {
  /** Tests put a stand-in here. */
  find = (): { readonly isActive: boolean; readonly exports?: JavaApi } | undefined =>
    vscode.extensions.getExtension('redhat.java');

  /** Only in its standard mode: in the others it has imported no project. */
  get api(): JavaApi | undefined {
    const extension = this.find();
    return extension?.isActive && extension.exports?.serverMode === 'Standard' ? extension.exports : undefined;
  }
}
