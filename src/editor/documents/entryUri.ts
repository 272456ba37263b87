// Between addresses and `jardive:` URIs. A URI holds the whole chain, so a tab survives a reload.
import * as vscode from 'vscode';
import type { Address } from '../../archive/address';
import { hasClassSuffix } from '../../java/disguisedClass';
import { withoutSourceSuffix } from '../../java/source/language';
import { fileOfUri, uriOfFile } from '../roots/fileUri';
import { fromUriParts, toUriParts } from './uriPath';

export const SCHEME = 'jardive';

export interface Location {
  readonly address: Address;
  /** The URI's query: how the entry is rendered. Absent for its own bytes. */
  readonly view?: string;
  /** Follows the view and a hyphen in the query, for text that is read in an encoding of its own, and for the offset of a hex dump. */
  readonly encoding?: string;
  readonly isArchiveRoot: boolean;
}

/** These are named as source is, which gives them their language and keeps other extensions' editors for `*.class` off. */
const CLASS_VIEW = /^(source|kotlin|decompiled|cfr|bytecode)$/;

/** It has a suffix of its own, or an image would open in the preview. */
const HEX_VIEW = /^hex-/;

/** A suffix that stands for `.class` has to stay, so that the entry can be found again: `Foo.classdata.java`. */
function asJavaPath(path: string): string {
  return hasClassSuffix(path) ? `${path.replace(/\.class$/, '')}.java` : path;
}

function asEntryPath(path: string): string {
  const stem = withoutSourceSuffix(path);
  return stem === path || hasClassSuffix(stem) ? stem : `${stem}.class`;
}

export function entryUri(address: Address, view = ''): vscode.Uri {
  const { authority, path } = toUriParts(uriOfFile(address.file), address.steps);
  const shown = CLASS_VIEW.test(view) ? asJavaPath(path) : HEX_VIEW.test(view) ? `${path}.hexdump` : path;
  return vscode.Uri.from({ scheme: SCHEME, authority, path: shown, query: view });
}

export function locate(uri: vscode.Uri): Location {
  const stored = HEX_VIEW.test(uri.query) ? uri.path.replace(/\.hexdump$/, '') : uri.path;
  const path = CLASS_VIEW.test(uri.query) ? asEntryPath(uri.path) : stored;
  const { origin, steps, isArchiveRoot } = fromUriParts({ authority: uri.authority, path });
  // Previews append queries of their own, such as `version=3`.
  const [, view, encoding] = /^([a-z]+)(?:-([\w.:-]+))?$/.exec(uri.query) ?? [];
  return { address: { file: fileOfUri(vscode.Uri.from(origin)), steps }, view, encoding, isArchiveRoot };
}
