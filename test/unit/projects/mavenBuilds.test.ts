import assert from 'node:assert/strict';
import { test } from 'node:test';
import { IMPORT, dependency, leaves, manages, modules, needs, parent, pom, published } from '../../support/maven';
import { diskWith } from '../../support/resolve';

const chainOf = (length: number, ...body: string[]) => {
  const names = Array.from({ length }, (_, at) => `m${at}`);
  const poms = names.map((name, at) => [
    `${name}/pom.xml`,
    pom(`${name}:1`, needs(...(at > 0 ? [`m${at - 1}:1`] : []), ...body)),
  ]);
  return { 'pom.xml': pom('top:1', modules(...names)), ...Object.fromEntries(poms) };
};

test('a module at the end of a long chain has all the others, and its tree can go to another thread', async () => {
  const { entries, messages, dependencies } = await (await diskWith(chainOf(500))).resolve('m499');
  assert.deepEqual([entries.length, entries.at(-1)!.via.length, messages], [499, 498, []]);
  assert.equal(structuredClone(dependencies)[0].artifact, 'm498');
});

test('the modules of a build share what is the same for them, also beside a private value', async () => {
  const { resolveAll } = await diskWith(leaves('x:1'), chainOf(3, 'x:${env.X}'));
  const [, second, third] = (await resolveAll('.', { env: { X: '1' } })).classPaths;
  const [lost, lostAgain] = [second.dependencies[0], third.dependencies[0]].map(({ children }) => children.at(-1)!);
  assert.equal(lost.state, 'omitted');
  assert.equal(lost, lostAgain);
  assert.equal(second.entries.at(-1)!.address, third.entries.at(-1)!.address);
});

test('a fault that two modules have alike is shown in the POM of each', async () => {
  const { classPaths } = await (
    await diskWith({
      'pom.xml': pom('top:1', modules('a', 'b')),
      'a/pom.xml': pom('a:1', needs('x:${v}')),
      'b/pom.xml': pom('b:1', needs('x:${v}')),
    })
  ).resolveAll('.');
  assert.deepEqual(
    classPaths.map(({ messages }) => messages.map((it) => it.split(':')[0]).join()),
    ['a/pom.xml', 'b/pom.xml'],
  );
});

test("a module's jar with a classifier is that jar, and a gap until it is packaged", async () => {
  const build = (classifier: string, ...body: string[]) => ({
    'pom.xml': pom('top:1', modules('app', 'core')),
    'core/pom.xml': pom('core:1', ...body),
    'core/target/classes/': '',
    'app/pom.xml': pom('app:1', needs(dependency('core:1', { classifier }))),
  });
  const told = async (...files: object[]) => {
    const { addresses, messages, mends } = await (await diskWith(...files)).resolve();
    return [...addresses, ...messages, ...mends];
  };
  const renamed = '<build><finalName>short</finalName></build>';
  for (const jar of ['core/target/short-idl.jar', 'core/target/core-1-idl.jar'])
    assert.deepEqual(await told(build('idl', renamed), { [jar]: '' }), [jar]);
  assert.deepEqual(await told(build('idl')), [
    'core/target/classes',
    'core/target: the module core has not packaged its jar with the classifier idl',
    'mvn -f pom.xml package -DskipTests',
  ]);
  assert.deepEqual(await told(build('classes')), ['core/target/classes']);
});

test('a parent or a BOM that is not downloaded is one message, whatever it would have given', async () => {
  const wanting = needs('a', 'b:${b.version}', dependency('c:1', { groupId: '${c.group}' }), 'x:1');
  for (const absent of [parent('absent:1'), manages(dependency('absent:1', IMPORT))]) {
    const { resolve } = await diskWith(leaves('x:1'), published('lib:1', absent, wanting), {
      'app/pom.xml': pom('app:1', absent, wanting),
      'user/pom.xml': pom('user:1', needs('lib:1')),
    });
    for (const { messages, libraries } of [await resolve('app'), await resolve('user')]) {
      assert.match(messages.join('\n'), /^\S+ the POM of example.group:absent:1 is not downloaded$/);
      assert.match(libraries, /x-1$/);
    }
  }
});
