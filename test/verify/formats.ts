// `npm run verify:formats -- FOLDER`: for each .deb and .rpm there, Jardive's names and bytes must be those that `7z` or
// `bsdtar` extracts. The files of all packages are then packed in every way that these tools have, and compared again.
// It needs 7z, bsdtar, cpio, rpmbuild, xz and zip. A JDK's `lib/modules` after FOLDER is compared with `jimage extract`.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, readlinkSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, relative, resolve } from 'node:path';
import { runScript } from '../../scripts/runScript';

const PASSWORD = 'open sesame';
const FILTERS = ['BCJ', 'BCJ2', 'ARM', 'ARMT', 'ARM64', 'PPC', 'SPARC', 'IA64', 'RISCV', 'Delta:3', 'Swap4'];
const SEVEN_ZIP = [
  '',
  '-ms=off -mhc=off',
  '-ms=100k',
  ...['LZMA', 'Copy', 'Deflate', 'Deflate64', 'BZip2', 'PPMd', 'PPMd:o16:mem=1m', 'PPMd:o2'].map(
    (name) => `-m0=${name}`,
  ),
  ...FILTERS.map((filter) => `-mf=${filter}`),
  '-p"$PASSWORD"',
  '-p"$PASSWORD" -mhe=on -mf=BCJ2',
  '-p"$PASSWORD" -m0=Copy',
];
const RPM_SPEC = `Name: a\nVersion: 1\nRelease: 1\nSummary: a\nLicense: a\nAutoReqProv: no\n%description
%install\ncp -a %{tree}/* %{buildroot}\n%files\n/*\n`;
const RPM_FLAGS = `--quiet -D "_topdir $OUT/../rpm" -D "_rpmdir $OUT" -D '_rpmfilename a.rpm' -D "tree $PWD"`;

const WITH_7Z = '7z x -snld20 -p"$PASSWORD" "$FILE"';
const WITH_BSDTAR = 'bsdtar xf "$FILE"';

/** The file to open, a command that packs the current folder into `$OUT`, and one that extracts `$FILE`. */
const WAYS: (readonly [file: string, pack: string, extract: string])[] = [
  ...SEVEN_ZIP.map((flags) => ['a.7z', `7z a -mx1 -snl ${flags} "$OUT/a.7z" .`, WITH_7Z] as const),
  ['a.7z', 'bsdtar --format 7zip --options compression-level=1 -cf "$OUT/a.7z" .', WITH_BSDTAR],
  ['a.7z.001', '7z a -mx1 -snl -v300k "$OUT/a.7z" .', WITH_7Z],
  ['a.zip.001', '7z a -mx1 -snl -v300k "$OUT/a.zip" .', WITH_7Z],
  ['a.zip', 'zip -qry1 -s 300k "$OUT/a.zip" .', WITH_7Z],
  ['a.z02', 'zip -qry0 -fz -s 300k "$OUT/a.zip" .', WITH_7Z.replace('"$FILE"', '"$OUT/a.zip"')],
  ['a.zip', 'zip -qry1 -P "$PASSWORD" "$OUT/a.zip" .', WITH_7Z],
  ...['ZipCrypto', 'AES128', 'AES192', 'AES256 -mm=LZMA'].map(
    (cipher) => ['a.zip', `7z a -mx1 -snl -p"$PASSWORD" -mem=${cipher} "$OUT/a.zip" .`, WITH_7Z] as const,
  ),
  ['a.zip', 'bsdtar --options zip:encryption=aes256 --passphrase "$PASSWORD" -acf "$OUT/a.zip" *', WITH_7Z],
  ...['newc', 'crc', 'odc', 'bin'].map(
    (form) => ['a.cpio', `find . | cpio -o -H ${form} >"$OUT/a.cpio"`, WITH_BSDTAR] as const,
  ),
  ['a.tar.xz', 'bsdtar cf - . | xz --delta=dist=2 --arm64 --x86 --lzma2=preset=0 >"$OUT/a.tar.xz"', WITH_BSDTAR],
  ['a.tar.lzma', 'bsdtar cf - . | xz -0 -F lzma >"$OUT/a.tar.lzma"', WITH_BSDTAR],
  ...['w1.gzdio', 'w1.bzdio', 'w0.xzdio', 'w1.lzdio', 'w1.zstdio', 'w0.ufdio'].map((payload) => {
    const flags = `${RPM_FLAGS} -D '_binary_payload ${payload}' -D '__os_install_post %nil' -D '_build_id_links none'`;
    return ['a.rpm', `rpmbuild -bb ${flags} "$OUT/../a.spec"`, WITH_BSDTAR] as const;
  }),
];

