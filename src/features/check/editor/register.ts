// Check Linkage, the check in the background, and a linkage error that is pasted into Open Address.
import * as vscode from 'vscode';
import { type Address, escapeControls, nameOf } from '../../../archive/address';
import { ProblemError } from '../../../archive/problem';
import type { ResolvedClassPath } from '../../../projects/resolution';
import { registerCommands } from '../../../editor/commands';
import { type Selectable, selectedAddresses } from '../../../editor/selection';
import type { Services } from '../../../editor/services';
import { resolveOptions } from '../../../editor/settings';
import { displayPath, withoutIcons } from '../../../editor/wording';
import { counted } from '../../../search/records/counts';
import type { ClassDocuments } from '../../../editor/classes/classDocuments';
import { check, checkResolved, parseJvmMessage } from '../check';
import { readAccepted, registerBackgroundCheck } from './backgroundCheck';
import { type Subject, errorResults, linkageResults } from './linkageResults';
import { showVersionEdit } from './versionFixes';

export function registerLinkage(services: Services, classes: ClassDocuments): void {
  const open = classes.open.bind(classes);
  registerBackgroundCheck(services);
  const run = async (clicked?: Selectable, selection?: unknown): Promise<void> => {
    const subject = selectedSubject(services, clicked, selection) ?? (await chooseSubject(services, 'Check Linkage'));
    if (subject) await services.results.run(linkageResults(open, subject));
  };
  registerCommands(services, {
    // A view's title menu passes the row that has the focus, although the user has not pointed at it.
    checkLinkage: (given?: unknown) => run(given instanceof vscode.Uri ? given : undefined),
    checkLinkageHere: run,
    _showVersionEdit: showVersionEdit,
  });
  services.textOpeners.push(async (text) => {
    const message = parseJvmMessage(text);
    if (!message) return false;
    // Without a project, the question about a missing class is which archive has it, and Open Address answers that.
    if (message.error === 'NoClassDefFoundError' && (await projectsOf(services)).length === 0) return false;
    const subject = await chooseSubject(services, message.error);
    if (subject) await services.results.run(errorResults(open, subject, message.error, text));
    return true;
  });
}

async function projectsOf({ roots }: Services): Promise<ResolvedClassPath[]> {
  return (await roots.projects.all()).filter(({ wholeCache }) => !wholeCache);
}

function selectedSubject(services: Services, clicked?: Selectable, selection?: unknown): Subject | undefined {
  const module = clicked && 'classPath' in clicked ? clicked.classPath : undefined;
  if (module) {
    return projectSubject(
      services,
      escapeControls(module.name),
      ({ name, origin }) => name === module.name && origin.file === module.origin.file,
    );
  }
  const starts = selectedAddresses(clicked, selection);
  return starts.length > 0 ? pathSubject(services, starts) : undefined;
}

function projectSubject(
  services: Services,
  label: string,
  includes: (classPath: ResolvedClassPath) => boolean = () => true,
): Subject {
  return {
    label,
    classPaths: () => services.roots.projects.known.filter(includes),
    check: async (options) =>
      checkResolved(services.engine, (await projectsOf(services)).filter(includes), {
        ...resolveOptions(),
        baseline: await readAccepted(services),
        ...options,
      }),
  };
}

function pathSubject({ engine, roots, virtualFiles }: Services, starts: readonly Address[]): Subject {
  return {
    label: starts.length === 1 ? escapeControls(nameOf(starts[0])) : counted(starts.length, 'selected item'),
    async check(options) {
      await virtualFiles.hold(starts);
      const within = roots.projects.allowed(starts.map(({ file }) => file));
      return check(engine, starts, { ...resolveOptions(), within, ...options });
    },
  };
}

/** The projects; else the only root, which may hold wars and jars; else what the user chooses. */
async function chooseSubject(services: Services, title: string): Promise<Subject | undefined> {
  const projects = await projectsOf(services);
  if (projects.length > 0)
    return projectSubject(services, projects.length === 1 ? escapeControls(projects[0].name) : 'the project');
  const roots = services.roots.all().filter(({ isRepository }) => !isRepository);
  const items = roots.map(({ file }) => ({ label: withoutIcons(displayPath(file)), file }));
  if (items.length === 0)
    throw new ProblemError(
      'invalid',
      'there is nothing to check: open a project, or add a war, an ear or a folder of jars',
    );
  const chosen =
    items.length === 1 ? items[0] : await vscode.window.showQuickPick(items, { title, placeHolder: 'Which program?' });
  return chosen && pathSubject(services, [{ file: chosen.file, steps: [] }]);
}
