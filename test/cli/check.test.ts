import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import { check } from '../../dist/index.js';
import { classFile } from '../support/classFile';
import { CLI, jardive } from '../support/cli';
import { inRepository } from '../support/conflict';
import { jarOf, jdkFiles, method, using } from '../support/linkage';
import { scratch } from '../support/scratch';
import { rawZip, zipOf } from '../support/zip';

const OPEN = 'invokevirtual p/Lib.open:(I)V';
const has = { name: 'p/Lib', methods: [method('open', 'public', '(I)V')] };
const lacks = { name: 'p/Lib', methods: [method('open', 'public', '(J)V'), method('close')] };
const LICENCE = { 'META-INF/LICENSE': '' };

const folderWith = (files) => scratch({ ...jdkFiles(17), 'repository/': '', ...files });
const run = async (folder, ...args) =>
  jardive(await folder, 'check', '--jdk', 'jdk', '--repository', 'repository', ...args);
const plain = folderWith({
  'app.jar': jarOf([using('a/Main', OPEN)]),
  'lib-1.jar': jarOf([has]),
  'lib-2.jar': jarOf([lacks]),
});

test('the first copy wins, and a finding names the later one that would do', async () => {
  assert.equal((await run(plain, 'app.jar', 'lib-1.jar', 'lib-2.jar')).status, 0);
  const { status, lines, stderr } = await run(plain, 'app.jar', 'lib-2.jar', 'lib-1.jar');
  assert.equal(status, 1);
  assert.deepEqual(lines, [
    'app.jar needs 1 member that lib 2 lacks',
    '  lib 1, later on the class path, has it: remove lib 2, or put it behind',
    '  NoSuchMethodError: void p.Lib.open(int) is missing',
    '    at a.Main.run(), line 7',
  ]);
  assert.equal(stderr, 'jardive: 1 linkage error in 2 classes, with JDK 17\n');
  const [row] = (await run(plain, '--json', 'app.jar', 'lib-2.jar', 'lib-1.jar')).rows();
  assert.deepEqual(
    [row.error, row.address, row.class, row.member, row.descriptor, row.provider, row.elsewhere],
    [
      'NoSuchMethodError',
      'app.jar#a/Main.class',
      'p.Lib',
      'open',
      '(I)V',
      'lib-2.jar#p/Lib.class',
      ['lib-1.jar#p/Lib.class'],
    ],
  );
});

test('in a project, a finding says what brought the version in, and which downloaded versions have it all', async () => {
  const folder = folderWith({
    'project/src/main/java/Shop.java': '',
    ...inRepository('shop', '1', undefined, 'old:1', 'user:1'),
    ...inRepository('old', '1', jarOf([]), 'lib:2'),
    ...inRepository('user', '1', jarOf([using('u/User', OPEN, 'new p/added/Part')]), 'lib:4'),
    ...inRepository('lib', '2', jarOf([lacks])),
    ...inRepository('lib', '3', jarOf([has])),
    ...inRepository('lib', '4', jarOf([has, { name: 'p/added/Part' }])),
  });
  const { status, lines, stderr } = await run(folder, 'project');
  assert.equal(status, 1);
  assert.deepEqual(lines.slice(0, 3), [
    'user 1 needs 1 class and 1 member that lib 2 lacks',
    '  lib 2 is brought in by g:old:1',
    '  lib 4, in the local repository, has them all',
  ]);
  assert.match(stderr, /not compiled yet, so only their libraries were checked: shop/);
});

test('an absent library is one line, unless the program needs it itself; --all lists it', async () => {
  const folder = folderWith({
    'app.jar': jarOf([using('a/Main')]),
    'user.jar': jarOf([using('u/User', 'new org/opt/One', 'new org/opt/deep/Two')]),
    'released.jar': jarOf([using('u/User', 'new org/opt/One')], LICENCE),
    ...inRepository('opt', '5', jarOf([{ name: 'org/opt/One' }, { name: 'org/opt/deep/Two' }])),
  });
  const quiet = await run(folder, 'app.jar', 'user.jar');
  assert.deepEqual([quiet.status, quiet.stdout], [0, '']);
  assert.match(
    quiet.stderr,
    /^jardive: no error: 2 references to optional libraries that are absent \(org\.opt\); what reflection reaches is not seen\n[^\n]+\n$/,
  );
  const all = await run(folder, '--all', '--json', 'app.jar', 'user.jar');
  assert.deepEqual(
    [all.status, all.rows().map((row) => [row.class, row.provider, row.fails])],
    [
      0,
      [
        ['org.opt.One', null, false],
        ['org.opt.deep.Two', null, false],
      ],
    ],
  );
  const own = await run(folder, 'user.jar', 'app.jar');
  assert.deepEqual(
    [own.status, ...own.lines.slice(0, 2)],
    [
      1,
      'user.jar needs 2 classes of org.opt, which is not on the class path',
      '  opt 5, in the local repository, has them all',
    ],
  );
  assert.equal((await run(folder, 'released.jar', 'app.jar')).status, 0);
});

