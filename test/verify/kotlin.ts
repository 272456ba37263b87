// Compares what Jardive reads of Kotlin's metadata with what `kotlin-metadata-jvm` reads, and checks that the printed
// declarations lead back to each member. It needs Java 17.
//
//   npm run verify:kotlin -- LIB [JAR…]      LIB is the `lib` of Kotlin's compiler; by default, its own libraries
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import JSZip from 'jszip';
import { runScript } from '../../scripts/runScript';
import { type ClassFile, parseClassFile } from '../../src/java/classFile/parseClassFile';
import type { KotlinMember, KotlinType, Parameter, TypeParameter } from '../../src/java/kotlin/model';
import { readMetadata } from '../../src/java/kotlin/readMetadata';
import { declarationOf } from '../../src/java/source/declarationOf';
import { kotlinText } from '../../src/java/source/sourceText';

const LIBRARIES = ['kotlin-stdlib', 'kotlin-reflect', 'kotlinx-coroutines-core-jvm', 'kotlin-metadata-jvm'];

// These spell a declaration as ReadMetadata.java does.
const list = <T>(items: readonly T[], spell: (item: T) => string): string => `[${items.map(spell).join(', ')}]`;
const words = (all: readonly string[]): string => list(all.toSorted(), String);
const signature = (it?: { name: string; descriptor: string }): string => (it ? `${it.name}:${it.descriptor}` : '-');
const parameter = (it: Parameter): string =>
  `${words(it.modifiers)}${it.name}:${type(it.type)}${it.hasDefault ? '=' : ''}`;
const typeParameter = (it: TypeParameter): string => `${words(it.modifiers)}${it.name}${list(it.bounds, type)}`;

function type(it: KotlinType | undefined): string {
  if (!it) return '-';
  const name =
    it.className ?? `#${typeof it.parameter === 'string' ? typeParameterIds.get(it.parameter) : it.parameter}`;
  const given = list(it.arguments, (argument) => (argument.type ? argument.variance + type(argument.type) : '*'));
  const marks = `${it.suffix}${it.isSuspend ? 'S' : ''}${it.hasReceiver ? 'R' : ''}`;
  return `${name}${given}${marks}(${type(it.outer)} ${type(it.alias)})`;
}

let typeParameterIds = new Map<string, number>();

function member(it: KotlinMember, outer: readonly TypeParameter[]): string {
  typeParameterIds = new Map([...outer, ...it.typeParameters].map(({ name, id }) => [name, id]));
  const accessors = list(it.accessors, (one) => `${words(one.modifiers)}${one.hasBody} ${signature(one.method)}`);
  const types = [
    list(it.typeParameters, typeParameter),
    type(it.receiver),
    list(it.parameters, parameter),
    type(it.type),
  ];
  return [
    it.keyword,
    it.name,
    words(it.modifiers),
    ...types,
    signature(it.method),
    signature(it.field),
    accessors,
  ].join(' ');
}

function linesOf(classFile: ClassFile): string[] {
  const metadata = readMetadata(classFile);
  if (!metadata) return [];
  if (metadata.kind === 'facade') return [`facade ${list(metadata.parts, String)}`];
  if (metadata.kind === 'file') return metadata.members.map((it) => member(it, []));
  const { keyword, name, modifiers, typeParameters, supertypes, entries, nested, members } = metadata;
  typeParameterIds = new Map(typeParameters.map((it) => [it.name, it.id]));
  const parts = [list(typeParameters, typeParameter), list(supertypes, type), words(entries), words(nested)];
  return [[keyword, name, words(modifiers), ...parts].join(' '), ...members.map((it) => member(it, typeParameters))];
}

/** The functions and properties that the printed text lacks, or has under another name. */
function unprinted(classFile: ClassFile): string[] {
  const metadata = readMetadata(classFile);
  if (!metadata || metadata.kind === 'facade' || classFile.enclosingMethod) return [];
  const text = kotlinText(new Map([[classFile.name, classFile]]));
  return metadata.members.flatMap(({ keyword, name, method, accessors }) => {
    const wanted = signature(method ?? accessors.at(0)?.method);
    const compiled = classFile.methods.find((it) => signature(it) === wanted);
    const isLost = compiled && keyword !== 'constructor' && declarationOf(text, classFile, compiled)?.name !== name;
    return isLost ? `${classFile.name} ${wanted}` : [];
  });
}

runScript(async () => {
  const [lib, ...given] = process.argv.slice(2);
  if (!lib) throw new Error("expected the folder `lib` of Kotlin's compiler");
  const classPath = ['kotlin-stdlib', 'kotlin-metadata-jvm', 'kotlin-compiler'].map((name) => join(lib, `${name}.jar`));
  let failures = 0;
  for (const jar of given.length > 0 ? given : LIBRARIES.map((name) => join(lib, `${name}.jar`))) {
    const args = ['-cp', classPath.join(delimiter), join(__dirname, 'ReadMetadata.java'), jar];
    const theirs = new Set(
      execFileSync('java', args, { encoding: 'utf8', maxBuffer: 2 ** 30 })
        .split(/\r?\n/)
        .filter(Boolean),
    );
    const [ours, lost] = [new Set<string>(), [] as string[]];
    for (const entry of (await JSZip.loadAsync(readFileSync(jar))).file(/\.class$/)) {
      const classFile = parseClassFile(await entry.async('nodebuffer'));
      for (const line of linesOf(classFile)) ours.add(`${classFile.name} ${line}`);
      lost.push(...unprinted(classFile));
    }
    const differences = [
      ...[...ours].filter((line) => !theirs.has(line)).map((line) => `${line} (only Jardive)`),
      ...[...theirs].filter((line) => !ours.has(line)).map((line) => `${line} (only kotlin-metadata-jvm)`),
      ...lost.map((line) => `${line} (not printed)`),
    ];
    for (const line of differences.sort().slice(0, 10)) console.log(line);
    console.log(`${jar}: ${theirs.size} declarations, ${differences.length} differences`);
    failures += differences.length + Number(theirs.size === 0);
  }
  if (failures > 0) process.exitCode = 1;
});
