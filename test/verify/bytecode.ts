// Checks the class-file reader against real classes, and the bytecode view against javap.
//
//   tsx test/verify/bytecode.ts [--javap PATH] [--sample 2000] [--seed 1] FOLDER...
//
// Folders may hold jars, jmods and loose classes. javap defaults to that of JAVA_HOME, then to the one on PATH.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import JSZip from 'jszip';
import { printBytecode } from '../../src/java/bytecode/printBytecode';
import { classDeclaration, memberDeclaration } from '../../src/java/classFile/declarations';
import { declaredSymbols } from '../../src/java/classFile/declaredSymbols';
import { findUses } from '../../src/java/classFile/findUses';
import { parseClassFile } from '../../src/java/classFile/parseClassFile';
import { referencedClasses } from '../../src/java/classFile/namesInClass';
import { stringConstants } from '../../src/java/classFile/stringConstants';

const JMOD_HEADER_LENGTH = 4;
const CLASSES_PER_JAVAP_CALL = 250;

export interface Verdict {
  readonly checked: number;
  /** One line for each class that failed. */
  readonly failures: readonly string[];
}

interface FoundClass {
  readonly address: string;
  /** The address below its folder, which is the same on every machine. */
  readonly key: string;
  readonly read: () => Promise<Buffer>;
}

/** Every class goes through every reader, and prints with no damaged part. */
export async function checkEveryClassParses(folders: readonly string[]): Promise<Verdict> {
  const failures: string[] = [];
  let checked = 0;
  for await (const { address, read } of classesIn(folders)) {
    checked++;
    try {
      readInEveryWay(await read());
    } catch (error) {
      failures.push(`${address}: ${String(error)}`);
    }
  }
  return { checked, failures };
}

/** Offsets, mnemonics, operands, resolved constants, and the exception, line and variable tables equal javap's. */
export async function checkAgainstJavap(
  folders: readonly string[],
  { javap = defaultJavap(), size = 2000, seed = '1' } = {},
): Promise<Verdict & { readonly lines: number }> {
  const sample = await sampleClasses(folders, size, seed);
  const failures: string[] = [];
  let lines = 0;
  for (let start = 0; start < sample.length; start += CLASSES_PER_JAVAP_CALL) {
    const batch = sample.slice(start, start + CLASSES_PER_JAVAP_CALL);
    const listings = runJavap(javap, batch);
    batch.forEach(({ address, bytes }, position) => {
      const { name } = parseClassFile(bytes);
      const expected = comparableLines(withoutOwnName(listings[position], name));
      const actual = comparableLines(printBytecode(bytes));
      lines += expected.length;
      const at = [...expected, undefined].findIndex((line, index) => line !== actual[index]);
      if (at >= 0) failures.push(`${address}: expected ${expected[at]}, found ${actual[at]}`);
    });
  }
  return { checked: sample.length, failures, lines };
}

function readInEveryWay(bytes: Buffer): void {
  const classFile = parseClassFile(bytes);
  const damage = /^ *\/\/ Damaged: .*/m.exec(printBytecode(bytes));
  if (damage) throw new Error(damage[0].trim());
  stringConstants(bytes);
  declaredSymbols(classFile);
  classDeclaration(classFile);
  for (const member of [...classFile.fields, ...classFile.methods]) memberDeclaration(classFile, member);
  const uses = findUses(classFile, { owners: new Set(referencedClasses(classFile)) });
  if (classFile.superName !== uses.find(({ kind }) => kind === 'extends')?.owner) {
    throw new Error('the superclass is not among the uses');
  }
}

async function* classesIn(folders: readonly string[]): AsyncGenerator<FoundClass> {
  for (const folder of folders) {
    for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
      const path = join(folder, file);
      if (file.endsWith('.class')) yield { address: path, key: file, read: async () => readFileSync(path) };
      if (!/\.(jar|jmod)$/.test(file)) continue;
      const zip = await JSZip.loadAsync(readFileSync(path).subarray(file.endsWith('.jmod') ? JMOD_HEADER_LENGTH : 0));
      for (const entry of zip.file(/\.class$/)) {
        yield { address: `${path}#${entry.name}`, key: `${file}#${entry.name}`, read: () => entry.async('nodebuffer') };
      }
    }
  }
}

