import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileAddress } from '../../../src/archive/address';
import { type CheckOptions, check } from '../../../src/features/check/check';
import { describeReport, notesOn } from '../../../src/features/check/wording';
import { type ClassSpec, classFile } from '../../support/classFile';
import { inRepository } from '../../support/conflict';
import { testEngine } from '../../support/engine';
import { ctSymFiles, jarOf, jdkFiles, method, using } from '../../support/linkage';
import { scratch } from '../../support/scratch';

const engine = testEngine();

const OBJECT = { name: 'java/lang/Object', superName: null };
const BUFFER = { name: 'java/nio/Buffer', methods: [method('flip', 'public', '()Ljava/nio/Buffer;')] };
const OLD_BYTES = { name: 'java/nio/ByteBuffer', superName: BUFFER.name };
const NEW_BYTES = { ...OLD_BYTES, methods: [method('flip', 'public', '()Ljava/nio/ByteBuffer;')] };
const JAXB = { name: 'javax/xml/bind/JAXB' };
const UNSAFE = { name: 'sun/misc/Unsafe', methods: [method('park')] };
const FLIP = 'invokevirtual java/nio/ByteBuffer.flip:()Ljava/nio/ByteBuffer;';

const OWN_CLASSES = jdkFiles(17, BUFFER, NEW_BYTES, UNSAFE, { name: 'java/nio/Later' }, { name: 'javax/cards/Card' });
const JDK = {
  ...OWN_CLASSES,
  ...ctSymFiles({
    '879AB/java.base': [OBJECT, BUFFER],
    '87/java.base': [OLD_BYTES],
    '9AB/java.base': [NEW_BYTES],
    '879A/java.xml.bind': [JAXB],
  }),
};

async function reportOn(files: Record<string, unknown>, start: string, options: CheckOptions) {
  const folder = await scratch({ 'repository/': '', ...files });
  const places = { jdk: join(folder, 'jdk'), repository: join(folder, 'repository') };
  const report = await check(engine, [fileAddress(join(folder, start))], { ...places, ...options });
  assert.deepEqual(report.problems, []);
  const errors = report.groups
    .flatMap(({ excuse, findings }) => (excuse ? [] : findings))
    .map(({ from, error, className, member }) =>
      [from!.className, error, className, member?.name ?? []].flat().join(' '),
    );
  return { report, errors, notes: notesOn(report).join('\n') };
}

const onRelease = (release: number, main: ClassSpec, jdk = JDK) =>
  reportOn({ ...jdk, 'app.jar': jarOf([main]) }, 'app.jar', { release });

function project(
  release: number,
  code: string[],
  library: ClassSpec[] = [],
  { scope = 'compile', jdk = JDK, ...options }: { scope?: string; jdk?: object; release?: number; error?: string } = {},
) {
  const pom = (inRepository('shop', '1', undefined, 'lib:1')['project/pom.xml'] as string)
    .replace('</dependency>', `<scope>${scope}</scope></dependency>`)
    .replace(
      '</project>',
      `<properties><maven.compiler.target>${release}</maven.compiler.target></properties></project>`,
    );
  const files = { 'project/pom.xml': pom, 'project/target/classes/Main.class': classFile(using('Main', ...code)) };
  return reportOn({ ...jdk, ...files, ...inRepository('lib', '1', jarOf(library)) }, 'project', options);
}

const FLIP_IS_MISSING = 'Main NoSuchMethodError java/nio/ByteBuffer flip';
const FLIPPER = { name: 'p/Lib', methods: [{ name: 'run', access: 'public static', code: [FLIP, 'return'] }] };
const RUN = 'invokestatic p/Lib.run:()V';
const FOR_11 = { name: 'p/Modern', version: 55 };

test('a member or a class that came later is missing on the release that is asked for', async () => {
  const main = using(
    'Main',
    FLIP,
    'instanceof java/nio/Later',
    'invokevirtual java/nio/ByteBuffer.flip:()Ljava/nio/Buffer;',
  );
  const { report, errors } = await onRelease(8, main);
  assert.deepEqual(errors, [FLIP_IS_MISSING, 'Main NoClassDefFoundError java/nio/Later']);
  assert.match(describeReport(report), /with JDK 17, for Java 8/);
  assert.deepEqual((await onRelease(11, using('Main', FLIP))).errors, []);
  assert.deepEqual((await onRelease(17, main)).errors, []);
});

test('the record of JDK 11, which names no modules, is read alike', async () => {
  const jdk = { ...OWN_CLASSES, ...ctSymFiles({ '8769A': [OBJECT, BUFFER], 876: [OLD_BYTES], '9A': [NEW_BYTES] }) };
  assert.deepEqual((await onRelease(8, using('Main', FLIP), jdk)).errors, [FLIP_IS_MISSING]);
  assert.deepEqual((await onRelease(10, using('Main', FLIP), jdk)).errors, []);
});

