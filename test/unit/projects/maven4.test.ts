// Maven 4 is no oracle of `verify:classpath`, so these answers are by its source.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  GROUP,
  IMPORT,
  dependency,
  elements,
  leaves,
  manages,
  needs,
  pom,
  profiles,
  properties,
  published,
  publishedPom,
} from '../../support/maven';
import { diskWith } from '../../support/resolve';

const newPom = (artifactId: string, body: string, attributes = '') =>
  `<project xmlns="http://maven.apache.org/POM/4.1.0" ${attributes}>${elements({ artifactId })}${body}</project>`;
const top = (body = '') =>
  newPom('top', elements({ groupId: GROUP, version: '7', packaging: 'pom' }) + body, 'root="true"');
const app = (...body: string[]) => ({
  'app/pom.xml': newPom('app', elements({ groupId: GROUP, version: '1' }) + body.join('')),
});
const resolved = async (...files: object[]) => (await diskWith(...files)).resolve();

test('subprojects are found in their folders, and parents, groups and versions are inferred', async () => {
  const { resolveAll } = await diskWith(leaves('x:7'), {
    'all/pom.xml': top(),
    'all/docs/notes.txt': '',
    'all/libs/pom.xml': newPom('libs', '<parent/><packaging>pom</packaging>'),
    'all/libs/core/pom.xml': newPom(
      'core',
      `<parent>${elements({ groupId: GROUP, artifactId: 'libs' })}</parent>${needs('x:${project.parent.version}')}`,
    ),
    'all/none/pom.xml': newPom('none', '<parent/><packaging>pom</packaging><subprojects/>'),
    'all/none/hidden/pom.xml': newPom('hidden', '<parent/>'),
    'all/web/pom.xml': newPom('web', `<parent/>${needs(dependency('core', { groupId: undefined }))}`),
  });
  const told = async (path: string) =>
    (await resolveAll(path)).classPaths.map(({ name, libraries, messages }) =>
      [name, libraries, ...messages].join(' '),
    );
  assert.deepEqual(await told('all'), ['core x-7', 'none ', 'web core-7 x-7']);
  assert.deepEqual(await told('all/web'), ['web core-7 x-7']);
  const { watched } = await resolveAll('all');
  assert.ok(watched.includes('all') && watched.includes('all/docs/pom.xml'));
});

test('a POM of the older model has no subprojects but those that it lists, and infers nothing', async () => {
  const { resolveAll } = await diskWith({
    'all/pom.xml': pom('top:1', '<packaging>pom</packaging>'),
    'all/a/pom.xml': pom('a:1'),
  });
  assert.deepEqual(
    (await resolveAll('all')).classPaths.map(({ name }) => name),
    ['top'],
  );
});

test('an empty parent that leads nowhere, or to itself, is a gap', async () => {
  assert.match(
    (await resolved({ 'app/pom.xml': newPom('app', '<parent/>') })).messages.join('\n'),
    /^app\/pom.xml: its <parent> lacks.*$/,
  );
  const { messages } = await resolved({
    'app/pom.xml': newPom('app', '<parent><relativePath>.</relativePath></parent>'),
  });
  assert.match(messages.join('\n'), /^app\/pom.xml: its parents form a cycle.*$/);
});

test(".mvn/settings.xml counts for Maven 4 only, behind the user's, and names no repository", async () => {
  const settings = (values: Record<string, string>, more = '') =>
    elements({
      settings:
        more + profiles([Object.keys(values).join(), '<activeByDefault>true</activeByDefault>', properties(values)]),
    });
  const body = properties({ x: '1' }) + needs('x:${x}', 'y:${y}');
  const files = {
    ...leaves('x:1 2', 'y:2 3'),
    'home/.m2/settings.xml': settings({ y: '3' }),
    'app/.mvn/settings.xml': settings({ x: '2', y: '2' }, '<localRepository>nowhere</localRepository>'),
  };
  const old = { 'app/pom.xml': pom('app:1', body) };
  const wrapper = { 'app/.mvn/wrapper/maven-wrapper.properties': 'distributionUrl=x/apache-maven-4.0.0-rc-5-bin.zip' };
  assert.equal((await resolved(files, app(body))).libraries, 'x-2 y-3');
  assert.equal((await resolved(files, old, wrapper)).libraries, 'x-2 y-3');
  assert.equal((await resolved(files, old)).libraries, 'x-1 y-3');
  const { resolve } = await diskWith(files, app(body));
  assert.match((await resolve('app', { repository: undefined })).messages[0], /^home\/\.m2\/repository/);
});

