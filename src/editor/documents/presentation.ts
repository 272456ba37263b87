// Which document shows an entry that is not a class: its own bytes, converted text, or the file on disk itself.
import * as vscode from 'vscode';
import type { Address } from '../../archive/address';
import type { Engine } from '../../engine/engine';
import type { Span } from '../../engine/worker/documentJobs';
import { uriOfFile } from '../roots/fileUri';
import { textEncoding } from '../settings';
import { entryUri } from './entryUri';

interface Presentation {
  readonly uri: vscode.Uri;
  /** Where the given span is in that document. */
  readonly selection?: vscode.Range;
}

interface PresentationOptions {
  readonly span?: Span;
  /** The code page in which a search found the span, where the entry would be shown in another. */
  readonly encoding?: string;
  /** Unfolds a manifest on disk too. Otherwise it is opened as the user's own file, which they can edit. */
  readonly unfoldsFiles?: boolean;
}

export async function presentationOf(
  engine: Engine,
  address: Address,
  { span: given, encoding, unfoldsFiles }: PresentationOptions,
): Promise<Presentation> {
  if (encoding) return { uri: entryUri(address, `text-${encoding}`), selection: rangeOf(given) };
  const isEntry = address.steps.length > 0;
  // The default encoding is meant for the user's own files, but VS Code applies it to entries too.
  const isUtf8Misread = isEntry && !/^utf8/.test(vscode.workspace.getConfiguration('files').get('encoding', 'utf8'));
  const request = { address, encoding: textEncoding(), span: given, isUtf8Misread };
  const { view, span } = await engine.browse('presentation', request).result();
  const isRendered = isEntry || view === 'text' || (view === 'unfolded' && unfoldsFiles);
  return isRendered
    ? { uri: entryUri(address, view), selection: rangeOf(span) }
    : { uri: uriOfFile(address.file), selection: rangeOf(given) };
}

/** For a hit in binary data, which VS Code would not show. */
export async function bytesAround(engine: Engine, address: Address, hit: Span): Promise<Presentation> {
  const { offset, span } = await engine.browse('placeInHexDump', { address, hit }).result();
  return { uri: entryUri(address, `hex-${offset}`), selection: rangeOf(span) };
}

function rangeOf(span?: Span): vscode.Range | undefined {
  return span && new vscode.Range(span.line - 1, span.column, span.endLine - 1, span.endColumn);
}
