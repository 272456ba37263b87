// An engine on the built worker, and short ways to ask it things.
import { join, relative, sep } from 'node:path';
import { after } from 'node:test';
import { fileAddress, formatAddress, parseAddress } from '../../src/archive/address';
import { Engine } from '../../src/engine/engine';
import { search } from '../../src/features/find/find';
import { scopeOf } from '../../src/search/scope';

export const BUNDLES = join(__dirname, '../../dist');

/** Closed after the test, or the file, in which it was made. */
export function testEngine(options = {}) {
  const engine = new Engine({
    bundles: BUNDLES,
    threads: 2,
    ...options,
    settings: { jdk: 'none', ...options.settings },
  });
  after(() => engine.close());
  return engine;
}

/** `text` is an address relative to `folder`. */
export function addressIn(folder, text) {
  const { file, steps } = parseAddress(text);
  return { file: join(folder, file), steps };
}

export function relativeAddress(folder, { file, steps }) {
  return formatAddress({ file: relative(folder, file).replaceAll(sep, '/'), steps });
}

export function named(term, options = {}) {
  return { names: [{ term, mode: 'contains', ignoreCase: false, wholePath: false, ...options }] };
}

export function containing(pattern, options = {}) {
  return { names: [], content: { pattern, regex: false, ignoreCase: false, wholeWord: false, maxHits: 1, ...options } };
}

/** Searches `folder`. Addresses are relative to it, and a problem reads `address: kind: message`. */
export async function searchIn(engine, folder, query = { names: [] }, scope = {}) {
  const found = { addresses: [], matches: [], problems: [] };
  for await (const { values } of search(engine, scopeOf(scope.starts ?? [fileAddress(folder)], scope), query)) {
    for (const value of values) {
      if (value.type === 'problem') {
        const { address, kind, message } = value.problem;
        found.problems.push(`${relativeAddress(folder, address)}: ${kind}: ${message}`);
      } else {
        found.addresses.push(relativeAddress(folder, value.match.address));
        found.matches.push({ ...value.match, index: value.index });
      }
    }
  }
  return found;
}
