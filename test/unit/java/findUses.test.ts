import assert from 'node:assert/strict';
import { test } from 'node:test';
import { findUses, type UseQuery } from '../../../src/java/classFile/findUses';
import { parseClassFile } from '../../../src/java/classFile/parseClassFile';
import { classFile, type ClassSpec, moduleInfo, runnable } from '../../support/classFile';
import type { Step } from '../../../scripts/sample/classFileCode';

const owners = new Set(['a/T']);

/** Each use as `site:line kind member`. */
function uses(spec: Omit<ClassSpec, 'name'>, query: Partial<UseQuery> = {}) {
  return findUses(parseClassFile(classFile({ name: 'b/User', ...spec })), { owners, ...query }).map(
    ({ site, line, kind, member }) =>
      `${site.kind === 'class' ? 'class' : site.name}${line ? `:${line}` : ''} ${kind} ${member ?? ''}`.trim(),
  );
}

/** One method, with each step on a line of its own. */
function running(...steps: Step[]) {
  return { methods: [{ name: 'm', code: steps.flatMap((step, position) => [`line ${position + 1}`, step]) }] };
}

test('every instruction that names a class is a use, with its line', () => {
  const spec = running(
    'new a/T',
    'invokevirtual a/T.run:()V',
    'getstatic a/T.x:I',
    'putfield a/T.x:I',
    'checkcast [La/T;',
    'instanceof a/T',
    'anewarray a/T',
    'multianewarray [[La/T; 2',
    ['ldc', { class: 'a/T' }],
    runnable('invokeStatic a/T.go:()V'),
    'invokestatic c/Other.make:()La/T;',
    'invokevirtual [La/T;.clone:()Ljava/lang/Object;',
  );
  assert.deepEqual(uses(spec), [
    'm:1 new',
    'm:2 call run',
    'm:3 read x',
    'm:4 write x',
    'm:5 cast',
    'm:6 instanceof',
    'm:7 new-array',
    'm:8 new-array',
    'm:9 class-literal',
    'm:10 method-reference go',
    'm:11 descriptor',
    'm:12 descriptor',
  ]);
});

test('supertypes, signatures, throws and catch are uses', () => {
  assert.deepEqual(uses({ superName: 'a/T', signature: 'La/T<TX;>;' }), ['class extends']);
  assert.deepEqual(uses({ interfaces: ['a/T'] }), ['class implements']);
  assert.deepEqual(uses({ permits: ['a/T'] }), ['class permits']);
  assert.deepEqual(uses({ signature: '<X:La/T;>Ljava/lang/Object;' }), ['class signature']);
  assert.deepEqual(uses({ fields: [{ name: 'f', descriptor: 'Lc/L;', signature: 'Lc/L<+La/T;>;' }] }), ['f signature']);
  const method = {
    name: 'm',
    descriptor: '([La/T;)V',
    throws: ['a/T'],
    code: ['line 1', 'try:', 'return', 'line 2', 'catch:', 'athrow'],
    catches: [{ from: 'try', to: 'catch', target: 'catch', type: 'a/T' }],
  };
  assert.deepEqual(uses({ methods: [method] }), ['m signature', 'm throws', 'm:2 catch']);
});

test('a module uses its services', () => {
  const [use] = findUses(parseClassFile(moduleInfo({ name: 'm', uses: ['a/T'] })), { owners });
  assert.deepEqual(use, { kind: 'service', owner: 'a/T', site: { kind: 'class' }, line: undefined });
});

test('annotations of every kind, and their values, are uses', () => {
  const holding = (value: { class: string } | { enum: string; name: string } | { type: string }) => [
    { type: 'c/N', values: { value: [value] } },
  ];
  const methods = [
    { name: 'parameter', parameterAnnotations: [[], [{ type: 'a/T' }]] },
    { name: 'result', typeAnnotations: [{ type: 'a/T', target: [0x14] }] },
    {
      name: 'code',
      code: ['line 4', 'nop', 'line 5', 'nop'],
      codeAnnotations: [{ type: 'a/T', target: [0x44, 0, 1] }],
    },
    { name: 'default', default: { class: 'a/T' } },
    { name: 'enum', annotations: holding({ enum: 'a/T', name: 'X' }) },
    { name: 'nested', annotations: holding({ type: 'a/T' }) },
  ];
  assert.deepEqual(
    uses({ annotations: [{ type: 'a/T' }], methods }),
    ['class', 'parameter', 'result', 'code:5', 'default', 'enum', 'nested'].map((site) => `${site} annotation`),
  );
});

