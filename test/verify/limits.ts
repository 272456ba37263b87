// `npm run verify:limits [-- FILTER...]`: builds hostile and large archives, and measures the command line on them.
// It needs 6 GB of temporary space.
import { spawnSync } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import { closeSync, openSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { runScript } from '../../scripts/runScript';
import { deepZip, overlappingZip, selfContainingZip, wideBomb } from '../support/bombs';
import { compress } from '../support/compress';
import { type Pieces, crcOfPieces, deflatePieces, largeZip, sizeOf } from '../support/largeZip';
import { scratch } from '../support/scratch';
import { bytesOf, wrap7z } from '../support/sevenZip';
import { buildTar, sparseMember } from '../support/tar';
import { fields, rawZip } from '../support/zip';

interface Case {
  readonly file: string;
  readonly build: () => Buffer | Pieces | Promise<Pieces>;
  /** What a hostile file is refused with. A large one has none: the needle at its end must be found. */
  readonly refusal?: RegExp;
  /** Its harm lies in content, which a search by name does not read. */
  readonly hasHarmlessNames?: boolean;
}

const MIB = 1024 * 1024;
const HOSTILE = { seconds: 10, bytes: 1024 * MIB };
const LARGE = { seconds: Infinity, bytes: 400e6 };
const CLI = join(__dirname, '../../dist/cli.js');
const REPORT_USAGE = `process.on('exit', () => require('fs').writeSync(3, JSON.stringify(process.resourceUsage())));`;

const NEEDLE = { name: 'needle.txt', content: [Buffer.from('the-needle\n')] };
const ZEROS = Buffer.alloc(MIB);
const NOISE = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(ZEROS);
const LOG = Buffer.alloc(MIB, Array.from({ length: 9999 }, (_, line) => `INFO request ${line ** 3} served\n`).join(''));

const times = <T>(count: number, make: (index: number) => T): T[] => Array.from({ length: count }, (_, at) => make(at));
const repeated = (count: number, piece: Buffer): Pieces => times(count, () => piece);
const noise = (count: number) => times(count, (index) => ({ name: `${index}.bin`, content: [NOISE] }));
const hugeEntry = (mebibytes: number): Pieces =>
  largeZip([{ name: NEEDLE.name, content: [...repeated(mebibytes, LOG), ...NEEDLE.content], method: 8 }]);

function gzipped(pieces: Pieces): Pieces {
  const trailer = fields([4, crcOfPieces(pieces)], [4, sizeOf(pieces)]);
  return [gzipSync('').subarray(0, 10), ...deflatePieces(pieces), trailer];
}

/** The entry claims `size`, and holds a gibibyte. */
function lyingZip(size: number): Buffer {
  const packed = Buffer.concat(deflatePieces(repeated(1024, ZEROS)));
  return rawZip([{ name: 'lie.jar', method: 8, packed, size }], { zip64: true });
}

function tarBomb(levels: number): Buffer {
  const content = levels > 1 ? tarBomb(levels - 1) : gzipSync('leaf');
  return gzipSync(buildTar(times(16, (index) => ({ name: `${index}.gz`, content }))));
}

/** Two files of a gibibyte each, in one block of zstd. */
async function solidBomb(): Promise<Buffer> {
  const data = Buffer.concat(repeated(2048, await compress('zstd', ZEROS)));
  const block = [7, 11, 1, 0, 1, 4, Buffer.from('04f71101', 'hex'), 12, 2048 * MIB, 0];
  return wrap7z(data, bytesOf([1, 4, 6, 0, 1, 9, data.length, 0], block, [8, 13, 2, 9, 1024 * MIB, 0, 0, 5, 2, 0, 0]));
}

/** Its header lists a block of no bytes for each file, and there is one file too many. */
function manyBlocks(count: number): Buffer {
  const blocks = [7, 11, count, 0, Buffer.alloc(3 * count, '010100', 'hex'), 12, Buffer.alloc(count), 0];
  return wrap7z(
    Buffer.alloc(0),
    bytesOf([1, 4, 6, 0, count, 9, Buffer.alloc(count), 0], blocks, [0, 5, count + 1, 0, 0]),
  );
}

const zeros = (): Buffer => Buffer.concat(largeZip([{ name: 'zeros', content: repeated(256, ZEROS), method: 8 }]));
const ENTRIES = /--max-entries/;
const INFLATION = /--max-inflation/;
const EITHER = /--max-(entries|inflation)/;

const CASES: readonly Case[] = [
  { file: 'self-containing.zip', build: selfContainingZip, refusal: /contains itself/ },
  { file: '200-levels.zip', build: () => deepZip(200), refusal: /--max-nesting/ },
  { file: 'wide-identical.zip', build: () => wideBomb(16, 6), refusal: EITHER },
  { file: 'wide-distinct.zip', build: () => wideBomb(16, 6, { distinct: true }), refusal: EITHER },
  { file: 'narrow-distinct.zip', build: () => wideBomb(3, 15, { distinct: true }), refusal: EITHER },
  { file: 'wide-of-zeros.zip', build: () => wideBomb(16, 5, { leaf: zeros() }), refusal: EITHER },
  {
    file: 'wide-of-names.zip',
    build: () => wideBomb(16, 2, { leaf: rawZip(times(10_000, (index) => ({ name: `${index}` }))) }),
    refusal: ENTRIES,
  },
  { file: 'wide-of-tars.tgz', build: () => tarBomb(6), refusal: EITHER },
  {
    file: 'overlapping.zip',
    build: () =>
      overlappingZip(20_000, {
        method: 8,
        packed: Buffer.concat(deflatePieces(repeated(64, ZEROS))),
        size: 64 * MIB,
        content: '',
      }),
    refusal: /overlap/,
  },
  { file: 'claims-too-little.zip', build: () => lyingZip(100), refusal: /wrong size/ },
  { file: 'claims-too-much.zip', build: () => lyingZip(2 ** 50), refusal: /wrong size/ },
  {
    file: 'gzip-bomb.gz.gz',
    build: () => gzipped([Buffer.concat(gzipped(repeated(2048, ZEROS)))]),
    refusal: INFLATION,
  },
  { file: 'empty-members.gz', build: () => repeated(50_000, gzipSync('')), refusal: /nearly empty members/ },
  {
    file: 'xz-bomb.xz.gz',
    build: async () => gzipped([Buffer.concat(repeated(2048, await compress('xz', ZEROS)))]),
    refusal: INFLATION,
  },
  { file: 'zstd-bomb.zst', build: async () => repeated(2048, await compress('zstd', ZEROS)), refusal: INFLATION },
  {
    file: 'sparse-bomb.tar',
    build: () => sparseMember({ name: 'holes', size: 2 ** 40, pieces: [[0, 'x']] }, '1.0'),
    refusal: INFLATION,
    hasHarmlessNames: true,
  },
  { file: 'solid-bomb.7z', build: solidBomb, refusal: INFLATION },
  { file: 'many-blocks.7z', build: () => manyBlocks(2_000_000), refusal: ENTRIES },
  { file: '5-GiB-archive.zip', build: () => largeZip([...noise(5120), NEEDLE]) },
  { file: '2-GiB-entry.zip', build: () => hugeEntry(2048) },
  { file: '4.5-GiB-entry.zip', build: () => hugeEntry(4608) },
  {
    file: '1-GiB-deflated-war.ear',
    build() {
      const jars = times(128, (index) => ({ name: `lib/${index}.jar`, content: largeZip(noise(8)) }));
      return largeZip([{ name: 'web.war', content: largeZip([...jars, NEEDLE]), method: 8 }]);
    },
  },
];

function measure(folder: string, { file, refusal, hasHarmlessNames }: Case, by: 'name' | 'content') {
  const temporary = join(folder, 'tmp');
  const query = by === 'name' ? ['needle'] : ['-a', '-c', 'the-needle'];
  const started = performance.now();
  const { output, status } = spawnSync(
    process.execPath,
    ['-r', './usage.cjs', CLI, 'find', ...query, file, 'after.jar'],
    {
      cwd: folder,
      env: { ...process.env, TMPDIR: temporary, TEMP: temporary },
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
      encoding: 'utf8',
      timeout: 600_000,
      killSignal: 'SIGKILL',
    },
  );
  const seconds = (performance.now() - started) / 1000;
  const [, stdout, stderr, usage] = output;
  const { maxRSS = NaN, userCPUTime, systemCPUTime } = JSON.parse(usage || '{}');
  const bounds = refusal ? HOSTILE : LARGE;
  const isRefused = refusal && !(hasHarmlessNames && by === 'name');
  const checks = {
    [`status ${status}: ${stderr.slice(0, 200)}`]: isRefused ? status === 2 && refusal.test(stderr) : status === 0,
    'a needle was missed': stdout.match(/#needle\.txt$/gm)?.length === (refusal ? 1 : 2),
    'too slow': seconds <= bounds.seconds,
    'too much memory': maxRSS * 1024 <= bounds.bytes,
    'temporary files were left': readdirSync(temporary).length === 0,
  };
  const faults = Object.keys(checks).filter((fault) => !checks[fault]);
  const cpu = ((userCPUTime + systemCPUTime) / 1e6).toFixed(1);
  const figures = `${seconds.toFixed(1).padStart(6)} s ${cpu.padStart(6)} s CPU ${((maxRSS * 1024) / 1e6).toFixed(0).padStart(5)} MB`;
  console.log(`${file.padEnd(24)} by ${by.padEnd(8)}${figures}  ${faults.join('; ') || 'ok'}`);
  return faults.length === 0;
}

runScript(async () => {
  const filters = process.argv.slice(2);
  const cases = CASES.filter(({ file }) => filters.length === 0 || filters.some((filter) => file.includes(filter)));
  if (cases.length === 0) throw new Error(`no case matches ${filters.join(' or ')}`);
  const folder = await scratch({
    'tmp/': '',
    'usage.cjs': REPORT_USAGE,
    'after.jar': Buffer.concat(largeZip([NEEDLE])),
  });
  const passes: boolean[] = [];
  for (const current of cases) {
    const path = join(folder, current.file);
    const descriptor = openSync(path, 'w');
    for (const piece of [await current.build()].flat()) writeFileSync(descriptor, piece);
    closeSync(descriptor);
    passes.push(measure(folder, current, 'name'), measure(folder, current, 'content'));
    rmSync(path);
  }
  if (passes.includes(false))
    throw new Error(`${passes.filter((passed) => !passed).length} of ${passes.length} runs failed`);
});
