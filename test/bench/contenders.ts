// Jardive and its peers as whole processes, each with the way to read the entries that it found.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { findProgram } from '../../scripts/vscode/programs';
import { CLI } from '../support/cli';
import { median } from './median';

const node = process.execPath;

/** Every contender runs in the folder that it searches. `found` turns a line into an address, or into nothing. */
export function jardive(...args) {
  const found = (line) => line.replace(/^\[\d+\] (\[line \d+, col \d+\] )?/, '').replace(/.*\/$/, '');
  return { label: `jardive ${args.join(' ')}`, command: [node, CLI, ...args], found };
}

export function jszip(mode, term) {
  return { label: 'JSZip', command: [node, join(__dirname, 'jszipScan.mjs'), mode, term, '.'], found: (line) => line };
}

export function unzipLoop(term) {
  const loop =
    'find . -name "*.[jwe]ar" -o -name "*.zip" | while read -r f; do unzip -Z1 "$f" | grep -H --label="$f" "$1[^/]*$"; done';
  const found = (line) => line.replace(/^\.\//, '').replace(':', '#');
  return { label: 'unzip -Z1 loop', needs: 'unzip', command: ['sh', '-c', loop, 'sh', term], found };
}

/** Entering nested archives doubles its time, so it is asked to only where there are some. */
export function nestedUgrep(...args) {
  return { ...ugrep('--zmax=3', ...args), label: 'ugrep -z --zmax=3' };
}

export function ugrep(...args) {
  // It prints a.ear{b.war:c.jar:x}.
  const found = (line) => line.replace(/\{(.*)\}$/, (_, inner) => `#${inner.replaceAll(':', '#')}`);
  return {
    label: 'ugrep -z',
    needs: 'ugrep',
    command: ['ugrep', '-z', '-r', '-l', '-U', '--hidden', ...args],
    found,
  };
}

/** Its globs would also apply to the archives on disk, so it lists everything, and the names are picked from that. */
export function ugrepNames(term) {
  const all = nestedUgrep('');
  const isMatch = (address) => address.split(/[#/]/).at(-1).includes(term);
  return { ...all, found: (line) => (isMatch(all.found(line)) ? all.found(line) : '') };
}

export const emptyNode = { label: 'node -e 0', command: [node, '-e', '0'], found: (line) => line };

function execute(command, cwd, worstStatus = 1) {
  const stdio = ['ignore', 'pipe', 'pipe', 'pipe', 'pipe'];
  const options = { cwd, stdio, maxBuffer: 1 << 28, timeout: 600_000 };
  const { error, status, stderr, output } = spawnSync(node, [join(__dirname, 'launch.mjs'), ...command], options);
  // For grep and its like, 1 says that the last file had no match.
  if (error || status > worstStatus) throw new Error(`${command.join(' ')}: ${error ?? stderr}`);
  return { seconds: Number(output[4]), output };
}

/** The contenders take turns, so that a busy moment costs all of them. A slow one gets fewer turns. */
export function race(cwd, contenders, runs = 7, slowSeconds = 5) {
  const results = contenders.map((contender) => ({ ...contender, times: [], entries: undefined }));
  const present = results.filter(({ needs }) => !needs || findProgram(needs));
  for (let run = 0; run < runs; run++) {
    for (const result of present.filter(({ times }) => run < 3 || times[0] < slowSeconds)) {
      const { seconds, output } = execute(result.command, cwd);
      result.times.push(seconds);
      const addresses = output[1].toString().split('\n').map(result.found);
      result.entries = new Set(addresses.filter((address) => address.includes('#')));
    }
  }
  return results.map(({ label, times, entries }) => ({ label, seconds: median(times), entries }));
}

/** In MB, from a run of its own, because the preloaded script costs time. */
export function peakMemory(cwd, { command: [program, ...args] }) {
  const preload = ['--require', join(__dirname, 'peakMemory.cjs')];
  return (parseInt(execute([program, ...preload, ...args], cwd).output[3]) * 1024) / 1e6;
}

/** For work that takes too long to repeat. The seconds are the processor's, and the answer may be incomplete. */
export function measuredOnce(cwd, { command: [program, ...args] }) {
  const { output } = execute([program, '--require', join(__dirname, 'peakMemory.cjs'), ...args], cwd, 2);
  const [kibibytes, microseconds] = output[3].toString().split(' ').map(Number);
  assert.ok(output[1].length > 0, output[2].toString());
  return { seconds: microseconds / 1e6, megabytes: (kibibytes * 1024) / 1e6, printed: output[1].toString() };
}
