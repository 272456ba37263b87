// Copies of the build with code added, so that a test can hold a run at one point and need not race it.
import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { scratch } from './scratch';

/** The `#!` line and the directive have to stay first. */
const PROLOGUE = /^(?:#!.*\n)?(?:"use strict";)?/;

/**
 * Code to put `after` and `before` that of each file. A bundle takes its functions from Node's modules as it loads, so
 * a patch to those goes before it. The copy has no decompiler unless it is given one.
 */
export async function patchedBundles(after, before = {}) {
  const folder = await scratch();
  const filter = (path) => !/^run-slicer|^(vf|cfr)\.wasm$|\.(map|partial)$/.test(basename(path));
  cpSync(join(__dirname, '../../dist'), folder, { recursive: true, filter });
  for (const [file, code] of Object.entries(after)) appendFileSync(join(folder, file), `\n${code}\n`);
  for (const [file, code] of Object.entries(before)) {
    const text = readFileSync(join(folder, file), 'utf8');
    writeFileSync(
      join(folder, file),
      text.replace(PROLOGUE, (prologue) => `${prologue}${code}\n`),
    );
  }
  return folder;
}

/** A Vineflower that never answers. */
export const STUCK_DECOMPILER = {
  'vendor/run-slicer-vf-vf-runtime.js': 'exports.decompile = () => new Promise(() => {});',
};

/** Reaches the code that asks `process.platform` when it runs, but not Node's own modules. */
export const AS_WINDOWS = "Object.defineProperty(process, 'platform', { value: 'win32' });";
