import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { machineOf } from '../../../src/projects/machine';
import { mavenRepositories } from '../../../src/projects/maven/settings';
import { elements, inRepository, leaves, modules, needs, pom, profiles } from '../../support/maven';
import { diskWith } from '../../support/resolve';

const APP = { 'app/pom.xml': pom('app:1', needs('x:${v}')) };
const settings = (localRepository: string) => elements({ settings: elements({ localRepository }) });

test('maven.config for an older Maven has several arguments in a line, and may still have a space in a value', async () => {
  const { resolve } = await diskWith(leaves('x:1'), APP, { 'app/.mvn/maven.config': '-T 4 -Dname=a - b -Dv=1 -B' });
  assert.equal((await resolve()).libraries, 'x-1');
});

test('a relative repository starts where the build does, also for one of its modules', async () => {
  const build = { 'pom.xml': pom('top:1', modules('app')), 'app/pom.xml': pom('app:1', needs('x:1')) };
  const { resolve } = await diskWith(leaves('x:1'), build, { 'home/.m2/settings.xml': settings('repository') });
  assert.equal((await resolve('app', { repository: undefined })).libraries, 'x-1');
});

test("what is missing from chained repositories is missed in the first, and a stranger's tail is not followed", async () => {
  const { resolve } = await diskWith({
    'app/pom.xml': pom('app:1', needs('x:1')),
    'app/.mvn/maven.config': '-Dmaven.repo.local.tail=../tail',
    'tail/': '',
  });
  assert.deepEqual((await resolve()).messages, [`${inRepository('x/1/x-1.jar')}: example.group:x:1 is not downloaded`]);
  assert.match((await resolve('app', { within: ['app'] })).messages[0], /the repository .*tail is outside/);
});

test('the JAVA_HOME of .mavenrc decides on profiles, and what only a shell could tell is a gap', async () => {
  const jdk = (name: string) => ({
    [`home/.jdks/${name}/lib/modules`]: '',
    [`home/.jdks/${name}/release`]: `JAVA_VERSION="${name}"`,
  });
  const { resolve } = await diskWith(leaves('old:1'), jdk('11'), jdk('21'), {
    'app/pom.xml': pom('app:1', profiles(['old', elements({ jdk: '11' }), needs('old:1')])),
    'home/.mavenrc':
      'JAVA_HOME=~/.jdks/11\r\nMAVEN_OPTS="-Xmx$(memory)"\r\nMAVEN_OPTS="-Dmaven.repo.local=$(pwd)/r"\r\n',
  });
  const { libraries, messages } = await resolve('app', { platform: 'linux' });
  assert.equal(libraries, 'old-1');
  assert.match(messages.join('\n'), /^home\/\.mavenrc: it chooses Maven's repository.*$/);
  assert.equal((await resolve('app', { platform: 'linux', env: { MAVEN_SKIP_RC: '1' } })).libraries, '');
});

test("the user's repositories are found through Homebrew's layout and the start-up files of each system", async () => {
  const { root } = await diskWith({
    'Cellar/maven/3.9.9/bin/mvn': '',
    'Cellar/maven/3.9.9/libexec/conf/settings.xml': settings('${user.home}/brewed'),
    'home/.mavenrc': 'export MAVEN_OPTS="-Dmaven.repo.local.tail=$HOME/tail"',
    'home/mavenrc_pre.cmd':
      '@REM mine\r\nset "Place=%USERPROFILE%"\r\nSET MAVEN_OPTS=-Dmaven.repo.local=%PLACE%/batch\r\n',
  });
  const home = join(root, 'home');
  const found = (platform: NodeJS.Platform, env: Record<string, string>) =>
    mavenRepositories(machineOf({ root, home, platform, env }));
  assert.deepEqual(found('darwin', { MAVEN_HOME: join(root, 'Cellar/maven/3.9.9') }), [
    join(home, 'brewed'),
    join(home, 'tail'),
  ]);
  assert.deepEqual(found('win32', { UserProfile: home }), [join(home, 'batch')]);
  if (process.platform !== 'win32')
    assert.equal(found('darwin', { PATH: join(root, 'Cellar/maven/3.9.9/bin') })[0], join(home, 'brewed'));
});
