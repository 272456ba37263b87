// An engine that lives as long as something uses it: a search, and the reads of that search's matches.
import { DEFAULT_LIMITS, type Limits } from '../archive/limits';
import { DEFAULT_SETTINGS } from '../archive/readContext';
import { Engine, type EngineOptions } from '../engine/engine';
import { indexFolder } from '../search/index/indexFolder';
import { checkEncoding } from '../search/text/detectEncoding';
import { atLeast, expectOneOf, expectSecrets, expectString, expectStrings } from './checkOptions';
import type { WalkOptions } from './types';

/** After a read, so that a loop of reads does not start a thread for each. It keeps no program alive. */
const LINGER_MILLISECONDS = 250;

export class SharedEngine {
  private readonly options: EngineOptions;
  private engine?: Engine;
  private users = 0;
  private timer?: NodeJS.Timeout;

  /** Starts nothing. Throws for options that make no sense. */
  constructor({
    threads,
    nameEncoding,
    salvage = false,
    index = true,
    suffixes = [],
    passwords = [],
    limits: given,
    jdk,
  }: WalkOptions) {
    if (nameEncoding !== undefined) checkEncoding(expectString('nameEncoding', nameEncoding));
    const limits = { ...DEFAULT_LIMITS };
    for (const limit of Object.keys(given ?? {})) expectOneOf('limits', limit, Object.keys(limits));
    for (const limit of Object.keys(limits) as (keyof Limits)[]) {
      limits[limit] = atLeast(1, `limits.${limit}`, given?.[limit]) ?? limits[limit];
    }
    this.options = {
      threads: atLeast(1, 'threads', threads),
      settings: {
        limits,
        jdk: jdk === undefined ? undefined : expectString('jdk', jdk),
        salvage,
        index: index ? indexFolder() : undefined,
        passwords: expectSecrets('passwords', passwords),
        nameEncoding: nameEncoding ?? DEFAULT_SETTINGS.nameEncoding,
        suffixes: [...DEFAULT_SETTINGS.suffixes, ...expectStrings('suffixes', suffixes)],
      },
    };
  }

  acquire(): Engine {
    clearTimeout(this.timer);
    this.users++;
    return (this.engine ??= new Engine(this.options));
  }

  async release(): Promise<void> {
    if (--this.users === 0) await this.close();
  }

  releaseSoon(): void {
    if (--this.users === 0) this.timer = setTimeout(() => void this.close(), LINGER_MILLISECONDS).unref();
  }

  private async close(): Promise<void> {
    const { engine } = this;
    this.engine = undefined;
    await engine?.close();
  }
}
