import assert from 'node:assert/strict';
import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileAddress } from '../../../src/archive/address';
import { ownCodeJobs } from '../../../src/engine/ownCode/jobs';
import { stackTracesJobs } from '../../../src/features/openStackTrace/jobs';
import { memberLabel } from '../../../src/java/classFile/declarations';
import { INVOICE_SOURCE, appClasses } from '../../support/billing';
import { classFile } from '../../support/classFile';
import { contextOf } from '../../support/inProcess';
import { scratch } from '../../support/scratch';
import { zipOf } from '../../support/zip';

const context = contextOf({}, { jdk: 'none' });
const [OBJECT, STRING, JSON_] = ['Ljava/lang/Object;', 'Ljava/lang/String;', 'Llib/Json;'];

/** Each member is `[access] name descriptor [signature]`, and public unless it says otherwise. */
function type(name, members = [], more = {}) {
  const specs = members.map((member) => {
    const [, access, own, descriptor, signature] = /^(?:([a-z ]+) )?([\w<>$]+):(\S+) ?(.*)$/.exec(member);
    return { name: own, descriptor, signature: signature || undefined, access: `public ${access ?? ''}`.trim() };
  });
  const isMethod = ({ descriptor }) => descriptor.startsWith('(');
  const [methods, fields] = [specs.filter(isMethod), specs.filter((it) => !isMethod(it))];
  return [`${name}.class`, classFile({ name, methods, fields, ...more })];
}

const INTERFACE = { access: 'public interface abstract' };
const libraries = scratch({
  'jdk.jar': zipOf(
    Object.fromEntries([
      type('java/lang/Object', [`toString:()${STRING}`], { superName: null }),
      type('java/lang/String', ['length:()I', `split:(${STRING})[${STRING}`]),
      type('java/lang/Integer'),
      type('java/lang/Enum'),
      type('java/lang/Process'),
      type('java/lang/Runnable', ['abstract run:()V'], INTERFACE),
      type('java/util/List', [`abstract get:(I)${OBJECT} (I)TE;`], INTERFACE),
      type('java/nio/Files', [`static exists:(${OBJECT})Z`]),
    ]),
  ),
  'lib.jar': zipOf(
    Object.fromEntries([
      type('lib/Base', ['<init>:()V', '<init>:(I)V', 'close:()V', `name:${STRING}`]),
      type(
        'lib/Json',
        [
          ...['<init>:()V', `<init>:(${STRING})V`, `static of:()${JSON_}`, `static DEFAULT:${JSON_}`],
          ...[`put:(I)${JSON_}`, `put:(J)${JSON_}`, `put:(${STRING})${JSON_}`, `put:(${OBJECT})${JSON_}`],
          ...[`varargs put:(${STRING}[${OBJECT})${JSON_}`, `getTitle:()${STRING}`, `setTitle:(${STRING})V`],
        ],
        { superName: 'lib/Base' },
      ),
      type('lib/Json$Builder', [`build:()${JSON_}`]),
      type('lib/Xml', ['close:()V', `static DEFAULT:I`]),
      type('lib/Mode', ['static DEFAULT:Llib/Mode;'], { superName: 'java/lang/Enum' }),
      type('lib/Key'),
      type('lib/Process', [], { access: '' }),
      type('lib/Named', [`abstract value:()${STRING}`], INTERFACE),
    ]),
  ),
});

const entry = (file, more = {}) => ({ address: fileAddress(file), isOwn: false, via: [], ...more });

/** What each name after a `|` stands for. `more` lies beside the file, and its classes in `out`. */
async function meanings(name, marked, more = {}, change = () => ({})) {
  const folder = await scratch({ [name]: marked.replaceAll('|', ''), ...more });
  const classPath = [
    entry(join(folder, 'out'), { isOwn: true }),
    entry(join(await libraries, 'lib.jar')),
    entry(join(await libraries, 'jdk.jar'), { isJdk: true }),
  ];
  const request = { path: join(folder, name), classPath, ...change(join(folder, name)) };
  const found = [];
  for (const [line, text] of marked.split(/\r?\n/).entries()) {
    for (const [passed, { index }] of [...text.replace('\ufeff', '').matchAll(/\|/g)].entries()) {
      const position = { line, character: index - passed };
      const { definitions = [] } = (await ownCodeJobs.definitionsInOwnFile({ ...request, position }, context)) ?? {};
      const labels = definitions.map(({ symbol: { owner, member } }) =>
        member ? `${owner}#${memberLabel(owner, member)}` : owner,
      );
      found.push(labels.join(' or '));
    }
  }
  return found;
}

