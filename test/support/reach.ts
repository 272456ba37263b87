// Small programs for the tests of what a check reaches. Each has a library `u` that uses an absent one, `c`.
import { join } from 'node:path';
import { fileAddress } from '../../src/archive/address';
import { checkClassPaths } from '../../src/features/check/checkClassPaths';
import { linkageRecords } from '../../src/features/check/record';
import { reportLines } from '../../src/features/check/reportLines';
import { defaultConstructor } from './classFile';
import { contextOf } from './inProcess';
import { INTERFACE, jarOf, jdkFiles, method } from './linkage';
import { scratch } from './scratch';

export const GO = 'invokestatic c/codec/Codec.go:()V';
export const SEND = 'invokestatic u/User.send:()V';
export const LICENCE = { 'META-INF/LICENSE': '' };
export const RUNNABLE = { name: 'java/lang/Runnable', access: INTERFACE, methods: [method('run', 'public abstract')] };

export const doing = (name, code, access = 'public static', more = {}) => ({
  name,
  access,
  code: ['line 7', ...code, 'return'],
  ...more,
});
export const main = (...code) => ({ name: 'a/Main', methods: [doing('main', code)] });
export const user = (...code) => ({ name: 'u/User', methods: [doing('send', code)] });
export const made = (name, code, more = {}) => ({
  name,
  methods: [defaultConstructor(), doing('run', code, 'public')],
  ...more,
});
export const sometimes = (...code) => ['iconst_0', 'ifeq end', ...code, 'end:'];
export const manifest = (...lines) => ({ 'META-INF/MANIFEST.MF': `${lines.join('\n')}\n` });
export const embeddedPom = (more = '') => ({
  'META-INF/maven/g/user/pom.properties': 'groupId=g\nartifactId=user\nversion=1\n',
  'META-INF/maven/g/user/pom.xml': `<project><modelVersion>4.0.0</modelVersion><groupId>g</groupId><artifactId>user</artifactId><version>1</version>
    <dependencies><dependency><groupId>h</groupId><artifactId>codec</artifactId><version>1</version>${more}</dependency></dependencies></project>`,
});

export async function checked(files, starts, more = {}) {
  const folder = await scratch({ ...jdkFiles(17, RUNNABLE), 'repository/': '', ...files });
  const repository = join(folder, 'repository');
  const options = { jdk: join(folder, 'jdk'), repository, scope: 'runtime' };
  const request = {
    checked: { starts: starts.map((it) => fileAddress(join(folder, it))), options },
    repository,
    all: true,
    ...more,
  };
  let last;
  for await (last of checkClassPaths(request, contextOf()));
  const { report } = last;
  const rows = linkageRecords(report);
  const verdict = [...new Set(rows.map(({ excuse }) => excuse ?? 'fails'))].sort().join();
  return { report, rows, verdict, lines: reportLines(report).map(({ text }) => text) };
}

export const withLibrary = (own, classes, resources = {}) =>
  checked({ 'app.jar': jarOf([own]), 'user-1.jar': jarOf(classes, { ...LICENCE, ...resources }) }, [
    'app.jar',
    'user-1.jar',
  ]);
export const verdictOn = async (...args) => (await withLibrary(...args)).verdict;
