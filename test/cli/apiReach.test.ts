import assert from 'node:assert/strict';
import { test } from 'node:test';
import { type ClassSpec, type MethodSpec, classFile, defaultConstructor, moduleInfo } from '../support/classFile';
import { jardive } from '../support/cli';
import { INTERFACE, jarOf, jdkFiles, method, using } from '../support/linkage';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';

const open = (name: string, methods: MethodSpec[] = [], more: Partial<ClassSpec> = {}): ClassSpec => ({
  name,
  methods: [defaultConstructor(), ...methods],
  ...more,
});
const nested = (name: string, methods: MethodSpec[] = []): ClassSpec => {
  const [outerName, simpleName] = name.split('$');
  return { name, methods, innerClasses: [/^\d/.test(simpleName) ? { name } : { name, outerName, simpleName }] };
};

/** The first file is the old side, the second the new one, and a third the program. */
async function diff(files: Record<string, unknown>) {
  const [old, fresh, program] = Object.keys(files);
  const folder = await scratch({ ...jdkFiles(17), ...files });
  return jardive(folder, 'diff', '--api', '--jdk', 'jdk', ...(program ? ['--used-by', program] : []), old, fresh);
}

test('a class has the methods of its hidden superclass, although javac gives it a bridge for each', async () => {
  const bridge = {
    name: 'close',
    access: 'public bridge synthetic',
    code: ['invokespecial p/Base.close:()V', 'return'],
  };
  const base = open('p/Base', [method('close')], { access: '' });
  const { lines } = await diff({
    'old.jar': jarOf([base, open('p/Lib', [bridge], { superName: 'p/Base' }), open('p/Moves', [method('close')])]),
    'new.jar': jarOf([base, open('p/Lib'), open('p/Moves', [bridge], { superName: 'p/Base' })]),
  });
  assert.deepEqual(lines, ['removed void p.Lib.close() (breaks: NoSuchMethodError)']);
});

test('a class that no source can get at is no API, unless bytecode uses it all the same', async () => {
  const stays = [
    { name: 'p/Hidden', access: '' },
    open('p/Base', [], { access: '' }),
    open('p/Lib', [method('make', 'public', '()Lp/Hidden$Made;')], { superName: 'p/Base' }),
  ];
  const sides = {
    'old.jar': jarOf([
      ...stays,
      ...['p/Hidden$Node', 'p/Hidden$Made', 'p/Base$Inherited', 'p/Lib$1'].map((it) => nested(it)),
    ]),
    'new.jar': jarOf(stays),
  };
  assert.deepEqual((await diff(sides)).lines, [
    'removed p.Base$Inherited (breaks: NoClassDefFoundError)',
    'removed p.Hidden$Made (breaks: NoClassDefFoundError)',
  ]);
  assert.deepEqual((await diff({ ...sides, 'app.jar': jarOf([using('a/Main', 'new p/Lib$1')]) })).lines, [
    'removed p.Lib$1 (breaks: NoClassDefFoundError), used by a.Main',
  ]);
});

test('a package that is no longer exported breaks the modules that use it, and not the class path', async () => {
  const library = (name: string, exports: Record<string, string[]>) =>
    jarOf([{ name: 'p/Lib' }, { name: 'q/Extra' }, { name: 'r/Friend' }], {
      'module-info.class': moduleInfo({ name, exports }),
    });
  const sides = {
    'old.jar': library('lib', { p: [], q: [], r: [] }),
    'new.jar': library('lib', { p: [], r: ['app'] }),
  };
  const lost = 'changed q.Extra: its package is no longer exported (breaks: IllegalAccessError)';
  assert.deepEqual((await diff(sides)).lines, [
    lost,
    'changed r.Friend: its package is no longer exported but to app (breaks: IllegalAccessError)',
  ]);
  const classes = [using('a/Main', 'new q/Extra', 'new r/Friend')];
  const app = jarOf(classes, { 'module-info.class': moduleInfo({ name: 'app', requires: [{ name: 'lib' }] }) });
  assert.deepEqual((await diff({ ...sides, 'app.jar': app })).lines, [`${lost}, used by a.Main`]);
  assert.deepEqual((await diff({ ...sides, 'app.jar': jarOf(classes) })).lines, []);
  const renamed = await diff({ ...sides, 'new.jar': library('core', { p: [], q: [], r: [] }), 'app.jar': app });
  assert.deepEqual(renamed.lines, [
    'changed module-info: the module lib is now named core (breaks: FindException), used by app',
  ]);
});

const good = jarOf([{ name: 'p/Lib', methods: [method('go')] }]);
const bad = jarOf([{ name: 'p/Lib' }]);

