import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatCoordinates } from '../../../src/features/libraries/identity';
import { libraries } from '../../../src/features/libraries/libraries';
import { scopeOf } from '../../../src/search/scope';
import { addressIn, testEngine } from '../../support/engine';
import { classEntry, jarOf, manifestEntry, pomEntry } from '../../support/libraries';
import { scratch } from '../../support/scratch';

// The workers inherit it, and so find no cache of Gradle's.
process.env.GRADLE_USER_HOME = __filename;
const engine = testEngine();

const packages = (...names) => Object.assign({}, ...names.map((name) => classEntry(`${name.replaceAll('.', '/')}/A`)));
const version = (text) => manifestEntry({ 'Implementation-Version': text });
const bundle = (text) => manifestEntry({ 'Bundle-Version': text });
const moduleName = (text) => manifestEntry({ 'Automatic-Module-Name': text });
const KNOWN = 'known package';

for (const [name, parts, coordinates, evidence] of [
  ['spring-tx-6.1', [packages('org.springframework.dao')], 'org.springframework:spring-tx:6.1', KNOWN],
  ['spring-tx-6.1', [packages('com.shop')], 'spring-tx:6.1', 'file name'],
  [
    'spring-data-jpa-3',
    [packages('org.springframework.data.jpa')],
    'org.springframework.data:spring-data-jpa:3',
    KNOWN,
  ],
  [
    'spring-boot-shop-1',
    [packages('com.shop', 'com.shop.web', 'org.springframework.boot')],
    'spring-boot-shop:1',
    'file name',
  ],
  [
    'spring-boot-starter-3',
    [moduleName('spring.boot.starter')],
    'org.springframework.boot:spring-boot-starter:3',
    KNOWN,
  ],
  ['spring-boot-starter-shop-1', [moduleName('com.acme')], 'spring-boot-starter-shop:1', 'file name'],
  ['groovy-3.0.9', [packages('groovy.lang')], 'org.codehaus.groovy:groovy:3.0.9', KNOWN],
  ['groovy-4.0.0-rc-1', [packages('groovy.lang')], 'org.apache.groovy:groovy:4.0.0-rc-1', KNOWN],
  ['kotlin-stdlib', [packages('kotlin'), version('2.0.1')], 'org.jetbrains.kotlin:kotlin-stdlib:2.0.1', KNOWN],
  [
    'org.eclipse.core.jobs_3.1.0.v20200101-1200',
    [packages('org.eclipse.core.jobs')],
    'org.eclipse.platform:org.eclipse.core.jobs:3.1.0',
    KNOWN,
  ],
  ['kotlin-test-sources', [], 'org.jetbrains.kotlin:kotlin-test', KNOWN],
  [
    'lib-1',
    [packages('org.h2'), manifestEntry({ 'Bundle-Name': 'h2', 'Bundle-Version': '2.1' })],
    'com.h2database:h2:2.1',
    KNOWN,
  ],
  ['acme-core-1', [packages('org.acme', 'org.acme.io')], 'org.acme:acme-core:1', 'package name'],
  ['acme-core-1', [packages('com.acme')], 'acme-core:1', 'file name'],
  [
    'x-2.13.1_2.13-3.0',
    [manifestEntry({ 'Implementation-Vendor': 'io.acme' })],
    'io.acme:x-2.13.1_2.13:3.0',
    'manifest',
  ],
  ['x-1', [manifestEntry({ 'Implementation-Vendor': 'acme.org' })], 'x:1', 'file name'],
  ['x-1', [{ 'META-INF/native-image/o/y/a.json': '', 'META-INF/native-image/g/x/a.json': '' }], 'g:x:1', 'manifest'],

  ['x-165', [version('1.65.0')], 'x:1.65', 'manifest'],
  ['x-1.0', [version('2.4')], 'x:2.4', 'manifest'],
  ['x-1.2', [bundle('1.2.3')], 'x:1.2.3', 'manifest'],
  ['x-1.2', [version('1.2-rc1')], 'x:1.2-rc1', 'manifest'],
  ['x-1.2', [bundle('1.2.0.v20200101')], 'x:1.2', 'file name'],
  ['x-1.2.3-jre', [version('1.2')], 'x:1.2.3-jre', 'file name'],
  ['x-10.2.1.1', [bundle('10.2.1000001.77')], 'x:10.2.1.1', 'file name'],
  ['x-1.2', [bundle('0.0.0')], 'x:1.2', 'file name'],
  ['x-1.2', [manifestEntry({ 'Specification-Version': '4' })], 'x:1.2', 'file name'],
  ['x-1.2', [version('7.1'), pomEntry('o:inner:7.1'), pomEntry('o:more:7.1')], 'x:1.2', 'file name'],
]) {
  test(`${name}.jar is guessed to be ${coordinates}, from the ${evidence}`, async () => {
    const folder = await scratch({ [`${name}.jar`]: jarOf(...parts) });
    const report = await libraries(engine, scopeOf([addressIn(folder, '.')]), { repository: await scratch() });
    const [found] = report.libraries;
    assert.deepEqual([formatCoordinates(found), found.evidence, found.isGuess], [coordinates, evidence, true]);
  });
}
