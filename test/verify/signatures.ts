// Compares what `info` says of signatures with `jarsigner -verify`: on jars that jarsigner signs and this script spoils,
// on those that the tests sign, and on every signed jar in the local Maven repository.
//
//   npm run verify:signatures [-- FOLDER…]      in place of the repository; JAVA_HOME chooses the JDK
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import JSZip from 'jszip';
import { runScript } from '../../scripts/runScript';
import { jardive } from '../support/cli';
import { scratch } from '../support/scratch';
import { CONTENT, type Entry, SPOILS, type Signing, signed, verdictOf } from '../support/signedJar';
import { rawZip } from '../support/zip';

const KEYS = ['RSA', 'RSASSA-PSS', 'DSA', 'EC', 'Ed25519'];
const STORE = ['-keystore', 'keys', '-storepass', 'secret'];
const WAYS = [
  ['-sectionsonly'],
  ['-internalsf'],
  ['-sigalg', 'RSASSA-PSS'],
  ['-digestalg', 'SHA-512', '-sigalg', 'SHA512withRSA'],
  ['-digestalg', 'SHA3-256'],
  ['-digestalg', 'SHA-1'],
  ['-digestalg', 'MD5'],
  ['-sigalg', 'SHA1withRSA'],
  ['-sigalg', 'MD5withRSA'],
];
const BY_THE_TESTS: readonly Signing[] = [
  ...(['RSA', 'RSASSA-PSS', 'EC', 'short RSA'] as const).map((key) => ({ key })),
  { isDirect: true, lineEnd: '\n' },
  { usage: 0x20 },
  { digest: 'SHA1', entryDigest: 'SHA1', stamped: 2018 },
  { digest: 'SHA1', entryDigest: 'SHA1', stamped: 2019 },
  { stamped: 2018, isStampBorrowed: true },
];

/** Where Jardive is stricter on purpose, with what jarsigner says. */
const STRICTER: Record<string, string> = {
  'a section for a package is added': 'intact',
  'a second manifest is added': 'none',
  'the manifest is removed': 'none',
  'the block is cut short': 'none',
};

function jdkTool(folder: string, name: string, ...args: string[]): string {
  const program = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin', name) : name;
  const quick = ['-J-XX:TieredStopAtLevel=1', '-J-XX:+UseSerialGC', '-J-Duser.language=en'];
  const { error, status, stdout, stderr } = spawnSync(program, [...quick, ...args], { cwd: folder, encoding: 'utf8' });
  if (error) throw error;
  assert.ok(status === 0 || args[0] === '-verify', `${name} ${args.join(' ')}: ${stdout}${stderr}`);
  return stdout + stderr;
}

function stateIn(output: string): string {
  if (/SecurityException/.test(output)) return 'broken';
  if (/jar is unsigned|treated as unsigned|no manifest/.test(output)) return 'none';
  assert.match(output, /jar verified/);
  return /contains unsigned entries|signed entries for files that do not exist/.test(output) ? 'partial' : 'intact';
}

runScript(async () => {
  const folder = await scratch();
  const jars = new Map<string, { title: string; spoil?: string }>();
  const keep = (entries: readonly Entry[], title: string, spoil?: string): void => {
    const file = `${jars.size}.jar`;
    writeFileSync(join(folder, file), rawZip(entries));
    jars.set(file, { title, spoil });
  };
  const sign = async (entries: readonly Entry[], key: string, ...flags: string[]): Promise<Entry[]> => {
    writeFileSync(join(folder, 'work.jar'), rawZip(entries));
    jdkTool(folder, 'jarsigner', ...STORE, '-digestalg', 'SHA-256', ...flags, 'work.jar', key);
    const files = Object.values((await JSZip.loadAsync(readFileSync(join(folder, 'work.jar')))).files);
    return Promise.all(files.map(async (file) => ({ name: file.name, content: await file.async('nodebuffer') })));
  };
  const spoiled = (entries: readonly Entry[], spoil: string) =>
    SPOILS[spoil][0].reduce((all, step) => step(all), entries);

  for (const key of KEYS) {
    jdkTool(folder, 'keytool', '-genkeypair', ...STORE, '-alias', key, '-keyalg', key, '-dname', `CN=${key}, O=Acme`);
    const entries = await sign(CONTENT, key);
    // Only the block depends on the key.
    const spoils = Object.keys(SPOILS).filter(
      (it) => key === 'RSA' || /nothing|signature.* changed|an entry is changed$/.test(it),
    );
    for (const spoil of spoils) keep(spoiled(entries, spoil), `${key}: ${spoil}`, spoil);
  }
  for (const flags of WAYS) keep(await sign(CONTENT, 'RSA', ...flags), flags.join(' '));
  const first = await sign(CONTENT, 'RSA');
  for (const spoil of ['nothing is done', 'an entry is added', 'an entry is removed']) {
    const both = await sign(spoiled(first, spoil), 'EC');
    keep(both, `${spoil} between two signers`);
    keep(spoiled(both, 'an empty entry is filled'), `${spoil} between two signers, and an entry is changed`);
  }
  for (const how of BY_THE_TESTS) keep(signed(CONTENT, how), `the tests' ${JSON.stringify(how)}`);

  const made = jars.size;
  const roots =
    process.argv.length > 2 ? process.argv.slice(2).map((it) => resolve(it)) : [join(homedir(), '.m2/repository')];
  const found = await jardive(folder, 'find', '--json', '-ma', '1', '--path', '-sr', '^META-INF/[^/]+\\.SF$', ...roots);
  for (const { chain } of found.rows()) jars.set(chain[0], { title: chain[0] });
  assert.ok(jars.size > made, `there is no signed jar in ${roots.join(', ')}`);

  const rows = (await jardive(folder, 'info', '--json', ...jars.keys())).rows();
  assert.equal(rows.length, jars.size);
  const counts = { alike: 0, stricter: 0, wrong: 0 };
  for (const [at, [file, { title, spoil }]] of [...jars].entries()) {
    const { signature, signers, signatureDetails: details } = rows[at];
    const output = jdkTool(folder, 'jarsigner', '-verify', '-verbose:summary', file);
    const theirs = stateIn(output);
    const entries = ['changed', 'missing', 'unsigned'].flatMap((state) =>
      details[state].map((name) => ({ state, name })),
    );
    const ours = verdictOf(signature, entries);
    const named = [...output.matchAll(/^- Signed by "(.*)"$/gm)].map(([, name]) => name);
    const isSameSigner = signature !== 'intact' || String(signers.toSorted()) === String(named.sort());
    const isRight = isSameSigner && (!spoil || ours === SPOILS[spoil][1]) && theirs === (STRICTER[spoil] ?? signature);
    const result = !isRight ? 'wrong' : theirs === signature ? 'alike' : 'stricter';
    counts[result]++;
    if (result !== 'alike')
      console.log(`${result}: ${title}: ${ours}; jarsigner: ${theirs}${isRight ? '' : `\n${output}`}`);
  }
  console.log(
    `${made} jars made here and ${jars.size - made} real ones: ${counts.alike} alike, ${counts.stricter} stricter on purpose, ${counts.wrong} wrong`,
  );
  if (counts.wrong > 0) process.exitCode = 1;
});
