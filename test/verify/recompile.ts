// Compiles decompiled sources again, and compares what comes out with the classes that they were made from.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type ClassFile, parseClassFile } from '../../src/java/classFile/parseClassFile';
import { DOUBT_MARK } from '../../src/decompiler/protocol';
import { outerNameOf } from '../../src/java/family';
import { compareFamilies } from './effects';

export interface Recompiled {
  readonly sources: number;
  /** For each source that does not compile, javac's first error. */
  readonly errors: ReadonlyMap<string, string>;
  readonly marked: readonly string[];
  readonly methods: number;
  /** For each method that differs, the flows that it lost and gained. */
  readonly differences: ReadonlyMap<string, readonly string[]>;
}

const OLDEST_RELEASE = 8;

export function filesIn(folder: string, suffix: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names.filter((name) => name.endsWith(suffix) && !/-info\.|^META-INF/.test(name)).sort();
}

/**
 * `folder` holds `classes` and `sources`. A source that does not compile is left out, and its class stands in.
 * With `jdk`, they are a part of its `java.base`.
 */
export function recompile(folder: string, libraries: readonly string[], jdk?: string): Recompiled {
  const [classes, sources, again] = ['classes', 'sources', 'again'].map((name) => join(folder, name));
  const originals = familiesIn(classes);
  const all = filesIn(sources, '.java');
  const release = Math.max(OLDEST_RELEASE, ...[...originals.values()].map(([it]) => it.majorVersion - 44));
  const marked = all.filter((name) => readFileSync(join(sources, name), 'utf8').includes(DOUBT_MARK));
  const errors = new Map<string, string>();
  mkdirSync(again, { recursive: true });
  for (let known = -1; known < errors.size && errors.size < all.length;) {
    known = errors.size;
    writeFileSync(join(folder, 'files'), all.filter((name) => !errors.has(name)).join('\n'));
    const flags = '-encoding utf8 -nowarn -proc:none -Xmaxerrs 100000 -XDshould-stop.ifError=FLOW'.split(' ');
    // The JDK itself is compiled with StringBuilder for `+`.
    const platform = jdk
      ? ['--patch-module', 'java.base=.', '-implicit:none', '-XDstringConcat=inline']
      : ['--release', String(release), '-cp', [classes, ...libraries].join(delimiter)];
    const javac = jdk ? join(jdk, 'bin/javac') : 'javac';
    const run = spawnSync(javac, [...flags, ...platform, '-d', again, `@${join(folder, 'files')}`], {
      cwd: sources,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    for (const [, name, error] of (run.stderr ?? '').matchAll(/^(\S+\.java):(\d+: error: .*)/gm)) {
      if (!errors.has(name)) errors.set(name, error);
    }
    // With a patched module, javac would read it again as a part of that.
    if (jdk)
      for (const name of errors.keys())
        if (existsSync(join(sources, name))) renameSync(join(sources, name), join(sources, `${name}.failed`));
    if (run.status !== 0 && known === errors.size) throw new Error(`javac failed: ${run.error?.message ?? run.stderr}`);
  }

  const differences = new Map<string, string[]>();
  let methods = 0;
  for (const [top, family] of familiesIn(again)) {
    const compared = compareFamilies(originals.get(top) ?? [], family);
    methods += compared.methods;
    for (const [method, found] of compared.differences) differences.set(method, found);
  }
  return { sources: all.length, errors, marked, methods, differences };
}

function familiesIn(folder: string): Map<string, ClassFile[]> {
  const classes = filesIn(folder, '.class').map((name) => parseClassFile(readFileSync(join(folder, name))));
  const byName = new Map(classes.map((it) => [it.name, it]));
  const topOf = (classFile: ClassFile): string => {
    const outer = byName.get(outerNameOf(classFile) ?? '');
    return outer ? topOf(outer) : classFile.name;
  };
  const families = new Map<string, ClassFile[]>();
  for (const classFile of classes)
    families.set(topOf(classFile), [...(families.get(topOf(classFile)) ?? []), classFile]);
  return families;
}
