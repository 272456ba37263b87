import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { digestOfSources } from '../javac/sources';
import { jardive } from '../support/cli';
import { RELEASES, compiledFolder, lineOf } from '../support/javac';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';

const folder = compiledFolder();
const run = async (...args: string[]) => jardive(await folder, ...args);
const till = (text: string): number => lineOf('app/Till', text);

/** The rows of a command over the jars of all releases, described and sorted, by release. */
async function byRelease(args: string[], describe: (row) => string | string[]): Promise<Record<number, string[]>> {
  const jars = RELEASES.flatMap((release) => [`${release}/app.jar`, `${release}/lib.jar`]);
  const { rows, stderr } = await run(...args, '--json', ...jars);
  assert.match(stderr, rows().length > 0 ? /^$/ : /^(jardive: no compiled class uses .*\n)?$/);
  const of = (release: number): string[] =>
    rows()
      .filter(({ address }) => parseInt(address) === release)
      .flatMap(describe)
      .sort();
  return Object.fromEntries(RELEASES.map((release) => [release, of(release)]));
}

/** Each release has what the one before has, and its own. */
function growing(since8: string[], since17: string[] = [], since25: string[] = []): Record<number, string[]> {
  return { 8: since8.toSorted(), 17: [...since8, ...since17].sort(), 25: [...since8, ...since17, ...since25].sort() };
}

function usesOf(target: string): Promise<Record<number, string[]>> {
  return byRelease(['refs', target], (row) =>
    row.class.startsWith('app.') ? row.uses.map((use) => `${row.class} ${use.member}:${use.line} ${use.kind}`) : [],
  );
}

test('the checked-in classes are those of the sources beside them, each from its own javac', async () => {
  const stored = readFileSync(join(await folder, 'sources.sha256'), 'utf8');
  assert.equal(stored, digestOfSources(), 'run test/javac/compile.ts');
  // Only a javac from 11 writes nestmates, and only one from 9 joins strings with invokedynamic.
  const holders = (text: string) => byRelease(['find', '-c', text, '-se', 'Till.class'], () => 'has it');
  assert.deepEqual(await holders('NestMembers'), growing([], ['has it']));
  assert.deepEqual(await holders('makeConcatWithConstants'), growing([], ['has it']));
});

test("an enum's constant is used by each switch that has its case, and not by the switch's table", async () => {
  const switchIn = (method: string): number => till(` ${method}(Size size)`) + 1;
  const boxes = `app.Areas boxes:${lineOf('app/Areas', 'switch (size)')} read`;
  const weight = `app.Patterns weight:${lineOf('app/Patterns', 'switch (size)')} read`;
  const small = [`app.Till main:${till('Size.SMALL')} read`, `app.Till price:${switchIn('price')} read`];
  assert.deepEqual(await usesOf('lib.Size#SMALL'), growing(small, [boxes], [weight]));
  assert.deepEqual(await usesOf('lib.Size#LARGE'), growing([`app.Till isHeavy:${switchIn('isHeavy')} read`], [boxes]));
  assert.deepEqual(await usesOf('lib.Size#values'), growing([]));
});

test('a switch on an enum of the same file, which has no table, uses only the constants of its cases', async () => {
  const inSwitch = async (constant: string): Promise<string[]> =>
    (await usesOf(`app.Patterns$Turn#${constant}`))[25].filter((use) => !use.includes('<clinit>'));
  assert.deepEqual(await inSwitch('LEFT'), [`app.Patterns sign:${lineOf('app/Patterns', 'switch (turn)')} read`]);
  assert.deepEqual(await inSwitch('RIGHT'), []);
});

test("an inner class's use of a private or protected member is the same through an accessor as between nestmates", async () => {
  assert.deepEqual(
    await usesOf('app.Till#secret'),
    growing([
      `app.Till <init>:${till('int secret')} write`,
      `app.Till next:${till('"receipt "')} read`,
      `app.Till ring:${till('assert secret')} read`,
      `app.Till$1 next:${till('++secret')} read`,
      `app.Till$1 next:${till('++secret')} write`,
      `app.Till$Drawer open:${till('return secret')} read`,
    ]),
  );
  assert.deepEqual(await usesOf('app.Till#ring'), growing([`app.Till$Drawer open:${till(' ring();')} call`]));
  assert.deepEqual(await usesOf('lib.Account#audit'), growing([`app.Till$Drawer open:${till('audit();')} call`]));
});

