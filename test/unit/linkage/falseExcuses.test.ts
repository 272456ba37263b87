// What may and may not excuse a failure that a program reaches. The JVM fails on each program that fails here.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { classFile, defaultConstructor, runnable } from '../../support/classFile';
import { INTERFACE, jarOf, method } from '../../support/linkage';
import {
  GO,
  LICENCE,
  SEND,
  checked,
  doing,
  embeddedPom,
  made,
  main,
  manifest,
  sometimes,
  user,
  verdictOn,
  withLibrary,
} from '../../support/reach';
import { zipOf } from '../../support/zip';

const FOR_NAME = 'invokestatic java/lang/Class.forName:(Ljava/lang/String;)Ljava/lang/Class;';
const MISSING = 'java/lang/NoClassDefFoundError';

/** A `try` with its handler, and the code behind both. */
const trying = (name, type, { body, handler = [], after = [] }, access = 'public static') =>
  doing(name, ['from:', ...body, 'to:', 'goto after', 'target:', ...handler, 'after:', ...after], access, {
    catches: [{ from: 'from', to: 'to', target: 'target', type }],
  });
const own = (...methods) => ({ name: 'a/Main', methods });

/** The test's JDK lacks most classes, so only the absent library is looked at. */
async function onCodec(program, classes) {
  const { rows } = await withLibrary(program, classes);
  return rows.find((it) => it.class.startsWith('c.codec.'));
}
const excuseOf = async (program, classes = [user(GO)]) => (await onCodec(program, classes)).excuse ?? 'fails';

test('a class that is not found by its name guards the rest of its try, but not what runs in any case', async () => {
  const probe = [['ldc', 'c.codec.Codec'], FOR_NAME];
  const probing = (name, parts) => trying(name, 'java/lang/ClassNotFoundException', { body: probe, ...parts });
  assert.equal(await excuseOf(own(probing('main', { after: [SEND] }))), 'fails');
  assert.equal(await excuseOf(main(SEND), [{ name: 'u/User', methods: [probing('send', { after: [GO] })] }]), 'fails');
  assert.equal(await excuseOf(own(probing('main', { body: [...probe, SEND] }))), 'optional');
  assert.equal(await excuseOf(own(probing('main', { handler: ['return'], after: [SEND] }))), 'optional');
  assert.equal(await excuseOf(own(probing('main', { after: ['new a/Main', ...sometimes(SEND)] }))), 'optional');
});

test('a string that only looks like a class, or is not what forName gets, guards nothing', async () => {
  assert.equal(await excuseOf(main(['ldc', 'my.app.Debug'], ...sometimes(SEND))), 'fails');
  const setting = '(Ljava/lang/String;)Ljava/lang/String;';
  const code = [['ldc', 'kind'], `invokestatic a/Main.setting:${setting}`, FOR_NAME, SEND];
  assert.equal(await excuseOf(own(doing('main', code), method('setting', 'static', setting))), 'fails');
});

test("behind the program's look for one library, the absence of another is undecided", async () => {
  const program = main(['ldc', 'x.other.Thing'], ...sometimes(SEND));
  assert.equal(await excuseOf(program, [user(GO, 'new x/other/Thing')]), 'undecided');
});

test('a handler that exits with an error is not ready for a class to be missing', async () => {
  const exiting = (status, call) =>
    own(trying('main', MISSING, { body: [call], handler: [status, 'invokestatic java/lang/System.exit:(I)V'] }));
  assert.equal(await excuseOf(exiting('iconst_1', SEND)), 'fails');
  assert.equal(await excuseOf(exiting('iconst_1', GO), [user()]), 'fails');
  assert.equal(await excuseOf(exiting('iconst_0', SEND)), 'optional');
});

test("the program's private methods have the guards of their callers, and are starts if it has no call of them", async () => {
  const helper = doing('use', [SEND], 'private static');
  const USE = 'invokestatic a/Main.use:()V';
  assert.equal(await excuseOf(own(trying('main', MISSING, { body: [USE] }), helper)), 'optional');
  assert.equal(await excuseOf(own(doing('main', []), helper)), 'fails');
  assert.equal(await excuseOf(own(doing('main', []), doing('use', [USE, SEND], 'private static'))), 'fails');
});

test('the way through a lambda of the program starts at the method that it is written in, in Kotlin too', async () => {
  for (const [name, access] of [
    ['lambda$main$0', 'private static synthetic'],
    ['main$lambda$0', 'private static final'],
  ]) {
    const program = own(doing('main', [runnable(`invokeStatic a/Main.${name}:()V`)]), doing(name, [SEND], access));
    assert.deepEqual((await onCodec(program, [user(GO)])).path, ['a.Main#main', 'u.User#send']);
  }
});

