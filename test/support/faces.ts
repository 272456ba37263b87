// Questions in the spelling of each face, and the files that they are about.
import { classFile } from './classFile';
import { inRepository } from './conflict';
import { ctSymFiles, jarOf, jdkFiles, method, using } from './linkage';
import { zipOf } from './zip';

export interface Question {
  /** The keys of the operation's options that it tries. Without them, the answer would have what it `lacks`, or lack what it `has`. */
  readonly tries?: string;
  /** Without `--json`, which is added. */
  readonly cli: string;
  /** The arguments of the function. */
  readonly library: readonly unknown[];
  /** The server's PATH, the tool and its arguments. */
  readonly agents?: readonly [string, string, object];
  /** Words that every face's answer has, and words that none has. */
  readonly has: string;
  readonly lacks?: string;
}

const STATIC = 'public static';

const version = (built: string, ...names: string[]) =>
  jarOf(
    ['p/Lib', 'q/Other'].map((name) => ({ name, methods: names.map((it) => method(it, STATIC)) })),
    { 'build.properties': `#${built}\nkey=1\n`, 'notes.txt': `${built}\n` },
  );

export function faceFiles() {
  const user = using('u/User', 'invokestatic p/Lib.open:()V', 'invokestatic absent/Optional.go:()V');
  const tool = {
    name: 'u/Tool',
    access: '',
    methods: [{ name: 'main', access: STATIC, code: ['invokestatic spare/Part.fit:()V', 'return'] }],
  };
  return {
    'lib/text.jar': zipOf({
      'conf/word.txt': 'a port\nand a port',
      'part.txt': 'import',
      'LOUD.TXT': 'PORT',
      'greek.ini': Buffer.from([0xe1, 0xe2, 0xe3]),
      'logback.xml': 'one',
    }),
    'lib/shapes.jar': jarOf(
      [
        { name: 's/Shape', methods: [method('draw', STATIC), method('drawAll', STATIC)] },
        { name: 's/Oval', superName: 's/Shape' },
        { name: 's/Circle', superName: 's/Oval' },
        using('s/Painter', 'invokestatic s/Shape.draw:()V'),
      ],
      { 'logback.xml': 'two', 'shapes.txt': 'port' },
    ),
    ...jdkFiles(17),
    ...ctSymFiles({ 7: [{ name: 'java/lang/Object', superName: null }] }),
    'lib/copy.jar': jarOf([{ name: 's/Painter' }]),
    'project/versions/old.jar': version('Monday', 'close', 'flush'),
    'project/versions/new.jar': version('Tuesday'),
    'project/target/classes/a/Main.class': classFile(
      using('a/Main', 'invokestatic p/Lib.close:()V', 'invokestatic u/User.run:()V'),
    ),
    ...inRepository('shop', '1', undefined, 'base:2', 'user:1'),
    ...inRepository('base', '2', jarOf([{ name: 'p/Lib', methods: [method('close', STATIC)] }])),
    ...inRepository(
      'user',
      '1',
      jarOf([{ ...user, methods: user.methods.map((it) => ({ ...it, access: STATIC })) }, tool]),
    ),
  };
}

const SIDES = ['project/versions/old.jar', 'project/versions/new.jar'];
const [BOTH, TO_AGENTS] = [SIDES.join(' '), { old: SIDES[0], new: SIDES[1] }];
const REPOSITORY = { repository: 'repository' };
const ERROR = 'java.lang.NoClassDefFoundError:absent/Optional';

