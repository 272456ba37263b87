import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { requirementsReader } from '../../../src/projects/maven/requirements';
import { startResolving } from '../../../src/projects/resolving';
import { contextOf } from '../../support/inProcess';
import {
  dependency,
  inRepository,
  leaves,
  manages,
  needs,
  parent,
  pom,
  published,
  publishedPom,
} from '../../support/maven';
import { diskWith } from '../../support/resolve';

const scoped = (library: string, scope: string) => dependency(library, { scope });

test('a class path says why each library that is declared is not on it', async () => {
  const { root, resolve } = await diskWith(
    leaves('cut:1', 'back:1', 'own:1', 'ruled:1', 'late:1'),
    published('inner:1', needs('cut:1', 'back:1', 'own:1', 'ruled:1', scoped('late:1', 'runtime'))),
    published(
      'outer:1',
      needs(
        'inner:1',
        dependency('extra:1', { optional: 'true' }),
        scoped('api:1', 'provided'),
        scoped('junit:1', 'test'),
      ),
    ),
    {
      'app/pom.xml': pom(
        'app:1',
        manages(scoped('ruled:1', 'test')),
        needs(dependency('outer:1', { without: 'cut back' }), 'back:1', scoped('own:1', 'test')),
      ),
    },
  );
  const { leftOut } = await resolve('app', { scope: 'compile' });
  assert.deepEqual(
    leftOut!.map((it) => Object.values(it).slice(1).join(' ').replaceAll('example.group:', '')),
    [
      'extra outer:1 optional',
      'api outer:1 provided',
      `cut inner:1 excluded outer:1 ${join(root, 'app/pom.xml')}`,
      'own inner:1 scope test project',
      'ruled inner:1 scope test management',
      'late inner:1 scope runtime library',
      'own  scope test project',
    ],
  );
});

test("a POM's requirements go by its parent's management, and are in doubt without that parent", async () => {
  const declared = needs(
    'a:1',
    'managed',
    scoped('r:1', 'runtime'),
    scoped('p:1', 'provided'),
    dependency('o:1', { optional: 'true' }),
  );
  const { root } = await diskWith(
    publishedPom('base:1', manages(scoped('managed:1', 'test'))),
    published('lib:1', parent('base:1'), declared),
  );
  const machine = { root, home: join(root, 'home'), env: {} };
  const requirementsOf = requirementsReader(
    startResolving({ repository: join(root, 'repository') }, contextOf(), machine),
  );
  const told = (file: string, text?: string) =>
    requirementsOf(file, text === undefined ? text : Buffer.from(text))
      ?.map((it) => `${it.artifact} ${it.need}${it.isCertain ? '' : '?'}`)
      .join(', ');
  assert.equal(
    told(join(root, inRepository('lib/1/lib-1.pom'))),
    'a required, managed test, r required, p provided, o optional',
  );
  assert.equal(
    told('lib.jar#pom.xml', pom('lib:2', parent('absent:1'), declared)),
    'a required?, managed required?, r required, p provided, o optional?',
  );
  assert.equal(told('broken.jar#pom.xml', '<project>'), undefined);
});