test('what working programs have does not fail the check', async () => {
  const catching = (name: string, type: string, ...handler: string[]) => ({
    name,
    methods: [
      {
        name: 'run',
        code: ['from:', OPEN, 'to:', 'return', 'target:', ...handler],
        catches: [{ from: 'from', to: 'to', target: 'target', type }],
      },
    ],
  });
  const folder = folderWith({
    'app.jar': jarOf([catching('a/Tries', 'java/lang/NoSuchMethodError', 'return')]),
    'lib.jar': jarOf([lacks]),
    'annotations.jar': jarOf([{ name: 'javax/annotation/Nullable' }], LICENCE),
    'user.jar': jarOf(
      [
        catching('u/Probes', 'java/lang/Throwable', 'return'),
        { ...using('u/Adapter', OPEN), superName: 'absent/Base' },
        { name: 'u/ForLater', version: 69 },
        using(
          'u/Slip',
          'invokevirtual u/Probes.gone:()V',
          'invokevirtual java/util/Stack.later:()V',
          'new javax/annotation/Resource',
        ),
      ],
      LICENCE,
    ),
    'unpublished.jar': jarOf([using('u/User', 'new u/Lost')]),
    'rethrows.jar': jarOf([catching('u/Closes', 'java/lang/Throwable', 'athrow')]),
  });
  const { status, rows } = await run(folder, '--all', '--json', 'app.jar', 'user.jar', 'lib.jar', 'annotations.jar');
  assert.equal(status, 0);
  assert.deepEqual(
    rows()
      .map((row) => `${row.address.replace(/.*\/|\.class/g, '')} ${row.excuse}`)
      .sort(),
    [
      'Adapter optional',
      'Adapter unused',
      'ForLater other-jdk',
      'Probes unused',
      'Slip as-released',
      'Slip other-jdk',
      'Slip unused',
      'Tries caught',
    ],
  );
  assert.equal((await run(folder, '--main', 'Probes', 'app.jar', 'user.jar', 'lib.jar')).status, 0);
  assert.equal((await run(folder, '--main', 'Closes', 'app.jar', 'rethrows.jar', 'lib.jar')).status, 1);
  assert.equal((await run(folder, '--main', 'User', 'app.jar', 'unpublished.jar', 'lib.jar')).status, 1);
});

test('the wars of an ear are checked apart, and its shared libraries do not see into them', async () => {
  const servlet = classFile({ name: 'a/Page', superName: 'jakarta/servlet/Servlet' });
  const war = (library, ...code: string[]) =>
    zipOf({
      'WEB-INF/classes/a/Main.class': classFile(using('a/Main', ...code)),
      'WEB-INF/classes/a/Page.class': servlet,
      'WEB-INF/lib/lib.jar': jarOf([library]),
    });
  const folder = folderWith({
    'app.ear': zipOf({
      'good.war': war(has, OPEN),
      'bad.war': war(lacks, OPEN),
      'other.war': war(lacks),
      'lib/shared.jar': jarOf([using('s/Shared', OPEN), has]),
    }),
  });
  const { status, rows, stderr } = await run(folder, '--json', 'app.ear');
  assert.deepEqual(
    [status, rows().map(({ address }) => address)],
    [1, ['app.ear#bad.war#WEB-INF/classes/a/Main.class']],
  );
  assert.match(stderr, /3 references to what the server provides \(jakarta\.servlet\)/);
});

test("a war may use Tomcat's own classes, and a jar may not", async () => {
  const main = using('a/Main', 'new org/apache/juli/FileHandler');
  const folder = folderWith({
    'app.jar': jarOf([main]),
    'app.war': zipOf({ 'WEB-INF/classes/a/Main.class': classFile(main) }),
  });
  const [war, jar] = [await run(folder, 'app.war'), await run(folder, 'app.jar')];
  assert.deepEqual([war.status, jar.status], [0, 1]);
});

test('with no JDK it says what it cannot decide, and still finds the rest', async () => {
  const folder = await folderWith({
    'app.jar': jarOf([
      using(
        'a/Main',
        OPEN,
        'invokevirtual p/List.size:()I',
        'new javax/xml/Parser',
        'invokevirtual p/Lib.hashCode:()I',
      ),
    ]),
    'lib.jar': jarOf([lacks, { name: 'p/List', superName: 'java/util/Stack' }]),
  });
  const { status, rows, stderr } = await jardive(
    folder,
    'check',
    '--json',
    '--jdk',
    'none',
    '--repository',
    'repository',
    'app.jar',
    'lib.jar',
  );
  assert.deepEqual([status, rows().map(({ member }) => member)], [1, ['open']]);
  assert.match(stderr, /there is no JDK, so 3 references .* could not be decided/);
});

