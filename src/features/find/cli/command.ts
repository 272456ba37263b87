// `jardive find`: ResourceFinder's flags, and ours.
import { existsSync } from 'node:fs';
import { suffixTest } from '../../../archive/suffixes';
import { type Answer, JSON_OPTION, defineCommand } from '../../../cli/command';
import type { Invocation } from '../../../cli/invocation';
import { type Values, choice, text, toggle, usageError } from '../../../operation/option';
import type { Match, Query } from '../../../search/findMatches';
import { EXTRACTION, describeWritten, extractTo, withoutCopies } from '../../extract/operation';
import { findOperation, queryOf } from '../operation';
import type { LineFormat } from './matchLine';
import { type Printer, countPrinter, dumpPrinter, listPrinter } from './printers';

const OPTIONS = {
  all: toggle('everything; there is no TERM', { flag: '-a --all' }),
  ...findOperation.options,
  name: { ...findOperation.options.name, isRequired: true as const, excludes: ['all'] },
  verbose: toggle('also print size and date', { flag: '-v --verbose' }),
  dump: text('WHICH', 'the results whose content is printed', {
    form: [/^(?:all|names|\d+(?:,\d+)*)$/, 'names, all, N or N,M'],
    flags: [
      { flag: '-d --dump WHICH', help: 'N: the bytes of result N; N,M or all: name lines and bytes; names (default)' },
      { flag: '-dm --dump-unfolded WHICH', help: 'as -d, with manifests unfolded', also: { dumpAs: 'unfolded' } },
      { flag: '-dj --dump-decompiled WHICH', help: 'as -d, with classes decompiled', also: { dumpAs: 'source' } },
    ],
  }),
  dumpAs: choice(['bytes', 'unfolded', 'source'], 'the form in which it is printed', { default: 'bytes', flags: [] }),
  count: toggle('print the number of matches in each archive that has any', {
    excludes: ['extract', 'quiet', 'verbose', 'checksums'],
  }),
  quiet: toggle('print nothing; exit with 1 if nothing matches', { flag: '-q --quiet' }),
  json: { ...JSON_OPTION.json, excludes: ['csv'] },
  csv: toggle('print CSV', { excludes: ['context'] }),
  extract: text('FOLDER|FILE.zip', 'also write the matches there'),
  force: { ...EXTRACTION.force, needs: ['extract'] },
  decompile: { ...EXTRACTION.decompile, needs: ['extract'] },
};

type Given = Values<typeof OPTIONS>;

export const command = defineCommand({
  summary: 'Search names and content',
  usage: ['find [options] TERM [PATH...]', 'find [options] -a [PATH...]'],
  description: `Lists the files, archives and entries whose name matches TERM, numbered from 0, in a stable order.
Put -- before a TERM that starts with a dash.`,
  options: OPTIONS,
  examples: [
    ['find log4j2.xml', 'every file or entry with that in its name, from here down'],
    ['find -ci password .properties app.ear', 'text in the properties files of one archive'],
    ['find -se MANIFEST.MF --in-jar-of org.slf4j.Logger -dm all', 'the manifest of each jar that has the class'],
    ["find --path -sr '^META-INF/services/' --extract out lib", 'extract every entry that matches a regex'],
    ['find --count .class lib', 'how many classes each jar has'],
  ],
  run,
});

async function run(invocation: Invocation, options: Given, paths: readonly string[]): Promise<Answer> {
  const { output } = invocation;
  const { extract: target, count, quiet } = options;
  const printer = printerOf(invocation, options);
  // Only what is in an archive is counted.
  const scope = { ...(await invocation.scope(paths)), looseFiles: !count };
  // A reader that leaves early must not cut an extraction short.
  if (target) output.onClosed = undefined;

  const matches: Match[] = [];
  let isFound = false;
  for await (const { match, index } of findOperation.run(invocation, scope, options)) {
    isFound = true;
    if (target) matches.push({ ...match, hits: undefined });
    const demand = await printer.print(match, index);
    if (!options.json) invocation.noteDeleted(match);
    if (demand === 'enough' && !target) break;
  }
  printer.end?.();
  if (target && isFound) {
    const only = options.all ? withoutCopies(matches, scope) : matches;
    const files = await invocation.cleaningUp(() => extractTo(invocation, scope, target, options, only));
    if (output.isInteractive) invocation.conclude(describeWritten(files, target));
  }
  const query = queryOf(options);
  const advice = adviceOnPath(invocation, query, isFound) ?? (!isFound && output.isInteractive && adviceOn(query));
  if (advice) output.note(advice);
  return quiet && !isFound ? 'no' : 'done';
}

/** `find -c TEXT app.jar` reads like grep. An archive has no text of its own, so that is a slip whatever was found. */
function adviceOnPath({ engine }: Invocation, { names, content }: Query, isFound: boolean): string | undefined {
  const term = names.at(0)?.term;
  if (!term || !content) return undefined;
  const [file] = term.split(/#|!\//);
  const isArchive = suffixTest(engine.settings.suffixes)(file);
  if (!(file === '-' || existsSync(file)) || (isFound && !isArchive)) return undefined;
  return `${term} was taken for TERM, a part of a name; to search in it, put -a before it`;
}

/** For a search that found nothing, and looks as if it meant something else. */
export function adviceOn({ names, content }: Query): string | undefined {
  const name = names.at(0);
  if (!name) return undefined;
  const { term, mode, wholePath, ignoreCase } = name;
  if (/^(?:[a-z]\w*\.){2,}[A-Z][\w$]*$/.test(term)) return `to look for a class, use: jardive which ${term}`;
  if (term.includes('*') && mode !== 'glob' && mode !== 'regex') return 'a * in TERM is a wildcard only with --glob';
  if (term.includes('/') && !wholePath) {
    return 'TERM is matched against the last component of each name; add --path to match whole paths';
  }
  if (!ignoreCase || !content || content.ignoreCase) return undefined;
  return `-i is for names; to ignore case in content, use ${content.regex ? '(?iu)' : '-ci'}`;
}

function printerOf(invocation: Invocation, options: Given): Printer {
  const { dump = 'names', dumpAs, checksums, json, csv } = options;
  const syntax = json ? 'json' : csv ? 'csv' : 'text';
  const format: LineFormat = {
    isVerbose: options.verbose ?? checksums !== undefined,
    algorithms: checksums ?? [],
    showsLines: options.maxHits > 1,
  };
  if (dump !== 'names') {
    const other = (['json', 'csv', 'count', 'quiet', 'extract'] as const).find((key) => options[key]);
    if (other) throw usageError(`${invocation.used.get('dump')} and --${other} cannot be used together`);
    return dumpPrinter(invocation, dump === 'all' ? dump : dump.split(',').map(Number), dumpAs, format);
  }
  if (options.quiet) return { print: () => 'enough' };
  if (options.count) return countPrinter(invocation.output, syntax);
  return listPrinter(invocation.output, syntax, format, options.content !== undefined);
}
