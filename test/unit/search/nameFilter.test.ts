import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileAddress } from '../../../src/archive/address';
import { toQuery } from '../../../src/features/find/editor/textQuery';
import { search } from '../../../src/features/find/find';
import { scopeOf } from '../../../src/search/scope';
import { classFile } from '../../support/classFile';
import { testEngine } from '../../support/engine';
import { scratch } from '../../support/scratch';
import { zipOf } from '../../support/zip';

const engine = testEngine();
const folder = scratch({
  'src/work/app.war': zipOf({
    'WEB-INF/web.xml': 'port',
    'My Docs/read me.txt': 'port',
    'WEB-INF/lib/gson-2.jar': zipOf({ 'g/G.class': classFile({ name: 'g/G', strings: ['port'] }), 'g.yml': 'port' }),
  }),
  'src/work/conf/loose.txt': 'port',
});

async function found(names) {
  const scope = scopeOf([fileAddress(join(await folder, 'src/work'))], { looseFiles: true });
  const all = [];
  for await (const { values } of search(engine, scope, toQuery({ pattern: 'port', names }, scope, 1)))
    all.push(...values.map(({ match: { address } }) => /[^/\\]*$/.exec(address.steps.at(-1)?.name ?? address.file)[0]));
  return all.sort().join();
}

for (const [filter, expected] of Object.entries({
  '': 'G.class,g.yml,loose.txt,read me.txt,web.xml',
  '!*.class': 'g.yml,loose.txt,read me.txt,web.xml',
  '*.xml *.txt': 'loose.txt,read me.txt,web.xml',
  '*.xml; *.yml,': 'g.yml,web.xml',
  '*.{xml, yml}': 'g.yml,web.xml',
  'WEB-INF/lib/**': 'G.class,g.yml',
  'WEB-INF\\lib\\**': 'G.class,g.yml',
  'WEB-INF/*.xml': 'web.xml',
  'lib/': 'G.class,g.yml',
  'gson*.jar': 'G.class,g.yml',
  'gson*': 'G.class,g.yml',
  'gson-2.jar': 'G.class,g.yml',
  'gson*.jar#g/*.class': 'G.class',
  'gson*.jar !*.class': 'g.yml',
  '! gson*.jar, !*.txt': 'web.xml',
  'My Docs/**': 'read me.txt',
  'conf/**': 'loose.txt',
  'src/**': '',
  web: 'web.xml',
})) {
  test(`the name filter "${filter}" finds what it looks like`, async () => assert.equal(await found(filter), expected));
}
