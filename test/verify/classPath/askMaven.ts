// Maven's own answers for the modules of a build, read from the debug log of one offline run.
import { spawnSync } from 'node:child_process';
import { closeSync, createReadStream, existsSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

export interface Answer {
  /** `group:artifact:version[:classifier]:scope` in Maven's order. It is there even if a jar is not downloaded. */
  libraries?: string[];
  /** What the compiler is given, if everything is downloaded. */
  jars?: string[];
  /** The build failed for a dependency, as opposed to a plugin. */
  isUnresolved?: boolean;
}

/** The dependency plugin would say it directly, but is seldom in a repository. This goal compiles nothing here. */
export const GOAL = 'org.apache.maven.plugins:maven-compiler-plugin:3.13.0:testCompile';
const ON_CLASS_PATH = ['jar', 'test-jar', 'maven-plugin', 'ejb', 'ejb-client', 'bundle'];

export interface Start {
  /** By default the `mvn` on PATH. */
  readonly program?: string;
  /** A folder that stands for the user's, with its `.mavenrc` and `.m2/settings.xml`. */
  readonly home?: string;
}

export function versionOfMaven(program: string): string {
  const version = /Apache Maven (\d[\w.-]*)/.exec(spawnSync(program, ['-B', '-v'], { encoding: 'utf8' }).stdout)?.[1];
  if (!version) throw new Error(`${program} could not be started`);
  return version;
}

/** By artifact id. `refused` are the POMs that keep Maven from starting the build at all. */
export async function askMaven(
  folder: string,
  repository: string,
  { program = 'mvn', home }: Start = {},
): Promise<{ answers: Map<string, Answer>; refused: string[] }> {
  const log = join(folder, 'maven.log');
  const output = openSync(log, 'w');
  const settings = home && join(home, '.m2/settings.xml');
  const more = settings && existsSync(settings) ? ['-s', settings] : [];
  const env = { ...process.env, ...(home && { HOME: home }) };
  const args = ['-B', '-o', '-X', '--fail-never', `-Dmaven.repo.local=${repository}`, ...more, GOAL];
  const { error } = spawnSync(program, args, { cwd: folder, env, stdio: ['ignore', output, output] });
  closeSync(output);
  if (error) throw new Error(`${program} could not be started: ${error.message}`);

  const answers = new Map<string, Answer>();
  const refused: string[] = [];
  let answer: Answer = {};
  let part: 'before' | 'tree' | 'after' = 'after';
  for await (const line of createInterface({ input: createReadStream(log) })) {
    const project = /^\[INFO\] -*< [^:]+:(\S+) >-*$/.exec(line)?.[1];
    const [, indent, id] = /^\[DEBUG\] ( *)([\w.-]+(?::[^\s:]+){3,5})(?: |$)/.exec(line) ?? [];
    if (project) {
      answers.set(project, (answer = {}));
      part = 'before';
    } else if (part === 'before' && indent === '') {
      answer.libraries = [];
      part = 'tree';
    } else if (part === 'tree' && indent) {
      const [group, artifact, type, ...rest] = id.replace(/\?$/, '').split(':');
      const [scope, version, ...classifier] = rest.reverse();
      if (ON_CLASS_PATH.includes(type))
        answer.libraries!.push([group, artifact, version, ...classifier, scope].join(':'));
    } else if (part === 'tree') {
      part = 'after';
    }
    const path = /^\[DEBUG\] +\(f\) testPath = \[(.*)\]/.exec(line)?.[1];
    if (path) answer.jars = path.split(', ').filter((it) => it.endsWith('.jar'));
    const failed =
      /^\[ERROR\] Failed to execute goal on project ([^:]+): Could not (?:resolve|collect) dependencies/.exec(
        line,
      )?.[1];
    if (failed) answers.set(failed, { ...answers.get(failed), isUnresolved: true });
    refused.push(...(/^\[ERROR\] +The project .*\((.*pom\.xml)\) has \d+ errors?/.exec(line)?.slice(1) ?? []));
  }
  return { answers, refused };
}
