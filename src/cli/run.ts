// From the arguments to the exit status.
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { fileAddress } from '../archive/address';
import { fileText } from '../archive/fileText';
import { ProblemError, errorAt, toProblem } from '../archive/problem';
import { type Options, didYouMean, usageError } from '../operation/option';
import { forOperands } from '../operation/sharedOptions';
import { type Answer, type Command, type Commands, GENERAL } from './command';
import { flagsOf, optionsOf, parseArguments } from './flags';
import { commandHelp, generalHelp } from './help';
import { Invocation } from './invocation';
import { Output } from './output';

const STATUS = { done: 0, no: 1, failed: 2 } as const;
const HELP_WORDS = ['help', '--help', '-h', '-?'];

type Outcome = Answer | 'failed';

export async function run(commands: Commands, args: readonly string[]): Promise<number> {
  const output = new Output(process.stdout, process.stderr, process.env);
  let outcome: Outcome = 'failed';
  try {
    outcome = await dispatch(commands, args, output);
  } catch (error) {
    if (error instanceof ProblemError && error.address) output.problem(toProblem(error, error.address));
    else output.note(toProblem(error, fileAddress('')).message);
  }
  return (await output.close()) ? STATUS[outcome] : STATUS.failed;
}

async function dispatch(commands: Commands, args: readonly string[], output: Output): Promise<Outcome> {
  if (args.length === 0)
    throw usageError(`expected a command: ${Object.keys(commands).join(', ')}; see jardive --help`);
  const [name, ...rest] = args;
  if (!HELP_WORDS.includes(name)) return runCommand(name, await commandNamed(commands, name), rest, output);
  const topic = rest.find((word) => !HELP_WORDS.includes(word));
  output.line(topic === undefined ? await generalHelp(commands) : commandHelp(await commandNamed(commands, topic)));
  return 'done';
}

async function commandNamed(commands: Commands, name: string): Promise<Command> {
  if (Object.hasOwn(commands, name)) return (await commands[name]()).command;
  const advice = didYouMean(name, [...Object.keys(commands), '--help', '--version']);
  throw usageError(`unknown command ${name}${advice || '; to search, put "find" first, or see jardive --help'}`);
}

async function runCommand(name: string, command: Command, args: readonly string[], output: Output): Promise<Outcome> {
  const table = { ...GENERAL, ...command.options };
  const parsed = parseArguments(table, args);
  if (parsed.given.help) {
    output.line(commandHelp(command));
    return 'done';
  }
  const { options: given, paths } = optionsOf(name, forOperands(table, parsed.operands), parsed);
  const options = { ...given, passwords: given.passwordFile ? readPasswords(given.passwordFile) : undefined };
  if (name !== 'mcp') await readPipedClassPath(options, table);
  const invocation = new Invocation(options, parsed.used, output);
  try {
    const answer = await command.run(invocation, options, paths);
    return invocation.hasFailed ? 'failed' : answer;
  } catch (error) {
    if (!invocation.isAborted) throw error;
    return invocation.hasFailed ? 'failed' : 'done';
  } finally {
    await invocation.close();
  }
}

/** `@-` and `@<(command)` can be read only once, and only here, so their text stands in their place. */
async function readPipedClassPath(options: Record<string, unknown>, table: Options): Promise<void> {
  const key = flagsOf(table).find(({ spellings }) => spellings.includes('--class-path'))?.key ?? '';
  const file = /^@(.+)/s.exec((options[key] as string | undefined) ?? '')?.[1];
  if (file === undefined || (file !== '-' && !statSync(file, { throwIfNoEntry: false })?.isFIFO())) return;
  options[key] = `\n${fileText(await buffer(file === '-' ? process.stdin : createReadStream(file)))}`;
}

/** One a line. Spaces count. */
function readPasswords(file: string): string[] {
  try {
    const lines = fileText(readFileSync(file)).split(/\r\n?|\n/);
    // UTF-16 without a byte-order mark is valid UTF-8, with a NUL beside each letter.
    const bad = lines.findIndex((line) => /[\ufffd\0]/.test(line));
    if (bad >= 0) throw new ProblemError('invalid', `line ${bad + 1} is not valid text; save the file as UTF-8`);
    return [...new Set(lines)].filter((line) => line !== '');
  } catch (error) {
    throw errorAt(error, fileAddress(file));
  }
}
