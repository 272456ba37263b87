// Runs an operation for a caller of the library: its options, the engine's lifetime, the sources, and the listeners.
import type { Having, Operation } from '../operation/operation';
import {
  type Options,
  type Values,
  checkValue,
  choice,
  offeredTo,
  readOptions,
  text,
  usageError,
} from '../operation/option';
import { type SharedValues, engineOptionsOf, forOperands, listedStart } from '../operation/sharedOptions';
import { errorOf, publicError } from './problems';
import { SharedEngine } from './sharedEngine';
import type { RunOptions, Source } from './types';
import { type Listeners, Walk, openSources } from './walk';

/** Whatever `operands` has is a parameter of the function, so the caller's options cannot have it. */
export function optionsOf<Table extends Options>(table: Table, given: object, operands: object = {}): Values<Table> {
  const names = offeredTo('library', table).flatMap(([key, { properties = [key] }]) =>
    properties.map((name) => [name, key] as const),
  );
  const entries = Object.entries(given).flatMap(([name, value]: [string, unknown]) => {
    const parts = names.flatMap(([known]) => (known.startsWith(`${name}.`) ? known.slice(name.length + 1) : []));
    if (parts.length === 0 || value === undefined) return [[name, value] as const];
    if (typeof value !== 'object') throw usageError(`${name}: expected an object`);
    return Object.entries(value ?? {}).map(([part, inner]: [string, unknown]) => {
      checkValue(choice(parts, ''), part, name);
      return [`${name}.${part}`, inner] as const;
    });
  });
  return readOptions(table, new Map(names), [...Object.entries(operands), ...entries]);
}

interface How<Table extends Options, Result, Value> {
  /** The function's parameters, by the keys of their options. */
  readonly operands?: object;
  /** In place of the operation's records. `index` counts the results. */
  readonly present?: (result: Result, walk: Walk, index: number, options: Values<Table>) => Iterable<Value>;
  readonly onNotice?: Listeners['onNotice'];
}

/** Leaving the loop, or aborting, frees workers and handles. */
export async function* runOperation<Table extends Options, Result, Row extends object, Value = Row>(
  operation: Having<Operation<Table, Result, Row>, 'records'>,
  sources: Source | readonly Source[],
  given: RunOptions,
  { operands, present, onNotice }: How<Table, Result, Value> = {},
): AsyncGenerator<Value, void> {
  const { signal, sourceName = '-', onProgress, onProblem, onPassedOver, onNote, ...declared } = given;
  let released: Promise<void> | undefined;
  let engines: SharedEngine | undefined;
  // A listener too, since whoever aborts may never ask for the next value.
  const release = (): void => void (released ??= engines?.release());
  try {
    signal?.throwIfAborted();
    const all = [sources].flat();
    const options = optionsOf(forOperands(operation.options, all), declared, operands);
    checkValue(text('', ''), sourceName, 'sourceName');
    engines = new SharedEngine(engineOptionsOf(options));
    const walk = new Walk(engines, options, { signal, onProgress, onProblem, onPassedOver, onNote, onNotice });
    const { classPath } = options as SharedValues;
    const starts = classPath ? [listedStart(classPath, all)] : await openSources(walk, all, sourceName);
    const { needsEverySource } = operation;
    const scope = await (needsEverySource ? walk.scopeOfSources(starts, options) : walk.scopeOver(starts, options));
    let index = 0;
    for await (const result of needsEverySource && starts.length < all.length
      ? []
      : operation.run(walk, scope, options)) {
      for (const note of operation.notes?.(result, options) ?? []) walk.note(note);
      for (const value of present?.(result, walk, index++, options) ??
        (operation.records(result, options) as Iterable<Value>)) {
        signal?.throwIfAborted();
        signal?.addEventListener('abort', release);
        yield value;
        signal?.throwIfAborted();
      }
    }
    signal?.throwIfAborted();
    if (walk.unheard.length > 0) throw errorOf(walk.unheard);
  } catch (error) {
    throw publicError(error);
  } finally {
    signal?.removeEventListener('abort', release);
    release();
    await released;
  }
}
