// The reference's tables and lists, from the commands' flag tables and package.json.
import { format, resolveConfig } from 'prettier';
import { contributes } from '../package.json';
import { COMMANDS } from '../src/cli';
import { allOptionsOf } from '../src/cli/command';
import { type Flag, flagsOf } from '../src/cli/flags';

export const REFERENCE = 'docs/reference.md';

const GENERATED = /(<!-- generated: ([a-z ]+) -->\n)[^]*?(<!-- end -->)/g;

/** The page, with what stands between each pair of marks made anew. */
export async function withCurrentTables(page: string): Promise<string> {
  const parts: Record<string, string> = {
    ...(await commandLine()),
    'editor commands': editorCommands(),
    settings: settings(),
  };
  const filled = page.replace(GENERATED, (_, start: string, name: string, end: string) => {
    if (!parts[name]) throw new Error(`${REFERENCE} asks for the unknown table "${name}"`);
    return `${start}\n${parts[name]}\n\n${end}`;
  });
  return format(filled, { ...(await resolveConfig(REFERENCE)), filepath: REFERENCE });
}

/** A flag that several commands have is listed once, with the others that the same commands have. */
async function commandLine(): Promise<Record<string, string>> {
  const commands = await Promise.all(
    Object.entries(COMMANDS).map(async ([name, load]) => ({ name, ...(await load()).command })),
  );
  const owners = new Map<string, string[]>();
  for (const { name, ...command } of commands) {
    for (const flag of flagsOf(allOptionsOf(command)).map(flagItem))
      owners.set(flag, [...(owners.get(flag) ?? []), name]);
  }
  const groups = new Map<string, string[]>();
  for (const [flag, names] of owners) {
    const others = commands.map(({ name }) => name).filter((name) => !names.includes(name));
    const shared = others.length === 0 ? 'Every command' : `All but ${others.map(code).join(', ')}`;
    const title = others.length < names.length ? shared : names.map(code).join(', ');
    groups.set(title, [...(groups.get(title) ?? []), flag]);
  }
  const isShared = ([title]: [string, string[]]): number =>
    ['All', 'Every'].findIndex((word) => title.startsWith(word));
  return {
    commands: table(
      ['`jardive`', 'Does'],
      commands.map(({ usage, summary }) => row(usage.map(code).join('<br>'), text(summary))),
    ),
    flags: [...groups]
      .sort((a, b) => isShared(a) - isShared(b))
      .map(([title, items]) => `#### ${title}\n\n${items.join('\n')}`)
      .join('\n\n'),
  };
}

function flagItem({ spellings, placeholder, help }: Flag): string {
  const long = `${spellings.at(-1)}${placeholder ? ` ${placeholder}` : ''}`;
  return item([...spellings.slice(0, -1), long].map(code).join(', '), text(help));
}

/** An id says what its command does, and the editor's Keyboard Shortcuts show the title beside it. */
function editorCommands(): string {
  const [rows, others]: string[][] = [[], []];
  for (const { command, title } of contributes.commands) {
    const binding = contributes.keybindings.find((it) => it.command === command);
    const keys = [binding?.key, binding?.mac].map((key) => key?.replace(/\b[a-z]/g, (it) => it.toUpperCase()) ?? '');
    if (binding) rows.push(row(text(title), keys.filter(Boolean).join('; '), code(command)));
    else others.push(code(command));
  }
  return `${table(['Command', 'Key; on a Mac', 'Id'], rows)}\n\nThese have no key: ${others.join(', ')}.`;
}

function settings(): string {
  const all = contributes.configuration.flatMap(({ properties }) =>
    Object.entries<Record<string, unknown>>(properties),
  );
  const items = all.map(([name, { default: value, markdownDescription, description }]) => {
    const meaning = String(markdownDescription ?? description).replace(/`#([\w.]+)#`/g, '`$1`');
    return item(code(name) + (value === '' ? '' : ` (${code([value].flat().join(' '))})`), meaning);
  });
  return items.join('\n');
}

function table(headings: string[], rows: string[]): string {
  return [row(...headings), row(...headings.map(() => '-')), ...rows].join('\n');
}

function row(...cells: string[]): string {
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

function item(term: string, meaning: string): string {
  return `- ${term}: ${meaning}`;
}

function code(literal: string): string {
  return `\`${literal}\``;
}

function text(plain: string): string {
  return plain.replace(/[*<_]/g, '\\$&');
}
