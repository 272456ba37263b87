// What the editor does on a warm engine, measured in this process.
import assert from 'node:assert/strict';
import { readFileSync, utimesSync } from 'node:fs';
import JSZip from 'jszip';
import { fileAddress } from '../../src/archive/address';
import { Engine } from '../../src/engine/engine';
import { QuickSearch } from '../../src/engine/quickSearch';
import { forClasses, scopeOf } from '../../src/search/scope';
import { BUNDLES } from '../support/engine';
import { median } from './median';

export async function withEngine(work, settings = {}) {
  const engine = new Engine({ bundles: BUNDLES, settings });
  try {
    return await work(engine);
  } finally {
    await engine.close();
  }
}

export async function timed(work) {
  const started = performance.now();
  const result = await work();
  return { seconds: (performance.now() - started) / 1000, result };
}

export async function medianOf(runs, work, before = () => {}) {
  const all = [];
  for (let run = 0; run < runs; run++) {
    before();
    all.push(await timed(work));
  }
  return { seconds: median(all.map(({ seconds }) => seconds)), result: all[0].result };
}

async function prepared(engine, job, folder) {
  const scope = scopeOf([fileAddress(folder)]);
  const search = new QuickSearch(engine, job, job === 'symbols' ? forClasses(scope) : scope);
  await search.prepare();
  return (term) => search.ask({ term, mode: 'contains', ignoreCase: !/[A-Z]/.test(term) }, 200);
}

/** The slowest of these terms, each by its median. */
export async function slowestKeystroke(engine, folder, runs = 9) {
  const ask = await prepared(engine, 'entries', folder);
  const times = [];
  for (const term of ['a', 'e', 'l', 'lo', 'logg', 'LoggerF', 'org.slf4j.Logger', 'slf4j/log']) {
    times.push({ term, ...(await medianOf(runs, () => ask(term))) });
  }
  return times.sort((a, b) => b.seconds - a.seconds)[0];
}

/** From opening the quick pick to its first full answer. */
export async function findSymbol(engine, folder) {
  return (await (await prepared(engine, 'symbols', folder))('getLogger')).total;
}

export async function findSymbolTwice(engine, folder) {
  const find = () => findSymbol(engine, folder);
  const first = await timed(find);
  const second = await medianOf(5, find);
  assert.equal(second.result, first.result);
  return [second, { ...first, label: 'the first time' }];
}

/** A new modification time before every run, so that nothing is answered from a cache. */
function touch(file) {
  return () => utimesSync(file, new Date(), new Date());
}

export async function expand(engine, jar) {
  const ours = await medianOf(9, () => engine.browse('children', fileAddress(jar)).all(), touch(jar));
  const peer = await medianOf(5, async () => {
    const names = Object.keys((await JSZip.loadAsync(readFileSync(jar))).files);
    return [...new Set(names.map((name) => name.slice(0, name.indexOf('/') + 1)))];
  });
  assert.deepEqual(
    ours.result.map(({ step }) => step.name),
    peer.result,
  );
  return [ours, { ...peer, label: 'JSZip' }];
}

export async function openEntry(engine, fatJar) {
  const outer = await JSZip.loadAsync(readFileSync(fatJar));
  const libraries = Object.keys(outer.files);
  const library = libraries[libraries.length >> 1];
  const { name } = (await JSZip.loadAsync(await outer.file(library).async('nodebuffer'))).file(/./).at(-1);

  const address = { file: fatJar, steps: [{ name: library }, { name }] };
  const ours = await medianOf(9, () => engine.browse('read', address).result(), touch(fatJar));
  const peer = await medianOf(5, async () => {
    const inner = await (await JSZip.loadAsync(readFileSync(fatJar))).file(library).async('nodebuffer');
    return (await JSZip.loadAsync(inner)).file(name).async('nodebuffer');
  });
  assert.ok(peer.result.equals(ours.result));
  return [ours, { ...peer, label: 'JSZip' }];
}