test('a lambda and a method reference use the overload that javac chose', async () => {
  assert.deepEqual(
    await usesOf('lib.Account#round(int)'),
    growing([
      `app.Till lambda$later$0:${till('round(doubled)')} call`,
      `app.Till rounder:${till('Account::round')} method-reference`,
    ]),
  );
  assert.deepEqual(await usesOf('lib.Account#round(long)'), growing([`app.Till wide:${till('round(cents)')} call`]));
});

test('the bridge to a generic or covariant method is no use of it', async () => {
  assert.deepEqual(await usesOf('app.Till#next'), growing([]));
  assert.deepEqual(await usesOf('app.Till#owner'), growing([]));
});

test("a record pattern calls the record's accessor", async () => {
  const called = `app.Areas sideOf:${lineOf('app/Areas', 'square.side()')} call`;
  const matched = `app.Patterns width:${lineOf('app/Patterns', 'Square(int side)')} call`;
  assert.deepEqual(await usesOf('lib.Shape$Square#side'), growing([], [called], [matched]));
});

test('symbols are what was written, without bridges, accessors, lambdas and tables', async () => {
  const found = await byRelease(['symbols', '--regex', '.'], ({ address, kind, member, class: name }) =>
    /\/(Till|Size|Ledger|Shape\$Circle)\b/.test(address) ? `${kind} ${member ?? name.split(/[.$]/).at(-1)}` : [],
  );
  const named = (kind: string, names: string): string[] => names.split(' ').map((name) => `${kind} ${name}`);
  assert.deepEqual(
    found,
    growing(
      [
        ...named('class', 'Till Drawer Ledger'),
        ...named('method', 'main price isHeavy later rounder wide next owner counter ring open grams values valueOf'),
        ...['field secret', 'enum Size', ...named('enumConstant', 'SMALL MEDIUM LARGE')],
      ],
      ['record Circle', 'field radius', ...named('method', 'radius equals hashCode toString')],
    ),
  );
});

test('subtypes include anonymous classes, the bodies of constants and records', async () => {
  const below = (name: string) => byRelease(['subtypes', name], (row) => row.class);
  assert.deepEqual(await below('lib.Source'), growing(['app.Till', 'app.Till$1']));
  assert.deepEqual(await below('lib.Size'), growing(['lib.Size$1']));
  assert.deepEqual(await below('lib.Shape'), growing([], ['lib.Shape$Circle', 'lib.Shape$Square']));
});

test('a method is used through the bridge that makes it public in a subclass', async () => {
  assert.deepEqual(await usesOf('lib.Book#pages'), growing([`app.Till <init>:${till('.pages()')} call`]));
});

test("filling an enum's array of values is no use of its constants", async () => {
  const inEnum = await byRelease(['refs', 'lib.Size#SMALL'], (row) =>
    row.class === 'lib.Size' ? row.uses.map(({ kind }) => kind) : [],
  );
  assert.deepEqual(inEnum, growing(['write']));
});

test('an enum that a later javac seals has not changed', async () => {
  const { lines } = await run('diff', '--api', '8/lib.jar', '17/lib.jar');
  assert.deepEqual(lines, ['added   lib.Shape', 'added   lib.Shape$Circle', 'added   lib.Shape$Square']);
});

test('the user of a removed constant is the class with the switch, and not its table', async () => {
  const { stdout } = await run('diff', '--api', '8/lib.jar', '8/next.jar', '--used-by', '8/app.jar');
  assert.match(stdout, /Size\.MEDIUM.*used by app\.Till$/m);
});

