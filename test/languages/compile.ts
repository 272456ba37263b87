// `npx tsx test/languages/compile.ts KOTLIN SCALA GROOVY LOMBOK`: makes compiled.jar again, from the sources beside it.
// Each argument is the class path of that compiler, or for Lombok its jar. Java 17 must be on PATH.
import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { runScript } from '../../scripts/runScript';
import { COMPILED, sourcesOf } from '../support/languages';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';

runScript(async () => {
  const [kotlin, scala, groovy, lombok] = process.argv.slice(2);
  if (!lombok) throw new Error('expected the class paths of Kotlin, Scala, Groovy and Lombok');
  const commands = {
    kotlin: ['java', '-cp', kotlin, 'org.jetbrains.kotlin.cli.jvm.K2JVMCompiler', '-module-name', 'shop'],
    scala: ['java', '-cp', scala, 'scala.tools.nsc.Main', '-usejavacp'],
    groovy: ['java', '-cp', groovy, 'org.codehaus.groovy.tools.FileSystemCompiler'],
    lombok: ['javac', '-g', '-cp', lombok, '-processorpath', lombok],
  };
  const entries: Record<string, string | Buffer> = {};
  for (const [language, [program, ...args]] of Object.entries(commands)) {
    const [sources, output] = [sourcesOf(language), await scratch()];
    execFileSync(program, [...args, '-d', output, ...Object.keys(sources)], {
      cwd: await scratch(sources),
      stdio: 'inherit',
    });
    const paths = readdirSync(output, { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.class'));
    const classes = paths.sort().map((path) => [path.replaceAll(sep, '/'), readFileSync(join(output, path))]);
    // Stored, so that the outer jar compresses what the classes have in common.
    entries[`${language}.jar`] = await zipOf(Object.fromEntries(classes), { store: true });
  }
  writeFileSync(COMPILED, await zipOf(entries));
});
