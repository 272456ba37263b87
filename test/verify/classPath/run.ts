// Compares Jardive's class paths with Maven's: the libraries, their order, their scopes and their files.
//
//   npm run verify:classpath [-- REPOSITORY] [--only rules,dependencies,projects,mixtures,generated] [--seed N] [--mvn FILE]...
//
// REPOSITORY defaults to ~/.m2/repository, and must hold maven-compiler-plugin 3.13.0. Each --mvn is a Maven to
// compare with, such as one of 3.8 and one of 3.9; by default it is the one on PATH.
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { runScript } from '../../../scripts/runScript';
import { fileAddress } from '../../../src/archive/address';
import { compareVersions } from '../../../src/projects/compareVersions';
import { type Dependency, type ResolvedClassPath, formatCoordinates } from '../../../src/projects/resolution';
import { resolveClassPaths } from '../../../src/projects/resolveClassPaths';
import { seeded } from '../../fuzz/random';
import { contextOf } from '../../support/inProcess';
import { type Files, GROUP, modules, pom } from '../../support/maven';
import { RULES_SINCE_3_9 } from '../../support/maven39Rules';
import { RULES } from '../../support/mavenRules';
import { scratch, writeFiles } from '../../support/scratch';
import { type Answer, askMaven, versionOfMaven } from './askMaven';
import { type Projects, eachAsDependency, eachAsProject, generatedGraphs, mixtures, realLibraries } from './projects';

const { values, positionals } = parseArgs({
  options: {
    only: { type: 'string' },
    seed: { type: 'string', default: '1' },
    mvn: { type: 'string', multiple: true, default: ['mvn'] },
  },
  allowPositionals: true,
});
const real = resolve(positionals[0] ?? join(homedir(), '.m2/repository'));
const random = () => seeded(Number(values.seed));
const NO_ANSWER = 'that Maven cannot start offline';
const MAX_SECOND_RUNS = 60;
let [differences, secondRuns] = [0, 0];
let maven: { readonly program: string; readonly version: string };

const SECTIONS: Record<string, () => Promise<void>> = {
  rules: checkRules,
  dependencies: () => compare('real POMs, each as a dependency', eachAsDependency(realLibraries(real))),
  projects: () => compare('real POMs, each as a project', eachAsProject(realLibraries(real))),
  mixtures: () => compare('mixtures of 12 real libraries', mixtures(realLibraries(real), 100, random())),
  generated: () => compare('generated graphs', generatedGraphs(60, random())),
};

runScript(async () => {
  for (const named of values.mvn) {
    const program = basename(named) === named ? named : resolve(process.env.INIT_CWD ?? '', named);
    [maven, secondRuns] = [{ program, version: versionOfMaven(program) }, 0];
    console.log(`Maven ${maven.version}`);
    for (const name of values.only?.split(',') ?? Object.keys(SECTIONS)) {
      if (!Object.hasOwn(SECTIONS, name))
        throw new Error(`no section ${name}; there are ${Object.keys(SECTIONS).join(', ')}`);
      await SECTIONS[name]();
    }
  }
  if (differences > 0) throw new Error(`${differences} differ from Maven`);
});

/** A folder whose `repository` has links to all of the real one. */
async function workspace(files: Files = {}): Promise<{ folder: string; repository: string }> {
  const folder = await scratch(files);
  const repository = join(folder, 'repository');
  mkdirSync(repository, { recursive: true });
  for (const name of readdirSync(real)) symlinkSync(join(real, name), join(repository, name), 'junction');
  return { folder, repository };
}

/** The answers that the unit tests expect are Maven's. Each rule has a group of its own, so most share one run. */
async function checkRules(): Promise<void> {
  const rules = [...RULES, ...RULES_SINCE_3_9].filter(({ since = '3' }) => compareVersions(maven.version, since) >= 0);
  const renamed = rules.map(({ files }, at): Files => {
    const regroup = (text: string): string =>
      text.replaceAll(GROUP, `example.g${at}`).replace('example/group', `example/g${at}`);
    const rename = (text: string): string => regroup(text).replace('<artifactId>app<', `<artifactId>app${at}<`);
    const moved = Object.entries(files).map(([path, content]) => [
      path.startsWith('repository/') ? regroup(path) : `r${at}/${regroup(path)}`,
      Buffer.from(rename(Buffer.from(content).toString('latin1')), 'latin1'),
    ]);
    return Object.fromEntries(moved);
  });
  const { folder, repository } = await workspace(Object.assign({}, ...renamed));
  const tops = rules.map(({ files }, at) => ('pom.xml' in files ? `r${at}` : `r${at}/app`));
  const isAlone = (at: number): boolean =>
    Object.keys(rules[at].files).some((path) => /^(?:\.mvn|home)\/|^pom/.test(path));
  await writeFiles(folder, { 'pom.xml': pom('all:1', modules(...tops.filter((_, at) => !isAlone(at)))) });
  const shared = await askMaven(folder, repository, maven);
  let agreed = 0;
  for (const [at, { rule, expected }] of rules.entries()) {
    const start = { ...maven, home: join(folder, `r${at}/home`) };
    const { answers } = isAlone(at) ? await askMaven(join(folder, tops[at]), repository, start) : shared;
    const actual = answers.get(`app${at}`)?.libraries?.map((id) => {
      const [, ...parts] = id.split(':');
      return `${parts.slice(0, -1).join('-')}:${parts.at(-1)}`.replace(':compile', '');
    });
    if (actual?.join(' ') === expected) agreed++;
    else differ(rule, expected.split(' '), actual ?? ['no answer']);
  }
  console.log(`rules of the unit tests: Maven agrees with ${agreed} of ${rules.length}`);
}

