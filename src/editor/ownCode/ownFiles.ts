// The project's own source files, as the editor has them.
import * as vscode from 'vscode';
import type { OwnFileRequest } from '../../engine/ownCode/ownFile';
import { fileOfUri } from '../roots/fileUri';

/** By their suffixes, since VS Code has no language for Kotlin. */
export const OWN_FILES: vscode.DocumentSelector = { scheme: 'file', pattern: '**/*.{java,kt}' };

export function isOwnFile({ scheme, path }: vscode.Uri): boolean {
  return scheme === 'file' && /\.(?:java|kt)$/.test(path);
}

/** The texts that the editor has and the disk lacks, by file. */
export function unsavedTexts(): Map<string, string> {
  const edited = vscode.workspace.textDocuments.filter(({ isDirty, uri }) => isDirty && uri.scheme === 'file');
  return new Map(edited.map((document) => [fileOfUri(document.uri), textOf(document)]));
}

/** Nothing unless the file is open. */
export function openTextOf(path: string): OwnFileRequest['open'] {
  const document = vscode.workspace.textDocuments.find(({ uri }) => uri.scheme === 'file' && fileOfUri(uri) === path);
  return document && { text: textOf(document), isSaved: !document.isDirty };
}

function textOf(document: vscode.TextDocument): string {
  return document.getText().replaceAll('\r\n', '\n');
}
