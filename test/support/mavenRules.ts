// One small project for each of Maven's rules, with its right class path. The unit tests hold Jardive to these
// answers, and `npm run verify:classpath` holds Maven itself to them.
import {
  type Files,
  GROUP,
  IMPORT,
  dependency,
  elements,
  inRepository,
  leaves,
  listed,
  manages,
  modules,
  movedTo,
  needs,
  parent,
  pom,
  profiles,
  properties,
  published,
  publishedPom,
} from './maven';

export interface Rule {
  readonly rule: string;
  /** The project is in the folder `app`. */
  readonly files: Files;
  /** The test class path, as `name-version`, with `:scope` unless that is `compile`. */
  readonly expected: string;
  /** The first Maven that has this rule, if 3.8 lacks it. */
  readonly since?: string;
}

const app = (...body: string[]): Files => ({ 'app/pom.xml': pom('app:1', ...body) });
const scoped = (library: string, scope: string): string => dependency(library, { scope });
const rule = (rule: string, expected: string, ...files: Files[]): Rule => ({
  rule,
  expected,
  files: Object.assign({}, ...files),
});
const onProperty = (name: string, value?: string): string => elements({ property: elements({ name, value }) });
const onFile = (test: string, path: string): string => elements({ file: elements({ [test]: path }) });
const BY_DEFAULT = elements({ activeByDefault: 'true' });