const java = (body, more) => meanings('A.java', `package app;\nimport lib.*;\nimport java.util.List;\n${body}`, more);
const inMethod = (code) => java(`class A { void run(Json json, List<Json> all) {\n${code}\n} }`);
const kotlin = (body, more) => meanings('a.kt', `package app\nimport lib.*\n${body}`, more);

test('a type is found through each kind of import, and by its whole name', async () => {
  const source = `import lib.|Json;\nimport static lib.Json.|of;\nclass A {
    |Json a = |of(); Json.|Builder b; lib.|Xml c; |String d; |Xml e; }`;
  const expected = ['lib/Json', 'lib/Json#of()', 'lib/Json', 'lib/Json#of()', 'lib/Json$Builder', 'lib/Xml'];
  assert.deepEqual(await meanings('A.java', source), [...expected, 'java/lang/String', '']);
  assert.deepEqual(await meanings('A.java', `\ufeff${source.replaceAll('\n', '\r\n')}`), [
    ...expected,
    'java/lang/String',
    '',
  ]);
});

test("a library's type is hidden by a nested class, a type parameter, and a class that is not compiled yet", async () => {
  const source = 'class A<Key> { |Key a; |Json b; |Xml c; |Mode d; |Base e; |Process f; class Json {} }';
  const beside = { 'Xml.java': 'package app; class Xml {}', 'all.kt': 'package app\nenum class Mode' };
  assert.deepEqual(await java(source, beside), ['', '', '', '', 'lib/Base', 'java/lang/Process']);
});

test('a member is found on a variable, a field, a cast, a new object and a chain of calls', async () => {
  const code = `json.|close(); var made = new Json.Builder().|build(); made.|name.|length();
    ((Xml) all.get(0)).|close(); Json.|DEFAULT.put(1).|getTitle(); Runnable task = json::|close;`;
  assert.deepEqual(await inMethod(code), [
    ...['lib/Base#close()', 'lib/Json$Builder#build()', 'lib/Base#name', 'java/lang/String#length()'],
    ...['lib/Xml#close()', 'lib/Json#DEFAULT', 'lib/Json#getTitle()', 'lib/Base#close()'],
  ]);
});

test('the arguments choose the overload, and where they do not, all that may fit are given', async () => {
  const code = `json.|put(1); json.|put(1L); json.|put("a" + 1); json.|put(json); json.|put("a", 1, 2);
    new |Json("a"); new |Json() {}; json.|put(all.get(0));`;
  const put = (...lists) => lists.map((list) => `lib/Json#put(${list})`);
  assert.deepEqual(await inMethod(code), [
    ...put('int', 'long', 'String', 'Object', 'String, Object[]'),
    ...['lib/Json#Json(String)', 'lib/Json', put('int', 'long', 'String', 'Object').join(' or ')],
  ]);
});

test('a variable has the type of the declaration whose scope it is in', async () => {
  const source = `class A { Xml it;
    void a(Json it) { it.|close(); this.it.|close(); }
    void b(Object o) { if (o instanceof Json it) { it.|close(); } it.|close(); }
    void c(Object o) { if (!(o instanceof Json it)) return; it.|close(); }
    void d(List<Json> all) { for (Json it : all) it.|close(); all.each(it -> it.|close()); it.|close(); }
    void e() { Json other = null, it = null; it.|close(); } }`;
  const [json, xml] = ['lib/Base#close()', 'lib/Xml#close()'];
  assert.deepEqual(await java(source), [json, xml, json, xml, json, json, '', xml, '']);
});

test('an inherited member is found, unless the class has its own', async () => {
  const source = `class A extends Json { A() { |super("a"); |getTitle(); |close(); super.|close(); |Builder b; }
    public void close() { Xml name = null; new Base() { int a = |name.|length(); }; } }`;
  assert.deepEqual(await java(source), [
    ...['lib/Json#Json(String)', 'lib/Json#getTitle()', '', 'lib/Base#close()', 'lib/Json$Builder'],
    ...['lib/Base#name', 'java/lang/String#length()'],
  ]);
});

