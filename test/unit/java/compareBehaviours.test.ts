// The comparison of bytecode with text, on real source: as it is, and with one mistake of a kind that decompilers make.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compareBehaviours } from '../../../src/java/behaviour/compareBehaviours';
import { compiledBehaviour } from '../../../src/java/behaviour/compiledBehaviour';
import { effectsImpliedBy, isImpliedMethod } from '../../../src/java/behaviour/implied';
import { writtenBehaviour } from '../../../src/java/behaviour/writtenBehaviour';
import { parseClassFile } from '../../../src/java/classFile/parseClassFile';
import { declarationOf } from '../../../src/java/source/declarationOf';
import { outline } from '../../../src/java/source/outline';
import { type Release, sourcesOf } from '../../javac/sources';
import { classFile } from '../../support/classFile';
import { RELEASES, trickyClasses } from '../../support/javac';

function differences(classes: Iterable<Uint8Array>, text: string): string[] {
  const family = new Map([...classes].map(parseClassFile).map((it) => [it.name, it]));
  const shown = { view: 'cfr', text, family, tokens: [], declarations: outline(text) } as const;
  return [...family.values()].flatMap((classFile) =>
    classFile.methods.flatMap((method) => {
      if (isImpliedMethod(classFile, method)) return [];
      const [owner, found] = [declarationOf(shown, classFile)!, declarationOf(shown, classFile, method)!];
      const declaration = /method|constructor/.test(found.kind) ? found : undefined;
      const written = writtenBehaviour({ text, classFile, members: owner.children }, method, declaration);
      const expectation = { implied: effectsImpliedBy(written.constructs), has: () => false };
      const { behaviour } = compiledBehaviour(family, classFile, method, expectation);
      const difference = compareBehaviours(behaviour, written.behaviour);
      return difference ? `${method.name}: ${difference.reason}` : [];
    }),
  );
}

async function differencesIn(release: Release, name: string, from = '', to = ''): Promise<string[]> {
  const source = sourcesOf('tricky', release)[`tricky/${name}.java`].replace(/\s+/g, ' ');
  assert.ok(source.includes(from), from);
  return differences((await trickyClasses(release, name)).values(), source.replace(from, to));
}

test('source does what the classes do that any javac makes of it', async () => {
  for (const release of RELEASES) {
    for (const path of Object.keys(sourcesOf('tricky', release)))
      assert.deepEqual(await differencesIn(release, path.slice('tricky/'.length, -'.java'.length)), [], path);
  }
});

const MISTAKES = [
  [
    'a hidden constructor that only computes',
    'Records',
    'Offset(int value) { this.value = value + 1; }',
    '',
    /^<init>: a computed value does not reach an assignment to value/,
  ],
  [
    'an assignment that only finally reads',
    'Flow',
    'saved = ready(); return saved;',
    'return ready();',
    /^commit: a call of ready does not reach/,
  ],
  [
    'an assignment to another variable',
    'Flow',
    'task = null; step',
    'Object other = null; step',
    /^drain: null does not reach/,
  ],
  [
    'a lost check for null',
    'Flow',
    'Objects.requireNonNull(value); return 7',
    'return 7',
    /^beforeConstant: a call of requireNonNull is missing/,
  ],
  [
    'an empty finally with its return after it',
    'Flow',
    'finally { return step(); }',
    'finally { } return step();',
    /^overrule: a call of step is missing after an exception/,
  ],
  [
    'a finally that also stands in its try',
    'Flow',
    'try { step(); } finally { return',
    'try { step(); return step(); } finally { return',
    /^overrule: /,
  ],
  ['a lost literal', 'Flow', String.raw`left + "\u0001" + right`, 'left + right', /^markers: "\\u0001" does not reach/],
  [
    'a lost fall-through',
    'Flow',
    'total += step();',
    'total += step(); break;',
    /^sugar: a lock is added after a call of step/,
  ],
  [
    'an assignment outside its lock',
    'Flow',
    '{ this.count += total; }',
    '{ } this.count += total;',
    /^sugar: an assignment to count is missing after a lock/,
  ],
  [
    'a lost assignment behind an accessor',
    'Flow',
    '++Flow.this.count',
    'Flow.this.count + 1',
    /^bump: an assignment to count is missing/,
  ],
  ['a lambda that does something else', 'Flow', '() -> value', '() -> step()', /^beforeLambda: /],
  [
    'a static block below its field',
    'Startup',
    'static { NAMES.add("first"); } static final int SIZE = NAMES.size();',
    'static final int SIZE = NAMES.size(); static { NAMES.add("first"); }',
    /^<clinit>: a call of add is missing after an assignment to NAMES/,
  ],
  [
    'a hidden constructor',
    'Records',
    'Label(String text, int width) { this.text = text.strip(); this.width = width; }',
    '',
    /^<init>: a call of strip is missing/,
  ],
  [
    'a hidden accessor',
    'Records',
    'public synchronized int value() { return this.value; }',
    '',
    /^value: a lock is missing/,
  ],
] as const;

for (const [mistake, name, from, to, expected] of MISTAKES) {
  test(`${mistake} is a difference`, async () => {
    for (const release of name === 'Records' ? ([17] as const) : ([8, 25] as const)) {
      const found = await differencesIn(release, name, from, to);
      assert.equal(found.length, 1, found.join('\n'));
      assert.match(found[0], expected);
    }
  });
}

test('a lost copy of a variable is a difference although the variable itself is used there too', () => {
  const code = ['iconst_0', 'istore_1', 'iload_0', 'istore_1', 'iload_0', 'iload_1', 'iadd', 'ireturn'];
  const classes = [classFile({ name: 'A', methods: [{ name: 'run', descriptor: '(I)I', access: 'static', code }] })];
  const of = (body: string): string[] => differences(classes, `class A { static int run(int a) { ${body} } }`);
  assert.deepEqual([...of('int b = 0; b = a; return a + b;'), ...of('return a + a;')], []);
  assert.deepEqual(of('int b = 0; return a + b;'), ['run: parameter 1 does not reach the return']);
});

test('a subroutine of an old compiler is the finally of each way out', () => {
  const [step, undo] = ['step', 'undo'].map((name) => `invokestatic A.${name}:()V`);
  const code = ['try:', step, 'jsr undo', 'done:', 'return', 'handler:', 'astore_0', 'jsr undo', 'aload_0', 'athrow'];
  code.push('undo:', 'astore_1', undo, 'ret 1');
  const catches = [{ from: 'try', to: 'done', target: 'handler' }];
  const classes = [classFile({ name: 'A', version: 46, methods: [{ name: 'run', access: 'static', code, catches }] })];
  const of = (body: string): string[] => differences(classes, `class A { static void run() { ${body} } }`);
  assert.deepEqual(of('try { step(); } finally { undo(); }'), []);
  assert.deepEqual(of('step(); undo();'), ['run: a call of undo is missing after an exception']);
});
