// Checks the zips that Jardive writes with three other readers, at the sizes where zip64 begins.
//
//   npm run verify:zips [-- --large]
//
// It needs unzip, python3 and java (17 or later) on PATH. --large also passes 4 GiB, and takes 9 GB of disk.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { closeSync, openSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { runScript } from '../../scripts/runScript';
import { CLI } from '../support/cli';
import { largeZip } from '../support/largeZip';
import { scratch } from '../support/scratch';
import { rawZip } from '../support/zip';

const MIB = 1024 * 1024;
const MEASURE = `process.on('exit', () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  console.log(((userCPUTime + systemCPUTime) / 1e6).toFixed(1) + ' s of processor time, ' + (maxRSS >> 10) + ' MiB');
});`;
const PYTHON = `import sys, zipfile
archive = zipfile.ZipFile(sys.argv[1])
assert archive.testzip() is None
print(len(archive.infolist()), sum(entry.file_size for entry in archive.infolist()))`;
/** ZipFile reads the directory, and ZipInputStream only the local headers. */
const JAVA = `import java.io.*;
import java.util.zip.*;
class Check {
  public static void main(String[] args) throws IOException {
    long count = 0, size = 0;
    try (var in = new ZipInputStream(new BufferedInputStream(new FileInputStream(args[0])))) {
      for (; in.getNextEntry() != null; count++) size += in.transferTo(OutputStream.nullOutputStream());
    }
    try (var zip = new ZipFile(args[0])) {
      long read = 0;
      for (var entry : zip.stream().toList()) read += zip.getInputStream(entry).transferTo(OutputStream.nullOutputStream());
      if (zip.size() != count || read != size) throw new AssertionError("ZipFile and ZipInputStream disagree");
    }
    System.out.println(count + " " + size);
  }
}`;

runScript(async () => {
  const text = (number) => `the text of entry ${number}\n`.repeat(number % 40);
  for (const count of [3, 65_535, 66_000]) {
    const entries = Array.from({ length: count }, (_, number) => ({ name: `größe/${number}`, content: text(number) }));
    const size = entries.reduce((sum, { content }) => sum + content.length, 0);
    await check(`${count} entries`, [rawZip(entries, { zip64: true })], count, size);
  }
  if (!process.argv.includes('--large')) return;
  // Noise does not shrink, so the entry behind it starts beyond 4 GiB. Its repeats lie too far apart for deflate.
  const content = Array(4100).fill(randomBytes(MIB));
  const entries = [
    { name: 'large', content },
    { name: 'behind', content: [Buffer.from('end')] },
  ];
  await check('an entry of 4.004 GiB, and one behind it', largeZip(entries), 2, 4100 * MIB + 3);
});

async function check(title, pieces, count, size) {
  const cwd = await scratch({ 'measure.cjs': MEASURE, 'Check.java': JAVA });
  const input = openSync(join(cwd, 'in.zip'), 'w');
  for (const piece of pieces) writeSync(input, piece);
  closeSync(input);
  const run = (program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8' }).trim();
  const cost = run(process.execPath, '-r', './measure.cjs', CLI, 'extract', 'in.zip', '-o', 'out.zip')
    .split('\n')
    .at(-1);
  const unzip = spawnSync('unzip', ['-tq', 'out.zip'], { cwd, encoding: 'utf8' });
  assert.deepEqual([unzip.status, unzip.stderr], [0, '']);
  assert.match(run('unzip', '-Zt', 'out.zip'), new RegExp(`^${count} files, ${size} bytes uncompressed`));
  assert.equal(run('python3', '-c', PYTHON, 'out.zip'), `${count} ${size}`);
  assert.equal(run('java', 'Check.java', 'out.zip'), `${count} ${size}`);
  console.log(`${title}: ${statSync(join(cwd, 'out.zip')).size} bytes in ${cost}; unzip, Python and Java agree`);
}