test("the project's and the user's maven-user.properties define properties, behind the arguments", async () => {
  const files = {
    ...leaves('x:1', 'y:2', 'z:3'),
    'app/.mvn/maven.config': '-Dx=1',
    'app/.mvn/maven-user.properties': 'x=2\r\ny = 2\r\n',
    'home/.m2/maven-user.properties': 'x=3\ny=3\nz=3\nsecret=word',
  };
  const { libraries, messages } = await resolved(
    files,
    app(properties({ y: '1' }), needs('x:${x}', 'y:${y}', 'z:${z}', 's:${secret}')),
  );
  assert.equal(libraries, 'x-1 y-2 z-3');
  assert.match(messages.join('\n'), /^\S+ example.group:s:\$\{secret\} is not downloaded$/);
});

test("a library's management reaches below its own dependencies, and an import may exclude", async () => {
  const files = {
    ...leaves('x:1 2', 'y:1 2', 'z:1 2', 'cut:1'),
    ...published('mid:1', needs('x:1', 'y:1', 'z:1', 'cut:1')),
    ...published(
      'lib:1',
      manages(dependency('x:2', { scope: 'test' }), 'y:2', dependency('mid:1', { without: 'cut' })),
      needs(dependency('mid:1', { without: 'other' })),
    ),
    ...publishedPom('bom:1', manages('y:1', 'z:2')),
  };
  const body = manages(dependency('bom:1', { ...IMPORT, without: 'z' })) + needs('lib:1');
  assert.equal((await resolved(files, app(body))).libraries, 'lib-1 mid-1 x-2 y-1 z-1');
  assert.equal(
    (await resolved(files, { 'app/pom.xml': pom('app:1', body) })).libraries,
    'lib-1 mid-1 x-1 y-1 z-2 cut-1',
  );
});

test('the newer scopes, types and sources are known, and mixins are a gap', async () => {
  const { libraries, release, messages } = await resolved(
    leaves('a:1', 'b:1', 'p:1'),
    app(
      needs(
        dependency('a:1', { scope: 'compile-only' }),
        dependency('b:1', { scope: 'test-runtime' }),
        dependency('p:1', { type: 'processor' }),
      ),
      '<build><sources><source><targetVersion>21</targetVersion></source><source><targetVersion>17</targetVersion></source></sources></build>',
      '<mixins><mixin/></mixins>',
    ),
  );
  assert.deepEqual(
    [libraries, release, messages],
    ['a-1:provided b-1:test', 17, ['app/pom.xml: what its <mixins> add is not read']],
  );
});

test('a condition is evaluated, or is a gap with its cause', async () => {
  const expected: Record<string, boolean | RegExp> = {
    "${mode} == 'fast' && !${absent}": true,
    '${absent} != "x" && ${mode} < "g"': true,
    '1 + 2 * 3 == 7 && -(4 - 6) / 2 >= 1': true,
    "length(${mode}) > 4 || not(contains(upper(${mode}), 'AS'))": false,
    "substring(${project.artifactId} + 1, 1) == 'pp1' && indexOf(lower('AB'), 'b') == 1": true,
    "exists('${project.basedir}/pom.xml') && missing('absent')": true,
    "inrange(${level}, '[11,17)')": false,
    "matches(${mode}, '(?i)F\\w+') && not(matches(${mode}, 'f'))": true,
    "if(false, exec('id'), ${env.TOKEN} == 'secret')": true,
    "false && exec('id')": false,
    "exec('id') == ''": /calls exec/,
    "exists('**/*.xsd')": /by a pattern/,
    "contains(${env.TOKEN}, 's')": /looks into a value of your settings/,
    "${env.TOKEN} > 'm'": /looks into a value of your settings/,
    "${user.name} == 'root'": /asks for \$\{user.name\}/,
    "matches('a', 'a++')": /only Java reads/,
    '${level} > 3': /not well formed/,
    '(true': /not well formed/,
    [`${'('.repeat(5000)}true`]: /more than 500 parts/,
  };
  const conditions = Object.keys(expected);
  const { resolve } = await diskWith(
    leaves(...conditions.map((_, at) => `p${at}:1`)),
    app(
      properties({ mode: 'fast', level: '17' }),
      profiles(
        ...conditions.map((it, at): [string, string, string] => [
          `p${at}`,
          `<condition><![CDATA[${it}]]></condition>`,
          needs(`p${at}:1`),
        ]),
        ['plugins', "<condition>exec('id')</condition>", '<build><plugins/></build>'],
      ),
    ),
  );
  const { libraries, messages } = await resolve('app', { env: { TOKEN: 'secret' } });
  for (const [at, condition] of conditions.entries()) {
    const [wanted, message] = [expected[condition], messages.find((it) => it.includes(`profile p${at} `))];
    assert.equal(libraries.split(' ').includes(`p${at}-1`), wanted === true, condition);
    assert.match(message ?? '', wanted instanceof RegExp ? wanted : /^$/, condition);
  }
  assert.doesNotMatch(messages.join(), /plugins/);
});
