// The command line, the library and the agents offer the same operations, and give the same answers.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, test } from 'node:test';
import * as library from '../../dist/index.js';
import { contributes } from '../../package.json';
import { LIBRARY_OPTIONS, allOperations, libraryOptions } from '../../scripts/libraryOptions';
import { COMMANDS } from '../../src/cli';
import { flagsOf } from '../../src/cli/flags';
import { inWords, offeredTo } from '../../src/operation/option';
import { WALK } from '../../src/operation/sharedOptions';
import { jardive } from '../support/cli';
import { QUESTIONS, faceFiles } from '../support/faces';
import { startServer } from '../support/mcp';
import { scratch } from '../support/scratch';

const OPERATIONS = allOperations();

/** The command and the tools of each operation. The library's function has the operation's name. */
const FACES = {
  find: ['find', 'find_text', 'find_entry'],
  which: ['which', 'which_class'],
  symbols: ['symbols', 'find_symbol'],
  usages: ['refs', 'find_usages'],
  subtypes: ['subtypes', 'find_subtypes'],
  classPath: ['classpath', 'class_path'],
  readClass: ['cat', 'read'],
  extract: ['extract'],
  check: ['check', 'check_linkage'],
  duplicates: ['duplicates'],
  compare: ['diff', 'compare'],
  compareApi: ['diff', 'compare'],
  info: ['info', 'archive_info'],
  libraries: ['libraries', 'libraries'],
};
const COMMANDS_ONLY = {
  index: 'it keeps a cache that every face uses, and answers no question',
  mcp: "it is the agents' face",
};
const ASKED_ELSEWHERE = { readClass: 'catClass.test.ts', extract: 'extract.test.ts' };

const words = (text = '') => text.split(' ').filter(Boolean);

test('every operation and option is in every face, or says why not', async (context) => {
  const { tools } = await (await startServer(await scratch())).client.listTools();
  const offered = Object.values(FACES);
  assert.deepEqual(Object.keys(OPERATIONS).sort(), Object.keys(FACES).sort());
  assert.deepEqual(
    new Set(Object.keys(COMMANDS)),
    new Set([...offered.map(([it]) => it), ...Object.keys(COMMANDS_ONLY)]),
  );
  assert.deepEqual(new Set(tools.map(({ name }) => name)), new Set(offered.flatMap(([, ...names]) => names)));

  for (const [name, { options, notFor = {} }] of Object.entries(OPERATIONS)) {
    await context.test(name, async () => {
      const [commandName, toolName] = FACES[name];
      assert.equal(typeof library[name] === 'function', !notFor.library, 'in the library');
      assert.equal(toolName !== undefined, !notFor.agents, 'for agents');

      const { command } = await COMMANDS[commandName]();
      const flagged = flagsOf(command.options).flatMap(({ key, also = {} }) => [key, ...Object.keys(also)]);
      for (const [key] of offeredTo('cli', options)) {
        assert.ok(flagged.includes(key) || command.options[key]?.isRequired, `${key} has no flag`);
      }
      const schema = tools.find((tool) => tool.name === toolName)?.inputSchema;
      for (const [key, { argument = inWords(key, '_') }] of schema ? offeredTo('agents', options) : []) {
        assert.ok(schema.properties[argument]?.description, `${toolName} has no ${argument}`);
      }
    });
  }
});

test("the types of the library's options are those of the declarations; npm run reference renews them", async () => {
  assert.equal(readFileSync(LIBRARY_OPTIONS, 'utf8'), await libraryOptions());
});

test("the editor's settings have the defaults that are declared", () => {
  const settings = Object.assign({}, ...contributes.configuration.map(({ properties }) => properties));
  const keys = {
    folderDepth: '',
    followLinks: '',
    nameEncoding: '',
    salvage: '',
    archiveDepth: 'search.',
    scope: 'classPath.',
  };
  for (const [key, section] of Object.entries(keys)) {
    assert.equal(settings[`jardive.${section}${key}`].default, WALK[key].default ?? false, key);
  }
});

test("each of an operation's own options is tried, in every face that has it", () => {
  for (const [name, { options, notFor }] of Object.entries(OPERATIONS).filter(([name]) => !ASKED_ELSEWHERE[name])) {
    assert.ok(QUESTIONS[name]?.length > 0, `nothing is asked of ${name}`);
    for (const [key, option] of Object.entries(options).filter(([key]) => !(key in WALK))) {
      const asked = QUESTIONS[name].filter(({ tries }) => words(tries).includes(key));
      const isForAgents = !notFor?.agents && !option.notFor?.agents;
      assert.ok(
        asked.some(({ agents }) => agents || !isForAgents),
        `no question tries ${key} of ${name}`,
      );
    }
  }
});

/** A match of the library as the line of `--json` that the reference promises for it. */
function asPrinted(value, row) {
  const { checksums, encrypted, index, ...rest } = JSON.parse(JSON.stringify(value));
  return { ...rest, ...checksums, ...(encrypted && { encrypted }), ...('index' in row && { index }) };
}

test('each face gives the same answer', async (context) => {
  const folder = await scratch(faceFiles());
  const servers = {
    lib: await startServer(folder, ['lib']),
    withJdk: await startServer(folder, ['--jdk', 'jdk', 'lib/copy.jar']),
    project: await startServer(folder, ['--repository', 'repository', 'project']),
  };
  const before = process.cwd();
  process.chdir(folder);
  after(() => process.chdir(before));

  for (const [name, questions] of Object.entries(QUESTIONS)) {
    for (const { cli, library: args, agents, has, lacks } of questions) {
      await context.test(cli, async () => {
        const values = [];
        for await (const value of library[name](...args)) values.push(value);
        // A patch is text on the command line.
        const isText = cli.includes('--patch');
        const printed = await jardive(folder, ...words(cli), ...(isText ? [] : ['--json']));
        assert.notEqual(printed.status, 2, printed.stderr);
        if (!isText)
          assert.deepEqual(
            printed.rows(),
            values.map((value) => asPrinted(value, printed.rows()[0] ?? {})),
          );

        const answers = { cli: printed.stdout, library: JSON.stringify(values) };
        if (agents) answers.agents = await servers[agents[0]].answer(agents[1], agents[2]);
        for (const [face, answer] of Object.entries(answers)) {
          const found = [...words(has), ...words(lacks)].filter((word) => answer.includes(word));
          assert.deepEqual(found, words(has), `${face}: ${answer}`);
        }
      });
    }
  }
});
