// The options that several operations have, and the settings that they stand for.
import { fileAddress } from '../archive/address';
import { DEFAULT_LIMITS, type Limits } from '../archive/limits';
import { DEFAULT_SETTINGS } from '../archive/readContext';
import type { EngineOptions } from '../engine/engine';
import { parseCoordinates } from '../projects/parseCoordinates';
import { type ResolveOptions, SCOPES, type Start } from '../projects/resolution';
import { indexFolder } from '../search/index/indexFolder';
import type { Scope } from '../search/scope';
import { checkEncoding } from '../search/text/detectEncoding';
import { type Option, type Options, type Values, choice, integer, listOf, text, toggle, usageError } from './option';

const SET_BY_USER = 'the user sets this for the whole server';

function notForAgents<Table extends Options>(reason: string, table: Table): Table {
  const marked = Object.entries(table).map(([key, it]) => [key, { ...it, notFor: { ...it.notFor, agents: reason } }]);
  return Object.fromEntries(marked) as Table;
}

function limit(key: keyof Limits, help: string): Option<number> & { default: number } {
  return integer(1, help, { default: DEFAULT_LIMITS[key], properties: [`limits.${key}`] });
}

export const LIMITS = {
  maxNesting: limit('maxNesting', 'archives within archives'),
  maxEntries: limit('maxEntries', 'entries under one file on disk'),
  maxInflation: limit('maxInflation', 'bytes inflated under one file, in times its size; at least 1 GiB'),
  maxOpenSize: limit('maxOpenSize', 'MiB of an entry that is read whole, as a class or a manifest is'),
  maxDecompileTime: limit('maxDecompileTime', 'seconds for one class in the decompiler'),
  maxDecompileMemory: limit('maxDecompileMemory', 'MiB for the decompiler'),
};

/** How archives are read. Every operation has these, and they hold for whatever it reads. */
export const OPEN = notForAgents(SET_BY_USER, {
  salvage: toggle('read what a damaged archive still holds', {
    flag: '-x --salvage',
    cli: 'salvage what a damaged archive still holds; problems are warnings',
  }),
  nameEncoding: text('NAME', 'code page of names that are not UTF-8', { default: DEFAULT_SETTINGS.nameEncoding }),
  jdk: text('FOLDER', 'the JDK whose classes others refer to, or none (default: the one that is found)'),
  passwords: listOf(
    text('', 'tried in turn on encrypted zip and 7z archives', {
      mayBeEmpty: true,
      isSecret: true,
      notFor: { cli: 'other users and the history would see them, so it has --password-file' },
    }),
  ),
  threads: integer(1, 'the most worker threads (default: one for each core, at most 8)'),
  index: toggle('false reads everything, whatever the index that `jardive index` has built says', {
    default: true,
    flags: [{ flag: '--no-index', help: 'read everything, whatever the index says', value: false }],
  }),
  ...LIMITS,
});

/** Which class path of a project is meant. */
export const CLASS_PATH = notForAgents(SET_BY_USER, {
  scope: choice(SCOPES, "the project's compile, runtime or test class path", {
    flag: '--scope SCOPE',
    default: 'test',
  }),
  repository: text('FOLDER', "the local Maven repository (default: the one in Maven's settings)"),
});

/** For a project whose build Jardive does not read. */
export const LISTED = notForAgents(SET_BY_USER, {
  classPath: text(
    'LIST',
    "a class path in Java's syntax or as a build tool prints it, or `@FILE`; give `[]` for the sources",
    {
      flag: '-cp --class-path LIST',
      cli: "in place of PATH: a class path in Java's syntax, with lib/*, or as a build tool prints it; @FILE reads it",
      implies: 'project',
      excludes: ['scope', 'askBuild'],
    },
  ),
});

/** For whatever asks what a program reaches. */
export const MAIN = {
  main: listOf(text('CLASS', "where the program starts (default: its own classes, or its manifest's)")),
};

/** The only way to have a build run. */
export const ASK_BUILD = notForAgents('no build is run for an agent', {
  askBuild: toggle("run a Gradle build's own code to learn its class paths, and keep the answer", {
    cli: "run a Gradle project's wrapper, or else gradle, to learn its class paths, and keep the answer",
  }),
  offline: toggle('tell Gradle to download nothing', { needs: ['askBuild'] }),
});