async function compare(title: string, { poms, files }: Projects): Promise<void> {
  const { folder, repository } = await workspace(files);
  await writeFiles(folder, Object.fromEntries(Object.entries(poms).map(([name, text]) => [`${name}/pom.xml`, text])));
  let names = Object.keys(poms);
  let answers = new Map<string, Answer>();
  // One POM that Maven cannot load, mostly for want of a build extension, stops the run for all.
  while (answers.size === 0) {
    await writeFiles(folder, { 'pom.xml': pom('all:1', modules(...names)) });
    const asked = await askMaven(folder, repository, maven);
    const refused = asked.refused.map((file) => basename(dirname(file)));
    answers = asked.answers;
    if (answers.size === 0 && !names.some((name) => refused.includes(name)))
      throw new Error(`Maven gave no answer for the ${title}`);
    names = names.filter((name) => !refused.includes(name));
  }

  const { classPaths } = await resolveClassPaths(fileAddress(folder), { repository }, contextOf());
  const counts = new Map<string, number>();
  const count = (outcome: string, more = 1) => counts.set(outcome, (counts.get(outcome) ?? 0) + more);
  for (const classPath of classPaths) {
    const { name } = classPath;
    let answer = answers.get(name) ?? {};
    // Within one run, Maven fails on an unreadable POM only once, and from then on takes it as empty.
    if (differenceOf(classPath, answer) && secondRuns++ < MAX_SECOND_RUNS) {
      answer = (await askMaven(join(folder, name), repository, maven)).answers.get(name) ?? {};
    }
    const difference = differenceOf(classPath, answer);
    if (difference) differ(name, ...difference);
    count(difference ? 'different' : agreementOn(answer));
  }
  if (counts.size === 1 && counts.has(NO_ANSWER)) throw new Error(`Maven gave no answer for the ${title}`);
  count(NO_ANSWER, Object.keys(poms).length - names.length);
  console.log(`${title}: ${[...counts].map(([outcome, number]) => `${number} ${outcome}`).join('; ')}`);
}

function agreementOn({ jars, libraries, isUnresolved }: Answer): string {
  if (jars) return 'with the same files';
  if (libraries) return 'with the same libraries, where Maven then fails';
  return isUnresolved ? 'that Maven cannot resolve, and Jardive marks incomplete' : NO_ANSWER;
}

function differenceOf(
  { dependencies, entries, gaps }: ResolvedClassPath,
  answer: Answer,
): [string[], string[]] | undefined {
  const { libraries, jars, isUnresolved } = answer;
  const ours = librariesIn(dependencies);
  const ourJars = entries.map(({ address }) => address.file).filter((file) => file.endsWith('.jar'));
  if (libraries && ours.join() !== libraries.join()) return [ours, libraries];
  if (jars && ourJars.join() !== jars.join()) return [ourJars, jars];
  return isUnresolved && gaps.length === 0 ? [['complete'], ['unresolved']] : undefined;
}

function librariesIn(dependencies: readonly Dependency[]): string[] {
  return dependencies.flatMap((it) => [
    ...(it.state === 'used' || it.state === 'missing' ? [`${formatCoordinates(it)}:${it.scope}`] : []),
    ...librariesIn(it.children),
  ]);
}

function differ(label: string, ours: readonly string[], mavens: readonly string[]): void {
  differences++;
  const from = Math.max(
    0,
    [...ours, ''].findIndex((it, at) => it !== mavens[at]),
  );
  const [a, b] = [ours, mavens].map((list) => list.slice(from, from + 4).join(' '));
  console.log(`DIFFERENT from position ${from}: ${label}\n  Jardive: ${a}\n  Maven:   ${b}`);
}
