// Reads what an address names, or a class by its name.
import { resolvePath } from '../../engine/resolvePath';
import { EngineContent } from '../../library/content';
import type { OpenOptions, ProjectOptions, ReadClassOptions } from '../../library/options';
import { publicError } from '../../library/problems';
import { optionsOf, runOperation } from '../../library/runOperation';
import { SharedEngine } from '../../library/sharedEngine';
import type { Content, Source } from '../../library/types';
import { text } from '../../operation/option';
import { CLASS_PATH, OPEN, engineOptionsOf } from '../../operation/sharedOptions';
import { readClassOperation } from './operation';

export type { ReadClassOptions };

export interface ClassText {
  /** What `jardive cat` prints. Text that is not real source starts with a comment that says what it is. */
  readonly text: string;
  readonly isRealSource: boolean;
}

const OPTIONS = {
  address: text('ADDRESS', 'what is read', { isRequired: true }),
  repository: CLASS_PATH.repository,
  ...OPEN,
};

/** By their options, so that reads which follow one another share a thread and its listings. */
const engines = new Map<string, SharedEngine>();
/** A server may give other passwords with each call. An engine that is dropped goes on serving its readers. */
const MAX_ENGINES = 16;

/** Takes a path, an address, coordinates or a `jar:` URL. Nothing is read, or found missing, until a method is called. */
export function open(address: string, options: OpenOptions & Pick<ProjectOptions, 'repository'> = {}): Content {
  try {
    const settings = engineOptionsOf(optionsOf(OPTIONS, options, { address }));
    const key = JSON.stringify(settings);
    if (!engines.has(key) && engines.size === MAX_ENGINES) engines.clear();
    if (!engines.has(key)) engines.set(key, new SharedEngine(settings));
    return new EngineContent(engines.get(key)!, (engine, signal) =>
      resolvePath(engine, address, signal, options.repository),
    );
  } catch (error) {
    throw publicError(error);
  }
}

/**
 * A class of the sources as text: its real source where there is one, and else decompiled. `name` is `a.b.C`, `C#member`
 * or an address. `onNote` hears of source that is not what was compiled.
 */
export async function readClass(
  sources: Source | readonly Source[],
  name: string,
  options: ReadClassOptions = {},
): Promise<ClassText> {
  let [text, isRealSource] = ['', true];
  const given = { ...options, view: options.view ?? 'source' };
  for await (const { line } of runOperation(readClassOperation, sources, given, { operands: { address: name } })) {
    if (typeof line === 'string') text += `${line}\n`;
    else if (!line.isRealSource) [text, isRealSource] = [`${text}${line.origin}\n`, false];
  }
  return { text, isRealSource };
}
