// Open Address: whatever was pasted, be it an address, coordinates, one of Java's URLs, a class name or a line from a log.
import * as vscode from 'vscode';
import { isAbsolute, sep } from 'node:path';
import { type Address, parseAddress } from '../../archive/address';
import { ProblemError } from '../../archive/problem';
import { suffixTest } from '../../archive/suffixes';
import { describeRelocated } from '../../classes/relocated';
import { registerCommands } from '../../editor/commands';
import { chooseCopy } from '../../editor/pickers/chooseCopy';
import { noteShortfall } from '../../editor/problemLog';
import { withCancelButton } from '../../editor/progress';
import { canonicalFile, isVirtual } from '../../editor/roots/fileUri';
import { defaultScope } from '../../editor/roots/namedScope';
import { selectedText } from '../../editor/selection';
import type { Services } from '../../editor/services';
import { resolveOptions } from '../../editor/settings';
import { withoutIcons } from '../../editor/wording';
import { importedIn } from '../../java/source/importLine';
import { coordinatesIn, fileOnClassPaths, withFileFor } from '../../engine/resolvePath';
import { allCopiesOf, nearClassNames } from '../../engine/which';
import { withoutSourceSuffix } from '../../java/source/language';
import type { TypedCoordinates } from '../../projects/parseCoordinates';
import { missingClass } from '../check/check';

const CLASS_NAME = /^[\p{L}_$][\p{L}\p{N}_$]*([./][\p{L}\p{N}_$]+)*$/u;

export function registerOpenAddress(services: Services): void {
  registerCommands(services, {
    openAddress: async (given?: unknown) => {
      const typed = typeof given === 'string' ? given : await askForAddress();
      const text = typed?.trim().replace(/^(["'`])(.*)\1$/, '$2');
      if (!text) return;
      for (const opener of services.textOpeners) if (await opener(text)) return;
      const address = await addressMeant(services, text);
      if (address) await services.documents.open(address, { preview: false });
    },
  });
}

function askForAddress(): Thenable<string | undefined> {
  return vscode.window.showInputBox({
    title: 'Open Address',
    prompt:
      'An address, coordinates, a jar: URL, a class name, an import, a stack trace, or an error such as NoSuchMethodError.',
    placeHolder: 'dist/app.war#WEB-INF/lib/a.jar#META-INF/MANIFEST.MF',
    value: selectedText(),
  });
}

async function addressMeant(services: Services, text: string): Promise<Address | undefined> {
  const imported = importedIn(text);
  const named = imported && 'className' in imported ? imported.className : missingClass(text);
  if (named) return chooseClass(services, named);
  try {
    return await resolve(services, text);
  } catch (error) {
    const mayBeClass = CLASS_NAME.test(text) && !suffixTest(services.engine.settings.suffixes)(text);
    if (!mayBeClass || !(error instanceof ProblemError) || error.kind !== 'not-found') throw error;
    return chooseClass(services, withoutSourceSuffix(text));
  }
}

/** A relative path is tried in each root. */
async function resolve(services: Services, text: string): Promise<Address> {
  const { engine, roots, virtualFiles } = services;
  const { file } = parseAddress(text);
  const isRelative = !isAbsolute(file) && !isVirtual(file);
  const bases = isRelative ? roots.all().map((root) => root.file + (isVirtual(root.file) ? '/' : sep)) : [''];
  const folders = roots.all().map((root) => root.file + sep);
  const coordinates = coordinatesIn(text, folders);
  if (coordinates) return resolve(services, withFileFor(coordinates, await fileOf(services, coordinates), text));
  // A Java URL looks like a virtual file too, and one root need not have the file.
  for (const base of bases) await virtualFiles.hold([{ file: base + file, steps: [] }]).catch(() => {});
  const address = await engine.browse('resolve', { text, bases }).result();
  return { ...address, file: canonicalFile(address.file) };
}

async function fileOf({ engine, roots }: Services, coordinates: TypedCoordinates): Promise<string> {
  const known = fileOnClassPaths(coordinates, await roots.projects.all());
  const { repository } = resolveOptions();
  try {
    return known ?? (await engine.browse('fileOfCoordinates', { coordinates, repository }).result());
  } catch (error) {
    // As the address of a problem, they would be shown as a URI, without their group.
    if (!(error instanceof ProblemError) || error.address?.file !== coordinates.text) throw error;
    throw new ProblemError(error.kind, `${coordinates.text}: ${error.message}`);
  }
}

/** Finds the archives that have a class, and asks which one if there are several. */
async function chooseClass(services: Services, className: string): Promise<Address | undefined> {
  const { engine, roots, log } = services;
  const where = defaultScope(roots);
  const { copies, near, problems } = await withCancelButton(`Looking for ${className}`, async (signal) => {
    const scope = await where.scope({ withJdk: true });
    const { copies, relocated, problems } = await allCopiesOf(engine, scope, className, { signal });
    const all = [...copies, ...relocated.map((copy) => ({ ...copy, relocated: describeRelocated(copy) }))];
    return {
      copies: all,
      problems,
      near: all.length > 0 ? [] : await nearClassNames(engine, scope, className, signal),
    };
  });
  const caveat = noteShortfall(log, problems, where.classPaths);
  if (copies.length > 0) return chooseCopy(className, copies, caveat);
  const verdict = caveat
    ? `${caveat}The class ${className} is not in the rest`
    : `No archive has the class ${className}`;
  if (near.length === 0) throw new ProblemError('not-found', verdict);
  const items = near.map((name) => ({ label: withoutIcons(name), name }));
  const choice = await vscode.window.showQuickPick(items, {
    title: verdict,
    placeHolder: 'These names are near it',
  });
  return choice && chooseClass(services, choice.name);
}
