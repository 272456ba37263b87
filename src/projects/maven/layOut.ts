// Turns a mediated graph into the tree that users see and the entries in Maven's order, and finds each entry's file.
import { dirname, join } from 'node:path';
import { fileAddress } from '../../archive/address';
import { isFolder } from '../../archive/onDisk';
import { lacksClasses, usualSources } from '../compiled';
import {
  type ClassPathScope,
  type Coordinates,
  type Dependency,
  type Gap,
  type LeftOut,
  type ResolvedEntry,
  formatCoordinates,
  gapIn,
} from '../resolution';
import { pomOf, typeOf } from './artifact';
import type { GraphNode } from './collect';
import type { Module } from './inherit';
import { outOfScope, withheldBy } from './leftOut';
import { mediate, scopeBelow } from './mediate';
import type { Models } from './models';
import type { NamedPath } from './privateValues';
import { isTrue } from './profiles';
import { isRange } from '../compareVersions';

export interface Layout {
  readonly entries: ResolvedEntry[];
  readonly dependencies: Dependency[];
  readonly leftOut: LeftOut[];
  readonly gaps: Gap[];
}

/** Where a library's classes are, why that is not known, or both. */
interface Location {
  readonly path?: string;
  readonly isAbsent?: boolean;
  readonly gap?: Gap;
}

/** Every module that needs another asks about it. */
const uncompiled = new WeakMap<Module, { main?: boolean; test?: boolean }>();

const SCOPES_IN = { compile: ['compile', 'provided', 'system'], runtime: ['compile', 'runtime'], test: undefined };

/**
 * Each library comes right before those that it brings in. With `isLibrary`, the graph is that of a published jar:
 * Maven downloads nothing that only such a jar calls optional or provided, so the absence of that is no gap.
 */
export function layOut(
  direct: readonly GraphNode[],
  wanted: ClassPathScope,
  models: Models,
  isLibrary: boolean,
): Layout {
  const verdictOn = mediate(direct, models);
  const entries: ResolvedEntry[] = [];
  const gaps = new Set<Gap>();
  const placed = new Set<GraphNode>();
  const leftOut: LeftOut[] = [];
  const above: GraphNode[] = [];
  const isWanted = (scope: string): boolean => SCOPES_IN[wanted]?.includes(scope) ?? true;

  function place(
    nodes: readonly GraphNode[],
    parentScope: string,
    via: readonly string[],
    isNeeded: boolean,
  ): Dependency[] {
    const siblings = new Set(nodes);
    const lastOf = new Map(nodes.map((node) => [node.declaration, node]));
    return nodes.flatMap((node): Dependency | Dependency[] => {
      const { winner = node, scope = scopeBelow(parentScope, node), reasons, clash } = verdictOn(node) ?? {};
      const isInScope = isWanted(scope);
      if (!isInScope && isWanted(parentScope))
        leftOut.push(outOfScope(node, scope, direct.includes(winner), above.at(-1)));
      if (winner !== node || placed.has(node)) {
        // A range stands for all its versions, of which the newest speaks for the rest.
        const hasRangeWon = siblings.has(winner) && winner.declaration === node.declaration;
        if (!isInScope || hasRangeWon || lastOf.get(node.declaration) !== node) return [];
        const lostTo = { version: winner.artifact.version, reason: reasons?.get(node) ?? 'nearer' };
        return { ...describe(node), scope: scopeBelow(parentScope, node), state: 'omitted', lostTo, children: [] };
      }
      placed.add(node);
      const { declaration, artifact } = node;
      const counts =
        isNeeded && !(isLibrary && via.length === 0 && (scope === 'provided' || isTrue(declaration.optional)));
      const hasClasses = typeOf(declaration).isOnClassPath;
      const { path, isAbsent, gap } = isInScope && hasClasses ? locate(node, models) : {};
      const address = path === undefined ? undefined : fileAddress(path);
      if (address) entries.push({ address, isOwn: false, ...coordinatesOf(artifact), scope, via, isAbsent });
      if (isInScope && counts)
        for (const it of [...gapsOf(node, gap), ...(clash ? [clashGap(node, clash)] : [])]) gaps.add(it);
      above.push(node);
      if (isInScope) leftOut.push(...withheldBy(above, models));
      const children = place(node.children, scope, [...via, formatCoordinates(pomOf(artifact))], counts);
      above.pop();
      // What is in the scope may have been brought in by what is not.
      if (!isInScope) return children;
      const state = !hasClasses ? 'no-classes' : address ? 'used' : 'missing';
      return { ...describe(node), scope, state, address, children };
    });
  }
  const dependencies = place(direct, 'compile', [], true);
  const present = new Set(entries.map(({ group, artifact }) => `${group}:${artifact}`));
  const absent = leftOut.filter(({ group, artifact }) => !present.has(`${group}:${artifact}`));
  return { dependencies, entries, leftOut: absent, gaps: [...gaps] };
}

