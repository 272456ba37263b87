// The help texts, from the commands' own tables.
import { LIMITS } from '../operation/sharedOptions';
import { type Command, type Commands, allOptionsOf } from './command';
import { type Flag, flagsOf } from './flags';

const ADDRESSES = `An address names anything, at any depth: app.ear#web.war#WEB-INF/lib/a.jar#com/x/A.class
A PATH is a folder, a file, an address, or - for standard input. The default is the current folder.
Coordinates, group:artifact:version[:classifier], stand for the file in the local repository or Gradle's cache.`;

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
  const flags = flagsOf(allOptionsOf(command));
  return paragraphs([
    `Usage: ${command.usage.map((usage) => `jardive ${usage}`).join('\n       ')}`,
    command.description ?? command.summary,
    ADDRESSES,
    `Options:\n${flagLines(flags.filter(({ key }) => !(key in LIMITS)))}`,
    `Limits:\n${flagLines(flags.filter(({ key }) => key in LIMITS))}`,
    examples(command.examples),
    STATUS,
  ]);
}

function flagLines(flags: readonly Flag[]): string {
  return columns(
    flags.map(({ spellings, placeholder = '', help }) => {
      const short = spellings.slice(0, -1).map((spelling) => `${spelling}, `);
      return [`${short.join('').padEnd(5)}${spellings.at(-1)} ${placeholder}`, help];
    }),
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