export const RULES: readonly Rule[] = [
  rule(
    'the nearest version wins, then the first, and what only a loser needs goes with it',
    'a-1 deep-1 b-1 x-1 c-1',
    leaves('x:1 2', 'gone:1'),
    published('x:3', needs('gone:1')),
    published('deep:1', needs('x:3')),
    published('a:1', needs('deep:1')),
    published('b:1', needs('x:1')),
    published('c:1', needs('x:2')),
    app(needs('a:1', 'b:1', 'c:1')),
  ),
  rule(
    'a dependency that is declared twice has the last version at the first position',
    'x-1 y-1',
    leaves('x:1 2', 'y:1'),
    app(needs('x:2', 'y:1', 'x:1')),
  ),
  rule(
    "a library's test, provided and optional dependencies stay out",
    'a-1 r-1:runtime',
    leaves('t:1', 'p:1', 'o:1', 'r:1'),
    published(
      'a:1',
      needs(
        scoped('t:1', 'test'),
        scoped('p:1', 'provided'),
        dependency('o:1', { optional: 'true' }),
        scoped('r:1', 'runtime'),
      ),
    ),
    app(needs('a:1')),
  ),
  rule(
    'a winner takes the widest scope of its losers, and hands it down, unless the project states one',
    't-1:test x-1 below-1 a-1 b-1 y-1:test',
    leaves('below:1', 'y:1'),
    published('x:1 2', needs('below:1')),
    published('t:1', needs('x:1')),
    published('a:1', needs('b:1')),
    published('b:1', needs('x:2', 'y:1')),
    app(needs(scoped('t:1', 'test'), 'a:1', scoped('y:1', 'test'))),
  ),
  rule(
    'an exclusion holds below its dependency only, and may be a wildcard or managed',
    'a-1 mid-1 y-1 b-1 c-1 x-1',
    leaves('x:1', 'y:1', 'z:1'),
    published('mid:1', needs('x:1', 'y:1', 'z:1')),
    published('a:1', needs('mid:1')),
    published('b:1', needs('z:1')),
    published('c:1', needs('x:1')),
    app(
      manages(dependency('mid:1', { without: 'z' })),
      needs(dependency('a:1', { without: 'x' }), dependency('b:1', { without: '*' }), 'c:1'),
    ),
  ),
  rule(
    "the project's management sets versions and scopes below it, and a library's does not",
    'a-1 b-1 x-2:runtime y-1 z-1',
    leaves('x:1 2', 'y:1 2', 'z:1 2'),
    published('b:1', needs('x:1', 'y:1')),
    published('a:1', manages('y:2'), needs('b:1')),
    app(manages(scoped('x:2', 'runtime'), 'z:2'), needs('a:1', 'z:1')),
  ),
  rule(
    'an own or inherited entry beats a BOM, and the first BOM the second',
    'x-2 y-3 z-1',
    leaves('x:1 2 3', 'y:2 3', 'z:1 2'),
    publishedPom('inner:1', manages('x:2')),
    publishedPom('one:1', manages(dependency('inner:1', IMPORT), 'y:2', 'z:2')),
    publishedPom('two:1', manages('x:3')),
    publishedPom('base:1', manages('z:1')),
    app(
      parent('base:1', ''),
      manages(dependency('one:1', IMPORT), dependency('two:1', IMPORT), 'y:3'),
      needs('x', 'y', 'z'),
    ),
  ),
  rule(
    "a project's property reaches into its parent, but not into a BOM",
    'x-2 y-1 z-7 inherited-1',
    leaves('x:1 2', 'y:1 2', 'z:7', 'inherited:1'),
    publishedPom('bom:1', properties({ v: '1' }), manages('y:${v}')),
    publishedPom(
      'base:7',
      properties({ v: '1' }),
      manages('x:${v}', dependency('bom:1', IMPORT)),
      needs('inherited:${project.version}'),
    ),
    app(parent('base:7', ''), properties({ v: '${two}', two: '2' }), needs('x', 'y', 'z:${project.parent.version}')),
  ),
  rule(
    'any element of the POM is a property, also in the old spellings',
    'x-2.2.1 y-1 z-1',
    leaves('x:2.2.1', 'y:1', 'z:1'),
    app(
      elements({ prerequisites: elements({ maven: '2.2.1' }) }),
      needs('x:${project.prerequisites.maven}', 'y:${pom.version}', 'z:${version}'),
    ),
  ),
  rule(
    'a parent on disk comes before the repository, unless it is another version',
    'x-2 y-1',
    leaves('x:1 2', 'y:1 2'),
    publishedPom('base:1', needs('x:1')),
    publishedPom('top:1', needs('y:1')),
    { 'app/base/pom.xml': pom('base:1', parent('top:1', '../top'), '<packaging>pom</packaging>', needs('x:2')) },
    { 'app/top/pom.xml': pom('top:2', '<packaging>pom</packaging>', needs('y:2')) },
    app(parent('base:1', 'base')),
  ),
  rule(
    'a range takes the newest that fits, and overrules a nearer version outside it',
    'x-1.10 a-1 y-2 z-3',
    leaves('x:1.9 1.10 2.0', 'y:1 2 3', 'z:1 2 3'),
    listed('x:1.9 1.10 2.0'),
    listed('y:1 2 3'),
    listed('z:1 2 3'),
    published('a:1', needs('y:(1,3)')),
    app(needs('x:[1.0,2.0)', 'y:1', 'a:1', 'z:(,1],[3,)')),
  ),
  rule(
    'a parent may be a range',
    'x-2',
    leaves('x:1 2'),
    publishedPom('base:1', needs('x:1')),
    publishedPom('base:2', needs('x:2')),
    listed('base:1 2'),
    app(parent('base:[1,3)', '')),
  ),
  rule(
    'a library that has moved is followed, and competes under its old name too',
    'new-2 a-1',
    leaves('new:2', 'old:1'),
    published('old:2', movedTo({ artifactId: 'new' })),
    published('a:1', needs('old:1')),
    app(needs('old:2', 'a:1')),
  ),
  rule(
    'a classifier makes another artifact; a POM brings its dependencies, and a war does not',
    'x-1 x-2-tests x-1-linux y-1',
    leaves('x:1 2', 'y:1', 'z:1'),
    published('web:1', needs('z:1')),
    publishedPom('all:1', needs('y:1')),
    Object.fromEntries(
      ['x/2/x-2-tests.jar', 'x/1/x-1-linux.jar', 'web/1/web-1.war'].map((it) => [inRepository(it), '']),
    ),
    app(
      needs(
        'x:1',
        dependency('x:2', { type: 'test-jar' }),
        dependency('x:1', { classifier: 'linux' }),
        dependency('all:1', { type: 'pom' }),
        dependency('web:1', { type: 'war' }),
      ),
    ),
  ),
  rule(
    'libraries may need each other',
    'a-1 b-1 c-1',
    leaves('c:1'),
    published('a:1 2', needs('b:1')),
    published('b:1', needs('a:2', 'c:1')),
    app(needs('a:1')),
  ),
  rule(
    'a profile is active by the JDK, the system, a property or a file, if all its conditions hold',
    'jdk-1 os-1 unset-1 file-1',
    leaves('jdk:1', 'os:1', 'unset:1', 'file:1'),
    { 'app/marker': '' },
    app(
      properties({ own: 'true' }),
      profiles(
        ['jdk', elements({ jdk: '[1.8,)' }), needs('jdk:1')],
        ['old', elements({ jdk: '1.4' }), needs('old:1')],
        ['os', elements({ os: elements({ family: '!os/2' }) }), needs('os:1')],
        ['unset', onProperty('!nobody.sets.this'), needs('unset:1')],
        ['own', onProperty('own'), needs('own:1')],
        ['file', onFile('exists', '${basedir}/marker'), needs('file:1')],
        ['both', elements({ jdk: '[1.8,)' }) + onFile('missing', 'marker'), needs('both:1')],
        ['default', BY_DEFAULT, needs('default:1')],
      ),
    ),
  ),
  rule(
    "a library's profiles count too, and override what it declares",
    'a-1 x-2 y-2',
    leaves('x:1 2', 'y:1 2'),
    published(
      'a:1',
      properties({ v: '1' }),
      needs('x:1', 'y:${v}'),
      profiles(
        ['default', BY_DEFAULT, properties({ v: '2' }) + needs('x:2')],
        ['file', onFile('missing', 'relative'), needs('file:1')],
      ),
    ),
    app(needs('a:1')),
  ),
  rule(
    'modules stand for their output folders, also with ${revision} and as parents and BOMs',
    'core-5 x-2 core-5-tests:test',
    leaves('x:1 2'),
    {
      'pom.xml': pom('top:${revision}', properties({ revision: '5' }), modules('app', 'lib/core', 'bom')),
      'bom/pom.xml': pom('bom', parent('top:${revision}'), '<packaging>pom</packaging>', manages('x:2')),
      'lib/core/pom.xml': pom('core', parent('top:${revision}', '../..'), needs('x:1')),
      'lib/core/target/classes/A.txt': '',
      'lib/core/target/test-classes/A.txt': '',
      'app/pom.xml': pom(
        'app',
        parent('top:${revision}'),
        manages(dependency('bom:${project.version}', IMPORT)),
        needs('core:${project.version}', dependency('core:5', { type: 'test-jar', scope: 'test' })),
      ),
    },
  ),
  rule(
    "maven.config overrides the project's properties and chooses profiles, but not a library's",
    'x-2 a-1 y-1 on-1 set-1',
    leaves('x:1 2', 'y:1 2', 'on:1', 'set:1'),
    published('a:1', properties({ v: '1' }), needs('y:${v}')),
    { '.mvn/maven.config': '-Dv=2\n-Pon,!off\n--define=flag=yes\n' },
    app(
      properties({ v: '1' }),
      needs('x:${v}', 'a:1'),
      profiles(
        ['on', '', needs('on:1')],
        ['off', onProperty('flag'), needs('off:1')],
        ['set', onProperty('flag', 'yes'), needs('set:1')],
      ),
    ),
  ),
  rule(
    "the settings' profiles give properties, and switch on the project's",
    'x-2 listed-1 set-1',
    leaves('x:1 2', 'listed:1', 'set:1'),
    {
      'home/.m2/settings.xml': elements({
        settings:
          profiles(['mine', BY_DEFAULT, properties({ v: '2' })]) +
          '<activeProfiles><activeProfile>listed</activeProfile></activeProfiles>',
      }),
    },
    app(
      properties({ v: '1' }),
      needs('x:${v}'),
      profiles(['listed', '', needs('listed:1')], ['set', onProperty('v', '2'), needs('set:1')]),
    ),
  ),
  rule('a snapshot is the file in its folder', 'x-1-SNAPSHOT', leaves('x:1-SNAPSHOT'), app(needs('x:1-SNAPSHOT'))),
  rule(
    'a POM may be in Latin-1, use the entities of HTML, and have comments and CDATA in its values',
    'a-1 x-1 y-1',
    leaves('a:1', 'x:1', 'y:1'),
    {
      [inRepository('a/1/a-1.pom')]: Buffer.from(
        `<?xml version="1.0" encoding="ISO-8859-1"?>${pom('a:1', '<name>S\xf8ren &oslash;</name>', needs('x:<![CDATA[1]]>', 'y: <!-- 2 -->1\n'))}`,
        'latin1',
      ),
    },
    app(needs(dependency('a:1', { groupId: ` ${GROUP} ` }))),
  ),
  rule(
    'two declarations that properties make the same compete, and the newer wins',
    'y-1 x-2',
    leaves('x:1 2', 'y:1'),
    app(needs('x:1', 'y:1', dependency('x:2', { groupId: '${project.groupId}' }))),
  ),
  rule(
    "a child's dependency replaces its parent's, and the child's come first",
    'y-2:runtime z-1 x-1',
    leaves('x:1 2', 'y:1 2', 'z:1'),
    publishedPom('base:1', needs('x:1', 'y:1')),
    app(parent('base:1', ''), manages('x:2'), needs(scoped('y:2', 'runtime'), 'z:1')),
  ),
  rule(
    "a child's managed entry replaces the whole of its parent's",
    'x-2 y-1',
    leaves('y:1'),
    published('x:1 2', needs('y:1')),
    publishedPom('base:1', manages(dependency('x:1', { scope: 'test', without: 'y' }))),
    app(parent('base:1', ''), manages('x:2'), needs('x')),
  ),
  rule(
    "a library's own management gives its dependencies their versions, scopes and exclusions",
    'a-1 x-1',
    leaves('t:1', 'y:1'),
    published('x:1', needs('y:1')),
    publishedPom('bom:1', manages(scoped('t:1', 'test'), dependency('x:1', { without: 'y' }))),
    published('a:1', manages(dependency('bom:1', IMPORT)), needs('x', 't')),
    app(needs('a:1')),
  ),
  rule(
    'what a provided or optional dependency needs comes with it',
    'p-1:provided x-1:provided o-1 y-1',
    leaves('x:1', 'y:1'),
    published('p:1', needs(scoped('x:1', 'runtime'))),
    published('o:1', needs('y:1')),
    app(needs(scoped('p:1', 'provided'), dependency('o:1', { optional: 'true' }))),
  ),
  rule(
    'a system dependency is its path, and needs nothing',
    's-1:system',
    leaves('x:1'),
    published('s:1', needs('x:1')),
    { 'app/lib/s.jar': '' },
    app(needs(dependency('s:1', { scope: 'system', systemPath: '${project.basedir}/lib/s.jar' }))),
  ),
  rule(
    'a test-jar is managed under its classifier too',
    'a-1 x-2-tests',
    leaves('x:1 2'),
    { [inRepository('x/2/x-2-tests.jar')]: '' },
    published('a:1', needs(dependency('x:1', { type: 'test-jar' }))),
    app(manages(dependency('x:2', { classifier: 'tests' })), needs('a:1')),
  ),
  rule(
    'a library that has moved is managed and excluded under its new name',
    'a-1 new-2',
    leaves('new:1 2', 'out:1'),
    published('old:1', movedTo({ artifactId: 'new' })),
    published('was:1', movedTo({ artifactId: 'out' })),
    published('a:1', needs('old:1', 'was:1')),
    app(manages('new:2'), needs(dependency('a:1', { without: 'out' }))),
  ),
  rule(
    'a range includes the pre-releases of its upper bound, and management beats it',
    'x-2-rc1 a-1 y-3',
    leaves('x:1 2-rc1 2', 'y:1 2 3'),
    listed('x:1 2-rc1 2'),
    listed('y:1 2 3'),
    published('a:1', needs('y:[1,2]')),
    app(manages('y:3'), needs('x:[1, 2)', 'a:1')),
  ),
  rule(
    "a parent's profiles look at the child's folder, and each POM has its own defaults",
    'on-1 file-1 default-1',
    leaves('on:1', 'file:1', 'default:1'),
    { 'app/marker': '' },
    publishedPom('top:1', profiles(['default', BY_DEFAULT, needs('default:1')])),
    publishedPom('base:1', parent('top:1'), profiles(['file', onFile('exists', 'marker'), needs('file:1')])),
    app(parent('base:1', ''), profiles(['on', elements({ jdk: '!1.4' }), needs('on:1')])),
  ),
  rule(
    'a later profile overrides an earlier one, also in what is managed',
    'x-3 y-2',
    leaves('x:1 2 3', 'y:1 2'),
    app(
      manages('x:1'),
      needs('x', 'y:${v}'),
      profiles(
        ['one', BY_DEFAULT, manages('x:2') + properties({ v: '1' })],
        ['two', BY_DEFAULT, manages('x:3') + properties({ v: '2' })],
      ),
    ),
  ),
  rule(
    'of two managed entries for one library the first counts, but the last once a BOM is imported',
    'a-1 x-1 y-2',
    leaves('x:1 2', 'y:1 2'),
    publishedPom('empty:1', manages()),
    published('a:1', manages('x:1', 'x:2'), needs('x')),
    app(manages('y:1', 'y:2', dependency('empty:1', IMPORT)), needs('a:1', 'y')),
  ),
  rule(
    'a library that has moved twice is not managed on its way',
    'a-1 new-1',
    leaves('new:1', 'mid:2'),
    published('old:1', movedTo({ artifactId: 'mid' })),
    published('mid:1', movedTo({ artifactId: 'new' })),
    published('a:1', needs('old:1')),
    app(manages('mid:2'), needs('a:1')),
  ),
  rule(
    'a library that is managed as optional is passed on, unless it has moved',
    'a-1 x-1',
    leaves('new:1', 'x:1'),
    published('old:1', movedTo({ artifactId: 'new' })),
    published('a:1', needs('old:1', 'x:1')),
    app(manages(dependency('old:1', { optional: 'true' }), dependency('x:1', { optional: 'true' })), needs('a:1')),
  ),
  rule(
    'a library whose turn comes before that of a cycle above it keeps the scope that its POM states',
    'a-1 b-2 c-1:runtime loop-1:runtime x-1',
    leaves('x:1 2', 'b:2'),
    published('a:1', needs('b:1')),
    published('b:1', needs('x:2')),
    published('c:1', needs('loop:1')),
    published('loop:1', needs('x:1', 'loop:1')),
    app(needs('a:1', 'b:2', scoped('c:1', 'runtime'))),
  ),
];
