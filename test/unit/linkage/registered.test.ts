// What a check reaches through service files and Spring's lists. Each library `u` uses an absent one, `c`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { classFile } from '../../support/classFile';
import { INTERFACE, jarOf, method } from '../../support/linkage';
import { GO, LICENCE, SEND, checked, doing, made, main, user, verdictOn, withLibrary } from '../../support/reach';
import { zipOf } from '../../support/zip';

test("the providers of a service that the program names are reached, and Spring's factories and imports", async () => {
  const service = { name: 'u/Service', access: INTERFACE, methods: [method('run', 'public abstract')] };
  const classes = [service, made('u/Provider', [GO], { interfaces: ['u/Service'] })];
  const listed = { 'META-INF/services/u.Service': '\ufeff# The one.\r\n u.Provider # here\r\n' };
  const using = main(['ldc', { class: 'u/Service' }], 'invokeinterface u/Service.run:()V');
  assert.equal(await verdictOn(using, classes, listed), 'fails');
  assert.equal(await verdictOn(using, classes), 'optional');
  assert.equal(
    await verdictOn(main(), classes, { 'META-INF/spring.factories': 'x.Y=x.Other,\\\n  u.Provider\n' }),
    'fails',
  );
  assert.equal(await verdictOn(main(), classes, { 'META-INF/spring/x.Y.imports': 'u.Provider\n' }), 'fails');
});

test('a service of the JDK is made by the class that loads it, and by no other class of its package', async () => {
  const provider = { name: 'u/Provider', methods: [doing('<init>', [GO], 'public')] };
  const outcomeOf = async (service, used) => {
    const listed = { [`META-INF/services/${service}`]: 'u.Provider' };
    const { rows } = await withLibrary(main(['ldc', { class: used }], SEND), [provider, user()], listed);
    const { fails, path } = rows.find((it) => it.class === 'c.codec.Codec');
    return [fails, path];
  };
  const shown = [true, ['a.Main#main', 'u.Provider#<init>']];
  assert.deepEqual(await outcomeOf('java.sql.Driver', 'java/sql/DriverManager'), shown);
  assert.deepEqual(await outcomeOf('java.sql.Driver', 'java/sql/Driver'), shown);
  assert.deepEqual(await outcomeOf('java.nio.file.spi.FileSystemProvider', 'java/nio/file/FileSystems'), shown);
  const unshown = [false, ['u.Provider#<init>']];
  assert.deepEqual(await outcomeOf('java.sql.Driver', 'java/sql/Time'), unshown);
  assert.deepEqual(await outcomeOf('java.nio.file.spi.FileSystemProvider', 'java/nio/file/Files'), unshown);
});

test("a server runs the servlet initializers of a war's libraries", async () => {
  const verdictWith = async (service) => {
    const provider = { name: 'u/Provider', methods: [doing('<init>', [GO], 'public')] };
    const war = zipOf({
      'WEB-INF/classes/a/Main.class': classFile(main(SEND)),
      'WEB-INF/lib/user-1.jar': jarOf([provider, user()], {
        ...LICENCE,
        [`META-INF/services/${service}`]: 'u.Provider',
      }),
    });
    return (await checked({ 'app.war': war }, ['app.war'])).verdict;
  };
  assert.equal(await verdictWith('javax.servlet.ServletContainerInitializer'), 'fails');
  assert.equal(await verdictWith('jakarta.servlet.ServletContainerInitializer'), 'fails');
  assert.equal(await verdictWith('jakarta.enterprise.inject.spi.Extension'), 'undecided');
});

test("Spring's configurations are followed through their annotations, as far as the classes that they ask for are there", async () => {
  const IMPORT = 'org/springframework/context/annotation/Import';
  const annotation = (name, target) => ({ type: name, values: { value: [{ class: target }] } });
  const verdictWith = (...conditions) =>
    verdictOn({ ...main(), annotations: [{ type: 'u/Enable' }] }, [
      { name: IMPORT, access: INTERFACE },
      { name: 'u/Enable', access: INTERFACE, annotations: [annotation(IMPORT, 'u/Beans')] },
      {
        name: 'u/Beans',
        annotations: [{ type: 'org/springframework/Configuration' }, ...conditions],
        methods: [doing('bean', [GO], '')],
      },
    ]);
  const needing = (name) => annotation('org/springframework/boot/ConditionalOnClass', name);
  assert.equal(await verdictWith(), 'fails');
  assert.equal(await verdictWith(needing('u/Enable')), 'fails');
  assert.equal(await verdictWith(needing('c/codec/Codec')), 'optional');
  assert.equal(await verdictWith({ type: 'org/springframework/boot/ConditionalOnProperty' }), 'undecided');
});
