// A Gradle build of two projects, what the init script reports of it, and a wrapper that stands in for Gradle.
import { join } from 'node:path';
import type { Component, Report, ReportedPath } from '../../src/projects/gradle/initScript';
import { jarOf, method, using } from './linkage';
import { classFile } from './classFile';

const GROUP = 'example.group';

export function cachedJar(library: string, extension = 'jar'): string {
  const [artifact, version] = library.split(':');
  return `home/.gradle/caches/modules-2/files-2.1/${GROUP}/${artifact}/${version}/f/${library.replaceAll(':', '-')}.${extension}`;
}

/**
 * `a:1` is a library, and `:core` a project. Each of `requests` is one of those, `a:1>2` for a version that lost, or
 * `a:1!` for one that Gradle did not find.
 */
export function component(name: string, ...requests: string[]): Component {
  const coordinates = (text: string) => {
    const [artifact, version] = text.startsWith(':') ? [text.slice(1), 'unspecified'] : text.split(/[:>!]/);
    return { group: GROUP, artifact, version };
  };
  return {
    id: name,
    ...coordinates(name),
    project: name.startsWith(':') ? name : null,
    isNewest: true,
    lacksFile: false,
    requests: requests.map((it) => ({
      ...coordinates(it),
      ...(it.endsWith('!') ? { failure: 'absent' } : { selected: it.replace(/\d+>/, '') }),
    })),
  };
}

/** Paths are relative to `root`. Each of `files` is a library, a project, whose jar it stands for, or a path. */
export function pathOf(root: string, files: string[], ...components: Component[]): ReportedPath {
  const fileOf = (name: string) =>
    name.includes('/')
      ? { path: join(root, name) }
      : {
          path: join(root, name.startsWith(':') ? `app/${name.slice(1)}/build/libs/it.jar` : cachedJar(name)),
          component: name.split(':', 2).join(':'),
        };
  return { files: files.map(fileOf), components, hasFailed: false };
}

type Project = Extract<Report, { type: 'project' }>;

export function projectOf(root: string, name: string, more: Partial<Project> = {}): Project {
  const folder = join(root, 'app', name);
  const sourceSets = ['main', 'test'].map((set) => ({
    name: set,
    sources: [join(folder, 'src', set, 'java')],
    outputs: ['classes/java', 'resources'].map((it) => join(folder, 'build', it, set)),
  }));
  return {
    type: 'project',
    name: name || 'app',
    path: `:${name}`,
    folder,
    buildFile: join(folder, 'build.gradle'),
    buildFolder: join(folder, 'build'),
    release: 11,
    variant: null,
    isAndroid: false,
    sourceSets,
    jars: { [join(folder, 'build/libs/it.jar')]: sourceSets[0].outputs },
    libraryFolders: [],
    paths: {},
    ...more,
  };
}

/** `web` asks for `io:1` and for `core`, which asks for `io:2` and keeps it to itself. */
export function shopReports(root: string, web: Partial<Project> = {}): Report[] {
  const [path, of] = [pathOf.bind(undefined, root), component];
  const main = ['app/web/build/classes/java/main', 'app/web/build/resources/main'];
  const running = [of(':core', 'io:2'), of('io:2')];
  const ofCore = path(['io:2'], ...running);
  const paths = {
    compile: path(
      ['servlet:1', 'io:1', ':core'],
      of(':web', 'servlet:1', 'io:1', ':core'),
      of('servlet:1'),
      of('io:1'),
      of(':core'),
    ),
    runtime: path([...main, ':core', 'io:2'], of(':web', 'io:1>2', ':core'), ...running),
    testRuntime: path(
      ['app/web/build/classes/java/test', ...main, ':core', 'junit:4:all', 'io:2', 'app/web/libs/local.jar'],
      of(':web', 'io:1>2', ':core', 'junit:4'),
      of('junit:4'),
      ...running,
    ),
  };
  return [
    { type: 'build', folder: join(root, 'app'), gradleHome: join(root, 'home/.gradle') },
    { type: 'logic', sources: [join(root, 'app/logic/src/main/kotlin')] },
    projectOf(root, ''),
    projectOf(root, 'core', { paths: { compile: ofCore, runtime: ofCore } }),
    projectOf(root, 'web', { paths, libraryFolders: [join(root, 'app/web/libs')], ...web }),
  ];
}

/** It notes its arguments in `runs`, then does what `behaviour` says, and leaves the reports of `reports.json`. */
const FAKE_GRADLE = `
const fs = require('fs'), path = require('path');
const args = process.argv.slice(2), beside = (name) => path.join(__dirname, name);
fs.appendFileSync(beside('runs'), JSON.stringify({ args, pid: process.pid }) + '\\n');
console.log('> Configure project :web');
const behaviour = fs.existsSync(beside('behaviour')) && fs.readFileSync(beside('behaviour'), 'utf8');
if (behaviour === 'hang') setInterval(() => {}, 1000);
else if (behaviour === 'fail') {
  console.error('FAILURE\\n\\n* What went wrong:\\nCould not GET https://me:hunter2@example.invalid/a.\\n\\n* Try:');
  process.exitCode = 1;
} else if (behaviour !== 'nothing') {
  const folder = path.dirname(args[args.indexOf('--init-script') + 1]);
  JSON.parse(fs.readFileSync(beside('reports.json'))).forEach((it, at) => fs.writeFileSync(path.join(folder, at + '.report'), JSON.stringify(it)));
}`;

export function shopFiles() {
  const io = (...methods: string[]) =>
    jarOf([{ name: 'io/Files', methods: methods.map((it) => method(it, 'public static')) }]);
  return {
    'app/settings.gradle': "include 'web', 'core'\napply from: \"$rootDir/../shared/more.gradle\"",
    'app/gradle/libs.versions.toml': '[libraries]',
    'app/logic/src/main/kotlin/build/Rules.kt': '',
    'app/web/build.gradle': '',
    'app/web/libs/local.jar': jarOf([]),
    'app/web/src/main/java/Main.java': '',
    'app/web/build/classes/java/main/Main.class': classFile(using('Main', 'invokestatic Core.go:()V')),
    'app/core/src/main/java/Core.java': '',
    'app/core/build/classes/java/main/Core.class': classFile({
      name: 'Core',
      methods: [method('go', 'public static')],
    }),
    [cachedJar('io:1')]: io(),
    [cachedJar('io:2')]: io('copy'),
    [cachedJar('servlet:1')]: jarOf([]),
    [cachedJar('junit:4:all')]: jarOf([]),
    // The wrapper lacks the permission to be run, and keeps a process of its own.
    'app/gradlew': `ELECTRON_RUN_AS_NODE=1 "${process.execPath}" ../gradle.cjs "$@"\nexit $?\n`,
    'app/gradlew.bat': `@set ELECTRON_RUN_AS_NODE=1\r\n@"${process.execPath}" ..\\gradle.cjs %*\r\n`,
    'gradle.cjs': FAKE_GRADLE,
  };
}
