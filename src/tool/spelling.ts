// Addresses as an agent sees them. A library's long path would cost more than the answer, so its file name stands for it.
import { existsSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { type Address, fileAddress, formatAddress, formatStep } from '../archive/address';
import { OUTSIDE, isInside, isReadable } from '../archive/confinement';
import { groupBy } from '../archive/groupBy';
import { isFolder } from '../archive/onDisk';
import { ProblemError, toProblem } from '../archive/problem';
import type { Engine } from '../engine/engine';
import { coordinatesIn, fileOnClassPaths, withFileFor } from '../engine/resolvePath';
import type { Reach } from './reach';
import type { Workspace } from './workspace';

/** On Windows, merely asking about `\\host\share` calls that host. */
const OTHER_HOST = /^(?:[\\/]{2}|(?:\w+:)+(?:[\\/]{2}[^\\/]|[\\/]{4}))/;

export class Spelling {
  /** The granted files whose name is that of no other, and of nothing that a relative path could mean. */
  private readonly byName = new Map<string, string>();
  /** Where a relative path is tried, each with its separator. */
  private readonly bases: readonly string[];
  /** The coordinates by which this call has named a file. */
  private readonly typedFor = new Map<string, string>();

  constructor(
    private readonly reach: Reach,
    private readonly workspace: Workspace,
  ) {
    const folders = reach.roots.map((root) => (isFolder(root) ? root : dirname(root)));
    this.bases = ['', ...folders.map((folder) => folder + sep)];
    for (const [name, files] of groupBy(new Set(reach.granted), (file) => basename(file))) {
      if (files.length === 1 && !this.bases.some((base) => existsSync(base + name))) this.byName.set(name, files[0]);
    }
  }

  short({ file, steps }: Address): string {
    const name = this.byName.get(basename(file)) === file ? basename(file) : this.typedFor.get(file);
    return name ? formatAddress({ file: name, steps }) : this.full({ file, steps });
  }

  /** As other programs can use it: relative to the current folder if it is in there. */
  full({ file, steps }: Address): string {
    return formatAddress({ file: isInside(file, '.') ? relative('.', file) || '.' : file, steps });
  }

  /** Throws for what is missing or outside, and does not tell which if it would be outside. */
  async resolve(engine: Engine, typed: string, signal: AbortSignal): Promise<Address> {
    const coordinates = coordinatesIn(typed, this.bases);
    if (coordinates) {
      const file =
        fileOnClassPaths(coordinates, this.reach.classPaths) ?? (await this.workspace.admit(coordinates, signal));
      this.typedFor.set(file, coordinates.text);
      return this.resolve(engine, withFileFor(coordinates, file, typed), signal);
    }
    const [{ roots }, readable] = [this.reach, engine.settings.readable!];
    const refusal = new ProblemError(
      'unreadable',
      `${typed}: missing, or ${OUTSIDE}: ${roots.join(', ')}, and their class path`,
    );
    if (OTHER_HOST.test(typed) && !roots.some((root) => typed.startsWith(root))) throw refusal;
    const text = typed.replace(/^[^#!]+/, (name) => formatStep({ name: this.byName.get(name) ?? '' }) || name);
    let address: Address;
    try {
      address = await engine.browse('resolve', { text, bases: this.bases }, signal).result();
    } catch (error) {
      signal.throwIfAborted();
      const { file } = toProblem(error, fileAddress(text)).address;
      throw isReadable(file, readable) ? error : refusal;
    }
    if (!isReadable(address.file, readable)) throw refusal;
    // The system follows a link before the `..` behind it, and `resolve` does not.
    const file = resolve(address.file);
    if (!isReadable(file, readable)) throw refusal;
    return { file, steps: address.steps };
  }
}
