// The rules that Maven 3.9 has added or changed, in the form of `mavenRules.ts`.
import { type Files, elements, leaves, needs, pom, profiles, properties, published } from './maven';
import type { Rule } from './mavenRules';

const rule = (rule: string, expected: string, body: string, ...files: Files[]): Rule => ({
  rule,
  expected,
  since: '3.9',
  files: Object.assign({ 'app/pom.xml': pom('app:1', body) }, ...files),
});
const onProperty = (name: string, value: string): string => elements({ property: elements({ name, value }) });
const onVersion = (version: string): string => elements({ os: elements({ version }) });
const movedInto = (folder: string, files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [path.replace('repository', folder), content]));

export const RULES_SINCE_3_9: readonly Rule[] = [
  rule(
    'each line of maven.config is one argument',
    'spaced-1 dashed-1 on-1',
    profiles(
      ['spaced', onProperty('name', 'two  words - here'), needs('spaced:1')],
      ['dashed', onProperty('line', '-Xa -Dflag=yes'), needs('dashed:1')],
      ['flagged', onProperty('flag', 'yes'), needs('absent:1')],
      ['on', '', needs('on:1')],
    ),
    leaves('spaced:1', 'dashed:1', 'on:1'),
    {
      '.mvn/maven.config': '# -Dflag=yes\r\n-Dname=two  words - here\r\n\r\n-Dline=-Xa -Dflag=yes\r\n-P\r\non\r\n',
      '.mvn/wrapper/maven-wrapper.properties': 'distributionUrl=https://example.invalid/apache-maven-3.9.9-bin.zip',
    },
  ),
  rule(
    'a library is taken from the first of the chained repositories that has it',
    'both-1 own-1 first-1 near-1 last-1',
    needs('both:1', 'first:1', 'last:1'),
    published('both:1', needs('own:1')),
    leaves('own:1', 'near:1'),
    movedInto('one tail', { ...published('both:1', needs('absent:1')), ...published('first:1', needs('near:1')) }),
    movedInto('other', leaves('first:1', 'last:1')),
    {
      '.mvn/maven.config': '-Dmaven.repo.local.tail=${session.rootDirectory}/one tail,${session.rootDirectory}/other\n',
    },
  ),
  rule(
    "the system's version may be matched by a regex, as a whole",
    'fits-1',
    profiles(
      ['fits', onVersion('regex:6\\.\\d+\\-.*'), needs('fits:1')],
      ['part', onVersion('regex:6'), needs('absent:1')],
    ),
    leaves('fits:1'),
    { '.mvn/jvm.config': '-Dos.version=6.12-Generic' },
  ),
  rule(
    'the plain assignments of .mavenrc count',
    'x-2 y-3 on-1',
    properties({ v: '1' }) +
      needs('x:${v}', 'y:${env.Y}') +
      profiles(['on', onProperty('place', 'a.b'), needs('on:1')]),
    leaves('x:2', 'y:3', 'on:1'),
    {
      'home/.mavenrc': [
        '# MAVEN_ARGS=-Dv=9',
        "PART='a'",
        'MAVEN_OPTS="$MAVEN_OPTS \\',
        ' -Dplace=${PART}.b" # where',
        'export Y=3 MAVEN_ARGS=-Dv=2',
        'if [ -n "$NEVER_SET" ]; then',
        '  MAVEN_ARGS=-Dv=8',
        'fi',
      ].join('\n'),
    },
  ),
];
