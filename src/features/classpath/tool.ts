// `class_path` for coding agents.
import { escapeControls } from '../../archive/address';
import { streamed } from '../../engine/worker/sweepPieces';
import type { Dependency, ResolvedClassPath } from '../../projects/resolution';
import type { Call } from '../../tool/call';
import { sentence } from '../../tool/page';
import { defineTool } from '../../tool/tool';
import { classPathOperation } from './operation';
import { coordinatesOf, isNamed } from './record';

export const classPathTool = defineTool({
  title: 'List the class path',
  description: `Lists the libraries on the class path in order, with the version that the build resolves, its scope, what \
brought it in, and the versions that lost to it. It also says what is missing. No build is run.`,
  options: classPathOperation.options,

  answer: (call, { why }) => streamed(allLines(call, why)),
});

function* allLines(call: Call, name?: string): Generator<string> {
  const { classPaths, problems } = call.reach;
  problems.forEach(call.report);
  if (classPaths.some(({ gaps }) => gaps.length > 0)) call.note('incomplete: what is missing is named below');
  const said = new Set<string>();
  for (const classPath of classPaths) yield* linesOf(call, classPath, said, name);
}

/** `said` are the gaps of earlier modules. What holds for a whole Gradle build is spelled out once. */
function* linesOf(call: Call, classPath: ResolvedClassPath, said: Set<string>, wanted = ''): Generator<string> {
  const { name, origin, entries, dependencies, gaps, passedOver = [], caveat, jdk } = classPath;
  const platform = jdk ? `JDK ${jdk.release}` : 'no JDK found';
  yield `Class path of ${escapeControls(name)} (${call.show(origin)}; ${platform})`;
  if (caveat) yield caveat;
  const repeated = gaps.filter(({ buildToAsk, message }) => buildToAsk && said.has(buildToAsk + message));
  for (const gap of gaps.filter((it) => !repeated.includes(it))) {
    if (gap.buildToAsk) said.add(gap.buildToAsk + gap.message);
    const verb = gap.buildToAsk ? 'the user can run' : 'run';
    yield `Incomplete: ${call.describe(gap)}${gap.mend ? `; ${verb}: ${gap.mend}` : ''}`;
  }
  if (repeated.length > 0) yield 'Incomplete: as said above';
  for (const place of passedOver) yield `Passed over: ${call.describe(place)}`;
  const losers = [...losersAmong(dependencies, 'the project')];
  let isFound = false;
  for (const entry of entries.filter((it) => isNamed(it, wanted))) {
    const { address, group, artifact, scope, via, isAbsent } = entry;
    isFound = true;
    const lost = losers.filter(([it]) => it.group === group && it.artifact === artifact);
    const remarks = [
      coordinatesOf(entry),
      scope !== 'compile' && scope,
      isAbsent && 'not compiled yet',
      via.length > 0 && `via ${via.map(withoutGroup).join(' > ')}`,
      ...new Set(lost.map(([it, asker]) => `${it.version} was asked for by ${asker}, and lost`)),
    ].filter(Boolean);
    const file = wanted ? call.spelling.full(address) : call.show(address);
    yield `  ${file}${remarks.length > 0 ? ` (${escapeControls(remarks.join('; '))})` : ''}`;
  }
  if (!isFound && wanted) yield `  ${sentence(classPathOperation.nothing({ why: wanted }))}`;
}

/** Each with the library that asked for it. */
function* losersAmong(dependencies: readonly Dependency[], asker: string): Generator<[Dependency, string]> {
  for (const dependency of dependencies) {
    const { lostTo, version, children } = dependency;
    if (lostTo && lostTo.version !== version) yield [dependency, asker];
    yield* losersAmong(children, dependency.artifact);
  }
}

function withoutGroup(coordinates: string): string {
  return coordinates.slice(coordinates.indexOf(':') + 1);
}
