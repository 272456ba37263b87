// What a check makes of what a program reaches. Each program has a library `u` that uses an absent one, `c`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { describeReport, notesOn } from '../../../src/features/check/wording';
import { classFile, moduleInfo, runnable } from '../../support/classFile';
import { inRepository } from '../../support/conflict';
import { INTERFACE, jarOf, method } from '../../support/linkage';
import {
  GO,
  LICENCE,
  RUNNABLE,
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

test('an absent library fails the check where the program leads to it, and the way is shown', async () => {
  const { rows, lines } = await withLibrary(main(SEND), [user(GO)]);
  assert.deepEqual(
    rows.map(({ fails, path }) => [fails, path]),
    [[true, ['a.Main#main', 'u.User#send']]],
  );
  assert.deepEqual(lines.slice(-2), ['    at u.User.send(), line 7', '      from a.Main.main(), line 7']);
  assert.equal(await verdictOn(main(SEND), [user(...sometimes(GO))]), 'fails');

  const quiet = await withLibrary(main(), [user(GO)]);
  assert.deepEqual([quiet.verdict, quiet.rows[0].path], ['optional', null]);
  assert.match(notesOn(quiet.report)[0], /what reflection reaches is not seen/);
});

test('a virtual call leads only to the classes that are made, and to no method that they override', async () => {
  const step = { name: 'u/Step', access: INTERFACE, methods: [method('run', 'public abstract')] };
  const classes = [step, made('u/Bad', [GO], { interfaces: ['u/Step'] }), made('u/Good', [], { superName: 'u/Bad' })];
  const RUN = 'invokeinterface u/Step.run:()V';
  assert.equal(await verdictOn(main('new u/Bad', RUN), classes), 'fails');
  assert.equal(await verdictOn(main(RUN, SEND), [...classes, user('new u/Bad')]), 'fails');
  assert.equal(await verdictOn(main('new u/Bad'), classes), 'optional');
  assert.equal(await verdictOn(main('new u/Good', RUN), classes), 'optional');
});

test('static initializers, what the JDK calls back, and classes that are loaded by name are reached', async () => {
  const base = { name: 'u/Base', methods: [doing('<clinit>', [GO], 'static')] };
  assert.equal(await verdictOn(main(SEND), [{ ...user(), superName: 'u/Base' }, base]), 'fails');
  assert.equal(
    await verdictOn(main(SEND), [user('new u/Task'), made('u/Task', [GO], { interfaces: [RUNNABLE.name] })]),
    'fails',
  );
  const forName = [['ldc', 'u.Base'], 'invokestatic u/Classes.forName:(Ljava/lang/String;)Ljava/lang/Class;'];
  const loader = {
    name: 'u/Classes',
    methods: [method('forName', 'public static', '(Ljava/lang/String;)Ljava/lang/Class;')],
  };
  assert.equal(await verdictOn(main(...forName), [base, loader]), 'fails');
});

test('a lambda is a step of the method that it is written in, at its own line', async () => {
  const lambda = { name: 'lambda$send$0', access: 'private static synthetic', code: ['line 9', GO, 'return'] };
  const library = {
    name: 'u/User',
    methods: [doing('send', [runnable('invokeStatic u/User.lambda$send$0:()V')]), lambda],
  };
  const { report } = await withLibrary(main(SEND), [library]);
  const { path } = report.groups.flatMap(({ findings }) => findings).find((it) => it.className === 'c/codec/Codec');
  assert.deepEqual(
    path.map(({ method, line }) => `${method.name}:${line}`),
    ['main:7', 'send:9'],
  );
});

test("the JDK's closed packages are one finding that names the flags, unless the manifest opens them", async () => {
  const jmod = zipOf({
    'classes/module-info.class': moduleInfo({ name: 'java.base', exports: { 'java/lang': [] } }),
    'classes/java/lang/Object.class': classFile({ name: 'java/lang/Object', superName: null }),
    ...Object.fromEntries(
      ['x/A', 'x/B', 'y/C'].map((it) => [`classes/sun/${it}.class`, classFile({ name: `sun/${it}` })]),
    ),
  });
  const reasonsWith = async (...lines) => {
    const app = jarOf([main('new sun/x/A', 'new sun/x/B', 'new sun/y/C')], manifest('Main-Class: a.Main', ...lines));
    const { rows } = await checked({ 'jdk/jmods/java.base.jmod': jmod, 'app.jar': app }, ['app.jar']);
    return rows.filter(({ fails }) => fails).map(({ reason }) => reason.replace(/.*: it needs /, ''));
  };
  const flag = (name) => `--add-exports java.base/sun.${name}=ALL-UNNAMED`;
  assert.deepEqual(await reasonsWith(), [`${flag('x')} ${flag('y')}`]);
  assert.deepEqual(await reasonsWith('Add-Exports: java.base/sun.x'), [flag('y')]);
  assert.deepEqual(await reasonsWith('Add-Exports: java.base/sun.x', 'Add-Opens: java.base/sun.y'), []);
});

test('a method that a class lacks is placed at no call that cannot be shown to get its instances, and blamed on no JDK', async () => {
  const RUN = 'invokeinterface java/lang/Runnable.run:()V';
  const files = {
    'app.jar': jarOf([main(SEND, 'invokestatic o/Other.send:()V')]),
    'user.jar': jarOf([user('new u/Task'), { name: 'u/Task', interfaces: [RUNNABLE.name] }]),
    'other.jar': jarOf([{ ...user(RUN), name: 'o/Other' }]),
  };
  const { rows, lines } = await checked(files, Object.keys(files));
  assert.deepEqual(
    rows.map(({ error, fails, sites, path }) => [error, fails, sites, path]),
    [['AbstractMethodError', true, [], ['a.Main#main', 'u.User#send']]],
  );
  assert.doesNotMatch(lines.join(), /another JDK/);
});

test('a use behind a look for the class, or in code that is ready for its absence, is no error', async () => {
  const probing = {
    name: 'u/User',
    fields: [{ name: 'present', descriptor: 'Z', access: 'static' }],
    methods: [
      doing('<clinit>', [['ldc', 'c.codec.Codec']], 'static'),
      doing('send', ['getstatic u/User.present:Z', 'ifeq end', 'invokestatic u/Adapter.use:()V', 'end:']),
    ],
  };
  const adapter = { name: 'u/Adapter', methods: [doing('use', [GO])] };
  assert.equal(await verdictOn(main(SEND), [probing, adapter]), 'optional');
  const catching = (...handler) => ({
    name: 'u/User',
    methods: [
      doing(
        'send',
        ['from:', 'invokestatic u/Adapter.use:()V', 'to:', 'return', 'target:', ...handler],
        'public static',
        {
          catches: [{ from: 'from', to: 'to', target: 'target', type: 'java/lang/NoClassDefFoundError' }],
        },
      ),
    ],
  });
  const own = async (...handler) =>
    (await withLibrary(main(SEND), [catching(...handler), adapter])).rows.find((it) => it.class === 'c.codec.Codec');
  assert.deepEqual([(await own()).fails, (await own('athrow')).fails], [false, true]);
});

test('what a POM or a bundle says decides what the way leaves open', async () => {
  const named = main(['ldc', 'u.deep.Plugin']);
  const plugin = [made('u/deep/Plugin', [GO])];
  const required = await withLibrary(named, plugin, embeddedPom());
  assert.deepEqual(
    [required.verdict, required.rows[0].path, required.lines[1]],
    ['fails', null, '  its POM requires h:codec'],
  );
  assert.equal(await verdictOn(named, plugin, manifest('Import-Package: x;version="[1,2)",c.codec')), 'fails');

  const optional = [
    embeddedPom('<optional>true</optional>'),
    manifest('Import-Package: c.codec;resolution:="optional"'),
  ];
  for (const resources of optional) {
    assert.equal(await verdictOn(main(SEND), [user(...sometimes(GO))], resources), 'undecided');
    assert.equal(await verdictOn(main(), [user(GO)], resources), 'optional');
    assert.equal(await verdictOn(main(SEND), [user(GO)], resources), 'fails');
  }
});

test('a required library that is only far behind a guess at reflection is undecided, unless one maker made both', async () => {
  const verdictAfter = (calls, name = 'a/Main') => {
    const steps = Array.from({ length: calls }, (_, at) =>
      at + 1 < calls ? `invokestatic u/deep/Plugin.m${at + 1}:()V` : GO,
    );
    const methods = steps.map((step, at) => doing(`m${at}`, [step], at === 0 ? 'public static' : 'private static'));
    return verdictOn({ ...main(['ldc', 'u.deep.Plugin']), name }, [{ name: 'u/deep/Plugin', methods }], embeddedPom());
  };
  assert.deepEqual([await verdictAfter(5), await verdictAfter(6)], ['fails', 'undecided']);
  assert.equal(await verdictAfter(6, 'u/deep/app/Main'), 'fails');
});

test('where a lock file gives no order, a copy that would do leaves the verdict open', async () => {
  const verdictWith = async (second) => {
    const files = {
      'project/build.gradle': '',
      'project/gradle.lockfile': 'g:one:1=runtimeClasspath\ng:two:1=runtimeClasspath\n',
      'project/build/classes/java/main/a/Main.class': classFile(main(SEND)),
      ...inRepository('one', '1', jarOf([{ name: 'u/User' }])),
      ...inRepository('two', '1', jarOf([second])),
    };
    return (await checked(files, ['project'])).verdict;
  };
  assert.deepEqual([await verdictWith(user()), await verdictWith({ name: 'u/User' })], ['incomplete', 'fails']);
});

test('what cannot be decided is in the headline', async () => {
  for (const { report, verdict } of [
    await withLibrary(main(['ldc', 'u.deep.Plugin']), [made('u/deep/Plugin', [GO])]),
    await withLibrary(main(), [user(GO)], embeddedPom()),
  ]) {
    assert.equal(verdict, 'undecided');
    assert.match(describeReport(report), /^no certain error and 1 undecided reference in 2 classes/);
  }
});

test('a class that has left the JDK is no optional library', async () => {
  const hex = 'invokestatic javax/xml/bind/DatatypeConverter.print:()V';
  const { verdict, lines } = await withLibrary(main(SEND), [user(...sometimes(hex))]);
  assert.deepEqual([verdict, lines[1]], ['fails', '  that was part of the JDK once, and is a library to add now']);
  assert.equal(await verdictOn(main(), [user(hex)]), 'unused');
});

test('a finding names the exclusion or the scope that took the library away', async () => {
  const codec = '<groupId>g</groupId><artifactId>codec</artifactId>';
  const pom = inRepository('shop', '1', undefined, 'user:1')['project/pom.xml'];
  const causeWith = async (changed) => {
    const files = {
      'project/pom.xml': changed,
      'project/target/classes/a/Main.class': classFile(main(SEND)),
      ...inRepository('user', '1', jarOf([user(GO)]), 'codec:1'),
      ...inRepository('codec', '1', jarOf([{ name: 'c/codec/Codec', methods: [method('go', 'public static')] }])),
    };
    return (await checked(files, ['project'])).lines[2];
  };
  assert.equal(
    await causeWith(pom.replace('</dependency>', `<exclusions><exclusion>${codec}</exclusion></exclusions>$&`)),
    '  g:codec is excluded from g:user:1',
  );
  assert.equal(
    await causeWith(pom.replace('</dependency>', `$&<dependency>${codec}<version>1</version><scope>test</scope>$&`)),
    '  the project gives g:codec the scope test',
  );
});

test('libraries that do not fit are summed up where nothing leads there, unless they are of one family', async () => {
  const verdictWith = async (needer, lacker, own = [main()]) => {
    const files = {
      'app.jar': jarOf(own, own.length > 0 ? {} : LICENCE),
      'one.jar': jarOf([{ name: needer, methods: [doing('send', [`invokestatic ${lacker}.gone:()V`])] }]),
      'two.jar': jarOf([{ name: lacker }]),
    };
    return (await checked(files, Object.keys(files))).verdict;
  };
  assert.equal(await verdictWith('org/one/User', 'org/two/Lib'), 'unused');
  assert.equal(await verdictWith('org/apache/one/User', 'org/apache/two/Lib'), 'unused');
  assert.equal(await verdictWith('org/json/bind/User', 'org/json/core/Lib'), 'fails');
  assert.equal(await verdictWith('org/one/User', 'org/two/Lib', []), 'fails');
});

test('with no program, the API of the libraries that no other uses comes first, and a main class narrows it', async () => {
  const files = (code) => ({
    'lib/top.jar': jarOf([{ name: 't/Top', methods: [doing('use', [SEND]), doing('main', [])] }], LICENCE),
    'lib/user-1.jar': jarOf([user(...code), { name: 'u/Other', methods: [doing('send', [GO])] }], {
      ...LICENCE,
      ...embeddedPom(),
    }),
  });
  assert.equal((await checked(files([]), ['lib'])).verdict, 'undecided');
  assert.equal((await checked(files([GO]), ['lib'])).verdict, 'fails,undecided');
  assert.equal((await checked(files([GO]), ['lib'], { main: ['Top'] })).verdict, 'undecided');
  await assert.rejects(
    checked(files([]), ['lib'], { main: ['t.Tpo'] }),
    /the main class t\.Tpo is not on the class path/,
  );
});

test("a folder gets the verdict of each program in it, and its own jars come before a subfolder's", async () => {
  const app = (...lines) => jarOf([main(SEND)], manifest('Main-Class: a.Main', ...lines));
  const [good, bad] = [jarOf([user()]), jarOf([{ name: 'u/User' }])];
  assert.equal((await checked({ 'all/app.jar': app() }, ['all'])).verdict, 'fails');
  const two = {
    'all/a/app.jar': app('Class-Path: l.jar'),
    'all/a/l.jar': good,
    'all/b/app.jar': app('Class-Path: l.jar'),
    'all/b/l.jar': bad,
  };
  assert.deepEqual(
    (await checked(two, ['all'])).rows.map(({ address }) => /all.(.)/.exec(address)[1]),
    ['b'],
  );
  assert.equal((await checked({ 'all/app.jar': app(), 'all/b/l.jar': bad, 'all/z.jar': good }, ['all'])).verdict, '');
  const { report } = await checked({ 'app.jar': jarOf([user()], manifest('Main-Class: a.Gone')) }, ['app.jar']);
  assert.deepEqual(
    report.problems.map(({ message }) => message),
    ['its manifest starts a.Gone, which is not on the class path'],
  );
});