test('an interface is initialized with a class that implements it, if it has a default method', async () => {
  const verdictWith = (access) =>
    verdictOn(main(SEND), [
      { ...user(), interfaces: ['u/Near'] },
      { name: 'u/Near', access: INTERFACE, interfaces: ['u/Far'] },
      { name: 'u/Far', access: INTERFACE, methods: [doing('<clinit>', [GO], 'static'), method('run', access)] },
    ]);
  assert.match(await verdictWith('public'), /fails/);
  assert.doesNotMatch(await verdictWith('public abstract'), /fails/);
});

test('a class that the verifier needs fails whether or not its method runs, and no handler there takes the error', async () => {
  const THROW = ['new c/codec/Failure', 'athrow'];
  const library = { name: 'u/User', methods: [doing('send', []), doing('unused', THROW)] };
  assert.equal(await excuseOf(main(SEND), [library]), 'fails');
  assert.equal(await excuseOf(main(), [library]), 'optional');
  assert.equal(await excuseOf(own(trying('main', MISSING, { body: THROW })), [user()]), 'fails');
  assert.equal(await excuseOf(own(trying('main', MISSING, { body: [GO] })), [user()]), 'caught');
});

test('an array of a missing class is reached in each method that names it', async () => {
  const ARRAY = '[Lc/codec/Codec;';
  const methods = [doing('unused', [`checkcast ${ARRAY}`]), doing('send', [`instanceof ${ARRAY}`])];
  assert.equal(await excuseOf(main(SEND), [{ name: 'u/User', methods }]), 'fails');
});

test("libraries that do not fit inside a program's jar fail where it leads there, also as the jar of a folder", async () => {
  const resources = { ...manifest('Main-Class: a.Main'), ...LICENCE, ...embeddedPom() };
  const verdictWith = async (program, start) => {
    const classes = [program, user(...sometimes('invokestatic d/Lib.gone:()V')), { name: 'd/Lib' }];
    return (await checked({ 'all/app.jar': jarOf(classes, resources) }, [start])).verdict;
  };
  assert.equal(await verdictWith(main(SEND), 'all/app.jar'), 'fails');
  assert.equal(await verdictWith(main(SEND), 'all'), 'fails');
  assert.equal(await verdictWith(main(), 'all/app.jar'), 'as-released');
});

test("a merged library is not the program's own for sharing a foundation with it", async () => {
  const classes = [
    { name: 'org/apache/tool/Main', methods: [defaultConstructor(), doing('main', [])] },
    { ...user(GO), name: 'org/apache/other/User' },
  ];
  const app = jarOf(classes, { ...manifest('Main-Class: org.apache.tool.Main'), ...LICENCE });
  assert.equal((await checked({ 'app.jar': app }, ['app.jar'])).verdict, 'optional');
});

test('an agent in a folder is a program', async () => {
  const files = {
    'all/agent.jar': jarOf([own(doing('premain', [SEND]))], manifest('Premain-Class: a.Main')),
    'all/user-1.jar': jarOf([user(GO)], LICENCE),
  };
  assert.equal((await checked(files, ['all'])).verdict, 'fails');
});

test('a Spring Boot jar registers the providers that are listed at its top', async () => {
  const RUN = 'invokeinterface u/Service.run:()V';
  const service = { name: 'u/Service', access: INTERFACE, methods: [method('run', 'public abstract')] };
  const app = zipOf({
    ...manifest('Start-Class: a.Main'),
    'META-INF/services/u.Service': 'u.Provider',
    'BOOT-INF/classes/a/Main.class': classFile(main(['ldc', { class: 'u/Service' }], RUN)),
    'BOOT-INF/lib/u.jar': jarOf([service, made('u/Provider', [GO], { interfaces: ['u/Service'] })], LICENCE),
  });
  assert.equal((await checked({ 'app.jar': app }, ['app.jar'])).verdict, 'fails');
});

test('the API of a class has the methods that it inherits, but not those that it overrides', async () => {
  const verdictWith = (...methods) =>
    verdictOn(main(['ldc', 'u.deep.Plugin']), [
      { name: 'u/deep/Plugin', superName: 'u/Base', methods },
      made('u/Base', [GO]),
    ]);
  assert.deepEqual([await verdictWith(), await verdictWith(doing('run', [], 'public'))], ['undecided', 'optional']);
});

test("a library's look for one class, or a string that is like one, does not show that another library is optional", async () => {
  const looking = (name) => [user(['ldc', name], ...sometimes(GO))];
  assert.equal(await excuseOf(main(SEND), looking('my.app.Debug')), 'undecided');
  assert.equal(await excuseOf(main(SEND), looking('c.codec.Codec')), 'optional');
});

