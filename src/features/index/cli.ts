// `jardive index`: builds the stored index, tells its state, or removes it.
import { escapeControls } from '../../archive/address';
import { JSON_OPTION, defineCommand } from '../../cli/command';
import { integer, toggle, usageError } from '../../operation/option';
import { OPEN, WALK } from '../../operation/sharedOptions';
import { counted, formatCount } from '../../search/records/counts';
import { DEFAULT_MAX_SIZE } from '../../search/index/indexStore';
import { buildIndex, clearIndex, indexCoverage, indexSize } from './index';

const files = (count: number): string => counted(count, 'file');

function mebibytes(bytes: number): string {
  return `${(bytes / 1024 / 1024).toFixed(1)} MiB`;
}

export const command = defineCommand({
  summary: 'Build the index that makes later searches quick',
  usage: ['index [options] [PATH...]', 'index --status [PATH...]', 'index --clear'],
  description: `Indexes the archives in each PATH for find -c, refs, subtypes and symbols. Those use whatever is indexed, read the
rest, and give the same results either way. The index is in JARDIVE_INDEX, or else in your cache folder.`,
  options: {
    status: toggle('tell where the index is, its size, and how much of PATH it covers', { excludes: ['maxSize'] }),
    clear: toggle('remove the whole index', {
      excludes: ['status', 'maxSize', ...Object.keys(WALK).filter((key) => !(key in OPEN))],
    }),
    maxSize: integer(1, 'MiB for the index, beyond which its oldest parts go', { default: DEFAULT_MAX_SIZE }),
    ...JSON_OPTION,
    ...WALK,
  },
  examples: [
    ['index ~/.m2/repository', 'index the Maven repository, or what is new in it'],
    ['index --status lib', 'how many of these jars are indexed'],
  ],

  async run(invocation, { json, clear, status, maxSize, index }, paths) {
    const { engine, output } = invocation;
    if (!index) throw usageError('--no-index is for searches');
    const folder = engine.settings.index ?? null;
    const tell = (record: object, line: string, size: number): void => {
      if (json) return output.json({ folder, size, ...record });
      output.line(`${line}; the index takes ${mebibytes(size)} in ${escapeControls(folder ?? '')}`);
    };
    if (clear) {
      if (paths.length > 0) throw usageError('--clear removes the whole index, and takes no PATH');
      await clearIndex(engine);
      tell({}, 'cleared', 0);
      return 'done';
    }
    const scope = await invocation.scope(paths);
    if (status) {
      const { files: all, indexed } = await invocation.runReport((options) => indexCoverage(engine, scope, options));
      tell({ files: all, indexed }, `${formatCount(indexed)} of ${files(all)} indexed`, await indexSize(engine));
      return 'done';
    }
    const { built, kept, left, isFull, size } = await invocation.runReport((options) =>
      buildIndex(engine, scope, { ...options, maxSize }),
    );
    const parts = [
      `indexed ${files(built)}`,
      kept > 0 && `${files(kept)} up to date`,
      left > 0 && `${files(left)} left to be read by each search`,
    ];
    tell({ files: built + kept + left, indexed: built + kept, built, isFull }, parts.filter(Boolean).join(', '), size);
    if (isFull) output.note('the index is full, so not all of PATH is in it; raise --max-size');
    return 'done';
  },
});
