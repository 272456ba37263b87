// A project's Dependencies node: its libraries in class path order, what is missing, and the JDK.
import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { fileAddress, nameOf } from '../../../archive/address';
import { groupBy } from '../../../archive/groupBy';
import { isFolder } from '../../../archive/onDisk';
import type { Jdk } from '../../../classes/classPath';
import { isOutdated } from '../../../projects/gradle/gradleCommand';
import type { Gap, ResolvedClassPath, ResolvedEntry } from '../../../projects/resolution';
import { WARNING_ICON } from '../../../editor/icons';
import { canonicalFile } from '../../../editor/roots/fileUri';
import { sentence } from '../../../editor/wording';
import { counted } from '../../../search/records/counts';
import type { Unattached } from '../../../editor/archives/node';
import { isOfBuild, missingFile } from './downloads';
import { labelOf } from './whyResults';

/** More modules than this would push the workspace's archives out of sight. */
const MAX_TOP_NODES = 6;

/** `isAutomatic` tells whether Gradle is asked again without a click. */
export function dependencyNodes(resolved: readonly ResolvedClassPath[], isAutomatic: () => boolean): Unattached[] {
  const all = withUnaskedAsOne(resolved);
  // The top of a build with modules usually has nothing of its own.
  const shown = all.filter((it) => all.length === 1 || it.entries.length > 0 || it.gaps.length > 0);
  if (shown.length === 1) return [moduleNode(shown[0], isAutomatic, 'Dependencies', shown[0].name)];
  if (shown.length <= MAX_TOP_NODES)
    return shown.map((it) => moduleNode(it, isAutomatic, `Dependencies of ${it.name}`));
  const gaps = shown.flatMap(({ gaps }) => gaps);
  return [
    {
      kind: 'group',
      address: shown[0].origin,
      label: 'Dependencies',
      description: counted(shown.length, 'module') + (gaps.some(isOutdated) ? ' · out of date' : ''),
      icon: gaps.length > 0 ? WARNING_ICON : new vscode.ThemeIcon('references'),
      tags: buildTags(shown),
      members: () => [...askingOffers(gaps, isAutomatic()), ...shown.map((it) => moduleNode(it, isAutomatic, it.name))],
    },
  ];
}

/** Until Gradle is asked, the modules of a build have nothing to tell them apart. */
function withUnaskedAsOne(all: readonly ResolvedClassPath[]): ResolvedClassPath[] {
  return [...groupBy(all, (it) => (it.wholeCache && it.build) || it).values()].map((modules) => {
    const [first] = modules;
    if (modules.length === 1) return first;
    return { ...first, name: basename(first.build!), entries: modules.flatMap(({ entries }) => entries) };
  });
}

function moduleNode(
  classPath: ResolvedClassPath,
  isAutomatic: () => boolean,
  label: string,
  name?: string,
): Unattached {
  const { origin, entries, gaps, caveat, build, wholeCache, jdk } = classPath;
  const libraries = entries.filter(({ isOwn }) => !isOwn);
  const count = wholeCache ? 'not known' : counted(libraries.length, 'library', 'libraries');
  const fault = gaps.some(isOutdated) ? 'out of date' : gaps.length > 0 && !wholeCache && 'incomplete';
  return {
    kind: 'group',
    address: origin,
    classPath,
    label,
    description: [name, count, fault].filter(Boolean).join(' · '),
    details: caveat ? [caveat] : [],
    icon: gaps.length > 0 ? WARNING_ICON : new vscode.ThemeIcon('references'),
    tags: ['classpath', ...(build ? ['gradle'] : []), ...buildTags([classPath])],
    members: () => [
      ...askingOffers(gaps, isAutomatic()),
      ...gaps.map((gap) => gapNode(gap, classPath)),
      ...(wholeCache && isFolder(wholeCache) ? [cacheOffer(wholeCache)] : []),
      ...libraries.map(libraryNode),
      ...(jdk ? [jdkNode(jdk)] : []),
    ],
  };
}