test("a case names its own enum's constant, and comments, strings and declarations name nothing", async () => {
  const source = `import static lib.Xml.DEFAULT;\n@Named(|value = "|Json") class A { // |Json
    int |toString(Mode mode) { switch (mode) { case |DEFAULT: return |DEFAULT; } } }`;
  assert.deepEqual(await java(source), ['lib/Named#value()', '', '', '', 'lib/Mode#DEFAULT', 'lib/Xml#DEFAULT']);
});

const LAMBDA =
  'package app;\nclass A {\n  void run(java.util.List<lib.Json> all) {\n    all.get(0).|put(all.get(1));\n  }\n}';
const get = `invokeinterface java/util/List.get:(I)${OBJECT}`;
const compiled = (name, sourceFile, ...code) => ({
  [`out/app/${name}.class`]: classFile({
    name: `app/${name}`,
    sourceFile,
    methods: [{ name: 'run', descriptor: '(Ljava/util/List;)V', code: [...code, 'return'] }],
  }),
});
const CALLING = compiled('A', 'A.java', 'line 4', 'iconst_1', get, `invokevirtual lib/Json.put:(${OBJECT})${JSON_}`);

test('the compiled class tells what the text does not, until the source changes', async () => {
  assert.deepEqual(await meanings('A.java', LAMBDA), ['']);
  assert.deepEqual(await meanings('A.java', LAMBDA, CALLING), ['lib/Json#put(Object)']);
  const later = new Date(Date.now() + 60_000);
  assert.deepEqual(await meanings('A.java', LAMBDA, CALLING, (path) => utimesSync(path, later, later)), ['']);
  const open = { text: LAMBDA.replace('|', '').replace('Json', 'Xml'), isSaved: false };
  assert.deepEqual(await meanings('A.java', LAMBDA, CALLING, () => ({ open })), ['']);
});

test('Kotlin has aliases, its own names for types, and properties for accessors', async () => {
  const source = `import lib.Xml as Markup\nclass A(private val json: |Json) {
    fun run(all: |MutableList<|Markup>) {
      val made = Json.|Builder().|build()
      made.|title = json?.|title
      later.|close()
    }
    val later: Markup = Markup() }`;
  assert.deepEqual(await kotlin(source), [
    ...['lib/Json', 'java/util/List', 'lib/Xml', 'lib/Json$Builder', 'lib/Json$Builder#build()'],
    ...['lib/Json#setTitle(String)', 'lib/Json#getTitle()', 'lib/Xml#close()'],
  ]);
});

test('Kotlin gives nothing where a lambda, a smart cast or an extension may mean something else', async () => {
  const source = `fun Json.put(a: Char) {}\nfun run(json: Json, base: Base, text: String) {
    all.map { json -> json.|close() }
    if (base is Json) base.|close()
    text.|split(","); json.|put('a'); json.|close()
  }`;
  assert.deepEqual(await kotlin(source), ['', '', '', '', 'lib/Base#close()']);
});

test("Kotlin's compiled class tells a lambda's receiver, and not the namesake that an inline function calls", async () => {
  const code = [
    'line 4',
    `invokevirtual lib/Json.getTitle:()${STRING}`,
    `invokestatic java/nio/Files.exists:(${OBJECT})Z`,
  ];
  const source = 'fun run(all: List<Json>) {\n  all.|map { it.|title.|exists() }\n}';
  assert.deepEqual(await kotlin(source, compiled('AKt', 'a.kt', ...code)), ['', 'lib/Json#getTitle()', '']);
});

test('a file that is cut off anywhere gives no error', async () => {
  const text =
    'class A<T> extends Json { var a = b; var b = a; void c(Json d) { d.<T>put(e -> (Xml) f[0], new Base(1) {}).x; } }';
  for (const name of ['A.java', 'a.kt']) {
    const path = join(await scratch({ [name]: '' }), name);
    const classPath = [entry(join(await libraries, 'lib.jar'))];
    for (const { index } of text.matchAll(/[a-zA-Z]\b/g)) {
      for (const unsaved of [text, text.slice(0, index + 1), text.slice(0, index + 2)]) {
        const request = {
          path,
          classPath,
          open: { text: unsaved, isSaved: false },
          position: { line: 0, character: index },
        };
        assert.equal(await ownCodeJobs.definitionsInOwnFile(request, context), undefined);
      }
    }
  }
});

