// Opens a frame of a stack trace: at its line in real source, at its method in decompiled source.
import * as vscode from 'vscode';
import { ProblemError } from '../../archive/problem';
import { signalOf } from '../../editor/commands';
import { chooseCopy } from '../../editor/pickers/chooseCopy';
import { everywhere } from '../../editor/roots/namedScope';
import type { Services } from '../../editor/services';
import { withoutLinks } from '../../editor/wording';
import { dottedName } from '../../java/className';
import { parseStackFrame } from '../../java/stackFrame';
import type { ClassDocuments } from '../classView/editor/classDocuments';
import type { TextOpener } from '../openAddress/editor';
import { classesOfFrame } from './stackTraces';

export function registerStackTraces(
  services: Services,
  classes: ClassDocuments,
  addTextOpener: (opener: TextOpener) => void,
): void {
  addTextOpener((text) => openFrame(services, classes, text));
}

/** False if the text is no frame. */
async function openFrame({ engine, roots }: Services, classes: ClassDocuments, text: string): Promise<boolean> {
  const frame = parseStackFrame(text);
  if (!frame) return false;
  const name = dottedName(frame.className);
  const options = { location: vscode.ProgressLocation.Window, title: withoutLinks(`Looking for ${name}`) };
  const found = await vscode.window.withProgress(options, async (_, token) =>
    classesOfFrame(engine, await everywhere(roots).scope(), frame, signalOf(token)),
  );
  if (found.length === 0) throw new ProblemError('not-found', `no archive that could be read has the class ${name}`);
  const chosen = await chooseCopy(
    name,
    found.map((address) => ({ address })),
  );
  const location = { member: { name: frame.method }, line: frame.line };
  if (chosen) await classes.open(chosen, location, { preview: false });
  return true;
}