for (const release of RELEASES) {
  const [app, lib, next, rebuilt] = ['app', 'lib', 'next', 'rebuilt'].map((name) => `${release}/${name}.jar`);

  test(`check has nothing to say of what javac ${release} compiled together`, async () => {
    const { status, stdout, stderr } = await run('check', '--all', app, lib);
    assert.deepEqual([status, stdout], [0, '']);
    assert.match(stderr, /there is no JDK[^]*no certain error and \d+ undecided references in \d\d classes\n$/);
  });

  test(`a missing method fails the check for javac ${release}, and a constant that only a switch names does not`, async () => {
    const { status, lines } = await run('check', app, next);
    assert.equal(status, 1);
    assert.deepEqual(lines.flatMap((line) => /\w+Error: .* is|at app.*/.exec(line) ?? []).sort(), [
      'NoSuchMethodError: int app.Till.round(int) is',
      'NoSuchMethodError: int lib.Account.round(int) is',
      `at app.Till.lambda$later$0(int), line ${till('round(doubled)')}`,
      `at app.Till.rounder(), line ${till('Account::round')}`,
    ]);
  });

  test(`diff --api shows what was written, and nothing that javac ${release} added`, async () => {
    const { lines } = await run('diff', '--api', lib, next);
    assert.deepEqual(
      lines.map((line) =>
        line
          .replace(/ +/, ' ')
          .replace(/(:| \(breaks).*?(?=\w+Error|$)/, ' ')
          .trim(),
      ),
      [
        'changed int lib.Account.LIMIT',
        'added void lib.Account.close()',
        'removed int lib.Account.round(int) NoSuchMethodError)',
        'removed Size lib.Size.MEDIUM NoSuchFieldError)',
      ],
    );
  });

  test(`a build by javac ${release} without debug information is only a rebuild, and another library is not`, async () => {
    const [plain, ignoring, other] = await Promise.all([
      run('diff', app, rebuilt),
      run('diff', '--ignore-rebuild', app, rebuilt),
      run('diff', '--ignore-rebuild', lib, next),
    ]);
    assert.deepEqual([plain.status, ignoring.status, ignoring.stdout], [1, 0, '']);
    assert.match(ignoring.stderr, new RegExp(`left out ${plain.lines.length} entries`));
    assert.deepEqual(
      other.lines.map((line) => line.replace(/ +/, ' ')),
      ['added lib/Account$1.class', 'changed lib/Account.class', 'changed lib/Size.class'],
    );
  });
}

test('with --strict, every command finds the classes of a jar that is called like a text or a picture', async () => {
  const source = await folder;
  const jar = (name: string): Buffer => readFileSync(join(source, `8/${name}.jar`));
  const hidden = await scratch({
    'app.png': jar('app'),
    'mail.zip': zipOf({ 'lib.txt': jar('lib'), 'B.class': jar('next') }),
  });
  const env = { JARDIVE_INDEX: join(await scratch(), 'index') };
  const questions = [
    [
      ['which', 'lib.Ledger'],
      ['mail.zip#B.class#lib/Ledger.class', 'mail.zip#lib.txt#lib/Ledger.class'],
    ],
    [['symbols', '-se', 'close'], ['mail.zip#B.class#lib/Account.class']],
    [
      ['subtypes', 'lib.Source'],
      ['app.png#app/Till$1.class', 'app.png#app/Till.class'],
    ],
    [
      ['subtypes', 'lib.Book'],
      ['mail.zip#B.class#lib/Ledger.class', 'mail.zip#lib.txt#lib/Ledger.class'],
    ],
    [
      ['refs', 'lib.Account#round(int)'],
      ['app.png#app/Till.class', 'mail.zip#lib.txt#lib/Account.class'],
    ],
  ];
  for (const step of ['before', 'after']) {
    for (const [args, expected] of questions) {
      const { rows } = await jardive(hidden, ...args, '--strict', '--json', { env });
      assert.deepEqual(
        rows()
          .map(({ address }) => address)
          .sort(),
        expected,
        `${args[0]} ${step} indexing`,
      );
    }
    await jardive(hidden, 'index', { env });
  }
  assert.match((await jardive(hidden, 'duplicates', '--strict')).stdout, /differs +lib\.Account/);
});

test('diff --api names an archive that a folder has and its class path lacks, and --strict fails for it', async () => {
  const source = await folder;
  const [app, lib] = ['app', 'lib'].map((name) => readFileSync(join(source, `8/${name}.jar`)));
  const sides = await scratch({ 'old/app.jar': app, 'new/app.jar': app, 'new/lib.png': lib });
  const { status, stderr } = await jardive(sides, 'diff', '--api', '--strict', 'old', 'new');
  assert.equal(status, 2);
  assert.match(stderr, /passed over .*lib\.png/);
});
