// The help texts, from the commands' own tables.
import type { Command, Commands } from './command';
import type { FlagTable } from './flags';
import { GENERAL_FLAGS, LIMIT_FLAGS } from './sharedFlags';

const ADDRESSES = `An address names anything, at any depth: app.ear#web.war#WEB-INF/lib/a.jar#com/x/A.class
A PATH is a folder, a file, an address, or - for standard input. The default is the current folder.`;

const STATUS = `Exit status: 0 done, 1 a plain "no", 2 bad usage or something unreadable.`;

export async function generalHelp(all: Commands): Promise<string> {
  const commands = await Promise.all(
    Object.entries(all).map(async ([name, load]) => ({ name, ...(await load()).command })),
  );
  return paragraphs([
    'Search, read and extract jars, wars and other archives, at any depth.',
    'Usage: jardive COMMAND [options] ...\n       jardive COMMAND --help\n       jardive --version',
    `Commands:\n${columns(commands.map(({ name, summary }) => [name, summary]))}`,
    ADDRESSES,
    examples(commands.flatMap((command) => command.examples.slice(0, 1))),
    STATUS,
  ]);
}

export function commandHelp(command: Command): string {
  return paragraphs([
    `Usage: ${command.usage.map((usage) => `jardive ${usage}`).join('\n       ')}`,
    command.description ?? command.summary,
    ADDRESSES,
    `Options:\n${flagLines({ ...command.flags, ...GENERAL_FLAGS })}`,
    `Limits:\n${flagLines(LIMIT_FLAGS)}`,
    examples(command.examples),
    STATUS,
  ]);
}

function flagLines(table: FlagTable): string {
  return columns(
    Object.entries(table).map(([name, { short, placeholder, help }]) => [
      `${short
        .map((spelling) => `${spelling}, `)
        .join('')
        .padEnd(5)}--${name} ${placeholder ?? ''}`,
      help,
    ]),
  );
}

function examples(list: Command['examples']): string {
  return `Examples:\n${list.map(([command, meaning]) => `  jardive ${command}\n      ${meaning}`).join('\n')}`;
}

function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

function paragraphs(texts: readonly string[]): string {
  return texts.join('\n\n');
}
