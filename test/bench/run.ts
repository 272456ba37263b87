// npm run bench [-- FOLDER] [--only names,text,…] [--before CHECKOUT]: Jardive beside its peers, in one run, on the same
// files. CHECKOUT is an earlier release, built, which `modules`, `opening` and `batch` compare with.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { runScript } from '../../scripts/runScript';
import { runEditorSuite } from '../host/editorSuite';
import { packageExtension } from '../../scripts/vscode/vsix';
import { scratch } from '../support/scratch';
import { classPathRows } from './classPath';
import { emptyNode, jardive, jszip, nestedUgrep, peakMemory, race, ugrep, ugrepNames, unzipLoop } from './contenders';
import { NAME, TEXT, generateRepository, jarsIn, largeJar, megabytesOf, nestedCorpus, tenfold } from './corpus';
import { indexRows, indexedScaleRows } from './index';
import { largeBuildRows } from './largeBuild';
import { linkage } from './linkage';
import { median } from './median';
import { batchRows, openingRows } from './reading';
import { sourceRows } from './sources';
import { faster, hasDisagreed, heading, row, time, under, within } from './table';
import { expand, findSymbolTwice, openEntry, slowestKeystroke, withEngine } from './warm';

const byName = jardive('find', NAME);
const byText = jardive('find', '-c', TEXT, '-a');

const SECTIONS = {
  async names({ repository }) {
    const [ours, scan, loop] = race(repository, [byName, jszip('name', NAME), unzipLoop(NAME)]);
    faster('`find NAME`', ours, scan, 8);
    faster('`find NAME`', ours, loop, 8);
    under('memory, names', peakMemory(repository, byName), 'MB', 150);
    const slowest = await withEngine((engine) => slowestKeystroke(engine, repository));
    faster(`warm Find Entry keystroke, the slowest term (\`${slowest.term}\`)`, slowest, scan, 100);
  },

  text({ repository }) {
    const [ours, folded, peer] = race(repository, [byText, jardive('find', '-ci', TEXT, '-a'), ugrep('-F', TEXT)], 5);
    faster('`find -c TEXT -a`, no index', ours, peer, 2.5);
    within('`find -ci TEXT -a`', folded, { ...ours, label: '`-c`' }, 1.5);
    under('memory, text', peakMemory(repository, byText), 'MB', 300);
  },

  index: ({ repository }) => indexRows(repository),

  async nested(corpora) {
    const { folder } = await corpora.nested();
    const [names, ...namePeers] = race(folder, [byName, jszip('name', NAME), unzipLoop(NAME), ugrepNames(NAME)], 5);
    for (const peer of namePeers) faster('nested: `find NAME`', names, peer, 3);
    const [text, ...textPeers] = race(folder, [byText, jszip('text', TEXT), nestedUgrep('-F', TEXT)], 5);
    for (const peer of textPeers) faster('nested: `find -c TEXT -a`', text, peer, 3);
    under('memory, nested names', peakMemory(folder, byName), 'MB', 150);
    under('memory, nested text', peakMemory(folder, byText), 'MB', 300);
  },

  async cores(corpora) {
    const sizes = [await corpora.nested(), nestedCorpus(corpora.jars, await scratch(), 1)];
    for (const file of sizes.flatMap(({ fatJar, ear }) => [fatJar, ear])) {
      const args = ['find', '-c', TEXT, '-a', basename(file)];
      const [all, one] = race(dirname(file), [jardive(...args), jardive(...args, '--threads', '1')], 5);
      faster(`text in ${basename(file)} (${megabytesOf([file])} MB)`, all, { ...one, label: '`--threads 1`' }, 1.6);
    }
  },

  sources: ({ repository }) => sourceRows(repository),

  opening: ({ repository, before }) => openingRows(repository, before),

  batch: ({ repository, before }) => batchRows(repository, before),

  async warm(corpora) {
    const { fatJar } = await corpora.nested();
    const large = largeJar(await scratch());
    await withEngine(async (engine) => {
      faster('expanding a 50,000-entry jar', ...(await expand(engine, large)), 10);
      faster('opening one entry in the fat jar', ...(await openEntry(engine, fatJar)), 10);
      faster('Find Symbol, the second time', ...(await findSymbolTwice(engine, corpora.repository)), 20);
    });
  },

  classpath: ({ repository }) => classPathRows(repository),

  modules: ({ repository, before }) => largeBuildRows(repository, before),

  linkage,

  startup({ repository }) {
    within('`jardive --version`', ...race(repository, [jardive('--version'), emptyNode], 31), 1.5);
  },

  async scale({ repository }) {
    const large = tenfold(repository, await scratch());
    for (const [work, contender] of Object.entries({ names: byName, text: byText })) {
      const [[ten], [one]] = [large, repository].map((folder) => race(folder, [contender], 3));
      within(`ten times the corpus, ${work}`, ten, { ...one, label: 'once' }, 12);
      const [much, little] = [large, repository].map((folder) => Math.round(peakMemory(folder, contender)));
      const ratio = `${(much / little).toFixed(2)}× as much`;
      row(
        `ten times the corpus, memory for ${work}`,
        `${much} MB`,
        `once: ${little} MB`,
        ratio,
        '≤ 2×',
        much <= 2 * little,
      );
    }
    await indexedScaleRows(large);
    const printed = execFileSync(process.execPath, ['--import', 'tsx', join(__dirname, 'caches.ts'), large]);
    const { seconds, term, grown, bound } = JSON.parse(printed);
    row(`ten times the corpus, the slowest Find Entry keystroke (\`${term}\`)`, time(seconds), '', '', '');
    under("ten times the corpus, growth of the editor's workers", grown / 1e6, 'MB', Math.round(bound / 1e6));
  },

  async editor({ repository }) {
    const folder = await scratch();
    const [entry, output] = [join(folder, 'entry.js'), join(folder, 'figures.json')];
    const options = JSON.stringify({ folder: repository, text: TEXT, output });
    const vsix = packageExtension();
    const inNewHost = async (measure) => {
      writeFileSync(entry, `require(${JSON.stringify(join(__dirname, 'inHost.ts'))}).${measure}(${options});`);
      await runEditorSuite(vsix, [entry]);
      return JSON.parse(readFileSync(output, 'utf8'));
    };
    const activations = [];
    while (activations.length < 5) activations.push(await inNewHost('measureActivation'));
    const { idle, ...stalls } = await inNewHost('measureStalls');
    under('activation', median(activations), 'ms', 50);
    row('longest stall of the host: no search', time(idle / 1000), '', '', '');
    for (const [search, stall] of Object.entries(stalls))
      under(`longest stall of the host: ${search}`, stall, 'ms', 50);
  },
};