test('a class that has left the JDK is there on Java 8, and not on 9, which hid it from class paths', async () => {
  const main = using('Main', `new ${JAXB.name}`);
  assert.deepEqual((await onRelease(8, main)).errors, []);
  assert.deepEqual((await onRelease(9, main)).errors, [`Main NoClassDefFoundError ${JAXB.name}`]);
});

test('a class for a later Java is too new for the release', async () => {
  assert.deepEqual((await onRelease(8, FOR_11)).errors, ['p/Modern UnsupportedClassVersionError p/Modern']);
});

test('what the record leaves out is no error, and is undecided where the JDK lacks it too', async () => {
  const known = await onRelease(8, using('Main', 'invokevirtual sun/misc/Unsafe.park:()V', 'new javax/cards/Card'));
  assert.deepEqual([known.errors, known.report.classPaths[0].undecided], [[], 0]);
  const gone = ['invokevirtual sun/misc/Unsafe.defineClass:()V', 'new sun/gone/Encoder'];
  const { errors, notes } = await onRelease(8, using('Main', ...gone, 'new com/sun/jersey/Client'));
  assert.deepEqual(errors, ['Main NoClassDefFoundError com/sun/jersey/Client']);
  assert.match(notes, /2 references to the JDK's internals could not be decided/);
});

test('a class that is not public comes from the JDK, though the record lacks it and the class path has it', async () => {
  const jdk = { ...JDK, ...jdkFiles(17, { name: 'javax/xml/bind/Part', access: '' }) };
  assert.deepEqual((await onRelease(8, using('javax/xml/bind/Part', 'new p/Gone'), jdk)).errors, []);
  assert.deepEqual((await onRelease(8, using('javax/xml/bind/Part$1', 'new p/Gone'), jdk)).errors, []);
  assert.deepEqual((await onRelease(8, using(`${JAXB.name}$1`, 'new p/Gone'))).errors, []);
});

test('a release that the JDK cannot give is refused', async () => {
  const main = using('Main');
  await assert.rejects(onRelease(21, main), /Java 21, since JDK 17 is older/);
  await assert.rejects(onRelease(6, main), /no record of a release before 7/);
  await assert.rejects(onRelease(8, main, OWN_CLASSES), /has no lib\/ct\.sym/);
  await assert.rejects(reportOn({ 'app.jar': jarOf([main]) }, 'app.jar', { release: 8, jdk: 'none' }), /without a JDK/);
});

test('a project is checked against its own release, unless another is asked for', async () => {
  const { report, errors } = await project(8, [FLIP]);
  assert.deepEqual(errors, [FLIP_IS_MISSING]);
  assert.deepEqual([report.groups[0].lacker!.label, report.groups[0].findings[0].sites[0].line], ['Java 8', 7]);
  assert.deepEqual((await project(11, [FLIP])).errors, []);
  assert.deepEqual((await project(8, [FLIP], [], { release: 17 })).errors, []);
});

test("a pasted error is explained by the project's release, without the members of the later JDK", async () => {
  const error = 'java.lang.NoSuchMethodError: java.nio.ByteBuffer.flip()Ljava/nio/ByteBuffer;';
  const [{ fails, lacker, nearest }] = (await project(8, [FLIP], [], { error })).report.explanations;
  assert.deepEqual([fails, lacker!.label, nearest], [true, 'Java 8', []]);
});

test('a project must link on the JDK at hand as well, and what fails on both is told once', async () => {
  const { errors } = await project(8, [`new ${JAXB.name}`, 'new p/Gone']);
  assert.deepEqual(errors.sort(), [`Main NoClassDefFoundError ${JAXB.name}`, 'Main NoClassDefFoundError p/Gone']);
});

test("a library is held to the project's release, but not one for tests", async () => {
  assert.deepEqual((await project(8, [RUN], [FLIPPER])).errors, ['p/Lib NoSuchMethodError java/nio/ByteBuffer flip']);
  const { errors, notes } = await project(8, [RUN], [{ ...FLIPPER, version: 55 }], { scope: 'test' });
  assert.deepEqual([errors, notes], [[], '']);
});

test('a library for a later Java is named, and fails only a release that is asked for', async () => {
  const library = [FLIPPER, FOR_11, { ...FOR_11, name: 'p/Other' }];
  const { errors, notes } = await project(8, [FLIP, RUN, 'new p/Modern'], library);
  assert.deepEqual(errors, [FLIP_IS_MISSING]);
  assert.match(notes, /for a later one: lib 1; --release 8 checks all/);
  const asked = await project(8, ['new p/Modern'], library, { release: 8 });
  assert.ok(asked.errors.includes('p/Modern UnsupportedClassVersionError p/Modern'));
});

test("a project's release that the JDK cannot give is told", async () => {
  assert.match((await project(6, [])).notes, /checked against Java 7 and not the project's 6/);
  assert.match((await project(21, [])).notes, /Java 17 and not the project's 21, since JDK 17 is older/);
  assert.match((await project(8, [], [], { jdk: OWN_CLASSES })).notes, /not the project's 8, since JDK 17 has no lib/);
});
