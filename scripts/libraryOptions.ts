// The types of the library's options, with their documentation, from the operations' declarations.
import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import type { Operation } from '../src/operation/operation';
import { type Option, type Options, offeredTo } from '../src/operation/option';
import { CLASS_PATH, OPEN, WALK } from '../src/operation/sharedOptions';

export const LIBRARY_OPTIONS = 'src/library/options.ts';

const FEATURES = join(__dirname, '../src/features');
const HEAD = `// Made by \`npm run reference\` from the operations' declarations. Change those, and not this file.
import type { RunOptions } from './types';`;

/** The properties that hold options of their own, each with its interface, its type and its documentation. */
const GROUPS: Record<string, [string, string, string]> = {
  limits: ['Limits', 'Limits', 'What is past one of these is refused.'],
  content: ['ContentOptions', 'string | ContentOptions', 'Only what contains this text.'],
};

/** Every one that a feature declares, by its name: `compareApi` for `compareApiOperation`. */
export function allOperations(): Record<string, Operation> {
  const files = readdirSync(FEATURES).map((feature) => join(FEATURES, feature, 'operation'));
  const exports = files
    .filter((file) => existsSync(`${file}.ts`))
    .flatMap((file) => Object.entries<Operation>(createRequire(__filename)(file)));
  const named = exports.filter(([name]) => name.endsWith('Operation'));
  return Object.fromEntries(named.map(([name, operation]) => [name.replace(/Operation$/, ''), operation]));
}

export async function libraryOptions(): Promise<string> {
  const operations = Object.entries(allOperations()).filter(([, { notFor }]) => !notFor?.library);
  const groups = new Map<string, Map<string, string>>(Object.keys(GROUPS).map((name) => [name, new Map()]));

  /** Leaves out the options that are in `inherited` just as they are here. */
  function declare(name: string, bases: string, table: Options, inherited: Options = {}): string {
    const members = new Map<string, string>();
    for (const [key, option] of offeredTo('library', table)) {
      if (option.isRequired || option === inherited[key]) continue;
      for (const [first, second] of (option.properties ?? [key]).map((property) => property.split('.'))) {
        if (second) groups.get(first)!.set(second, member(second, { ...option, needs: undefined }, key === first));
        const [, type, meaning] = GROUPS[first] ?? [];
        members.set(first, second ? `/** ${meaning} */\nreadonly ${first}?: ${type};` : member(first, option));
      }
    }
    if (members.size === 0) return `export type ${name} = ${bases};`;
    return `export interface ${name} ${bases && `extends ${bases}`} {\n${[...members.values()].join('\n')}\n}`;
  }

  const declarations = [
    declare('OpenOptions', '', OPEN),
    declare('ProjectOptions', "Pick<OpenOptions, 'jdk'>", { ...CLASS_PATH, withJdk: WALK.withJdk }),
    declare('WalkOptions', 'OpenOptions, RunOptions', WALK, OPEN),
    ...operations.map(([name, { options }]) => {
      const walks = Object.keys(WALK).every((key) => key in options);
      const type = `${name[0].toUpperCase()}${name.slice(1)}Options`;
      return declare(type, walks ? 'WalkOptions' : 'OpenOptions, RunOptions', options, walks ? WALK : OPEN);
    }),
    ...[...groups].map(
      ([name, members]) => `export interface ${GROUPS[name][0]} {\n${[...members.values()].join('\n')}\n}`,
    ),
  ];
  return format([HEAD, ...declarations].join('\n\n'), {
    ...(await resolveConfig(LIBRARY_OPTIONS)),
    filepath: LIBRARY_OPTIONS,
  });
}

function member(name: string, option: Option, isRequired = false): string {
  const { type, words, isList, needs, help, library = help } = option;
  const one = words?.map((word) => `'${word}'`).join(' | ') ?? (type === 'integer' ? 'number' : type);
  const sentences = [
    library[0].toUpperCase() + library.slice(1),
    ...(needs ? [`Needs \`${needs.join('` or `')}\``] : []),
    ...(option.default === undefined ? [] : [`Default: \`${String(option.default)}\``]),
  ];
  return `/** ${sentences.join('. ')}. */\nreadonly ${name}${isRequired ? '' : '?'}: ${isList ? `readonly (${one})[]` : one};`;
}
