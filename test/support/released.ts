// What release 0.1.0 offered, and every later one must. A release adds to these lists, and never takes from them.

const words = (text: string): string[] => text.trim().split(/\s+/);

export const EXPORTS = words('JardiveError extract find open which');

/** Each exported type, with the properties that it declares. */
export const TYPES = {
  Source: '',
  ProblemKind: '',
  Problem: 'address chain kind message',
  Progress: 'filesDone files bytesDone bytes isTotalKnown',
  Limits: 'maxNesting maxEntries maxInflation maxOpenSize maxDecompileTime maxDecompileMemory',
  OpenOptions: 'nameEncoding salvage limits',
  WalkOptions: 'folderDepth archiveDepth followLinks exclude suffixes threads sourceName signal onProgress onProblem',
  FindOptions: 'name match ignoreCase wholePath content inJarOf checksums filter',
  ContentOptions: 'text regex ignoreCase encoding maxHits',
  ChecksumAlgorithm: '',
  Hit: 'line column text',
  ReadOptions: 'form signal',
  Content: 'bytes stream lines',
  Match: 'index address chain kind size modified encrypted hits checksums',
  ExtractOptions: 'force decompile onNotice',
};

const GENERAL_FLAGS = [
  '-x, --salvage',
  '--name-encoding NAME',
  '--threads N',
  '-h, -?, --help',
  '--max-nesting N',
  '--max-entries N',
  '--max-inflation N',
  '--max-open-size N',
  '--max-decompile-time N',
  '--max-decompile-memory N',
];
const WALK_FLAGS = [
  ...GENERAL_FLAGS,
  '-mf, --max-folder-depth N',
  '-ma, --max-archive-depth N',
  '-f, --follow-links',
  '--exclude GLOB',
  '--suffix SUFFIX',
];

/** As the help spells them. A word in capitals stands for a value. */
export const FLAGS = {
  find: [
    ...WALK_FLAGS,
    '-sc, --contains',
    '-ss, --starts',
    '-se, --exact',
    '-sr, --regex',
    '--glob',
    '--path',
    '-i, --ignore-case',
    '-a, --all',
    '-c, --content TEXT',
    '-ci, --content-ignore-case TEXT',
    '--content-regex RE',
    '--lines',
    '--encoding NAME',
    '--in-jar-of CLASS',
    '-v, --verbose',
    '-vv, --checksums',
    '-d, --dump WHICH',
    '-dm, --dump-unfolded WHICH',
    '-dj, --dump-decompiled WHICH',
    '--count',
    '-q, --quiet',
    '--json',
    '--csv',
    '--extract FOLDER|FILE.zip',
    '--force',
    '--decompile',
  ],
  which: [...WALK_FLAGS, '--json'],
  refs: [...WALK_FLAGS, '--lines', '--json'],
  cat: [...GENERAL_FLAGS, '--unfold', '--decompile', '--bytecode'],
  extract: [...WALK_FLAGS, '-o, --output FOLDER|FILE.zip', '--force', '--decompile'],
  duplicates: [...WALK_FLAGS, '-a, --all', '--json'],
  diff: [...WALK_FLAGS, '-p, -u, --patch', '--json'],
  libraries: [...WALK_FLAGS, '--cyclonedx', '--json'],
};

export const COMMAND_IDS = words(`
  findEntry findText findEntryHere findTextHere findSymbol findUsages findUsagesHere recentSearches
  clearRecentSearches openAddress addRoot addDependencies removeRoot refresh revealActiveEntry reveal copyAddress
  extract exportZip exportSources showChecksums showStoredManifest showUnfoldedManifest showSource showDecompiled
  showBytecode decompileWithCfr findDuplicateClasses findDuplicateClassesHere listLibraries listLibrariesHere
  exportSbom compareArchives selectForCompare compareWithSelected compareSelected nextResult previousResult stop
  runAgain clearResults copyResult copyResults saveResultsAsCsv saveResultsAsJson openAndFocus toggleCase
  toggleWholeWord toggleRegex nextMode filterByName chooseWhereToLook recallSearch showAllMatches
`).map((name) => `jardive.${name}`);

/** Each with the type of its value. */
export const SETTINGS = {
  'jardive.archiveSuffixes': 'array',
  'jardive.exclude': 'array',
  'jardive.folderDepth': 'integer',
  'jardive.followLinks': 'boolean',
  'jardive.nameEncoding': 'string',
  'jardive.textEncoding': 'string',
  'jardive.salvage': 'boolean',
  'jardive.search.archiveDepth': 'integer',
  'jardive.search.includeLooseFiles': 'boolean',
  'jardive.search.maxResults': 'integer',
  'jardive.limits.maxNesting': 'integer',
  'jardive.limits.maxEntries': 'integer',
  'jardive.limits.maxInflation': 'integer',
  'jardive.limits.maxOpenSize': 'integer',
  'jardive.limits.maxDecompileTime': 'integer',
  'jardive.limits.maxDecompileMemory': 'integer',
};

/** A baseline of version 1, as people have it in their repositories. */
export const BASELINE = `jardive-baseline 1

a.Main NoClassDefFoundError p.Gone
a.Main NoSuchMethodError p.Lib#open(int,java.lang.String[]):p.Lib$Handle
a.Main internal sun.misc.Signal#raise():void
a.Main$Part NoSuchFieldError p.Lib#the%9;size:long
`;

/** Users' key bindings and `workbench.editorAssociations` name these. */
export const VIEW_IDS = words('jardive.archives jardive.results');
export const EDITOR_IDS = words('jardive.archive jardive.class');
