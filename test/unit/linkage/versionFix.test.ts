import assert from 'node:assert/strict';
import { join, relative, sep } from 'node:path';
import { test } from 'node:test';
import { fileAddress } from '../../../src/archive/address';
import { check } from '../../../src/features/check/check';
import { findVersionFix } from '../../../src/features/check/versionFix';
import { parseXml } from '../../../src/projects/xml';
import { addElement, setText } from '../../../src/projects/xmlEdits';
import { classFile } from '../../support/classFile';
import { testEngine } from '../../support/engine';
import { jarOf, method, using } from '../../support/linkage';
import { IMPORT, dependency, inRepository, manages, modules, needs, parent, pom } from '../../support/maven';
import { properties, published, publishedPom } from '../../support/maven';
import { scratch } from '../../support/scratch';

const engine = testEngine({ threads: 1 });

const release = (library, classes, ...body) => {
  const [name, version] = library.split(':');
  return {
    ...published(library, ...body),
    [inRepository(`${name}/${version}/${name}-${version}.jar`)]: jarOf(classes),
  };
};
const having = (name, ...methods) => [{ name, methods: methods.map((it) => method(it, 'public static')) }];
const calling = (...methods) => classFile(using('a/Main', ...methods.map((it) => `invokestatic ${it}:()V`)));
const lib = (version, methods, ...body) => release(`lib:${version}`, having('p/Lib', ...methods.split(' ')), ...body);

/** The project calls `open`, which `lib` has from version 2 on. Gives the fix, and the file as it would be. */
async function fixOf(body, files = {}, drafts = () => []) {
  const folder = await scratch({
    ...lib(1, 'close'),
    ...lib(2, 'open close'),
    'app/pom.xml': pom('app:1', ...body),
    'app/target/classes/a/Main.class': calling('p/Lib.open'),
    ...files,
  });
  const options = { repository: join(folder, 'repository') };
  const file = join(folder, 'app/pom.xml');
  const [group] = (await check(engine, [fileAddress(file)], options)).groups;
  assert.equal(group.excuse, undefined);
  const fix = await findVersionFix(engine, { group, pom: file, otherPoms: [], drafts: drafts(file) }, options);
  return fix && [relative(folder, fix.place.file).replaceAll(sep, '/'), fix.draft];
}
const inApp = (...body) => ['app/pom.xml', pom('app:1', ...body)];

test('a version is changed where it is stated: in the dependency, a property, the management or a parent', async () => {
  const shapes = [
    (v) => [needs(`lib:${v}`)],
    (v) => [properties({ one: '${other}', other: v }), needs('lib:${one}')],
    (v) => [manages(`lib:${v}`), needs('lib')],
  ];
  for (const shape of shapes) assert.deepEqual(await fixOf(shape('1')), inApp(...shape('2')));
  const top = (v) => pom('top:1', modules('app'), manages(`lib:${v}`));
  assert.deepEqual(await fixOf([parent('top:1'), needs('lib')], { 'pom.xml': top(1) }), ['pom.xml', top(2)]);
});

test('a BOM of the family moves as a whole, and is overridden where none of its versions would do', async () => {
  const boms = {
    ...publishedPom('bom:1 2', manages('lib:${project.version}')),
    ...publishedPom('all:7', manages('lib:1')),
    ...publishedPom('named:5', manages('lib:1')),
    ...publishedPom('named:6', manages('lib:2')),
  };
  const importing = (bom) => manages(dependency(bom, IMPORT));
  assert.deepEqual(await fixOf([importing('bom:1'), needs('lib')], boms), inApp(importing('bom:2'), needs('lib')));
  assert.deepEqual(await fixOf([importing('named:5'), needs('lib')], boms), inApp(importing('named:6'), needs('lib')));
  assert.deepEqual(await fixOf([importing('all:7'), needs('lib')], boms), inApp(importing('all:7'), needs('lib:2')));
});

test('a parent from the repository is never edited: its property or its declaration is given again', async () => {
  const below = parent('base:1');
  const byProperty = publishedPom('base:1', properties({ 'lib.version': '1' }), manages('lib:${lib.version}'));
  assert.deepEqual(
    await fixOf([below, needs('lib')], byProperty),
    inApp(below, properties({ 'lib.version': '2' }), needs('lib')),
  );
  const declared = (v) => needs(dependency(`lib:${v}`, { scope: 'provided', without: 'other' }));
  assert.deepEqual(await fixOf([below], publishedPom('base:1', declared(1))), inApp(below, declared(2)));
});

