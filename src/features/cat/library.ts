// Reads what an address names.
import { resolvePath } from '../../engine/resolvePath';
import { EngineContent } from '../../library/content';
import type { OpenOptions, ProjectOptions } from '../../library/options';
import { publicError } from '../../library/problems';
import { optionsOf } from '../../library/runOperation';
import { SharedEngine } from '../../library/sharedEngine';
import type { Content } from '../../library/types';
import { text } from '../../operation/option';
import { CLASS_PATH, OPEN, engineOptionsOf } from '../../operation/sharedOptions';

const OPTIONS = {
  address: text('ADDRESS', 'what is read', { isRequired: true }),
  repository: CLASS_PATH.repository,
  ...OPEN,
};

/** By their options, so that reads which follow one another share a thread and its listings. */
const engines = new Map<string, SharedEngine>();

/** Takes a path, an address, coordinates or a `jar:` URL. Nothing is read, or found missing, until a method is called. */
export function open(address: string, options: OpenOptions & Pick<ProjectOptions, 'repository'> = {}): Content {
  try {
    const settings = engineOptionsOf(optionsOf(OPTIONS, options, { address }));
    const key = JSON.stringify(settings);
    if (!engines.has(key)) engines.set(key, new SharedEngine(settings));
    return new EngineContent(engines.get(key)!, (engine, signal) =>
      resolvePath(engine, address, signal, options.repository),
    );
  } catch (error) {
    throw publicError(error);
  }
}
