// Opens two entries in VS Code's diff editor, each as people read it: a class as source, a manifest unfolded.
import { dirname } from 'node:path';
import * as vscode from 'vscode';
import { type Address, escapeControls, nameOf, pathOf } from '../../archive/address';
import { ProblemError } from '../../archive/problem';
import { entryUri } from './entryUri';
import { presentationOf } from './presentation';
import { beginOpening } from './tabs';
import { withStatus } from '../progress';
import type { Services } from '../services';
import { archiveNames, displayPath } from '../wording';
import { hasClassSuffix } from '../../java/disguisedClass';

type Pair = readonly [Address, Address];

/** The comment that a class's document has above the decompiler's text. */
const HEADING_LINES = 1;

/** For the sources of two classes, followed by the bytecode of methods whose change they do not show. */
const SCHEME = 'jardive-compare';

interface ClassDiff {
  readonly uris: readonly vscode.Uri[];
  readonly isBytecode?: boolean;
  /** From 0. The headings always differ, so the editor would not scroll to the first real change by itself. */
  readonly line?: number;
}

/** A URI holds both addresses, so that its tab survives a reload. */
export function registerComparedClasses({ engine, virtualFiles, context }: Services): void {
  const provideTextDocumentContent = async ({ query }: vscode.Uri): Promise<string> => {
    const { pair, side } = JSON.parse(query) as { pair: Pair; side: 0 | 1 };
    await virtualFiles.hold(pair);
    return (await engine.browse('classTexts', { pair }).result()).texts[side];
  };
  context.subscriptions.push(
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, { provideTextDocumentContent }),
  );
}

/** The two classes that such a document is made of. None for any other. */
export function comparedIn(uri?: vscode.Uri): readonly Address[] {
  return uri?.scheme === SCHEME ? (JSON.parse(uri.query) as { pair: Pair }).pair : [];
}

export async function showDiff(services: Services, pair: Pair, options: vscode.TextDocumentShowOptions): Promise<void> {
  const isWanted = beginOpening();
  await services.virtualFiles.hold(pair);
  const presented = async (address: Address): Promise<vscode.Uri> =>
    (await presentationOf(services.engine, address, { unfoldsFiles: true })).uri;
  const { uris, isBytecode, line } = (await classDiff(services, pair)) ?? {
    uris: await Promise.all(pair.map(presented)),
  };
  if (!isWanted()) return;
  const title = titleOf(pair) + (isBytecode ? ', bytecode' : '');
  const selection = line === undefined ? undefined : new vscode.Range(line, 0, line, 0);
  await vscode.commands.executeCommand('vscode.diff', ...uris, title, { ...options, selection });
}

/**
 * Both sides are decompiled, even if one has real source, or every line would differ. A class may change and keep its
 * source, as under another compiler; its bytecode then shows how.
 */
async function classDiff({ engine }: Services, pair: Pair): Promise<ClassDiff | undefined> {
  if (!pair.every((address) => hasClassSuffix(pathOf(address)))) return undefined;

  try {
    const { texts, isSource, hasBytecode } = await withStatus('Decompiling both classes', () =>
      engine.browse('classTexts', { pair }).result(),
    );
    if (!isSource) return { uris: pair.map((address) => entryUri(address, 'bytecode')), isBytecode: true };
    const uris = pair.map((address) => entryUri(address, 'decompiled'));
    if (hasBytecode) {
      return {
        uris: uris.map(({ path }, side) =>
          vscode.Uri.from({ scheme: SCHEME, path, query: JSON.stringify({ version: 1, pair, side }) }),
        ),
      };
    }
    const [old, fresh] = texts.map((text) => text.split('\n'));
    return { uris, line: HEADING_LINES + fresh.findIndex((text, at) => text !== old[at]) };
  } catch (error) {
    if (error instanceof ProblemError && error.kind === 'damaged') return undefined;
    throw error;
  }
}

/** `A.class (a-1.jar ↔ a-2.jar)`, with the innermost archives whose names differ. */
function titleOf(pair: Pair): string {
  const [oldName, newName] = pair.map((address) => escapeControls(nameOf(address)));
  if (oldName !== newName) return `${oldName} ↔ ${newName}`;
  const [olds, news] = pair.map((address) => archiveNames(address).reverse());
  const level = olds.findIndex((name, at) => name !== news[at]);
  const folders = pair.map(({ file, steps }, side) => {
    const onDisk = displayPath(steps.length > 0 ? file : dirname(file));
    return (level < 0 ? undefined : [olds, news][side].at(level)) ?? escapeControls(onDisk);
  });
  return `${newName} (${folders.join(' ↔ ')})`;
}
