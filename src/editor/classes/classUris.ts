// The URIs of a class's documents, one for each view.
import type * as vscode from 'vscode';
import { type Address, nameOf } from '../../archive/address';
import type { Located } from '../../engine/classText/classDocumentJobs';
import { entryUri } from '../documents/entryUri';

/** By their names in a URI. */
export const VIEWS = {
  source: 'source',
  kotlin: 'kotlin',
  decompiled: 'vineflower',
  cfr: 'cfr',
  bytecode: 'bytecode',
} as const;
export type ViewName = keyof typeof VIEWS;

/** Real source and Kotlin's declarations have the suffix of their language. */
export function documentUri(address: Address, name: ViewName, source?: Address): vscode.Uri {
  const uri = entryUri(address, name);
  const suffix = name === 'kotlin' ? '.kt' : name === 'source' && source && /\.\w+$/.exec(nameOf(source))?.[0];
  return suffix ? uri.with({ path: uri.path.replace(/\.java$/, suffix) }) : uri;
}

/** Where there is no such text as was asked for, it is the document of the one that stands in. */
export function uriFor(address: Address, name: ViewName, shown?: Omit<Located, 'ranges'>): vscode.Uri {
  const isWritten = shown?.view === 'source' || shown?.view === 'kotlin';
  const actual = isWritten ? shown.view : name === 'source' || name === 'kotlin' ? 'decompiled' : name;
  return documentUri(shown?.address ?? address, actual, shown?.source);
}
