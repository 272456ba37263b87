// Compares what `check` says of the JDK with the JDK's own tools, on real jars: its warnings with `jdeprscan` and
// `jdeps`, and `--release` with a real JDK of that release.
//
//   npm run verify:jdk -- FOLDER JDK            the warnings; jdeprscan takes about ten seconds for each megabyte
//   npm run verify:jdk -- FOLDER JDK EARLIER…   the releases of the earlier JDKs
//
// The jars in FOLDER are one class path, and the first JDK is 11 or later.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { runScript } from '../../scripts/runScript';
import { fileAddress } from '../../src/archive/address';
import { childrenOf } from '../../src/archive/onDisk';
import type { Jdk } from '../../src/classes/classPath';
import { Engine } from '../../src/engine/engine';
import { type CheckReport, type Finding, type Warning, check } from '../../src/features/check/check';
import { dottedName } from '../../src/java/className';
import { jdkAt } from '../../src/projects/jdk';

/**
 * The tools also count a class that is only named, as in an annotation or a `throws`, which the JVM never resolves.
 * And of an earlier release, what is not recorded is undecided.
 */
const LEAST_FOUND = { 'for-removal': 0.99, internal: 0.9, release: 0.99 };
const SHOWN = 12;

function linesOf({ home }: Jdk, tool: string, ...args: string[]): string[] {
  const { stdout, error } = spawnSync(join(home, 'bin', tool), ['-J-XX:TieredStopAtLevel=1', ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  assert.ifError(error);
  return stdout.split(/\r?\n/);
}

/** Each as the class that uses, the class that is used, and its member. */
function scanned(jdk: Jdk, jars: readonly string[]): string[] {
  return linesOf(jdk, 'jdeprscan', '--for-removal', '--class-path', jars.join(delimiter), ...jars).flatMap((line) => {
    const [, from, what] = /^(?:class|interface|enum|@interface) (\S+) (.* deprecated .*)/.exec(line) ?? [];
    const [, owner, member = ''] =
      /deprecated (?:\w+ )+?\[*(?:L(?=\w+\/))?(\w+\/[\w/$]+)(?:::([\w<>]+))?/.exec(what ?? '') ?? [];
    assert.ok(owner || !from, `cannot read: ${line}`);
    return from ? `${dottedName(from)} ${dottedName(owner)} ${member}` : [];
  });
}

function internalsOf(jdk: Jdk, jars: readonly string[]): string[] {
  const lines = linesOf(
    jdk,
    'jdeps',
    '--jdk-internals',
    '--multi-release',
    `${jdk.release}`,
    '--ignore-missing-deps',
    // As operands they would be modules, which it refuses without all that they require.
    ...['-include', '.*', '--class-path', jars.join(delimiter)],
  );
  return lines.flatMap(
    (line) => /^ +(?:\d+\/)?(\S+) +-> (\S+) +JDK (?:removed )?internal API/.exec(line)?.slice(1).join(' ') ?? [],
  );
}

function compare(title: string, least: number, theirs: readonly string[], ours: readonly string[]): boolean {
  const [expected, found] = [new Set(theirs), new Set(ours)];
  const [missed, extra] = [[...expected].filter((it) => !found.has(it)), [...found].filter((it) => !expected.has(it))];
  for (const it of missed.slice(0, SHOWN)) console.log(`  only theirs: ${it}`);
  for (const it of extra.slice(0, SHOWN)) console.log(`  only ours: ${it}`);
  const common = expected.size - missed.length;
  console.log(`${title}: ${common} of ${expected.size} found, and ${extra.length} more`);
  return expected.size > 0 && common >= least * expected.size && extra.length === 0;
}

const pairOf = ({ from, className }: Finding): string => `${dottedName(from!.className)} ${dottedName(className)}`;
const useOf = (finding: Finding): string => `${pairOf(finding)} ${finding.member?.name ?? ''}`;

type Run = (jdk: Jdk, release?: number) => Promise<CheckReport>;

async function compareWarnings(run: Run, jdk: Jdk, jars: readonly string[]): Promise<boolean[]> {
  const { groups, warnings } = await run(jdk);
  const warned = (kind: Warning): Finding[] => warnings.flatMap((it) => (it.warning === kind ? it.findings : []));
  // An internal class that cannot be used is an error, and no warning as well.
  const refused = groups.flatMap(({ excuse, findings }) => (excuse ? [] : findings)).map(pairOf);
  const internals = internalsOf(jdk, jars);
  return [
    compare('jdeps --jdk-internals', LEAST_FOUND.internal, internals, [
      ...warned('internal').map(pairOf),
      ...refused.filter((it) => internals.includes(it)),
    ]),
    compare(
      'jdeprscan --for-removal',
      LEAST_FOUND['for-removal'],
      scanned(jdk, jars),
      warned('for-removal').map(useOf),
    ),
  ];
}

async function compareReleases(run: Run, jdk: Jdk, earlier: readonly Jdk[]): Promise<boolean[]> {
  const faultsIn = ({ groups }: CheckReport): string[] =>
    groups.flatMap(({ findings }) => findings.map((it) => `${it.error} ${useOf(it)}`));
  const results: boolean[] = [];
  for (const real of earlier) {
    const [theirs, ours] = [await run(real), await run(jdk, real.release)];
    const title = `--release ${real.release}, with ${ours.classPaths[0].undecided} undecided`;
    results.push(compare(title, LEAST_FOUND.release, faultsIn(theirs), faultsIn(ours)));
  }
  return results;
}

runScript(async () => {
  const [folder, ...homes] = process.argv.slice(2);
  const [jdk, ...earlier] = homes.map((home) => jdkAt(home) ?? assert.fail(`${home} is no JDK`));
  assert.ok(jdk, 'expected a folder of jars, a JDK, and perhaps earlier ones');
  const jars = childrenOf(folder).filter((path) => path.endsWith('.jar'));
  assert.ok(jars.length > 0, `${folder} has no jars`);
  const engine = new Engine({ bundles: join(__dirname, '../../dist'), mayBlock: true });
  const run: Run = ({ home }, release) =>
    check(engine, jars.map(fileAddress), { jdk: home, release, all: true, onlyClassPath: true });
  const results = await (earlier.length > 0 ? compareReleases(run, jdk, earlier) : compareWarnings(run, jdk, jars));
  await engine.close();
  assert.ok(results.every(Boolean), 'the answers differ by more than is allowed, or the jars had nothing to compare');
});
