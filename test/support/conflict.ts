// A Maven project whose library `user` needs a newer `lib` than the one that Maven picks, with its own repository.
import { classFile, defaultConstructor } from './classFile';
import { jarOf, jdkFiles, method, using } from './linkage';

/** `needs` are `artifact:version`. Without a jar, it is the project's POM, in the folder `project`. */
export function inRepository(
  artifact: string,
  version: string,
  jar?: Promise<Buffer>,
  ...needs: string[]
): Record<string, unknown> {
  const coordinates = (text: string) =>
    `<groupId>g</groupId><artifactId>${text.replace(':', '</artifactId><version>')}</version>`;
  const dependencies = needs.map((it) => `<dependency>${coordinates(it)}</dependency>`).join('');
  const pom = `<project><modelVersion>4.0.0</modelVersion>${coordinates(`${artifact}:${version}`)}<dependencies>${dependencies}</dependencies></project>`;
  const stem = `repository/g/${artifact}/${version}/${artifact}-${version}`;
  return jar ? { [`${stem}.pom`]: pom, [`${stem}.jar`]: jar } : { 'project/pom.xml': pom };
}

const calling = (name: string, target: string) => ({
  name,
  methods: [defaultConstructor(), { name: 'run', code: ['line 7', `invokestatic p/Lib.${target}:()V`, 'return'] }],
});
const lib = (...names: string[]) =>
  jarOf([{ name: 'p/Lib', methods: names.map((name) => method(name, 'public static')) }]);

export function conflictFiles(): Record<string, unknown> {
  return {
    ...inRepository('shop', '1', undefined, 'old:1', 'user:1'),
    'project/target/classes/a/Main.class': classFile(calling('a/Main', 'close')),
    ...inRepository('old', '1', jarOf([]), 'lib:2'),
    ...inRepository('user', '1', jarOf([calling('u/User', 'open')]), 'lib:3'),
    ...inRepository('lib', '2', lib('opens', 'close', 'flush')),
    ...inRepository('lib', '3', lib('open')),
  };
}

/** A project with its source and a JDK. It has an error and a warning of its own, and one between two libraries. */
export function gatedProject(): Record<string, unknown> {
  const pom = inRepository('shop', '1', undefined, 'user:1', 'lib:2')['project/pom.xml'] as string;
  const main = using('a/Main', 'invokestatic p/Lib.gone:()V', 'line 8', 'new sun/misc/Signal');
  return {
    ...jdkFiles(8, { name: 'sun/misc/Signal' }),
    'project/pom.xml': pom.replaceAll('<dependency>', '\n<dependency>'),
    'project/src/main/java/a/Main.java': `package a;\n${'\n'.repeat(4)}class Main { void run() {\n  p.Lib.gone();\n  new sun.misc.Signal();\n} }\n`,
    'project/target/classes/a/Main.class': classFile({ ...main, sourceFile: 'Main.java' }),
    ...inRepository('user', '1', jarOf([calling('u/User', 'open')]), 'lib:3'),
    ...inRepository('lib', '2', lib()),
  };
}