test('a handler does not guard the later calls of an object that is made in its try, unless that try fails', async () => {
  const MAKE = ['new u/Job', 'invokespecial u/Job.<init>:()V'];
  const parts = { body: MAKE, after: ['invokevirtual u/Job.run:()V'] };
  const library = (job) => [{ name: 'u/User', methods: [trying('send', MISSING, parts)] }, job];
  assert.equal(await excuseOf(main(SEND), library(made('u/Job', [GO]))), 'undecided');
  const failing = { name: 'u/Job', methods: [doing('<init>', [GO], 'public'), doing('run', [GO], 'public')] };
  assert.equal(await excuseOf(main(SEND), library(failing)), 'optional');
});

test('a member that is gone is undecided if the only way there is through a handler for that', async () => {
  const excuseWith = async (parts) => {
    const library = [{ name: 'u/User', methods: [trying('send', 'java/lang/NoSuchMethodError', parts), helper] }];
    const files = { 'app.jar': jarOf([main(SEND)]), 'user-1.jar': jarOf(library, LICENCE) };
    const codec = { 'codec-1.jar': jarOf([{ name: 'c/codec/Codec' }], LICENCE) };
    return (await checked({ ...files, ...codec }, ['app.jar', 'user-1.jar', 'codec-1.jar'])).verdict;
  };
  const helper = doing('use', [GO]);
  const USE = 'invokestatic u/User.use:()V';
  assert.equal(await excuseWith({ body: [USE] }), 'undecided');
  assert.equal(await excuseWith({ body: [USE], after: [USE] }), 'fails');
});

test('a class of which the code only asks whether it is there is not initialized', async () => {
  const THREE = FOR_NAME.replace(';)', ';ZLjava/lang/ClassLoader;)');
  const asking = (flag) => user(['ldc', 'u.Plugin'], flag, 'aconst_null', THREE, 'pop');
  const plugin = { name: 'u/Plugin', methods: [doing('<clinit>', [GO], 'static')] };
  assert.equal(await excuseOf(main(SEND), [asking('iconst_1'), plugin]), 'fails');
  assert.equal(await excuseOf(main(SEND), [asking('iconst_0'), plugin]), 'undecided');
});

test('a missing class that the program loads by its name fails, unless a handler on the way goes on', async () => {
  const LOAD = [['ldc', 'c.codec.Codec'], FOR_NAME];
  const NOT_FOUND = 'java/lang/ClassNotFoundException';
  const { error, path, sites, fails } = await onCodec(main(SEND), [user(...LOAD)]);
  assert.deepEqual(
    [error, path, sites[0].line, fails],
    ['ClassNotFoundException', ['a.Main#main', 'u.User#send'], 7, true],
  );
  assert.equal(await onCodec(own(trying('main', NOT_FOUND, { body: [SEND] })), [user(...LOAD)]), undefined);
  assert.equal(await onCodec(main(SEND), [user(...sometimes(...LOAD))]), undefined);
  assert.equal(await excuseOf(own(trying('open', NOT_FOUND, { body: LOAD, handler: ['athrow'] })), []), 'fails');
  assert.equal(await excuseOf(own(doing('open', LOAD)), []), 'undecided');
  const byLoader = FOR_NAME.replace(
    'invokestatic java/lang/Class.forName',
    'invokevirtual java/lang/ClassLoader.loadClass',
  );
  assert.equal(await excuseOf(main(LOAD[0], byLoader), []), 'undecided');
});

test("a jar that a library's Class-Path names is required", async () => {
  const send = trying('send', 'java/lang/Throwable', { body: ['invokestatic u/User.use:()V'] });
  const library = [{ name: 'u/User', methods: [send, doing('use', [GO])] }];
  const naming = async (jar) => (await withLibrary(main(SEND), library, manifest(`Class-Path: lib/${jar}`))).verdict;
  assert.match(await naming('codec-1.2.jar'), /fails/);
  assert.doesNotMatch(await naming('other-1.2.jar'), /fails/);
});

test("the library whose superclass has lost an interface's method is to blame, not the interface's", async () => {
  const base = (...methods) => jarOf([{ name: 'b/Base', methods: [defaultConstructor(), ...methods] }], LICENCE);
  const job = { name: 'u/Job', superName: 'b/Base', interfaces: ['java/lang/Runnable'] };
  const { report } = await checked(
    {
      'app.jar': jarOf([main('new u/Job', 'invokeinterface java/lang/Runnable.run:()V')]),
      'user-1.jar': jarOf([job], LICENCE),
      'base-2.jar': base(),
      'repository/b/base/1/base-1.jar': base(method('run')),
    },
    ['app.jar', 'user-1.jar', 'base-2.jar'],
  );
  const [{ lacker, remedies, excuse }] = report.groups;
  assert.deepEqual([lacker.label, remedies.map((it) => it.label), excuse], ['base 2', ['base 1'], undefined]);
});