test('a damaged class and a cyclic hierarchy are problems beside the results, and cause no findings', async () => {
  const folder = folderWith({
    'app.jar': jarOf([using('a/Main', OPEN, 'new p/Bad', 'invokevirtual p/A.f:()V')]),
    'lib.jar': jarOf([lacks, { name: 'p/A', superName: 'p/B' }, { name: 'p/B', superName: 'p/A' }], {
      'p/Bad.class': classFile(has).subarray(0, 40),
    }),
  });
  const { status, rows, stderr } = await run(folder, '--json', 'app.jar', 'lib.jar');
  assert.deepEqual([status, rows().map(({ member }) => member)], [2, ['open']]);
  assert.match(stderr, /lib\.jar#p\/B\.class: p\.B is among its own supertypes/);
  assert.match(stderr, /lib\.jar#p\/Bad\.class: the class file is truncated/);
  assert.match((await run(folder, 'app.jar', 'typo.jar')).stderr, /^jardive: typo\.jar: no such file[^\n]*\n$/);
});

test('a class that does not inflate is a problem, and those around it are checked', async () => {
  const entry = (name: string, more = {}) => ({
    name: `${name}.class`,
    method: 8,
    content: classFile(using(name, OPEN)),
    ...more,
  });
  const folder = folderWith({
    'app.jar': rawZip([
      entry('a/First'),
      entry('a/Crc', { crc: 1 }),
      entry('a/Stored', { method: 0 }),
      entry('a/Junk', { packed: Buffer.alloc(40, 0xff) }),
      entry('a/Last'),
    ]),
    'lib.jar': jarOf([lacks]),
  });
  const { status, rows, stderr } = await run(folder, '--json', 'app.jar', 'lib.jar');
  const checked = ['First', 'Stored', 'Last'].map((name) => `app.jar#a/${name}.class`);
  assert.deepEqual([status, rows().map(({ address }) => address)], [2, checked]);
  assert.match(stderr, /app\.jar#a\/Crc\.class: wrong CRC[^]*app\.jar#a\/Junk\.class: /);
});

test('damage that linking does not read costs a finding only its sites', async () => {
  const main = { ...using('a/Main', OPEN), attributes: { InnerClasses: [0, 9] } };
  const folder = folderWith({ 'app.jar': jarOf([main], { LICENSE: '' }), 'lib.jar': jarOf([lacks]) });
  const { rows } = await run(folder, '--json', 'app.jar', 'lib.jar');
  assert.deepEqual(
    rows().map(({ member, sites }) => [member, sites]),
    [['open', []]],
  );
});

test('a pasted error gives the loaded copy, its nearest members, and the copies that would do', async () => {
  const input = "java.lang.NoSuchMethodError: 'void p.Lib.open(int)'\n\tat a.Main.run(Main.java:7)\n";
  const { status, lines } = await run(plain, '--error', '-', 'app.jar', 'lib-2.jar', 'lib-1.jar', { input });
  assert.equal(status, 1);
  assert.deepEqual(lines.slice(0, 5), [
    'NoSuchMethodError: void p.Lib.open(int) is missing',
    '  at a.Main.run(), line 7',
    '  loaded: lib-2.jar#p/Lib.class',
    '  it has: public void Lib.open(long)',
    '  would do: lib-1.jar#p/Lib.class',
  ]);
  const [row] = (await run(plain, '--json', '--error', input, 'lib-2.jar', 'lib-1.jar')).rows();
  assert.deepEqual(
    [row.address, row.provider, row.elsewhere],
    [null, 'lib-2.jar#p/Lib.class', ['lib-1.jar#p/Lib.class']],
  );
  const healthy = await run(plain, '--error', input, 'app.jar', 'lib-1.jar', 'lib-2.jar');
  assert.equal(healthy.status, 0);
  assert.match(healthy.stdout, /links on this class path[^]*had another copy, such as lib 2/);
  assert.match((await run(plain, '--error', 'oops', 'app.jar')).stderr, /the text has no linkage error/);
});

test("an old JVM's message that names no class is told by its kind of fault", async () => {
  const folder = folderWith({
    'app.jar': jarOf([
      { name: 'a/Extends', superName: 'p/Final' },
      { name: 'a/Implements', interfaces: ['p/Class'] },
    ]),
    'lib.jar': jarOf([{ name: 'p/Final', access: 'public final' }, { name: 'p/Class' }]),
  });
  const meant = async (error) =>
    (await run(folder, '--json', '--error', error, 'app.jar', 'lib.jar')).rows().map(({ address }) => address);
  assert.deepEqual(await meant('java.lang.VerifyError: Cannot inherit from final class'), ['app.jar#a/Extends.class']);
  assert.deepEqual(await meant('java.lang.IncompatibleClassChangeError: Implementing class'), [
    'app.jar#a/Implements.class',
  ]);
});

test('the library gives the same findings', async () => {
  const folder = await plain;
  const found: unknown[] = [];
  const options = { jdk: join(folder, 'jdk'), repository: join(folder, 'repository') };
  for await (const { error, member, sites } of check([join(folder, 'app.jar'), await jarOf([lacks])], options))
    found.push([error, member, sites[0].line]);
  assert.deepEqual(found, [['NoSuchMethodError', 'open', 7]]);
});

test('a copy mends a missing class only if it has every member that is asked of it', async () => {
  const calls = ['invokevirtual p/New.first:()V', 'invokevirtual p/New.second:()V', 'invokevirtual p/New.size:()I'];
  const version = (...names) =>
    jarOf([has, { name: 'p/New', superName: 'java/util/Stack', methods: names.map((it) => method(it)) }]);
  const folder = await folderWith({
    'app.jar': jarOf([using('a/Main', ...calls)]),
    'repository/p/lib/1/lib-1.jar': jarOf([has]),
    'repository/p/lib/2/lib-2.jar': version('first'),
    'repository/p/lib/3/lib-3.jar': version('first', 'second'),
  });
  // Only a JDK can tell that `size` is inherited, and that `second` is not.
  for (const [jdk, copies] of [
    [['--jdk', 'jdk'], ['lib-3']],
    [[], ['lib-2', 'lib-3']],
  ]) {
    const args = ['check', '--json', ...jdk, '--repository', 'repository', 'app.jar', 'repository/p/lib/1/lib-1.jar'];
    const rows = (await jardive(folder, ...args)).rows();
    assert.deepEqual(
      rows.map((row) => [row.class, row.elsewhere.map((it) => /lib-\d/.exec(it)![0])]),
      [['p.New', copies]],
    );
  }
});

test('a jar gives the last of two classes with one name, and none that is not where its name says', async () => {
  const entry = (name, spec, method = 8) => ({ name, content: classFile(spec), method });
  const folder = await folderWith({
    'app.jar': jarOf([using('a/Main', OPEN, 'new p/Größe', 'new p/Odd', 'new p/Moved', 'new p/package-info')]),
    'lib.jar': rawZip([
      entry('p/Lib.class', lacks),
      entry('p/Lib.class', has, 0),
      entry('p/Größe.class', { name: 'p/Größe' }),
      entry('p/Odd.class/', { name: 'p/Odd' }),
      entry('q/Moved.class', { name: 'p/Moved' }),
      entry('p/package-info.class', { name: 'p/package-info' }),
      { name: 'p/._Lib.class', content: 'attributes', method: 8 },
    ]),
  });
  const { rows, status } = await run(folder, '--json', 'app.jar', 'lib.jar');
  assert.deepEqual([status, rows().map((row) => row.class)], [1, ['p.Moved', 'p.package-info']]);
});

test('a check needs no WebAssembly, so it runs wherever a search does', async () => {
  const args = ['--jitless', CLI, 'check', '--jdk', 'jdk', '--repository', 'repository', 'app.jar', 'lib-2.jar'];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: await plain, encoding: 'utf8' });
  assert.deepEqual([status, stdout.split('\n')[0]], [1, 'app.jar needs 1 member that lib 2 lacks']);
});

test('a class whose name is malformed is left out, as the JVM would refuse it', async () => {
  const spelled = (path: string, hex: string) => {
    const content = classFile(using('a/NAME', OPEN));
    content.write(hex, content.indexOf('NAME'), 'hex');
    return { name: path, method: 8, content };
  };
  const folder = await folderWith({
    'app.jar': rawZip([
      // Standard UTF-8 beyond U+FFFF, and "AB" in more bytes than it takes.
      spelled('a/𝒳.class', 'f09d92b3'),
      spelled('a/AB.class', 'c181c182'),
      spelled('a/Good.class', '476f6f64'),
    ]),
    'lib.jar': jarOf([lacks]),
  });
  const { rows, status } = await run(folder, '--json', 'app.jar', 'lib.jar');
  assert.deepEqual([status, rows().map(({ address }) => address)], [1, ['app.jar#a/Good.class']]);
});