export const STRICT = notForAgents('every answer starts with what was passed over', {
  strict: toggle('look into every file, whatever its name, and take whatever is passed over for a problem', {
    cli: 'look into every file, whatever its name, and exit with 2 if anything was passed over',
  }),
});

const FOR_PROJECT = { needs: ['project'] };

/** Where to look. */
export const WALK = {
  ...notForAgents('the server searches its PATHs and their class paths, and `within` narrows that', {
    folderDepth: integer(-1, "folder depth on disk: 0 = only a folder's own files; -1 = no limit", {
      flag: '-mf --max-folder-depth N',
      default: -1,
    }),
    archiveDepth: integer(-1, 'archive depth: 0 = enter none, 1 = only the outermost; -1 = no limit', {
      flag: '-ma --max-archive-depth N',
      default: -1,
    }),
    followLinks: toggle('follow all symbolic links on disk (default: only those to files, and only to find classes)', {
      flag: '-f --follow-links',
    }),
    exclude: listOf(text('GLOB', 'leave out the files, folders and entries that these globs match')),
    suffixes: listOf(text('SUFFIX', 'take files with these suffixes for archives too', { flag: '--suffix SUFFIX' })),
    project: toggle('each source is a project or a built program: cover its class path, in order, and not its files', {
      cli: 'PATH is a project or a built program: cover its class path, not its files',
    }),
    withJdk: toggle("cover the JDK's classes too", {
      ...FOR_PROJECT,
      cli: 'with --project, cover the JDK too, as which, symbols and cat always do',
    }),
  }),
  ...LISTED,
  scope: { ...CLASS_PATH.scope, ...FOR_PROJECT },
  repository: { ...CLASS_PATH.repository, ...FOR_PROJECT },
  askBuild: { ...ASK_BUILD.askBuild, ...FOR_PROJECT },
  offline: ASK_BUILD.offline,
  ...STRICT,
  ...OPEN,
};

/** For whatever is about a class path, so that the same options can be given to it and to a search. */
export const ALWAYS_PROJECT = {
  project: {
    ...WALK.project,
    help: 'changes nothing: a source always stands for its class path',
    cli: 'changes nothing: PATH always stands for its class path',
  },
  ...LISTED,
};

/** Coordinates are looked up in the repository, so where an operand has some, naming one needs no project. */
export function forOperands<Table extends Options>(table: Table, operands: readonly unknown[]): Table {
  const hasCoordinates = operands.some((it) => typeof it === 'string' && parseCoordinates(it));
  return hasCoordinates && 'repository' in table ? { ...table, repository: CLASS_PATH.repository } : table;
}

/** For whatever looks for a class by its name. */
export const WALK_WITH_JDK = { ...WALK, withJdk: { ...WALK.withJdk, default: true } };

export type SharedValues = Partial<Values<typeof WALK>>;

export function engineOptionsOf(options: SharedValues): EngineOptions {
  const { threads, jdk, salvage = false, passwords = [], suffixes = [] } = options;
  const { nameEncoding = DEFAULT_SETTINGS.nameEncoding } = options;
  if (nameEncoding !== DEFAULT_SETTINGS.nameEncoding) checkEncoding(nameEncoding);
  const limits = { ...DEFAULT_LIMITS };
  for (const key of Object.keys(limits) as (keyof Limits)[]) limits[key] = options[key] ?? limits[key];
  const settings = {
    limits,
    index: options.index ? indexFolder() : undefined,
    jdk,
    salvage,
    strict: options.strict,
    nameEncoding,
    passwords: [...passwords],
    suffixes: [...DEFAULT_SETTINGS.suffixes, ...suffixes],
  };
  return { threads, settings };
}

export function resolveOptionsOf({ scope, repository, jdk }: SharedValues): ResolveOptions {
  return { scope, repository, jdk };
}

/** What stands in place of the sources, if a class path is given. Its relative entries start in the current folder. */
export function listedStart(classPath: string, sources: readonly unknown[] = []): Start {
  if (sources.length > 0) throw usageError('a class path stands in place of the paths, so give one or the other');
  return { ...fileAddress('.'), classPath };
}

export function scopeRulesOf({ folderDepth, archiveDepth, followLinks, exclude }: SharedValues): Partial<Scope> {
  return { folderDepth, archiveDepth, followLinks, exclude, excludeEntries: exclude, looseFiles: true };
}