test('a library that another brings in gets a managed version', async () => {
  const fix = await fixOf([needs('old:1')], published('old:1', needs('lib:1')));
  assert.deepEqual(fix, inApp(manages('lib:2'), needs('old:1')));
});

test('a version is passed over if it, or what it brings in, makes another error or is not downloaded', async () => {
  const files = {
    'app/target/classes/a/Main.class': calling('p/Lib.open', 'p/Lib.close', 'q/Base.run'),
    ...release('base:1', having('q/Base', 'run')),
    ...release('base:2', having('q/Base')),
    ...lib(1, 'close', needs('base:1')),
    ...lib(2, 'open', needs('base:1')),
    ...lib(3, 'open close', needs('base:2')),
    ...lib(4, 'open close', needs('base:1', 'absent:1')),
  };
  assert.equal(await fixOf([needs('lib:1')], files), undefined);
  assert.deepEqual(
    await fixOf([needs('lib:1')], { ...files, ...lib(5, 'open close', needs('base:1')) }),
    inApp(needs('lib:5')),
  );
});

test("a parent's version stays if another module needs it", async () => {
  const files = {
    ...lib(2, 'open'),
    'pom.xml': pom('top:1', modules('app', 'other'), manages('lib:1')),
    'other/pom.xml': pom('other:1', parent('top:1'), needs('lib')),
    'other/target/classes/a/Main.class': calling('p/Lib.close'),
  };
  assert.deepEqual(await fixOf([parent('top:1'), needs('lib')], files), inApp(parent('top:1'), needs('lib:2')));
});

test('the library that needs is changed where no version of the other would do', async () => {
  const files = {
    'app/target/classes/a/Main.class': calling('u/User.run'),
    ...release('user:1', [{ name: 'u/User', methods: [method('run', 'public static')] }]),
    ...release('user:2', [
      {
        name: 'u/User',
        methods: [{ name: 'run', access: 'public static', code: ['invokestatic p/Lib.new:()V', 'return'] }],
      },
    ]),
  };
  assert.deepEqual(await fixOf([needs('lib:1', 'user:2')], files), inApp(needs('lib:1', 'user:1')));
});

test('a POM that is not saved is edited as it stands in the editor', async () => {
  const typed = (v) => `<!-- new -->\n${pom('app:1', needs(`lib:${v}`))}`;
  assert.deepEqual(await fixOf([needs('lib:1')], {}, (file) => [[file, typed(1)]]), ['app/pom.xml', typed(2)]);
  assert.equal(await fixOf([needs('lib:1')], {}, (file) => [[file, typed(2)]]), undefined);
});

test('an edit keeps comments, and follows the indentation and the blank lines around it', () => {
  const edited = (source, change) => {
    const { start, end, text } = change(source, parseXml(source));
    return source.slice(0, start) + text + source.slice(end);
  };
  const adding = (source) => edited(source, (text, top) => addElement(text, top, ['b'], ['c', 'x&y'], ['z']));
  const added = '<b>\n\t\t<c>x&amp;y</c>\n\t</b>';
  assert.equal(
    adding('<p>\n\t<a>🙂</a> <!-- a -->\n\n\t<!-- z -->\n\t<z/>\n</p>'),
    `<p>\n\t<a>🙂</a> <!-- a -->\n\n\t${added}\n\n\t<!-- z -->\n\t<z/>\n</p>`,
  );
  assert.equal(adding('<p>\n\t<a/><a/>\n</p>'), `<p>\n\t<a/><a/>\n\t${added}\n</p>`);
  for (const empty of ['<b/>', '<b></b>', '<b>\n\t</b>'])
    assert.equal(adding(`<p>\n\t${empty}\n</p>`), `<p>\n\t${added}\n</p>`);
  assert.equal(
    edited('<v1> <!-- 1 --> 1\n</v1>', (text, top) => setText(text, top, '2')),
    '<v1> <!-- 1 --> 2\n</v1>',
  );
});