const scratch = mkdtempSync(join(tmpdir(), 'jardive-formats-'));
const total = { archives: 0, entries: 0, wrong: 0 };

function emptyFolder(name: string): string {
  rmSync(join(scratch, name), { recursive: true, force: true });
  return mkdirSync(join(scratch, name), { recursive: true })!;
}

function shell(command: string, cwd: string, FILE = ''): void {
  const env = { ...process.env, LC_ALL: 'C.UTF-8', PASSWORD, OUT: join(scratch, 'packed'), FILE };
  execFileSync('sh', ['-c', command], { cwd, env, stdio: 'pipe' });
}

/** A link's content is the path that it points to. 7z rewrites absolute ones, so the packed files have none. */
function hashesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((file) => !file.isDirectory())
    .map((file) => {
      const path = join(file.parentPath, file.name);
      const hash = createHash('sha1').update(file.isFile() ? readFileSync(path) : readlinkSync(path));
      return `${relative(folder, path)} ${hash.digest('hex')}`;
    });
}

function hashesOf(archive: string): string[] {
  const flags = ['--json', '-vv', '-a', '-ma', '1', '--password-file', join(scratch, 'passwords')];
  const cli = join(__dirname, '../../dist/cli.js');
  const lines = execFileSync(process.execPath, [cli, 'find', ...flags, archive], {
    maxBuffer: Infinity,
    stdio: 'pipe',
  });
  const rows = lines
    .toString()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  return rows
    .filter(({ chain, kind }) => chain.length === 2 && kind !== 'directory')
    .map((row) => `${row.chain[1]} ${row.sha1}`);
}

function compare(title: string, archive: string, extract: string): string {
  const folder = emptyFolder('extracted');
  shell(extract, folder, archive);
  const expected = new Set(hashesIn(folder));
  let fault: string | undefined;
  try {
    const actual = hashesOf(archive);
    fault = actual.find((line) => !expected.has(line));
    if (actual.length !== expected.size) fault ??= `${actual.length} entries`;
  } catch (error) {
    fault = (error as Error).message.slice(0, 600);
  }
  console.log(`${fault ? 'DIFFERS' : 'equal'}: ${title}, ${expected.size} entries${fault ? `: ${fault}` : ''}`);
  total.archives++;
  total.entries += expected.size;
  total.wrong += fault ? 1 : 0;
  return folder;
}

runScript(async () => {
  try {
    const [folder, ...images] = process.argv.slice(2).map((path) => resolve(path));
    const packages = folder ? readdirSync(folder).filter((name) => /\.(deb|rpm)$/.test(name)) : [];
    if (packages.length === 0) throw new Error('name a folder with packages, as `apt-get download` gives them');
    writeFileSync(join(scratch, 'passwords'), `wrong\n${PASSWORD}\n`);
    writeFileSync(join(scratch, 'a.spec'), RPM_SPEC);
    const tree = emptyFolder('tree');
    for (const name of packages) {
      const extracted = compare(name, join(folder, name), WITH_BSDTAR);
      shell(name.endsWith('.deb') ? 'bsdtar xf "$FILE"/data.tar*' : 'cp -a "$FILE"/* .', tree, extracted);
    }
    shell('find . -type l -lname "/*" -delete; ln "$(find . -type f | head -1)" hard-link', tree);
    for (const library of hashesIn(tree).flatMap((line) => /^(.*\.a) /.exec(line)?.[1] ?? [])) {
      compare(basename(library), join(tree, library), '7z x "$FILE" && rm -f [12].txt');
    }
    for (const [file, pack, extract] of WAYS) {
      const packed = emptyFolder('packed');
      shell(pack, tree);
      compare(pack.replace(RPM_FLAGS, ''), join(packed, file), extract);
    }
    for (const image of images) compare(image, image, 'jimage extract "$FILE"');
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  console.log(`${total.archives} archives, ${total.entries} entries`);
  if (total.wrong > 0) throw new Error(`${total.wrong} archives differ`);
  console.log('all equal');
});
