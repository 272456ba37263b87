import assert from 'node:assert/strict';
import { dirname, join, normalize } from 'node:path';
import { test } from 'node:test';
import ts from 'typescript';
import * as library from '../../dist/index.js';
import manifest from '../../package.json';
import { jardive } from '../support/cli';
import { COMMAND_IDS, EDITOR_IDS, EXPORTS, FLAGS, SETTINGS, TYPES, VIEW_IDS } from '../support/released';

const missing = (released, offered) => released.filter((name) => !offered.includes(name));

/** `-m, --max N` gives `-m VALUE` and `--max VALUE`. */
function spellings(flag) {
  const value = / [A-Z]/.test(flag) ? ' VALUE' : '';
  return flag.match(/(?<=^| )-[^\s,]+/g).map((spelling) => spelling + value);
}

test('the library has every released export', () => {
  const functions = Object.keys(library).filter((name) => typeof library[name] === 'function');
  assert.deepEqual(missing(EXPORTS, functions), []);
});

test("the library's declarations import only files that are shipped with them", () => {
  const { config } = ts.readConfigFile('tsconfig.types.json', (path) => ts.sys.readFile(path));
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const shipped = new Map<string, string>();
  ts.createProgram(fileNames, options).emit(undefined, (name, text) => shipped.set(normalize(name), text));
  const imported = [...shipped].flatMap(([name, text]) =>
    [...text.matchAll(/(?<=['"])\.\.?\/[^'"]+/g)].map(([path]) => join(dirname(name), `${path}.d.ts`)),
  );
  assert.ok(imported.length > 0);
  assert.deepEqual(missing(imported, [...shipped.keys()]), []);
});

test('the library has every released type, with its properties', () => {
  const options = { noLib: true, types: [], module: ts.ModuleKind.Preserve };
  const program = ts.createProgram(['src/index.ts'], options);
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile('src/index.ts')));
  const offered = exported.flatMap((symbol) => {
    const properties = checker.getDeclaredTypeOfSymbol(symbol).getProperties();
    return [symbol.name, ...properties.map(({ name }) => `${symbol.name}.${name}`)];
  });
  const released = Object.entries(TYPES).flatMap(([type, properties]) => [
    type,
    ...(properties.match(/\w+/g) ?? []).map((name) => `${type}.${name}`),
  ]);
  assert.deepEqual(missing(released, offered), []);
});

for (const [command, flags] of Object.entries(FLAGS)) {
  test(`${command} has every released flag, in each spelling`, async () => {
    const { stdout } = await jardive('.', command, '--help');
    const offered = stdout.match(/(?<=^ +)(-\S+, +)*--[\w-]+( [A-Z]\S*)?(?= {2}|$)/gm);
    assert.deepEqual(missing(flags.flatMap(spellings), offered.flatMap(spellings)), []);
  });
}

test('the extension contributes every released command, view, editor and setting', () => {
  const { commands, configuration, customEditors, views } = manifest.contributes;
  const ids = [
    ...commands.map(({ command }) => command),
    ...views.jardive.map(({ id }) => id),
    ...customEditors.map(({ viewType }) => `editor ${viewType}`),
  ];
  assert.deepEqual(missing([...COMMAND_IDS, ...VIEW_IDS, ...EDITOR_IDS.map((id) => `editor ${id}`)], ids), []);
  const settings = Object.assign({}, ...configuration.map(({ properties }) => properties));
  assert.deepEqual(Object.fromEntries(Object.keys(SETTINGS).map((name) => [name, settings[name]?.type])), SETTINGS);
});
