import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratch } from '../support/scratch';
import { zipOf } from '../support/zip';

/** As in Electron, `fs` looks inside whatever is called `.asar`, and `original-fs` does not. */
const AS_ELECTRON = `
  const fs = require('node:fs');
  const original = { ...fs, promises: { ...fs.promises } };
  // Node's own functions call each other through fs. Electron has separate copies of them.
  let depth = 0;
  for (const [patched, plain] of [[fs, original], [fs.promises, original.promises]]) {
    for (const [name, call] of Object.entries(plain)) {
      if (typeof call !== 'function' || (patched === fs && !name.endsWith('Sync'))) continue;
      plain[name] = Object.assign((...args) => {
        depth++;
        try { return call(...args); } finally { depth--; }
      }, call);
      patched[name] = (...args) => {
        if (depth === 0 && String(args[0]).includes('.asar')) throw new Error('Invalid package');
        return call(...args);
      };
    }
  }
  Object.defineProperty(process, 'noAsar', { set() { throw new Error('that changes fs for other extensions'); } });
  const Module = require('node:module');
  const { _load: load, isBuiltin } = Module;
  Module.isBuiltin = (name) => name === 'original-fs' || isBuiltin(name);
  Module._load = (name, ...rest) => (name === 'original-fs' ? original : load(name, ...rest));
`;

test('under Electron, a file or folder that is called .asar is read and written like any other', async () => {
  const cwd = await scratch({ 'electron.cjs': AS_ELECTRON, 'in.asar/app.asar': zipOf({ 'lib.asar': 'needle' }) });
  function run(...args: string[]): string {
    const command = ['--require', join(cwd, 'electron.cjs'), join(__dirname, '../../dist/cli.js'), ...args];
    const { stdout, stderr, status } = spawnSync(process.execPath, command, { cwd, encoding: 'utf8' });
    assert.equal(status, 0, stderr);
    return stdout;
  }
  assert.match(run('find', '-se', 'app.asar', 'in.asar'), /app\.asar/);
  run('extract', join('in.asar', 'app.asar'), '-o', 'out.asar');
  assert.equal(run('cat', join('out.asar', 'lib.asar')), 'needle');
});
