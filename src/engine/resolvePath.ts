// From a path, an address or coordinates as they were typed to where a search starts.
import { existsSync } from 'node:fs';
import { type Address, fileAddress, formatStep } from '../archive/address';
import { type TypedCoordinates, parseCoordinates } from '../projects/parseCoordinates';
import type { ResolvedClassPath, ResolvedEntry } from '../projects/resolution';
import type { Engine } from './engine';

const CURRENT_FOLDER = process.platform === 'win32' ? /^(?:\.[\\/]+)+/ : /^(?:\.\/+)+/;

/** A path that exists as it stands wins over reading it as an address, and costs no worker. */
export async function resolvePath(
  engine: Engine,
  typed: string,
  signal?: AbortSignal,
  repository?: string,
): Promise<Address> {
  const text = typed.replace(CURRENT_FOLDER, '') || (typed && '.');
  if (engine.held.files.has(text) || existsSync(text)) return fileAddress(text);
  const coordinates = coordinatesIn(typed);
  if (!coordinates) return engine.browse('resolve', { text }, signal).result();
  const file = await engine.browse('fileOfCoordinates', { coordinates, repository }, signal).result();
  return resolvePath(engine, withFileFor(coordinates, file, typed), signal);
}

/** Those that a text starts with, unless a file has that name. `bases` are the folders that a relative path is tried in. */
export function coordinatesIn(typed: string, bases: readonly string[] = ['']): TypedCoordinates | undefined {
  const coordinates = parseCoordinates(typed);
  return coordinates && !bases.some((base) => existsSync(base + coordinates.text)) ? coordinates : undefined;
}

/** The text with a file in place of its coordinates. */
export function withFileFor({ text }: TypedCoordinates, file: string, typed: string): string {
  return formatStep({ name: file }) + typed.slice(text.length);
}

/** A project may keep its libraries in a repository of its own. */
export function fileOnClassPaths(
  wanted: TypedCoordinates,
  classPaths: readonly ResolvedClassPath[],
): string | undefined {
  const keys = ['group', 'artifact', 'version', 'classifier'] as const;
  const isWanted = (entry: ResolvedEntry): boolean =>
    keys.every((key) => (entry[key] ?? '') === (wanted[key] ?? '')) &&
    entry.address.file.endsWith(`.${wanted.extension ?? 'jar'}`);
  return classPaths.flatMap(({ entries }) => entries).find(isWanted)?.address.file;
}