/** The classes whose seeded hashes are lowest: a uniform sample in one pass. */
async function sampleClasses(folders: readonly string[], size: number, seed: string) {
  const sample: { rank: string; address: string; bytes: Buffer }[] = [];
  for await (const { address, key, read } of classesIn(folders)) {
    const rank = createHash('sha1').update(`${seed}:${key}`).digest('hex');
    if (sample.length === size && rank >= sample[size - 1].rank) continue;
    sample.splice(sample.findLastIndex((other) => other.rank < rank) + 1, 0, { rank, address, bytes: await read() });
    sample.length = Math.min(sample.length, size);
  }
  return sample;
}

/** One listing for each class. */
function runJavap(javap: string, classes: readonly { bytes: Buffer }[]): string[] {
  const folder = mkdtempSync(join(tmpdir(), 'jardive-javap-'));
  try {
    const files = classes.map((_, position) => `${position}.class`);
    files.forEach((file, position) => writeFileSync(join(folder, file), classes[position].bytes));
    const flags = ['-J-Dfile.encoding=UTF-8', '-J-Dstdout.encoding=UTF-8', '-p', '-c', '-l'];
    const output = execFileSync(javap, [...flags, ...files], { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 29 });
    const listings = output.split(/^}\r?\n/m).slice(0, -1);
    if (listings.length !== files.length)
      throw new Error(`javap printed ${listings.length} of ${files.length} classes`);
    return listings;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The rows of code and tables. Indentation varies between javap's releases, and it drops trailing spaces. */
function comparableLines(listing: string): string[] {
  return listing
    .replace(/^BootstrapMethods:\n[^]*/m, '')
    .replace(/^ +LocalVariableTypeTable:\n( {8}.*\n)*/gm, '')
    .replace(/(?<=\/\/ (float|double) )-?\d[\d.E-]*/g, (digits, type) => valueOf(digits, type))
    .split(/\r?\n/)
    .filter((line) => /^ {4,}(-?\d+[: ]|default: |line \d)/.test(line))
    .map((line) => withJavapEscapes(line).replace(/^ +| +$/g, ''));
}

/** Before Java 19, some numbers are printed with more digits than they need. */
function valueOf(digits: string, type: string): string {
  const value = type === 'float' ? Math.fround(Number(digits)) : Number(digits);
  return value === 0 ? digits : String(value);
}

/** javap leaves a class's own name out of its members too, except where the pool holds that class twice. */
function withoutOwnName(listing: string, name: string): string {
  return ['Field', 'Method', 'InterfaceMethod'].reduce(
    (text, label) => text.replaceAll(`// ${label} ${name}.`, `// ${label} `),
    listing,
  );
}

/** We escape more than javap, which prints separators and direction marks raw, and a lone surrogate as `?`. */
function withJavapEscapes(line: string): string {
  return line.replace(/\\(?:\\|u(202[89a-e]|206[6-9])|u(d[89a-f]..))/g, (escape, raw?: string, surrogate?: string) =>
    surrogate ? '?' : raw ? String.fromCharCode(parseInt(raw, 16)) : escape,
  );
}

function defaultJavap(): string {
  return process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin', 'javap') : 'javap';
}

function report(claim: string, { checked, failures }: Verdict): void {
  for (const failure of failures) console.error(failure);
  console.log(`${checked - failures.length} of ${checked} classes ${claim}`);
  if (checked === 0 || failures.length > 0) process.exitCode = 1;
}

async function main(): Promise<void> {
  const { values, positionals: folders } = parseArgs({
    allowPositionals: true,
    options: { javap: { type: 'string' }, sample: { type: 'string', default: '2000' }, seed: { type: 'string' } },
  });
  const size = Number(values.sample);
  if (folders.length === 0 || !Number.isInteger(size) || size < 1) {
    throw new Error('usage: bytecode.ts [--javap PATH] [--sample N] [--seed SEED] FOLDER...');
  }
  const comparison = await checkAgainstJavap(folders, { javap: values.javap, size, seed: values.seed });
  report(`equal javap's listing (${comparison.lines} lines compared)`, comparison);
  report('parse and print', await checkEveryClassParses(folders));
}

if (require.main === module) {
  main().catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 2;
  });
}