/** By operation. */
export const QUESTIONS: Record<string, Question[]> = {
  find: [
    {
      tries: 'name match wholePath ignoreCase',
      cli: 'find --glob --path -i CONF/*.txt lib',
      library: ['lib', { name: 'CONF/*.txt', match: 'glob', wholePath: true, ignoreCase: true }],
      agents: ['lib', 'find_entry', { name: 'conf/*.txt' }],
      has: 'word.txt',
      lacks: 'part.txt',
    },
    {
      tries: 'content',
      cli: 'find -c port -a lib',
      library: ['lib', { content: 'port' }],
      agents: ['lib', 'find_text', { text: 'port' }],
      has: 'word.txt part.txt',
      lacks: 'LOUD',
    },
    {
      tries: 'context',
      cli: 'find -C 1 -c and -a lib',
      library: ['lib', { content: { text: 'and', context: 1 } }],
      agents: ['lib', 'find_text', { text: 'and', context: 1 }],
      has: 'word.txt',
      lacks: 'part.txt',
    },
    {
      tries: 'wholeWord contentIgnoreCase',
      cli: 'find --word -ci port -a lib',
      library: ['lib', { content: { text: 'port', ignoreCase: true, wholeWord: true } }],
      agents: ['lib', 'find_text', { text: 'port', ignore_case: true, whole_word: true }],
      has: 'word.txt LOUD',
      lacks: 'part.txt',
    },
    {
      tries: 'contentRegex',
      cli: 'find --word --content-regex p.rt -a lib',
      library: ['lib', { content: { text: 'p.rt', regex: true }, wholeWord: true }],
      agents: ['lib', 'find_text', { text: 'p.rt', regex: true, whole_word: true }],
      has: 'word.txt',
      lacks: 'part.txt',
    },
    {
      tries: 'maxHits',
      cli: 'find --lines -c port word lib',
      library: ['lib', { name: 'word', content: { text: 'port', maxHits: Infinity } }],
      has: '"line":2',
    },
    {
      tries: 'encoding',
      cli: 'find --encoding cp437 -c ßΓπ -a lib',
      library: ['lib', { content: { text: 'ßΓπ', encoding: 'cp437' } }],
      has: 'greek.ini',
    },
    {
      tries: 'inJarOf checksums',
      cli: 'find --in-jar-of Oval -vv logback lib',
      library: ['lib', { name: 'logback', inJarOf: 'Oval', checksums: ['md5', 'sha1'] }],
      has: 'shapes.jar b8a9f715dbb64fd5c56e7783c6820a61',
      lacks: 'text.jar',
    },
  ],
  which: [
    {
      tries: 'className',
      cli: 'which Painter lib',
      library: ['lib', 'Painter'],
      agents: ['lib', 'which_class', { name: 'Painter' }],
      has: 'copy.jar shapes.jar s.Painter',
    },
  ],
  symbols: [
    {
      tries: 'term',
      cli: 'symbols draw lib',
      library: ['lib', 'draw'],
      agents: ['lib', 'find_symbol', { name: 'draw' }],
      has: 'drawAll s.Shape',
    },
    {
      tries: 'match ignoreCase',
      cli: 'symbols -se -i DRAW lib',
      library: ['lib', 'DRAW', { match: 'exact', ignoreCase: true }],
      has: 'draw',
      lacks: 'drawAll',
    },
    {
      tries: 'limit',
      cli: 'symbols --limit 1 draw lib',
      library: ['lib', 'draw', { limit: 1 }],
      has: 'draw',
      lacks: 'drawAll',
    },
  ],
  usages: [
    {
      tries: 'target',
      cli: 'refs Shape#draw lib',
      library: ['lib', 'Shape#draw'],
      agents: ['lib', 'find_usages', { target: 'Shape#draw' }],
      has: 'Painter',
      lacks: 'Oval',
    },
    {
      tries: 'paths main',
      cli: 'refs --paths --main Main --repository repository p.Lib#open project',
      library: ['project', 'p.Lib#open', { ...REPOSITORY, paths: true, main: ['Main'] }],
      agents: ['project', 'find_usages', { target: 'p.Lib#open', paths: true, main: ['Main'] }],
      has: 'a.Main u.User p.Lib#open',
    },
  ],
  subtypes: [
    {
      tries: 'className',
      cli: 'subtypes Shape lib',
      library: ['lib', 'Shape'],
      agents: ['lib', 'find_subtypes', { name: 'Shape' }],
      has: 's.Oval s.Circle',
    },
    {
      tries: 'direct',
      cli: 'subtypes --direct Shape lib',
      library: ['lib', 'Shape', { direct: true }],
      agents: ['lib', 'find_subtypes', { name: 'Shape', direct: true }],
      has: 's.Oval',
      lacks: 's.Circle',
    },
  ],
  classPath: [
    {
      tries: 'why',
      cli: 'classpath --repository repository --why g:user project',
      library: ['project', { ...REPOSITORY, why: 'g:user' }],
      agents: ['project', 'class_path', { name: 'g:user' }],
      has: 'user-1.jar',
      lacks: 'base-2.jar',
    },
  ],
  check: [
    {
      cli: 'check --repository repository project',
      library: ['project', REPOSITORY],
      agents: ['project', 'check_linkage', {}],
      has: 'NoSuchMethodError open',
      lacks: 'spare.Part',
    },
    {
      tries: 'main',
      cli: 'check --repository repository --main u.Tool project',
      library: ['project', { ...REPOSITORY, main: ['u.Tool'] }],
      agents: ['project', 'check_linkage', { main: ['u.Tool'] }],
      has: 'spare.Part',
    },
    {
      tries: 'all',
      cli: 'check --repository repository --all project',
      library: ['project', { ...REPOSITORY, all: true }],
      agents: ['project', 'check_linkage', { all: true }],
      has: 'NoSuchMethodError spare.Part',
    },
    {
      tries: 'error',
      cli: `check --repository repository --error ${ERROR} project`,
      library: ['project', { ...REPOSITORY, error: ERROR }],
      agents: ['project', 'check_linkage', { error: ERROR }],
      has: 'absent.Optional',
      lacks: 'NoSuchMethodError',
    },
    {
      tries: 'release',
      cli: 'check --jdk jdk --release 7 lib/copy.jar',
      library: ['lib/copy.jar', { jdk: 'jdk', release: 7 }],
      agents: ['withJdk', 'check_linkage', { release: 7 }],
      has: 'UnsupportedClassVersionError',
    },
    {
      tries: 'writeBaseline',
      cli: 'check --repository repository --write-baseline accepted project',
      library: ['project', { ...REPOSITORY, writeBaseline: 'accepted' }],
      has: 'NoSuchMethodError',
    },
    {
      tries: 'baseline',
      cli: 'check --repository repository --all --baseline accepted project',
      library: ['project', { ...REPOSITORY, all: true, baseline: 'accepted' }],
      has: '"excuse":"accepted"',
    },
  ],
  duplicates: [
    {
      tries: 'resources',
      cli: 'duplicates --resources lib',
      library: ['lib', { resources: true }],
      has: 's.Painter logback.xml',
    },
  ],
  info: [
    {
      cli: 'info lib/shapes.jar',
      library: ['lib/shapes.jar'],
      agents: ['lib', 'archive_info', { address: 'lib/shapes.jar' }],
      has: 'shapes.txt logback.xml',
      lacks: 'word.txt',
    },
  ],
  libraries: [{ cli: 'libraries lib', library: ['lib'], agents: ['lib', 'libraries', {}], has: 'copy.jar shapes.jar' }],
  compare: [
    {
      cli: `diff ${BOTH}`,
      library: SIDES,
      agents: ['project', 'compare', TO_AGENTS],
      has: 'build.properties notes.txt p/Lib.class',
    },
    {
      tries: 'ignoreRebuild',
      cli: `diff --ignore-rebuild ${BOTH}`,
      library: [...SIDES, { ignoreRebuild: true }],
      agents: ['project', 'compare', { ...TO_AGENTS, ignore_rebuild: true }],
      has: 'notes.txt',
      lacks: 'build.properties',
    },
    {
      tries: 'patch',
      cli: `diff --patch ${SIDES[0]}#notes.txt ${SIDES[1]}#notes.txt`,
      library: [...SIDES.map((side) => `${side}#notes.txt`), { patch: true }],
      agents: ['project', 'compare', { old: `${SIDES[0]}#notes.txt`, new: `${SIDES[1]}#notes.txt`, patch: true }],
      has: '-Monday +Tuesday',
    },
  ],
  compareApi: [
    {
      tries: 'usedBy',
      cli: `diff --api --repository repository --used-by project ${BOTH}`,
      library: [...SIDES, { ...REPOSITORY, usedBy: 'project' }],
      agents: ['project', 'compare', { ...TO_AGENTS, api: true, used_by: 'project' }],
      has: 'close Main',
    },
    {
      tries: 'usedByClassPath',
      cli: `diff --api --class-path project/target/classes ${BOTH}`,
      library: [...SIDES, { classPath: 'project/target/classes' }],
      has: 'close Main',
    },
    {
      cli: `diff --api --exclude q/** ${BOTH}`,
      library: [...SIDES, { exclude: ['q/**'] }],
      has: 'p.Lib',
      lacks: 'q.Other',
    },
  ],
};