const INVOICE = 'src/main/java/app/Invoice.java';
const built = () => Object.entries(appClasses()).map(([name, bytes]) => [`target/classes/${name}`, bytes]);
const project = (classes = built()) =>
  scratch({ 'build.sbt': '', [INVOICE]: INVOICE_SOURCE, ...Object.fromEntries(classes) });

test('a place in a class of the project is found in its source, also after lines have moved', async () => {
  const folder = await project();
  const lineOf = async (location, text) => {
    const address = fileAddress(join(folder, 'target/classes/app/Invoice.class'));
    const unsaved = new Map(text ? [[join(folder, INVOICE), text]] : []);
    const { file, ranges } = await ownCodeJobs.locateInOwnSource({ address, locations: [location], unsaved }, context);
    assert.equal(file, join(folder, INVOICE));
    return ranges[0].start.line + 1;
  };
  const use = { member: { name: 'total', descriptor: '(I)I' }, line: 9, used: { owner: 'lib/Money', member: 'cents' } };
  assert.equal(await lineOf(use), 9);
  // Line 9 then has the same call in the other overload.
  assert.equal(await lineOf(use, `\n\n\n${INVOICE_SOURCE}`), 12);
  assert.equal(await lineOf({ name: 'app.Invoice$1' }), 16);
});

/** Each frame is `Class.method:line`. It gives the line that opens, with a `!` if the frame is marked. */
async function frames(folder, name, ...texts) {
  const all = texts.map((text) => {
    const [className, method, line] = text.split(/[.:]/);
    return { className: `app/${className}`, method, line: Number(line) };
  });
  const classPath = [entry(join(folder, 'target/classes'), { isOwn: true })];
  const found = await stackTracesJobs.framesInOwnFile({ path: join(folder, name), classPath, frames: all }, context);
  return found.map(({ isOtherBuild, line }) => `${line}${isOtherBuild ? '!' : ''}`).join(' ');
}

test('a frame that the source cannot have is marked and opens its method, with or without the classes', async () => {
  for (const folder of [await project(), await project([])]) {
    const fitting = ['Invoice.total:9', 'Invoice.lambda$later$0:13', 'Invoice$1.toString:17', 'Invoice$Line.label:21'];
    assert.equal(await frames(folder, INVOICE, ...fitting), '9 13 17 21');
    const others = [
      'Invoice.greeting:99',
      'Invoice.greeting:9',
      'Invoice.later:3',
      'Invoice.later:2',
      'Invoice.gone:6',
    ];
    assert.equal(await frames(folder, INVOICE, ...others), '11! 11! 12! 12! 4!');
  }
});

test('the frames of methods that a compiler adds are not marked', async () => {
  const source =
    'package app;\n@Data\nclass A {\n  int a = b();\n  static { c(); }\n  void d() {\n    new B() {\n void e() {} };\n  }\n}';
  const all = [
    'A.hashCode:2',
    'A.access$000:3',
    'A.d:3',
    'A.<init>:4',
    'A.getA:4',
    'A.<clinit>:5',
    'A$1.<init>:7',
    'A$1.e:7',
  ];
  assert.equal(await frames(await scratch({ 'A.java': source }), 'A.java', ...all), '2 3 3 4 4 5 7 7');
});

test('a frame in a function that Kotlin has inlined opens the call', async () => {
  const map =
    'SMAP\na.kt\nKotlin\n*S Kotlin\n*L\n1#1,5:1\n230#2,2:6\n*S KotlinDebug\n*F\n+ 1 a.kt\napp/AKt\n*L\n3#1:6,2\n*E\n';
  const folder = await scratch({
    'a.kt': 'package app\nfun run(all: List<Int>) {\n  all.first { it > 0 }\n}\n',
    'target/classes/app/AKt.class': classFile({
      name: 'app/AKt',
      sourceFile: 'a.kt',
      attributes: { SourceDebugExtension: [...Buffer.from(map)] },
      methods: [
        {
          name: 'run',
          access: 'public static',
          descriptor: '(Ljava/util/List;)V',
          code: ['line 3', 'nop', 'line 7', 'return'],
        },
      ],
    }),
  });
  assert.equal(await frames(folder, 'a.kt', 'AKt.run:7', 'AKt.run:9'), '3 2!');
});
