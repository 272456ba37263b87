// Takes modules of a JDK as a project, and compares what each name in their sources leads to with what javac says:
// by the text alone, as after an edit, and with the compiled classes. It also asks whether the text can have each line
// that the classes have, as for a frame of a stack trace.
//
//   npm run verify:own-code -- JDK MODULE…      the JDK is 17 or later, and has its src.zip
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join, sep } from 'node:path';
import { runScript } from '../../../scripts/runScript';
import { fileAddress } from '../../../src/archive/address';
import { groupBy } from '../../../src/archive/groupBy';
import { jdkClassPath } from '../../../src/classes/classPath';
import { lazyLoader } from '../../../src/classes/platform';
import { type OwnFile, withOwnFile } from '../../../src/engine/ownCode/ownFile';
import { symbolsAt } from '../../../src/engine/ownCode/symbolsAt';
import { mayHaveFrame } from '../../../src/features/openStackTrace/frameInSource';
import { lineNumbers, readCode } from '../../../src/java/classFile/code';
import { parameterTypes } from '../../../src/java/classFile/declaredTypes';
import { dottedName } from '../../../src/java/className';
import type { JavaSymbol } from '../../../src/java/source/token';
import { jdkAt } from '../../../src/projects/jdk';
import { contextOf } from '../../support/inProcess';
import { scratch } from '../../support/scratch';

const counts: Record<string, number> = {};

function count(verdict: string, detail?: string): void {
  counts[verdict] = (counts[verdict] ?? 0) + 1;
  if (verdict.endsWith('wrong')) console.log(`${verdict}: ${detail}`);
}

function describe({ owner, member }: JavaSymbol): string {
  const parameters = member && parameterTypes(member.descriptor);
  return dottedName(owner) + (member ? `#${member.name}` : '') + (parameters ? `(${parameters.join()})` : '');
}

async function compareNames(own: Parameters<typeof symbolsAt>[0], rows: string[][], mode: string): Promise<void> {
  const { path, file } = own;
  const declared = file.declarations.map(({ name }) => dottedName(file.package + name));
  for (const [, offset, name, meaning, other] of rows) {
    const at = file.indexAt(Number(offset));
    // A static import names all overloads, so javac gives it no meaning.
    if (file.at(at) !== name || (!meaning && file.imports.some(({ last }) => last === at))) continue;
    const found = (await symbolsAt(own, at)).map(describe);
    // Where the overload is not certain, a constructor is stood for by its class.
    const right = [meaning, other, meaning.split('#<init>')[0]];
    const isElsewhere =
      meaning.includes('.') && !declared.includes(meaning.split(/[#$]/)[0]) && !/^(this|super|class)$/.test(name);
    const kind = meaning.includes('#') ? 'members' : 'types';
    if (found.length > 0 && !found.some((it) => right.includes(it)))
      count(`${mode}, wrong`, `${path}:${file.lineOf(at)} ${name} is ${meaning}, not ${found.join(' or ')}`);
    else if (isElsewhere) count(`${mode}, ${kind}, ${['none', 'exact'][found.length] ?? 'among overloads'}`);
  }
}

function compareFrames({ path, file, classes }: OwnFile): void {
  for (const { name: className, methods } of classes) {
    for (const method of methods) {
      const code = readCode(method);
      for (const { line } of code ? lineNumbers(code) : []) {
        const fits = mayHaveFrame(file, { className, method: method.name, line });
        count(fits ? 'frames, fit' : 'frames, wrong', `${path}:${line} ${className}.${method.name}`);
      }
    }
  }
}

runScript(async () => {
  const [home, ...modules] = process.argv.slice(2);
  const jdk = home && jdkAt(home);
  assert.ok(jdk && jdk.sources && modules.length > 0, 'usage: npm run verify:own-code -- JDK MODULE…');
  const context = contextOf({}, { cacheBytes: 1 << 27 });
  for (const module of modules) {
    const folder = await scratch({ 'src/': '' });
    execFileSync(join(home, 'bin/jar'), ['xf', jdk.sources, module], { cwd: join(folder, 'src') });
    const args = ['-XX:TieredStopAtLevel=1', join(__dirname, 'Names.java'), folder.replaceAll(sep, '/'), module];
    const printed = execFileSync(join(home, 'bin/java'), args, { encoding: 'utf8', maxBuffer: 2 ** 30 });
    const entries = [{ address: fileAddress(join(folder, 'out')), isJdk: false }, ...jdkClassPath(jdk)];
    const classPath = entries.map((entry) => ({ ...entry, isOwn: !entry.isJdk, via: [] }));
    const rows = printed
      .split(/\r?\n/)
      .filter(Boolean)
      .map((line) => line.split('\t'));
    for (const [path, names] of groupBy(rows, ([file]) => file)) {
      await withOwnFile({ path, classPath }, context, async (own) => {
        const loader = lazyLoader(classPath, own.files);
        await compareNames({ ...own, loader, classes: [] }, names, 'text');
        await compareNames({ ...own, loader }, names, 'compiled');
        compareFrames(own);
      });
    }
  }
  for (const verdict of Object.keys(counts).sort()) console.log(`${verdict}: ${counts[verdict]}`);
  assert.ok(counts['frames, fit'] > 0 && counts['compiled, members, exact'] > 0, 'nothing was compared');
  assert.deepEqual(
    Object.keys(counts).filter((it) => it.endsWith('wrong')),
    [],
  );
});
