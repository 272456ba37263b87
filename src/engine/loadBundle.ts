// Loads a bundle as `require` does, but with V8's code cache, which spares a short command a tenth of its time.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

/** The build writes `FILE.cache` with the Node that runs it. Any other V8 ignores that, and compiles as usual. */
export function loadBundle(file: string): { exports: unknown; script: Script } {
  const cachedData = existsSync(`${file}.cache`) ? readFileSync(`${file}.cache`) : undefined;
  const source = `(function (module, exports, require, __dirname) {${readFileSync(file, 'utf8')}\n})`;
  const script = new Script(source, { filename: file, cachedData });
  const module = { exports: {} };
  const run = script.runInThisContext() as (...args: unknown[]) => void;
  run(module, module.exports, createRequire(file), dirname(file));
  return { exports: module.exports, script };
}