test('each war of an ear has its own copies, and what they share is told once', async () => {
  const war = (library: unknown) => zipOf({ 'WEB-INF/lib/l.jar': library });
  const shared = (...names: string[]) => jarOf([{ name: 's/Shared', methods: names.map((it) => method(it)) }]);
  const { lines } = await diff({
    '1.ear': zipOf({ 'a-1.0.war': war(good), 'b-1.0.war': war(good), 'lib/s.jar': shared('old') }),
    '2.ear': zipOf({ 'a-2.0.war': war(good), 'b-2.0.war': war(bad), 'c.war': war(bad), 'lib/s.jar': shared() }),
  });
  assert.deepEqual(lines, [
    'removed void p.Lib.go() in b-2.0.war#WEB-INF/lib/l.jar (breaks: NoSuchMethodError)',
    'added   p.Lib in c.war#WEB-INF/lib/l.jar',
    'removed void s.Shared.old() in lib/s.jar (breaks: NoSuchMethodError)',
  ]);
});

test('a jar inside a jar is compared, at any depth and whatever the outer one has', async () => {
  const outer = (version: number, inner: unknown) =>
    zipOf({ 'lib/same.jar': good, [`plugins/x-${version}.0.jar`]: zipOf({ 'l.jar': inner }) });
  assert.deepEqual((await diff({ 'old.jar': outer(1, good), 'new.jar': outer(2, bad) })).lines, [
    'removed void p.Lib.go() in plugins/x-2.0.jar#l.jar (breaks: NoSuchMethodError)',
  ]);
});

test('with a program, each class is linked against the new side, and what it does not use is summed up', async () => {
  const library = (isNew: boolean) =>
    jarOf([
      open('p/Base', [method('run')]),
      open('p/Lib', isNew ? [method('run', 'public abstract')] : [], {
        superName: 'p/Base',
        access: 'public abstract',
      }),
      open('p/Task', [
        method(isNew ? 'stop' : 'call', isNew ? 'public final' : 'public'),
        method('pace', isNew ? 'protected' : 'public'),
      ]),
      { name: 'p/Other', access: INTERFACE, methods: [method('reset')] },
      { name: 'p/Api', access: INTERFACE, methods: isNew ? [method('reset'), method('size')] : [] },
      {
        name: 'p/Limits',
        fields: [{ name: 'MAX', descriptor: 'I', access: 'public static final', value: Number(isNew) }],
      },
    ]);
  const { lines, stderr } = await diff({
    'old.jar': library(false),
    'new.jar': library(true),
    'app.jar': jarOf([
      { name: 'a/Lacks', superName: 'p/Lib' },
      { name: 'a/Overrides', superName: 'p/Lib', methods: [method('run')] },
      { name: 'a/Plain', interfaces: ['p/Api'] },
      { name: 'a/Sized', access: INTERFACE, methods: [method('size')] },
      { name: 'a/Clashes', interfaces: ['p/Api', 'a/Sized'] },
      { name: 'a/Callable', access: INTERFACE, methods: [method('call', 'public abstract')] },
      { name: 'a/Inherits', superName: 'p/Task', interfaces: ['a/Callable'] },
      {
        name: 'a/Stops',
        superName: 'p/Task',
        methods: [{ name: 'stop', code: ['invokevirtual a/Stops.pace:()V', 'return'] }],
      },
    ]),
  });
  assert.deepEqual(
    lines.map((line) => line.replace(/^\w+ +void (\S+)\(\).*\(breaks: (\w+)Error\), used by/, '$1 $2')),
    [
      'p.Api.size IncompatibleClassChange a.Clashes',
      'p.Lib.run AbstractMethod a.Lacks',
      'p.Task.call NoSuchMethod a.Inherits',
      'p.Task.stop IncompatibleClassChange a.Stops',
    ],
  );
  assert.match(stderr, /not used by its bytecode: 2 changes, of which 2 can break other code\n.*1 changed constant\n$/);
});

test('a project that is not compiled has no API to compare, and one beside a jar is no archive', async () => {
  const pom = '<project><groupId>g</groupId><artifactId>lib</artifactId><version>1</version></project>';
  const jar = await jarOf([open('p/Lib')]);
  const folder = await scratch({
    ...jdkFiles(17),
    'old.jar': jar,
    'new/pom.xml': pom,
    'new/src/main/java/p/Lib.java': '',
    'both/a.jar': jar,
    'both/lib/pom.xml': pom,
    'both/lib/target/classes/q/Own.class': classFile(open('q/Own')),
  });
  const unbuilt = await jardive(folder, 'diff', '--api', '--jdk', 'jdk', 'old.jar', 'new');
  assert.deepEqual([unbuilt.status, unbuilt.lines], [2, []]);
  assert.match(unbuilt.stderr, /lib is not compiled yet, so its API is not known/);
  const mixed = await jardive(folder, 'diff', '--api', '--jdk', 'jdk', 'both', 'both');
  assert.deepEqual([mixed.status, mixed.stderr], [0, '']);
});
