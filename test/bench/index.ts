// The benchmark's rows about the stored index: what it costs, and what it saves.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileAddress } from '../../src/archive/address';
import { collect } from '../../src/engine/report';
import { search } from '../../src/features/find/find';
import { scopeOf } from '../../src/search/scope';
import { CLI } from '../support/cli';
import { containing } from '../support/engine';
import { scratch } from '../support/scratch';
import { jardive, peakMemory, race, ugrep } from './contenders';
import { TEXT, jarsIn, megabytesOf } from './corpus';
import { median } from './median';
import { faster, row, time, under, within } from './table';
import { findSymbol, medianOf, timed, withEngine } from './warm';

/** The targets are for the first. */
const TERMS = { rare: 'JndiLookup', uncommon: TEXT, common: 'password', 'very common': 'setAccessible' };
const SYMBOLS = {
  'a class': 'org.apache.maven.model.Exclusion',
  'a rare member': 'org.apache.maven.model.Exclusion#getGroupId',
  'a popular member': 'com.google.common.collect.ImmutableList#of',
};

/** Gives `work` a new index of the folder, which every program that it starts uses. */
async function withIndex(
  folder: string,
  work: (built: { index: string; size: number; seconds: number }) => unknown,
): Promise<void> {
  const outer = process.env.JARDIVE_INDEX;
  const index = (process.env.JARDIVE_INDEX = await scratch());
  try {
    const { seconds, result } = await timed(() => execFileSync(process.execPath, [CLI, 'index', '--json', folder]));
    await work({ index, seconds, size: JSON.parse(String(result)).size });
  } finally {
    process.env.JARDIVE_INDEX = outer;
  }
}

export function indexRows(repository: string): Promise<void> {
  return withIndex(repository, async ({ index, size, seconds }) => {
    const [scan] = race(repository, [jardive('find', '-c', TERMS.rare, '-a', '--no-index')], 3);
    const jars = megabytesOf(jarsIn(repository));
    const share = size / 1e6 / jars;
    row(
      'the index: size',
      `${Math.round(size / 1e6)} MB`,
      `the jars: ${jars} MB`,
      `${(100 * share).toFixed(1)}%`,
      '≤ 10%',
      share <= 0.1,
    );
    within('the index: time to build', { seconds }, { ...scan, label: 'one `find -c`' }, 3);
    await textRows(repository, index);
    usageRows(repository, scan);
    await symbolRow(repository, index);
  });
}

async function textRows(repository: string, index: string): Promise<void> {
  const scope = scopeOf([fileAddress(repository)]);
  for (const [rarity, term] of Object.entries(TERMS)) {
    const [ours, peer] = race(repository, [jardive('find', '-c', term, '-a'), ugrep('-F', term)], 5);
    const warm = await withEngine((engine) => medianOf(9, () => collect(search(engine, scope, containing(term)))), {
      index,
    });
    assert.equal(warm.result.values.length, ours.entries.size);
    const isRare = term === TERMS.rare;
    faster(
      `\`find -c\`, indexed, ${rarity} (\`${term}\`)`,
      { ...ours, readsMore: true },
      peer,
      isRare ? 12 : undefined,
    );
    faster('the same on a running engine', warm, peer, isRare ? 100 : undefined);
  }
}

function usageRows(repository: string, scan: { seconds: number }): void {
  for (const [kind, symbol] of Object.entries(SYMBOLS)) {
    const [indexed, plain] = race(repository, [jardive('refs', symbol), jardive('refs', '--no-index', symbol)], 3);
    assert.deepEqual(indexed.entries, plain.entries);
    faster(
      `\`refs\`, indexed, ${kind} (\`${symbol.replace(/.*\./, '')}\`)`,
      indexed,
      { ...plain, label: '`--no-index`' },
      5,
    );
    if (symbol.includes('#')) within(`\`refs\`, no index, ${kind}`, plain, { ...scan, label: '`find -c`' }, 1.5);
  }
}

async function symbolRow(repository: string, index: string): Promise<void> {
  const firstTime = (settings: object) => withEngine((engine) => timed(() => findSymbol(engine, repository)), settings);
  const plain = await firstTime({});
  const runs = [await firstTime({ index }), await firstTime({ index }), await firstTime({ index })];
  assert.equal(runs[0].result, plain.result);
  const seconds = median(runs.map((run) => run.seconds));
  faster('the first Find Symbol of a new engine, indexed', { seconds }, { ...plain, label: 'no index' }, 5);
}

/** `large` is ten times the repository. */
export function indexedScaleRows(large: string): Promise<void> {
  return withIndex(large, () => {
    const contender = jardive('find', '-c', TEXT, '-a');
    row('ten times the corpus, text, indexed', time(race(large, [contender], 3)[0].seconds), '', '', '');
    under('ten times the corpus, memory for text, indexed', peakMemory(large, contender), 'MB', 300);
  });
}
