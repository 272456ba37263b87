// What a command is.
import type { FlagTable, FlagValues } from './flags';
import type { Invocation } from './invocation';

/** `no` is exit status 1. Problems decide the status without the command's help. */
export type Answer = 'done' | 'no';

export interface Command<Table extends FlagTable = FlagTable> {
  /** One line, for the list of commands. */
  readonly summary: string;
  /** Each without `jardive `. */
  readonly usage: readonly string[];
  /** Paragraphs for the help. */
  readonly description?: string;
  /** Its own. `GENERAL_FLAGS` and the limits are added. */
  readonly flags: Table;
  readonly examples: readonly (readonly [command: string, meaning: string])[];
  /** Throws `usageError` for bad usage. */
  run(invocation: Invocation, flags: FlagValues<Table>, operands: readonly string[]): Promise<Answer>;
}

/** Infers the types of the flags' values from the table. */
export function defineCommand<Table extends FlagTable>(command: Command<Table>): Command {
  return command;
}

/** Each command's module, by the command's name. */
export type Commands = Readonly<Record<string, () => Promise<{ readonly command: Command }>>>;