test('an annotation on the type of a variable or of a catch is on the line that declares it', () => {
  const on = (...target) => [{ type: 'a/T', target }];
  const methods = [
    {
      name: 'variable',
      code: ['line 4', 'aconst_null', 'astore_1', 'line 5', 'return'],
      codeAnnotations: on(0x40, 0, 1, 0, 2, 0, 1, 0, 1),
    },
    {
      name: 'caught',
      code: ['line 6', 'try:', 'return', 'line 7', 'catch:', 'athrow'],
      catches: [{ from: 'try', to: 'catch', target: 'catch' }],
      codeAnnotations: on(0x42, 0, 0),
    },
  ];
  assert.deepEqual(uses({ methods }), ['variable:4 annotation', 'caught:7 annotation']);
});

test('an annotation uses the enum constants and elements that it names', () => {
  const annotations = [{ type: 'a/T', values: { unit: { enum: 'a/T', name: 'DAYS' }, text: 'HOURS' } }];
  assert.deepEqual(uses({ annotations }, { member: 'DAYS' }), ['class annotation DAYS']);
  assert.deepEqual(uses({ annotations }, { member: 'unit' }), ['class annotation unit']);
  assert.deepEqual(uses({ annotations }, { member: 'HOURS' }), []);
});

test('strings, bookkeeping and look-alike names are no uses', () => {
  const spec = {
    ...running(['ldc', 'a/T'], ['ldc', 'La/T;'], 'new a/Two', 'new xa/T', 'new a/T$Inner'),
    annotations: [{ type: 'c/N', values: { value: 'La/T;' } }],
    innerClasses: [{ name: 'a/T$Inner', outerName: 'a/T', simpleName: 'Inner' }],
    nestMembers: ['a/T'],
  };
  assert.deepEqual(uses(spec), []);
});

test('a type variable is not the class of the same name', () => {
  const fields = [{ name: 'f', descriptor: 'Ljava/lang/Object;', signature: 'TLT;' }];
  assert.deepEqual(uses({ fields }, { owners: new Set(['T', 'LT']) }), []);
});

test('an inner class is found where a signature spells it through its generic outer class', () => {
  const fields = [{ name: 'f', descriptor: 'Lc/L;', signature: 'Lc/L<La/T<TX;>.Inner;>;' }];
  assert.deepEqual(uses({ fields }, { owners: new Set(['a/T$Inner']) }), ['f signature']);
});

test('a member is found by owner, name and overload', () => {
  const spec = running(
    'invokevirtual a/T.run:()V',
    'invokevirtual a/T.run:(I)V',
    'invokevirtual a/Sub.run:()V',
    'invokevirtual a/T.stop:()V',
    'new a/T',
  );
  assert.deepEqual(uses(spec, { member: 'run' }), ['m:1 call run', 'm:2 call run']);
  assert.deepEqual(uses(spec, { member: 'run', descriptor: '(I)V' }), ['m:2 call run']);
  const family = new Set(['a/T', 'a/Sub', ...Array.from({ length: 100 }, (_, n) => `a/Sub${n}`)]);
  assert.deepEqual(uses(spec, { owners: family, member: 'run', descriptor: '()' }), ['m:1 call run', 'm:3 call run']);
});

test('a use inside nested computed constants is found', () => {
  const inner = { dynamic: 'x:I', bootstrap: 'a/T.boot:()I' };
  const spec = running(['ldc', { dynamic: 'y:I', bootstrap: 'c/Boot.make:()I', arguments: [inner] }]);
  assert.deepEqual(uses(spec, { member: 'boot' }), ['m:1 call boot']);
});

test('a call is one use, however often its line repeats it or its descriptor names the class', () => {
  const call = 'invokevirtual a/T.plus:(La/T;)La/T;';
  assert.deepEqual(uses({ methods: [{ name: 'm', code: [call, call] }] }), ['m call plus']);
});

test('names outside the basic plane are found', () => {
  assert.deepEqual(uses(running('getstatic a/𝒯.𝓍:I'), { owners: new Set(['a/𝒯']), member: '𝓍' }), ['m:1 read 𝓍']);
});