runScript(async () => {
  const { values, positionals } = parseArgs({
    options: { only: { type: 'string' }, before: { type: 'string' } },
    allowPositionals: true,
  });
  const sections = values.only?.split(',') ?? Object.keys(SECTIONS);
  const unknown = sections.find((name) => !Object.hasOwn(SECTIONS, name));
  if (unknown) throw new Error(`no section ${unknown}; there are ${Object.keys(SECTIONS).join(', ')}`);

  // The user's own index is neither used nor touched. The rows about the index build one of their own.
  process.env.JARDIVE_INDEX = await scratch();
  // With this, every Node reads a file of certificates as it starts, which is no work of Jardive's or of a peer's.
  delete process.env.NODE_EXTRA_CA_CERTS;
  const maven = join(homedir(), '.m2', 'repository');
  const given = positionals[0] && resolve(process.env.INIT_CWD ?? '', positionals[0]);
  const repository = given ?? (existsSync(maven) ? maven : generateRepository(await scratch()));
  const jars = jarsIn(repository);
  if (jars.length < 16) throw new Error(`${repository} has ${jars.length} jars, and the benchmark needs 16 or more`);
  let nested;
  const before = values.before && resolve(process.env.INIT_CWD ?? '', values.before);
  const corpora = { repository, before, jars, nested: async () => (nested ??= nestedCorpus(jars, await scratch())) };

  console.log(`${jars.length} jars (${megabytesOf(jars)} MB) in ${repository}. NAME is "${NAME}", TEXT is "${TEXT}".`);
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.versions.node}.\n`);
  heading();
  for (const name of sections) await SECTIONS[name](corpora);
  if (hasDisagreed()) throw new Error('a peer found something that Jardive did not');
});
