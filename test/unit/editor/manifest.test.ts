import assert from 'node:assert/strict';
import { test } from 'node:test';
import manifest from '../../../package.json';
import { DEFAULT_LIMITS } from '../../../src/archive/limits';
import { DEFAULT_SETTINGS } from '../../../src/archive/readContext';

const { commands, configuration, customEditors, keybindings, menus } = manifest.contributes;
const settings = Object.assign({}, ...configuration.map(({ properties }) => properties));

test("the settings' defaults are the engine's", () => {
  assert.deepEqual(settings['jardive.archiveSuffixes'].default, DEFAULT_SETTINGS.suffixes);
  assert.equal(settings['jardive.nameEncoding'].default, DEFAULT_SETTINGS.nameEncoding);
  for (const [limit, value] of Object.entries(DEFAULT_LIMITS))
    assert.equal(settings[`jardive.limits.${limit}`].default, value);
});

test("the Explorer's menu and the archive editor know every default suffix", () => {
  // Most `.har` files are HTTP archives, whose diffs and search hits must stay with the text editor.
  const claimed = DEFAULT_SETTINGS.suffixes.filter((suffix) => suffix !== 'har');
  assert.equal(customEditors[0].selector[0].filenamePattern, `*.{${claimed.join(',')}}`);
  // A menu sees only the last suffix of a name.
  const simple = DEFAULT_SETTINGS.suffixes.filter((suffix) => !suffix.includes('.'));
  assert.ok(menus['explorer/context'][0].when.includes(`(${simple.join('|')})`));
});

test('an untrusted workspace can set no limit', () => {
  const { restrictedConfigurations } = manifest.capabilities.untrustedWorkspaces;
  const limits = Object.keys(settings).filter((name) => name.startsWith('jardive.limits.'));
  assert.deepEqual(restrictedConfigurations, [
    'jardive.check.baseline',
    'jardive.classPath.repository',
    'jardive.followLinks',
    'jardive.jdk',
    ...limits,
  ]);
});

test('every menu item and key runs a command that has a title', () => {
  const titled = new Set(commands.map(({ command }) => command));
  const used = [...Object.values(menus).flat(), ...keybindings].flatMap(({ command }) => command ?? []);
  assert.deepEqual(
    used.filter((command) => !titled.has(command)),
    [],
  );
});