/** For the menus of Download and Download Sources. */
function buildTags(modules: readonly ResolvedClassPath[]): string[] {
  const builds = modules.filter(isOfBuild);
  const isMissing = builds.some(({ gaps }) => gaps.some(missingFile));
  return [...(builds.length > 0 ? ['build'] : []), ...(isMissing ? ['missing'] : [])];
}

function askingOffers(gaps: readonly Gap[], isAutomatic: boolean): Unattached[] {
  const builds = [...new Set(gaps.flatMap(({ buildToAsk }) => buildToAsk ?? []))];
  const offer = (build: string, label: string, description: string, icon: string, command: string): Unattached => ({
    kind: 'group',
    address: fileAddress(build),
    label,
    description,
    icon: new vscode.ThemeIcon(icon),
    command: commandOf(command, build),
  });
  const always = [
    'Ask Gradle after every change',
    'in this workspace',
    'sync',
    'jardive.askGradleAutomatically',
  ] as const;
  return [
    ...builds.map((it) =>
      offer(it, 'Ask Gradle', `runs the build scripts of ${basename(it)}`, 'play', 'jardive.askGradle'),
    ),
    ...(gaps.some(isOutdated) && !isAutomatic ? [offer(builds[0], ...always)] : []),
  ];
}

function libraryNode(entry: ResolvedEntry): Unattached {
  const { group, artifact, version, classifier, scope, via, isAbsent } = entry;
  const address = { ...entry.address, file: canonicalFile(entry.address.file) };
  const parent = via.at(-1)?.split(':')[1];
  const label = artifact ? labelOf(artifact, version, classifier) : nameOf(address);
  const notes = [
    address.steps.length > 0 && artifact && nameOf(address),
    scope !== 'compile' && scope,
    parent && `via ${parent}`,
    group,
  ];
  const details = [
    artifact && `Library: ${[group, artifact, version, classifier].filter(Boolean).join(':')}`,
    scope && `Scope: ${scope}`,
    via.length > 0 && `Brought in by: ${via.join(' › ')}`,
  ].filter((line) => typeof line === 'string');
  const shown = { address, label, details, tags: artifact ? ['dependency'] : [] };
  if (/\.[a-z]+$/i.test(address.file) && !isAbsent) {
    return { ...shown, kind: 'archive', description: notes.filter(Boolean).join(' · ') };
  }
  const description = [isAbsent ? 'module, not compiled' : 'module', ...notes].filter(Boolean).join(' · ');
  const command = isAbsent ? undefined : commandOf('revealInExplorer', vscode.Uri.file(address.file));
  return { ...shown, kind: 'group', description, icon: new vscode.ThemeIcon('symbol-module'), command };
}

function jdkNode({ release, classes }: Jdk): Unattached {
  const shown = { label: `JDK ${release}` };
  const archives = classes.map((file): Unattached => ({
    kind: 'archive',
    address: fileAddress(file),
    label: nameOf(fileAddress(file)),
  }));
  if (archives.length === 1) return { ...archives[0], ...shown };
  const address = fileAddress(dirname(classes[0]));
  return {
    ...shown,
    kind: 'group',
    address,
    icon: new vscode.ThemeIcon('library'),
    tags: ['container'],
    members: () => archives,
  };
}

function gapNode(gap: Gap, classPath: ResolvedClassPath): Unattached {
  // Coordinates keep their case.
  const label = /^\S*[.:]/.test(gap.message) ? gap.message : sentence(gap.message);
  return {
    kind: 'group',
    address: gap.address,
    label,
    details: [label, ...(gap.mend ? [`To mend it: ${gap.mend}`] : [])],
    icon: WARNING_ICON,
    tags: isOfBuild(classPath) && missingFile(gap) ? ['missing'] : [],
    command: commandOf('_jardive.explainGap', gap, classPath),
  };
}

function cacheOffer(folder: string): Unattached {
  return {
    kind: 'group',
    address: fileAddress(folder),
    label: "Add Gradle's whole cache",
    description: 'every version that any build has used',
    icon: new vscode.ThemeIcon('add'),
    command: commandOf('jardive.addRoot', vscode.Uri.file(folder)),
  };
}

function commandOf(command: string, ...args: unknown[]): vscode.Command {
  return { command, title: 'Open', arguments: args };
}
