import assert from 'node:assert/strict';
import { readFileSync, readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { REFERENCE, withCurrentTables } from '../../scripts/referenceTables';
import { writeProject } from '../../scripts/sample/writeProject';
import { writeSample } from '../../scripts/sample/writeSample';
import { jardive } from '../support/cli';
import { scratch } from '../support/scratch';

const read = (page) => readFileSync(join(__dirname, '../..', page), 'utf8');

for (const page of ['README.md', 'docs/guide.md']) {
  test(`each command in ${page} prints what the page shows, on the sample`, async () => {
    const folder = realpathSync(await writeProject(await writeSample(await scratch())));
    const examples = [...read(page).matchAll(/^\$ jardive (.*)\n((?:(?!\$ |```).*\n)*)/gm)];
    assert.ok(examples.length > 0);
    for (const [, command, shown] of examples) {
      const args = command.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ''));
      const { stdout, stderr, status } = await jardive(folder, ...args);
      assert.notEqual(status, 2, `${command}: ${stderr}`);
      assert.equal(stdout.replaceAll(folder, '/shop').replaceAll('\\', '/'), shown, command);
    }
  });
}

test("the reference's tables are those of the flags and of package.json; npm run reference renews them", async () => {
  assert.equal(read(REFERENCE), await withCurrentTables(read(REFERENCE)));
});

test('every link between the pages leads to a file, and to a heading that it has', () => {
  const pages = ['README.md', ...readdirSync(join(__dirname, '../../docs')).map((name) => `docs/${name}`)];
  for (const page of pages) {
    for (const [link, file, anchor] of read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)) {
      const headings = read(file ? join(page, '..', file) : page).match(/(?<=^#+ ).*/gm) ?? [];
      const anchors = headings.map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
      assert.ok(!anchor || anchors.includes(anchor), `${page}: ${link}`);
    }
  }
});
