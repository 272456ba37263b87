import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { isLaterPart } from '../../../src/archive/archive';
import { Item } from '../../../src/archive/item';
import { fileAt, withFile } from '../../../src/archive/openAddress';
import { OpenFile } from '../../../src/archive/openFile';
import type { ReadContext } from '../../../src/archive/readContext';
import { contextOf } from '../../support/inProcess';
import { scratch } from '../../support/scratch';
import { CODERS, build7z } from '../../support/sevenZip';
import { cutParts, spannedZip } from '../../support/splitArchive';
import { rawZip } from '../../support/zip';

const LONG = 'spans the parts '.repeat(30);
const ENTRIES = [
  { name: 'long', content: LONG },
  { name: 'a.jar', content: rawZip([{ name: 'x', content: 'nested' }]) },
  { name: 'last', content: 'last' },
];
/** With the part that stands for the others. */
const SETS = [
  [spannedZip('a', ENTRIES, 200), 'a.zip'],
  [cutParts('a.zip', rawZip(ENTRIES), 200), 'a.zip.001'],
  [cutParts('a.7z', build7z(ENTRIES, { coders: [CODERS.copy] }), 200), 'a.7z.001'],
] as const;

function textAt(context: ReadContext, file: string, ...names: string[]): Promise<string> {
  const steps = names.map((name) => ({ name }));
  return withFile({ file, steps }, context, async (open) => (await (await fileAt(open, steps)).bytes()).toString());
}

test('a split archive opens from any of its parts, on disk and inside another archive', async () => {
  for (const [parts] of SETS) {
    const outer = rawZip(Object.entries(parts).map(([name, content]) => ({ name: `in/${name}`, content, method: 8 })));
    const folder = await scratch({ ...parts, outer });
    const context = contextOf();
    for (const name of Object.keys(parts)) {
      assert.equal(await textAt(context, join(folder, name), 'long'), LONG);
      assert.equal(await textAt(context, join(folder, name), 'a.jar', 'x'), 'nested');
      assert.equal(await textAt(context, join(folder, 'outer'), `in/${name}`, 'last'), 'last');
    }
  }
});

test('one part stands for all, and numbered archives that are each whole stay apart', async () => {
  async function leading(files: Record<string, Buffer>): Promise<string[]> {
    const names = Object.keys(files);
    const isLater = await Promise.all(
      names.map((name) => isLaterPart(Item.ofFile(new OpenFile(name, contextOf(files))))),
    );
    return names.filter((_, at) => !isLater[at]);
  }
  for (const [parts, first] of SETS) assert.deepEqual(await leading(parts), [first]);
  const backups = { 'a.zip.001': rawZip([ENTRIES[0]]), 'a.zip.002': rawZip([ENTRIES[2]]) };
  assert.deepEqual(await leading(backups), Object.keys(backups));
  assert.equal(await textAt(contextOf(backups), 'a.zip.002', 'last'), 'last');
  const stale = { 'a.z01': SETS[0][0]['a.z01'], 'a.zip': rawZip(ENTRIES) };
  assert.deepEqual(await leading(stale), Object.keys(stale));
  assert.equal(await textAt(contextOf(stale), 'a.zip', 'last'), 'last');
});

test('a missing part is named, and no cache hides it once it is there', async () => {
  for (const [parts] of SETS) {
    for (const missing of Object.keys(parts)) {
      const { [missing]: bytes, ...rest } = parts;
      const folder = await scratch(rest);
      const context = contextOf();
      const suffix = missing.slice(missing.lastIndexOf('.') + 1);
      const message = new RegExp(`missing: \\S*\\.${suffix}$|\\(\\.${suffix}\\) is missing`);
      for (const name of Object.keys(rest)) {
        await assert.rejects(
          textAt(context, join(folder, name), 'long'),
          { kind: 'damaged', message },
          `${name} without ${missing}`,
        );
      }
      writeFileSync(join(folder, missing), bytes);
      assert.equal(await textAt(context, join(folder, Object.keys(rest)[0]), 'long'), LONG);
    }
  }
});