/** A folder of `<build>`, such as `outputDirectory`. */
export function buildFolder({ interpolate }: Module, name: string, { settings }: Models): NamedPath {
  return settings.privateValues.pathOf('.', interpolate(`\${project.build.${name}}`));
}

/** Whether the sources of a module's `main` or `test` have no classes yet. */
export function isUncompiled(module: Module, set: 'main' | 'test', models: Models): boolean {
  const known = uncompiled.get(module) ?? {};
  uncompiled.set(module, known);
  const [source, output] =
    set === 'test' ? ['testSourceDirectory', 'testOutputDirectory'] : ['sourceDirectory', 'outputDirectory'];
  return (known[set] ??= lacksClasses(
    [buildFolder(module, source, models).path, ...usualSources(dirname(module.pom.file), set)],
    [buildFolder(module, output, models).path],
    models.files,
  ));
}

function coordinatesOf({ group, artifact, version, classifier }: Coordinates): Coordinates {
  return { group, artifact, version, classifier };
}

function describe({ artifact, requested, relocations }: GraphNode): Omit<Dependency, 'scope' | 'state' | 'children'> {
  return {
    ...coordinatesOf(artifact),
    relocatedFrom: relocations.length > 0 ? formatCoordinates(pomOf(relocations[0])) : undefined,
    requested: requested === artifact.version ? undefined : requested,
  };
}

/** A library of which nothing is downloaded is named once, not also for its POM. */
function gapsOf({ gaps, artifact }: GraphNode, ofFile: Gap | undefined): readonly Gap[] {
  if (!ofFile || isRange(artifact.version)) return gaps;
  const isOfOwnPom = ({ kind, message }: Gap): boolean =>
    kind === ofFile.kind && message.includes(formatCoordinates(pomOf(artifact)));
  return [ofFile, ...gaps.filter((gap) => !isOfOwnPom(gap))];
}

function clashGap({ artifact, namedIn }: GraphNode, ranges: readonly string[]): Gap {
  const name = `${artifact.group}:${artifact.artifact}`;
  return gapIn(
    namedIn,
    'invalid',
    `no version of ${name} fits all of ${ranges.join(' and ')}; ${artifact.version} is taken`,
  );
}

function locate({ declaration, artifact, namedIn }: GraphNode, models: Models): Location {
  const { files } = models;
  const name = formatCoordinates(artifact);
  if (declaration.scope === 'system') {
    const { path, shown } = models.settings.privateValues.pathOf('.', declaration.systemPath ?? '');
    if (!files.mayRead(path)) return { gap: files.refusal(namedIn, `the <systemPath> of ${name}`, path, shown) };
    if (files.hasFile(path)) return { path };
    return { gap: gapIn(shown, 'invalid', `no such file, though it is the <systemPath> of ${name}`) };
  }
  const module = models.moduleOf(artifact);
  if (module) return moduleOutput(module, models.reveal(artifact.classifier ?? '') === 'tests', models);
  const path = models.locate(artifact, namedIn);
  return typeof path === 'string' ? { path } : { gap: path };
}

/** A module without sources has nothing to compile, so its folder is not missed. */
function moduleOutput(module: Module, isTests: boolean, models: Models): Location {
  const { files } = models;
  const { file } = module.pom;
  const { path, shown } = buildFolder(module, isTests ? 'testOutputDirectory' : 'outputDirectory', models);
  if (!files.mayRead(path)) return { gap: files.refusal(file, 'its output folder', path, shown) };
  const gap = gapIn(shown, 'not-found', `the module ${module.artifact} is not compiled`);
  if (files.hasFolder(path))
    return { path, gap: isUncompiled(module, isTests ? 'test' : 'main', models) ? gap : undefined };
  const sources = [
    join(file, isTests ? '../src/test' : '../src/main'),
    buildFolder(module, isTests ? 'testSourceDirectory' : 'sourceDirectory', models).path,
  ];
  const hasSources = sources.some((folder) => !files.mayRead(folder) || isFolder(folder));
  return { path: shown, isAbsent: true, gap: hasSources ? gap : undefined };
}
