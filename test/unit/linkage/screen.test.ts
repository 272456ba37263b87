// The shortcuts of a check against its rules, on random class paths in which most references fail.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ClassScanner } from '../../../src/classpath/linker/classScanner';
import { Linker, ancestry, isInterface } from '../../../src/classpath/linker/linker';
import { isVirtual } from '../../../src/classpath/linker/resolveMember';
import { callFault, isPlainlyImplemented } from '../../../src/features/linkage/classRules';
import { type Copy, type Fault, type Linked, faultId } from '../../../src/features/linkage/fault';
import { faultsOf } from '../../../src/features/linkage/faultsOf';
import { Screen } from '../../../src/features/linkage/screen';
import { ACCESS } from '../../../src/java/classFile/access';
import type { SymbolicReference } from '../../../src/java/classFile/symbolicReferences';
import { type Random, seeded } from '../../fuzz/random';
import { type ClassSpec, type MethodSpec, classFile, defaultConstructor, runnable } from '../../support/classFile';
import { INTERFACE, method } from '../../support/linkage';

const ROUNDS = 200;
const INTERFACES = ['p/I', 'q/J', 'java/lang/Runnable'];
const CLASSES = ['p/A', 'q/B', 'p/C', 'p/D', 'q/E'];
const VISIBILITIES = ['public', 'public', 'public', 'protected', '', 'private'];
const OBJECT: ClassSpec = {
  name: 'java/lang/Object',
  superName: null,
  methods: [defaultConstructor(), method('f', 'protected'), method('hashCode')],
};

function randomStep({ pick }: Random): NonNullable<MethodSpec['code']>[number] {
  const owner = pick([...INTERFACES, ...CLASSES, ...CLASSES, 'p/Gone']);
  const call = `${owner}.${pick(['f', 'g', 'run', 'hashCode'])}:()V`;
  const field = `${pick(['get', 'put'])}${pick(['static', 'field'])} ${owner}.${pick(['m', 'n'])}:I`;
  return pick([
    ...[field, field, field],
    ...['virtual', 'virtual', 'special', 'static', 'interface'].map((kind) => `invoke${kind} ${call}`),
    pick([`new ${owner}`, `invokespecial ${owner}.<init>:()V`, `checkcast [L${owner};`, `checkcast ${owner}`]),
    pick([`invokevirtual [L${owner};.clone:()V`, runnable(`invokeVirtual ${call}`)]),
  ]);
}

function randomClass(name: string, random: Random): ClassSpec {
  const { pick, below } = random;
  const some = <T>(all: readonly T[]): T[] => all.filter(() => below(2) === 0);
  const isApi = INTERFACES.includes(name);
  const before = (all: string[]): string[] => (all.includes(name) ? all.slice(0, all.indexOf(name)) : all);
  const access = isApi ? INTERFACE : pick(['public', 'public', 'public abstract', '']);
  const kinds = ['', '', 'static', isApi ? 'abstract' : 'final', access.includes('abstract') ? 'abstract' : ''];
  const visibility = (): string => pick(isApi ? ['public', 'public', 'public', 'private'] : VISIBILITIES);
  const code = [...Array.from({ length: 25 }, () => randomStep(random)), 'return'];
  return {
    name,
    access,
    superName: isApi ? OBJECT.name : pick([OBJECT.name, ...before(CLASSES), ...(below(9) === 0 ? ['p/Gone'] : [])]),
    interfaces: some(before(INTERFACES)),
    ...(name === 'p/A' ? { nestMembers: some(CLASSES) } : { nestHost: pick(['p/A', undefined]) }),
    fields: some(['m', 'n']).map((it) => ({
      name: it,
      descriptor: 'I',
      access: isApi ? 'public static final' : `${visibility()} ${pick(['', 'static'])} ${pick(['', '', 'final'])}`,
    })),
    methods: [
      ...some(['f', 'g', 'run']).map((it) => method(it, `${visibility()} ${pick(kinds)}`)),
      ...some(isApi ? [] : [method('<init>', visibility())]),
      { name: 'code', access: 'static', code },
    ],
  };
}

async function randomProgram(seed: number): Promise<{ linker: Linker<Copy>; screen: Screen; classes: Linked[] }> {
  const random = seeded(seed);
  const scanner = new ClassScanner();
  const specs = [OBJECT, ...[...INTERFACES, ...CLASSES].map((name) => randomClass(name, random))];
  const copies = new Map(specs.map((spec) => [spec.name, scanner.scan(classFile(spec))]));
  const linker = new Linker<Copy>((name) => copies.get(name));
  for (const name of scanner.names) await linker.load(name);
  return { linker, screen: new Screen(linker, scanner.names), classes: specs.map(({ name }) => linker.get(name)!) };
}

test('the references that the screen passes have no fault', async () => {
  const ids = (faults: Fault[]): string[] => faults.map(faultId).sort();
  let [all, doubted] = [0, 0];
  for (let seed = 0; seed < ROUNDS; seed++) {
    const { linker, screen, classes } = await randomProgram(seed);
    for (const linked of classes) {
      const references = linked.copy.references!;
      // A class agrees with itself, so the scanner leaves these out, though a lambda that is spelled out may bring one.
      const isForeign = (it: SymbolicReference): boolean =>
        isInterface(linked) ||
        !('key' in it) ||
        it.owner !== linked.outline.name ||
        linked.outline.members.get(it.key) === undefined;
      const scanned = references.spell(references.rows(() => true)).filter(isForeign);
      const doubtful = screen.doubtful(linked, references).filter(isForeign);
      const [expected, found] = [
        await faultsOf(linked, { linker }, scanned),
        await faultsOf(linked, { linker }, doubtful),
      ];
      assert.deepEqual(ids(found), ids(expected), `${linked.outline.name} of seed ${seed}`);
      all += scanned.length;
      doubted += doubtful.length;
    }
  }
  assert.ok(doubted < 0.9 * all, `${doubted} of ${all}`);
});

test('a method that is plainly implemented has no fault', async () => {
  let plain = 0;
  for (let seed = 0; seed < ROUNDS; seed++) {
    for (const receiver of (await randomProgram(seed)).classes) {
      if (receiver.isIncomplete || receiver.outline.access & ACCESS.abstract) continue;
      for (const holder of ancestry(receiver)) {
        const isOpen = (access: number): boolean =>
          isVirtual(access) && (isInterface(holder) || !!(access & ACCESS.abstract));
        for (const it of holder.outline.members.methods(isOpen)) {
          if (!isPlainlyImplemented(receiver, holder, it)) continue;
          assert.equal(callFault(receiver, holder, it)?.reason, undefined, `${it.key} of seed ${seed}`);
          plain++;
        }
      }
    }
  }
  assert.ok(plain > ROUNDS);
});
