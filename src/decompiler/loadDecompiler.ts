// Loads a decompiler once: its WebAssembly build where the runtime has WebAssembly GC, else its JavaScript build.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { decompile as cfr } from '@run-slicer/cfr';
import type { DecompilerName } from '../java/source/classText';
import { type ClassSource, classSource } from './classSource';
import type { Draft, Request } from './protocol';
import { runVineflower } from './runVineflower';

export type Decompile = (request: Request) => Promise<Draft>;

const BUILDS = {
  vineflower: {
    wasm: 'vf.wasm',
    wasmRuntime: () => import('@run-slicer/vf/vf.wasm-runtime.js'),
    script: () => import('@run-slicer/vf/vf.runtime.js'),
    run: runVineflower,
  },
  cfr: {
    wasm: 'cfr.wasm',
    wasmRuntime: () => import('@run-slicer/cfr/cfr.wasm-runtime.js'),
    script: () => import('@run-slicer/cfr/cfr.runtime.js'),
    run: runCfr,
  },
};

/** That of Node 22. Electron pairs an older Node with a newer V8, so Node's own version does not tell. */
const FIRST_V8_WITH_WASM_GC = 12;

const loaded: Partial<Record<DecompilerName, Promise<Decompile>>> = {};

export function loadDecompiler(name: DecompilerName): Promise<Decompile> {
  return (loaded[name] ??= load(name));
}

async function load(name: DecompilerName): Promise<Decompile> {
  const { wasm, wasmRuntime, script, run } = BUILDS[name];
  // Vineflower asks the browser for its number of cores, and Node 20 has no `navigator`.
  if (!('navigator' in globalThis)) Object.assign(globalThis, { navigator: { hardwareConcurrency: 1 } });
  const fromWasm = async (): Promise<{ decompile: unknown }> =>
    (await (await wasmRuntime()).load(readFileSync(join(__dirname, 'vendor', wasm)))).exports;
  const hasWasmGc = parseInt(process.versions.v8) >= FIRST_V8_WITH_WASM_GC;
  const { decompile } = await (hasWasmGc ? fromWasm().catch(script) : script());
  return (request) => run(decompile as never, request, classSource(request));
}

const OPTIONS = { hideutf: 'false', showversion: 'false', sealed: 'true' };

/** It lists the classes that it could not load, which without a JDK are all of `java.*`. */
const BANNER = /^\/\*\n \* Decompiled with CFR[^]*?\*\/\n/;
const FAILURE_MARK = /^ *\* Exception decompiling$/gm;

async function runCfr(decompile: typeof cfr, { name }: Request, source: ClassSource): Promise<Draft> {
  const text = Object.values(await decompile([name], { source, options: OPTIONS })).at(0);
  if (!text) throw new Error('it wrote nothing');
  return {
    text: text.replace(BANNER, ''),
    tokens: [],
    failures: text.match(FAILURE_MARK)?.length ?? 0,
    lineEnds: new Map(),
  };
}
