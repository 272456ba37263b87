// How soon a class can be read in the editor, and how fast many are decompiled, beside an earlier release and Procyon.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import JSZip from 'jszip';
import { installCodeServer } from '../../scripts/vscode/installCodeServer';
import { PROJECT } from '../../scripts/vscode/vsix';
import { findJdk } from '../../src/projects/jdk';
import { runEditorSuite } from '../host/editorSuite';
import { scratch } from '../support/scratch';
import { jardive, race } from './contenders';
import { median } from './median';
import { faster, row } from './table';

const GSON = ['2.10.1', '2.13.2'].map((it) => `com/google/code/gson/gson/${it}/gson-${it}.jar`);
const JACKSON = ['databind', 'core', 'annotations'].map(
  (it) => `com/fasterxml/jackson/core/jackson-${it}/2.18.2/jackson-${it}-2.18.2.jar`,
);
const BEFORE = '`--before`';
const ROUNDS = 2;

/** Says so in the table, if something that the rows need is not there. */
function lacks(work: string, repository: string, paths: readonly string[], others: Record<string, unknown>): boolean {
  const lacking =
    paths.find((it) => !existsSync(join(repository, it))) ?? Object.keys(others).find((it) => !others[it]);
  if (lacking) row(`${work}: no ${basename(lacking)}`, '', '', '', '');
  return lacking !== undefined;
}

/** `before` is the folder of another build of Jardive. */
export async function openingRows(repository: string, before?: string): Promise<void> {
  const jdk = findJdk()?.home;
  if (lacks('opening a class', repository, [GSON[1], ...JACKSON], { JDK: jdk, [BEFORE]: before })) return;
  // Copies, which have no sources beside them.
  const jars = [GSON[1], ...JACKSON].map((path) => [basename(path), readFileSync(join(repository, path))]);
  const folder = await scratch(Object.fromEntries(jars));
  const at = (file, name) => ({ file, steps: [{ name: `${name}.class` }] });
  const classes = {
    Gson: at(join(folder, basename(GSON[1])), 'com/google/gson/Gson'),
    ObjectMapper: at(join(folder, basename(JACKSON[0])), 'com/fasterxml/jackson/databind/ObjectMapper'),
    HashMap: at(join(jdk, 'lib/modules'), 'java.base/java/util/HashMap'),
  };
  const work = await scratch();
  const [entry, output, index] = ['entry.js', 'figures.json', 'index'].map((name) => join(work, name));
  const inNewWindow = async (checkout: string, how: { browses: boolean; index?: string }) => {
    const options = JSON.stringify({ classes, jdk, ...how, output });
    writeFileSync(entry, `require(${JSON.stringify(join(__dirname, 'inHost.ts'))}).measureOpening(${options});`);
    await runEditorSuite(await zipExtension(checkout, join(work, 'extension.vsix')), [entry]);
    return JSON.parse(readFileSync(output, 'utf8'));
  };
  const old = await inNewWindow(before, { browses: true });
  const first = await inNewWindow(PROJECT, { browses: true, index });
  const later = await inNewWindow(PROJECT, { browses: true, index });
  const sudden = await inNewWindow(PROJECT, { browses: false });
  const rows = [
    ['the first text on screen', first, 'first', 5],
    ['the whole text', first, 'whole', 2],
    ['the whole text, in a later window', later, 'whole', 10],
    ['the first text, with nothing started', sudden, 'first'],
    ['the whole text, with nothing started', sudden, 'whole'],
  ] as const;
  for (const [title, figures, stage, target] of rows) {
    for (const name of Object.keys(classes)) {
      const peer = { label: BEFORE, seconds: old[name][stage] };
      faster(`${title}, \`${name}\``, { seconds: figures[name][stage] }, peer, target);
    }
  }
}

/** As it is built in a checkout, which packaging would have to write to. */
async function zipExtension(checkout: string, vsix: string): Promise<string> {
  const zip = new JSZip();
  const below = (folder) => readdirSync(join(checkout, folder), { recursive: true }).map((it) => `${folder}/${it}`);
  for (const path of ['package.json', ...below('dist'), ...below('media')]) {
    if (statSync(join(checkout, path)).isFile()) zip.file(`extension/${path}`, readFileSync(join(checkout, path)));
  }
  writeFileSync(vsix, await zip.generateAsync({ type: 'nodebuffer' }));
  return vsix;
}

/** On the editor's Node, whichever runs the benchmark. */
export async function batchRows(repository: string, before?: string): Promise<void> {
  if (lacks('decompiling a library', repository, GSON, { [BEFORE]: before })) return;
  const [old, fresh] = GSON.map((path) => join(repository, path));
  const ours = (...args) => ({ ...jardive(), command: jardive(...args).command.with(0, installCodeServer().node) });
  const patch = ours('diff', '--patch', old, fresh);
  const contenders = [
    patch,
    { ...patch, label: BEFORE, command: patch.command.with(1, join(before, 'dist/cli.js')) },
    ours('extract', '--decompile', fresh, '-o', 'ours'),
    { ...patch, label: 'Procyon', needs: 'procyon', command: ['procyon', '-jar', fresh, '-o', 'theirs'] },
  ];
  const outer = process.env.JARDIVE_INDEX;
  const times = contenders.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, contender] of contenders.entries()) {
      // An index of its own, so that no run finds what another has decompiled.
      const folder = await scratch();
      process.env.JARDIVE_INDEX = join(folder, 'index');
      const [{ seconds, entries }] = race(folder, [contender], 1);
      if (seconds === undefined) continue;
      const output = contender.command.at(-2) === '-o' && join(folder, contender.command.at(-1));
      assert.ok(output ? existsSync(join(output, 'com/google/gson/Gson.java')) : entries.size > 0, contender.label);
      times[at].push(seconds);
    }
  }
  process.env.JARDIVE_INDEX = outer;
  const results = contenders.map(({ label }, at) => ({ label, seconds: median(times[at]) }));
  faster('`diff --patch`, Gson 2.10.1 to 2.13.2', results[0], results[1], 2);
  faster(`Export Sources, ${basename(fresh)}`, results[2], results[3], 1);
}
