// Builds dist/: one bundle for each entry point, and one for each package that is loaded on first use.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname } from 'node:path';
import * as esbuild from 'esbuild';
import { notices } from './scripts/notices.mjs';

const ENTRY_POINTS = {
  extension: 'src/extension.ts',
  index: 'src/index.ts',
  cli: 'src/cli.ts',
  mcp: 'src/mcp.ts',
  worker: 'src/worker.ts',
  workerProcess: 'src/engine/process/main.ts',
  decompiler: 'src/decompiler/main.ts',
};

/** The script of an archive's page, which brings its style sheet. */
const PAGE = 'src/features/info/editor/page/main.ts';

const ASSETS = ['node_modules/@run-slicer/vf/vf.wasm', 'node_modules/@run-slicer/cfr/cfr.wasm'];
const VENDOR_RECORD = '.cache/vendor.json';

const shared = {
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  outdir: 'dist',
  sourcemap: true,
  minify: true,
  supported: { 'dynamic-import': false },
  logLevel: 'warning',
  metafile: true,
  write: false,
};

/** A package that src/ loads with import() or require() gets its own file, so that start-up never parses it. */
function lazyPackages(found) {
  return {
    name: 'lazy-packages',
    setup(build) {
      build.onResolve({ filter: /^[^./]/ }, ({ path, kind, importer }) => {
        const lazy = kind === 'dynamic-import' || kind === 'require-call';
        if (!lazy || isBuiltin(path) || importer.includes('node_modules')) return undefined;
        const name = `vendor/${path.replace(/^@|\.js$/g, '').replace(/[/.]/g, '-')}`;
        found[name] = path;
        return { path: `./${name}.js`, external: true };
      });
    },
  };
}

/** Each `import * as vscode` would copy the whole API at activation. Behind one module, it is copied once. */
const vscodeOnce = {
  name: 'vscode-once',
  setup(build) {
    build.onResolve({ filter: /^vscode$/ }, ({ path, namespace }) =>
      namespace === 'once' ? { path, external: true } : { path, namespace: 'once' },
    );
    build.onLoad({ filter: /./, namespace: 'once' }, () => ({ contents: "export * from 'vscode';" }));
  },
};

/**
 * Electron's `fs` takes any `.asar` file for a folder. `process.noAsar` would switch that off for every extension in the
 * host, so the bundles use Electron's unpatched `original-fs` instead, wherever the source imports `fs`.
 * They ask for that module itself, because Electron's worker threads may lack `process.versions.electron`.
 */
const plainFs = {
  name: 'plain-fs',
  setup(build) {
    build.onResolve({ filter: /^(node:)?fs(\/promises)?$/ }, ({ path, namespace }) =>
      namespace === 'plain-fs' ? { path, external: true } : { path: path.replace('node:', ''), namespace: 'plain-fs' },
    );
    build.onResolve({ filter: /^original-fs$/ }, ({ path }) => ({ path, external: true }));
    build.onLoad({ filter: /./, namespace: 'plain-fs' }, async ({ path }) => {
      const names = Object.keys(await import(path)).filter((name) => name !== 'default');
      const contents = [
        `const fs = (require('node:module').isBuiltin('original-fs') ? require('original-fs') : require('node:fs'))`,
        path === 'fs' ? ';' : '.promises;',
        'export default fs; const named = (name) => fs[name];',
        // One export for each, so that those that nothing imports are left out.
        ...names.map((name) => `export const ${name} = /* @__PURE__ */ named('${name}');`),
      ];
      return { contents: contents.join('') };
    });
  },
};

/** A JSON file that is an entry point would become a module with named exports, where `require` gives the value itself. */
const jsonAsValue = {
  name: 'json-as-value',
  setup(build) {
    build.onLoad({ filter: /\.json$/ }, ({ path }) => ({ contents: `module.exports = ${readFileSync(path, 'utf8')}` }));
  },
};

/** By rename, so that a program that starts during a build never loads half a file. */
function writeIfChanged(path, content) {
  if (existsSync(path) && readFileSync(path).equals(Buffer.from(content))) return;
  mkdirSync(dirname(path), { recursive: true });
  const partial = `${path}.${process.pid}.partial`;
  writeFileSync(partial, content, { mode: content[0] === 0x23 && content[1] === 0x21 ? 0o755 : 0o644 });
  renameSync(partial, path);
}

async function build(options) {
  const { outputFiles, metafile } = await esbuild.build({ ...shared, ...options });
  for (const { path, contents } of outputFiles) writeIfChanged(path, contents);
  return { inputs: Object.keys(metafile.inputs), outputs: Object.keys(metafile.outputs) };
}

/** The packages are most of the work and hardly ever change, so they are built again only when something has. */
async function buildVendor(entryPoints) {
  const key = createHash('sha1')
    .update(readFileSync('esbuild.mjs'))
    .update(readFileSync(existsSync('package-lock.json') ? 'package-lock.json' : 'package.json'))
    .update(JSON.stringify(Object.entries(entryPoints).sort()))
    .digest('hex');
  const last = existsSync(VENDOR_RECORD) ? JSON.parse(readFileSync(VENDOR_RECORD, 'utf8')) : undefined;
  if (last?.key === key && last.outputs.every(existsSync)) return last;

  const { inputs, outputs } = await build({ entryPoints, sourcemap: false, logLevel: 'error', plugins: [jsonAsValue] });
  for (const asset of ASSETS) {
    outputs.push(`dist/vendor/${basename(asset)}`);
    writeIfChanged(outputs.at(-1), readFileSync(asset));
  }
  const record = { key, inputs: [...inputs, ...ASSETS], outputs };
  writeIfChanged(VENDOR_RECORD, JSON.stringify(record));
  return record;
}

// Each entry point has a build of its own, so that a mistake in one, which esbuild prints, leaves the others usable.
const lazy = {};
const builds = await Promise.allSettled([
  build({
    entryPoints: { 'page/main': PAGE },
    platform: 'browser',
    format: 'iife',
    target: 'chrome120',
    sourcemap: false,
  }),
  ...Object.entries(ENTRY_POINTS).map(([name, file]) =>
    build({ entryPoints: { [name]: file }, plugins: [vscodeOnce, plainFs, lazyPackages(lazy)] }),
  ),
]);
const vendor = await buildVendor(lazy);
const failure = builds.find(({ status }) => status === 'rejected')?.reason;
if (failure && !failure.errors) throw failure;
if (failure) process.exit(1);
writeIfChanged(
  'dist/THIRD-PARTY-NOTICES.txt',
  notices([vendor, ...builds.map(({ value }) => value)].flatMap(({ inputs }) => inputs)),
);
